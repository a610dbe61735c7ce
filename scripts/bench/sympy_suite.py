"""Runs SymPy's own tests with the accelerator on, and its threshold at zero. Arguments are paths within SymPy."""

import sys
from pathlib import Path

import pytest
import sympy

import hensel

SUITES = ["polys", "matrices", "solvers", "integrals/tests/test_rationaltools.py"]


# With Python's own integers, that test fails without the accelerator too.
NEEDS_NO_FLINT = "not test_dfm_fflu"


def main() -> int:
    # SymPy then marks its expected failures for pytest.
    vars(sys)["_running_pytest"] = True
    folder = Path(sympy.__file__).parent
    files = [str(folder / name) for name in sys.argv[1:] or SUITES]
    with hensel.accelerate_sympy(threshold=0) as acceleration:
        status = pytest.main(
            [
                "-q",
                "-p",
                "no:cacheprovider",
                "--rootdir",
                str(folder),
                "-W",
                "ignore",
                "-m",
                "not tooslow and not slow",
                "-k",
                NEEDS_NO_FLINT,
                *files,
            ]
        )
    print(f"{acceleration.calls.total()} calls reached hensel: {dict(acceleration.calls)}")
    return status or not acceleration.calls


if __name__ == "__main__":
    sys.exit(main())
