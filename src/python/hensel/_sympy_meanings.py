"""What generators such as `exp(a/2)` stand for, as text, so that the relations among them can be found."""

from collections.abc import Mapping
from typing import Any

import sympy

WAVES = "sin cos tan cot sec csc sinh cosh tanh coth sech csch".split()
# Each means the same to both sides, on its cuts too.
NAMED: dict[str, Any] = {
    **{
        name: getattr(sympy, name)
        for name in [*WAVES, *"exp log asin acos atan asinh acosh atanh atan2 gamma erf".split()]
    },
    "abs": sympy.Abs,
    "signum": sympy.sign,
    "%i": sympy.I,
    "%e": sympy.E,
    "%pi": sympy.pi,
    "%gamma": sympy.EulerGamma,
}
NAMES = {value: name for name, value in NAMED.items()}


def is_power_alike(power: Any) -> bool:
    """An odd root of a negative number is real in hensel, and the principal one in SymPy."""
    return bool(power.base.is_positive or power.exp.is_Rational and (power.exp.q == 1 or power.exp.q % 2 == 0))


class Meanings:
    def __init__(self) -> None:
        # All that a result may name beside the generators.
        self.named = dict(NAMED)
        self._names: dict[Any, str] = {}

    def of(self, generators: Mapping[str, Any]) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
        """The names that have a meaning with that, and the names of symbols with what is assumed of them."""
        self._names = {gen: name for name, gen in generators.items()}
        found = [(name, self._spelled(gen)) for name, gen in generators.items() if name != "%i"]
        meanings = [(name, text) for name, text in found if text is not None]
        free = [(name, gen) for gen, name in self._names.items() if name not in dict(meanings) and name != "%i"]
        assumptions = [(name, kind) for name, gen in free if meanings for kind in assumed(gen)]
        return meanings, assumptions

    def _spelled(self, expr: Any) -> str | None:
        """Nothing for a symbol, or for anything else that is unknown to hensel."""
        if expr.is_Rational:
            return f"({expr.p}/{expr.q})"
        if expr.is_Atom:
            return "%phi" if expr is sympy.GoldenRatio else NAMES.get(expr)
        if not (expr.is_Add or expr.is_Mul or expr.is_Pow or expr.func in NAMES or expr.func is sympy.factorial):
            return None
        args = [self._spelled(arg) or self._name(arg) for arg in expr.args]
        if expr.is_Add or expr.is_Mul:
            return "(" + ("+" if expr.is_Add else "*").join(args) + ")"
        if not expr.is_Pow:
            return f"({args[0]})!" if expr.func is sympy.factorial else f"{NAMES[expr.func]}({','.join(args)})"
        return f"({args[0]}^{args[1]})" if is_power_alike(expr) else f"exp({args[1]}*log({args[0]}))"

    def _name(self, expr: Any) -> str:
        name = self._names.setdefault(expr, f"h_{len(self._names):06}")
        self.named[name] = expr
        return name


def assumed(symbol: Any) -> list[str]:
    holds = {"complex": not symbol.is_real, "positive": symbol.is_positive, "integer": symbol.is_integer}
    return [kind for kind, is_so in holds.items() if is_so]
