"""Independent random batches, whose results do not depend on who runs them."""

import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from functools import partial
from itertools import chain, islice, starmap
from threading import Event
from typing import Any, TypeAlias, TypeVar

import numpy as np

from pyhclust.runtime._abandonment import unless_abandoned
from pyhclust.runtime._processors import new_pool, thread_count
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, result_of

_Result = TypeVar("_Result")
# A batch is what has been drawn for it, or a generator of its own; and how many replicates it has.
_Task: TypeAlias = Callable[[Any, int], _Result]
_Batches: TypeAlias = Iterator[tuple[Any, int]]

# Only so many batches are under way at once, so memory does not grow with their number.
_AHEAD_PER_THREAD, _WAVE_PER_JOBLIB_WORKER = 2, 8
# Nor with the number of threads: beyond the first two, they must fit in this together.
_BYTES_FOR_THREADS = 2**28


def random_batches(
    task: _Task[_Result],
    total: int,
    seed: np.random.SeedSequence,
    description: str,
    *,
    work_each: int,
    bytes_per_thread: int,
) -> Iterator[_Result]:
    """Call `task(random, count)` until the counts reach `total`, and yield the results in order.

    The batches and their seeds depend on the job alone. `joblib.parallel_config` says where to run.
    """
    counts = batch_counts(total, batch_size(work_each))
    batches = ((np.random.default_rng(*seed.spawn(1)), count) for count in counts)
    return shared_out(task, batches, total, description, bytes_per_thread=bytes_per_thread)


def batch_size(work_each: int) -> int:
    return max(1, 2 * WORK_PER_SLICE // work_each)


def batch_counts(total: int, size: int) -> Iterator[int]:
    return (min(size, total - first) for first in range(0, total, size))


def shared_out(
    task: _Task[_Result],
    batches: _Batches,
    total: int,
    description: str,
    *,
    bytes_per_thread: int,
    in_turn: bool = False,
) -> Iterator[_Result]:
    """Yield `task(*batch)` for each batch. The batches are drawn in order, and only as needed.

    With `in_turn`, each batch is finished on this thread before the next is drawn.
    """
    first, counted = next(batches), partial(_with_count, task)
    batches, is_only_one = chain([first], batches), first[1] == total
    parallel, wanted = (None, 1) if in_turn else _chosen_in_joblib()
    affordable = max(2, _BYTES_FOR_THREADS // bytes_per_thread)
    results: Iterable[tuple[_Result, int]]
    if parallel is not None:
        results = _on_joblib(parallel, counted, batches, affordable)
    elif (threads := min(wanted, affordable)) > 1 and not is_only_one:
        results = _on_threads(threads, counted, batches)
    else:
        results = starmap(counted, batches)
    with Progress(description, total) as progress:
        for result, count in results:
            yield result
            progress.advance(count)


def _with_count(task: _Task[_Result], drawn: Any, count: int) -> tuple[_Result, int]:
    return task(drawn, count), count


def _on_threads(threads: int, task: _Task[_Result], batches: _Batches) -> Iterator[_Result]:
    pool, under_way, abandoned = new_pool(threads), deque[Future[_Result]](), Event()
    try:
        for batch in batches:
            under_way.append(pool.submit(unless_abandoned, abandoned, task, *batch))
            if len(under_way) == _AHEAD_PER_THREAD * threads:
                yield result_of(under_way.popleft())
        while under_way:
            yield result_of(under_way.popleft())
    finally:
        abandoned.set()
        pool.shutdown(wait=False, cancel_futures=True)


def _chosen_in_joblib() -> tuple[Any, int]:
    """A `Parallel` if the caller has chosen a backend other than threads, and a number of jobs.

    For threads we use our own, since joblib's look for results only every 10 ms.
    """
    joblib = sys.modules.get("joblib.parallel")  # whoever has chosen has imported it
    if joblib is None:
        return None, thread_count()
    backend, chosen = joblib.get_active_backend(prefer="threads")[0], joblib.get_active_backend()[1]
    jobs = backend.effective_n_jobs(chosen) if chosen else thread_count()
    return None if isinstance(backend, joblib.ThreadingBackend) else joblib.Parallel(jobs), jobs


def _on_joblib(
    parallel: Any, task: _Task[_Result], batches: _Batches, affordable: int
) -> Iterator[_Result]:
    from joblib import delayed

    size = max(parallel.n_jobs, min(_WAVE_PER_JOBLIB_WORKER * parallel.n_jobs, affordable))
    with parallel:
        while wave := list(islice(batches, size)):
            yield from parallel(starmap(delayed(task), wave))
