"""Times each threshold between algorithms at a quarter, half, twice and four times its value.

The problems for a threshold lie on both sides of it. A cell is the geometric mean over them of the best time with
that value, over the best time with the value in the code; so a cell well below 1 shows a better value.
"""

import argparse
import itertools
import math
import os
import re
from collections.abc import Callable
from functools import partial
from random import Random
from statistics import geometric_mean

import product
from families import ROOT, dense, ring, sparse

DECLARATIONS = ROOT / "crates/arith/src/control/thresholds.rs"
FACTORS = (0.25, 0.5, 1, 2, 4)
FOURIER_PRIME = 1008 * 2**40 + 1

# The statements that prepare a problem, then the one that is timed.
Workload = list[list[str]]


def text(*factors: object) -> str:
    return "expand(" + "*".join(f"({factor})" for factor in factors) + ")"


def factoring(*factors: object, modulus: object = "false") -> list[str]:
    return [f"a:{text(*factors)}$", f"ev(factor(a),modulus:{modulus})$"]


def common_factor(block: Callable[[], object], modulus: object = "false") -> list[str]:
    common = block()
    return [f"a:{text(block(), common)}$", f"b:{text(block(), common)}$", f"ev(gcd(a,b),modulus:{modulus})$"]


def multiplying(a: object, b: object) -> list[str]:
    return [f"a:{text(a)}$", f"b:{text(b)}$", "length([expand(a*b)])$"]


def boxed(rng: Random, degrees: tuple[int, ...], terms: int, bits: int = 10) -> object:
    """Random terms within a degree in each variable."""
    box = (tuple(rng.randint(0, degree) for degree in degrees) for _ in range(terms))
    return ring(len(degrees)).from_dict({exponents: rng.randint(1, 2**bits) for exponents in box})


def modular_factoring(rng: Random) -> Workload:
    sizes = itertools.product((101, FOURIER_PRIME), (50, 100, 200, 400, 800))
    return [factoring(dense(rng, 1, degree, 50), modulus=prime) for prime, degree in sizes]


def modular_gcds(degrees: tuple[int, ...]) -> Callable[[Random], Workload]:
    def workload(rng: Random) -> Workload:
        sizes = itertools.product((101, FOURIER_PRIME), degrees)
        return [common_factor(partial(dense, rng, 1, degree), prime) for prime, degree in sizes]

    return workload


def long_products(_: Random) -> Workload:
    return [[f"a:3^{int(1000 * 1.5**step)}$", f"thru {int(2000 / 1.5**step)} do a*a$"] for step in range(1, 10)]


def long_coefficients(rng: Random) -> Workload:
    return [common_factor(partial(dense, rng, 1, 20, bits)) for bits in (400, 800, 1600, 3200)]


def univariate_products(rng: Random) -> Workload:
    sizes = itertools.product((3, 6, 12, 24, 48), (2, 4, 8))
    return [factoring(*(dense(rng, 1, degree, 60) for _ in range(count))) for degree, count in sizes]


def small_primes(_: Random) -> Workload:
    sizes = ((2, 4), (2, 6), (2, 7), (3, 3), (3, 4), (5, 2), (5, 3), (7, 2), (11, 2))
    return [factoring(f"x^{prime**power}-x", modulus=prime) for prime, power in sizes]


def products_by_density(rng: Random) -> Workload:
    shapes = (((300,), 60), ((300,), 120), ((300,), 240), ((40, 40), 200), ((40, 40), 400), ((40, 40), 800))
    more = (((12, 12, 12), 300), ((12, 12, 12), 600), ((12, 12, 12), 1200), ((12, 12, 12), 2400))
    return [multiplying(boxed(rng, *shape), boxed(rng, *shape)) for shape in shapes + more]


def products_by_total_degree(rng: Random) -> Workload:
    sizes = ((2, 30), (2, 90), (3, 10), (3, 15), (3, 25), (4, 7), (4, 10), (4, 14), (6, 5), (6, 7))
    return [multiplying(dense(rng, *size), dense(rng, *size)) for size in sizes]


