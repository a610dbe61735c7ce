"""Changing what a function does, for everyone who holds it."""

import importlib
import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any


def _forward(*arguments: Any, _detour: Any, _original: Any, **options: Any) -> Any:
    return _detour(_original, arguments, options)


class Patch:
    """Swaps a function's code, since modules and users have long since imported the function itself."""

    def __init__(self, target: str, detour: Callable[..., Any]) -> None:
        """The target is spelled `module:name(first, parameters)`. Raises `LookupError` if there is no such function."""
        module, _, rest = target.partition(":")
        path, _, parameters = rest.rstrip(")").partition("(")
        found: Any = importlib.import_module(module)
        for name in path.split("."):
            found = getattr(found, name, None)
        # Within SymPy's cache there is a plain function.
        found = inspect.unwrap(found) if getattr(found, "__closure__", None) else found
        expected = parameters.split(", ")
        is_plain = isinstance(found, FunctionType) and not found.__closure__ and found.__module__ == module
        if not is_plain or list(inspect.signature(found).parameters) != expected:
            raise LookupError(f"{module} has no plain function {rest}")
        self._function, self._detour = found, detour
        self._original = FunctionType(found.__code__, found.__globals__, found.__name__, found.__defaults__)
        self._original.__kwdefaults__ = found.__kwdefaults__

    def apply(self) -> None:
        self._function.__wrapped__ = self._original
        # Another thread may call it between any two of these steps.
        hidden = {"_detour": self._detour, "_original": self._original}
        self._function.__kwdefaults__ = (self._original.__kwdefaults__ or {}) | hidden
        self._function.__code__ = _forward.__code__

    def remove(self) -> None:
        self._function.__code__ = self._original.__code__
        self._function.__kwdefaults__ = self._original.__kwdefaults__
        del self._function.__wrapped__
