"""Rational functions in generators that SymPy leaves alone: how they are recognised, and how they come back."""

import functools
import itertools
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy
from sympy import Add, Integer, Mul, Pow, Rational
from sympy.core.function import AppliedUndef
from sympy.polys.polyutils import _sort_gens

from .._call import Call, Node
from .._sympy_meanings import WAVES
from .._sympy_terms import IN_ORDER, monomials

Terms = dict[tuple[int, ...], Any]

FUNCTIONS = {getattr(sympy, name) for name in WAVES}
# With more than this, rows of exponents would be mostly zeros.
MOST_GENERATORS = 64


@functools.lru_cache(4096)
def is_inert(expr: Any) -> bool:
    """Whether its products and powers stay as they are written, and no pass of `expand` or `cancel` changes it."""
    if not isinstance(expr, sympy.Expr) or not expr.is_commutative:
        return False
    if type(expr) in (sympy.Symbol, sympy.Dummy) or expr is sympy.pi:
        return not expr.is_zero and expr.is_finite is not False
    if type(expr).default_assumptions.get("zero") or type(expr).default_assumptions.get("infinite"):
        return False
    inner = expr.expr if type(expr) is sympy.Derivative else expr
    if not (type(expr) in FUNCTIONS or isinstance(inner, AppliedUndef)) or expr.is_number:
        return False
    return all(map(_is_settled, inner.args))


def _is_settled(argument: Any) -> bool:
    if argument.is_Rational or is_inert(argument):
        return True
    is_linear = all(own.is_Rational or is_inert(own.as_coeff_Mul(rational=True)[1]) for own in Add.make_args(argument))
    return is_linear and sympy.signsimp(argument) == argument == sympy.factor_terms(argument, radical=True)


@functools.lru_cache(1 << 15)
def powers_in(term: Any) -> dict[Any, int] | None:
    """The exponent of each generator, if it is a fraction times powers of inert ones, as SymPy would write that."""
    factors = term._args if type(term) is Mul else (term,)
    has_number, powers = isinstance(factors[0], Rational), {}
    for factor in factors[has_number:]:
        base, exponent = factor._args if type(factor) is Pow else (factor, None)
        if (
            not is_inert(base)
            or base in powers
            or not (exponent is None or type(exponent) is Integer and exponent.p > 1)
        ):
            return None
        powers[base] = 1 if exponent is None else exponent.p
    is_written = (
        len(factors) == 1
        or factors[0] not in (0, 1)
        and all(a.compare(b) < 0 for a, b in itertools.pairwise(factors[has_number:]))
    )
    return powers if is_written else None


def terms_in(summands: Sequence[Any]) -> tuple[list[Any], Terms] | None:
    """The generators and the terms, if they are distinct monomials."""
    rows = [powers_in(term) if isinstance(term, sympy.Basic) else None for term in summands]
    known = [row for row in rows if row is not None]
    gens = list({gen: None for row in known for gen in row})
    if len(known) < len(rows) or len(gens) > MOST_GENERATORS:
        return None
    zeros, numbers = [0] * len(gens), [term._args[0] if type(term) is Mul else term for term in summands]
    values = [(own.p if own.q == 1 else own) if isinstance(own, Rational) else 1 for own in numbers]
    terms = {tuple(map(row.get, gens, zeros)): value for row, value in zip(known, values, strict=True)}
    return (gens, terms) if len(terms) == len(rows) and 0 not in values else None


@functools.lru_cache(1024)
def polynomial_in(expr: Any) -> tuple[list[Any], Terms] | None:
    """`terms_in` of a sum."""
    return terms_in(expr._args) if type(expr) is Add else None


def has_size(expr: Any, threshold: int) -> bool:
    """Whether its sums and products, at any depth, have so many operands. A power counts by its exponent."""
    pending, size = [expr], 0
    for part in pending:
        kind = type(part)
        if kind is Add or kind is Mul:
            size += len(part._args) - (kind is Mul)
            pending += part._args
        elif kind is Pow and type(part._args[0]) is Add:
            size += 2 * abs(getattr(part._args[1], "p", 1)) - 2
            pending.append(part._args[0])
        if size >= threshold and size:
            return True
    return False


def _is_evaluated(part: Any) -> bool:
    """Whether a sum, a product or a power has nothing left to collect at its top."""
    kind, args = type(part), part.args
    if kind is Pow:
        return not (args[0].is_Mul or args[0].is_Pow or args[0].is_Rational or args[1] in (0, 1))
    if kind is not Add and kind is not Mul:
        return True
    rests = {
        own.as_coeff_Mul()[1] if kind is Add else sympy.S.One if own.is_Rational else own.as_base_exp()[0]
        for own in args
    }
    return len(rests) == len(args) and not any(
        type(own) is kind or own is kind.identity or own is sympy.S.Zero for own in args
    )


