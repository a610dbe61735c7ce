"""The functions on `sympy.Poly`s, whose generators and domain say what is asked."""

import functools
from collections.abc import Sequence
from typing import Any

import sympy

from ._sympy import SympyCall, ground_domain, rank_of_factor


def _in_generators(poly: Any, gens: Sequence[Any]) -> Any:
    """With the other generators in the coefficients."""
    if not gens or tuple(gens) == poly.gens:
        return poly
    others = [gen for gen in (*poly.gens, *getattr(poly.domain, "symbols", ())) if gen not in gens]
    ground = ground_domain(poly.domain)
    over = ground.frac_field if poly.domain.is_FractionField else ground.poly_ring
    return sympy.Poly(poly.as_expr(), *gens, domain=over(*others) if others and not ground.is_EX else ground)


def unified(values: Sequence[Any], gens: Sequence[Any]) -> list[Any]:
    """`Poly`s in the same generators and over the same domain."""
    try:
        polys = [_in_generators(value, gens) for value in values if isinstance(value, sympy.Poly)]
        first = functools.reduce(lambda a, b: a.unify(b)[0], polys)
        given = iter(polys)
        polys = [next(given) if isinstance(own, sympy.Poly) else sympy.Poly(own, *first.gens) for own in values]
        first = functools.reduce(lambda a, b: a.unify(b)[0], polys)
        return [first.unify(poly)[1] for poly in polys]
    except sympy.BasePolynomialError as error:
        raise ValueError(str(error)) from None


class PolyDomain:
    """One call on `Poly`s. Their generators are free, whatever they look like, so they cross as symbols."""

    def __init__(self, call: SympyCall, values: Sequence[Any], gens: Sequence[Any]) -> None:
        polys = unified(values, gens)
        self._call, self._gens, self._domain = call, polys[0].gens, polys[0].domain
        self._symbols = [gen if gen.is_Symbol else sympy.Dummy() for gen in self._gens]
        self._polys = [sympy.Poly.new(poly.rep, *self._symbols) for poly in polys]
        if call.modulus is not None and not ground_domain(self._domain).is_FiniteField or call.extension:
            self._widen()

    def _widen(self) -> None:
        """To the field that the options name."""
        call, ground = self._call, ground_domain(self._domain)
        if call.modulus is not None:
            ground = sympy.GF(call.modulus)
        elif call.extension == [sympy.I] and not ground.is_Algebraic:
            ground = sympy.QQ_I
        elif all(getattr(root, "is_number", False) for root in call.extension):
            ground = ground.unify(sympy.QQ.algebraic_field(*call.extension))
        else:
            ground = sympy.EX
        if self._domain.is_Composite and not ground.is_EX:
            ground = (ground.frac_field if self._domain.is_Field else ground.poly_ring)(*self._domain.symbols)
        self._domain = ground

    def _poly(self, expr: Any, skipped: int = 0) -> Any:
        """It lacks so many of the first generators."""
        found = sympy.Poly(expr, *self._symbols[skipped:], domain=self._domain)
        return sympy.Poly.new(found.rep, *self._gens[skipped:])

    def _flat(self, expr: Any) -> Any:
        """A numerator in the generators and the parameters, over the field of the numbers."""
        gens = [*self._symbols, *getattr(self._domain, "symbols", ())]
        return sympy.Poly(expr.as_numer_denom()[0], *gens, domain=ground_domain(self._domain).get_field())

    def _normal(self, expr: Any) -> Any:
        """The multiple by a number that SymPy prefers for a factor."""
        ground = ground_domain(self._domain)
        if ground.is_ZZ or ground.is_QQ or ground.is_EX:
            return self._poly(expr)
        flat = self._flat(expr).monic()
        if not ground.is_Field:
            flat = flat.clear_denoms(convert=True)[1].primitive()[1]
            flat = flat.mul_ground(ground.canonical_unit(flat.rep.LC()))
        return self._poly(flat.as_expr())

    def gcd(self) -> Any:
        common, ground = self._call.result("gcd", self._polys, self._symbols), ground_domain(self._domain)
        if common == 0 or self._domain.is_Field:
            return self._poly(common).monic()
        if ground.is_Field:
            return self._poly(self._flat(common).monic().as_expr())
        if ground.is_ZZ:
            return self._poly(common)
        contents = [(poly.inject() if self._domain.is_Composite else poly).rep.content() for poly in self._polys]
        return self._normal(common).mul_ground(ground.to_sympy(functools.reduce(ground.gcd, contents)))

    def factor_list(self, operation: str) -> tuple[Any, list[tuple[Any, int]]]:
        (constant, *found), counts = self._call.run(operation, [self._call.add(self._polys[0])], self._symbols)
        if constant == 0:
            return constant, []
        factors = [
            (self._normal(own), count) for own, count in zip(found, counts, strict=True) if own.has(*self._symbols)
        ]
        if operation == "sqf_list" and self._domain.is_Field:
            factors = [(factor.monic(), count) for factor, count in factors]
        domain, constant = self._domain, self._poly(self._polys[0].LC()).rep.LC()
        for factor, count in factors:
            constant = domain.exquo(constant, factor.rep.LC() ** count)
        return domain.to_sympy(constant), sorted(factors, key=lambda own: rank_of_factor(*own))

    def result(self, operation: str) -> Any:
        return self._poly(self._call.result(operation, self._polys))

    def without_first(self, operation: str) -> Any:
        value = self._call.result(operation, self._polys, self._symbols[:1])
        if len(self._gens) > 1:
            return self._poly(value, 1)
        return value if self._domain.is_EX else self._poly(value).LC()


def monic(members: list[Any], given: list[Any], unknowns: list[Any], order: str) -> list[Any]:
    """The members of a basis, as they are over the field of the `given` polynomials."""
    domain = unified(given, unknowns)[0].domain.get_field()
    gens, order = (unknowns[::-1], "lex") if order == "invlex" else (unknowns, order)
    polys = [sympy.Poly(member, *gens, domain=domain) for member in members]
    return [poly.quo_ground(poly.LC(order)).as_expr() for poly in polys]
