"""How many threads a job may use without taking more than it was given."""

import math
import os
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from functools import cache

from pyhclust.errors import InputError
from pyhclust.runtime import _cgroups

_WORKER_NAME = "pyhclust-worker"

_blas_lock = threading.Lock()
_blas_users: list[int] = []  # the limit of each call under way
_blas_limits = ExitStack()


def thread_count() -> int:
    """The number in PYHCLUST_THREADS, or else the least that any limit on this process allows."""
    if threading.current_thread().name.startswith(_WORKER_NAME):  # the others are busy already
        return 1
    setting = os.environ.get("PYHCLUST_THREADS", "").strip()
    if not setting:
        return int(min(_usable_processors(), _quota(), _scheduled_share(), _worker_share()))
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"PYHCLUST_THREADS must be a whole number from 1 up, not {setting!r}.")
    return int(setting)


def new_pool(threads: int) -> ThreadPoolExecutor:
    """For one call only: a pool that outlived it would have no threads in a forked child."""
    return ThreadPoolExecutor(threads, thread_name_prefix=_WORKER_NAME)


def matrix_product_threads() -> AbstractContextManager[object]:
    """Holds BLAS to the same number, since by itself it takes every processor that it can see."""
    return nullcontext() if thread_count() >= _usable_processors() else blas_limit(thread_count())


@contextmanager
def blas_limit(threads: int) -> Iterator[None]:
    """The limit is the whole process's, so only the last of overlapping calls puts it back."""
    from threadpoolctl import threadpool_limits

    with _blas_lock:
        _blas_limits.enter_context(threadpool_limits(threads, "blas"))
        _blas_users.append(threads)
    try:
        yield
    finally:
        with _blas_lock:
            _blas_users.remove(threads)
            if not _blas_users:
                _blas_limits.close()


def _usable_processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _quota() -> float:
    quota = _cgroups.processor_quota()
    return math.ceil(quota) if quota < math.inf else quota


def _scheduled_share() -> float:
    return min(map(_count_in, ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE")))


def _worker_share() -> float:
    """joblib tells its own worker processes their share in OMP_NUM_THREADS. Its other workers,
    such as threads, would each see the whole of the parent's share there, so they get one.
    """
    joblib = sys.modules.get("joblib.parallel")  # a process that has not imported it is no worker
    if joblib and (level := joblib.get_active_backend()[0].nesting_level):
        process = sys.modules["multiprocessing"].current_process()
        if level > 1 or not process.name.startswith("LokyProcess"):
            return 1
    return _count_in("OMP_NUM_THREADS")


def _count_in(variable: str) -> float:
    """Another program's setting is not ours to refuse. In a list, the first is the outer level."""
    first = os.environ.get(variable, "").partition(",")[0].strip()
    return int(first) if first.isdecimal() and int(first) > 0 else math.inf
