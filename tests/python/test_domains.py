"""Each direct function against SymPy, over every domain and choice of generators."""

import functools
import itertools
import random

import pytest
import sympy
from sympy import EX, GF, QQ, QQ_I, RR, ZZ, ZZ_I, CRootOf, I, Poly, Rational, sqrt
from sympy.abc import a, x, y

import hensel

pytestmark = pytest.mark.filterwarnings(r"ignore:\s*Ordered comparisons with modular")

ROOT_2 = QQ.algebraic_field(sqrt(2))
# With some elements of each, beside the integers.
GROUNDS = {ZZ: [], QQ: [Rational(2, 3)], GF(2): [], GF(7): [], ZZ_I: [I], QQ_I: [I / 2], ROOT_2: [sqrt(2)]}
DOMAINS = GROUNDS | {ground[a]: [a, a + 1, *own] for ground, own in GROUNDS.items()}
DOMAINS |= {ground.frac_field(a): [a, 1 / (a + 1), *own] for ground, own in GROUNDS.items()}
DOMAINS[EX] = [a, 1 / a]


def draw(rng, domain, gens):
    """Of degree 1 in each generator."""
    numbers = [1, -1, 3, 2, *DOMAINS[domain]]
    rest = sum(rng.choice(numbers) * gen for gen in (1, *gens))
    lead = rng.choice([1, -1, 3, *DOMAINS[domain]])
    return Poly(lead * sympy.prod(gens) + (rest if len(gens) > 1 else rng.choice(numbers)), *gens, domain=domain)


def alike(found, expected, domain):
    """By value, since SymPy has several forms for an element of some domains."""
    if isinstance(expected, Poly):
        return (found.gens, found.domain) == (expected.gens, expected.domain) and (found - expected).is_zero
    return Poly(sympy.together(found - expected), x, domain=domain).is_zero


def if_sympy_can(compute):
    try:
        return compute()
    except (NotImplementedError, sympy.BasePolynomialError):
        return None


def are_associates(f, g):
    """They differ by an element of the domain's field."""
    return (f.per(f.rep.mul_ground(g.rep.LC())) - g.per(g.rep.mul_ground(f.rep.LC()))).is_zero


@pytest.mark.parametrize("gens", [(x,), (x, y), (y, x), (sympy.sin(x),)], ids=str)
@pytest.mark.parametrize("domain", DOMAINS, ids=str)
def test_polys(domain, gens):
    rng = random.Random(f"{domain}{gens}")
    f, g, h = (draw(rng, domain, gens) for _ in range(3))
    common = hensel.gcd(f * g, f * h)
    assert (common.gens, common.domain) == (gens, domain) and common.total_degree() >= f.total_degree()
    if expected := if_sympy_can(functools.partial(g.gcd, h)):
        # Over a ring of parameters, the unit in SymPy's gcd is what its steps happen to leave.
        assert are_associates(common, f * expected)
        assert domain not in (*GROUNDS, ZZ[a]) or alike(common, (f * g).gcd(f * h), domain)
    assert alike(hensel.expand(f * g), f * g, domain) and alike(hensel.cancel(f * g), f * g, domain)
    assert alike(hensel.resultant(f * g, h + 1), (f * g).resultant(h + 1), domain)
    # That of two linear factors. SymPy's own is wrong where the characteristic divides the degree.
    assert alike(hensel.discriminant(f * g), f.resultant(g) ** 2, domain)
    whole = f**2 * g
    for name in ("factor_list", "sqf_list"):
        constant, factors = getattr(hensel, name)(whole)
        assert alike(sympy.prod(own**count for own, count in factors).mul_ground(constant), whole, domain)
        assert sum(count for _, count in factors) >= 3
        # SymPy does not factor over EX, misses squares modulo 2, and swells over a field of parameters.
        is_reliable = not domain.is_EX and (name == "factor_list" or domain.characteristic() == 0)
        is_quick = len(gens) == 1 or not domain.is_FractionField or domain.domain in (ZZ, QQ)
        if is_reliable and is_quick and (expected := if_sympy_can(getattr(whole, name))):
            theirs = [(own, count) for own, count in expected[1] if not own.is_ground]
            assert len(factors) == len(theirs)
            assert all(any(are_associates(p, q) and m == n for q, n in theirs) for p, m in factors)
            assert domain not in (ZZ, QQ) or (constant, factors) == expected


