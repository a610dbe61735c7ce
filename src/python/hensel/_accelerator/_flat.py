"""SymPy's polynomials as whole terms, with the parameters of their domain for more variables."""

import math
from typing import Any

from sympy import isprime

from .._call import Call, Node
from ._signs import Terms


def cells(nested: list[Any], level: int, enough: int) -> int:
    """How many coefficients a dense polynomial holds, counted until there are enough."""
    if not level:
        return len(nested)
    count = 0
    for inner in nested:
        count += cells(inner, level - 1, enough) or 1
        if count >= enough:
            break
    return count


def terms_of(nested: list[Any], level: int) -> dict[tuple[int, ...], Any]:
    rows: list[tuple[tuple[int, ...], Any]] = [((), nested)]
    for _ in range(level + 1):
        rows = [((*powers, power), own) for powers, row in rows for power, own in enumerate(reversed(row)) if own]
    return dict(rows)


def is_served(domain: Any) -> bool:
    return bool(domain.is_ZZ or domain.is_QQ or domain.is_FiniteField and isprime(domain.mod))


def has_parameters(domain: Any) -> bool:
    return bool(
        (domain.is_PolynomialRing or domain.is_FractionField)
        and (domain.domain.is_ZZ or domain.domain.is_QQ)
        and hasattr(domain, "ring" if domain.is_PolynomialRing else "field")
    )


def modulus_of(domain: Any) -> int | None:
    return int(domain.mod) if domain.is_FiniteField else None


def cleared(terms: dict[tuple[int, ...], Any], domain: Any) -> tuple[Terms, int]:
    """Integer terms, and what they are to be divided by."""
    if domain.dtype is int:
        return terms, 1
    if not domain.is_QQ:
        return {powers: int(value) for powers, value in terms.items()}, 1
    common = math.lcm(*{int(value.denominator) for value in terms.values()})
    return {powers: int(own.numerator) * (common // int(own.denominator)) for powers, own in terms.items()}, common


def scaled(terms: Terms, domain: Any, above: int = 1, below: int = 1) -> dict[tuple[int, ...], Any]:
    if below == 1:
        return (
            terms
            if above == 1 and domain.dtype is int
            else {powers: domain(value * above) for powers, value in terms.items()}
        )
    return {powers: domain(value * above) / domain(below) for powers, value in terms.items()}


def flattened(terms: dict[tuple[int, ...], Any], domain: Any) -> tuple[Terms, Any]:
    """Integer terms, and the element of the domain's field that they are to be divided by."""
    if not has_parameters(domain):
        flat, common = cleared(terms, domain)
        return flat, domain(common)
    below = domain.one
    if domain.is_Field:
        multiple = domain.field.ring.one
        for own in {value.denom for value in terms.values()}:
            multiple = multiple.lcm(own) if own != 1 else multiple
        terms = {
            powers: own.numer * multiple.exquo(own.denom) if multiple != own.denom else own.numer
            for powers, own in terms.items()
        }
        below = domain.field.new(multiple)
    flat, common = cleared(
        {powers + inner: value for powers, own in terms.items() for inner, value in own.items()}, domain.domain
    )
    return flat, below * common


def gathered(flat: Terms, count: int, domain: Any, below: Any) -> dict[tuple[int, ...], Any]:
    """Terms in the first `count` variables again, divided by an element of the domain."""
    if not has_parameters(domain):
        return {powers: domain(value) if below == 1 else domain(value) / below for powers, value in flat.items()}
    groups: dict[tuple[int, ...], Terms] = {}
    for powers, value in flat.items():
        groups.setdefault(powers[:count], {})[powers[count:]] = value
    zero = (domain.field.ring if domain.is_Field else domain.ring).zero
    polys = {powers: zero.new(scaled(own, domain.domain)) for powers, own in groups.items()}
    if domain.is_Field:
        return {powers: domain.field.new(own * below.denom, below.numer) for powers, own in polys.items()}
    return polys if below == 1 else {powers: own.quo_ground(below.LC) for powers, own in polys.items()}


class TermsCall(Call):
    """For polynomials in numbered variables, of which the first is the most main."""

    form = "terms"

    def __init__(self, count: int, modulus: int | None = None) -> None:
        super().__init__(modulus)
        self.names = [f"g_{rank:06}" for rank in reversed(range(count))]
        self.variables = [self.push("name", name) for name in self.names]

    def add_terms(self, terms: dict[tuple[int, ...], Any]) -> int:
        return self.push("terms", (self.variables, terms.items()))

    def add_variable(self, variable: Any) -> int:
        return self.variables[variable]

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        return [[nodes[part][1].rows(self.names) for part in nodes[place][1]] for place in places]
