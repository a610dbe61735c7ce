"""Holds the digits of random constants against FLINT's balls, or times long ones beside PARI.

Many are built to cancel, to lie near a tie of the rounding, or to lie on or near a cut.
"""

import argparse
import re
import statistics
import subprocess
import sys
from collections import Counter
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path
from random import Random
from typing import NamedTuple

from flint import acb, arb, ctx, fmpq

import product

ROOT = Path(__file__).resolve().parents[2]
MOST_BITS = 1 << 14
PLAIN = "exp log sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh gamma erf".split()
sys.set_int_max_str_digits(0)


class Constant(NamedTuple):
    text: str
    ball: Callable[[], acb]


def number(value: Fraction | int) -> Constant:
    return Constant(f"({value})", lambda: acb(fmpq(value.numerator, value.denominator)))


def call(name: str, argument: Constant) -> Constant:
    return Constant(f"{name}({argument.text})", lambda: getattr(argument.ball(), name)())


def joined(a: Constant, sign: str, b: Constant) -> Constant:
    method = {"+": "__add__", "-": "__sub__", "*": "__mul__", "/": "__truediv__"}[sign]
    return Constant(f"({a.text}{sign}{b.text})", lambda: getattr(a.ball(), method)(b.ball()))


def root(radicand: Constant, degree: int) -> Constant:
    def ball() -> acb:
        value = radicand.ball()
        # An odd root of a negative number is real, so a hidden zero in the imaginary part leaves it open.
        if degree % 2 == 1 and value.real < 0 and value.imag.contains(0):
            return -((-value).root(degree)) if value.imag.is_zero() else acb("nan")
        return value.root(degree)

    return Constant(f"({radicand.text})^(1/{degree})", ball)


UNIT = Constant("%i", lambda: acb(0, 1))
NAMED = [
    Constant("%pi", acb.pi),
    Constant("%e", lambda: acb(1).exp()),
    Constant("%gamma", lambda: acb(arb.const_euler())),
]


def plain(rng: Random, depth: int) -> Constant:
    if depth == 0:
        fraction = number(Fraction(rng.choice((-1, 1, 1)) * rng.randint(1, 40), rng.choice((1, 1, 2, 3, 7, 10))))
        angle = joined(NAMED[0], "*", number(Fraction(rng.randint(1, 20), rng.randint(2, 15))))
        return rng.choice([fraction, fraction, fraction, rng.choice(NAMED), joined(fraction, "*", UNIT), angle])
    inner, kind = plain(rng, depth - 1), rng.random()
    if kind < 0.5:
        return call(rng.choice(PLAIN), inner)
    return root(inner, rng.randint(2, 5)) if kind < 0.6 else joined(inner, rng.choice("+-*/"), plain(rng, depth - 1))


def exact(value: arb) -> Fraction:
    """The middle, but none that is far below any precision here."""
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * Fraction(2) ** max(int(exponent), -4 * ctx.prec)


def decimal(value: Fraction, digits: int) -> Decimal:
    return Context(prec=digits, Emax=10**9, Emin=-(10**9)).divide(Decimal(value.numerator), Decimal(value.denominator))


def is_moderate(ball: acb) -> bool:
    sizes = [part.abs_upper() for part in (ball.real, ball.imag) if not part.contains(0)]
    return (
        ball.is_finite()
        and all(arb(2) ** -max(900, ctx.prec - MOST_BITS) < size < arb(2) ** 900 for size in sizes)
        and ball.rad() < 1
    )


def draw(rng: Random, digits: int | None) -> tuple[str, Constant]:
    tiny = number(Fraction(rng.choice((-1, 1)), 10 ** rng.randint(5, 120)))
    kind, inner = (
        rng.choice(["plain", "cancelling", "near a tie", "near a cut", "difference"]),
        plain(rng, rng.randint(1, 3)),
    )
    ctx.prec = 1000
    if not is_moderate(inner.ball()):
        return draw(rng, digits)
    near = Fraction(decimal(exact(inner.ball().real), rng.randint(20, 100)))
    if kind == "cancelling":
        return kind, joined(inner, "-", number(near))
    if kind == "near a tie":
        tie = Fraction(2 * rng.randrange(2**52, 2**53) + 1, 2**50)
        if digits:
            tie = Fraction(10 * rng.randrange(10 ** (digits - 1), 10**digits) + 5, 10**digits)
        return kind, joined(inner, "+", number(tie - near))
    if kind == "near a cut":
        place = number(rng.choice((-3, -1, 1, 2, Fraction(-1, 2))))
        side = rng.choice([place, joined(place, "+", joined(tiny, "*", UNIT)), joined(place, "+", tiny)])
        name = rng.choice("log sqrt asin acos atan asinh acosh atanh".split())
        return kind, joined(
            call(name, joined(side, "*", UNIT) if name in ("atan", "asinh") else side), "*", plain(rng, 0)
        )
    if kind == "difference":
        name, place = rng.choice(PLAIN), plain(rng, 1)
        return kind, joined(call(name, joined(place, "+", tiny)), "-", call(name, place))
    return kind, inner


