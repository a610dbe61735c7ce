"""Holds the bases and solutions of random systems against Singular's, or times large bases beside msolve."""

import argparse
import math
import os
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from random import Random

from flint import fmpz_mpoly, fmpz_mpoly_ctx

import product

ROOT = Path(__file__).resolve().parents[2]
PRIMES = (0, 0, 0, 0, 2, 3, 32003, 2**31 - 1, 2**127 - 1)
ORDERS = {"lex": "lp", "grlex": "Dp", "grevlex": "dp"}
RACE_PRIME = 2**31 - 1


def variables(count: int) -> tuple[fmpz_mpoly, ...]:
    return fmpz_mpoly_ctx.get([f"x{i + 1}" for i in range(count)], "degrevlex").gens()


def listed(items: list[fmpz_mpoly] | tuple[fmpz_mpoly, ...]) -> str:
    return ",".join(map(str, items)).replace(" ", "")


@dataclass
class Case:
    polys: list[fmpz_mpoly]
    unknowns: tuple[fmpz_mpoly, ...]
    has_parameter: bool
    prime: int
    order: str

    def statements(self) -> list[str]:
        arguments = f"[{listed(self.polys)}],[{listed(self.unknowns)}]"
        options = f",poly_monomial_order:{self.order},modulus:{self.prime or 'false'};"
        counts = f'block([n:length(nsolve({arguments}))],[n,apply("+",multiplicities)]);'
        return [
            f"poly_reduced_grobner({arguments}){options}",
            f"poly_dimension({arguments}){options}",
            counts if self.is_numeric() else "0;",
        ]

    def is_numeric(self) -> bool:
        return not self.prime and not self.has_parameter

    def for_singular(self, basis: str) -> str:
        """It prints whether the basis is its own, the dimension, the degree, and how many solutions are distinct."""
        field = f"({self.prime},x{len(self.unknowns) + 1})" if self.has_parameter else str(self.prime)
        field = f"(integer,{self.prime})" if self.prime > 2**31 else field
        ring = f"{field},({listed(self.unknowns)})"
        distinct = "if(dim(g)==0){n=vdim(std(radical(g)));}" if self.is_numeric() else ""
        return (
            f"ring r={ring},dp;ideal g=std(ideal({listed(self.polys)}));int n=0;{distinct}"
            f'string counts=string(dim(g))+" "+string(mult(g))+" "+string(n);'
            f"ring s={ring},{ORDERS[self.order]};ideal h=imap(r,g);h=simplify(std(h),3);ideal ours={basis[1:-1] or 0};"
            f'print(string(same(h,simplify(ours,1)))+" "+counts);kill r,s,n,counts;'
        )


def draw(rng: Random) -> Case:
    prime, width = rng.choice(PRIMES), rng.randint(2, 4)
    has_parameter = width < 4 and prime < 2**16 and rng.random() < 0.15
    xs, order = variables(width + has_parameter), rng.choice(list(ORDERS))
    degree, size = (
        3 if width == 2 or width == 3 and order != "lex" and not has_parameter else 2,
        rng.choice((1, 9, 10**6)),
    )

    def poly(most: int) -> fmpz_mpoly:
        powers = (math.prod(rng.choices(xs, k=min(most, rng.randint(0, most + 1)))) for _ in range(rng.randint(2, 6)))
        return sum((rng.randint(-size, size) * power for power in powers), 0 * xs[0])

    polys = [poly(degree) for _ in range(width + rng.choice((-1, 0, 0, 0, 1)))]
    match rng.randrange(6):
        case 0:
            polys[0] = poly(1) ** 2 * (poly(1) if degree > 2 else 1)
        case 1:
            shared = poly(1)
            polys[:2] = shared * poly(1), shared * poly(degree - 1)
        case 2:
            polys.append(polys[0] * poly(1) + rng.randint(0, 1))
    return Case(polys, xs[:width], has_parameter, prime, order)


SINGULAR_START = """LIB "primdec.lib"; option(redSB); option(redTail);
proc same(ideal a, ideal b) {
  a=sort(a)[1]; int i; if (size(a)!=size(b)) {return(0);}
  for (i=1; i<=size(a); i++) {if (a[i]!=b[i]) {return(0);}}
  return(1);
}
"""


