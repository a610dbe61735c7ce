"""Time and peak memory for three families, at their usual size and at ten times the terms of the input."""

import argparse
import json
import math
import os
import subprocess
import tempfile
from pathlib import Path
from random import Random

from families import sparse


def measure(binary: str, inputs: list[str], operation: str) -> tuple[int, float, float]:
    """The terms of the first input, the best time of three in milliseconds, and the peak memory in MB."""
    names = [f"f_{i}" for i in range(len(inputs))]
    statements = [f"{name}:expand({text})$" for name, text in zip(names, inputs, strict=True)]
    statements += ["nterms(f_0);", *[f"{operation}({','.join(names)})$"] * 3]
    with tempfile.TemporaryDirectory() as folder:
        script, output = Path(folder, "input.mac"), Path(folder, "output")
        script.write_text("\n".join(statements))
        with output.open("w") as sink:
            child = subprocess.Popen([binary, "--json", str(script)], stdout=sink)
            _, _, usage = os.wait4(child.pid, 0)
        count, *timed = (json.loads(line) for line in output.read_text().splitlines()[-4:])
    return int(count["result"]), min(record["time_ms"] for record in timed), usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench/run scaling", description=__doc__)
    parser.add_argument("--bin", default="target/release/hensel")
    binary = parser.parse_args().bin

    print(f"{'family':16}{'terms':>10}{'ms':>10}{'peak MB':>10}")
    for scale, power in ((1, 20), (10, 45)):
        rng = Random(1)
        a, b, c = (f"({sparse(rng, 5, round(50 * math.sqrt(scale)))})" for _ in range(3))
        dense = f"(1+x+y+z)^{power}"
        problems = {
            "sparse-5": ([f"{a}*{b}"], "factor"),
            "gcd-sparse-5": ([f"{a}*{b}", f"{a}*{c}"], "gcd"),
            "fateman": ([f"({dense}+1)*({dense}+2)"], "factor"),
        }
        for name, (inputs, operation) in problems.items():
            terms, milliseconds, megabytes = measure(binary, inputs, operation)
            print(f"{name:16}{terms:10}{milliseconds:10.1f}{megabytes:10.0f}")


if __name__ == "__main__":
    main()
