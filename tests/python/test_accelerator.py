"""With the accelerator, SymPy must answer just as it does without."""

import inspect
import random

import pytest
import sympy
from sympy import GF, QQ, ZZ, cancel, factor
from sympy.abc import x, y, z
from sympy.core.cache import clear_cache
from sympy.polys import euclidtools, factortools
from test_sympy import polynomial

import hensel


def same_both_ways(compute):
    expected = compute()
    clear_cache()
    with hensel.accelerate_sympy(threshold=0) as acceleration:
        found = compute()
    assert found == expected and str(found) == str(expected)
    return acceleration.calls


@pytest.mark.parametrize("seed", range(10))
def test_expressions(seed):
    rng = random.Random(seed)
    f, g, h = (polynomial(rng, (x, y, z)) * rng.choice([1, -2, sympy.Rational(1, 3)]) for _ in range(3))
    above, below = sympy.expand(f * g), sympy.expand(f * h)
    assert same_both_ways(lambda: [factor(above), factor(above**2 / below), factor(1 / f + 1 / above)])
    assert same_both_ways(lambda: [cancel(above / below), cancel(1 / above - x / below), cancel(above / below, z, y)])
    assert same_both_ways(lambda: [sympy.simplify(above / below), sympy.gcd(above, below), sympy.lcm(above, below)])
    assert same_both_ways(lambda: [sympy.factor_list(above), sympy.sqf_list(sympy.expand(above * f))])
    assert same_both_ways(lambda: factor(above.subs(y, sympy.sin(y))))


@pytest.mark.parametrize("seed", range(6))
def test_simplify_where_most_cancels(seed):
    rng = random.Random(seed)
    common = polynomial(rng, (x, y, z), 20)
    f, g = (polynomial(rng, (x, y, z), rng.randrange(3)) * rng.choice([1, -1, 6, -x / 2]) for _ in range(2))
    quotient = rng.choice([1, -y / 3]) * sympy.expand(common * (f + 1)) / sympy.expand(common * g)
    assert same_both_ways(lambda: sympy.simplify(quotient))["simplify"] == 1


@pytest.mark.parametrize("domain", [ZZ, QQ, GF(2), GF(101)], ids=str)
@pytest.mark.parametrize("order", ["lex", "grevlex"])
def test_polynomials_in_sign_and_order(domain, order):
    rng = random.Random(f"{domain}{order}")
    for trial in range(40):
        ring, *gens = sympy.ring("x,y"[: 1 + trial % 2 * 2], domain, order)

        def draw(ring=ring, gens=gens):
            # Long coefficients in the gcd make SymPy's heuristic take another way, with another sign.
            bound = rng.choice([3, 100, 10**6, 10**20])
            terms = {tuple(rng.randrange(3) for _ in gens): rng.randint(-bound, bound) for _ in range(3)}
            return (ring(terms) or gens[0]) * (QQ(2, 3) if domain == QQ else 1)

        common = draw()
        f, g = common * draw(), common * draw()
        same_both_ways(lambda f=f, g=g, ring=ring: [f.cofactors(g), f.cancel(g), ring.dmp_inner_gcd(f, g)])
        if len(gens) == 1 or domain in (ZZ, QQ):
            assert same_both_ways((f * gens[0]).factor_list)


def test_what_only_looks_expanded_is_not_taken_for_it():
    long, t = sympy.expand((x + y + 1) ** 4), sympy.Symbol("x", positive=True)
    for odd in (sympy.Mul(z, z, evaluate=False), x**2, z**x * z**y, 1 / z, sympy.sqrt(z), t * x, 0.5 * z, sympy.I * z):
        expr = sympy.Add(*long.args, odd, evaluate=False)
        same_both_ways(
            lambda expr=expr: (
                [sympy.powsimp(expr), cancel(expr / (x + 1))] if t not in expr.free_symbols else sympy.powsimp(expr)
            )
        )
        if not expr.has(sympy.Float):
            assert hensel.expand(expr * y) == sympy.expand(expr.doit() * y)


