"""Refusing a matrix that cannot fit, before the system kills the process for it."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import numpy as np
import psutil

from pyhclust.errors import InputError
from pyhclust.runtime import _cgroups
from pyhclust.runtime._arrays import Floats

# Asking the system takes longer than a small job does.
_ALWAYS_FITS = 2**24

_advice = ContextVar[Callable[[], str] | None]("advice", default=None)


@contextmanager
def advising(advice: Callable[[], str]) -> Iterator[None]:
    """What to suggest if memory runs short. The outermost caller, who knows most, wins."""
    token = _advice.set(_advice.get() or advice)
    try:
        yield
    finally:
        _advice.reset(token)


def require(count: int, purpose: str) -> None:
    """Check that there is room for `count` floats. `purpose` names them in the error."""
    needed = 8 * count
    if needed > _ALWAYS_FITS and _is_checked() and needed > (available := _available_bytes()):
        raise InputError(
            f"{purpose} needs {_in_units(needed)} of memory, and {_in_units(available)} is "
            f"available.{_way_out()} To try regardless, for example with swap space, set the "
            "environment variable PYHCLUST_CHECK_MEMORY to 0."
        )


def allocate(count: int, purpose: str) -> Floats:
    """An uninitialised vector of `count` floats."""
    require(count, purpose)
    try:
        return np.empty(count)
    except MemoryError:
        raise InputError(
            f"{purpose} needs {_in_units(8 * count)} of memory, which the system refused."
            f"{_way_out()}"
        ) from None


def _way_out() -> str:
    advice = _advice.get()
    return f" {advice()}".rstrip() if advice else ""


def _is_checked() -> bool:
    setting = os.environ.get("PYHCLUST_CHECK_MEMORY", "").strip()
    if setting not in ("", "0", "1"):
        raise InputError(f"PYHCLUST_CHECK_MEMORY must be 0 or 1, not {setting!r}.")
    return setting != "0"


def _available_bytes() -> float:
    return max(0, min(psutil.virtual_memory().available, _cgroups.memory_left()))


def _in_units(size: float) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size / 2**20:,.0f} MiB"
