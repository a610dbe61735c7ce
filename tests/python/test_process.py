"""Threads, signals, forks and the command."""

import importlib.metadata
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


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_an_interpreter_that_was_busy_at_a_fork_says_so_in_the_child(tmp_path):
    busy, idle, mark = hensel.Interpreter(), hensel.Interpreter(), tmp_path / "begun"
    idle.run("kept:5$")
    waiting = f'(writefile("{mark}"), while errcatch(load("{tmp_path}/end.mac"))=[] do 1)$'
    thread = threading.Thread(target=busy.run, args=[f"errormsg:false$ {waiting}"])
    thread.start()
    while not mark.exists():
        thread.join(0.01)

    def in_child():
        with pytest.raises(RuntimeError, match="fork"):
            busy.run("1;")
        assert idle.run("kept;")[0].result == "5"

    child = multiprocessing.get_context("fork").Process(target=in_child, daemon=True)
    child.start()
    child.join(60)
    (tmp_path / "end.mac").write_text("1$")
    thread.join()
    assert child.exitcode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux holds a process to this limit")
def test_many_threads_fit_a_capped_address_space():
    script = """
import resource, threading
resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
import hensel
from concurrent.futures import ThreadPoolExecutor
together = threading.Barrier(8, timeout=60)

def work(n):
    together.wait()
    found = hensel.factor(f"x^2-{n * n}"), hensel.Interpreter().run("2+2;")[0].result
    together.wait()
    return found == (f"(x-{n})*(x+{n})", "4")

print(sum(ThreadPoolExecutor(8).map(work, range(1, 9))))
"""
    done = run(sys.executable, "-c", script)
    assert done.stdout == "8\n", done.stderr


def test_the_wheel_has_the_notices_of_its_crates():
    [notices] = [file for file in importlib.metadata.files("hensel") if file.name == "THIRD-PARTY-NOTICES.txt"]
    assert "imbl" in notices.read_text() and "Mozilla Public License" in notices.read_text()
