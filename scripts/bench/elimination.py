"""Holds random determinants, resultants and linear systems against PARI/GP's. With --times, races it on larger ones.

Among the cases are singular matrices, and leading coefficients that vanish at points or modulo the working primes.
PARI takes minutes on some of them, so answers are compared at a random point with coordinates of 64 bits.
"""

import argparse
import math
import subprocess
import sys
from collections.abc import Callable
from random import Random

import product

NAMES = "xyzuvw"
FIRST_PRIME = 1008 * 2**40 + 1
# PARI is stopped after this many seconds, and counted as if it had finished.
LIMIT = 5
Rows = list[list[str]]
Case = tuple[str, str]


def polynomial(rng: Random, names: str, terms: int, degree: int, bits: int) -> str:
    def term() -> str:
        return f"({rng.randint(-(2**bits), 2**bits)})" + "".join(f"*{x}^{rng.randint(0, degree)}" for x in names)

    return "(" + "+".join(term() for _ in range(terms)) + ")"


def dense(rng: Random, names: str, degree: int, bits: int) -> str:
    if not names:
        return f"({rng.randint(-(2**bits), 2**bits)})"
    return "(" + "+".join(f"{dense(rng, names[1:], degree - i, bits)}*{names[0]}^{i}" for i in range(degree + 1)) + ")"


def grid(height: int, width: int, entry: Callable[[], str]) -> Rows:
    return [[entry() for _ in range(width)] for _ in range(height)]


def draw_rows(rng: Random, extra: int) -> Rows:
    size, count, terms, degree = rng.choice(((25, 0, 1, 0), (8, 1, 3, 3), (6, 2, 3, 2), (5, 3, 2, 1), (4, 6, 1, 1)))
    size, zeros, bits = rng.randint(2, size), rng.choice((0, 0.3, 0.6)), rng.choice((1, 6, 70))

    def entry() -> str:
        return "0" if rng.random() < zeros else polynomial(rng, NAMES[:count], rng.randint(1, terms), degree, bits)

    rows, weight = grid(size, size + extra, entry), entry()
    if rng.random() < 0.35:
        rows[0] = [f"({weight}*{a}+{b})" for a, b in zip(rows[1], rows[-1], strict=True)]
        rows[0][rng.randrange(size + extra)] += rng.choice(("", "", f"+{FIRST_PRIME}"))
    if rng.random() < 0.2:
        rows[-1] = [f"({own})/({'x+' if count else ''}{rng.randint(1, 9)})" for own in rows[-1]]
    return rows


def spelled(rows: Rows) -> tuple[str, str]:
    return "matrix([" + "],[".join(map(",".join, rows)) + "])", "Mat([" + ";".join(map(",".join, rows)) + "])"


def determinant(rows: Rows) -> Case:
    ours, theirs = spelled(rows)
    return f"determinant({ours})", f"matdet({theirs})"


def resultant(a: str, b: str) -> Case:
    return f"resultant({a},{b},x)", f"polresultant({a},{b},x)"


def system(rows: Rows) -> tuple[str, str, str]:
    """The call, and both sides of the equations for PARI."""
    unknowns = [f"t{j}" for j in range(len(rows))]
    equations = ["+".join(f"({c})*{t}" for c, t in zip(row, unknowns, strict=False)) + f"={row[-1]}" for row in rows]
    left, right = spelled([row[:-1] for row in rows])[1], "[" + ",".join(row[-1] for row in rows) + "]~"
    return f"linsolve([{','.join(equations)}],[{','.join(unknowns)}])", left, right


def draw_resultant(rng: Random) -> Case:
    count, terms, degree = rng.choice(((1, 30, 30), (1, 4, 40), (2, 12, 5), (2, 4, 9), (3, 8, 3), (5, 4, 2)))
    a, b = (polynomial(rng, NAMES[:count], rng.randint(2, terms), degree, rng.choice((2, 40))) for _ in range(2))
    lead = rng.choice((str(FIRST_PRIME), "y*(y-1)*(y+2)" if count > 1 else "1", "0", "0"))
    common = rng.choice(("1", "1", "1", f"(x+{polynomial(rng, NAMES[1:count], 2, 1, 3)})"))
    return resultant(f"({a}+{lead}*x^{degree + 1})*{common}", f"({b}+{lead}*x^{degree + 1})*{common}")


