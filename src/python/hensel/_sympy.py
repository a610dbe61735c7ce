"""To and from SymPy's objects, by their terms. It is imported only once SymPy is."""

import math
import re
from collections.abc import Sequence
from typing import Any

import sympy
from sympy.core.exprtools import decompose_power
from sympy.core.mul import _keep_coeff
from sympy.polys.polyutils import _sort_gens

from ._call import Call, Node
from ._poly import Poly, PolyCall
from ._sympy_meanings import Meanings
from ._sympy_numbers import is_algebraic, tower
from ._sympy_terms import Builder, Monomials, monomials

NEED_A_VARIABLE = ("resultant", "discriminant")
HAVE_UNKNOWNS = ("linsolve", "groebner", "reduced", "nsolve")


def _is_real_radical(expr: Any) -> bool:
    """Whether it is built from fractions and from roots of positive numbers, which mean the same to both sides."""
    if expr.is_Pow:
        return bool(
            expr.exp.is_Rational and _is_real_radical(expr.base) and (expr.exp.is_Integer or expr.base.is_positive)
        )
    return bool(expr.is_Rational or (expr.is_Add or expr.is_Mul) and all(map(_is_real_radical, expr.args)))


def ground_domain(domain: Any) -> Any:
    """The numbers of a `Poly`'s domain, if hensel has them."""
    ground = domain
    while ground.is_PolynomialRing or ground.is_FractionField:
        ground = ground.domain
    kinds = "ZZ QQ FiniteField Algebraic GaussianRing GaussianField EX".split()
    if not any(getattr(ground, f"is_{kind}") for kind in kinds):
        advice = "; sympy.nsimplify(expr, rational=True) gives fractions" * (not ground.is_Exact)
        raise ValueError(
            f"hensel does not compute over the domain {domain}" + (", which is not exact" + advice if advice else "")
        )
    return ground


