"""Sharing the rows of a condensed matrix among threads."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import pairwise
from threading import Event
from typing import TypeVar

import numpy as np

from pyhclust.runtime._abandonment import unless_abandoned
from pyhclust.runtime._processors import new_pool, thread_count
from pyhclust.runtime._progress import Progress

_Result = TypeVar("_Result")

# A few milliseconds of work: long enough to pay for a thread, short enough to let Ctrl-C through.
WORK_PER_SLICE = 4_000_000
# Rows that are worked on together share what they load.
_ROWS_PER_SLICE = 32
_SECONDS_BETWEEN_LOOKS = 0.1


def result_of(future: Future[_Result]) -> _Result:
    """Wait in short spells, because on Windows Ctrl-C cannot break into a wait."""
    while not future.done():
        wait([future], _SECONDS_BETWEEN_LOOKS)
    return future.result()


def interruptibly(task: Callable[[], _Result], work: int) -> _Result:
    """Run one long NumPy call aside, so that Ctrl-C can leave it behind."""
    if work < WORK_PER_SLICE // 4:
        return task()
    pool = ThreadPoolExecutor(1)
    try:
        return result_of(pool.submit(task))
    finally:
        pool.shutdown(wait=False)


def map_rows(
    task: Callable[[int, int], _Result], n: int, work: int, least_rows: int = _ROWS_PER_SLICE
) -> list[_Result]:
    """Call `task(first, stop)` on ranges of the n rows, each with about as many pairs."""
    slices = min(work // WORK_PER_SLICE, n // least_rows)
    if slices < 2:
        return [task(0, n)]
    share_of_pairs_left = np.linspace(1, 0, slices + 1)
    bounds = np.unique(np.round(n * (1 - np.sqrt(share_of_pairs_left))).astype(int)).tolist()
    return map_ranges(task, bounds)


def map_ranges(
    task: Callable[[int, int], _Result], bounds: list[int], work: float = np.inf
) -> list[_Result]:
    """Call `task(first, stop)` for each two neighbouring bounds, on threads if that pays."""
    if len(bounds) == 2 or work < WORK_PER_SLICE:
        return [task(*each) for each in pairwise(bounds)]
    pool, abandoned = new_pool(thread_count()), Event()
    try:
        with Progress("Going through the pairs", len(bounds) - 1) as progress:
            results = []
            for result in pool.map(partial(unless_abandoned, abandoned, task), bounds, bounds[1:]):
                results.append(result)
                progress.advance()
            return results
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
