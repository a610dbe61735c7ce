"""Shortcuts for SymPy's passes over a tree.

Once the algebra is fast, these take the time. They visit a shared part again wherever it occurs, and take an expanded
polynomial apart term by term, only to find nothing to do.
"""

import functools
import inspect
import math
import operator
from collections.abc import Callable
from types import FunctionType, SimpleNamespace
from typing import Any

import sympy
from sympy import Add, Basic, Mul, Pow, S
from sympy.core.cache import cacheit

from ._expressions import expand
from ._graph import expression, has_size, polynomial_in, powers_in, terms_in

PURE_MODULES = ("sympy.simplify.fu", "sympy.simplify.trigsimp", "sympy.simplify.simplify")
MOST_REMEMBERED = 10_000
HARMLESS_HINTS = {f"_eval_expand_{name}" for name in "power_base power_exp mul log multinomial basic".split()}


def _is_expanded(expr: Any) -> bool:
    return powers_in(expr) is not None or polynomial_in(expr) is not None


def _multiplies_polynomials(expr: Any, hint: str) -> bool:
    """Whether this one step leaves an expanded polynomial."""
    if type(expr) is Mul:
        return hint == "_eval_expand_mul" and all(map(_is_expanded, expr.args))
    return (
        type(expr) is Pow
        and hint == "_eval_expand_multinomial"
        and expr.exp.is_Integer
        and expr.exp.p > 0
        and _is_expanded(expr.base)
    )


def expand_once(threshold: int, expr: Any, hint: str, deep: bool = True, **hints: Any) -> Any:
    """Each distinct part after its operands, with whether anything changed."""
    if not deep or hint not in HARMLESS_HINTS or not isinstance(expr, sympy.Expr):
        return sympy.Expr._expand_hint(expr, hint, deep, **hints)
    seen: dict[Any, Any] = {}
    skips = has_size(expr, threshold)

    def visit(part: Any) -> Any:
        if not isinstance(part, sympy.Expr) or part.is_Matrix:
            return sympy.Expr._expand_hint(part, hint, **hints)[0]
        if not part._args and not hasattr(part, hint) or skips and _is_expanded(part):
            return part
        if part not in seen:
            args = () if part.is_Atom else tuple(map(visit, part.args))
            new = part if all(map(operator.is_, args, part.args)) else part.func(*args)
            found = expand(threshold, new) if skips and _multiplies_polynomials(new, hint) else None
            if found is None and hasattr(new, hint):
                found = getattr(new, hint)(**hints)
            found = new if found is None or found == new else found
            seen[part] = None if found is part else found
        return part if seen[part] is None else seen[part]

    result = visit(expr)
    return result, result is not expr


@functools.cache
def _expanding_once(threshold: int) -> Any:
    """SymPy's own `expand`, in which each pass is `expand_once`. It needs nothing else of the class."""
    original = inspect.unwrap(sympy.Expr.expand)
    passes = SimpleNamespace(_expand_hint=functools.partial(expand_once, threshold))
    return FunctionType(original.__code__, original.__globals__ | {"Expr": passes}, None, original.__defaults__)


def expand_large(threshold: int, expr: Any, *settings: Any, **hints: Any) -> Any:
    if not has_size(expr, threshold):
        return None
    found = expand(threshold, expr, *settings, **hints)
    return _expanding_once(threshold)(expr, *settings, **hints) if found is None else found


def _rule_of(function: Any) -> tuple[Any, ...] | None:
    """What a closure has in common with those that do the same. Nothing if it holds more than settings."""
    parts = [function]
    for part in parts:
        if isinstance(part, FunctionType):
            held = [*(cell.cell_contents for cell in part.__closure__ or ()), *(part.__defaults__ or ())]
            parts += [own for own in held if not (isinstance(own, FunctionType) and own in parts)]
        elif not isinstance(part, int | type):
            return None
    return tuple(getattr(part, "__code__", part) for part in parts)


@cacheit
def _results_of(rule: tuple[Any, ...]) -> dict[Any, Any]:
    return {}


def bottom_up(threshold: int, rv: Any, F: Any, atoms: bool = False, nonbasic: bool = False) -> Any:
    """For the rules of `simplify` and `trigsimp`, which depend on nothing but their argument."""
    if atoms or nonbasic or not isinstance(rv, Basic) or getattr(F, "__module__", "") not in PURE_MODULES:
        return None
    rule = _rule_of(F) if F.__module__ != "sympy.simplify.simplify" else None
    seen = {} if rule is None else _results_of(rule)
    if len(seen) > MOST_REMEMBERED:
        seen.clear()

    def visit(part: Any) -> Any:
        if not getattr(part, "args", None):
            return part
        if (found := seen.get(part)) is None:
            args = tuple(map(visit, part.args))
            found = seen[part] = F(part if args == part.args else part.func(*args))
        return found

    return visit(rv)


def unrelated_terms(threshold: int, a: Any, b: Any, two: bool = False) -> Any:
    """Two terms can join in one sine or cosine only if they differ by single sines and cosines."""
    first, second = powers_in(a), powers_in(b)
    if first is None or second is None:
        return None
    gaps = ((gen, abs(first.get(gen, 0) - second.get(gen, 0))) for gen in first.keys() | second.keys())
    return ... if any(gap > (type(gen) in (sympy.sin, sympy.cos)) for gen, gap in gaps) else None


