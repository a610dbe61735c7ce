"""Factors each trap under many seeds. The answers must agree, and no slow trap may take ten times its median.

A run that seems slow is repeated and counts by its best time, so that a busy machine is not taken for bad luck.
"""

import argparse
import sys
from statistics import median

import product
from families import TRAPS


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/bench/run seeds", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--seeds", type=int, default=200)
    options = parser.parse_args()

    traps = [line.split(": ") for line in TRAPS.read_text().splitlines() if not line.startswith("#")]
    statements = [statement for _, text in traps for statement in (f"p_:expand({text})$", "factor(p_);")]

    def run(seed: int) -> list[dict]:
        return product.run(options.bin, statements, 60, ("--seed", str(seed)))[1::2]

    runs, failed = [run(seed) for seed in range(options.seeds)], False
    print(f"{'trap':36}{'median ms':>12}{'worst ms':>12}{'ratio':>8}")
    for i, (name, _) in enumerate(traps):
        times = [records[i]["time_ms"] for records in runs]
        middle = median(times)
        for seed in (seed for seed, time in enumerate(times) if time > max(1, 4 * middle)):
            times[seed] = min(run(seed)[i]["time_ms"] for _ in range(2))
        agree = len({records[i]["result"] for records in runs}) == 1
        failed |= not agree or max(times) > max(1, 10 * middle)
        print(
            f"{name:36}{middle:12.3f}{max(times):12.3f}{max(times) / middle:8.1f}{'' if agree else '  ANSWERS DIFFER'}"
        )
    return failed


if __name__ == "__main__":
    sys.exit(main())