@pytest.mark.parametrize("domain", [own for own in DOMAINS if own.is_Field and not own.is_EX], ids=str)
def test_bases_over_fields(domain):
    rng = random.Random(str(domain))
    for gens, order in itertools.product([(x, y), (y, x)], ["lex", "grevlex"]):
        polys = [draw(rng, domain, gens), Poly(draw(rng, domain, [x]).as_expr() + y, *gens, domain=domain)]
        expected = sympy.groebner(polys, *gens, order=order, domain=domain).polys
        found = [Poly(own, *gens, domain=domain) for own in hensel.groebner(polys, order=order)]
        assert all(alike(*pair, domain) for pair in zip(found, expected, strict=True))


@pytest.mark.parametrize("gens", [(), (x,), (y,), (x, y), (y, x), (a, y), (a, x, y)], ids=str)
@pytest.mark.parametrize("seed", range(6))
def test_generators_mean_what_they_do_in_sympy(seed, gens):
    rng = random.Random(seed)
    f, g, h = (draw(rng, ZZ[a], (x, y)).as_expr() for _ in range(3))
    content = rng.choice([1, 6, y, a + 1, -2 * x * y])
    p, q = sympy.expand(content * f * g), sympy.expand(content * f * h)
    assert hensel.gcd(p, q, *gens) == sympy.gcd(p, q, *gens).expand()
    assert hensel.gcd([p, q, p * h], *gens) == sympy.gcd([p, q, p * h], *gens).expand()
    quotients = (sympy.fraction(own.cancel(p / q, *gens)) for own in (hensel, sympy))
    assert all(ours == theirs.expand() for ours, theirs in zip(*quotients, strict=True))
    assert hensel.factor(p, *gens).expand() == p
    for name, poly in (("factor_list", p), ("sqf_list", sympy.expand(p * f))):
        (constant, found), (theirs, expected) = (getattr(own, name)(poly, *gens) for own in (hensel, sympy))
        assert constant == theirs.expand() and set(found) == {(own.expand(), count) for own, count in expected}
    assert hensel.resultant(p, h + 1, *gens) == sympy.resultant(p, h + 1, *gens).expand()
    assert hensel.discriminant(p, *gens) == sympy.discriminant(p, *gens).expand()
    assert hensel.groebner([f, g], *gens) == [own.expand() for own in sympy.groebner([f, g], *gens).exprs]


def test_what_was_once_wrong():
    assert hensel.gcd([x**2 - 1, x - 1], x) == x - 1
    assert hensel.factor_list(x**2 * y - y, x) == (y, [(x - 1, 1), (x + 1, 1)])
    f, g = (Poly(own, x, domain=GF(2)[a]) for own in (x + a, x**2 + a**2))
    assert hensel.gcd(f, g) == f
    assert hensel.factor_list(Poly(x**2 / a - a, x)) == sympy.factor_list(Poly(x**2 / a - a, x))


@pytest.mark.parametrize("domain", [RR, RR[a], sympy.CC], ids=str)
def test_an_inexact_domain_is_refused_by_name(domain):
    with pytest.raises(ValueError, match="domain [RC]{2}"):
        hensel.factor_list(Poly(x**2 - 1, x, domain=domain))


def test_roots_of_one_polynomial_are_told_apart():
    first, second, third = (CRootOf(x**3 - x - 1, index) for index in range(3))
    assert abs(complex((hensel.cancel(1 / (first - second)) * (first - second)).evalf(20)) - 1) < 1e-15
    assert hensel.cancel(first + second + third) == 0 and hensel.cancel(first * second * third) == 1
    with pytest.raises(ZeroDivisionError):
        hensel.cancel(1 / (first + second + third))


def test_a_root_of_a_negative_number_is_the_principal_one():
    root = sympy.Pow(-1, Rational(1, 3)) - Rational(1, 2)
    assert abs(complex(hensel.cancel(1 / (root + sqrt(3) * I / 2))) + 1j / 3**0.5) < 1e-12
    with pytest.raises(ZeroDivisionError):
        hensel.cancel(1 / (root - sqrt(3) * I / 2))
