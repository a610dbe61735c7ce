"""SymPy's objects in and out, held against SymPy's own results."""

import random

import pytest
import sympy
from sympy import I, Rational, exp, sin, sqrt
from sympy.abc import a, x, y, z

import hensel

# SymPy gives it for its own sorting of residues.
pytestmark = pytest.mark.filterwarnings(r"ignore:\s*Ordered comparisons with modular")


def polynomial(rng, gens=(x, y, z, a), terms=3, bound=9):
    monomials = (sympy.Mul(*(gen ** rng.randrange(3) for gen in gens)) for _ in range(terms))
    return sympy.Add(*(rng.randint(-bound, bound) * monomial for monomial in monomials)) + gens[0] ** 3


@pytest.mark.parametrize("seed", range(12))
def test_results_equal_those_of_sympy(seed):
    rng = random.Random(seed)
    f, g, h = (polynomial(rng) for _ in range(3))
    whole, other = sympy.expand(-f * g * Rational(2, 1 + seed % 3)), sympy.expand(f * h)
    assert hensel.expand(f * g**2 / 3) == sympy.expand(f * g**2 / 3)
    assert hensel.factor(whole / other) == sympy.factor(whole / other)
    assert hensel.factor_list(whole) == sympy.factor_list(whole)
    assert hensel.cancel(whole / other + 1 / g) == sympy.cancel(whole / other + 1 / g)
    assert hensel.gcd(whole, other) == sympy.gcd(whole, other)
    assert hensel.resultant(f, g) == sympy.resultant(f, g).expand()
    assert hensel.discriminant(f, x) == sympy.discriminant(f, x).expand()
    u, v = (polynomial(rng, (x,)) for _ in range(2))
    powers = sympy.expand(3 * u * v**2)
    assert hensel.sqf_list(powers) == sympy.sqf_list(powers)
    assert hensel.factor_list(powers, modulus=7) == sympy.factor_list(powers, modulus=7)
    parts = hensel.apart(x**10 / powers)
    assert sympy.cancel(parts - x**10 / powers) == 0 and len(parts.args) == len(sympy.apart(x**10 / powers).args)


def test_the_very_symbols_come_back():
    positive, plain, dummy = sympy.Symbol("t", positive=True), sympy.Symbol("t"), sympy.Dummy("t")
    odd = sympy.Symbol("%i + 1; quit()")
    product = sympy.expand((positive - plain) * (dummy + odd))
    assert hensel.factor(product).free_symbols == {positive, plain, dummy, odd}
    assert hensel.factor(product).expand() == product and hensel.factor(product).is_Mul


def test_functions_are_generators():
    f = sympy.Function("f")(x)
    assert hensel.factor(sin(x) ** 2 - f.diff(x) ** 2) == sympy.factor(sin(x) ** 2 - f.diff(x) ** 2)
    assert hensel.factor(exp(2 * x) - 1) == (exp(x) - 1) * (exp(x) + 1)
    assert hensel.cancel((sympy.pi**2 - 1) / (sympy.pi + 1)) == sympy.pi - 1
    assert hensel.expand((sin(x * (x + 1)) + 1) ** 2) == sympy.expand((sin(x * (x + 1)) + 1) ** 2)
    assert hensel.cancel((x - 1) / (sqrt(x) - 1)) == sqrt(x) + 1
    assert hensel.cancel(1 / (sqrt(x) + 1)) == 1 / (sqrt(x) + 1)


def test_roots_are_algebraic_numbers():
    assert hensel.factor(x**2 + 2 * I * x - 1) == (x + I) ** 2
    assert hensel.factor(x**2 + 1, gaussian=True) == (x - I) * (x + I)
    assert hensel.factor(x**2 - 2, extension=sqrt(2)) == (x - sqrt(2)) * (x + sqrt(2))
    assert hensel.factor(sympy.expand((x + sqrt(2)) * (x + sqrt(3)))) == (x + sqrt(2)) * (x + sqrt(3))
    assert hensel.gcd(x**2 - 2, x - sqrt(2)) == x - sqrt(2)
    assert hensel.det(sympy.Matrix([[sqrt(3 + 2 * sqrt(2)), 1], [1 + sqrt(2), 1]])) == 0
    root = sympy.CRootOf(x**5 - x - 1, 0)
    assert hensel.cancel(root**5 * y) == root * y + y
    assert len(hensel.factor_list(x**5 - x - 1, extension=root)[1]) == 2


@pytest.mark.parametrize(
    "root", [sympy.cbrt(-8), sqrt(x**2), sympy.cbrt(-x), sqrt(1 + I), sqrt(x * y), x ** Rational(5, 6) + sqrt(x)]
)
def test_a_root_stays_the_principal_one(root):
    expr, point = (root + y) ** 3 / (root - 5) + 1 / root, {x: Rational(-3, 2), y: Rational(-1, 3)}
    for function in (hensel.expand, hensel.cancel, hensel.factor):
        assert abs(complex((function(expr) - expr).subs(point))) < 1e-9


