"""Holds every digit of the roots of random polynomials against FLINT's, or times large ones beside MPSolve and PARI."""

import argparse
import itertools
import math
import re
import subprocess
import sys
import tempfile
import time
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

from flint import arb, ctx, fmpz_poly

import product
from digits import decimal, exact

ROOT = Path(__file__).resolve().parents[2]
SECONDS = 20
X = fmpz_poly([0, 1])


def dense(rng: Random, degree: int, bits: int) -> fmpz_poly:
    return fmpz_poly([rng.choice((-1, 1)) * rng.randint(1, 2**bits) for _ in range(degree + 1)])


def mandelbrot(steps: int) -> fmpz_poly:
    return list(itertools.accumulate(range(steps), lambda poly, _: X * poly**2 + 1, initial=X**0))[-1]


def block(rng: Random) -> fmpz_poly:
    n, scale, shift = rng.randint(1, 14), 10 ** rng.randint(1, 25), rng.randint(-9, 9)
    return rng.choice(
        [
            dense(rng, n, rng.randint(1, 100)),
            fmpz_poly([rng.choice((-1, 1)) * 2 ** rng.randint(0, 300) for _ in range(n + 1)]),
            dense(rng, n // 3 + 1, 5)(X ** rng.randint(2, 4)),
            scale ** min(n, 5) * (rng.randint(1, 9) * X - shift) ** min(n, 5) + rng.choice((-1, 1)),
            scale**2 * dense(rng, 2, 4) ** 2 + 1,
            X ** (n + 2) - 2 * (scale * X - 1) ** 2,
            math.prod(X - k for k in range(n + 1)) + rng.randint(-1, 1),
            fmpz_poly.chebyshev_t(n)(X + shift),
            fmpz_poly.cyclotomic(n + rng.randint(0, 20)),
            dense(rng, 1, 5) ** rng.randint(1, 3),
            (X - shift) ** 2 + rng.randint(1, 99),
            mandelbrot(rng.randint(2, 5)),
        ]
    )


def agrees(found: Decimal, part: arb, digits: int) -> bool:
    """A part that holds zero or a tie at this precision is taken to be that."""
    ends = [exact(part) + side * exact(part.rad()) for side in (-1, 1)]
    return found == 0 if part.contains(0) else found in [decimal(end, digits) for end in ends]


def is_right(poly: fmpz_poly, digits: int, results: list[str]) -> bool:
    ctx.prec = 1500
    roots = poly.complex_roots()
    texts = [re.split("[][,]+", result)[1:-1] for result in results]
    parts = [Decimal(text.replace("b", "e")) for text in texts[0] if text]
    found, open_roots = (
        list(zip(parts[::2], parts[1::2], strict=True)),
        [root for root, count in roots for _ in range(count)],
    )
    for real, imaginary in found:
        fits = [agrees(real, root.real, digits) and agrees(imaginary, root.imag, digits) for root in open_roots]
        if True not in fits:
            return False
        del open_roots[fits.index(True)]
    reals = sorted(exact(root.real) for root, _ in roots if root.imag.is_zero())
    fractions = sorted(Fraction(text) for text in texts[1] if text)
    are_near = len(set(fractions)) == len(reals) and all(
        2 * abs(a - b) * 10**digits < 1 for a, b in zip(fractions, reals, strict=True)
    )
    return not open_roots and found == sorted(found) and are_near


def check(binary: str, count: int, rng: Random) -> int:
    cases = [
        (math.prod(block(rng) for _ in range(rng.randint(1, 3))), rng.choice((2, 16, 16, 50))) for _ in range(count)
    ]
    parts = "lambda([e],[realpart(rhs(e)),imagpart(rhs(e))])"
    statements = [
        statement
        for poly, digits in cases
        for statement in (
            f"map({parts},bfallroots({poly})),fpprec:{digits};",
            f"map(rhs,realroots({poly},10^-{digits}));",
        )
    ]
    records, wrong = product.run(binary, statements, 3000, ("--timeout", str(SECONDS))), 0
    for place, (poly, digits) in enumerate(cases):
        pair = records[2 * place : 2 * place + 2]
        if any("error" in record for record in pair) or not is_right(
            poly, digits, [record["result"] for record in pair]
        ):
            wrong += 1
            print(f"{poly} to {digits} digits: {[record.get('error', 'wrong') for record in pair]}")
    print(f"{count - wrong} of {count} right; at most {max(record.get('time_ms', 0) for record in records):.0f} ms")
    return wrong > 0


def milliseconds(command: list[str], text: str) -> float:
    """Those of a whole process that reads a file."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        start = time.perf_counter()
        try:
            subprocess.run([*command, file.name], capture_output=True, timeout=SECONDS, check=True)
        except subprocess.TimeoutExpired:
            return math.inf
        return 1000 * (time.perf_counter() - start)


def race(binary: str, rng: Random) -> int:
    problems: list[tuple[str, fmpz_poly, int]] = [
        ("random, degree 1,000", dense(rng, 1000, 30), 16),
        ("random, degree 3,000", dense(rng, 3000, 30), 16),
        ("random, degree 100", dense(rng, 100, 30), 1000),
        ("Wilkinson's plus 1, degree 200", math.prod(X - k for k in range(1, 201)) + 1, 16),
        ("Chebyshev's plus x, degree 320", fmpz_poly.chebyshev_t(320) + X, 16),
        ("Mandelbrot's, degree 511", mandelbrot(9), 16),
        ("Mignotte's, degree 200", X**200 - 2 * (101 * X - 1) ** 2, 16),
        ("Swinnerton-Dyer's, degree 128", fmpz_poly.swinnerton_dyer(7), 50),
    ]
    for name, poly, digits in problems:
        listed = f"Degree={poly.degree()};\nInteger;\nReal;\nMonomial;\n\n" + "\n".join(map(str, poly.coeffs())) + "\n"
        times = [
            milliseconds([binary, "-q", "--threads", "1"], f"fpprec:{digits}$ bfallroots({poly});"),
            min(
                milliseconds(["mpsolve", "-j", "1", "-Ga", "-Ob", way, "-o", str(digits)], listed)
                for way in ("-as", "-au")
            ),
            milliseconds(["gp", "-q", "-s", "1G"], f"default(realprecision,{digits});print(polroots({poly}));quit"),
        ]
        print(
            f"| {name} | {digits:,} |", *(f"{ms:,.0f} |" if ms < math.inf else "stopped |" for ms in times), flush=True
        )
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--race", action="store_true", help="time large polynomials instead")
    options = parser.parse_args()
    rng = Random(options.seed)
    return race(options.bin, rng) if options.race else check(options.bin, options.count, rng)


if __name__ == "__main__":
    sys.exit(main())
