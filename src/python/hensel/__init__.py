"""Fast polynomial algebra: factors, gcds, lowest terms, resultants, determinants, Gröbner bases and systems.

Each function takes text, a `Poly` or SymPy's objects, and answers in the same kind.

>>> import hensel
>>> hensel.factor("x^2-1")
'(x-1)*(x+1)'
"""

from . import _native
from ._accelerator import Acceleration, accelerate_sympy
from ._calculus import integrate, solve, trigsimp
from ._functions import (
    apart,
    cancel,
    configure,
    det,
    det_factors,
    discriminant,
    expand,
    factor,
    factor_list,
    gcd,
    linsolve,
    resultant,
    sqf_list,
)
from ._ideals import groebner, nsolve, reduced
from ._interpreter import Interpreter, Record
from ._poly import Poly, RationalFunction
from ._roots import nroots, real_roots

__version__: str = _native.VERSION
__all__ = [
    "Acceleration",
    "Interpreter",
    "Poly",
    "RationalFunction",
    "Record",
    "accelerate_sympy",
    "apart",
    "cancel",
    "configure",
    "det",
    "det_factors",
    "discriminant",
    "expand",
    "factor",
    "factor_list",
    "gcd",
    "groebner",
    "integrate",
    "linsolve",
    "nroots",
    "nsolve",
    "real_roots",
    "reduced",
    "resultant",
    "solve",
    "sqf_list",
    "trigsimp",
]

# Pickles name a class by its module, and this one will stay.
for _public in (Acceleration, Interpreter, Poly, RationalFunction, Record):
    _public.__module__ = __name__
