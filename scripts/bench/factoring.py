"""Checks and times factors over fields of prime-power order, of determinants, and over the complex numbers."""

import argparse
import math
import re
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random
from typing import Any

from flint import fmpz_mod_mpoly_ctx, fmpz_mod_poly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly

import product

ROOT = Path(__file__).resolve().parents[2]
FIELDS = [(2, 2), (2, 4), (2, 8), (2, 8), (2, 16), (2, 32), (2, 64), (2, 128), (3, 2), (3, 5), (3, 12), (3, 30), (5, 3)]
FIELDS += [(7, 2), (13, 6), (101, 2), (251, 4), (32003, 2), (65537, 3), (2**29 - 3, 2)]
BATCH = 50


def sparse(rng: Random, gens: list[Any], terms: int, degree: int, coefficient: Callable[[], Any]) -> Any:
    def monomial() -> Any:
        return math.prod(rng.choices(gens, k=rng.randint(1, degree)))

    return sum(coefficient() * monomial() for _ in range(terms)) + coefficient()


@dataclass
class FieldCase:
    prime: int
    minimal: Any
    poly: Any
    variables: int

    @staticmethod
    def draw(rng: Random) -> "FieldCase":
        (prime, degree), variables = rng.choice(FIELDS), rng.choice([1, 1, 2, 3])
        while not (
            dense := fmpz_mod_poly_ctx(prime)([rng.randrange(prime) for _ in range(degree)] + [1])
        ).is_irreducible():
            pass
        ring = fmpz_mod_mpoly_ctx.get(["x", "y", "z", "a"], prime)
        *gens, a = ring.gens()
        minimal, poly = sum(int(c) * a**i for i, c in enumerate(dense.coeffs())), ring.constant(1)

        def element() -> Any:
            return ring.from_dict({(0, 0, 0, i): rng.randrange(prime) for i in range(degree)})

        for _ in range(rng.randint(1, 4 if variables == 1 else 3)):
            if variables == 1:
                length = rng.randint(1, 40 if degree < 30 else 12)
                factor = gens[0] ** length + sum(element() * gens[0] ** i for i in range(length))
            else:
                factor = sparse(rng, gens[:variables], rng.randint(2, 8), 5, element)
            poly = poly * factor ** rng.choice([1, 1, 1, 1, 2]) % minimal
        return FieldCase(prime, minimal, poly, variables) if any(poly.degrees()[:3]) and poly else FieldCase.draw(rng)

    def shape(self, printed: str) -> list[tuple[int, int]] | None:
        """The degree and the multiplicity of each factor, if they multiply back."""
        ring, whole, found = self.poly.context(), self.poly.context().constant(1), []
        parts = re.findall(r"\(([^()]*)\)(?:\^(\d+))?|([^()*^]+)(?:\^(\d+))?", re.sub(r"^-", "-1*", printed))
        for inner, power, bare, other in (
            parts if "(" in printed or not re.search(r".[+-]", printed) else [(printed, "", "", "")]
        ):
            read = fmpz_mpoly(inner or bare, fmpz_mpoly_ctx.get(ring.names()))
            factor, count = ring.from_dict(read.to_dict()), int(power or other or 1)
            whole = whole * factor**count % self.minimal
            found += [(int(degree), count)] if (degree := max(sum(row[:3]) for row in factor.monoms())) else []
        return sorted(found) if whole == self.poly else None

    def for_singular(self) -> str:
        return (
            f"ring r=({self.prime},a),({','.join('xyz'[: self.variables])}),dp;"
            f"minpoly={self.minimal}; poly f={self.poly};"
            "t=rtimer; list l=factorize(f,2); s=string(rtimer-t);"
            'for(i=1;i<=size(l[1]);i++){s=s+" "+string(deg(l[1][i]))+" "+string(l[2][i]);} s; kill l; kill r;'
        )

    def for_pari(self) -> str:
        """Its clock counts milliseconds, so the work is repeated."""
        return (
            f"a='a;a=ffgen(Mod(1,{self.prime})*({self.minimal}),'a);f=a^0*({self.poly});t=getabstime();n=0;"
            "until(getabstime()-t>=10,l=factor(f);n++);print1(1000*(getabstime()-t)\\n);"
            'for(i=1,#l~,print1(" ",poldegree(l[i,1])," ",l[i,2]));print()'
        )


