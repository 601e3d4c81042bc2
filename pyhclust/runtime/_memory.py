"""Refusing a matrix that cannot fit, before the system kills the process for it."""

import math
from pathlib import Path

import numpy as np
import psutil

from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats

# Asking the system takes longer than a small job does.
_ALWAYS_FITS = 2**24
_WAYS_OUT = (
    "hclust_points (--points) needs no matrix, and hclust with overwrite=True needs only the one."
)

_CGROUP = Path("/sys/fs/cgroup")
# The limit, the usage, and the statistic for the part of the usage that can be reclaimed.
_CGROUP_VERSIONS = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory/memory.limit_in_bytes", "memory/memory.usage_in_bytes", "total_inactive_file"),
)


def require(count: int, purpose: str) -> None:
    """Check that there is room for `count` floats. `purpose` names them in the error."""
    needed = 8 * count
    if needed > _ALWAYS_FITS and needed > (available := available_bytes()):
        raise InputError(
            f"{purpose} needs {_in_units(needed)} of memory, and {_in_units(available)} is "
            f"available. {_WAYS_OUT}"
        )


def allocate(count: int, purpose: str) -> Floats:
    """An uninitialised vector of `count` floats."""
    require(count, purpose)
    try:
        return np.empty(count)
    except MemoryError:
        raise InputError(
            f"{purpose} needs {_in_units(8 * count)} of memory, which the system refused. "
            f"{_WAYS_OUT}"
        ) from None


def available_bytes() -> float:
    return min(psutil.virtual_memory().available, _room_in_container())


def _room_in_container() -> float:
    for limit_file, usage_file, reclaimable in _CGROUP_VERSIONS:
        try:
            limit = int((_CGROUP / limit_file).read_text())
            usage = int((_CGROUP / usage_file).read_text())
            lines = (_CGROUP / usage_file).with_name("memory.stat").read_text().splitlines()
        except (OSError, ValueError):  # another version, or a limit of "max"
            continue
        return limit - usage + int(dict(map(str.split, lines)).get(reclaimable, 0))
    return math.inf


def _in_units(size: float) -> str:
    return f"{size / 2**30:,.1f} GiB" if size >= 2**30 else f"{size / 2**20:,.0f} MiB"
