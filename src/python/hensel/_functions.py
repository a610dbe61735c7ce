"""The functions of the package. Their names and the order of their arguments are SymPy's."""

import sys
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import Call, Clock
from ._poly import NumberCall, Poly, PolyCall, RationalFunction, generators

if TYPE_CHECKING:
    from ._sympy_polys import PolyDomain


def _leaves(value: Any) -> Iterator[Any]:
    if isinstance(value, list | tuple):
        for item in value:
            yield from _leaves(item)
    else:
        yield value


def _is_sympy(value: Any) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(value, sympy.Basic | sympy.MatrixBase)


def _call(
    arguments: Any, modulus: int | None, timeout: float | None, extension: Any = None, gaussian: bool = False
) -> Call:
    """The call whose results are of the kind of these arguments."""
    roots = list(generators(extension))
    samples = {type(leaf): leaf for leaf in _leaves(arguments)}.values()
    if any(map(_is_sympy, samples)):
        from ._sympy import SympyCall

        return SympyCall(modulus, [*roots, *[sys.modules["sympy"].I] * gaussian], timeout, sees_relations=True)
    roots += ["%i"] * gaussian
    if any(isinstance(sample, Poly | RationalFunction) for sample in samples):
        return PolyCall(modulus, roots, timeout)
    return (Call if any(isinstance(sample, str) for sample in samples) else NumberCall)(modulus, roots, timeout)


def _over_domain(call: Call, values: Sequence[Any], gens: Sequence[Any]) -> "PolyDomain | None":
    """If a `sympy.Poly` is among the values."""
    if not any(_is_sympy(value) and getattr(value, "is_Poly", False) for value in values):
        return None
    from ._sympy_polys import PolyDomain

    return PolyDomain(call, values, gens)  # type: ignore[arg-type]


def _factor_list(operation: str, call: Call, f: Any, gens: Sequence[Any]) -> tuple[Any, list[tuple[Any, int]]]:
    domain = _over_domain(call, [f], _listed(gens))
    return domain.factor_list(operation) if domain else call.factor_list(operation, f, _listed(gens))


def _eliminated(operation: str, call: Call, operands: list[Any], gens: Sequence[Any]) -> Any:
    """A generator that is named goes first, and the others of a `sympy.Poly` stay."""
    named = _listed(gens)
    own = next((value.gens for value in operands if _is_sympy(value) and getattr(value, "is_Poly", False)), ())
    domain = _over_domain(call, operands, named and [*named, *(gen for gen in own if gen not in named)])
    return domain.without_first(operation) if domain else call.result(operation, operands, named)


def _each(value: Any, change: Callable[[Any], Any]) -> Any:
    """Changes each entry of a list or of a SymPy matrix, both sides of a relation, or else the value itself."""
    if isinstance(value, list):
        return [_each(item, change) for item in value]
    if _is_sympy(value) and isinstance(value, sys.modules["sympy"].MatrixBase):
        return value.applyfunc(change)
    if _is_sympy(value) and value.is_Relational:
        return value.func(*map(change, value.args))
    if isinstance(value, tuple):
        raise TypeError("expected an expression or a list, but got a tuple")
    return change(value)


def _listed(gens: Sequence[Any]) -> list[Any]:
    return list(_leaves(gens))


def factor(
    f: Any,
    *gens: Any,
    modulus: int | None = None,
    extension: Any = None,
    gaussian: bool = False,
    timeout: float | None = None,
) -> Any:
    """The product of the irreducible factors of a polynomial or a quotient.

    The field is that of the roots of numbers in `f` and in `extension`, with the imaginary unit if `gaussian` is set;
    or else that of the prime `modulus`. What is free of any `gens` is a coefficient, and stays whole. A `Poly` comes
    back equal to itself, and prints as its factors.

    >>> factor("x^4-1")
    '(x-1)*(x+1)*(x^2+1)'
    >>> factor("x^2-2", extension="sqrt(2)")
    '(x-sqrt(2))*(x+sqrt(2))'
    """
    clock = Clock(timeout)
    return _each(f, lambda own: _call(own, modulus, clock.left(), extension, gaussian).factored(own, _listed(gens)))


