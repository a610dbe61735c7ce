"""Runs the kernel, or registers it with Jupyter."""

import argparse
import json
import sys
import tempfile
from pathlib import Path


def install(words: list[str]) -> None:
    from jupyter_client.kernelspec import KernelSpecManager

    parser = argparse.ArgumentParser(prog="python -m hensel.kernel install", description="Registers the kernel.")
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--user", action="store_true", help="for this user (the default)")
    place.add_argument(
        "--sys-prefix", action="store_const", dest="prefix", const=sys.prefix, help="in this environment"
    )
    place.add_argument("--prefix", help="under this folder")
    prefix = parser.parse_args(words).prefix
    command = [sys.executable, "-m", "hensel.kernel", "-f", "{connection_file}"]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        Path(folder, "kernel.json").write_text(
            json.dumps(
                {"argv": command, "display_name": "hensel", "language": "maxima", "metadata": {"debugger": False}}
            )
        )
        try:
            path = KernelSpecManager().install_kernel_spec(folder, "hensel", user=prefix is None, prefix=prefix)
        except OSError as error:
            sys.exit(f"cannot register the kernel: {error}")
    print(f"Registered the kernel in {path}")


def main() -> None:
    try:
        from ipykernel.kernelapp import IPKernelApp
    except ImportError:
        sys.exit("the kernel needs ipykernel: pip install 'hensel[kernel]'")
    if sys.argv[1:2] == ["install"]:
        install(sys.argv[2:])
    elif not any(word.startswith(("-f", "--f")) for word in sys.argv[1:]):
        print("usage: python -m hensel.kernel install [--user | --sys-prefix | --prefix FOLDER]")
        sys.exit(0 if sys.argv[1:] in (["-h"], ["--help"]) else 2)
    else:
        from ._kernel import HenselKernel

        IPKernelApp.launch_instance(kernel_class=HenselKernel)


if __name__ == "__main__":
    main()
