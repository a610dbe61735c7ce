"""SymPy's programs and calls, with and without hensel.accelerate_sympy(). All conversion is included."""

import argparse
import builtins
import contextlib
import math
import multiprocessing
import operator
import re
import statistics
import time
from collections.abc import Callable
from functools import partial
from random import Random
from typing import Any

import sympy
from sympy.core.cache import clear_cache

import hensel
from sympy_programs import PROGRAMS

WORST = 4
FUNCTIONS = {"factor": sympy.factor, "cancel": sympy.cancel, "simplify": sympy.simplify}
SMALL = """factor(x); factor(x**2-1); factor(x**2*y+x*y**2); factor(x**3-y**3); factor(sin(x)**2-1)
factor((x**2-1)/(x**2+x)); factor(x**2-2, extension=sqrt(2)); cancel(x+1); cancel(1/x+1/y)
cancel((x**2-1)/(x+1)); cancel((x**3-y**3)/(x**2-y**2)); cancel((sin(x)**2-1)/(sin(x)+1)); simplify(x+1)
simplify((x**2-1)/(x+1)); simplify(1/(x+1)-1/(x-1)); simplify(sin(x)**2+cos(x)**2)
simplify(exp(x)*exp(y)/(x+y)); expand(x); expand(x*(y+1)); expand((x+1)**2); expand((x+y)**3*(x-1))
expand(sin(x+1)*(x+2)); together(1/x+1/y); apart(1/(x**2-1)); gcd(x**2-1, x-1); factor_terms(2*x+2*y)
signsimp(y-x); powsimp(x**y*x); count_ops(x*y+1); Expr.as_numer_denom(x); Add.as_numer_denom(x+y)
Add.primitive(2*x+4); Poly(x**2+y, x); Poly.as_expr(Poly(x**2+1)); resultant(x**2+y, x-1)
discriminant(x**2+y*x+1); groebner([x*y-1, x-y]); solve(x**2-2); solve([x+y-1, x-y]); integrate(1/(x**2+1), x)
nroots(x**2-2); real_roots(x**3-x-1); det(Matrix([[x, 1], [1, y]])); Matrix.inv(Matrix([[x, 1], [1, y]]))
Matrix.charpoly(Matrix([[x, 1], [1, y]])); mul(u, v); mul(u+1, u-v); mul(u+v, 2); divmod(u**2-1, u+1)
mod(u**2, u+1); truediv(p+1, p-1); Poly.shift(Poly(x**2+1), 1)"""


def problem(name: str, terms: int, options: argparse.Namespace, seed: int) -> Any:
    """The expanded product of two random factors; or else a quotient of two such, which share one."""
    rng, gens = Random(f"{terms}/{seed}"), sympy.symbols(f"x:{options.variables}")

    def draw() -> Any:
        monomials: set[Any] = set()
        while len(monomials) < terms:
            monomials.add(sympy.Mul(*(gen ** rng.randint(0, options.degree) for gen in gens)))
        return sympy.Add(*(rng.choice([-1, 1]) * rng.randint(1, 99) * own for own in sorted(monomials, key=str)))

    f, g, h = draw(), draw(), draw()
    return hensel.expand(f * g) if name == "factor" else hensel.expand(f * g) / hensel.expand(f * h)


def timed(function: Callable[[Any], Any], expr: Any, is_accelerated: bool, runs: int = 1) -> tuple[float, Any]:
    """The best time, each with an empty cache, and the result."""
    best = math.inf
    with hensel.accelerate_sympy() if is_accelerated else contextlib.nullcontext():
        for _ in range(runs):
            clear_cache()
            start = time.perf_counter()
            result = function(expr)
            best = min(best, time.perf_counter() - start)
    return best, result


