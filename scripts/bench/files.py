"""Time and peak memory of the whole process that reads a polynomial from a large file and prints it, beside FLINT."""

import argparse
import math
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random

NAMES = "abcde"
FLINT = f"""
import sys
from flint import fmpz_mpoly, fmpz_mpoly_ctx
print(fmpz_mpoly(open(sys.argv[1]).read(), fmpz_mpoly_ctx.get(tuple("{NAMES}"), "lex")))
"""


def write_polynomial(path: Path, megabytes: int) -> None:
    """Distinct terms in descending order, as another system would print them."""
    rng, key, size = Random(1), 100 ** len(NAMES), 0
    with path.open("w") as file:
        while size < megabytes * 10**6:
            key -= rng.randrange(1, 2000)
            powers = "*".join(f"{name}^{2 + key // 100**place % 100}" for place, name in enumerate(NAMES[::-1]))
            size += file.write(f"{rng.choice('+-') if size else ''}{rng.randrange(2, 10**12)}*{powers}")


def measure(command: list[str], limit: int) -> str:
    """The best time of three runs, and the peak memory."""
    best, peak = math.inf, 0
    for _ in range(3):
        start = time.perf_counter()
        child = subprocess.Popen(["timeout", str(limit), *command], stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        if status != 0:
            return "stopped or failed | "
        best, peak = min(best, time.perf_counter() - start), max(peak, usage.ru_maxrss)
    return f"{best:.2f} | {peak / 1024:,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench/run files", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    parser.add_argument("--limit", type=int, default=30, help="seconds for one run")
    options = parser.parse_args()
    print("| file, MB | hensel s | peak MB | FLINT s | peak MB |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.mac")
        for megabytes in (10, 100):
            write_polynomial(path, megabytes)
            commands = [options.bin, "-q", str(path)], [sys.executable, "-c", FLINT, str(path)]
            print(f"| {megabytes} | {' | '.join(measure(command, options.limit) for command in commands)} |")


if __name__ == "__main__":
    main()
