"""Independent random batches, whose results do not depend on who runs them."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

import numpy as np

from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, thread_count

_Result = TypeVar("_Result")

# Results are held for one wave at a time, so memory does not grow with the number of batches.
_BATCHES_PER_WORKER = 8


def random_batches(
    task: Callable[[np.random.Generator, int], _Result],
    total: int,
    work_each: int,
    seed: np.random.SeedSequence,
    description: str,
) -> Iterator[_Result]:
    """Call `task(random, count)` until the counts reach `total`, and yield the results in order.

    The batches and their seeds depend on the job alone. `joblib.parallel_config` says where to run.
    """
    size = max(1, 2 * WORK_PER_SLICE // work_each)
    with Progress(description, total) as progress, _workers(total > size) as (workers, run):
        wave = size * _BATCHES_PER_WORKER * workers
        for first in range(0, total, wave):
            stop = min(first + wave, total)
            counts = [min(size, stop - start) for start in range(first, stop, size)]
            yield from run(task, map(np.random.default_rng, seed.spawn(len(counts))), counts)
            progress.advance(stop - first)


@contextmanager
def _workers(has_several_batches: bool) -> Iterator[tuple[int, Callable[..., Iterable[Any]]]]:
    """How many there are, and their form of `map`."""
    from joblib import Parallel, delayed, effective_n_jobs
    from joblib.parallel import ThreadingBackend, get_active_backend

    backend, chosen = get_active_backend(prefer="threads")[0], get_active_backend()[1]
    if chosen is not None or not isinstance(backend, ThreadingBackend):
        with Parallel(chosen or thread_count(), prefer="threads") as parallel:
            workers = effective_n_jobs(parallel.n_jobs)
            yield workers, lambda task, *arguments: parallel(map(delayed(task), *arguments))
    elif has_several_batches:  # joblib's own threads would look for results only every 10 ms
        pool = ThreadPoolExecutor(thread_count())
        try:
            yield thread_count(), pool.map
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
    else:
        yield 1, map