def factor_list(
    f: Any,
    *gens: Any,
    modulus: int | None = None,
    extension: Any = None,
    gaussian: bool = False,
    timeout: float | None = None,
) -> tuple[Any, list[tuple[Any, int]]]:
    """The constant of a polynomial, and each irreducible factor with its multiplicity. See `factor` for the options.

    >>> factor_list(Poly("2*x^3+4*x^2+2*x"))
    (2, [(Poly('x'), 1), (Poly('x+1'), 2)])
    """
    return _factor_list("factor_list", _call(f, modulus, timeout, extension, gaussian), f, gens)


def sqf_list(
    f: Any, *gens: Any, modulus: int | None = None, extension: Any = None, timeout: float | None = None
) -> tuple[Any, list[tuple[Any, int]]]:
    """The constant of a polynomial, and one square-free factor for each multiplicity, ascending.

    >>> sqf_list("2*x^4-2*x^2")
    ('2', [('x^2-1', 1), ('x', 2)])
    """
    constant, factors = _factor_list("sqf_list", _call(f, modulus, timeout, extension), f, gens)
    return constant, sorted(factors, key=lambda own: own[1])


def expand(e: Any, *, modulus: int | None = None, timeout: float | None = None) -> Any:
    """With products and powers of sums multiplied out.

    >>> expand("(x+1)^2")
    'x^2+2*x+1'
    """
    clock = Clock(timeout)

    def expanded(own: Any) -> Any:
        call = _call(own, modulus, clock.left())
        if domain := _over_domain(call, [own], []):
            return domain.result("expand")
        return call.result("cancel" if isinstance(call, PolyCall) else "expand", [own])

    return _each(e, expanded)


def cancel(f: Any, *gens: Any, modulus: int | None = None, extension: Any = None, timeout: float | None = None) -> Any:
    """One quotient of expanded polynomials, in lowest terms.

    >>> cancel("(x^2-1)/(x^2+x)")
    '(x-1)/x'
    """
    clock = Clock(timeout)

    def cancelled(own: Any) -> Any:
        call = _call(own, modulus, clock.left(), extension)
        domain = _over_domain(call, [own], [])
        return domain.result("cancel") if domain else call.result("cancel", [own], _listed(gens))

    return _each(f, cancelled)


def gcd(
    f: Any, g: Any = None, *gens: Any, modulus: int | None = None, extension: Any = None, timeout: float | None = None
) -> Any:
    """The greatest common divisor of two polynomials, or of a list of them.

    It is monic under a modulus, or if a coefficient is no integer. Otherwise it has their common content. After a
    list, all further arguments are generators.

    >>> gcd("2*x^2-2", "4*x+4")
    '2*x+2'
    """
    is_list = isinstance(f, list | tuple)
    operands, named = (
        _listed([f] if g is None or is_list else [f, g]),
        _listed([g, *gens] if is_list and g is not None else gens),
    )
    call = _call([operands, named], modulus, timeout, extension)
    domain = _over_domain(call, operands, named)
    return domain.gcd() if domain else call.result("gcd", [operands], named)


def apart(
    f: Any, x: Any = None, *, modulus: int | None = None, extension: Any = None, timeout: float | None = None
) -> Any:
    """Partial fractions in `x`, which may be left out if it is the only variable.

    A `RationalFunction` comes back equal to itself, and prints as their sum.

    >>> apart("2/(x^2-1)")
    '1/(x-1)-1/(x+1)'
    """
    clock, named = Clock(timeout), [] if x is None else [x]
    return _each(f, lambda own: _call(own, modulus, clock.left(), extension).apart(own, named))