def sparse_products(rng: Random) -> Workload:
    return [multiplying(sparse(rng, 5, terms), sparse(rng, 5, terms)) for terms in (150, 300, 600, 1200)]


def mixed(rng: Random) -> Workload:
    gcds = [common_factor(partial(sparse, rng, 5, terms)) for terms in (25, 50, 100, 200)]
    return gcds + [factoring(sparse(rng, 5, terms), sparse(rng, 5, terms)) for terms in (25, 50, 100, 200)]


def gcds_by_density(rng: Random) -> Workload:
    boxes = (((30, 30), 8), ((8, 8, 8), 10), ((3,) * 5, 15))
    return [common_factor(partial(boxed, rng, box, terms * 2**step)) for box, terms in boxes for step in range(4)]


def long_dense_gcds(rng: Random) -> Workload:
    shapes = ((2, 24), (3, 5), (3, 8), (3, 12), (3, 18), (4, 4), (4, 6), (4, 8))
    return [common_factor(partial(dense, rng, *shape, 400)) for shape in shapes]


def gcds_by_degree(rng: Random) -> Workload:
    shapes = [((8, 20, 40, 100, 250), terms) for terms in (10, 20, 40, 80)]
    return [common_factor(partial(boxed, rng, *shape)) for shape in shapes * 2]


def irreducible_or_not(rng: Random) -> Workload:
    shapes = [((degree,) * 3, terms) for degree in (10, 40) for terms in (30, 100, 300)]
    products = [factoring(*(boxed(rng, box, math.isqrt(terms)) for _ in range(2))) for box, terms in shapes]
    return products + [factoring(boxed(rng, *shape)) for shape in shapes]


def lopsided(rng: Random) -> Workload:
    """The variables of low degree have sums at both ends, so only the one of high degree can be the main one."""
    ends = "(x2^2*x3^2+x2^2+x3^2+1)*(x1+2)"
    sizes = itertools.product((150, 300, 600), (1, 4))
    return [factoring(*(f"x1^{n + 1}+{ends}+{boxed(rng, (n, 1, 1), terms)}" for _ in range(2))) for n, terms in sizes]


def long_residues(rng: Random) -> Workload:
    return [factoring(dense(rng, 1, degree, 120), modulus=2**127 - 1) for degree in (40, 80, 160, 320)]


def lacunary(rng: Random) -> Workload:
    sizes = itertools.product((20, 40, 80, 160), (3, 6))
    return [factoring(*(boxed(rng, (degree, degree), terms) for _ in range(2))) for degree, terms in sizes]


def many_variables(_: Random) -> Workload:
    return [[f"a:sum(x[i],i,1,{count})$", "length([expand(a*(a+1))])$"] for count in (60, 120, 240, 480)]


def field_degrees(rng: Random) -> Workload:
    def monic(field: int) -> str:
        return "x^4+" + "+".join(f"{rng.randint(1, 9)}*b^{rng.randrange(field)}*x^{i}" for i in range(4))

    return [[f"a:{text(monic(n), monic(n))}$", f"factor(a,b^{n}-b-1)$"] for n in (4, 6, 9, 14, 20, 30)]


def field_divisions(rng: Random) -> Workload:
    def block(terms: int) -> str:
        return f"{boxed(rng, (6, 6), terms)}+2^(1/3)*({boxed(rng, (6, 6), terms)})"

    return [common_factor(partial(block, terms)) for terms in (2, 3, 5, 8, 12)]


