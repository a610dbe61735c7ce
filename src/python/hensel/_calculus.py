"""Exact solutions, trigonometry and integrals."""

import builtins
import sys
from typing import Any

from ._call import Call, Clock
from ._functions import _each, _is_sympy, _leaves, _listed
from ._poly import Poly, RationalFunction


def _call(arguments: Any, timeout: float | None) -> Call:
    """Results may hold functions, so those of a `Poly` are text."""
    if not any(map(_is_sympy, _leaves(arguments))):
        return Call(timeout=timeout)
    from ._sympy_calculus import CalculusCall

    return CalculusCall(None, (), timeout)


def _plain(value: Any) -> Any:
    is_poly = isinstance(value, Poly | RationalFunction)
    if is_poly and (value.modulus if isinstance(value, Poly) else value.numerator.modulus) is not None:
        raise ValueError("this takes no polynomial modulo a prime")
    return str(value) if is_poly else value


def _free_symbols(values: list[Any]) -> list[Any]:
    """Those of SymPy's objects, by name."""
    if not all(_is_sympy(value) or isinstance(value, int) for value in values):
        return []
    own = (getattr(value, "gens", None) or getattr(value, "free_symbols", ()) for value in values)
    return sorted(set().union(*own), key=sys.modules["sympy"].default_sort_key) if any(map(_is_sympy, values)) else []


def solve(f: Any, *symbols: Any, dict: bool = False, timeout: float | None = None) -> list[Any]:
    """The exact complex solutions of an equation or a list of them. A free unknown stands for itself.

    One equation in one unknown gives its values, and anything else tuples; with `dict`, each solution is a dict.
    Other variables are taken to have no special values. Where radicals give no formula, that is a `ValueError`.

    >>> solve("x^2=a^2", "x")
    ['-a', 'a']
    >>> solve(["x*y=2", "x+y=3"], "x", "y")
    [('2', '1'), ('1', '2')]
    """
    is_system = isinstance(f, list | tuple | set | frozenset)
    equations = [_plain(one) for one in (f if is_system else [f])]
    unknowns = [_plain(one) for one in _listed(symbols)] or _free_symbols(equations)
    if not unknowns:
        raise ValueError("name the unknowns")
    call = _call([equations, unknowns], timeout)
    values = call.run("solve", [call.add_system(equations)], unknowns)[0]
    found = [tuple(values[start : start + len(unknowns)]) for start in range(0, len(values), len(unknowns))]
    found = [one for one in found if all(map(_is_allowed, unknowns, one))]
    if dict:
        return [builtins.dict(pair for pair in zip(unknowns, one, strict=True) if pair[0] != pair[1]) for one in found]
    return found if is_system or len(unknowns) > 1 else [value for (value,) in found]


def _is_allowed(unknown: Any, value: Any) -> bool:
    """As in SymPy, a value goes if it plainly breaks what is assumed of its symbol."""
    assumptions = getattr(unknown, "assumptions0", {})
    return all(getattr(value, f"is_{name}") in (holds, None) for name, holds in assumptions.items())


def trigsimp(expr: Any, *, timeout: float | None = None) -> Any:
    """The shortest form that the identities between sines and cosines, and their hyperbolic kin, lead to.

    >>> trigsimp("sin(x)^4-cos(x)^4+2*cos(x)^2")
    '1'
    """
    clock = Clock(timeout)
    return _each(expr, lambda own: _call(own, clock.left()).result("trigsimp", [_plain(own)]))


def integrate(f: Any, *limits: Any, timeout: float | None = None) -> Any:
    """The integral by each variable, or over each `(variable, lower, upper)`, in turn.

    An integrand outside the classes that hensel decides is a `ValueError`.

    >>> integrate("1/(x^2+1)", "x"), integrate("x^2", ("x", 0, 1))
    ('atan(x)', '1/3')
    """
    clock = Clock(timeout)
    if not limits and len(limits := tuple(_free_symbols([f]))) != 1:
        raise ValueError("name the variable")

    def integral(own: Any) -> Any:
        for limit in limits:
            variable, *ends = map(_plain, limit if isinstance(limit, list | tuple) else [limit])
            if len(ends) not in (0, 2):
                raise ValueError("expected a variable, or one with both its ends")
            own = _call([own, variable, ends], clock.left()).result(
                "integrate", [_plain(own), variable, *ends], [variable]
            )
        return own

    return _each(f, integral)
