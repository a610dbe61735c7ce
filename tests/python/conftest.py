import os

# Where python-flint is installed, SymPy computes with it, and then fails to sort factors modulo a prime.
os.environ.setdefault("SYMPY_GROUND_TYPES", "python")
