"""The shortcuts that whole programs take, on random input: SymPy must answer just as it does without them."""

import random

import pytest
import sympy
from sympy import GF, QQ, ZZ, Matrix, Poly, Rational, cos, sin, sqrt
from sympy.abc import a, b, t, x, y
from sympy.core.cache import clear_cache
from test_accelerator import same_both_ways

import hensel

ANGLE = sympy.Function("q")(t)
# Some of these SymPy rewrites, so that they must not be taken for symbols.
ODD = [
    sin(x),
    cos(ANGLE),
    ANGLE.diff(t),
    sympy.pi,
    sqrt(2),
    sympy.exp(x),
    sqrt(y),
    sympy.I,
    sin(2 * x + 2),
    sympy.Float(0.5),
]


def small(rng, gens, terms=3):
    numbers = [1, -1, 2, -3, 6, Rational(1, 2)]
    return (
        sum(rng.choice(numbers) * rng.choice(gens) ** rng.randrange(3) * rng.choice([1, *gens]) for _ in range(terms))
        + gens[0]
    )


def tree(rng, gens, depth):
    if depth == 0:
        return small(rng, gens, 2)
    left, right = (tree(rng, gens, rng.randrange(depth)) for _ in range(2))
    return rng.choice([left + right, left * right, left**2 - right, left / right + gens[-1], -2 * left * right])


PASSES = [sympy.expand, sympy.expand_mul, sympy.expand_multinomial, sympy.cancel, sympy.together, sympy.factor_terms]
PASSES += [sympy.count_ops, sympy.signsimp, sympy.powsimp, sympy.Expr.as_content_primitive, sympy.factor]


@pytest.mark.parametrize("seed", range(40))
def test_passes_over_trees(seed):
    rng = random.Random(seed)
    expr = tree(rng, [x, y, rng.choice([a, *ODD])], 2)
    for function in PASSES:
        same_both_ways(lambda function=function: function(expr))


@pytest.mark.parametrize("seed", range(6))
def test_simplify_with_functions(seed):
    rng = random.Random(seed)
    f, g = (small(rng, [a, sin(ANGLE), cos(ANGLE)], 2) for _ in range(2))
    assert same_both_ways(lambda: sympy.simplify(f * g + f.diff(t) / g))


@pytest.mark.parametrize("domain", [ZZ, QQ, GF(5), ZZ[a], QQ[a], ZZ.frac_field(a), QQ.frac_field(a)], ids=str)
def test_elimination(domain):
    rng = random.Random(str(domain))
    for trial in range(8):
        gens = [x, y][: 1 + trial % 2]
        parameters = [a] if domain.is_Composite else []
        f, g, h = (
            Poly(2 * small(rng, gens + parameters, 2) + x ** rng.randint(3, 4), *gens, domain=domain) for _ in range(3)
        )
        f = f.quo_ground(a + 1) if domain.is_FractionField else f
        assert same_both_ways(lambda f=f, g=g: [f.resultant(g), g.resultant(f), f.discriminant()])
        same_both_ways(lambda f=f, g=g, h=h: (f * h).cofactors(g * h))
        order = rng.choice(["lex", "grlex", "grevlex"])
        system = [2 * small(rng, [x, y, *parameters], 2) for _ in range(2)]
        same_both_ways(
            lambda system=system, order=order: sympy.groebner(system, x, y, order=order, domain=domain).exprs
        )


@pytest.mark.parametrize("seed", range(4))
def test_matrices(seed):
    rng = random.Random(seed)
    matrix = Matrix(4, 4, lambda i, j: rng.choice([0, 1, a, b + 2, a - 3 * b]) + x * int(i == j))
    assert same_both_ways(lambda: [matrix.det(), matrix.charpoly(t), matrix[:2, :].nullspace(), matrix[:3, :3].inv()])
    assert same_both_ways(lambda: matrix[:3, :3].LUsolve(Matrix([1, a, 0])).applyfunc(sympy.cancel))


@pytest.mark.parametrize("seed", range(4))
def test_fields_of_numbers_and_of_parameters(seed):
    rng = random.Random(seed)
    p, q = rng.sample([2, 3, -1, 5], 2)
    poly = sympy.expand(rng.randint(1, 5) * (x**2 - p * rng.choice([1, y**2])) ** 2 * (3 * x**2 - 3 * q + seed % 2 * x))
    assert same_both_ways(lambda: sympy.factor(poly, extension=[sqrt(p), sqrt(q)]))
    quotient = (x + p * b) / ((x + a) ** 2 * (x + q * b))
    assert same_both_ways(lambda: [sympy.apart(quotient, x), sympy.integrate(quotient, x)])


@pytest.mark.parametrize("seed", range(10))
def test_digits_of_roots(seed):
    rng = random.Random(seed)
    poly, digits = Poly([rng.randint(1, 9), *(rng.randint(-50, 50) for _ in range(7))], x), rng.choice([15, 30, 41])

    def roots():
        sympy.CRootOf.clear_cache()
        return poly.intervals(), [root.evalf(digits) for root in poly.real_roots()], poly.nroots(digits, maxsteps=200)

    assert same_both_ways(roots).keys() >= {"ComplexRootOf._eval_evalf", "dup_shift"}


def test_size_is_seen_below_the_top_of_the_tree():
    nested = x
    for depth in range(8):
        nested = a + depth / (nested + b)
    clear_cache()
    with hensel.accelerate_sympy() as acceleration:
        sympy.cancel(nested)
    assert acceleration.calls["cancel"] == 1
