"""Shortcuts for resultants, Gröbner bases and factors over number fields. Each has only one right result."""

from collections.abc import Callable
from typing import Any

import sympy
from sympy.polys import euclidtools
from sympy.polys.densebasic import dmp_from_dict, dmp_ground_LC
from sympy.polys.orderings import grevlex, grlex, lex
from sympy.polys.polyconfig import query
from sympy.polys.polyutils import _sort_factors

from ._flat import TermsCall, cells, cleared, flattened, gathered, has_parameters, is_served, modulus_of, terms_of
from ._graph import Graph, has_size, in_field

ORDERS = {lex: "lex", grlex: "grlex", grevlex: "grevlex"}


def _parameters(domain: Any) -> int:
    return domain.ngens if has_parameters(domain) else 0


def resultant(threshold: int, f: list[Any], g: list[Any], u: int, K: Any, includePRS: bool = False) -> Any:
    if (
        includePRS
        or min(len(f), len(g)) < 2
        or not (is_served(K) or has_parameters(K))
        or query("USE_COLLINS_RESULTANT")
    ):
        return None
    if (len(f) - 1) * (len(g) - 1) * (1 + 4 * (u + _parameters(K))) < 4 * threshold:
        return None
    # SymPy puts the higher degree first, and does not mend the sign.
    f, g = (g, f) if len(f) < len(g) else (f, g)
    (first, first_below), (second, second_below) = (flattened(terms_of(own, u), K) for own in (f, g))
    call = TermsCall(u + 1 + _parameters(K), modulus_of(K))
    [[found, _]], _ = call.run("resultant", [call.add_terms(first), call.add_terms(second)], [0])
    below = first_below ** (len(g) - 1) * second_below ** (len(f) - 1)
    terms = gathered({powers[1:]: value for powers, value in found.items()}, u, K, below)
    return dmp_from_dict(terms, u - 1, K) if u else terms.get((), K.zero)


def basis(threshold: int, f: list[Any], ring: Any) -> Any:
    """The reduced one, monic and from the greatest."""
    domain, count = ring.domain, ring.ngens
    if len(f) < 2 or not all(f) or 2 * sum(map(len, f)) < threshold or ring.order not in ORDERS:
        return None
    if not domain.is_Field or not (is_served(domain) or has_parameters(domain)):
        return None
    call = TermsCall(count + _parameters(domain), modulus_of(domain))
    call.switches.append(ORDERS[ring.order])
    members, _ = call.run(
        "groebner", [call.push("[", [call.add_terms(flattened(own, domain)[0]) for own in f])], range(count)
    )
    return [ring.zero.new(gathered(above, count, domain, domain.one)).monic() for above, _ in reversed(members)]


def factors_over_numbers(threshold: int, f: list[Any], u: int, K: Any) -> Any:
    """The leading coefficient and the monic factors. The field's generator is the last variable."""
    if not K.dom.is_QQ or len(f) < 2 or 4 * cells(f, u, threshold) < threshold:
        return None
    terms = {
        (*powers, power): value
        for powers, own in terms_of(f, u).items()
        for power, value in enumerate(reversed(own.to_list()))
        if value
    }
    minimal = {(0,) * (u + 1) + powers: value for powers, value in terms_of(K.mod.to_list(), 0).items()}
    call = TermsCall(u + 2)
    call.relations.append((call.variables[-1], call.add_terms(cleared(minimal, K.dom)[0])))
    (_, *found), counts = call.run("factor_list", [call.add_terms(cleared(terms, K.dom)[0])])
    factors = []
    for (above, _), count in zip(found, counts, strict=True):
        digits: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for powers, value in above.items():
            digits.setdefault(powers[:-1], {})[powers[-1:]] = K.dom(value)
        numbers = {powers: K.new(dmp_from_dict(own, 0, K.dom)) for powers, own in digits.items()}
        inverse = K.one / numbers[max(numbers)]
        factors.append((dmp_from_dict({powers: own * inverse for powers, own in numbers.items()}, u, K), count))
    return dmp_ground_LC(f, u, K), _sort_factors(factors)


def characteristic(threshold: int, matrix: Any) -> Any:
    """Its coefficients, from the highest."""
    (size, width), domain = matrix.shape, matrix.domain
    if (
        size != width
        or 4 * size < max(threshold, 1)
        or not (domain.is_PolynomialRing and has_parameters(domain) and domain.domain.is_ZZ)
    ):
        return None
    call, rows = TermsCall(1 + domain.ngens), []
    for i, row in enumerate(matrix.to_list()):
        entries = [{(0, *powers): -int(value) for powers, value in entry.items()} for entry in row]
        entries[i][(1,) + (0,) * domain.ngens] = 1
        rows.append(call.push("[", list(map(call.add_terms, entries))))
    [[found, _]], _ = call.run("det", [call.push("[", rows)])
    return dmp_from_dict(gathered(found, 1, domain, domain.one), 0, domain)


def _in_parameters(function: Any) -> Callable[..., Any]:
    """SymPy's domain of expressions cancels and expands after each step, so that a value has one form in it.
    The same steps in a field of parameters give the same values, far sooner."""

    def shortcut(threshold: int, f: list[Any], g: list[Any], K: Any) -> Any:
        if (
            not K.is_EX
            or min(len(f), len(g)) < 2
            or not has_size(sympy.Add._from_args([own.ex for own in f + g]), threshold)
        ):
            return None
        graphs = [Graph.of(own.ex) for own in f + g if not own.ex.is_Rational]
        gens = {gen for graph in graphs if graph for gen in graph.generators}
        if not graphs or not all(graphs) or not all(gen.is_Symbol for gen in gens):
            return None
        field = sympy.ZZ.frac_field(*sympy.ordered(gens))
        first, second = ([in_field(own.ex, field) for own in poly] for poly in (f, g))

        def restored(value: Any) -> Any:
            if value is first or value is second:
                return f if value is first else g
            if isinstance(value, list | tuple):
                return type(value)(map(restored, value))
            return K.zero.simplify(field.to_sympy(value))

        return restored(function(first, second, field))

    return shortcut


SHORTCUTS: dict[str, Callable[..., Any]] = {
    "sympy.polys.euclidtools:dup_resultant(f, g, K, includePRS)": lambda threshold, f, g, *rest, **options: resultant(
        threshold, f, g, 0, *rest, **options
    ),
    "sympy.polys.euclidtools:dmp_resultant(f, g, u, K, includePRS)": resultant,
    "sympy.polys.groebnertools:_buchberger(f, ring)": basis,
    "sympy.polys.factortools:dup_ext_factor(f, K)": lambda threshold, f, K: factors_over_numbers(threshold, f, 0, K),
    "sympy.polys.factortools:dmp_ext_factor(f, u, K)": factors_over_numbers,
    "sympy.polys.matrices.domainmatrix:DomainMatrix.charpoly_berk(self)": characteristic,
    "sympy.polys.euclidtools:dup_ff_prs_gcd(f, g, K)": _in_parameters(euclidtools.dup_inner_gcd),
    "sympy.polys.euclidtools:dup_half_gcdex(f, g, K)": _in_parameters(euclidtools.dup_half_gcdex),
    "sympy.polys.euclidtools:dup_inner_subresultants(f, g, K)": _in_parameters(euclidtools.dup_inner_subresultants),
}
