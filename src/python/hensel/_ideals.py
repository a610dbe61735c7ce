"""Gröbner bases, and the solutions of polynomial systems."""

import sys
from typing import Any

from ._call import Call
from ._functions import _call, _is_sympy, _listed
from ._roots import _exact, _like

_ORDERS = ("lex", "grlex", "grevlex", "invlex")


def _ordered(call: Call, order: Any) -> Call:
    if str(order) not in _ORDERS:
        raise ValueError(f"order must be one of {', '.join(_ORDERS)}, but is {order}")
    call.switches.append(str(order))
    return call


def _unknowns(gens: Any, polys: list[Any]) -> list[Any]:
    """Those that are named, or else SymPy's choice."""
    if gens or not any(map(_is_sympy, polys)):
        return _listed(gens)
    sympy = sys.modules["sympy"]
    if own := [gen for poly in polys if getattr(poly, "is_Poly", False) for gen in poly.gens]:
        return list(dict.fromkeys(own))
    try:
        return list(sympy.parallel_poly_from_expr(polys)[1].gens)
    except sympy.PolificationFailed:
        return []


def groebner(
    F: Any,
    *gens: Any,
    order: Any = "lex",
    modulus: int | None = None,
    extension: Any = None,
    proof: bool = False,
    timeout: float | None = None,
) -> list[Any]:
    """The reduced Gröbner basis, from the greatest leading monomial as in SymPy. Other variables are parameters.

    The members are monic under a modulus, or if a coefficient is no integer. With `proof`, nothing rests on checks
    at fresh primes.

    >>> groebner(["x^2+y^2-1", "x-y"], "x", "y")
    ['x-y', '2*y^2-1']
    """
    polys = list(F)
    call = _ordered(_call([polys, gens], modulus, timeout, extension), order)
    call.switches += ["proof"] * proof
    unknowns = _unknowns(gens, polys)
    basis = call.run("groebner", [call.add_system(polys)], unknowns)[0][::-1]
    if any(_is_sympy(poly) and getattr(poly, "is_Poly", False) and poly.domain.is_Field for poly in polys):
        from ._sympy_polys import monic

        return monic(basis, polys, unknowns, str(order))
    return basis


def reduced(
    f: Any,
    G: Any,
    *gens: Any,
    order: Any = "lex",
    modulus: int | None = None,
    extension: Any = None,
    timeout: float | None = None,
) -> tuple[list[Any], Any]:
    """A quotient for each divisor in `G`, and the remainder. If `G` is a Gröbner basis, that is the normal form.

    >>> reduced("x*y", ["x-y", "2*y^2-1"], "x", "y")
    (['y', '1/2'], '1/2')
    """
    divisors = list(G)
    call = _ordered(_call([f, divisors, gens], modulus, timeout, extension), order)
    operands = [call.add(f), call.add_system(divisors)]
    *quotients, remainder = call.run("reduced", operands, _unknowns(gens, [f, *divisors]))[0]
    return quotients, remainder


def nsolve(
    system: Any, *symbols: Any, n: int = 15, real: bool = False, proof: bool = False, timeout: float | None = None
) -> list[tuple[Any, ...]]:
    """All complex or all real solutions, sorted, each as often as its multiplicity, with `n` right digits in each part.

    Unlike SymPy's, it takes no starting point, and only equations that are rational in the unknowns. Infinitely many
    solutions are a `ValueError`.

    >>> nsolve(["x^2+y^2=1", "x=y"], "x", "y", n=5)
    [('-0.70711', '-0.70711'), ('0.70711', '0.70711')]
    """
    equations = [_exact(one) for one in (system if isinstance(system, list | tuple | set | frozenset) else [system])]
    unknowns = _unknowns(symbols, equations)
    call = _call([equations, unknowns], None, timeout)
    call.switches += ["proof"] * proof + ["real"] * real
    given = [*equations, *unknowns]
    kind = next(
        (one for one in given if _is_sympy(one)), next((one for one in given if not isinstance(one, str | int)), "")
    )
    found = call.numbers("nsolve", call.add_system(equations), n, unknowns)
    return [tuple(_like(kind, *value, n) for value in solution) for solution in found]
