"""SymPy's expressions with their functions, which cross as hensel's own."""

from typing import Any

import sympy

from ._call import Node
from ._sympy import SympyCall, ground_domain
from ._sympy_meanings import NAMED, NAMES, assumed, is_power_alike

ENDS = {sympy.oo: "inf", -sympy.oo: "minf"}


def _real_power(base: Any, exponent: Any) -> Any:
    """An odd root of a negative number is real in hensel, and the principal one in SymPy."""
    if exponent.is_Rational and exponent.q % 2 == 1 and exponent.q > 1 and base.is_negative:
        return (-1) ** exponent.p * (-base) ** exponent
    return base**exponent


class CalculusCall(SympyCall):
    def _add_poly(self, poly: Any) -> int:
        if ground_domain(poly.domain).is_FiniteField:
            raise ValueError(f"this takes no polynomial over the domain {poly.domain}")
        return self.add(poly.as_expr())

    def _add_expr(self, whole: Any) -> int:
        if whole not in self._places:
            self._places[whole] = self._add_tree(whole)
        return self._places[whole]

    def _add_tree(self, expr: Any) -> int:
        if expr in ENDS:
            return self.push("name", ENDS[expr])
        if expr.is_Atom and expr in NAMES:
            return self.push("name", NAMES[expr])
        if expr.is_Pow and not is_power_alike(expr):
            if expr.exp.is_Rational and not expr.base.is_number:
                raise ValueError(
                    f"{expr} is a principal root, and hensel's odd roots are real; declare its base positive"
                )
            return self.add(sympy.exp(expr.exp * sympy.log(expr.base), evaluate=False))
        if expr.is_Add or expr.is_Mul or expr.is_Pow:
            return self.push("+" if expr.is_Add else "*" if expr.is_Mul else "^", [self.add(arg) for arg in expr.args])
        if expr.func in NAMES:
            return self.push("(", [self.push("name", NAMES[expr.func]), *map(self.add, expr.args)])
        return self._add_leaf(expr)

    def prepare(self, operation: str, variables: list[int]) -> list[int]:
        variables = super().prepare(operation, variables)
        self._check_independent([gen for gen, place in self._generators.items() if place in variables])
        self.assumptions = [(name, kind) for name, gen in self._named.items() if name != "%i" for kind in assumed(gen)]
        self._named = NAMED | {"%phi": sympy.GoldenRatio} | self._named
        return variables

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        forms, built = (
            {"(": lambda head, *args: head(*args), "+": sympy.Add, "*": sympy.Mul, "^": _real_power},
            list[Any](),
        )
        for tag, content in nodes:
            if tag == "name" and content not in self._named:
                raise ValueError(f"the result holds {content}, which has no form in SymPy")
            if tag in ("name", "number"):
                built.append(self._named[content] if tag == "name" else sympy.Rational(*content))
            else:
                built.append(forms[tag](*(built[place] for place in content)))  # type: ignore[operator]
        return [built[place] for place in places]
