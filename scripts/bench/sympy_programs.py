"""Whole programs in ordinary SymPy, for `accelerator.py`. None of them knows of hensel."""

from collections.abc import Callable
from itertools import product
from typing import Any

import sympy
from sympy import Function, Matrix, Poly, Rational, cos, sin, sqrt, symbols

a, b, c, d, s, t, x, y, z = symbols("a b c d s t x y z")


def lu_solve() -> Any:
    """The node voltages of a fully coupled network."""
    matrix = Matrix(
        4, 4, lambda i, j: (a + i * s) * int(i == j) + b * (i + 1) - c * j + (i * j + 1) % 3 + s * int(j - i == 1)
    )
    return matrix.LUsolve(Matrix([1, a, 0, b])).applyfunc(sympy.cancel)


def resultants() -> Any:
    """The implicit equation of a family of curves, and where a septic has a double root."""
    curve = sympy.resultant(
        x * (t**5 + a * t + 1) - (t**4 - b * t**2 + 2), y * (t**5 + a * t + 1) - (t**5 + c * t**3), t
    )
    return curve, sympy.discriminant(x**7 + a * x**5 + b * x**4 + c * x**3 + d * x**2 + s * x + t, x)


def _stiffness(rows: int, columns: int) -> Any:
    return Matrix(
        rows, columns, lambda i, j: (a * (i + 1) + b * j) * int(i != j + 1) + c * ((i + j) % 3) + x * int(i == j)
    )


def determinant() -> Any:
    matrix = Matrix(5, 5, lambda i, j: (a + i) ** (j % 3) + (b - j) * (i % 2) + c * int(i == j) + x * ((i * j) % 3))
    return matrix.det()


def nullspace() -> Any:
    return _stiffness(4, 5).nullspace()


def inverse() -> Any:
    return (_stiffness(5, 5) + sympy.diag(y, z, d, s, t)).inv()


def charpoly() -> Any:
    return Matrix(
        12,
        12,
        lambda i, j: (a + i) * (b - j) ** (i % 2) + c * int(i == j + 1) + d * ((i + j) % 3) + s * int(i == j) * i,
    ).charpoly(x)


def integral() -> Any:
    return sympy.integrate((x + 1) / ((x**2 + a * x + b) ** 3 * (x + a)), x)


def partial_fractions() -> Any:
    return sympy.apart((s**3 + a * s + c) / sympy.expand((s + a) ** 3 * (s**2 + b * s + c) ** 2 * (s + b + d) * s), s)


def linear_system() -> Any:
    """The node voltages of a ladder of five resistors and capacitors, with a bridge across it."""
    r, caps, v = symbols("R:5"), symbols("C:5"), symbols("v:5")
    left, right = [1, *v[:-1]], [*v[1:], v[0]]
    nodes = [(v[i] - left[i]) / r[i] + (v[i] - right[i]) / r[(i + 1) % 5] + s * caps[i] * v[i] for i in range(5)]
    return sympy.solve(nodes, v)


def triple_pendulum() -> Any:
    """Lagrange's equations."""
    angles, masses, lengths = [Function(f"q{i}")(t) for i in range(3)], symbols("m:3"), symbols("l:3")
    across = down = lagrangian = sympy.S.Zero
    for angle, mass, length in zip(angles, masses, lengths, strict=True):
        across, down = across + length * sin(angle), down + length * cos(angle)
        lagrangian += mass * (across.diff(t) ** 2 + down.diff(t) ** 2) / 2 + mass * symbols("g") * down
    return [sympy.simplify(lagrangian.diff(angle.diff(t)).diff(t) - lagrangian.diff(angle)) for angle in angles]


def kerr() -> Any:
    """Some components of the Ricci tensor of a rotating black hole."""
    mass, r, theta, phi = symbols("M r theta phi")
    sigma, delta, place = r**2 + a**2 * cos(theta) ** 2, r**2 - 2 * mass * r + a**2, [t, r, theta, phi]
    drag, axial = -2 * mass * r * a * sin(theta) ** 2 / sigma, (r**2 + a**2) ** 2 - a**2 * delta * sin(theta) ** 2
    metric = sympy.diag(2 * mass * r / sigma - 1, sigma / delta, sigma, axial * sin(theta) ** 2 / sigma)
    upper = sympy.diag(-axial / delta, delta, 1, (delta - a**2 * sin(theta) ** 2) / (delta * sin(theta) ** 2)) / sigma
    metric[0, 3] = metric[3, 0] = drag
    upper[0, 3] = upper[3, 0] = -2 * mass * r * a / (sigma * delta)
    axes = range(4)

    def christoffel(i: int, j: int, k: int) -> Any:
        slopes = [metric[n, j].diff(place[k]) + metric[n, k].diff(place[j]) - metric[j, k].diff(place[n]) for n in axes]
        return sympy.cancel(sum(upper[i, n] * slopes[n] for n in axes) / 2)

    gamma = {index: christoffel(*index) for index in product(axes, repeat=3)}

    def ricci(j: int, k: int) -> Any:
        slopes = sum(gamma[i, j, k].diff(place[i]) - gamma[i, j, i].diff(place[k]) for i in axes)
        return slopes + sum(
            gamma[i, i, n] * gamma[n, j, k] - gamma[i, k, n] * gamma[n, j, i] for i in axes for n in axes
        )

    return [sympy.simplify(ricci(j, j)) for j in (0, 1)]


def number_field() -> Any:
    poly = sympy.expand((x**2 - 2 * y**2 + 3) ** 2 * (x**4 - 10 * x**2 * y**2 + y**4))
    return sympy.factor(poly, extension=[sqrt(2), sqrt(3)])


def expansion() -> Any:
    return sympy.expand((x + y + z + 1) ** 7 * (x - a * y + Rational(1, 2)) ** 5)


def real_roots() -> Any:
    return [root.evalf(30) for root in sympy.real_roots(sympy.legendre(40, x) - x / 7)]


def complex_roots() -> Any:
    return Poly([(7 * k**2) % 23 - 11 for k in range(61)], x).nroots(n=30, maxsteps=200)


def groebner() -> Any:
    """Katsura's system in six unknowns."""
    u = symbols("u:6")

    def at(k: int) -> Any:
        return u[abs(k)] if abs(k) < 6 else 0

    equations = [sum(at(k) * at(m - k) for k in range(-5, 6)) - u[m] for m in range(5)]
    return sympy.groebner([*equations, sum(map(at, range(-5, 6))) - 1], *u, order="lex").exprs


PROGRAMS: list[Callable[[], Any]] = [
    lu_solve,
    resultants,
    determinant,
    nullspace,
    inverse,
    charpoly,
    integral,
    partial_fractions,
    linear_system,
    triple_pendulum,
    kerr,
    number_field,
    expansion,
    real_roots,
    complex_roots,
    groebner,
]