def test_a_sympy_poly_gives_one():
    f, g = sympy.Poly(y**2 - x**2, y, x), sympy.Poly(2 * y - 2 * x, y, x)
    assert hensel.gcd(f, g) == sympy.gcd(f, g) and hensel.factor_list(f) == sympy.factor_list(f)
    assert hensel.resultant(f, g + 1) == sympy.resultant(f, g + 1)
    modular = sympy.Poly(x**2 + 1, x, modulus=5)
    assert hensel.factor_list(modular) == sympy.factor_list(modular)
    assert hensel.Poly(modular) == hensel.Poly("x^2+1", modulus=5)
    assert hensel.Poly(x**2 / 2 - y).as_expr() == x**2 / 2 - y


def test_matrices_and_systems():
    matrix = sympy.Matrix([[x, 1, y], [2, a, 0], [1 / x, 3, z]])
    assert hensel.det(matrix) == sympy.cancel(matrix.det())
    for system in (
        [x + a * y - 1, sympy.Eq(x, y)],
        [x + y - 2],
        [x + y, x + y + 1],
        sympy.Matrix([[1, 2, 3], [4, 5, 6]]),
    ):
        assert hensel.linsolve(system, x, y) == sympy.linsolve(system, x, y)
    assert hensel.factor(sympy.Eq(x**2 - 1, y)) == sympy.Eq((x - 1) * (x + 1), y)
    assert hensel.expand(matrix * (x + 1)) == sympy.expand(matrix * (x + 1))
    pair = sympy.Matrix([[1, 2], [3, 4]]), sympy.Matrix([5, 6])
    assert hensel.linsolve(pair, [x, y]) == hensel.linsolve(pair) == sympy.linsolve(pair, [x, y])


@pytest.mark.parametrize("odd", [x + 0.5, x + sympy.oo, x * sympy.Symbol("n", commutative=False), x + sympy.O(x**2)])
def test_what_is_no_exact_commutative_expression_is_refused(odd):
    with pytest.raises(ValueError):
        hensel.factor(odd)


def test_an_error_names_the_symbols():
    with pytest.raises(ValueError, match=r"not linear in the unknowns: y\*x"):
        hensel.linsolve([x * y], x, y)
    for call in (
        lambda: hensel.resultant(sin(x) + x, x, x),
        lambda: hensel.linsolve([x + exp(x)], x),
        lambda: hensel.apart(1 / (x + sin(x)), x),
    ):
        with pytest.raises(ValueError, match="depends on x"):
            call()
    with pytest.raises(TypeError, match="mixed"):
        hensel.gcd(x, "x")


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (exp(a / 2) ** 2 + exp(a / 2), exp(a / 2) * (exp(a / 2) + 1)),
        (sympy.log(6), sympy.log(2) + sympy.log(3)),
        (4**a, 2 ** (2 * a)),
        (sin(a) ** 2, 1 - sympy.cos(a) ** 2),
        (sympy.cos(sympy.pi / 7) + sympy.cos(3 * sympy.pi / 7), sympy.cos(2 * sympy.pi / 7) + Rational(1, 2)),
        ((-1) ** Rational(1, 4), (1 + I) / sqrt(2)),
        (sympy.Abs(sympy.Symbol("t", real=True) ** 2 - 1) * 2, sympy.Abs(2 - 2 * sympy.Symbol("t", real=True) ** 2)),
    ],
)
def test_a_hidden_zero_is_seen_and_its_near_miss_is_not(left, right):
    assert hensel.linsolve([x + left * y - 1, x + right * y - 2], x, y) == sympy.EmptySet
    assert len(hensel.linsolve([x + left * y - 1, x + (right + Rational(1, 10**30)) * y - 2], x, y)) == 1


def test_related_generators_give_values_that_hold():
    assert hensel.linsolve([x + exp(a / 2) * y - 1, exp(a / 2) * x + exp(a) * y - 2], x, y) == sympy.EmptySet
    system = [sin(2 * a) * x + 2 * sin(a) * y, sympy.cos(a) * x + y]
    ((first, second),) = hensel.linsolve(system, x, y)
    assert second == y and sympy.simplify(system[0].subs(x, first)) == 0
    with pytest.raises(ZeroDivisionError):
        hensel.cancel(1 / (sympy.log(6) - sympy.log(2) - sympy.log(3)))
    with pytest.raises(ValueError, match="cannot tell.*atan"):
        hensel.cancel(1 / (4 * sympy.atan(Rational(1, 2)) + 4 * sympy.atan(Rational(1, 3)) - sympy.pi))


@pytest.mark.parametrize(
    "poly", [x**5 - x + 1, (x - 1) * (x**2 + 2), x**3 - sympy.pi * x + I, x**2 - sqrt(2) * x - 0.5]
)
def test_nroots_are_those_of_sympy(poly):
    found, expected = hensel.nroots(poly, 30), sympy.nroots(poly, 40)
    assert len(found) == len(expected) and all(min(abs(root - other) for other in expected) < 1e-28 for root in found)


def test_real_roots_are_exact_or_have_digits():
    poly = sympy.expand((x - 1) ** 2 * (x**2 - 2) * (x**5 - 4 * x + 1))
    assert hensel.real_roots(poly) == sympy.real_roots(poly)
    assert [str(root) for root in hensel.real_roots(x**2 - sympy.pi, n=5)] == ["-1.7725", "1.7725"]
    assert [complex(root) for root in hensel.nroots(hensel.Poly("4*x^3+x"))] == [0, -0.5j, 0.5j]
    with pytest.raises(ValueError, match="one variable"):
        hensel.nroots(x * y)
