"""Takes the ranks of matrices that are singular only through a relation among their kernels.

A matrix is a product of known rank, with each kernel spelled in one of two ways. Beside each stands a near miss, in
which one entry is off by 10^-40.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path
from random import Random

import product

ROOT = Path(__file__).resolve().parents[2]


def identity(rng: Random) -> tuple[str, str]:
    a, b, n = rng.randint(2, 30), rng.randint(2, 30), rng.choice((5, 7, 8, 9, 10, 12, 15))
    k, u = rng.randint(1, n - 1), rng.choice(("x", "2*x", "x+1", "x/3", "x*y", "1", "2/3"))
    turn = f"(%e^(2*%i*%pi/{n}))"
    return rng.choice(
        [
            (f"log({a * b})", f"log({a})+log({b})"),
            (f"log({a**3}/{b})", f"3*log({a})-log({b})"),
            (f"log({a}*x^2)", f"log({a})+2*log(abs(x))"),
            (f"{a * b}^n", f"{a}^n*{b}^n"),
            (f"{a * a}^(n+1/2)", f"{a}*({a}^n)^2"),
            (f"exp(({u})*log({a}))", f"{a}^({u})"),
            (f"sqrt({a * a}*x+{a * a * b})", f"{a}*sqrt(x+{b})"),
            (f"sqrt(x^2+{2 * a}*x+{a * a})", f"abs(x+{a})"),
            (f"abs(x^2-{a * a})", f"abs(x-{a})*abs(x+{a})"),
            (f"sin({u})^2", f"1-cos({u})^2"),
            (f"sin(2*({u}))", f"2*sin({u})*cos({u})"),
            (f"cos({u}+y)", f"cos({u})*cos(y)-sin({u})*sin(y)"),
            (f"tan({u})^2+1", f"sec({u})^2"),
            (f"2*cosh({u})", f"exp({u})+exp(-({u}))"),
            (f"exp(%i*({u}))", f"cos({u})+%i*sin({u})"),
            (f"{turn}^{k}", "-(" + "+".join(f"{turn}^{j}" for j in range(n) if j != k) + ")"),
            (f"2*cos({2 * k}*%pi/{n})", f"{turn}^{k}+{turn}^(-{k})"),
            (f"cos({2 * k}*%pi/{n})", f"1-2*sin({k}*%pi/{n})^2"),
            ("cos(%pi/5)", "%phi/2"),
            (f"(-{a**4})^(1/4)", f"{a}*(1+%i)/sqrt(2)"),
            (f"sqrt({a}+{b}+2*sqrt({a * b}))", f"sqrt({a})+sqrt({b})"),
            ("gamma(x+2)", "(x+1)*x!"),
            ("atan(1/2)+atan(1/3)", "%pi/4"),
        ]
    )


def draw(rng: Random) -> tuple[int, str, str]:
    """The rank, the matrix and its near miss. The first rows and columns of both factors are those of the identity."""
    size = rng.randint(2, 5)
    rank, pairs = rng.randint(1, size - 1), [identity(rng) for _ in range(rng.randint(1, 3))]

    def entry() -> tuple[str, str]:
        scale, pair = rng.randint(1, 5), rng.choice(pairs)
        return (f"{scale}*({pair[0]})", f"{scale}*({pair[1]})") if rng.random() < 0.6 else (str(scale), str(scale))

    left, right = ([[entry() for _ in range(rank)] for _ in range(size - rank)] for _ in range(2))
    left[-1][0] = pairs[0]
    rows = [[str(int(i == j)) for j in range(rank)] + [column[i][0] for column in right] for i in range(rank)]
    for row in left:
        sums = ["+".join(f"({a[1]})*({b[1]})" for a, b in zip(row, column, strict=True)) for column in right]
        rows.append([a[0] for a in row] + sums)
    order, texts = rng.sample(range(size), size), []
    for offset in ("", "+10^-40"):
        rows[-1][-1] += offset
        texts.append("matrix(" + ",".join(f"[{','.join(rows[i])}]" for i in order) + ")")
    return rank, texts[0], texts[1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", default=str(ROOT / "target/release/hensel"))
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    rng = Random(options.seed)
    drawn = [draw(rng) for _ in range(options.count)]
    cases = [
        case for rank, hidden, near in drawn for case in (("singular", rank, hidden), ("near miss", rank + 1, near))
    ]
    records = product.run(options.bin, [f"rank({text});" for *_, text in cases], 3000, ("--timeout", "10"))
    tally: Counter[str] = Counter()
    for (kind, rank, text), record in zip(cases, records, strict=True):
        is_open = "cannot tell" in record.get("error", "")
        verdict = "right" if record.get("result") == str(rank) else "undecided" if is_open else "wrong"
        tally[f"{kind}: {verdict}"] += 1
        if verdict == "wrong" or is_open and "atan" not in text:
            print(f"{verdict}: rank({text}) is {rank}\n  {record}")
    print(*(f"{name} {count}" for name, count in sorted(tally.items())), sep="\n")
    return any(name.endswith("wrong") for name in tally)


if __name__ == "__main__":
    sys.exit(main())