class SympyCall(Call):
    """Whatever is no number, sum, product or power is a generator, and crosses as a name that ranks as it does."""

    form = "nodes"

    def __init__(self, *arguments: Any, sees_relations: bool = False) -> None:
        super().__init__(*arguments)
        # SymPy itself does not, and the accelerator must give its very results.
        self._meanings = Meanings() if sees_relations else None
        self._places: dict[Any, int] = {}
        self._generators: dict[Any, int] = {}
        # For the base of some roots: the place of its generator, and of each exponent with its value.
        self._radicals: dict[Any, tuple[int, list[tuple[int, Any]]]] = {}
        self._named: dict[str, Any] = {"%i": sympy.I}
        # Those of any `sympy.Poly` among the arguments.
        self._gens: list[Any] = []
        self._read: dict[Any, Monomials | None] = {}

    def monomials(self, expr: Any) -> Monomials | None:
        """Those of an expression, which is read only once."""
        if expr not in self._read:
            self._read[expr] = monomials(expr)
        return self._read[expr]

    def add(self, value: Any) -> int:
        if isinstance(value, str | Poly):
            raise TypeError(f"a {type(value).__name__} cannot be mixed with SymPy's objects")
        if isinstance(value, sympy.MatrixBase):
            return self.add(value.tolist())
        if isinstance(value, sympy.Poly):
            return self._add_poly(value)
        return self._add_expr(value) if isinstance(value, sympy.Basic) else super().add(value)

    def add_system(self, system: Any) -> int:
        if isinstance(system, list | tuple | sympy.Tuple | sympy.FiniteSet):
            return self.push("[", [self.add_system(item) for item in system])
        if isinstance(system, sympy.Equality):
            return self.push("+", [self.add(system.lhs), self.push("*", [self.add(-1), self.add(system.rhs)])])
        # SymPy decides an equation at once if it can.
        return self.add(int(system is sympy.false) if system is sympy.true or system is sympy.false else system)

    def new_variable(self, name: str) -> Any:
        return sympy.Dummy(name)

    def _add_poly(self, poly: Any) -> int:
        domain, ground = poly.domain, ground_domain(poly.domain)
        self._gens += [gen for gen in poly.gens if gen not in self._gens]
        if ground.is_FiniteField:
            self.use_modulus(int(ground.mod))
        elif ground.is_Algebraic:
            self.extension += [root.as_expr() for root in ground.orig_ext]
        elif ground.is_GaussianRing or ground.is_GaussianField:
            self.extension.append(sympy.I)
        if not (domain.is_ZZ or domain.is_QQ):
            return self.add(poly.as_expr())
        return self.push("terms", ([self.add(gen) for gen in poly.gens], poly.as_dict(native=True).items()))

    def _add_expr(self, whole: Any) -> int:
        places, pending, opened = self._places, [whole], set()
        while pending:
            expr = pending[-1]
            if expr in places:
                pending.pop()
                continue
            if expr.is_Add and len(expr.args) > 8 and expr not in opened and (found := self.monomials(expr)):
                places[pending.pop()] = self.push("terms", ([self.add(gen) for gen in found[0]], found[1].items()))
                continue
            opened.add(expr)
            is_form = expr.is_Add or expr.is_Mul or expr.is_Pow and expr.exp.is_Rational
            if is_form and (missing := [arg for arg in expr.args if arg not in places]):
                pending += missing
                continue
            if len(places) % 1024 == 0:
                self.clock.left()
            places[pending.pop()] = self._add_form(expr) if is_form else self._add_leaf(expr)
        return places[whole]

    def _add_form(self, expr: Any) -> int:
        if not isinstance(expr, sympy.Expr) or expr.is_Matrix:
            raise TypeError(f"expected a SymPy expression, but got {type(expr).__name__}")
        if not expr.is_Pow or expr.exp.is_Integer or _is_real_radical(expr):
            return self.push(
                "+" if expr.is_Add else "*" if expr.is_Mul else "^", [self._places[arg] for arg in expr.args]
            )
        # All roots of one base are powers of one generator, whose degree is known at the end.
        if expr.base not in self._radicals:
            self._radicals[expr.base] = self.push("name", ""), []
        root, exponents = self._radicals[expr.base]
        exponents.append((self.push("number", 0), expr.exp))
        return self.push("^", [root, exponents[-1][0]])

    def _add_leaf(self, expr: Any) -> int:
        if expr.is_Rational:
            return self.push("number", expr)
        if expr is sympy.I:
            return self.push("name", "%i")
        if not isinstance(expr, sympy.Expr) or expr.is_Matrix:
            raise TypeError(f"expected a SymPy expression, but got {type(expr).__name__}")
        if expr.is_Float:
            raise ValueError(f"{expr} is not exact; sympy.nsimplify(expr, rational=True) gives fractions")
        if expr.is_Number or expr is sympy.zoo or expr.is_Order or not expr.is_commutative:
            raise ValueError(f"{expr} cannot be part of a polynomial")
        if expr is sympy.GoldenRatio:
            return self._add_expr((1 + sympy.sqrt(5)) / 2)
        if isinstance(expr, sympy.AlgebraicNumber):
            return self._add_expr(expr.as_expr())
        base, exponent = decompose_power(expr)
        if base not in self._generators:
            self._generators[base] = self.push("name", "")
        return self._generators[base] if exponent == 1 else self.push("^", [self._generators[base], self.add(exponent)])

    def _relate(self, roots: dict[Any, int]) -> None:
        """Tells the minimal polynomial of each number over those before it."""
        radicals = [own for own in self._places if own.is_Pow and not own.exp.is_Integer and _is_real_radical(own)]
        radicals += [sympy.I] * (sympy.I in self._places)
        for (symbol, minimal), place in zip(tower(tuple(radicals), tuple(roots)), roots.values(), strict=True):
            self._places[symbol] = place
            self.relations.append((place, self.add(minimal)))

    def prepare(self, operation: str, variables: list[int]) -> list[int]:
        ranked = [(gen, self._generators[gen]) for gen in _sort_gens(self._generators)]
        numbers = {gen: place for gen, place in ranked if isinstance(gen, sympy.CRootOf)}
        others = []
        for base, (root, exponents) in self._radicals.items():
            degree = math.lcm(*(exponent.q for _, exponent in exponents))
            for place, exponent in exponents:
                self.nodes[place] = "number", exponent * degree
            ranked.append((sympy.Pow(base, sympy.Rational(1, degree)), root))
            if is_algebraic(base):
                numbers[ranked[-1][0]] = root
            else:
                negated = self.push("*", [self.add(-1), self._places[base]])
                others.append((root, self.push("+", [self.push("^", [root, self.add(degree)]), negated])))
        self._relate(numbers)
        self.relations += others
        first = variables or [self.add(gen) for gen in self._gens]
        roots = {root for root, _ in self.relations}
        ranked.sort(key=lambda own: (first.index(own[1]) if own[1] in first else len(first), own[1] in roots))
        for rank, (gen, place) in enumerate(reversed(ranked)):
            self.nodes[place] = "name", f"g_{rank:06}"
            self._named[f"g_{rank:06}"] = gen
        if self._meanings:
            self.meanings, self.assumptions = self._meanings.of(self._named)
        is_open = not variables and (operation in NEED_A_VARIABLE or operation == "apart" and self._gens)
        variables = [place for _, place in ranked if place not in roots][:1] if is_open else variables
        if operation in (*NEED_A_VARIABLE, "apart", *HAVE_UNKNOWNS):
            checked = variables if operation in HAVE_UNKNOWNS else variables[:1]
            self._check_independent([gen for gen, place in ranked if place in checked])
        return variables

    def _check_independent(self, variables: list[Any]) -> None:
        """A generator crosses as a bare name, so only this side can see what is within it."""
        for gen in self._generators:
            if gen.is_Atom or gen in variables or isinstance(gen, sympy.CRootOf):
                continue
            for variable in filter(gen.has, variables):
                raise ValueError(f"{gen} depends on {variable}, so it cannot be a coefficient")

    def results(self, nodes: list[Node], places: list[int]) -> list[Any]:
        builder = Builder(self._meanings.named | self._named if self._meanings else self._named)
        for place, node in enumerate(nodes):
            if place % 256 == 0:
                self.clock.left()
            builder.add(*node)
        return [builder.built[place] for place in places]

    def _compute(
        self, operation: str, operands: list[int], variables: Sequence[Any] = ()
    ) -> tuple[list[Node], list[int], list[int]]:
        try:
            return super()._compute(operation, operands, variables)
        except ValueError as error:
            named = self._meanings.named | self._named if self._meanings else self._named
            message = re.sub(r"[gh]_\d{6}", lambda name: str(named.get(name[0], name[0])), str(error))
            raise ValueError(message) from None

    def result(self, operation: str, operands: Sequence[Any], variables: Sequence[Any] = ()) -> Any:
        value = super().result(operation, operands, variables)
        if operation == "expand" and any(not gen.is_Atom for gen in self._named.values()):
            # SymPy expands within functions too.
            return value.expand()
        return value

    def factored(self, operand: Any, variables: Sequence[Any]) -> Any:
        (constant, *factors), counts = self.run(
            "factor_list", [self.add(operand)], variables or getattr(operand, "gens", ())
        )
        product = sympy.Mul(*map(sympy.Pow, factors, counts))
        return _keep_coeff(constant, product) if constant.is_Number else constant * product

    def factor_list(self, operation: str, operand: Any, variables: Sequence[Any]) -> tuple[Any, list[tuple[Any, int]]]:
        constant, factors = super().factor_list(operation, operand, variables)
        gens = [gen for name, gen in reversed(self._named.items()) if name != "%i"]
        if operation == "factor_list" and len(factors) > 1 and all(gen.is_Symbol for gen in gens):
            polys = {factor: sympy.Poly(factor, *gens, expand=False) for factor, _ in factors}
            if all(poly.domain.is_ZZ for poly in polys.values()):
                polys = {own: poly.set_modulus(self.modulus) if self.modulus else poly for own, poly in polys.items()}
                factors.sort(key=lambda own: rank_of_factor(polys[own[0]], own[1]))
        return constant, factors

    def solution_set(self, values: list[Any]) -> Any:
        return sympy.FiniteSet(tuple(values)) if values else sympy.EmptySet


