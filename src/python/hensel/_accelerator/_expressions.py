"""Shortcuts for whole expressions in symbols and fractions.

SymPy's passes over a large expression can take far longer than hensel's algebra. They can be skipped where the result
is a normal form, which does not depend on them.
"""

import operator
from collections.abc import Callable, Collection
from typing import Any

import sympy

from .._sympy import SympyCall
from ._graph import Graph, expression, has_size, is_inert, polynomial_in, quotient, terms_in
from ._simplest import most_operations, simplest_form

# Moving signs and common factors adds fewer operations than this to a quotient.
SLACK = 8
LONG_ENTRY = 12
HINTS = {"power_base", "power_exp", "mul", "log", "multinomial", "basic", "diff"}


def _are_plain(symbols: Collection[Any]) -> bool:
    """Whether SymPy ranks them by their names, and assumes nothing that would cancel them."""
    are_ordinary = all(not symbol.is_zero and symbol.is_finite is not False for symbol in symbols)
    return are_ordinary and len({symbol.name for symbol in symbols}) == len(symbols) > 0


def _is_expanded(expr: Any, call: SympyCall) -> bool:
    """Whether it is a product of whole powers of expanded polynomials in plain symbols."""
    symbols = set()
    for factor in sympy.Mul.make_args(expr):
        if not (found := call.monomials(factor.base if factor.is_Pow and factor.exp.is_Integer else factor)):
            return False
        symbols.update(found[0])
    return _are_plain(symbols)


def factor(threshold: int, expr: Any, gens: Any, args: Any, method: str) -> Any:
    if method != "factor" or gens or args or not has_size(expr, threshold):
        return None
    call = SympyCall()
    return call.factored(expr, []) if _is_expanded(expr, call) else None


def cancel(threshold: int, f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    if gens or args or not has_size(f, threshold // 2):
        return None
    if not (graph := Graph.of(f)) or not (ranked := graph.ranked()):
        return None
    return quotient(graph.answer("fraction", ranked)[0][0], ranked)


def _spread_over_denominator(inverse: Any, numerator: Any) -> Any:
    """Each term of a whole polynomial over another, whose reciprocal then behaves as a generator."""
    if type(inverse) is not sympy.Pow or inverse.exp is not sympy.S.NegativeOne or not polynomial_in(inverse.base):
        return None
    gens, terms = polynomial_in(numerator) or ([], {})
    is_whole = terms and all(type(value) is int for value in terms.values())
    return expression({(*own, 1): value for own, value in terms.items()}, [*gens, inverse]) if is_whole else None


def matrix_entry(threshold: int, expr: Any, withsimp: bool = False) -> Any:
    """SymPy expands it, and cancels it if it then has a denominator and six operations. A result this long has."""
    if not has_size(expr, threshold) or not (graph := Graph.of(expr)) or not (ranked := graph.ranked()):
        return None
    if (graph.divides_by_sum or graph.divides_by_generator) and not all(gen.is_Atom for gen in ranked):
        return None
    parts = graph.answer("fraction", ranked)[0][0]
    is_long = sum(map(len, parts)) >= LONG_ENTRY
    if (
        not is_long
        and (graph.divides_by_sum or graph.divides_by_generator)
        or (found := quotient(parts, ranked)) == expr
    ):
        return None
    return (found, True) if withsimp else found


def expand(threshold: int, expr: Any, deep: bool = True, modulus: Any = None, *settings: Any, **hints: Any) -> Any:
    """Where a sum is divided by, the form depends on the order of SymPy's steps."""
    if not has_size(expr, threshold) or not deep or modulus is not None or settings or not hints.keys() <= HINTS:
        return None
    if not (hints.get("mul", True) and hints.get("multinomial", True)) or hints.get("diff"):
        return None
    if type(expr) is sympy.Mul and len(expr.args) == 2 and (spread := _spread_over_denominator(*expr.args)):
        return spread
    if not (graph := Graph.of(expr)) or graph.divides_by_sum or not graph.is_evaluated():
        return None
    gens = list(graph.generators)
    above, below = graph.answer("fraction", gens)[0][0]
    [(lowest, scale)] = below.items()
    if any(lowest):
        above = {tuple(map(operator.sub, exponents, lowest)): value for exponents, value in above.items()}
    return expression(
        above if scale == 1 else {own: sympy.Rational(value, scale) for own, value in above.items()}, gens
    )


def from_terms(threshold: int, rep: Any, *gens: Any) -> Any:
    if 2 * len(rep) < threshold or not all(map(is_inert, gens)) or len(set(gens)) < len(gens):
        return None
    is_plain = all(isinstance(value, sympy.Rational) and value.p for value in rep.values())
    return expression(rep, gens) if is_plain else None


def terms_in_generators(threshold: int, exprs: Any, opt: Any) -> Any:
    """SymPy adds the terms of a coefficient one by one, which takes the square of their number."""
    if opt.series or sum(len(own.args) for own in exprs) < 2 * threshold or not all(gen.is_Symbol for gen in opt.gens):
        return None
    polys = []
    for expr in exprs:
        if not (found := terms_in(sympy.Add.make_args(expr))) or not all(gen.is_Atom for gen in found[0]):
            return None
        gens, terms = found
        places = [gens.index(gen) if gen in gens else None for gen in opt.gens]
        others = [place for place in range(len(gens)) if place not in places]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for own, value in terms.items():
            powers = tuple(0 if place is None else own[place] for place in places)
            groups.setdefault(powers, {})[tuple(own[place] for place in others)] = value
        polys.append({powers: expression(own, [gens[place] for place in others]) for powers, own in groups.items()})
    return polys, opt.gens


def simplify(threshold: int, expr: Any, *settings: Any, **options: Any) -> Any:
    """For a quotient of two expanded sums, of which most cancels.

    SymPy rewrites its input in several ways, cancels it, and goes on with the shortest form. Where the cancelled one is
    sure to win, the result depends on that alone.
    """
    if settings or options or not has_size(expr, 4 * threshold) or not expr.is_Mul:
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


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.polytools:_generic_factor(expr, gens, args, method)": factor,
    "sympy.polys.polytools:cancel(f, gens, _signsimp, args)": cancel,
    "sympy.simplify.simplify:dotprodsimp(expr, withsimp)": matrix_entry,
    "sympy.polys.polyutils:_parallel_dict_from_expr_if_gens(exprs, opt)": terms_in_generators,
    "sympy.polys.polyutils:expr_from_dict(rep, gens)": from_terms,
    "sympy.simplify.simplify:simplify(expr, ratio, measure, rational, inverse, doit, kwargs)": simplify,
}