@pytest.mark.parametrize("text", ["x-x", "x*x+y", "2*3*x+y", "(x+y)+(x-1)", "x**1+0+y", "(x*y)**2+1", "(x-x+y)*(y+1)"])
def test_what_was_left_unevaluated_is_expanded_as_in_sympy(text):
    same_both_ways(sympy.sympify(text, evaluate=False).expand)


def test_matrices_gain_too():
    matrix = sympy.Matrix(3, 3, lambda i, j: 1 / (x + i + j * y))
    assert same_both_ways(lambda: sympy.linsolve((matrix, sympy.ones(3, 1)), sympy.symbols("u:3")))


def test_small_input_and_other_domains_stay_with_sympy():
    with hensel.accelerate_sympy() as acceleration:
        assert (factor(x**2 - 1), cancel((x**2 - 1) / (x + 1))) == ((x - 1) * (x + 1), x - 1)
    assert not acceleration.calls
    assert not same_both_ways(lambda: sympy.Poly(x**2 + 1, modulus=4).gcd(sympy.Poly(x + 1, modulus=4) ** 0))
    assert not same_both_ways(lambda: sympy.gcd(x**2 + 1, x - sympy.I))
    same_both_ways(lambda: [cancel(1 / ((x + 1) ** 2 - x**2 - 2 * x) + x), factor(0.5 * x**2 - 2)])


def test_it_can_be_undone_and_nested():
    code, signature = cancel.__code__, inspect.signature(cancel)
    outer = hensel.accelerate_sympy(threshold=0)
    with hensel.accelerate_sympy():
        assert inspect.signature(cancel) == signature
    factor(x**2 - 4)
    assert outer.active and outer.calls.total() == 1
    outer.undo()
    outer.undo()
    factor(x**2 - 9)
    assert cancel.__code__ is code and not outer.active and outer.calls.total() == 1


@pytest.mark.parametrize(
    ("owner", "name", "value"),
    [
        (sympy, "__version__", "2.0"),
        (euclidtools, "_dmp_inner_gcd", None),
        (factortools, "dmp_factor_list", lambda f: f),
    ],
)
def test_other_internals_get_a_warning_and_no_change(monkeypatch, owner, name, value):
    code = cancel.__code__
    monkeypatch.setattr(owner, name, value)
    with pytest.warns(RuntimeWarning, match="leaves SymPy"), hensel.accelerate_sympy() as acceleration:
        assert not acceleration.active and cancel.__code__ is code


@pytest.mark.parametrize(
    ("above", "below"),
    [
        (x * y - 3, 2 * x + z),
        (3 - x * y - z, x - y - z),
        (-17 * x * y**2 - 13 * x * y, x**2 * z + z + 1),
        (38 * x**4 + 70 * x**3, 3 * x**4 + 2),
        (3 * x**3 * y - 10 * x**3 * z, 45 * x * y - 3 * z + 6),
        (-3 * x * y**2, 2 * x * y - 2 * z + 2),
        (-9 * x**5 - 6 * x**2, sympy.S(25)),
        (-x - y, 3 * z**2),
    ],
    ids=str,
)
def test_simplify_takes_out_what_sympy_does(above, below):
    common = sympy.expand((x + 2 * y + 3 * z + 1) ** 3 + x)
    quotient = sympy.expand(common * above) / sympy.expand(common * below)
    assert same_both_ways(lambda: sympy.simplify(quotient))["simplify"] == 1


def test_results_are_in_sympys_own_order():
    gens = [*sympy.symbols("b a x10 x2"), sympy.Dummy("a"), sympy.Symbol("p", positive=True), sympy.sin(x)]
    for seed in range(20):
        rng = random.Random(seed)
        chosen = rng.sample(gens, 3)
        product = polynomial(rng, chosen, 6) * (polynomial(rng, chosen, 3) / rng.choice([1, -1, 2]) + 1)
        assert hensel.expand(product) == sympy.expand(product)


@pytest.mark.parametrize(
    "value", [1 / x, -1 / x, y / x, 2 / (x * y), x / 2, x * y / 3, 1 / (2 * x), x, sympy.S(1)], ids=str
)
def test_a_quotient_that_cancels_to_a_monomial_has_sympys_form(value):
    above, below = sympy.fraction(value)
    assert hensel.cancel(sympy.expand(above * (x + 2)) / sympy.expand(below * (x + 2))) == value
