"""Shortcuts for whole expressions in symbols and fractions.

SymPy's passes over a large expression can take far longer than hensel's algebra. They can be skipped where the result
is a normal form, which does not depend on them.
"""

from collections.abc import Callable, Collection
from typing import Any

import sympy

from .._sympy import SympyCall
from ._simplest import most_operations, simplest_form

# Moving signs and common factors adds fewer operations than this to a quotient.
SLACK = 8


def _is_large(expr: Any, threshold: int) -> bool:
    """By the operands at its first three levels."""
    if not isinstance(expr, sympy.Expr) or not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return False
    size = len(expr.args)
    for part in expr.args:
        inner = part.base if part.is_Pow else part
        size += len(inner.args) if inner.is_Add or inner.is_Mul else 0
        if size >= threshold:
            return True
    return False


def _are_plain(symbols: Collection[Any]) -> bool:
    """Whether SymPy ranks them by their names, and assumes nothing that would cancel them."""
    are_ordinary = all(not symbol.is_zero and symbol.is_finite is not False for symbol in symbols)
    return are_ordinary and len({symbol.name for symbol in symbols}) == len(symbols) > 0


def _is_rational(whole: Any, call: SympyCall) -> bool:
    """Whether it is a rational function in plain symbols."""
    seen, pending, symbols = {whole}, [whole], set()
    while pending:
        expr = pending.pop()
        if found := call.monomials(expr):
            symbols.update(found[0])
        elif type(expr) in (sympy.Add, sympy.Mul) or type(expr) is sympy.Pow and expr.exp.is_Integer:
            fresh = [arg for arg in expr.args if arg not in seen]
            seen.update(fresh)
            pending += fresh
        else:
            return False
    return _are_plain(symbols)


def _is_expanded(expr: Any, call: SympyCall) -> bool:
    """Whether it is a product of whole powers of expanded polynomials in plain symbols."""
    symbols = set()
    for factor in sympy.Mul.make_args(expr):
        if not (found := call.monomials(factor.base if factor.is_Pow and factor.exp.is_Integer else factor)):
            return False
        symbols.update(found[0])
    return _are_plain(symbols)


def factor(threshold: int, expr: Any, gens: Any, args: Any, method: str) -> Any:
    if method != "factor" or gens or args or not _is_large(expr, threshold):
        return None
    call = SympyCall()
    return call.factored(expr, []) if _is_expanded(expr, call) else None


def cancel(threshold: int, f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    if gens or args or not _is_large(f, threshold):
        return None
    call = SympyCall()
    return call.result("cancel", [f]) if _is_rational(f, call) else None


def simplify(threshold: int, expr: Any, *settings: Any, **options: Any) -> Any:
    """For a quotient of two expanded sums, of which most cancels.

    SymPy rewrites its input in several ways, cancels it, and goes on with the shortest form. Where the cancelled one is
    sure to win, the result depends on that alone.
    """
    if settings or options or not _is_large(expr, 4 * threshold) or not expr.is_Mul:
        return None
    call = SympyCall()
    sums = [factor.as_base_exp() for factor in expr.args if factor.as_base_exp()[0].is_Add]
    if sorted(exponent for _, exponent in sums) != [-1, 1] or not _is_expanded(expr, call):
        return None
    cancelled = call.result("cancel", [expr])
    # No form of the input has fewer operations than it has plus signs, unless both sums cancel whole.
    least = sum(len(own.args) - 1 for own, _ in sums)
    if not cancelled.has(sympy.Add) or most_operations(cancelled) + SLACK >= least:
        return None
    return simplest_form(cancelled)


def powsimp(threshold: int, expr: Any, *settings: Any, **options: Any) -> Any:
    """It has nothing to do in an expanded polynomial, and takes long to find that out."""
    return expr if _is_large(expr, threshold) and expr.is_Add and _is_expanded(expr, SympyCall()) else None


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.polytools:_generic_factor(expr, gens, args, method)": factor,
    "sympy.polys.polytools:cancel(f, gens, _signsimp, args)": cancel,
    "sympy.simplify.simplify:simplify(expr, ratio, measure, rational, inverse, doit, kwargs)": simplify,
    "sympy.simplify.powsimp:powsimp(expr, deep, combine, force, measure)": powsimp,
}
