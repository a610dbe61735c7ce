"""SymPy's factor, cancel and simplify, with and without hensel.accelerate_sympy(). All conversion is included."""

import argparse
import contextlib
import math
import multiprocessing
import statistics
import time
from collections.abc import Callable
from random import Random
from typing import Any

import sympy
from sympy.core.cache import clear_cache

import hensel

FUNCTIONS = {"factor": sympy.factor, "cancel": sympy.cancel, "simplify": sympy.simplify}
SMALL = {
    "factor": ["x", "x**2-1", "x**2*y+x*y**2", "x**3-y**3", "sin(x)**2-1", "(x**2-1)/(x**2+x)"],
    "cancel": ["x+1", "1/x+1/y", "(x**2-1)/(x+1)", "(x**3-y**3)/(x**2-y**2)", "(sin(x)**2-1)/(sin(x)+1)"],
    "simplify": ["x+1", "(x**2-1)/(x+1)", "1/(x+1)-1/(x-1)", "sin(x)**2+cos(x)**2", "exp(x)*exp(y)/(x+y)"],
}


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


def limited(name: str, expr: Any, is_accelerated: bool, limit: float) -> tuple[float, Any]:
    """In a process of its own. A run that is stopped counts as if it had finished."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(timed, (FUNCTIONS[name], expr, is_accelerated)).get(limit)
        except multiprocessing.TimeoutError:
            return limit, None


def large(options: argparse.Namespace) -> None:
    print("| function | terms | SymPy s | runs stopped | with hensel s | times faster |\n|---|---|---|---|---|---|")
    for name in options.functions:
        for terms in options.terms:
            runs, stopped = [], 0
            for seed in range(options.seeds):
                expr = problem(name, terms, options, seed)
                (theirs, expected), (ours, found) = (limited(name, expr, own, options.limit) for own in (False, True))
                if None not in (expected, found) and found != expected:
                    raise SystemExit(f"{name} gives another result with hensel, at {terms} terms and seed {seed}")
                runs.append((theirs, ours, theirs / ours))
                stopped += expected is None
            theirs, ours, ratio = map(statistics.median, zip(*runs, strict=True))
            print(f"| `{name}` | {terms} | {theirs:.1f} | {stopped} | {ours:.3f} | {ratio:.0f} |", flush=True)


def small(options: argparse.Namespace) -> None:
    print("\n| function | worst time with hensel / without | on |\n|---|---|---|")
    for name in options.functions:
        ratios = {}
        for text in SMALL[name]:
            best, expr = [math.inf, math.inf], sympy.sympify(text)
            for turn in range(20):
                best[turn % 2] = min(best[turn % 2], timed(FUNCTIONS[name], expr, turn % 2 == 1, 20)[0])
            ratios[text] = best[1] / best[0]
        worst = max(ratios, key=lambda text: ratios[text])
        print(f"| `{name}` | {ratios[worst]:.2f} | `{worst}` |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--functions", nargs="*", choices=FUNCTIONS, default=list(FUNCTIONS))
    parser.add_argument("--terms", type=int, nargs="*", default=[30], help="of each factor")
    parser.add_argument("--variables", type=int, default=6)
    parser.add_argument("--degree", type=int, default=5, help="of a factor in each variable")
    parser.add_argument("--seeds", type=int, default=3, help="figures are medians over these")
    parser.add_argument("--limit", type=float, default=120, help="seconds after which a run is stopped")
    options = parser.parse_args()
    # Neither side should pay for imports.
    timed(sympy.simplify, sympy.sympify("1/x+x"), True)
    large(options)
    small(options)


if __name__ == "__main__":
    main()