def rank_of_factor(poly: Any, multiplicity: int) -> tuple[Any, ...]:
    """SymPy lists factors by degree, by multiplicity, and then by their nested lists of coefficients."""

    def plain(value: Any) -> Any:
        if isinstance(value, list):
            return [plain(own) for own in value]
        return int(value) % poly.domain.mod if poly.domain.is_FiniteField else value

    is_ordered = poly.domain.is_ZZ or poly.domain.is_QQ or poly.domain.is_FiniteField
    return poly.degree(), multiplicity, plain(poly.rep.to_list()) if is_ordered else []


def add_by_names(call: PolyCall, value: Any) -> int:
    """The place of a polynomial in symbols, which become their names."""
    if isinstance(value, sympy.Poly) and (ground := ground_domain(value.domain)).is_FiniteField:
        call.use_modulus(int(ground.mod))
    inner = SympyCall()
    inner.nodes = call.nodes
    place = inner.add(value)
    names = {str(gen.name): own for gen, own in inner._generators.items() if gen.is_Symbol}
    if inner._radicals or len(names) < len(inner._generators):
        raise ValueError("a Poly holds only numbers, and symbols with distinct names")
    for name, own in names.items():
        call.nodes[own] = "name", name
    return place


def from_poly(poly: Poly, symbols: Sequence[Any]) -> Any:
    known = {symbol.name: symbol for symbol in symbols}
    gens = [known.get(name, sympy.Symbol(name)) for name in poly.gens]
    return sympy.Add(*[sympy.Mul(value, *map(sympy.Pow, gens, powers)) for powers, value in poly.terms()])
