"""Shortcuts for the digits of roots. They answer only where SymPy's own way must round to the same floats."""

import functools
import itertools
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath
import sympy
from mpmath.libmp import from_rational, prec_to_dps
from sympy.polys.densebasic import dup_strip

from ._flat import TermsCall

GUARD_DIGITS = 25
# SymPy's iteration may lose digits on roots that are closer than this, for their size.
LEAST_GAP = 1e-5


@functools.lru_cache(32)
def _roots(coefficients: tuple[int, ...], digits: int, are_real: bool) -> list[tuple[Fraction, Fraction]]:
    call = TermsCall(1)
    call.switches += ["real"] * are_real
    poly = call.add_terms({(power,): value for power, value in enumerate(reversed(coefficients)) if value})
    return [(Fraction(real), Fraction(imaginary)) for [(real, imaginary)] in call.numbers("nroots", poly, digits)]


def _whole_coefficients(poly: Any) -> tuple[int, ...]:
    return tuple(map(int, poly.rep.clear_denoms()[1].to_list()))


def _rounded(value: Fraction, error: Fraction, bits: int) -> Any:
    """What all numbers within a relative error round to. Raises `ValueError` if they differ."""
    [rounded] = {from_rational(*(value * (1 + own)).as_integer_ratio(), bits, "n") for own in (-error, error)}
    return rounded


def real_root(threshold: int, root: Any, prec: int, **options: Any) -> Any:
    """SymPy rounds the middle of an interval, whose width is below its tolerance."""
    if not root.poly.domain.is_ZZ or 4 * root.poly.degree() < threshold:
        return None
    # Later calls count on its interval being known.
    root._ensure_reals_init()
    digits = prec_to_dps(prec)
    roots = _roots(_whole_coefficients(root.poly), digits + GUARD_DIGITS, True)
    if root.index >= len(roots):
        return None
    return sympy.Float._new(_rounded(roots[root.index][0], Fraction(51, 10 ** (digits + 4)), prec), prec)


def all_roots(threshold: int, f: Any, n: int = 15, maxsteps: int = 50, cleanup: bool = True) -> Any:
    """SymPy's iteration ends with about twice the digits that it keeps."""
    if (
        not f.is_univariate
        or not (f.domain.is_ZZ or f.domain.is_QQ)
        or 4 * f.degree() < max(threshold, 1)
        or not cleanup
        or maxsteps < 50
        or n < 10
    ):
        return None
    roots = _roots(_whole_coefficients(f), n + GUARD_DIGITS, False)
    if any(0 < abs(part) < LEAST_GAP for root in roots for part in root):
        return None
    if any(
        abs(a - b) <= LEAST_GAP * max(abs(a), 1)
        for a, b in itertools.combinations([complex(*root) for root in roots], 2)
    ):
        return None
    with mpmath.workdps(n):
        error = Fraction(1, 10 ** (n + min(6, f.degree())))
        parts = [[mpmath.mpf(_rounded(part, error, mpmath.mp.prec)) for part in root] for root in roots]
        parts.sort(key=lambda root: (root[1] != 0, root[0], abs(root[1]), root[1]))
        return [sympy.sympify(mpmath.mpc(*root) if root[1] else root[0]) for root in parts]


def _digits(value: int, bits: int, count: int) -> list[int]:
    """The signed digits of a number in the base `2**bits`, from the highest. `bits` is a multiple of 8."""
    size, half = bits // 8, 1 << bits - 1
    raw = (value + int.from_bytes(half.to_bytes(size, "big") * count, "big")).to_bytes(size * count, "big")
    return [int.from_bytes(raw[start : start + size], "big") - half for start in range(0, len(raw), size)]


def shift(threshold: int, f: list[Any], a: Any, K: Any) -> Any:
    """The coefficients at `x + a` are the digits of the value at a power of two plus `a`."""
    if K.dtype is not int or type(a) is not int or len(f) < max(threshold, 1):
        return None
    bits = (max(map(int.bit_length, f)) + len(f) * abs(a).bit_length() + len(f).bit_length()) // 8 * 8 + 16
    value = 0
    for coefficient in f:
        value = (value << bits) + value * a + coefficient
    return _digits(value, bits, len(f))


def substitution(threshold: int, f: list[Any], p: list[Any], q: list[Any], K: Any) -> Any:
    """Likewise for `q^n * f(p/q)`, with `p` and `q` linear or constant."""
    if K.dtype is not int or len(f) < max(threshold, 1) or max(len(p), len(q)) > 2:
        return None
    bits = (
        max(map(int.bit_length, f)) + len(f) * (1 + max(sum(map(abs, own)) for own in (p, q)).bit_length())
    ) // 8 * 8 + 16
    (p1, p0), (q1, q0) = ([0, 0, *own][-2:] for own in (p, q))
    value, power = 0, 1
    for coefficient in f:
        value = (value * p1 << bits) + value * p0 + coefficient * power
        power = (power * q1 << bits) + power * q0
    return dup_strip(_digits(value, bits, len(f)))


def root_bound(threshold: int, f: list[Any], K: Any) -> Any:
    """Akritas's local-max quadratic bound, with each logarithm taken once."""
    if K.dtype is not int or len(f) < max(threshold, 1):
        return None
    sizes = [
        (power, K.log(abs(value), 2), (value > 0) == (f[0] > 0)) for power, value in enumerate(reversed(f)) if value
    ]
    # Each time that a positive coefficient outweighs a negative one, it counts half as much.
    weights, bounds = {power: size - 1 for power, size, is_positive in sizes if is_positive}, []
    for power, size, is_positive in sizes:
        if is_positive:
            del weights[power]
        else:
            bound, chosen = min([((size - weight) // (other - power), other) for other, weight in weights.items()])
            weights[chosen] -= 1
            bounds.append(bound)
    return K.get_field()(2) ** (max(bounds) + 1) if bounds else None


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.rootoftools:ComplexRootOf._eval_evalf(self, prec, kwargs)": real_root,
    "sympy.polys.polytools:Poly.nroots(f, n, maxsteps, cleanup)": all_roots,
    "sympy.polys.densetools:dup_shift(f, a, K) if len(f) >= _gate.threshold": shift,
    "sympy.polys.densetools:dup_transform(f, p, q, K) if len(f) >= _gate.threshold": substitution,
    "sympy.polys.rootisolation:dup_root_upper_bound(f, K)": root_bound,
}
