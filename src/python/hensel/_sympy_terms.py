"""Expanded polynomials in SymPy's symbols, read and built without its slow simplifier."""

import functools
from collections.abc import Mapping
from typing import Any

import sympy

# The symbols, and for each row of exponents its coefficient.
Monomials = tuple[list[Any], dict[tuple[int, ...], Any]]

FORMS = {"(": lambda function, *args: function(*args), "+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}
# With more symbols than this, rows of exponents would be mostly zeros.
MOST_COLUMNS = 64
# SymPy keeps operands in this order, but for a number, which goes first.
IN_ORDER = functools.cmp_to_key(sympy.Basic.compare)


def _is_symbol(expr: Any) -> bool:
    return type(expr) in (sympy.Symbol, sympy.Dummy) and bool(expr.is_commutative)


def monomials(expr: Any) -> Monomials | None:
    """The symbols and the terms of an expanded polynomial with rational coefficients, if it is one.

    This is the common case of large input. SymPy's `==` is slow, so a factor is known again by its identity.
    """
    symbols: dict[Any, int] = {}
    powers: dict[int, tuple[int, int]] = {}
    rows, column_and_exponent = [], powers.__getitem__
    for term in expr.args if type(expr) is sympy.Add else [expr]:
        factors = term.args if type(term) is sympy.Mul else (term,)
        first, coefficient = factors[0], 1
        if first.is_Rational:
            coefficient, factors = first.p if first.q == 1 else first, factors[1:]
        try:
            row = dict(map(column_and_exponent, map(id, factors)))
        except KeyError:
            for factor in factors:
                base, exponent = factor.args if type(factor) is sympy.Pow else (factor, sympy.S.One)
                if not (_is_symbol(base) and exponent.is_Integer and 0 < exponent.p < 1 << 16):
                    return None
                powers[id(factor)] = symbols.setdefault(base, len(symbols)), exponent.p
            row = dict(map(column_and_exponent, map(id, factors)))
        if len(row) < len(factors) or len(symbols) > MOST_COLUMNS:
            return None
        rows.append((coefficient, row))
    columns, zeros = range(len(symbols)), [0] * len(symbols)
    terms = {tuple(map(row.get, columns, zeros)): coefficient for coefficient, row in rows}
    return (list(symbols), terms) if len(terms) == len(rows) else None


class Builder:
    """Turns the nodes of results into expressions.

    In a monomial, or a sum of distinct ones, SymPy would have only the order to change.
    """

    def __init__(self, named: Mapping[str, Any]) -> None:
        self.built: list[Any] = []
        self._named = named
        # By their places: the symbol of each whole power of one, and the powers in each monomial.
        self._bases: dict[int, Any] = {}
        self._powers: dict[int, frozenset[Any]] = {}

    def add(self, tag: str, content: Any) -> None:
        place = len(self.built)
        if tag == "number":
            expr = sympy.Integer(content[0]) if content[1] == 1 else sympy.Rational(*content)
            if content[0] != 0:
                self._powers[place] = frozenset()
        elif tag == "*" and self._is_monomial(content):
            expr = self._in_order(sympy.Mul, content)
            self._powers[place] = frozenset(self.built[own] for own in content if own in self._bases)
        elif tag == "+" and self._are_unlike_monomials(content):
            expr = self._in_order(sympy.Add, content)
        else:
            expr = self._named[content] if tag == "name" else FORMS[tag](*[self.built[own] for own in content])
            base = expr.base if isinstance(expr, sympy.Pow) and expr.exp.is_Integer else expr
            if _is_symbol(base):
                self._bases[place], self._powers[place] = base, frozenset([expr])
        self.built.append(expr)

    def _is_monomial(self, places: list[int]) -> bool:
        """Whether they hold powers of distinct symbols, and at most one number, which is neither 0 nor 1."""
        bases = {self._bases[place] for place in places if place in self._bases}
        numbers = [self.built[place] for place in places if place not in self._bases]
        is_coefficient = len(numbers) == 1 and numbers[0].is_Rational and numbers[0].p not in (0, numbers[0].q)
        return len(bases) > 0 and len(bases) + is_coefficient == len(places)

    def _are_unlike_monomials(self, places: list[int]) -> bool:
        return len({self._powers[place] for place in places if place in self._powers}) == len(places)

    def _in_order(self, form: Any, places: list[int]) -> Any:
        operands = [self.built[place] for place in places]
        others = sorted((own for own in operands if not own.is_Rational), key=IN_ORDER)
        return form(*(own for own in operands if own.is_Rational), *others, evaluate=False)
