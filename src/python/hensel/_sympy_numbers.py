"""Which roots SymPy's algebraic numbers are.

A minimal polynomial alone does not say how its root lies among other numbers: two `CRootOf`s of one polynomial have
the same. So each is factored over the numbers before it, and digits show which factor vanishes.
"""

import functools
from typing import Any

import sympy

FIRST_DIGITS, MOST_DIGITS = 30, 4000


def is_algebraic(expr: Any) -> bool:
    """Whether it is built from fractions, `I` and `CRootOf`s by arithmetic and roots."""
    if expr.is_Add or expr.is_Mul or expr.is_Pow and expr.exp.is_Rational:
        return all(map(is_algebraic, expr.args))
    return bool(expr.is_Rational or expr in (sympy.I, sympy.GoldenRatio) or isinstance(expr, sympy.CRootOf))


def _vanishing(factors: list[Any], values: dict[Any, Any]) -> Any:
    """Exactly one of them is zero at the values. The others show by terms that do not cancel."""
    digits = FIRST_DIGITS
    while len(factors) > 1:
        if digits > MOST_DIGITS:
            raise ValueError(f"cannot tell which root {list(values.values())[-1]} is")
        near = {symbol: value.evalf(2 * digits) for symbol, value in values.items()}
        terms = [[term.xreplace(near).evalf(2 * digits) for term in sympy.Add.make_args(own)] for own in factors]
        cancels = [abs(sympy.Add(*own).expand()) * 10**digits <= sum(map(abs, own)) for own in terms]
        factors, digits = [own for own, is_zero in zip(factors, cancels, strict=True) if is_zero], 4 * digits
    return factors[0]


@functools.lru_cache(256)
def tower(radicals: tuple[Any, ...], roots: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    """A symbol for each root, with its minimal polynomial over the radicals and the symbols before it."""
    from ._sympy import SympyCall

    if not roots:
        return []
    before, number, symbol = tower(radicals, roots[:-1]), roots[-1], sympy.Dummy()
    whole = (
        number.poly.as_expr(symbol) if isinstance(number, sympy.CRootOf) else sympy.minimal_polynomial(number, symbol)
    )
    if not before and not radicals:
        return [(symbol, whole)]
    call = SympyCall(None, radicals)
    call.relations += [(call.add(own), call.add(minimal)) for own, minimal in before]
    factors = [own for own in call.run("factor_list", [call.add(whole)], [symbol])[0] if own.has(symbol)]
    symbols = [*(own for own, _ in before), symbol]
    return [*before, (symbol, _vanishing(factors, dict(zip(symbols, roots, strict=True))))]