def limited(function: Callable[[Any], Any], expr: Any, is_accelerated: bool, limit: float) -> tuple[float, Any]:
    """In a process of its own. A run that is stopped counts as if it had finished."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(timed, (function, expr, is_accelerated)).get(limit)
        except multiprocessing.TimeoutError:
            return limit, None


def call(program: Callable[[], Any]) -> Any:
    return program()


def programs(options: argparse.Namespace) -> None:
    print("| program | SymPy s | with hensel s | times faster |\n|---|---|---|---|")
    ratios = []
    for program in PROGRAMS:
        (theirs, expected), *runs = (limited(call, program, own, options.limit) for own in (False, True, True, True))
        if any(None not in (expected, found) and sympy.srepr(found) != sympy.srepr(expected) for _, found in runs):
            raise SystemExit(f"{program.__name__} gives another result with hensel")
        ours = statistics.median(seconds for seconds, _ in runs)
        ratios.append(theirs / ours)
        plain = f"stopped at {theirs:.0f}" if expected is None else f"{theirs:.2f}"
        print(f"| `{program.__name__}` | {plain} | {ours:.3f} | {ratios[-1]:,.1f} |", flush=True)
    print(f"\nThe geometric mean is {statistics.geometric_mean(ratios):.1f}.\n")


def large(options: argparse.Namespace) -> None:
    print("| function | terms | SymPy s | runs stopped | with hensel s | times faster |\n|---|---|---|---|---|---|")
    for name in options.functions:
        for terms in options.terms:
            runs, stopped = [], 0
            for seed in range(options.seeds):
                expr = problem(name, terms, options, seed)
                (theirs, expected), (ours, found) = (
                    limited(FUNCTIONS[name], expr, own, options.limit) for own in (False, True)
                )
                if None not in (expected, found) and found != expected:
                    raise SystemExit(f"{name} gives another result with hensel, at {terms} terms and seed {seed}")
                runs.append((theirs, ours, theirs / ours))
                stopped += expected is None
            theirs, ours, ratio = map(statistics.median, zip(*runs, strict=True))
            print(f"| `{name}` | {terms} | {theirs:.1f} | {stopped} | {ours:.3f} | {ratio:.0f} |", flush=True)


def small(_: argparse.Namespace) -> None:
    names = vars(operator) | vars(builtins) | vars(sympy) | dict(zip("xy", sympy.symbols("x y"), strict=True))
    names |= dict(zip("uvp", [*sympy.ring("u v", sympy.ZZ)[1:], sympy.field("p", sympy.ZZ)[1]], strict=True))
    ratios = {}
    for text in re.split("; |\n", SMALL):
        name, arguments = text.split("(", 1)
        best, bound = [math.inf, math.inf], eval(f"partial({name}, {arguments}", names | {"partial": partial})
        for turn in range(12):
            best[turn % 2] = min(best[turn % 2], timed(call, bound, turn % 2 == 1, 15)[0])
        ratios[f"`{text}` | {1e6 * best[0]:,.1f}"] = best[1] / best[0]
    print(f"\n| the worst of {len(ratios)} small calls | SymPy µs | with hensel / without |\n|---|---|---|")
    for text in sorted(ratios, key=lambda text: -ratios[text])[:WORST]:
        print(f"| {text} | {ratios[text]:.2f} |")
    print(f"\nThe median is {statistics.median(ratios.values()):.2f}.")


PARTS = {"programs": programs, "large": large, "small": small}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--parts", nargs="*", choices=PARTS, default=list(PARTS))
    parser.add_argument("--functions", nargs="*", choices=FUNCTIONS, default=list(FUNCTIONS))
    parser.add_argument("--terms", type=int, nargs="*", default=[30], help="of each factor")
    parser.add_argument("--variables", type=int, default=6)
    parser.add_argument("--degree", type=int, default=5, help="of a factor in each variable")
    parser.add_argument("--seeds", type=int, default=3, help="figures are medians over these")
    parser.add_argument("--limit", type=float, default=120, help="seconds after which a run is stopped")
    options = parser.parse_args()
    # Neither side should pay for imports.
    timed(sympy.simplify, sympy.sympify("1/x+x"), True)
    for part in options.parts:
        PARTS[part](options)


if __name__ == "__main__":
    main()