def gcds_over_one_root(rng: Random) -> Workload:
    def block(degree: int, width: int) -> str:
        return "+".join(f"{rng.getrandbits(30)}*x^{i}*r^{j}" for i in range(degree // 2 + 1) for j in range(width))

    shapes = [(step * (width - 2), width) for width in (3, 5, 8) for step in (3, 6, 12, 24)]
    return [["algebraic:true$", f"tellrat(r^{n}-r-1)$", *common_factor(partial(block, d, n))] for d, n in shapes]


def determinants(rng: Random) -> Workload:
    def row(size: int, count: int, terms: int) -> str:
        return "[" + ",".join(str(boxed(rng, (2,) * count, terms)) for _ in range(size)) + "]"

    shapes = itertools.product((4, 6, 8), (1, 2, 3), (2, 6))
    return [[f"a:matrix({','.join(row(*shape) for _ in range(shape[0]))})$", "determinant(a)$"] for shape in shapes]


def factored_determinants(_: Random) -> Workload:
    entries = ["x[abs(i-j)]", "x[mod(i-j,n)]", "x[i]^j", "x[abs(i-j)]+x[i+j]"]
    made = "(n:{},a:genmatrix(lambda([i,j],{}),n,n))$"
    return [[made.format(n, entry), "factor(determinant(a))$"] for n in (6, 7, 8) for entry in entries]


def many_terms(_: Random) -> Workload:
    return [[f"a:genmatrix(lambda([i,j],x[abs(i-j)]),{n},{n})$", "factor(determinant(a))$"] for n in (11, 12, 13)]


def long_entries(_: Random) -> Workload:
    sizes = itertools.product((2, 3, 5), (4_000, 12_000, 36_000))
    return [[f"a:genmatrix(lambda([i,j],random(2^{bits})),{n},{n})$", "determinant(a)$"] for n, bits in sizes]


def banded_ranks(_: Random) -> Workload:
    def band(size: int) -> str:
        return f"a:genmatrix(lambda([i,j],if abs(i-j)<2 then random(9)+1 else 0),{size},{size + 1})$"

    return [[band(size), "rank(a)$"] for size in (200, 400, 800)]


def sums_of_quotients(rng: Random) -> Workload:
    def quotients(terms: int) -> str:
        blocks = [sparse(rng, 4, terms) for _ in range(3)]
        return "+".join(f"{i + 1}/({blocks[i] * blocks[i - 1]})" for i in range(3))

    return [[f"a:{quotients(terms)}$", "ratsimp(a)$"] for terms in (25, 35, 50, 70)]


def like_terms(rng: Random) -> Workload:
    sizes = itertools.product((6, 9, 13, 20), (150, 400))
    return [multiplying(*(boxed(rng, (degree,) * 4, terms) for _ in range(2))) for degree, terms in sizes]


def typed_sums(rng: Random) -> Workload:
    """Reading counts only within a statement, so each text is parsed there."""
    return [[f'thru 100 do parse_string("{sparse(rng, 4, terms)}")$'] for terms in (10, 20, 40, 80)]


def contents(rng: Random) -> Workload:
    sizes = itertools.product((3, 6, 12, 24), (0, 3))
    return [factoring(boxed(rng, (n, n, n), 12), boxed(rng, (n, n, own), 6)) for n, own in sizes]


def long_quotients(_: Random) -> Workload:
    return [[f"fpprec:{digits}$", "bfloat(1/(sqrt(3)+sqrt(5)))$"] for digits in (2_500, 5_000, 10_000, 20_000)]


def sparse_roots(rng: Random) -> Workload:
    def poly(terms: int) -> str:
        return "x^600+1" + "".join(f"+{rng.randint(1, 99)}*x^{power}" for power in rng.sample(range(1, 600), terms))

    return [[f"a:{poly(terms)}$", "allroots(a)$"] for terms in (1, 3, 8, 20)]


WORKLOADS: dict[str, Callable[[Random], Workload]] = {
    "INTEGER_NTT_BITS": long_products,
    "NEWTON_RECIPROCAL_BITS": long_quotients,
    "BALL_STEP_COST": sparse_roots,
    "BLOCK_RESIDUE_BITS": long_coefficients,
    "MODULAR_NTT_DEGREE": modular_factoring,
    "NEWTON_DIVISION_DEGREE": modular_gcds((100, 200, 400, 800, 1600)),
    "NEWTON_REDUCTION_DEGREE": modular_factoring,
    "HALF_GCD_DEGREE": modular_gcds((4000, 8000, 16000)),
    "EUCLID_DEGREE": modular_gcds((1000, 2000, 4000, 8000, 16000)),
    "COMPOSITION_COST": modular_factoring,
    "BERLEKAMP_DEGREE": small_primes,
    "KARATSUBA_LENGTH": long_residues,
    "LACUNARY_DEGREE_PER_TERM": lacunary,
    "DIGIT_NTT_LENGTH": univariate_products,
    "SUBSET_FACTORS": univariate_products,
    "KRONECKER_COST": products_by_density,
    "SIMPLEX_COST": products_by_total_degree,
    "PART_PRODUCTS": sparse_products,
    "TOURNAMENT_LIKE_TERMS": like_terms,
    "WIDE_VARIABLES": many_variables,
    "PACKED_TERMS": typed_sums,
    "CONTENT_DEGREE": contents,
    "PARALLEL_WORK": mixed,
    "GRID_CELLS_PER_TERM": gcds_by_density,
    "KNOWN_TERMS": long_dense_gcds,
    "SYMBOLIC_ROOT_DEGREE": gcds_over_one_root,
    "CHEAP_GCD_DEGREE": gcds_by_degree,
    "POLYGON_TERMS_PER_DEGREE": irreducible_or_not,
    "LATTICE_FIELD_DEGREE": field_degrees,
    "FIELD_DIVISION_TERMS": field_divisions,
    "INTERPOLATION_PREFERENCE": determinants,
    "EXPANSION_SHARE": factored_determinants,
    "RECURRENCE_LEAP": many_terms,
    "VANDERMONDE_NODES": many_terms,
    "BAREISS_PRIMES": long_entries,
    "SPARSE_CELLS_PER_ENTRY": banded_ranks,
    "FACTORED_TERMS": sums_of_quotients,
    "EEZ_DEGREE_RATIO": lopsided,
}


def best_times(binary: str, workload: Workload, repeats: int) -> list[float]:
    statements, ends = [], []
    for *setup, timed in workload:
        statements += [*setup, *[timed] * repeats]
        ends.append(len(statements))
    records = product.run(binary, statements, 120)
    if errors := [record["error"] for record in records if "error" in record]:
        raise product.Failure(errors[0])
    return [min(record["time_ms"] for record in records[end - repeats : end]) for end in ends]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench/run thresholds", description=__doc__)
    parser.add_argument("names", nargs="*", help="thresholds (default: all)")
    parser.add_argument("--bin", default="target/tunable/release/hensel")
    parser.add_argument("--rounds", type=int, default=6)
    options = parser.parse_args()

    declared = re.findall(r"(\w+) = ([\d_]+), lowered", DECLARATIONS.read_text())
    print(f"{'threshold':28}{'value':>8}" + "".join(f"{f'x {factor}':>8}" for factor in FACTORS if factor != 1))
    for name, value in declared:
        if options.names and name not in options.names:
            continue
        workload = WORKLOADS[name](Random(name))
        best = {factor: [math.inf] * len(workload) for factor in FACTORS}
        for _, factor in itertools.product(range(options.rounds), FACTORS):
            os.environ["HENSEL_THRESHOLD"] = f"{name}={round(int(value) * factor)}"
            best[factor] = list(map(min, best[factor], best_times(options.bin, workload, 2)))
        cells = [geometric_mean(a / b for a, b in zip(best[f], best[1], strict=True)) for f in FACTORS if f != 1]
        print(f"{name:28}{int(value):8}" + "".join(f"{cell:8.2f}" for cell in cells), flush=True)


if __name__ == "__main__":
    main()