def judged(case: Case, records: list[dict], printed: str) -> tuple[str, bool]:
    is_same, dimension, degree, distinct = map(int, printed.split())
    kind = "inconsistent" if dimension < 0 else "infinite" if dimension else "finite"
    kind = "not reduced" if 0 < distinct < degree else kind
    counts = records[2].get("result") or records[2]["error"]
    expected = f"dimension {dimension}" if dimension > 0 else f"[{distinct},{degree * (dimension == 0)}]"
    are_counts_right = not case.is_numeric() or counts.endswith(expected)
    return kind, bool(is_same) and are_counts_right and records[1].get(
        "result"
    ) == f"[{dimension},{degree * (dimension >= 0)}]"


def check(binary: str, count: int, rng: Random) -> int:
    tally: Counter[str] = Counter()
    for start in range(0, count, 100):
        cases = [draw(rng) for _ in range(min(100, count - start))]
        records = product.run(binary, [line for case in cases for line in case.statements()], 3000, ("--timeout", "20"))
        script = "\n".join(
            case.for_singular(one.get("result", "[]")) for case, one in zip(cases, records[::3], strict=True)
        )
        singular = subprocess.run(
            ["Singular", "-q", "--no-warn"],
            input=SINGULAR_START + script,
            capture_output=True,
            text=True,
            timeout=600,
            check=True,
        )
        for place, (case, printed) in enumerate(zip(cases, singular.stdout.splitlines(), strict=True)):
            kind, is_right = judged(case, records[3 * place : 3 * place + 3], printed)
            tally.update(
                [kind, f"modulo {case.prime}", "right" if is_right else "wrong"] + ["parameter"] * case.has_parameter
            )
            if not is_right:
                print(*case.statements(), printed, records[3 * place + 1 : 3 * place + 3], sep="\n")
    print(*(f"{name}: {number}" for name, number in sorted(tally.items())), sep="\n")
    return tally["wrong"] > 0


def cyclic(n: int) -> list[fmpz_mpoly]:
    xs = variables(n)
    return [*(sum(math.prod((2 * xs)[i : i + k]) for i in range(n)) for k in range(1, n)), math.prod(xs) - 1]


def katsura(n: int) -> list[fmpz_mpoly]:
    """In `n` variables."""
    xs = variables(n)
    u = {i: xs[abs(i)] for i in range(1 - n, n)}
    return [sum(u.values()) - 1, *(sum(u[i] * u.get(m - i, 0) for i in u) - u[m] for m in range(n - 1))]


def measured(command: list[str], text: str) -> str:
    """The seconds and the peak megabytes of a whole process that reads a file."""
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(text)
        file.flush()
        start = time.perf_counter()
        child = subprocess.Popen(["timeout", "600", *command, file.name], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        return "stopped | |" if status else f"{time.perf_counter() - start:.2f} | {usage.ru_maxrss / 1024:,.0f} |"


def race(binary: str) -> int:
    msolve = str(Path(sysconfig.get_path("platlib"), "sage_wheels/bin/msolve"))
    for name, polys, prime in [
        ("cyclic 8", cyclic(8), RACE_PRIME),
        ("cyclic 9", cyclic(9), RACE_PRIME),
        ("Katsura 13", katsura(13), RACE_PRIME),
        ("cyclic 7", cyclic(7), 0),
        ("Katsura 10", katsura(10), 0),
    ]:
        names = listed(polys[0].context().gens())
        call = (
            f"poly_reduced_grobner([{listed(polys)}],[{names}]),poly_monomial_order:grevlex,modulus:{prime or 'false'};"
        )
        ours = [measured([binary, "-q", "--threads", threads], call) for threads in "12"]
        given = f"{names}\n{prime}\n" + listed(polys).replace(",", ",\n") + "\n"
        theirs = measured([msolve, "-t", "1", "-l", "44", "-g", "2", "-f"], given)
        print(f"| {name}, {'modulo 2^31-1' if prime else 'rational'} |", *ours, theirs, flush=True)
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--count", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--race", action="store_true", help="time large bases instead")
    options = parser.parse_args()
    return race(options.bin) if options.race else check(options.bin, options.count, Random(options.seed))


if __name__ == "__main__":
    sys.exit(main())
