"""The functions on text, on `Poly`s and on numbers."""

import doctest
import pickle
import re
from fractions import Fraction
from pathlib import Path

import pytest

import hensel
from hensel import Poly

ROOT = Path(__file__).parents[2]
x, y = Poly("x"), Poly("y")


def test_the_examples_in_docstrings_hold():
    members = [*(getattr(hensel, name) for name in hensel.__all__), Poly.__base__]
    tests = [test for own in members for test in doctest.DocTestFinder().find(own, module=False, globs=vars(hensel))]
    results = [doctest.DocTestRunner().run(test) for test in tests]
    assert sum(own.attempted for own in results) > 20 and not any(own.failed for own in results)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_manual_run(page):
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(), re.S)
    names = {"__name__": "manual"}
    for block in [own for own in blocks if "dask" not in own]:
        # A line that ends in a comment with a value is a claim.
        exec(re.sub(r"(?m)^( *)(\S.*?)  +# => (.*)$", r"\1assert str(\2) == '''\3''', \2", block), names)
    assert blocks


def test_text_gives_text():
    assert hensel.factor("(x^2-1)/(2*y+2)") == "(x-1)*(x+1)/(2*(y+1))"
    assert hensel.factor("-x-1") == "-(x+1)"
    assert hensel.factor("x^2+y^2", gaussian=True) == "(y-%i*x)*(y+%i*x)"
    assert hensel.factor("x^2+2*sqrt(2)*x+2") == "(x+sqrt(2))^2"
    assert hensel.factor("sin(t)^2-1") == "(sin(t)-1)*(sin(t)+1)"
    assert hensel.factor("x^2-y^2", "x") == "(x-y)*(y+x)"
    assert hensel.factor_list("3*x^2+3", modulus=5) == ("-2", [("x-2", 1), ("x+2", 1)])
    assert hensel.factor_list("x^2+y^2", modulus=2) == ("1", [("y+x", 2)])
    assert hensel.factor_list("0") == ("0", []) and hensel.factor("12") == "12"
    assert hensel.sqf_list("x^2*(x+1)^2*(x-1)") == ("1", [("x-1", 1), ("x^2+x", 2)])
    assert hensel.gcd(["6*x^2", "4*x", "10*x^3"]) == "2*x" and hensel.gcd("x/2+1/2", "3*x+3") == "x+1"
    assert hensel.expand("(x+1)^7", modulus=7) == "x^7+1"
    assert hensel.cancel("(x^2-2)/(x-sqrt(2))") == "x+sqrt(2)"
    assert hensel.apart("1/(x^2-a^2)", "x") == "1/(2*a*(x-a))-1/(2*a*(x+a))"
    assert hensel.det("matrix([1/x,1],[1,x+1])") == "1/x"
    assert hensel.linsolve("[x+y=1]", "x", "y") == {("1-y", "y")}
    assert hensel.linsolve([[1, 1, 1], [1, 1, 2]], "x", "y") == set()
    assert hensel.linsolve(([[1, 1], [1, -1]], [3, "2*a+1"]), ["x", "y"]) == {("a+2", "1-a")}


def test_lists_and_equations_change_part_by_part():
    assert hensel.factor(["x^2-x", "[2*y+2 = y^2]"]) == ["(x-1)*x", "[2*(y+1) = y^2]"]
    assert hensel.cancel("matrix([x/x^2,(x^2-1)/(x+1)])") == "matrix([1/x,x-1])"
    assert hensel.linsolve([[1, 2, 3], [4, 5, 6]]) == {(-1, 2)}


def test_names_of_options_are_plain_variables():
    assert hensel.factor("domain^2-gcd^2") == "-(gcd-domain)*(gcd+domain)"


def test_numbers_give_numbers():
    assert hensel.det([[1, 2], [3, Fraction(1, 2)]]) == Fraction(-11, 2)
    assert type(hensel.gcd(2**200, 6**50)) is int and hensel.gcd(2**200, 6**50) == 2**50
    assert hensel.det([]) == 1 and hensel.factor_list(-6) == (-6, [])


