"""Independent random batches, whose results do not depend on who runs them."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, thread_count

_Result = TypeVar("_Result")

# Results are held for one wave at a time, so memory does not grow with the number of batches.
_BATCHES_PER_WORKER = 8
# joblib looks for results a hundred times a second, so workers would only slow a shorter job.
_WORTH_WORKERS = 10 * WORK_PER_SLICE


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
    from joblib import Parallel, delayed, effective_n_jobs
    from joblib.parallel import get_active_backend

    size = max(1, 2 * WORK_PER_SLICE // work_each)
    _, workers = get_active_backend()
    if workers is None:  # the caller has not chosen
        workers = thread_count() if total * work_each > _WORTH_WORKERS else 1
    wave = size * _BATCHES_PER_WORKER * effective_n_jobs(workers)
    with Progress(description, total) as progress, Parallel(workers, prefer="threads") as parallel:
        for first in range(0, total, wave):
            stop = min(first + wave, total)
            counts = [min(size, stop - start) for start in range(first, stop, size)]
            randoms = map(np.random.default_rng, seed.spawn(len(counts)))
            yield from parallel(map(delayed(task), randoms, counts))
            progress.advance(stop - first)