def resultant(f: Any, g: Any, *gens: Any, modulus: int | None = None, timeout: float | None = None) -> Any:
    """The determinant of the Sylvester matrix in the first of `gens`.

    Without them it is in the only variable, or for SymPy's objects in the one that SymPy ranks first.

    >>> resultant("x-t^2", "y-t^3", "t")
    'x^3-y^2'
    """
    return _eliminated("resultant", _call([f, g], modulus, timeout), [f, g], gens)


def discriminant(f: Any, *gens: Any, modulus: int | None = None, timeout: float | None = None) -> Any:
    """The discriminant, in the variable that `resultant` would take.

    >>> discriminant("a*x^2+b*x+c", "x")
    'b^2-4*a*c'
    """
    return _eliminated("discriminant", _call(f, modulus, timeout), [f], gens)


def det(matrix: Any, *, modulus: int | None = None, timeout: float | None = None) -> Any:
    """The determinant in lowest terms: of a list of rows, of a SymPy matrix, or of the text `matrix(...)`.

    >>> det([["a", "b"], ["c", "d"]])
    'a*d-b*c'
    """
    return _call(matrix, modulus, timeout).result("det", [matrix])


def det_factors(
    matrix: Any, *, modulus: int | None = None, timeout: float | None = None
) -> tuple[Any, list[tuple[Any, int]]]:
    """The constant and the irreducible factors of a determinant, found without its expansion where that is faster.

    The factors of a denominator have negative multiplicities.

    >>> det_factors([["a", "b"], ["b", "a"]])
    ('-1', [('b-a', 1), ('b+a', 1)])
    """
    call = _call(matrix, modulus, timeout)
    (constant, *factors), counts = call.run("det_factors", [call.add(matrix)])
    return constant, list(zip(factors, counts, strict=True))


def linsolve(system: Any, *symbols: Any, modulus: int | None = None, timeout: float | None = None) -> Any:
    """A set with one tuple of values, in which a free unknown stands for itself; or an empty set.

    The system is a list of equations or of expressions that are zero, a matrix with the right sides in its last
    column, or a pair of a matrix and the right sides. The unknowns of a matrix are `tau0`, `tau1` and so on unless
    they are named. Other variables are taken to have no special values.

    >>> linsolve(["x+a*y=1", "x-y"], "x", "y")
    {('1/(a+1)', '1/(a+1)')}
    """
    unknowns, system = _listed(symbols), list(system) if isinstance(system, set | frozenset) else system
    if isinstance(system, tuple | list) and len(system) == 2 and (rows := _rows(system[0])):
        sides = _listed(_rows(system[1]) or system[1])
        if len(sides) != len(rows):
            raise ValueError(f"there are {len(sides)} right sides for {len(rows)} rows")
        system = [[*row, side] for row, side in zip(rows, sides, strict=True)]
    call = _call([system, unknowns], modulus, timeout)
    if not unknowns and (rows := _rows(system)):
        unknowns = [call.new_variable(f"tau{column}") for column in range(len(rows[0]) - 1)]
    if not unknowns:
        raise ValueError("name the unknowns")
    return call.solution_set(call.run("linsolve", [call.add_system(system)], unknowns)[0])


def _rows(value: Any) -> list[Any] | None:
    """Those of a matrix."""
    rows = value.tolist() if _is_sympy(value) and value.is_Matrix else value
    return list(rows) if isinstance(rows, list | tuple) and rows and isinstance(rows[0], list | tuple) else None


def configure(*, threads: int | None = None, max_memory: int | None = None) -> None:
    """Sets, for this process, how many threads large work takes and how many bytes hensel may hold.

    At first these are 0, for a thread on each core, and half of the machine's memory.
    """
    if max_memory is not None and max_memory <= 0 or threads is not None and not 0 <= threads <= 1024:
        raise ValueError("threads must be from 0 to 1024, and max_memory positive")
    _native.configure(threads, max_memory)