def test_a_poly_gives_a_poly():
    factored = hensel.factor(x**2 - y**2)
    assert isinstance(factored, Poly) and factored == x**2 - y**2 and str(factored) == "-(y-x)*(y+x)"
    assert str(factored + 0) == "x^2-y^2"
    assert hensel.cancel((x**2 - 1) / (x - 1)) == x + 1
    parts = hensel.apart(2 / (x**2 - 1))
    assert parts == 2 / (x**2 - 1) and str(parts) == "1/(x-1)-1/(x+1)"
    assert hensel.linsolve([x + y - 1, x - y], x, y) == {(Poly("1/2"), Poly("1/2"))}
    assert hensel.resultant(x**2 - y, x - 2, x) == 4 - y and hensel.det([[x, 1], [1, x]]) == x**2 - 1
    constant, factors = hensel.factor_list(x**2 - 2, extension="a^2-2")
    assert constant == 1 and factors[0][0] * factors[1][0] == Poly("x^2-2", extension="a^2-2")
    assert hensel.factor_list(Poly("x^2+1", modulus=5))[1][0] == (Poly("x-2", modulus=5), 1)


def test_a_poly_is_a_value():
    assert {Poly("(x+1)^2"), (x + 1) ** 2, (x + 1) ** 2 + y - y} == {Poly.from_dict({(2,): 1, (1,): 2, (0,): 1}, "x")}
    assert {Poly(3): "found"}[3] == "found" and x - x == 0 and not x - x and x != 0
    assert Poly("x", modulus=5) != x and (x**0, Poly(0) ** 0) == (1, 1)
    assert Poly(2, modulus=7) ** 10**20 == 2 and Poly("a*x", extension="a^2-2").degree() == 1
    assert (x**2 * y).subs({x: y, "y": Fraction(1, 2)}) == y**2 / 2
    assert ((x + 1) / y).diff(y) == -(x + 1) / y**2
    assert (x * 10**5000).as_dict() == {(1,): 10**5000} and (x * -(2**64)).terms() == [((1,), -(2**64))]


@pytest.mark.parametrize(
    "value",
    [Poly(0), x**3 / 7 - 10**5000, Poly("x+3", modulus=5), Poly("a*x", extension="a^3-2"), 1 / (x + y)]
    + [hensel.factor(x**2 - 1), hensel.apart(1 / (x**2 - x)), Poly.from_dict({(1,): 1}, "an odd name")],
    ids=range(8),
)
def test_pickles_come_back_equal(value):
    for protocol in range(2, pickle.HIGHEST_PROTOCOL + 1):
        copy = pickle.loads(pickle.dumps(value, protocol))
        assert copy == value and repr(copy) == repr(value) and hash(copy) == hash(value)


