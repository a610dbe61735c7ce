"""Polynomials and their quotients, which stay in hensel's own form between calls."""

from __future__ import annotations

import itertools
import numbers
import operator
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from . import _native
from ._call import Call, Node

Number: TypeAlias = int | Fraction
Operand: TypeAlias = "Poly | RationalFunction | Number"
Variable: TypeAlias = "str | Poly"


class PolyCall(Call):
    """With `Poly`s and `RationalFunction`s for results, over the field of those among the arguments."""

    form = "values"

    def add(self, value: Any) -> int:
        if isinstance(value, RationalFunction):
            return self.quotient(self.add(value.numerator), self.add(value.denominator))
        if not isinstance(value, Poly):
            return super().add(value)
        self.use_modulus(value._modulus)
        known = [own for own in self.extension if isinstance(own, _native.Value)]
        self.extension[len(known) : len(known)] = [root for root in value._roots if root not in known]
        return self.push("value", value._value)

    def add_variable(self, variable: Any) -> int:
        return self.push("name", variable) if isinstance(variable, str) else self.add(variable)

    def prepare(self, operation: str, variables: list[int]) -> list[int]:
        self._roots = tuple(own if isinstance(own, _native.Value) else Poly(own)._value for own in self.extension)
        return variables

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        def value(place: int) -> Any:
            tag, content = nodes[place]
            if tag == "[":
                parts = [value(part) for part in content]
                return parts if self.form == "printed" else RationalFunction._of(*parts)
            return content if tag == "text" else Poly._of(content, self.modulus, self._roots)

        return [value(place) for place in places]

    def _with_look(self, operation: str, operand: Any, variables: Sequence[Any]) -> Any:
        value = self.result("cancel", [operand])
        printing = PolyCall(self.modulus, self._roots, self.clock.left())
        printing.form = "printed"
        value._look = tuple(printing.result(operation, [operand], variables))
        return value

    def factored(self, operand: Any, variables: Sequence[Any]) -> Any:
        return self._with_look("factor", operand, variables)

    def apart(self, operand: Any, variables: Sequence[Any]) -> Any:
        return self._with_look("apart", operand, variables)

    def factor_list(self, operation: str, operand: Any, variables: Sequence[Any]) -> tuple[Any, list[tuple[Any, int]]]:
        constant, factors = super().factor_list(operation, operand, variables)
        return constant._plain(), factors


class NumberCall(PolyCall):
    """For arguments that are all Python's numbers."""

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        return [value._plain() for value in super().results(nodes, places)]

    def factored(self, operand: Any, variables: Sequence[Any]) -> Any:
        return self.result("cancel", [operand])

    apart = factored

    def factor_list(self, operation: str, operand: Any, variables: Sequence[Any]) -> tuple[Any, list[tuple[Any, int]]]:
        return self.factored(operand, variables), []


def _combine(tag: str, first: Any, second: Any) -> Any:
    if not all(isinstance(operand, _Arithmetic | numbers.Rational) for operand in (first, second)):
        return NotImplemented
    call = PolyCall()
    left, right = call.add(first), call.add(second)
    if tag == "-":
        tag, right = "+", call.push("*", [call.push("number", -1), right])
    return call.run("cancel", [call.quotient(left, right) if tag == "/" else call.push(tag, [left, right])])[0][0]


class _Arithmetic:
    """What polynomials and quotients share. Every result is in lowest terms, and is a `Poly` if it can be."""

    __slots__ = ("_look",)
    # How `factor` or `apart` wrote it, on one line and in LaTeX.
    _look: tuple[str, str] | None

    def __add__(self, other: Operand) -> Any:
        return _combine("+", self, other)

    def __radd__(self, other: Number) -> Any:
        return _combine("+", other, self)

    def __sub__(self, other: Operand) -> Any:
        return _combine("-", self, other)

    def __rsub__(self, other: Number) -> Any:
        return _combine("-", other, self)

    def __mul__(self, other: Operand) -> Any:
        return _combine("*", self, other)

    def __rmul__(self, other: Number) -> Any:
        return _combine("*", other, self)

    def __truediv__(self, other: Operand) -> Any:
        return _combine("/", self, other)

    def __rtruediv__(self, other: Number) -> Any:
        return _combine("/", other, self)

    def __neg__(self) -> Any:
        return _combine("*", -1, self)

    def __pos__(self) -> Any:
        return self

    def __pow__(self, exponent: int) -> Any:
        if not isinstance(exponent, numbers.Integral):
            return NotImplemented
        if isinstance(self, Poly) and self.modulus is not None and not self._roots and self and not self.gens:
            return self * 0 + pow(int(self.as_dict()[()]), operator.index(exponent), self.modulus)
        return _combine("^", self, exponent) if exponent else self * 0 + 1

    def diff(self, variable: Variable | None = None) -> Any:
        """The derivative. The variable may be left out if there is only one.

        >>> Poly("x^3*y").diff("x")
        Poly('3*x^2*y')
        """
        return PolyCall().result("diff", [self], [] if variable is None else [variable])

    def subs(self, values: Mapping[Any, Operand]) -> Any:
        """With each variable replaced by its value, all at once.

        >>> Poly("x^2-y").subs({"x": Poly("y"), "y": 4})
        Poly('y^2-4')
        """
        return PolyCall().result("subs", [self, *values.values()], list(values))

    def _printed(self, form: str) -> Any:
        call = PolyCall()
        call.form = form
        return call.result("same", [self])

    def __str__(self) -> str:
        return self._look[0] if self._look else str(self._printed("text"))

    def _repr_latex_(self) -> str | None:
        if len(str(self)) > 10_000:
            return None
        return "$" + (self._look or self._printed("printed"))[1].replace("<", "<{}") + "$"


