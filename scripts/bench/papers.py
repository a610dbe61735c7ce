"""Repeats the papers' experiments that depend on chance under many seeds, and prints medians and ranges.

A run that is stopped, and a search that fails, count at what they cost.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from random import Random
from statistics import median

WANG_RATIOS = "1.61 4.29 15.24 10.07 9.52 none 1.00 none none none none 1.00 5.81 3.73 136.90".split()
POLYFACT_ROWS = ("products that needed a search", "failed", "`T` has the fewest, %", "search space cut, %", "trials")


def records(binary: str, script: str, *flags: str) -> list[dict]:
    done = subprocess.run([binary, "--json", *flags, "-e", script], capture_output=True, text=True, check=False)
    return [json.loads(line) for line in done.stdout.splitlines()]


def spread(values: Sequence[float], style: str) -> str:
    shown = [
        "stopped" if value == math.inf else format(value, style) for value in (median(values), min(values), max(values))
    ]
    return f"{shown[0]} ({shown[1]} to {shown[2]})"


def polyfact_run(binary: str, seed: int) -> list[list[int]]:
    """Untrained, trained, and as a control with a random count for each kind of possibility."""
    rng = Random(seed)
    history = [f"history {kind:06b} {rng.randint(1, 50)}" for kind in range(64)]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "random.txt").write_text("\n".join(["hensel polyfact 1", *history, "end 64\n"]))
        script = f"""seed:{seed}$ load("scripts/polyfact-experiments.mac")$ polyfact_learning:false$
            polyfact_load("{folder}/random.txt")$ control:sublist(map(figures,unseen),was_searched)$
            rest(summary(0,before)); rest(summary(0,after)); rest(summary(0,control));"""
        rows = [record["result"][1:-1].split(",") for record in records(binary, script)[-3:]]
    return [[int(cell.strip('"%')) for cell in row] for row in rows]


def polyfact(binary: str, seeds: range) -> None:
    runs = [polyfact_run(binary, seed) for seed in seeds]
    print("| | untrained | trained | random counts |\n|---|---|---|---|")
    for row, name in enumerate(POLYFACT_ROWS):
        cells = [spread([run[side][row] for run in runs], ",.0f") for side in range(3)]
        print(f"| {name} | {' | '.join(cells)} |")
    gains = sum(after[-1] < before[-1] for before, after, _ in runs)
    print(f"\nTraining lowers the trials under {gains} of {len(runs)} seeds.")
    fresh = "(polyfact_reset(),factor(A[i])#ev(factor(A[i]),factor_method:polyfact))"
    missed = records(binary, f'load("scripts/claybrook-1974.mac")$ sublist(makelist(i,i,73),lambda([i],{fresh}));')
    print(f"With nothing learned, it misses a factor in these of the appendix: {missed[-1]['result']}")
    for terms in (4, 6, 10):
        factor = f"lsum((1+random(9))*(2*random(2)-1)*m,m,firstn([1,x,y,x*y,x^2,y^2,x^2*y,x*y^2,x^3,y^3],{terms}))"
        is_missed = "lambda([p],factor(p)#ev(factor(p),factor_method:polyfact))"
        script = f"polyfact_learning:false$ length(sublist(makelist(expand({factor}*{factor}),50),{is_missed}));"
        shares = [2 * int(records(binary, script, "--seed", str(seed))[-1]["result"]) for seed in seeds]
        print(f"It misses {spread(shares, '.0f')} percent of the products of two dense factors of {terms} terms.")
    print()


def variance(binary: str, seeds: range) -> None:
    script = 'load("scripts/polyfact-variance.mac")$ append(firstn(sixth,3),firstn(seventh,4));'
    runs = [json.loads(records(binary, f"seed:{seed}$ {script}")[-1]["result"]) for seed in seeds]
    print("| source | F |\n|---|---|")
    for rows in zip(*runs, strict=True):
        print(f"| {rows[0][0]} | {spread([row[3] for row in rows], ',.1f')} |")
    print()


def wang(binary: str, seeds: range, limit: float) -> None:
    calls = "".join(f"p:expand(W[{i}])$ factor(p),factor_method:ez$ factor(p),factor_method:eez$" for i in range(1, 16))
    runs = [
        records(binary, f'load("scripts/wang-1978.mac")$ {calls}', "--seed", str(seed), "--timeout", str(limit))[1:]
        for seed in seeds
    ]
    print("| polynomial | `ez` ms | `eez` ms | ratio | the paper's ratio |\n|---|---|---|---|---|")
    for i, theirs in enumerate(WANG_RATIOS):
        old, new = ([run[3 * i + side].get("time_ms", math.inf) for run in runs] for side in (1, 2))
        ratio = "" if median(old) == math.inf else f"{median(old) / median(new):.1f}"
        print(f"| {i + 1} | {spread(old, ',.2f')} | {spread(new, ',.2f')} | {ratio} | {theirs} |")


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run papers", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--limit", type=float, default=5, help="seconds for one factorization")
    options = parser.parse_args()
    polyfact(options.bin, range(1, options.seeds + 1))
    variance(options.bin, range(1, options.seeds + 1))
    wang(options.bin, range(1, options.seeds + 1), options.limit)
    return 0


if __name__ == "__main__":
    sys.exit(main())
