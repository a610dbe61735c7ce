"""Sends the slow steps of SymPy's own algebra to hensel."""

from __future__ import annotations

import threading
import warnings
from collections import Counter
from collections.abc import Callable
from typing import Any

from ._patch import Gate, Patch

# The results rest on how these normalise and order theirs.
KNOWN_VERSIONS = ("1.13", "1.14")
THRESHOLD = 16

_lock = threading.Lock()
_active: list[Acceleration] = []
_patches: list[Patch] = []


class Acceleration:
    """One call of `accelerate_sympy`. It lasts until `undo`, or until the end of its `with` block."""

    def __init__(self, threshold: int) -> None:
        self.threshold = threshold
        self.calls: Counter[str] = Counter()
        """How often hensel has answered for each of SymPy's functions."""

    @property
    def active(self) -> bool:
        """Whether it has taken effect, and has not been undone."""
        return self in _active

    def undo(self) -> None:
        """SymPy is as it was once every acceleration has been undone."""
        with _lock:
            if self in _active:
                _active.remove(self)
                Gate.threshold = _active[-1].threshold if _active else 0
            while _patches and not _active:
                _patches.pop().remove()

    def __enter__(self) -> Acceleration:
        return self

    def __exit__(self, *failure: object) -> None:
        self.undo()


def _detour(name: str | None, shortcut: Callable[..., Any]) -> Callable[..., Any]:
    """A shortcut gets the threshold and the arguments, and returns `None` to leave them to SymPy."""
    from sympy.core.parameters import global_parameters as parameters

    def detour(*arguments: Any, **options: Any) -> Any:
        for latest in _active[-1:] if parameters.evaluate and parameters.distribute else ():
            try:
                result = shortcut(latest.threshold, *arguments, **options)
            except (OverflowError, RecursionError, TypeError, ValueError, ZeroDivisionError):
                # It is beyond hensel's limits, or is a mistake that SymPy has its own answer to.
                break
            if result is not None and name:
                latest.calls[name] += 1
            return result
        return None

    return detour


def _find_patches() -> list[Patch]:
    """Raises `LookupError` or `ImportError` if SymPy is not as expected."""
    import sympy

    if ".".join(sympy.__version__.split(".")[:2]) not in KNOWN_VERSIONS:
        raise LookupError(f"it knows the versions {' and '.join(KNOWN_VERSIONS)}")
    from . import _eliminating, _expressions, _passes, _polynomials, _roots

    shortcuts = _polynomials.SHORTCUTS | _expressions.SHORTCUTS | _eliminating.SHORTCUTS | _roots.SHORTCUTS
    patches = [Patch(target, _detour(target.split(":")[1].split("(")[0], own)) for target, own in shortcuts.items()]
    # The passes never reach hensel, so they are not counted.
    return patches + [Patch(target, _detour(None, own)) for target, own in _passes.SHORTCUTS.items()]


def accelerate_sympy(*, threshold: int = THRESHOLD) -> Acceleration:
    """Lets hensel do the polynomial algebra within SymPy, with the same results.

    Call it once for good, or use it in a `with` block. It holds for all threads, however SymPy's functions were
    imported. Input stays with SymPy if its size, which is about its number of terms, is below `threshold`.
    With a SymPy whose internals differ, it warns and does nothing.
    """
    import sympy

    acceleration = Acceleration(threshold)
    with _lock:
        try:
            patches = [] if _active else _find_patches()
        except (LookupError, ImportError) as reason:
            warnings.warn(f"hensel leaves SymPy {sympy.__version__} as it is: {reason}", RuntimeWarning, stacklevel=2)
            return acceleration
        for patch in patches:
            patch.apply()
        _patches.extend(patches)
        _active.append(acceleration)
        Gate.threshold = threshold
    return acceleration
