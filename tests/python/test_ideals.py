"""Bases, remainders and solutions, beside SymPy's."""

import random

import pytest
import sympy

import hensel

x, y, z, a = sympy.symbols("x y z a")


def system(rng):
    monomials = [1, x, y, z, x * y, x * z, y * z, x**2, y**2, z**2]
    return [sum(rng.randint(1, 5) * rng.choice((-1, 1)) * one for one in rng.sample(monomials, 3)) for _ in range(3)]


@pytest.mark.parametrize("order", ["lex", "grlex", "grevlex"])
@pytest.mark.parametrize("options", [{}, {"modulus": 7}])
def test_bases_and_remainders_are_sympys(order, options):
    rng = random.Random(1)
    for _ in range(8):
        polys = system(rng)
        basis = hensel.groebner(polys, x, y, z, order=order, **options)
        assert basis == sympy.groebner(polys, x, y, z, order=order, **options).exprs
        remainder = hensel.reduced(x**3 * y + z, basis, x, y, z, order=order, **options)[1]
        assert remainder == sympy.reduced(x**3 * y + z, basis, x, y, z, order=order, **options)[1]


def test_the_quotients_of_a_division_add_up():
    divisors = [a * x**2 - y / 3, x * y - 1]
    quotients, remainder = hensel.reduced(x**3 * y**2 / 5, divisors, x, y)
    assert sympy.cancel(sum(q * d for q, d in zip(quotients, divisors, strict=True)) + remainder) == x**3 * y**2 / 5


def test_solutions_meet_their_equations():
    polys = [x**2 + y**2 - 4, x * y - sympy.sqrt(2) * x - 1]
    found = hensel.nsolve(polys, x, y, n=30)
    assert len(found) == 4
    assert all(abs(poly.subs({x: u, y: v}).n(40)) < 1e-27 for poly in polys for u, v in found)
    assert hensel.nsolve(polys, x, y, n=30, real=True, proof=True) == [one for one in found if one[0].is_real]


def test_what_is_no_finite_polynomial_system_is_refused():
    with pytest.raises(ValueError, match="dimension 1"):
        hensel.nsolve([x * y - 1], x, y)
    with pytest.raises(ValueError, match="depends on x"):
        hensel.groebner([sympy.sin(x) * y], x, y)
    with pytest.raises(ValueError, match="order"):
        hensel.groebner([x], x, order="best")
