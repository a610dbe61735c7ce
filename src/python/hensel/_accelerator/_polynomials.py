"""Shortcuts for SymPy's dense and sparse polynomials."""

import math
from collections.abc import Callable
from typing import Any

from sympy.polys.densebasic import dmp_from_dict
from sympy.polys.polyconfig import query
from sympy.polys.polyutils import _sort_factors

from .. import _native
from ._flat import cells, cleared, flattened, gathered, has_parameters, is_served, modulus_of, scaled, terms_of
from ._signs import Terms, sign_of_gcd


def factor_list(threshold: int, f: list[Any], u: int, K0: Any) -> Any:
    # SymPy refuses several variables modulo a prime, and its callers count on that.
    if 2 * cells(f, u, threshold) < threshold or not is_served(K0) or u and K0.is_FiniteField:
        return None
    terms, denominator = cleared(terms_of(f, u), K0)
    if not terms:
        return None
    constant, factors = _native.factors(terms.items(), u + 1, modulus_of(K0))
    dense = [(dmp_from_dict(scaled(factor, K0), u, K0), count) for factor, count in factors]
    return scaled({(): constant}, K0, 1, denominator)[()], _sort_factors(dense)


def _cofactors(f: dict[Any, Any], g: dict[Any, Any], domain: Any, order: Any, may_be_negative: bool) -> list[Any]:
    """The gcd and the two quotients: monic over a field, and over the integers with the sign that SymPy finds."""
    (first, first_below), (second, second_below) = cleared(f, domain), cleared(g, domain)
    parts = _native.cofactors(first.items(), second.items(), len(next(iter(first))), modulus_of(domain))

    def leading(terms: Terms) -> int:
        return terms[max(terms, key=order)]

    common, left, right = parts
    if domain.is_ZZ:
        sign = sign_of_gcd(first, second, parts, leading) if may_be_negative else 1
        return [scaled(part, domain, sign if leading(common) > 0 else -sign) for part in parts]
    lead = leading(common)
    return [
        scaled(common, domain, 1, lead),
        scaled(left, domain, lead, first_below),
        scaled(right, domain, lead, second_below),
    ]


def _gcd_with_parameters(f: list[Any], g: list[Any], u: int, K: Any) -> Any:
    """It is monic, since they are in a field."""
    (first, first_below), (second, second_below) = (flattened(terms_of(own, u), K) for own in (f, g))
    common, left, right = _native.cofactors(first.items(), second.items(), u + 1 + K.ngens, None)
    greatest = max(common)[: u + 1]
    [lead] = gathered(
        {powers: own for powers, own in common.items() if powers[: u + 1] == greatest}, u + 1, K, K.one
    ).values()
    if not any(greatest):
        return dmp_from_dict({greatest: K.one}, u, K), f, g
    parts = (common, lead), (left, first_below / lead), (right, second_below / lead)
    return tuple(dmp_from_dict(gathered(part, u + 1, K, below), u, K) for part, below in parts)


def dense_gcd(threshold: int, f: list[Any], g: list[Any], u: int, K: Any) -> Any:
    # Where the main variable is missing, SymPy goes by the contents, and comes back here for those.
    if K.is_FractionField and has_parameters(K) and len(f) > 1 and len(g) > 1:
        return (
            _gcd_with_parameters(f, g, u, K)
            if 4 * (cells(f, u, threshold) + cells(g, u, threshold)) > threshold
            else None
        )
    if len(f) < 2 or len(g) < 2 or cells(f, u, threshold) + cells(g, u, threshold) < threshold or not is_served(K):
        return None
    # In one variable, the dense heuristic always ends with a positive gcd.
    parts = _cofactors(terms_of(f, u), terms_of(g, u), K, None, u > 0 and query("USE_HEU_GCD"))
    return tuple(dmp_from_dict(part, u, K) for part in parts)