def peer(case: FieldCase) -> tuple[float, list[tuple[int, int]] | None]:
    """The milliseconds, and the factors unless it was stopped: by PARI in one variable, and else by Singular."""
    limit, start = 5, 'system("--ticks-per-sec",1000000); int t; int i; string s;'
    command, text = ["gp", "-q", "-f", "-s", "64M"], case.for_pari()
    if case.variables > 1:
        command, text = ["Singular", "-q"], start + case.for_singular()
    try:
        done = subprocess.run(command, input=text + "\n", capture_output=True, text=True, timeout=limit, check=False)
        time, *numbers = map(int, done.stdout.split())
    except (subprocess.TimeoutExpired, ValueError):
        return 1000 * limit, None
    shape = sorted(zip(numbers[::2], numbers[1::2], strict=True))
    # PARI 2.15 now and then drops a factor in characteristic 2.
    is_whole = sum(degree * power for degree, power in shape) == max(sum(row[:3]) for row in case.poly.monoms())
    return time / 1000, shape if is_whole else None


def galois(binary: str, count: int, rng: Random) -> Counter[str]:
    tally, times = Counter[str](), defaultdict(list)
    for _ in range(0, count, BATCH):
        cases = [FieldCase.draw(rng) for _ in range(BATCH)]
        pairs = [[f"f:expand({case.poly})$", f"factor(f,{case.minimal}),modulus:{case.prime};"] for case in cases]
        for case, pair, record in zip(cases, pairs, product.run(binary, sum(pairs, []), 600)[1::2], strict=True):
            (time, wanted), found = peer(case), case.shape(record.get("result", "0"))
            verdict = "wrong" if found is None or wanted not in (None, found) else "right" if wanted else "peer failed"
            tally[verdict] += 1
            if verdict == "wrong":
                print(*pair, record, wanted, sep="\n")
            field = f"{case.prime}^{case.minimal.total_degree()}"
            for kind in (
                ["all", f"{case.variables} variables", f"{field} {'one' if case.variables == 1 else 'several'}"]
                if wanted
                else []
            ):
                times[kind].append((record.get("time_ms", 0), time))
    for kind, both in sorted(times.items()):
        ours, theirs = map(sum, zip(*both, strict=True))
        mean = math.exp(sum(math.log(a / max(b, 0.01)) for a, b in both) / len(both))
        print(f"{kind}: {ours:.0f} ms beside {theirs:.0f}; mean ratio {mean:.2f}")
    return tally


def determinant_case(rng: Random) -> tuple[str, str]:
    """A statement that sets the arguments, and a call on them."""
    names, size = [f"x{i}" for i in range(rng.randint(3, 9))], rng.randint(4, 8)

    def entry(density: float = 1, terms: int = 1) -> str:
        parts = [
            f"{rng.randint(-9, 9) or 1}*{rng.choice([*names, '1'])}^{rng.choice([1, 1, 1, 2])}" for _ in range(terms)
        ]
        return f"({'+'.join(parts)})" if rng.random() < density else "0"

    def matrix(cell: Callable[[int, int], str]) -> str:
        return f"matrix({','.join('[' + ','.join(cell(i, j) for j in range(size)) + ']' for i in range(size))})"

    def thin() -> str:
        return matrix(lambda i, j: entry(1 if i == j else 0.3))

    def poly(degree: int) -> str:
        return "(" + "+".join(f"{entry()}*t^{i}" for i in range(degree + 1)) + ")"

    row, kind = [entry(terms=rng.choice([1, 1, 2])) for _ in range(8)], rng.randrange(11)
    arguments = [
        lambda: matrix(lambda i, j: row[abs(i - j)]),
        lambda: matrix(lambda i, j: row[(i - j) % size]),
        lambda: matrix(lambda i, j: f"({names[i % len(names)]}+{i // len(names)})^{j}"),
        lambda: f"{thin()}.{thin()}",
        lambda: f"block([k:{thin()}],k.transpose(k))",
        lambda: matrix(lambda i, j: f"{row[min(i, j)]}*{row[i] if i < 2 else 1}"),
        lambda: matrix(lambda i, j: f"{row[abs(i - j)]}/({names[i % 3]}+{i})"),
        lambda: f"{thin()}.{matrix(lambda i, j: row[(i * j) % 8] if i > 1 else row[j])}",
        lambda: matrix(lambda i, j: row[abs(i - j)]),
        lambda: f"[{poly(1)}*{poly(2)}*{poly(1)},{poly(2)}*{poly(rng.randint(1, 2))}]",
        lambda: f"{poly(1)}*{poly(2)}*{poly(rng.randint(1, 2))}",
    ][kind]()
    call = {8: "charpoly(m,t)", 9: "resultant(m[1],m[2],t)", 10: "poly_discriminant(m,t)"}.get(kind, "determinant(m)")
    modulus = rng.choice(["false"] * 6 + ["2", "3", "101", "32003", "2^31-1", "2^89-1"])
    form = rng.choice(["expand", "rat"]) if kind != 6 else ""
    return f"(kill(labels),modulus:false,m:{arguments},modulus:{modulus},m:{form}(m))$", call