class Poly(_Arithmetic):
    """An immutable polynomial in named variables: over the rationals, modulo a prime, or over a number field.

    It is made from text, a number, another `Poly`, or a SymPy polynomial in symbols. `extension` is a minimal
    polynomial, or a list of them; the new variable of each then stands for its root.

    >>> x, y = Poly("x"), Poly("y")
    >>> (x + y) ** 2 / 2
    Poly('y^2/2+x*y+x^2/2')
    >>> Poly("x+1", modulus=3) ** 3
    Poly('x^3+1', modulus=3)
    >>> Poly("a+1", extension="a^2-2") ** -1
    Poly('a-1', extension=['a^2-2'])
    """

    __slots__ = ("_value", "_modulus", "_roots")
    _value: _native.Value
    _modulus: int | None
    _roots: tuple[_native.Value, ...]

    def __new__(cls, value: Any = 0, *, modulus: int | None = None, extension: Any = None) -> Poly:
        call = PolyCall(modulus, generators(extension))
        if type(value).__module__.partition(".")[0] == "sympy":
            from ._sympy import add_by_names

            place = add_by_names(call, value)
        else:
            place = call.add(value)
        return _polynomial(call, place)

    @classmethod
    def _of(cls, value: _native.Value, modulus: int | None, roots: tuple[_native.Value, ...]) -> Poly:
        poly = object.__new__(cls)
        poly._value, poly._modulus, poly._roots, poly._look = value, modulus, roots, None
        return poly

    @staticmethod
    def from_dict(
        terms: Mapping[tuple[int, ...], Number], *gens: str, modulus: int | None = None, extension: Any = None
    ) -> Poly:
        """From the coefficient for each tuple of exponents.

        >>> Poly.from_dict({(2, 1): 3, (0, 0): -5}, "x", "y")
        Poly('3*x^2*y-5')
        """
        call = PolyCall(modulus, generators(extension))
        if not all(isinstance(name, str) and name not in ("", "%i") for name in gens):
            raise ValueError(f"the variables must be names, but are {gens}")
        return _polynomial(call, call.push("terms", ([call.push("name", name) for name in gens], terms.items())))

    def as_dict(self) -> dict[tuple[int, ...], Number]:
        """The coefficient for each tuple of exponents of `gens`, from the greatest term down.

        >>> Poly("3*x^2*y-1/2").as_dict()
        {(2, 1): 3, (0, 0): Fraction(-1, 2)}
        """
        return {
            powers: above if below == 1 else Fraction(above, below) for powers, (above, below) in self._value.terms()
        }

    def terms(self) -> list[tuple[tuple[int, ...], Number]]:
        """The items of `as_dict`."""
        return list(self.as_dict().items())

    @property
    def gens(self) -> tuple[str, ...]:
        """The names that occur, in order, with those of any roots."""
        return tuple(self._value.variables())

    @property
    def modulus(self) -> int | None:
        """The prime, if there is one. Coefficients are its residues of least magnitude."""
        return self._modulus

    @property
    def extension(self) -> list[Poly]:
        """The minimal polynomials of the roots."""
        return [Poly._of(root, None, ()) for root in self._roots]

    def degree(self, variable: Variable | None = None) -> int:
        """The degree in one variable, or else the total degree. That of zero is -1.

        >>> Poly("x^3*y+y^2").degree("y"), Poly("x^3*y+y^2").degree()
        (2, 4)
        """
        if variable is None:
            roots = {name for root in self._roots for name in root.variables()}
            counts = [name not in roots for name in self.gens]
            return max((sum(itertools.compress(powers, counts)) for powers, _ in self._value.terms()), default=-1)
        if isinstance(variable, Poly) and variable.terms() != [((1,), 1)]:
            raise ValueError(f"{variable} is not a variable")
        degree = self._value.degree(variable if isinstance(variable, str) else variable.gens[0])
        return -1 if degree is None else degree

    def div(self, divisor: Poly | Number, variable: Variable | None = None) -> tuple[Any, Any]:
        """The quotient and the remainder in one variable, which may be left out if it is the only one.

        >>> Poly("x^3+1").div(Poly("2*x"))
        (Poly('x^2/2'), Poly('1'))
        """
        call = PolyCall()
        quotient, remainder = call.run(
            "div", [call.add(self), call.add(divisor)], [] if variable is None else [variable]
        )[0]
        return quotient, remainder

    def as_expr(self, *symbols: Any) -> Any:
        """The SymPy expression, in these symbols where their names fit, and otherwise in plain ones."""
        from ._sympy import from_poly

        return from_poly(self, symbols)

    _sympy_ = as_expr

    def _plain(self) -> Poly | Number:
        """Python's own number, if it is one."""
        return self if self.gens else self.as_dict().get((), 0)

    def __bool__(self) -> bool:
        return len(self._value) > 0

    def __eq__(self, other: object) -> bool:
        """Polynomials over different fields differ. A constant equals the number that it prints as."""
        if isinstance(other, numbers.Rational):
            return not self.gens and self._plain() == other
        if not isinstance(other, Poly):
            return NotImplemented
        return (self._value, self._modulus, self._roots) == (other._value, other._modulus, other._roots)

    def __hash__(self) -> int:
        return hash(self._value if self.gens else self._plain())

    def __repr__(self) -> str:
        modulus = "" if self._modulus is None else f", modulus={self._modulus}"
        extension = f", extension={[str(root) for root in self.extension]}" if self._roots else ""
        return f"Poly({str(self)!r}{modulus}{extension})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Poly, (), (1, self.gens, self.as_dict(), self._modulus, self.extension, self._look)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        gens, terms, modulus, extension, look = _stored(state)
        poly = Poly.from_dict(terms, *gens, modulus=modulus, extension=extension)
        self._value, self._modulus, self._roots, self._look = poly._value, poly._modulus, poly._roots, look