def sparse_gcd(threshold: int, f: Any, g: Any) -> Any:
    ring = f.ring
    if not f or not g or len(f) + len(g) + max(map(max, f)) < threshold or not is_served(ring.domain):
        return None
    # Over a prime field SymPy turns to the dense form, whose order is lexicographic.
    order = None if ring.domain.is_FiniteField else ring.order
    return tuple(f.new(part) for part in _cofactors(f, g, ring.domain, order, True))


def lowest_terms(threshold: int, f: Any, g: Any) -> Any:
    """The sign of the gcd does not matter here."""
    if min(len(f), len(g)) < 2 or len(f) + len(g) < threshold or not f.ring.domain.is_ZZ or f.ring != g.ring:
        return None
    _, above, below = _cofactors(f, g, f.ring.domain, f.ring.order, False)
    p, q = f.new(above), f.new(below)
    return (p, q) if q.LC > 0 else (-p, -q)


def product(threshold: int, p1: Any, p2: Any) -> Any:
    if type(p2) is not type(p1) or len(p1) * len(p2) < max(1, threshold * (len(p1) + len(p2) + 60) // 4):
        return None
    domain = p1.ring.domain
    if p1.ring != p2.ring or not is_served(domain):
        return None
    (first, first_below), (second, second_below) = cleared(p1, domain), cleared(p2, domain)
    found = _native.product(first.items(), second.items(), p1.ring.ngens, modulus_of(domain))
    return p1.new(scaled(found, domain, 1, first_below * second_below))


def division(threshold: int, f: Any, fv: Any) -> Any:
    """Only an exact one has a result that the order of SymPy's steps leaves alone."""
    if (
        type(fv) is not type(f)
        or len(f) < max(1, threshold)
        or not fv
        or f.ring != fv.ring
        or not is_served(domain := f.ring.domain)
    ):
        return None
    (first, first_below), (second, second_below) = cleared(f, domain), cleared(fv, domain)
    content = math.gcd(*second.values()) if domain.is_QQ else 1
    divisor = second if content == 1 else {powers: value // content for powers, value in second.items()}
    found = _native.quotient(first.items(), divisor.items(), f.ring.ngens, modulus_of(domain))
    return found and (f.new(scaled(found, domain, second_below, first_below * content)), f.ring.zero)


def exact_quotient(threshold: int, domain: Any, a: Any, b: Any) -> Any:
    """SymPy would divide twice."""
    found = division(threshold, a, b)
    return found and found[0]


def deflation(threshold: int, f: Any, *G: Any) -> Any:
    """Mostly there is no common stride."""
    if len(f) + sum(map(len, G)) < threshold:
        return None
    monomials = [*f, *(powers for g in G for powers in g)]
    has_none = monomials and all(math.gcd(*column) <= 1 for column in zip(*monomials, strict=True))
    return ((1,) * f.ring.ngens, [f, *G]) if has_none else None


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.factortools:dup_factor_list(f, K0)": lambda threshold, f, K0: factor_list(threshold, f, 0, K0),
    "sympy.polys.factortools:dmp_factor_list(f, u, K0)": factor_list,
    "sympy.polys.euclidtools:dup_inner_gcd(f, g, K)": lambda threshold, f, g, K: dense_gcd(threshold, f, g, 0, K),
    "sympy.polys.euclidtools:_dmp_inner_gcd(f, g, u, K)": dense_gcd,
    "sympy.polys.rings:PolyElement._gcd(f, g)": sparse_gcd,
    "sympy.polys.rings:PolyElement.__mul__(p1, p2) if 4 * len(p1) > _gate.threshold": product,
    "sympy.polys.rings:PolyElement.div(self, fv) if len(self) >= _gate.threshold": division,
    "sympy.polys.rings:PolyElement.cancel(self, g) if len(self) > 1": lowest_terms,
    "sympy.polys.domains.ring:Ring.exquo(self, a, b) if isinstance(a, dict) and len(a) >= _gate.threshold": (
        exact_quotient
    ),
    "sympy.polys.rings:PolyElement.deflate(f, G)": deflation,
}
