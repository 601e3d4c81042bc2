"""Sharing the rows of a condensed matrix among threads."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from itertools import pairwise
from typing import TypeVar

import numpy as np

from pyhclust.errors import InputError
from pyhclust.runtime._progress import Progress

_Result = TypeVar("_Result")

# A few milliseconds of work: long enough to pay for a thread, short enough to let Ctrl-C through.
WORK_PER_SLICE = 4_000_000
# Rows that are worked on together share what they load.
_ROWS_PER_SLICE = 32


def thread_count() -> int:
    """The number in PYHCLUST_THREADS, or else one thread for each usable processor."""
    setting = os.environ.get("PYHCLUST_THREADS", "").strip()
    if not setting:
        if hasattr(os, "sched_getaffinity"):
            return len(os.sched_getaffinity(0))
        return os.cpu_count() or 1
    if not setting.isdecimal() or int(setting) < 1:
        raise InputError(f"PYHCLUST_THREADS must be a whole number from 1 up, not {setting!r}.")
    return int(setting)


def matrix_product_threads() -> AbstractContextManager[object]:
    """Holds BLAS to PYHCLUST_THREADS, where that is set."""
    if not os.environ.get("PYHCLUST_THREADS"):
        return nullcontext()
    from threadpoolctl import threadpool_limits

    limits: AbstractContextManager[object] = threadpool_limits(thread_count(), "blas")
    return limits


def interruptibly(task: Callable[[], _Result], work: int) -> _Result:
    """Run one long NumPy call aside, so that Ctrl-C can leave it behind."""
    if work < WORK_PER_SLICE // 4:
        return task()
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(task).result()
    finally:
        pool.shutdown(wait=False)


def map_rows(task: Callable[[int, int], _Result], n: int, work: int) -> list[_Result]:
    """Call `task(first, stop)` on ranges of the n rows, each with about as many pairs."""
    slices = min(work // WORK_PER_SLICE, n // _ROWS_PER_SLICE)
    if slices < 2:
        return [task(0, n)]
    share_of_pairs_left = np.linspace(1, 0, slices + 1)
    bounds = np.unique(np.round(n * (1 - np.sqrt(share_of_pairs_left))).astype(int)).tolist()
    # A pool that outlived the call would be left without threads in a forked child.
    pool = ThreadPoolExecutor(thread_count())
    try:
        with Progress("Going through the pairs", len(bounds) - 1) as progress:
            results = []
            for result in pool.map(lambda rows: task(*rows), pairwise(bounds)):
                results.append(result)
                progress.advance()
            return results
    finally:
        pool.shutdown(cancel_futures=True)
