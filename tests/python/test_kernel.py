"""A real kernel, registered as a user would register it."""

import subprocess
import sys
from pathlib import Path

import jupyter_kernel_test
import nbclient
import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

NOTEBOOK = Path(__file__).parents[2] / "docs" / "tour.ipynb"


@pytest.fixture(scope="module", autouse=True)
def registered(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("jupyter")
    subprocess.run([sys.executable, "-m", "hensel.kernel", "install", "--prefix", prefix], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("JUPYTER_PATH", str(prefix / "share" / "jupyter"))
        yield


@pytest.fixture(scope="module")
def kernel(registered):
    manager, client = start_new_kernel(kernel_name="hensel")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel()


def execute(kernel, code, on_output=lambda: None):
    """The reply, and the content of each output."""
    outputs = []

    def keep(message):
        if message["msg_type"] not in ("status", "execute_input"):
            outputs.append(message["content"])
            on_output()

    return kernel[1].execute_interactive(code, output_hook=keep, timeout=60)["content"], outputs


def test_the_example_notebook_gives_the_results_that_it_shows():
    def results(notebook):
        outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
        return [output.data for output in outputs if output.output_type == "execute_result"]

    stored = results(nbformat.read(NOTEBOOK, 4))
    assert stored and results(nbclient.execute(nbformat.read(NOTEBOOK, 4), timeout=60)) == stored


def test_results_come_in_latex_and_in_order(kernel):
    _, (printed, shown, note, _) = execute(kernel, "print(1)$ factor(x^2/2-1/2); factr(x);")
    assert printed["text"] == "1\n" and note["name"] == "stderr"
    assert shown["data"]["text/plain"] == "(x-1)*(x+1)/2" and r"\frac{\left(x-1\right)" in shown["data"]["text/latex"]


def test_explain_is_typeset_and_compare_is_a_table(kernel):
    _, (steps, table, _) = execute(kernel, "explain(factor(x^4-y^4))$ compare([x^3-y^3+x-y],[ez,eez])$")
    assert "<table>" in steps["data"]["text/html"] and ">proof<" in steps["data"]["text/html"]
    assert ">ez/eez<" in table["data"]["text/html"] and "| terms |" in table["data"]["text/plain"]


def test_a_plot_is_svg(kernel):
    _, [picture] = execute(kernel, 'plot2d(sin(x),[x,0,6],[title,"<b>"])$')
    assert picture["data"]["image/svg+xml"].startswith("<svg") and "&lt;b&gt;" in picture["data"]["image/svg+xml"]
    assert "***" in picture["data"]["text/plain"]


def test_an_error_points_and_stops_the_cell(kernel):
    reply, [error] = execute(kernel, "a:1$\nb: 2 + 1/0$ a:2$")
    assert reply["status"] == "error" and error["evalue"] == "division by zero"
    assert error["traceback"][2:] == ["    b: 2 + 1/0$ a:2$", "            ^"]
    assert execute(kernel, "a;")[1][0]["data"]["text/plain"] == "1"


def test_what_the_user_typed_stays_text(kernel):
    code = r'print_table(["<b>"],[["<script>$x$"]])$ explain(factor(\<img\>^2-1))$ "<img src=x>$\\href{a}{b}%";'
    _, (table, steps, shown) = execute(kernel, code)
    assert "&lt;script&gt;" in table["data"]["text/html"] and "<b>" not in table["data"]["text/html"]
    assert "<img" not in steps["data"]["text/html"]
    assert shown["data"]["text/latex"].endswith(r"\mbox{<{}img src=x>\$\textbackslash{}href\{a\}\{b\}\%}$")


@pytest.mark.parametrize("code", ["expand((w+x+y+z+1)^20);", "10^1000000;", 'simplode(makelist("ab",50000));'])
def test_a_huge_result_is_abridged(kernel, code):
    _, (shown, advice) = execute(kernel, code)
    assert sum(map(len, shown["data"].values())) < 20_000 and "shortened" in advice["text"]


def test_completion_and_help(kernel):
    execute(kernel, "factor_of_mine:1$")
    reply = kernel[1].complete("α+factor_", reply=True, timeout=60)["content"]
    assert {"factor_method", "factor_of_mine"} <= set(reply["matches"]) and reply["cursor_start"] == 2
    helped = kernel[1].inspect("resultant(f(x), ", reply=True, timeout=60)["content"]
    assert "Sylvester" in helped["data"]["text/plain"]
    assert not kernel[1].inspect("nothing", reply=True, timeout=60)["content"]["found"]
    assert "Sylvester" in execute(kernel, "? resultant")[1][0]["text"]


def test_an_interrupt_keeps_the_values(kernel):
    pending = [kernel[0].interrupt_kernel]
    reply, _ = execute(kernel, "kept:7$ print(started)$ do 1;", lambda: pending and pending.pop()())
    assert reply["ename"] == "KeyboardInterrupt"
    assert execute(kernel, "kept;")[1][0]["data"]["text/plain"] == "7"


def test_it_offers_no_debugger_and_has_a_version(kernel):
    client = kernel[1]
    info = client.kernel_info(reply=True, timeout=60)["content"]
    assert not info["debugger"] and not info["supported_features"] and info["language_info"]["version"]
    client.control_channel.send(client.session.msg("debug_request", {"seq": 1, "command": "initialize"}))
    assert client.control_channel.get_msg(timeout=60)["content"]["success"] is False


def test_silent_code_and_user_expressions_take_no_label(kernel):
    def line():
        return int(execute(kernel, "linenum;")[1][0]["data"]["text/plain"])

    before, expressions = line(), {"good": "quiet^2", "bad": "1/0"}
    reply = kernel[1].execute("quiet:3;", silent=True, user_expressions=expressions, reply=True, timeout=60)
    values = reply["content"]["user_expressions"]
    assert values["good"]["data"]["text/plain"] == "9" and values["bad"]["evalue"] == "division by zero"
    assert line() == before + 1


class TestMessaging(jupyter_kernel_test.KernelTests):
    kernel_name, language_name, file_extension = "hensel", "maxima", ".mac"
    code_hello_world, code_stderr, code_generate_error = 'print("hello, world")$', "factr(x);", "1/0;"
    completion_samples = [{"text": "resultan", "matches": {"resultant"}}]
    complete_code_samples = ["a:1;", "a:1; /* note */", "f(x):=block([a],a:1)$", "? factor"]
    incomplete_code_samples = ["a:1", "f(x):=block([a],a:1", '"a;', "a:1; /* note"]
    invalid_code_samples = ["f(x):=block([a],a:1;", "1+*2;"]
    code_execute_result = [{"code": "factor(x^2-1);", "result": "(x-1)*(x+1)"}]
    code_display_data = [{"code": "plot2d(x,[x,0,1])$", "mime": "image/svg+xml"}]
    code_inspect_sample = "factor"
