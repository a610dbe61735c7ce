"""Expanded polynomials in SymPy's symbols, read and built without its slow simplifier."""

import functools
from collections.abc import Mapping
from typing import Any

import sympy

# The symbols, and for each row of exponents its coefficient.
Monomials = tuple[list[Any], dict[tuple[int, ...], Any]]

FORMS = {"+": sympy.Add, "*": sympy.Mul, "^": sympy.Pow}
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

    hensel has combined like terms and like factors. Among plain symbols, SymPy would have only their order to change.
    """

    def __init__(self, named: Mapping[str, Any]) -> None:
        self.built: list[Any] = []
        self._named = named
        # The places of numbers, of symbols and their whole powers, and of all those with their products.
        self._numbers: set[int] = set()
        self._powers: set[int] = set()
        self._terms: set[int] = set()

    def add(self, tag: str, content: Any) -> None:
        place = len(self.built)
        if tag == "number":
            expr = sympy.Integer(content[0]) if content[1] == 1 else sympy.Rational(*content)
            self._numbers.add(place)
        elif tag == "*" and all(own in self._powers or own in self._numbers for own in content):
            expr = self._in_order(sympy.Mul, content)
            self._terms.add(place)
        elif tag == "+" and self._terms.issuperset(content):
            expr = self._in_order(sympy.Add, content)
        else:
            expr = self._named[content] if tag == "name" else FORMS[tag](*[self.built[own] for own in content])
            is_power = tag == "^" and content[0] in self._powers and expr.is_Pow and expr.exp.is_Integer
            if _is_symbol(expr.base if is_power else expr) and (is_power or tag == "name"):
                self._powers.add(place)
        if place in self._numbers or place in self._powers:
            self._terms.add(place)
        self.built.append(expr)

    def _in_order(self, form: Any, places: list[int]) -> Any:
        numbers = [self.built[place] for place in places if place in self._numbers]
        others = sorted((self.built[place] for place in places if place not in self._numbers), key=IN_ORDER)
        return form(*numbers, *others, evaluate=False)
