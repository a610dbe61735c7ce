"""The roots of a polynomial in one variable."""

import sys
from decimal import Decimal
from typing import Any, NamedTuple

from ._functions import _call, _is_sympy, factor_list


class ComplexDecimal(NamedTuple):
    """A root of a `Poly` that is not real. `complex()` takes it."""

    real: Decimal
    imag: Decimal

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))


def nroots(f: Any, n: int = 15, *, timeout: float | None = None) -> list[Any]:
    """All complex roots, each as often as it is one, with `n` right digits in the real and in the imaginary part.

    As in SymPy, the real ones come first. A `Poly` gives `Decimal`s, and pairs of them with `real` and `imag`.

    >>> nroots("x^3-2*x^2+2*x-4", 5)
    ['2.0000', '-1.4142*%i', '1.4142*%i']
    """

    def rank(root: tuple[str, str]) -> tuple[bool, Decimal, Decimal, Decimal]:
        real, imaginary = map(Decimal, root)
        return imaginary != 0, real, imaginary.copy_abs(), imaginary

    return [_like(f, *root, n) for root in sorted(_roots(f, n, timeout, real=False), key=rank)]


def real_roots(f: Any, *, n: int | None = None, timeout: float | None = None) -> list[Any]:
    """The real roots, ascending, each as often as it is one, with `n` right digits, or else 15.

    Without `n`, those of a SymPy polynomial with rational coefficients are exact, as in SymPy.

    >>> real_roots("x^3-2*x", n=5)
    ['-1.4142', '0', '1.4142']
    """
    if n is None and _is_sympy(f) and (exact := _exact_real_roots(f, timeout)) is not None:
        return exact
    digits = 15 if n is None else n
    return [_like(f, *root, digits) for root in _roots(f, digits, timeout, real=True)]


def _exact(f: Any) -> Any:
    """A SymPy equation as one expression, with the fractions that its floats are."""
    if not _is_sympy(f):
        return f
    sympy = sys.modules["sympy"]
    f = f.as_expr() if f.is_Poly and not f.domain.is_FiniteField else f.lhs - f.rhs if f.is_Equality else f
    return f.xreplace({value: sympy.Rational(value) for value in f.atoms(sympy.Float)})


def _roots(f: Any, digits: int, timeout: float | None, real: bool) -> list[tuple[str, str]]:
    call = _call(f, None, timeout)
    call.switches += ["real"] * real
    return [root for (root,) in call.numbers("nroots", call.add(_exact(f)), digits)]


def _like(given: Any, real: str, imaginary: str, digits: int) -> Any:
    if _is_sympy(given):
        sympy = sys.modules["sympy"]
        parts = [sympy.S.Zero if part == "0" else sympy.Float(part, digits) for part in (real, imaginary)]
        return parts[0] + parts[1] * sympy.I
    if not isinstance(given, str):
        return Decimal(real) if imaginary == "0" else ComplexDecimal(Decimal(real), Decimal(imaginary))
    if imaginary == "0":
        return real
    return f"{imaginary}*%i" if real == "0" else f"{real}{'' if imaginary[0] == '-' else '+'}{imaginary}*%i"


def _exact_real_roots(f: Any, timeout: float | None) -> list[Any] | None:
    sympy = sys.modules["sympy"]
    if not (f.is_Poly or isinstance(f, sympy.Expr)) or len(f.free_symbols) != 1:
        return None
    poly = f if f.is_Poly else f.as_poly(*f.free_symbols)
    if poly is None or not (poly.domain.is_ZZ or poly.domain.is_QQ):
        return None
    factors, digits = factor_list(poly, timeout=timeout)[1], 20
    while True:
        found = [
            (Decimal(real), place, index)
            for place, (factor, _) in enumerate(factors)
            for index, (real, _) in enumerate(_roots(factor, digits, timeout, real=True))
        ]
        # The roots of different factors differ, so enough digits put them in order.
        if len({(value, place) for value, place, _ in found}) == len({value for value, _, _ in found}):
            break
        digits *= 2
    return [
        sympy.rootof(factors[place][0], index) for _, place, index in sorted(found) for _ in range(factors[place][1])
    ]
