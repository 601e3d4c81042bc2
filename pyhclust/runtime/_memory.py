"""Refusing a matrix that cannot fit, before the system kills the process for it."""

import os

import numpy as np
import psutil

from pyhclust.errors import InputError
from pyhclust.runtime import _cgroups
from pyhclust.runtime._arrays import Floats

# Asking the system takes longer than a small job does.
_ALWAYS_FITS = 2**24


class OutOfMemoryError(InputError):
    """Its `args` are the shortage, a remedy, and a last resort."""

    def __str__(self) -> str:
        return " ".join(filter(None, self.args))

    def with_remedy(self, remedy: str) -> "OutOfMemoryError":
        """With this remedy in place of any other, since an outer caller knows more."""
        return OutOfMemoryError(self.args[0], remedy, *self.args[2:])


def require(count: int, purpose: str) -> None:
    """Check that there is room for `count` floats. `purpose` names them in the error."""
    needed = 8 * count
    if needed > _ALWAYS_FITS and _is_checked() and needed > (available := _available_bytes()):
        raise OutOfMemoryError(
            f"{purpose} needs {_in_units(needed)} of memory, and {_in_units(available)} is "
            "available.",
            "",
            "To try regardless, for example with swap space, set the environment variable "
            "PYHCLUST_CHECK_MEMORY to 0.",
        )


def allocate(count: int, purpose: str) -> Floats:
    """An uninitialised vector of `count` floats."""
    require(count, purpose)
    try:
        return np.empty(count)
    except MemoryError:
        raise OutOfMemoryError(
            f"{purpose} needs {_in_units(8 * count)} of memory, which the system refused."
        ) from None


def _is_checked() -> bool:
    setting = os.environ.get("PYHCLUST_CHECK_MEMORY", "").strip()
    if setting not in ("", "0", "1"):
        raise InputError(f"PYHCLUST_CHECK_MEMORY must be 0 or 1, not {setting!r}.")
    return setting != "0"


def _available_bytes() -> float:
    return max(0, min(psutil.virtual_memory().available, _cgroups.memory_left()))


def _in_units(size: float) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size / 2**20:,.0f} MiB"