class RationalFunction(_Arithmetic):
    """A quotient of `Poly`s in lowest terms, whose denominator is no number. `/` makes them.

    >>> 1 / Poly("x-1") - 1 / Poly("x+1")
    <RationalFunction 2/(x^2-1)>
    """

    __slots__ = ("_parts",)
    _parts: tuple[Poly, Poly]

    def __init__(self, *arguments: object) -> None:
        raise TypeError("a RationalFunction is made by dividing one Poly by another")

    @classmethod
    def _of(cls, numerator: Poly, denominator: Poly) -> RationalFunction:
        quotient = object.__new__(cls)
        quotient._parts, quotient._look = (numerator, denominator), None
        return quotient

    @property
    def numerator(self) -> Poly:
        """It has no fractions among its coefficients."""
        return self._parts[0]

    @property
    def denominator(self) -> Poly:
        """Likewise, and its leading coefficient is positive."""
        return self._parts[1]

    def as_expr(self, *symbols: Any) -> Any:
        """The SymPy expression, as for a `Poly`."""
        return self.numerator.as_expr(*symbols) / self.denominator.as_expr(*symbols)

    _sympy_ = as_expr

    def __eq__(self, other: object) -> bool:
        return self._parts == other._parts if isinstance(other, RationalFunction) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._parts)

    def __repr__(self) -> str:
        return f"<RationalFunction {self}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return operator.truediv, self._parts, (1, self._look)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        (self._look,) = _stored(state)


def generators(extension: Any) -> Iterable[Any]:
    """The items of an `extension` argument."""
    if extension is None or isinstance(extension, bool):
        return []
    return extension if isinstance(extension, list | tuple | set) else [extension]


def _polynomial(call: PolyCall, place: int) -> Poly:
    [value], _ = call.run("cancel", [place])
    if not isinstance(value, Poly):
        raise ValueError("expected a polynomial, but got a quotient; divide one Poly by another for that")
    return value


def _stored(state: tuple[Any, ...]) -> tuple[Any, ...]:
    if state[0] != 1:
        raise ValueError(f"this pickle has format {state[0]}, which needs a later version of hensel")
    return state[1:]
