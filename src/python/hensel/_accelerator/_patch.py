"""Changing what a function does, for everyone who holds it."""

import importlib
import inspect
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import Any


def _forward(*arguments: Any, _detour: Any, _original: Any, **options: Any) -> Any:
    result = _detour(*arguments, **options)
    return _original(*arguments, **options) if result is None else None if result is ... else result


def _guarded_forward(function: FunctionType, guard: str) -> CodeType:
    """For a function that takes a microsecond, where packing its arguments would already show."""
    code = function.__code__
    names = ", ".join(code.co_varnames[: code.co_argcount])
    options = "**options" if code.co_flags & inspect.CO_VARKEYWORDS else ""
    source = f"""def forward({names}, *, _detour, _original, _gate, {options}):
        if ({guard}) and (result := _detour({names}, {options})) is not None:
            return result
        return _original({names}, {options})"""
    return next(own for own in compile(source, "<hensel>", "exec").co_consts if isinstance(own, CodeType))


class Gate:
    """What a guard knows as `_gate`."""

    threshold = 0


class Patch:
    """Swaps a function's code, since modules and users have long since imported the function itself."""

    def __init__(self, target: str, detour: Callable[..., Any]) -> None:
        """The target is spelled `module:name(first, parameters)`, perhaps followed by `if` and a guard.

        The detour returns `None` to leave a call to the function, and without a guard `...` for the result `None`.
        Raises `LookupError` if there is no such function.
        """
        target, _, guard = target.partition(" if ")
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
        self._code = _guarded_forward(found, guard) if guard else _forward.__code__
        self._original = FunctionType(found.__code__, found.__globals__, found.__name__, found.__defaults__)
        self._original.__kwdefaults__ = found.__kwdefaults__

    def apply(self) -> None:
        self._function.__wrapped__ = self._original
        # Another thread may call it between any two of these steps.
        hidden = {"_detour": self._detour, "_original": self._original, "_gate": Gate}
        self._function.__kwdefaults__ = (self._original.__kwdefaults__ or {}) | hidden
        self._function.__code__ = self._code

    def remove(self) -> None:
        self._function.__code__ = self._original.__code__
        self._function.__kwdefaults__ = self._original.__kwdefaults__
        del self._function.__wrapped__
