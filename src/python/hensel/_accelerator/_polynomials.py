"""Shortcuts for SymPy's dense and sparse polynomials."""

import math
from collections.abc import Callable
from typing import Any

from sympy import isprime
from sympy.polys.densebasic import dmp_from_dict
from sympy.polys.polyconfig import query
from sympy.polys.polyutils import _sort_factors

from .. import _native
from ._signs import Terms, sign_of_gcd


def _cells(nested: list[Any], level: int, enough: int) -> int:
    """How many coefficients a dense polynomial holds, counted until there are enough."""
    if not level:
        return len(nested)
    count = 0
    for inner in nested:
        count += _cells(inner, level - 1, enough) or 1
        if count >= enough:
            break
    return count


def _terms(nested: list[Any], level: int) -> dict[tuple[int, ...], Any]:
    rows: list[tuple[tuple[int, ...], Any]] = [((), nested)]
    for _ in range(level + 1):
        rows = [((*powers, power), own) for powers, row in rows for power, own in enumerate(reversed(row)) if own]
    return dict(rows)


def _is_served(domain: Any) -> bool:
    return bool(domain.is_ZZ or domain.is_QQ or domain.is_FiniteField and isprime(domain.mod))


def _modulus(domain: Any) -> int | None:
    return int(domain.mod) if domain.is_FiniteField else None


def _cleared(terms: dict[tuple[int, ...], Any], domain: Any) -> tuple[Terms, int]:
    """Integer terms, and what they are to be divided by."""
    if not domain.is_QQ:
        return {powers: int(value) for powers, value in terms.items()}, 1
    common = math.lcm(*{int(value.denominator) for value in terms.values()})
    return {powers: int(own.numerator) * (common // int(own.denominator)) for powers, own in terms.items()}, common


def _scaled(terms: Terms, domain: Any, above: int = 1, below: int = 1) -> dict[tuple[int, ...], Any]:
    if below == 1:
        return {powers: domain(value * above) for powers, value in terms.items()}
    return {powers: domain(value * above) / domain(below) for powers, value in terms.items()}


def factor_list(threshold: int, f: list[Any], u: int, K0: Any) -> Any:
    # SymPy refuses several variables modulo a prime, and its callers count on that.
    if 2 * _cells(f, u, threshold) < threshold or not _is_served(K0) or u and K0.is_FiniteField:
        return None
    terms, denominator = _cleared(_terms(f, u), K0)
    if not terms:
        return None
    constant, factors = _native.factors(terms.items(), u + 1, _modulus(K0))
    dense = [(dmp_from_dict(_scaled(factor, K0), u, K0), count) for factor, count in factors]
    return _scaled({(): constant}, K0, 1, denominator)[()], _sort_factors(dense)


def _cofactors(f: dict[Any, Any], g: dict[Any, Any], domain: Any, order: Any, may_be_negative: bool) -> list[Any]:
    """The gcd and the two quotients: monic over a field, and over the integers with the sign that SymPy finds."""
    (first, first_below), (second, second_below) = _cleared(f, domain), _cleared(g, domain)
    parts = _native.cofactors(first.items(), second.items(), len(next(iter(first))), _modulus(domain))

    def leading(terms: Terms) -> int:
        return terms[max(terms, key=order)]

    common, left, right = parts
    if domain.is_ZZ:
        sign = sign_of_gcd(first, second, parts, leading) if may_be_negative else 1
        return [_scaled(part, domain, sign if leading(common) > 0 else -sign) for part in parts]
    lead = leading(common)
    return [
        _scaled(common, domain, 1, lead),
        _scaled(left, domain, lead, first_below),
        _scaled(right, domain, lead, second_below),
    ]


def dense_gcd(threshold: int, f: list[Any], g: list[Any], u: int, K: Any) -> Any:
    # Where the main variable is missing, SymPy goes by the contents, and comes back here for those.
    if len(f) < 2 or len(g) < 2 or _cells(f, u, threshold) + _cells(g, u, threshold) < threshold or not _is_served(K):
        return None
    # In one variable, the dense heuristic always ends with a positive gcd.
    parts = _cofactors(_terms(f, u), _terms(g, u), K, None, u > 0 and query("USE_HEU_GCD"))
    return tuple(dmp_from_dict(part, u, K) for part in parts)


def sparse_gcd(threshold: int, f: Any, g: Any) -> Any:
    ring = f.ring
    if not f or not g or len(f) + len(g) + max(map(max, f)) < threshold or not _is_served(ring.domain):
        return None
    # Over a prime field SymPy turns to the dense form, whose order is lexicographic.
    order = None if ring.domain.is_FiniteField else ring.order
    return tuple(f.new(part) for part in _cofactors(f, g, ring.domain, order, True))


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.factortools:dup_factor_list(f, K0)": lambda threshold, f, K0: factor_list(threshold, f, 0, K0),
    "sympy.polys.factortools:dmp_factor_list(f, u, K0)": factor_list,
    "sympy.polys.euclidtools:dup_inner_gcd(f, g, K)": lambda threshold, f, g, K: dense_gcd(threshold, f, g, 0, K),
    "sympy.polys.euclidtools:_dmp_inner_gcd(f, g, u, K)": dense_gcd,
    "sympy.polys.rings:PolyElement._gcd(f, g)": sparse_gcd,
}