@functools.lru_cache(1 << 15)
def _operations_in(term: Any) -> int:
    """Those of a term of a sum, without its sign."""
    number, powers = term.as_coeff_Mul()[0], powers_in(term)
    if not powers:
        return sympy.count_ops(-term if number.is_extended_negative else term)
    own = sum(
        (exponent > 1) + (0 if gen.is_Atom else _operations_in_generator(gen)) for gen, exponent in powers.items()
    )
    return own + len(powers) - 1 + (abs(number.p) > 1) + (number.q > 1)


_operations_in_generator = functools.lru_cache(1024)(sympy.count_ops)


def count_ops(threshold: int, expr: Any, visual: bool = False) -> Any:
    return None if visual or type(expr) not in (Add, Mul) or not has_size(expr, threshold // 4) else _count(expr)


@cacheit
def _count(expr: Any) -> int:
    if type(expr) is Mul or not all(term.as_coeff_Mul()[0].is_Rational and not term.is_Matrix for term in expr.args):
        return sympy.count_ops.__wrapped__(expr)
    are_negative = all(term.as_coeff_Mul()[0].p < 0 for term in expr.args)
    return len(expr.args) - 1 + are_negative + sum(map(_operations_in, expr.args))


def common_factor(threshold: int, terms: Any, isprimitive: bool = False, fraction: bool = True) -> Any:
    """What monomials share, the sum of the rest, and a denominator."""
    summands = Add.make_args(terms) if isinstance(terms, sympy.Expr) else terms
    if (
        not isinstance(summands, list | tuple)
        or len(summands) < max(2, threshold // 4)
        or not (found := terms_in(summands))
    ):
        return None
    gens, rows = found
    if not all(type(value) is int for value in rows.values()):
        return None
    content, lowest = math.gcd(*rows.values()), tuple(map(min, zip(*rows, strict=True)))
    rest = {tuple(map(operator.sub, own, lowest)): value // content for own, value in rows.items()}
    return expression({lowest: content}, gens), expression(rest, gens), S.One


def _is_primitive(expr: Any, threshold: int) -> bool:
    return 4 * len(expr._args) >= threshold and _is_primitive_polynomial(expr)


@functools.lru_cache(1024)
def _is_primitive_polynomial(expr: Any) -> bool:
    found = polynomial_in(expr)
    return bool(
        found
        and all(type(value) is int for value in found[1].values())
        and math.gcd(*found[1].values()) == 1
        and expression(found[1], found[0]) == expr
    )


def remembered(function: Any) -> Callable[..., Any]:
    """Keeps its results on large expressions in SymPy's cache."""
    cached = cacheit(lambda *arguments, **options: function.__wrapped__(*arguments, **options))

    def shortcut(threshold: int, expr: Any, *arguments: Any, **options: Any) -> Any:
        return cached(expr, *arguments, **options) if has_size(expr, threshold) else None

    return shortcut


_factor, _powsimp = remembered(sympy.factor), remembered(sympy.powsimp)


def factor(threshold: int, expr: Any, *gens: Any, **options: Any) -> Any:
    is_monomial = not gens and not options and isinstance(expr, sympy.Expr) and powers_in(expr) is not None
    return expr if is_monomial else _factor(threshold, expr, *gens, **options)


def powsimp(threshold: int, expr: Any, *settings: Any, **options: Any) -> Any:
    """It has nothing to do in an expanded polynomial, and takes long to find that out."""
    if not isinstance(expr, sympy.Expr):
        return None
    found = polynomial_in(expr)
    is_expanded = expression(found[1], found[0]) == expr if found else powers_in(expr) is not None
    return expr if is_expanded else _powsimp(threshold // 4, expr, *settings, **options)


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.core.expr:Expr.expand(self, deep, modulus, power_base, power_exp, mul, log, multinomial, basic, hints)": (
        expand_large
    ),
    "sympy.core.traversal:bottom_up(rv, F, atoms, nonbasic)": bottom_up,
    "sympy.simplify.fu:trig_split(a, b, two)": unrelated_terms,
    "sympy.core.function:count_ops(expr, visual)": count_ops,
    "sympy.core.exprtools:_gcd_terms(terms, isprimitive, fraction)": common_factor,
    "sympy.core.add:Add.as_content_primitive(self, radical, clear)": lambda threshold, expr, *_, **__: (
        (S.One, expr) if _is_primitive(expr, threshold) else None
    ),
    "sympy.core.add:Add.primitive(self)": lambda threshold, expr: (
        (S.One, expr) if _is_primitive(expr, threshold) else None
    ),
    "sympy.core.add:Add.as_numer_denom(self)": lambda threshold, expr: (
        (expr, S.One) if _is_primitive(expr, threshold) else None
    ),
    "sympy.core.exprtools:factor_terms(expr, radical, clear, fraction, sign)": remembered(sympy.factor_terms),
    "sympy.polys.rationaltools:together(expr, deep, fraction)": remembered(sympy.together),
    "sympy.polys.polytools:factor(f, gens, deep, args)": factor,
    "sympy.simplify.powsimp:powsimp(expr, deep, combine, force, measure)": powsimp,
    "sympy.simplify.simplify:signsimp(expr, evaluate)": remembered(sympy.signsimp),
}
