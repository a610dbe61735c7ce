"""Factors random products in several variables modulo primes, and holds the answers against FLINT's nmod_mpoly."""

import argparse
import math
import sys
from collections import Counter
from random import Random

from flint import fmpz_mpoly, nmod_mpoly, nmod_mpoly_ctx

import product
from answers import read_factors
from families import sparse

PRIMES = (2, 2, 3, 3, 5, 7, 101, 32003, 2**31 - 1, 2**21 - 9)


def reduced(poly: fmpz_mpoly, prime: int) -> nmod_mpoly:
    terms = {exponents: int(c) % prime for exponents, c in poly.to_dict().items()}
    return nmod_mpoly_ctx.get(poly.context().names(), modulus=prime).from_dict(terms)


def tally(factors: list[tuple[nmod_mpoly, int]]) -> Counter:
    return Counter(
        str(p / p.leading_coefficient()) for p, power in factors if not p.is_constant() for _ in range(power)
    )


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run modular", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--count", type=int, default=400)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    rng, cases = Random(options.seed), list[tuple[fmpz_mpoly, int]]()
    while len(cases) < options.count:
        variables, prime = rng.randint(2, 4), rng.choice(PRIMES)
        parts = (sparse(rng, variables, 5, rng.randint(1, 4)) + rng.randint(0, 1) for _ in range(rng.randint(2, 3)))
        poly = math.prod(part ** rng.choice((1, 1, 1, 1, 2)) for part in parts)
        if not reduced(poly, prime).is_constant():
            cases.append((poly, prime))
    records = product.run(options.bin, [f"factor({poly}),modulus:{prime};" for poly, prime in cases], 600)
    right = 0
    for (poly, prime), record in zip(cases, records, strict=True):
        ours = [(reduced(p, prime), power) for p, power in read_factors(record.get("result", "0"), poly.context())]
        expected = reduced(poly, prime)
        if math.prod(p**power for p, power in ours) == expected and tally(ours) == tally(expected.factor()[1]):
            right += 1
        else:
            print(f"modulo {prime}: {poly}\n  {record}")
    print(f"{right} of {len(cases)} agree with FLINT")
    return right < len(cases)


if __name__ == "__main__":
    sys.exit(main())
