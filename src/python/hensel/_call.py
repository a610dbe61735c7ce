"""One call of the native part. Its arguments become a flat list of nodes, and so do its results."""

import math
import numbers
import operator
import time
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from . import _native

# A tag and its content. Operators name their operands by places in the list.
Node = tuple[str, Any]


class Request(NamedTuple):
    operation: str
    operands: list[int]
    variables: list[int]
    extension: list[int]
    relations: list[tuple[int, int]]
    form: str
    meanings: list[tuple[str, str]]
    assumptions: list[tuple[str, str]]
    switches: list[str]


class Clock:
    """The time that a call has left."""

    def __init__(self, timeout: float | None) -> None:
        if timeout is not None and not timeout >= 0:
            raise ValueError(f"timeout must be a number of seconds that is not negative, but is {timeout}")
        self._end = math.inf if timeout is None else time.monotonic() + float(timeout)

    def left(self) -> float | None:
        if self._end == math.inf:
            return None
        if (seconds := self._end - time.monotonic()) <= 0:
            raise TimeoutError("the time limit ran out")
        return seconds


class Call:
    """With text and numbers for arguments, and text for results. Subclasses serve the other kinds."""

    form = "text"

    def __init__(self, modulus: int | None = None, extension: Iterable[Any] = (), timeout: float | None = None) -> None:
        self.modulus = None if modulus is None else operator.index(modulus)
        self.extension = list(extension)
        self.clock = Clock(timeout)
        self.nodes: list[Node] = []
        self.relations: list[tuple[int, int]] = []
        # For some names: what they stand for, and what is assumed of them.
        self.meanings: list[tuple[str, str]] = []
        self.assumptions: list[tuple[str, str]] = []
        self.switches: list[str] = []

    def push(self, tag: str, content: Any) -> int:
        self.nodes.append((tag, content))
        return len(self.nodes) - 1

    def add(self, value: Any) -> int:
        """The place of an argument's node."""
        if isinstance(value, str):
            return self.push("text", value)
        if isinstance(value, numbers.Rational):
            return self.push("number", value)
        if isinstance(value, _native.Value):
            return self.push("value", value)
        if isinstance(value, list | tuple):
            return self.push("[", [self.add(item) for item in value])
        if isinstance(value, numbers.Number):
            raise TypeError(f"{value!r} is not exact; write it as a Fraction")
        raise TypeError(f"expected text, a number, a hensel.Poly or a SymPy expression, but got {type(value).__name__}")

    def add_variable(self, variable: Any) -> int:
        return self.add(variable)

    def add_system(self, system: Any) -> int:
        return self.add(system)

    def new_variable(self, name: str) -> Any:
        return name

    def quotient(self, numerator: int, denominator: int) -> int:
        return self.push("*", [numerator, self.push("^", [denominator, self.push("number", -1)])])

    def use_modulus(self, modulus: int | None) -> None:
        """Takes on that of an argument."""
        if None not in (modulus, self.modulus) and modulus != self.modulus:
            raise ValueError(f"the moduli {self.modulus} and {modulus} do not mix")
        self.modulus = self.modulus if modulus is None else modulus

    def prepare(self, operation: str, variables: list[int]) -> list[int]:
        """Completes the nodes once all arguments are in, and settles the variables."""
        return variables

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        return [nodes[place][1] for place in places]

    def _compute(
        self, operation: str, operands: list[int], variables: Sequence[Any] = ()
    ) -> tuple[list[Node], list[int], list[int]]:
        named = [self.add_variable(variable) for variable in variables]
        extension = [self.add(generator) for generator in self.extension]
        named = self.prepare(operation, named)
        request = Request(
            operation,
            operands,
            named,
            extension,
            self.relations,
            self.form,
            self.meanings,
            self.assumptions,
            self.switches,
        )
        return _native.compute(self.nodes, request, self.modulus, self.clock.left())

    def run(self, operation: str, operands: list[int], variables: Sequence[Any] = ()) -> tuple[list[Any], list[int]]:
        """The results, and for factors their multiplicities."""
        nodes, places, counts = self._compute(operation, operands, variables)
        return self.results(nodes, places), counts

    def numbers(
        self, operation: str, operand: int, digits: int, unknowns: Sequence[Any] = ()
    ) -> list[list[tuple[str, str]]]:
        """Each solution as often as it is one, with the real and the imaginary part of each value in decimal."""
        nodes, places, counts = self._compute(
            operation, [operand, self.push("number", operator.index(digits))], unknowns
        )
        parts = [nodes[place][1] for place in places]
        values, size = list(zip(parts[::2], parts[1::2], strict=True)), max(len(unknowns), 1)
        return [values[size * index : size * (index + 1)] for index, count in enumerate(counts) for _ in range(count)]

    def result(self, operation: str, operands: Sequence[Any], variables: Sequence[Any] = ()) -> Any:
        return self.run(operation, [self.add(operand) for operand in operands], variables)[0][0]

    def factored(self, operand: Any, variables: Sequence[Any]) -> Any:
        return self.result("factor", [operand], variables)

    def apart(self, operand: Any, variables: Sequence[Any]) -> Any:
        return self.result("apart", [operand], variables)

    def factor_list(self, operation: str, operand: Any, variables: Sequence[Any]) -> tuple[Any, list[tuple[Any, int]]]:
        (constant, *factors), counts = self.run(operation, [self.add(operand)], variables)
        if any(count < 0 for count in counts):
            raise ValueError(f"{operation} takes a polynomial, but got a quotient")
        return constant, list(zip(factors, counts, strict=True))

    def solution_set(self, values: list[Any]) -> Any:
        return {tuple(values)} if values else set()
