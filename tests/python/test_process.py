"""Threads, signals, forks and the command."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest

import hensel

# It would take hours.
ENDLESS = "x^400009+3*x^1234+x+7"


def run(*words, **options):
    return subprocess.run(words, capture_output=True, text=True, timeout=120, **options)


def test_a_timeout_raises_and_loses_nothing():
    with pytest.raises(TimeoutError):
        hensel.factor(ENDLESS, timeout=0.05)
    interpreter = hensel.Interpreter()
    interpreter.run("kept:5$")
    with pytest.raises(TimeoutError):
        interpreter.run("do 1; kept:6$", timeout=0.05)
    assert interpreter.run("kept;")[0].result == "5" and hensel.factor("x^2-x") == "(x-1)*x"


@pytest.mark.parametrize("call", [lambda: hensel.factor(ENDLESS), lambda: hensel.Interpreter().run("do 1;")])
def test_another_thread_runs_meanwhile_and_can_interrupt(call):
    threading.Timer(0.1, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        call()


def test_deep_input_needs_no_stack_of_the_caller():
    found, previous = [], threading.stack_size(256 << 10)
    thread = threading.Thread(target=lambda: found.append(hensel.expand("(1+" * 9000 + "x" + ")" * 9000)))
    thread.start()
    threading.stack_size(previous)
    thread.join()
    assert found == ["x+9000"]


def large(seed):
    """Large enough for the pool of threads."""
    return hensel.Poly(f"(w+x+y+z+{seed})^14") * hensel.Poly(f"(w-x+y-z+{seed})^14+1")


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_processes_share_a_batch(method):
    batch = [large(1), large(2), hensel.Poly("x^8-1", modulus=17)]
    serial = [hensel.factor_list(poly) for poly in batch]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(hensel.factor_list, batch).get(120) == serial


def test_the_memory_limit_stops_work_that_grows():
    script = """
import hensel
hensel.configure(max_memory=50_000_000, threads=1)
print(hensel.Interpreter().run("block([l:[]], do l:[l, makelist(i,i,10000)])$")[0].error)
"""
    assert "memory limit" in run(sys.executable, "-c", script).stdout


def test_sympy_is_optional():
    script = "import sys; sys.modules['sympy'] = None; import hensel; print(hensel.factor(hensel.Poly('x^2-1')))"
    assert run(sys.executable, "-c", script).stdout == "(x-1)*(x+1)\n"


def test_the_wheel_brings_the_command():
    command = Path(sys.executable).with_name("hensel")
    assert run(command, "-e", "factor(x^2-1)").stdout == "(x-1)*(x+1)\n"
    failed = run(command, "--json", input="1/0;")
    assert (failed.returncode, json.loads(failed.stdout)) == (1, hensel.Interpreter().run("1/0;")[0])
    assert run(command, "--no-such-flag").returncode == 2