class Graph(Call):
    """One expression, read for a call that answers in terms."""

    form = "terms"

    def __init__(self) -> None:
        super().__init__()
        self.generators: dict[Any, int] = {}
        # Whether a generator, or anything else, has a negative exponent.
        self.divides_by_generator = self.divides_by_sum = False
        self._places: dict[Any, int] = {}
        self._opened: list[Any] = []

    @classmethod
    def of(cls, expr: Any) -> "Graph | None":
        """Nothing unless it is a rational function in inert generators. Its own node is the last."""
        graph = cls()
        try:
            graph.push("+", [graph._read(expr)])
        except (LookupError, RecursionError):
            return None
        return graph if 0 < len(graph.generators) <= MOST_GENERATORS else None

    def _read(self, expr: Any) -> int:
        place = self._places.get(expr)
        if place is None:
            place = self._places[expr] = self._read_new(expr)
        return place

    def _read_new(self, expr: Any) -> int:
        kind = type(expr)
        if kind is Add and len(expr._args) > 8 and (found := monomials(expr) or polynomial_in(expr)):
            return self.push("terms", (list(map(self._read, found[0])), found[1].items()))
        self._opened.append(expr)
        if kind is Add or kind is Mul:
            return self.push("+" if kind is Add else "*", list(map(self._read, expr._args)))
        if kind is Pow and expr.exp.is_Integer:
            operands = list(map(self._read, expr._args))
            if expr.exp.p < 0:
                self.divides_by_generator |= expr.base in self.generators
                self.divides_by_sum |= expr.base not in self.generators
            return self.push("^", operands)
        if isinstance(expr, Rational):
            return self.push("number", expr.p if expr.q == 1 else expr)
        if not is_inert(expr):
            raise LookupError
        self.generators[expr] = self.push("name", "")
        return self.generators[expr]

    def is_evaluated(self) -> bool:
        """`expand` would leave a part alone that was built with `evaluate=False`."""
        return all(map(_is_evaluated, self._opened))

    def ranked(self) -> Sequence[Any] | None:
        """The generators in SymPy's order, unless that is a matter of chance."""
        return _ranked(frozenset(self.generators))

    def answer(self, operation: str, gens: Sequence[Any]) -> tuple[list[list[Terms]], list[int]]:
        """Each result's numerator and denominator, with the first generator the most main; and any multiplicities."""
        for rank, gen in enumerate(reversed(gens)):
            self.nodes[self.generators[gen]] = "name", f"g_{rank:06}"
        return self.run(operation, [len(self.nodes) - 1])

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        names = [f"g_{rank:06}" for rank in reversed(range(len(self.generators)))]
        return [[nodes[part][1].rows(names) for part in nodes[place][1]] for place in places]


@functools.lru_cache(256)
def _ranked(gens: frozenset[Any]) -> Sequence[Any] | None:
    return _sort_gens(gens) if len(set(map(str, gens))) == len(gens) else None


@functools.lru_cache(256)
def _ranks_of_kinds(kinds: frozenset[type]) -> dict[type, int]:
    """`Basic.compare` looks at the classes first, and needs nothing else of two objects that differ in those."""
    samples = sorted((object.__new__(kind) for kind in kinds), key=IN_ORDER)
    return {type(sample): rank for rank, sample in enumerate(samples)}


NUMBERS = frozenset(map(type, [Integer(1), Integer(-1), Integer(2), Rational(1, 2), Rational(1, 3), Integer(0)]))


def expression(terms: Mapping[tuple[int, ...], Any], gens: Iterable[Any]) -> Any:
    """The sum that SymPy would make of terms in distinct inert generators. Only the distinct powers are compared."""
    terms = {own: value if type(value) is int or value.q > 1 else value.p for own, value in terms.items()}
    columns = [
        {exponent: gen**exponent for exponent in set(column) if exponent}
        for gen, column in zip(gens, zip(*terms, strict=True), strict=False)
    ]
    powers = sorted((power for column in columns for power in column.values()), key=IN_ORDER)
    kinds = _ranks_of_kinds(NUMBERS | {Mul, *map(type, powers)})
    keys = {power: (kinds[type(power)], rank) for rank, power in enumerate(powers)}
    tables = [{exponent: keys[power] for exponent, power in column.items()} for column in columns]
    product, constant, rows = kinds[Mul], [], []
    for exponents, value in terms.items():
        own: list[tuple[int, ...]] = sorted(
            [table[exponent] for table, exponent in zip(tables, exponents, strict=True) if exponent]
        )
        factors = [powers[rank] for _, rank in own]
        if not own or type(value) is not int or value != 1:
            number = Integer(value) if type(value) is int else value
            if not own:
                constant.append(number)
                continue
            factors.insert(0, number)
            own.insert(0, (kinds[type(number)], number.p, number.q))
        rows.append(
            (own[0], factors[0]) if len(own) == 1 else ((product, len(own), own), Mul._from_args(factors, True))
        )
    rows.sort(key=lambda row: row[0])
    return Add._from_args(constant + [term for _, term in rows], True)


def quotient(parts: list[Terms], gens: Sequence[Any]) -> Any:
    """As `cancel` gives it."""
    return expression(parts[0], gens) / expression(parts[1], gens)


def in_field(expr: Any, field: Any) -> Any:
    """A rational function in some of the symbols of a field over the integers."""
    if not (graph := Graph.of(expr)):
        return field.from_sympy(expr)
    for symbol in field.symbols:
        graph.generators.setdefault(symbol, graph.push("name", ""))
    graph.push("+", [graph._read(expr)])
    return field.field.new(*map(field.field.ring.from_dict, graph.answer("fraction", field.symbols)[0][0]))