def determinants(binary: str, count: int, rng: Random) -> Counter[str]:
    tally, times = Counter[str](), [0.0, 0.0]
    for _ in range(0, count, BATCH):
        cases = [determinant_case(rng) for _ in range(BATCH)]
        statements = [line for setup, call in cases for line in (setup, f"factor({call});", f"(d:{call},factor(d));")]
        records = product.run(binary, statements, 1200, ("--timeout", "5"))
        for case, fused, plain in zip(cases, records[1::3], records[2::3], strict=True):
            is_right = [fused.get(key) for key in ("result", "error")] == [
                plain.get(key) for key in ("result", "error")
            ]
            verdict = (
                "expansion stopped" if "time limit" in plain.get("error", "") else "right" if is_right else "wrong"
            )
            tally[verdict] += 1
            times = [total + record.get("time_ms", 5000) for total, record in zip(times, (fused, plain), strict=True)]
            if verdict == "wrong":
                print(*case, str(fused)[:300], str(plain)[:300], sep="\n")
    print(f"{times[0]:.0f} ms beside {times[1]:.0f} by the expansion")
    return tally


def absolute(binary: str, count: int, rng: Random) -> Counter[str]:
    """Each is a product of norms of polynomials that are primitive and of degree 1 in some variable."""
    ring, tally, total = fmpz_mpoly_ctx.get(["a", "x", "y", "z", "w"]), Counter[str](), 0.0
    a, *gens = ring.gens()

    def norm() -> tuple[fmpz_mpoly, int]:
        degree, (linear, *others) = rng.choice([1, 2, 2, 3, 3, 4, 5, 6]), rng.sample(gens, rng.randint(2, 4))
        dense = fmpz_poly([rng.randint(-5, 5) for _ in range(degree)] + [rng.choice([1, 1, 2, 3])])

        def number() -> fmpz_mpoly:
            return sum((rng.randint(-4, 4) * a**i for i in range(rng.randint(1, degree))), ring.constant(0))

        factor = linear * rng.choice([1, others[0]]) + sparse(rng, others, rng.randint(1, 5), 3, number) + 99
        whole = sum((c * a**i for i, c in enumerate(dense.coeffs())), ring.constant(0)).resultant(factor, "a")
        # A shear keeps the factors, and hides their degree of 1.
        whole = whole.compose(a, *(gen + linear**2 * rng.randint(0, 1) if gen == others[0] else gen for gen in gens))
        parts = whole.factor()[1]
        return (
            (parts[0][0], degree)
            if [power for _, power in parts] == [1] and dense.factor()[1][0][0].degree() == degree
            else norm()
        )

    for _ in range(0, count, BATCH):
        cases = [
            {
                str(poly): (poly, degree, rng.choice([1, 1, 2]))
                for poly, degree in (norm() for _ in range(rng.randint(1, 2)))
            }
            for _ in range(BATCH)
        ]
        texts = ["*".join(f"({poly})^{power}" for poly, _, power in case.values()) for case in cases]
        records = product.run(binary, [f"absfactor({text},a);" for text in texts], 600)
        for case, text, record in zip(cases, texts, records, strict=True):
            found, total = {}, total + record.get("time_ms", 0)
            for factor, minimal, power in re.findall(r"\[([^][,]+),([^][,]+),(\d+)\]", record.get("result", "")):
                whole = fmpz_mpoly(minimal, ring).resultant(fmpz_mpoly(factor, ring), "a").primitive()[1]
                whole *= 1 if whole.leading_coefficient() > 0 else -1
                found[str(whole)] = (whole, fmpz_mpoly(minimal, ring).total_degree(), int(power))
            tally["right" if found == case else "wrong"] += 1
            if found != case:
                print(text, record, sep="\n")
    print(f"{total:.0f} ms")
    return tally


def toeplitz(binary: str, _count: int, _rng: Random) -> Counter[str]:
    for order in range(10, 17):
        setup = f"m:genmatrix(lambda([i,j],concat(x,abs(i-j))),{order},{order})$"
        statements = [setup, "f:factor(determinant(m))$", 'map(nterms,args(if op(f)="-" then -f else f));']
        try:
            runs = [product.run(binary, statements, 360, ("--threads", threads)) for threads in "21"][::-1]
        except product.Failure as failure:
            print(f"| {order} | {failure} |")
            break
        print(
            f"| {order} | {runs[0][2]['result']} |", *(f"{run[1]['time_ms'] / 1000:.2f} |" for run in runs), flush=True
        )
    return Counter()


def main() -> int:
    kinds = {"galois": galois, "determinants": determinants, "absolute": absolute, "toeplitz": toeplitz}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kind", choices=kinds)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    tally = kinds[options.kind](options.bin, options.count, Random(options.seed))
    print(*(f"{name}: {number}" for name, number in sorted(tally.items())), sep="\n")
    return tally["wrong"] > 0


if __name__ == "__main__":
    sys.exit(main())
