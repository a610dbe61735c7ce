"""Solutions, trigonometry and integrals, against SymPy and against their values at points."""

import random

import pytest
import sympy
from sympy import Rational, cos, exp, oo, sin, sqrt
from sympy.abc import a, x, y

import hensel

POINT = {x: Rational(3, 7), y: Rational(-5, 4), a: Rational(9, 5)}


def is_zero(expr):
    return abs(complex(expr.evalf(30, subs=POINT))) < 1e-20


@pytest.mark.parametrize("seed", range(10))
def test_solutions_are_those_of_sympy(seed):
    rng = random.Random(seed)
    p, q, r = (rng.choice([1, 2, -3, a, Rational(1, 2)]) for _ in range(3))
    for equations, unknowns in [
        ([sympy.expand((x - p) * (x**2 + q * x + r))], [x]),
        ([sympy.Eq(x**3, rng.choice([2, -2, -8]))], [x]),
        ([x * y - p, sympy.Eq(x + q * y, r)], rng.sample([x, y], 2)),
    ]:
        found, expected = (own.solve(equations, *unknowns, dict=True) for own in (hensel, sympy))
        assert len(found) == len(expected)
        assert all(any(all(is_zero(own[v] - other[v]) for v in unknowns) for own in found) for other in expected)


def test_solve_has_sympys_shapes_and_assumptions():
    t = sympy.Symbol("t", positive=True)
    assert hensel.solve(x**2 - 4) == [-2, 2] and hensel.solve(t**2 - 4) == [2]
    assert hensel.solve(sqrt(x + 3) - x - 1, x) == [1] and hensel.solve([x - 1, x - 2], x) == []
    assert hensel.solve([x + y - 1], x, y, dict=True) == [{x: 1 - y}]
    with pytest.raises(ValueError):
        hensel.solve(x**5 - x - 1, x)
    with pytest.raises(ValueError):
        hensel.solve(sin(x) - x, x)


@pytest.mark.parametrize("seed", range(10))
def test_an_integral_has_its_integrand_for_derivative(seed):
    rng = random.Random(seed)
    p, q, n = rng.choice([1, -2, a]), rng.randint(2, 5), rng.randint(1, 3)
    for integrand in ((x**n + p) / ((x**2 + q) ** n * (x - p)), x**n * exp(p * x) * sin(q * x), 1 / (x**3 - q)):
        integral = hensel.integrate(integrand, x)
        assert is_zero(integral.diff(x) - integrand)
    assert hensel.integrate(x**n * y, (x, 0, q), (y, p, 1)).expand() == sympy.integrate(x**n * y, (x, 0, q), (y, p, 1))


def test_integrals_that_are_improper_or_out_of_reach():
    assert hensel.integrate(1 / (x**2 + 1), (x, -oo, oo)) == sympy.pi
    for refused in [(1 / x**2, (x, -1, 1)), (exp(x**3), x), (sympy.Function("f")(x), x), (x * y,)]:
        with pytest.raises(ValueError):
            hensel.integrate(*refused)


@pytest.mark.parametrize("seed", range(10))
def test_trigsimp_keeps_the_value_and_finds_the_identity(seed):
    rng = random.Random(seed)
    short = rng.randint(1, 9) * a + rng.choice([sin, cos])(x) ** rng.randint(1, 3)
    long = sympy.expand(short * (sin(y) ** 2 + cos(y) ** 2) ** 2)
    assert is_zero(hensel.trigsimp(long) - short) and not hensel.trigsimp(long).has(y)
