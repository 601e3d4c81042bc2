"""The limits that Linux's control groups set: those of a container, or of a SLURM job.

A process is bound by its own group and by every group above it, and a scheduler usually sets its
limit on one in between. Elsewhere than on Linux there are no such files, and so no limits.
"""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

_MEMBERSHIPS, _MOUNT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def memory_left() -> float:
    """In bytes. Files that are cached count as free, since the system drops them when it must."""
    return _least("memory", _memory_left_in_version_2, _memory_left_in_version_1)


def processor_quota() -> float:
    """How many processors' worth of time the process may use."""
    return _least("cpu", _quota_in_version_2, _quota_in_version_1)


def _memory_left_in_version_2(group: Path) -> float:
    cached = _statistics(group, "active_file", "inactive_file", "slab_reclaimable")
    return _number(group, "memory.max") - _number(group, "memory.current") + cached


def _memory_left_in_version_1(group: Path) -> float:
    used = _number(group, "memory.usage_in_bytes")
    cached = _statistics(group, "total_active_file", "total_inactive_file")
    return _number(group, "memory.limit_in_bytes") - used + cached


def _quota_in_version_2(group: Path) -> float:
    quota, period = map(int, (group / "cpu.max").read_bytes().split())
    return quota / period


def _quota_in_version_1(group: Path) -> float:
    quota = _number(group, "cpu.cfs_quota_us")
    return quota / _number(group, "cpu.cfs_period_us") if quota > 0 else math.inf


def _least(controller: str, *readers: Callable[[Path], float]) -> float:
    least = math.inf
    for group in _groups(controller):
        for read in readers:
            with suppress(OSError, ValueError):  # the other version, or a limit of "max"
                least = min(least, read(group))
    return least


def _groups(controller: str) -> Iterator[Path]:
    """This process's own, and those above. A container may show only the top one."""
    try:
        memberships = os.fsdecode(_MEMBERSHIPS.read_bytes()).splitlines()
    except OSError:
        return
    for line in memberships:
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            top, own = _MOUNT / controller if controllers else _MOUNT, PurePosixPath(path[1:])
            yield from (top / each for each in (own, *own.parents))


def _number(group: Path, name: str) -> int:
    return int((group / name).read_bytes())


def _statistics(group: Path, *names: str) -> int:
    try:
        lines = (group / "memory.stat").read_text("ascii").splitlines()
    except OSError:  # some sandboxes keep the limit and leave this out
        return 0
    return sum(int(value) for name, value in map(str.split, lines) if name in names)
