"""The `hensel` command."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's handler would only note Ctrl-C for later. The program ends on it, or installs its own.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
