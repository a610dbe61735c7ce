"""Factors random polynomials over number fields. Each answer must multiply back, with as many factors as a peer finds.

It needs PARI/GP for one variable, and Singular for several.
"""

import argparse
import math
import re
import subprocess
import sys
from random import Random

from flint import fmpq_mpoly, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

import product
from answers import read_factors

FIELDS = (
    "a^2+1 a^2-5 a^2+a+1 4*a^2-27 a^3-2 a^4-10*a^2+1 a^4+1 a^6+108 a^6+a^3+1 9*a^4-2 a^8-a^4+1 a^14-3 a^16+1".split()
)


def draw_minimal(rng: Random, ring: fmpz_mpoly_ctx, most_degree: int) -> fmpz_mpoly:
    while True:
        poly = fmpz_poly([rng.randint(-30, 30) for _ in range(rng.randint(2, most_degree))] + [rng.choice((1, 1, 6))])
        minimal = fmpz_mpoly(rng.choice(FIELDS) if rng.random() < 0.6 else poly.str(var="a"), ring)
        content, factors = minimal.factor()
        if content == 1 and [power for _, power in factors] == [1] and minimal.total_degree() <= most_degree:
            return minimal


def draw(rng: Random) -> tuple[fmpz_mpoly, fmpz_mpoly]:
    """A polynomial and a minimal polynomial. Some parts are norms, powers, or made from the minimal polynomial."""
    variables = rng.choice((1, 1, 2, 2, 3, 4))
    ring = fmpz_mpoly_ctx.get(("a", *(f"x{i}" for i in range(variables))), "lex")
    minimal = draw_minimal(rng, ring, 16 if variables == 1 else 6)
    degree = int(minimal.total_degree())

    def plain(terms: int, most: int, in_root: int) -> fmpz_mpoly:
        rows = [(rng.randrange(in_root), *(rng.randint(0, most) for _ in range(variables))) for _ in range(terms)]
        return ring.from_dict({row: rng.randint(-size, size) for row in rows for size in [rng.choice((3, 99, 10**6))]})

    def part() -> fmpz_mpoly:
        match rng.randrange(8):
            case 0:
                return minimal.compose(plain(3, 1, 1) + ring.gens()[1], *ring.gens()[1:])
            case 1 if degree <= 4:
                return minimal.resultant(plain(4, 2, degree), "a")
            case 2:
                return plain(3, 2, degree) ** 2
            case 3:
                return ring.gens()[1] ** rng.randint(2, 12) - rng.choice((1, -1, 2, -4, ring.gens()[-1] ** 6))
        return plain(rng.randint(2, 9), 8 if variables == 1 else 3, degree)

    while True:
        reduced = fmpq_mpoly(math.prod(part() for _ in range(rng.randint(1, 3)))) % fmpq_mpoly(minimal)
        scale = math.lcm(*(int(c.q) for c in reduced.coeffs()))
        poly = ring.from_dict({row: (c * scale).p for row, c in reduced.to_dict().items()})
        if any(own > 0 for own in poly.degrees()[1:]):
            return poly, minimal


def peer_count(poly: fmpz_mpoly, minimal: fmpz_mpoly, limit: float) -> tuple[int, int] | None:
    """With multiplicities, and the milliseconds that it took; nothing if the peer does not finish."""
    names = poly.context().names()[1:]
    if len(names) == 1:
        command = ["gp", "-q", "-s", "1G"]
        script = f"x0;m={minimal};p=Mod(1,m)*({poly});gettime();F=nffactor(m,p);"
        script += 'print(sum(i=1,#F~,F[i,2]*(poldegree(F[i,1],x0)>0))," ",gettime())'
    else:
        command = ["Singular", "-q"]
        script = f"ring r=(0,a),({','.join(names)}),dp;minpoly={minimal};poly p={poly};"
        script += 'system("--ticks-per-sec",1000);int t=rtimer;list l=factorize(p,2);t=rtimer-t;int n;'
        script += "for(int i=1;i<=size(l[2]);i++){n=n+l[2][i];};n;t;quit;"
    try:
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=limit, check=False)
    except subprocess.TimeoutExpired:
        return None
    numbers = done.stdout.split()
    return (int(numbers[0]), int(numbers[1])) if len(numbers) == 2 and "".join(numbers).isdigit() else None


def our_count(printed: str, poly: fmpz_mpoly, minimal: fmpz_mpoly) -> int | None:
    """Nothing unless the factors multiply back."""
    top, bottom = re.split(r"/(?=\d+$)", printed) if "/" in printed else (printed, "1")
    factors = read_factors(top, poly.context())
    difference = math.prod(factor**power for factor, power in factors) - poly * int(bottom)
    count = sum(power for factor, power in factors if any(factor.degrees()[1:]))
    return None if fmpq_mpoly(difference) % fmpq_mpoly(minimal) else count


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run algebraic", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--count", type=int, default=500)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--limit", type=float, default=3, help="seconds for the peer on one polynomial")
    options = parser.parse_args()

    rng, compared, wrong, unanswered, slowest = Random(options.seed), 0, 0, 0, (0.0, "")
    times: dict[str, list[tuple[float, float]]] = {"one variable": [], "several variables": []}
    while compared < options.count:
        poly, minimal = draw(rng)
        call = f"factor({poly},{minimal});"
        [record] = product.run(options.bin, [call], 60, ("--timeout", "20"))
        ours = our_count(record["result"], poly, minimal) if "result" in record else None
        theirs, slowest = peer_count(poly, minimal, options.limit), max(slowest, (record.get("time_ms", 0), call))
        compared, unanswered = compared + (theirs is not None), unanswered + (theirs is None)
        both = (record.get("time_ms", 20_000), theirs[1] if theirs else 1000 * options.limit)
        times["one variable" if poly.context().nvars() == 2 else "several variables"].append(both)
        if ours is None or (theirs and theirs[0] != ours):
            wrong += 1
            print(f"{call}\n  {ours} factors against {theirs}: {record.get('error', '')}", flush=True)
    for kind, pairs in times.items():
        print(f"| {kind} | {len(pairs)} |", *(f"{sum(side):,.0f} |" for side in zip(*pairs, strict=True)))
    print(f"{compared} compared, {unanswered} more left unanswered by the peer, {wrong} wrong")
    print(f"the slowest took {slowest[0]:.0f} ms: {slowest[1]}")
    return wrong > 0


if __name__ == "__main__":
    sys.exit(main())
