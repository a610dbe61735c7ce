"""The form in which SymPy's `simplify` leaves a quotient in lowest terms."""

import functools
import math
from typing import Any

import sympy

from .._sympy_terms import monomials


def _has_common_factor(poly: Any) -> bool:
    """Whether a number, a sign or a symbol can be taken out of all its terms."""
    _, terms = monomials(poly) or ([], {})
    if not terms or not all(isinstance(own, int) for own in terms.values()):
        return True
    return math.gcd(*terms.values()) > 1 or max(terms.values()) < 0 or any(map(all, zip(*terms, strict=True)))


def most_operations(cancelled: Any) -> int:
    """A close bound on what `count_ops` finds in a quotient of expanded polynomials, in far less time."""
    terms = [term for side in sympy.fraction(cancelled) for term in sympy.Add.make_args(side)]
    factors = [factor for term in terms for factor in sympy.Mul.make_args(term)]
    return 1 + sum(1 if factor.is_Symbol or factor.is_Integer else 2 for factor in factors)


def _shortest_form(cancelled: Any) -> Any:
    """Common factors come out of the sums where that saves operations. Of equally short forms, the first stays."""
    shortest = functools.partial(min, key=functools.cache(sympy.count_ops))
    form = sympy.factor_terms(shortest(sympy.together(cancelled), cancelled), sign=False)
    form = shortest(sympy.powsimp(form, combine="exp", deep=True), sympy.powsimp(form), form, cancelled)
    form = shortest(form, sympy.factor_terms(form), sympy.expand_mul(form))
    return sympy.Mul(*form.args) if form.is_Mul and len(form.args) == 2 else form


def simplest_form(cancelled: Any) -> Any:
    """Two sums with nothing to take out have no other form."""
    is_bare = all(side.is_Add and not _has_common_factor(side) for side in sympy.fraction(cancelled))
    form = cancelled if is_bare else _shortest_form(cancelled)
    if form.could_extract_minus_sign():
        above, below = sympy.fraction(form)
        form = sympy.signsimp(-above / -below)
    return form if is_bare else form.doit()
