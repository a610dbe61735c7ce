"""Runs SymPy's own tests of its polynomials with the accelerator on, and its threshold at zero."""

import sys
from pathlib import Path

import pytest
import sympy

import hensel

SUITES = ["polytools", "factortools", "euclidtools", "rings", "fields", "partfrac"]


def main() -> int:
    # SymPy then marks its expected failures for pytest.
    vars(sys)["_running_pytest"] = True
    folder = Path(sympy.__file__).parent / "polys" / "tests"
    files = [str(folder / f"test_{name}.py") for name in sys.argv[1:] or SUITES]
    with hensel.accelerate_sympy(threshold=0) as acceleration:
        status = pytest.main(
            ["-q", "-p", "no:cacheprovider", "--rootdir", str(folder), "-W", "ignore", "-m", "not tooslow", *files]
        )
    print(f"{acceleration.calls.total()} calls reached hensel: {dict(acceleration.calls)}")
    return status or not acceleration.calls


if __name__ == "__main__":
    sys.exit(main())
