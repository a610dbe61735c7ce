"""Holds random factorizations and gcds, modulo primes from 2 to 2^255-19, against FLINT's, and times both."""

import argparse
import contextlib
import math
import sys
import time
from collections import defaultdict
from random import Random
from typing import TypeAlias

from flint import fmpz_mod_mpoly, fmpz_mod_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, nmod_mpoly, nmod_mpoly_ctx

import product
from answers import read_factors

SMALL = (2, 2, 2, 3, 3, 5, 7, 13, 101, 257)
LARGE = (32003, 2**21 - 9, 2**31 - 1, 2**50 - 27, 2**61 - 1, 2**64 - 59, 2**89 - 1, 2**127 - 1, 2**255 - 19)
Modular: TypeAlias = nmod_mpoly | fmpz_mod_mpoly


def reduced(poly: fmpz_mpoly, prime: int) -> Modular:
    context = (nmod_mpoly_ctx if prime < 2**63 else fmpz_mod_mpoly_ctx).get(poly.context().names(), modulus=prime)
    return context.from_dict({exponents: int(c) % prime for exponents, c in poly.to_dict().items()})


def monic(poly: Modular) -> str:
    return str(poly / poly.leading_coefficient())


def is_irreducible(poly: Modular) -> bool:
    """Factors are unique, so this stands for FLINT's own list, which python-flint cannot sort modulo a large prime."""
    return poly.is_constant() or [power for _, power in poly.factor()[1]] == [1]


def draw_parts(rng: Random, prime: int) -> list[fmpz_mpoly]:
    """Three polynomials of one shape. Some are inseparable, some split in an extension, and some are powers."""
    variables, terms, degree = rng.choice(((1, 40, 60), (2, 5, 4), (2, 30, 7), (3, 5, 3), (3, 20, 2), (5, 6, 2)))
    context = fmpz_mpoly_ctx.get(tuple(f"x{i}" for i in range(variables)))

    def plain(terms: int, degree: int) -> fmpz_mpoly:
        rows = (tuple(rng.randint(0, degree) for _ in range(variables)) for _ in range(rng.randint(2, terms)))
        return context.from_dict({row: rng.randrange(1, prime) for row in rows}) + rng.randint(0, 1)

    def part() -> fmpz_mpoly:
        match rng.randrange(10):
            case 0:
                return plain(4, 2).inflate([rng.choice((1, prime if prime <= 7 else 2)) for _ in range(variables)])
            case 1:
                a, b = plain(3, 2), plain(3, 1)
                return a * a + a * b + rng.randrange(1, prime) * b * b
            case 2:
                return plain(4, 2) ** rng.choice((2, 3, min(prime, 5)))
        return plain(terms, degree)

    return [part(), part(), part()]


def flint_time(polys: list[Modular]) -> float:
    start = time.perf_counter()
    # python-flint may fail to sort the factors, once they are found.
    with contextlib.suppress(OverflowError):
        _ = polys[0].gcd(polys[1]) if polys[1:] else polys[0].factor()
    return 1000 * (time.perf_counter() - start)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run modular", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    rng, cases = Random(options.seed), list[tuple[list[fmpz_mpoly], int]]()
    while len(cases) < options.count:
        prime = rng.choice(SMALL + LARGE)
        a, b, c = draw_parts(rng, prime)
        polys = [a * b, a * c] if len(cases) % 3 == 0 else [rng.choice((a + b, a * b, a * b, a * b * c))]
        if not any(reduced(poly, prime).is_constant() for poly in polys):
            cases.append(
                ([poly.context().from_dict({e: c % prime for e, c in poly.to_dict().items()}) for poly in polys], prime)
            )
    calls = [
        f"{'gcd' if polys[1:] else 'factor'}({','.join(map(str, polys))}),modulus:{prime};" for polys, prime in cases
    ]
    right, times = 0, defaultdict[str, list[tuple[float, float]]](list)
    for (polys, prime), call, record in zip(cases, calls, product.run(options.bin, calls, 600), strict=True):
        ours = [(reduced(p, prime), power) for p, power in read_factors(record.get("result", "0"), polys[0].context())]
        first, whole = reduced(polys[0], prime), math.prod(p**power for p, power in ours)
        if polys[1:]:
            agrees = whole != 0 and monic(whole) == monic(first.gcd(reduced(polys[1], prime)))
        else:
            agrees = whole == first and all(is_irreducible(poly) for poly, _ in ours)
        right += agrees
        if prime < 2**63:
            kind = f"{call.split('(')[0]}, primes {'up to 257' if prime in SMALL else 'of 15 to 61 bits'}"
            times[kind].append((record.get("time_ms", 0), flint_time([reduced(poly, prime) for poly in polys])))
        if not agrees:
            print(f"{call}\n  {record}")
    for kind, both in sorted(times.items()):
        print(f"| {kind} | {len(both)} |", *(f"{sum(side):,.0f} |" for side in zip(*both, strict=True)))
    print(f"{right} of {len(cases)} agree with FLINT")
    return right < len(cases)


if __name__ == "__main__":
    sys.exit(main())