def test_pickles_of_format_1_open():
    stored = Path(__file__).with_name("format-1.pickle").read_bytes()
    assert [repr(own) for own in pickle.loads(stored)] == [
        "Poly('(x-1)*(x+1)/2')",
        "Poly('x-2', modulus=5)",
        "Poly('a*x', extension=['a^3-2'])",
        "<RationalFunction 1/(y+x)>",
    ]


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (ValueError, "line 1, column 3", lambda: hensel.factor("x+*y")),
        (ValueError, "one expression", lambda: hensel.factor("")),
        (ValueError, "is a program", lambda: hensel.factor('save("work.mac")')),
        (ValueError, "is a program", lambda: hensel.expand("diff(x^2,x)")),
        (ValueError, "is a program", lambda: hensel.factor("p:x^2-1")),
        (ValueError, "must be a prime", lambda: hensel.factor("x", modulus=6)),
        (ValueError, "irreducible", lambda: hensel.factor("x", extension="a^2-1")),
        (ValueError, "irreducible", lambda: hensel.factor("x^2+sqrt(2)*x", extension="a^2-2")),
        (ValueError, "modulus", lambda: hensel.factor("x", modulus=5, gaussian=True)),
        (ValueError, "got a quotient", lambda: hensel.factor_list("1/x")),
        (ValueError, "got a quotient", lambda: hensel.gcd("1/x", "x")),
        (ValueError, "got a quotient", lambda: Poly("1/x")),
        (ValueError, "only names", lambda: Poly("sin(x)")),
        (ValueError, "several variables", lambda: hensel.resultant("x+y", "x")),
        (ValueError, "not rational in x", lambda: hensel.resultant("sin(x)", "x", "x")),
        (ValueError, "not a variable", lambda: hensel.apart("1/x", "x+1")),
        (ValueError, "square", lambda: hensel.det([[1, 2]])),
        (ValueError, "equal length", lambda: hensel.det([[1, 2], [3]])),
        (ValueError, "not linear", lambda: hensel.linsolve(["x*y=1"], "x", "y")),
        (ValueError, "do not mix", lambda: Poly("x", modulus=5) + Poly("x", modulus=7)),
        (ValueError, "new variable", lambda: Poly("a", extension="a^2-2") * Poly("a", extension="a^2-3")),
        (ValueError, "exponents", lambda: Poly.from_dict({(-1,): 1}, "x")),
        (ValueError, "timeout", lambda: hensel.factor("x", timeout=-1)),
        (ValueError, "later version", lambda: Poly().__setstate__((2,))),
        (TypeError, "not exact", lambda: hensel.det([[0.5]])),
        (TypeError, "NoneType", lambda: hensel.factor(None)),
        (TypeError, "unsupported", lambda: x + 0.5),
        (ZeroDivisionError, "zero", lambda: hensel.cancel("1/((x+1)^2-x^2-2*x-1)")),
        (ZeroDivisionError, "zero", lambda: hensel.factor("x/7", modulus=7)),
        (ZeroDivisionError, "zero", lambda: x / (x - x)),
        (OverflowError, "limit", lambda: x ** (10**8)),
        (ValueError, "limit", lambda: hensel.factor("(" * 20000 + "x" + ")" * 20000)),
        (MemoryError, "memory limit", lambda: hensel.expand("(a+b+c+d+e+f+g+h)^1000")),
    ],
)
def test_bad_input_gets_a_clear_error(error, message, call):
    with pytest.raises(error, match=message):
        call()


def test_an_interpreter_gives_the_records_of_json():
    interpreter = hensel.Interpreter()
    first, second, third = interpreter.run("p:x^6-1$ (print(1), factr(p));\nf(x):=1/x$")
    assert first.keys() == {"label", "result", "time_ms"} and first["result"] is None and first.notes == []
    assert second.output == "1\n" and "factor" in second["notes"][0] and second.error is None
    assert interpreter.run("f(0); quit(); 1;") == [
        {"label": "D4", "error": "division by zero", "line": 2, "column": 8, "calls": ["f(0)"]}
    ]
    assert third.label == "D3" and interpreter.run("hipow(p,x)")[0].result == "6"


def test_a_modulus_and_an_extension_make_a_finite_field():
    assert hensel.factor("x^3+1", modulus=2, extension="a^2+a+1") == "(x+1)*(x+a)*(x+a+1)"
    a = Poly("a", modulus=2, extension="a^2+a+1")
    assert a**3 == 1 and a * a == a + 1
    with pytest.raises(ValueError, match="irreducible"):
        hensel.factor("x^3+1", modulus=2, extension="a^2+1")


def test_a_determinant_is_factored_without_its_expansion():
    constant, factors = hensel.det_factors([[f"x{i}^{j}" for j in range(13)] for i in range(13)])
    assert (constant in ("1", "-1"), len(factors)) == (True, 78)
    assert hensel.det_factors([["1/x", "0"], ["0", "2*y^2"]]) == ("2", [("x", -1), ("y", 2)])