def pari(script: str) -> list[str]:
    preamble = "x;y;z;u;v;w;\n"
    done = subprocess.run(["gp", "-q", "-s", "2G"], input=preamble + script, capture_output=True, text=True, check=True)
    return done.stdout.split()


def check(binary: str, count: int, rng: Random) -> int:
    calls, verdicts = [], []
    for i in range(count):
        if i % 3 == 2:
            call, left, right = system(draw_rows(rng, 1))
            calls.append(f"block([%rnum:0],[map(rhs,{call}),%rnum]);")
            verdicts.append(
                f"A={left};b={right};r=matrank(A);"
                "print(if(matrank(concat(A,b))>r,o[1]==[],#o[1]==#A&&A*o[1]~==b&&o[2]==#A-r))"
            )
        else:
            call, theirs = determinant(draw_rows(rng, 0)) if i % 3 else draw_resultant(rng)
            calls.append(f"{call};")
            verdicts.append(f"print(o=={theirs})")
    records = product.run(binary, calls, 600, ("--timeout", "20"))
    answers = (record.get("result", "failed").replace("%r", "p") for record in records)
    script = ""
    for ours, test in zip(answers, verdicts, strict=True):
        # A resultant keeps x, which it eliminates.
        point = ",".join(f"{name}={rng.getrandbits(64)}" for name in NAMES["polresultant" in test :])
        script += f"iferr(my({point});o={ours};{test},E,print(0))\n"
    found = pari(script)
    for call, record, verdict in zip(calls, records, found, strict=True):
        if verdict != "1":
            print(f"{call}\n  {str(record)[:300]}")
    print(f"{found.count('1')} of {count} agree with PARI")
    return found.count("1") < count


def race(binary: str, rng: Random) -> int:
    def solved(rows: Rows) -> Case:
        call, left, right = system(rows)
        return call, f"matsolve({left},{right})"

    square = spelled(grid(80, 80, lambda: dense(rng, "", 0, 10)))
    poles = "+".join(f"{polynomial(rng, 'xy', 4, 2, 5)}/((x+{i % 7}*y+1)*(y+{i % 5})^2*(x-{i % 3}))" for i in range(60))
    cases = {
        "determinant, 200 by 200 integers": determinant(grid(200, 200, lambda: dense(rng, "", 0, 20))),
        "`charpoly`, 80 by 80 integers": (f"charpoly({square[0]},x)", f"charpoly({square[1]})"),
        "determinant, 12 by 12, cubics in 2 variables": determinant(grid(12, 12, lambda: dense(rng, "xy", 3, 8))),
        "determinant, 7 by 7 symbols": determinant([[f"a{i}{j}" for j in range(7)] for i in range(7)]),
        "resultant, degree 300": resultant(dense(rng, "x", 300, 60), dense(rng, "x", 300, 60)),
        "resultant, degree 16 in 2 variables": resultant(dense(rng, "xy", 16, 30), dense(rng, "xy", 16, 30)),
        "system, 150 unknowns, integers": solved(grid(150, 151, lambda: dense(rng, "", 0, 10))),
        "system, 14 unknowns, cubics": solved(grid(14, 15, lambda: dense(rng, "x", 3, 8))),
        "system, 8 unknowns, linear in 3 variables": solved(grid(8, 9, lambda: dense(rng, "xyz", 1, 8))),
        "sum of 60 quotients": (f"ratsimp({poles})", poles),
    }
    print("| job | hensel ms | PARI ms | ratio |\n|---|---|---|---|")
    for name, (ours, theirs) in cases.items():
        records = product.run(binary, [f"{ours}$"] * 3, 600, ("--threads", "1"))
        own = min(record.get("time_ms", math.inf) for record in records)
        stopped = f'type(alarm({LIMIT},f()))=="t_ERROR"'
        rounds = f"for(i=1,3,gettime();if({stopped},print({1000 * LIMIT});break);print(gettime()))"
        other = min(map(int, pari(f"f()={theirs};\n{rounds}\n")))
        print(f"| {name} | {own:,.1f} | {other:,} | {own / max(other, 1):.2f} |", flush=True)
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run elimination", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--times", action="store_true")
    options = parser.parse_args()
    rng = Random(options.seed)
    return race(options.bin, rng) if options.times else check(options.bin, options.count, rng)


if __name__ == "__main__":
    sys.exit(main())