def expected(constant: Constant, digits: int | None, most_bits: int = MOST_BITS) -> list[Decimal | float] | None:
    """Both parts, rounded. One that no precision tells from zero counts as zero."""
    for ctx.prec in (1024, 4096, most_bits):
        ball, parts = constant.ball(), list[Decimal | float]()
        if not is_moderate(ball):
            continue
        for part in (ball.real, ball.imag):
            if ctx.prec == most_bits and part.contains(0) and arb(2) ** (-2 * most_bits) < part.rad() < arb(2) ** -4000:
                part = arb(0)
            ends = [exact(part) + side * exact(part.rad()) for side in (-1, 1)]
            rounded = {decimal(end, digits) if digits else float(end) for end in ends}
            parts += rounded if len(rounded) == 1 else []
        if len(parts) == 2:
            return parts
    return None


def check(binary: str, count: int, rng: Random) -> int:
    cases: list[tuple[str, Constant, int | None, list[Decimal | float]]] = []
    while len(cases) < count:
        digits = rng.choice([None, None, 16, 16, rng.randint(1, 60), rng.randint(60, 400)])
        kind, constant = draw(rng, digits)
        if (parts := expected(constant, digits)) is not None:
            cases.append((kind, constant, digits, parts))
    parts_of = "lambda([z],[realpart(z),imagpart(z)])"
    statements = [
        f"{parts_of}(bfloat({constant.text})),fpprec:{digits};"
        if digits
        else f"rationalize({parts_of}(float({constant.text})));"
        for _, constant, digits, _ in cases
    ]
    tally: Counter[str] = Counter()
    for (kind, constant, digits, parts), statement, record in zip(
        cases, statements, product.run(binary, statements, 3000, ("--timeout", "20")), strict=True
    ):
        texts = re.split("[][,]", record.get("result", ""))[1:-1]
        found = [Decimal(text.replace("b", "e")) if digits else float(Fraction(text)) for text in texts]
        # What was taken for zero may only have been small.
        is_right = found == parts or 0 in parts and texts and found == expected(constant, digits, 16 * MOST_BITS)
        verdict = "refused" if "error" in record else "right" if is_right else "wrong"
        tally[f"{kind}: {verdict}"] += 1
        if verdict != "right":
            print(
                f"{verdict}: {statement[:400]}\n  {record.get('error') or record['result'][:200]}\n  {str(parts)[:200]}"
            )
    print(*(f"{name} {count}" for name, count in sorted(tally.items())), sep="\n")
    return any(name.endswith("wrong") for name in tally)


def race(binary: str) -> int:
    """Each is the first call of a new process, as the median of five."""
    calls = [f"{name}({argument})" for name in ("exp", "log", "sin") for argument in ("2", "7/3", "sqrt(3)+1")]
    for text, digits in [("%pi", 10**6), *((call, 10**4) for call in calls)]:
        script = f"default(realprecision,{digits});t=getwalltime();{text.replace('%pi', 'Pi')};print(getwalltime()-t)"
        ours, theirs = [], []
        for _ in range(5):
            ours.append(product.run(binary, [f"fpprec:{digits}$", f"bfloat({text})$"], 60)[1]["time_ms"])
            done = subprocess.run(["gp", "-q", "-s", "1G"], input=script, capture_output=True, text=True, check=True)
            theirs.append(int(done.stdout))
        print(f"| `{text}` | {digits:,} | {statistics.median(ours):.1f} | {statistics.median(theirs)} |")
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--race", action="store_true", help="time long constants beside PARI instead")
    options = parser.parse_args()
    return race(options.bin) if options.race else check(options.bin, options.count, Random(options.seed))


if __name__ == "__main__":
    sys.exit(main())
