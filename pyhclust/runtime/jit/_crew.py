"""Sharing jobs of a few microseconds among threads that are already inside a kernel.

A large merge waits on cache misses, and each core can wait on only so many at once. Waking a thread
from a pool takes longer than the merge, so a *crew* of threads spins inside the kernel instead. On
two cores that makes `hclust` about 1.3 times as fast from n = 10,000 up, as `make benchmark
ONLY=crew` shows. The misses still bound the speed, even with prefetching.

The *leader* posts a job in parts, and every thread takes parts until none is left. They meet only
through an array of atomic *counters*. The leader waits only for a part that another thread has
begun, so a thread that is not running holds nobody up.
"""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import numpy as np

from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._processors import thread_count
from pyhclust.runtime.jit._failures import CompilerFailed
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import atomic_add, atomic_read, atomic_replace, give_way

NO_PART = -1

# The jobs wait on memory, which a few threads are enough to keep busy.
_MOST_THREADS = 4
_SPINS_BEFORE_GIVING_WAY = 200
# The counters only rise, and each has a cache line to itself.
_PARTS, _POSTED, _TAKEN, _DONE, _DISMISSED = range(0, 80, 16)


def crew_size() -> int:
    """One on Windows, where a spinning thread has no `sched_yield` to give way with."""
    return 1 if sys.platform == "win32" else min(thread_count(), _MOST_THREADS)


def new_counters(parts: int = 1) -> Ints:
    counters = np.zeros(_DISMISSED + 1, np.int64)
    counters[_PARTS] = parts
    return counters


@contextmanager
def crew(threads: int, assist: Callable[[Ints], None]) -> Iterator[Ints]:
    """The counters to lead with, while `assist(counters)` runs on the other threads."""
    counters = new_counters(threads)
    with ThreadPoolExecutor(threads) as pool:
        try:
            assistants = [pool.submit(assist, counters) for _ in range(threads - 1)]
            yield counters
        finally:
            counters[_DISMISSED] = 1
    for assistant in assistants:
        with suppress(CompilerFailed):  # the leader has then taken every part itself
            assistant.result()


@helper
def post(counters: Ints) -> None:
    atomic_add(counters, _POSTED, counters[_PARTS])


@helper
def take(counters: Ints, is_leader: bool) -> int:
    """The next part. NO_PART tells the leader that the job is done, and the others to stop."""
    spins = 0
    while True:
        taken, posted = atomic_read(counters, _TAKEN), atomic_read(counters, _POSTED)
        if taken < posted:
            if atomic_replace(counters, _TAKEN, taken, taken + 1):
                return taken % int(counters[_PARTS])
        elif (
            atomic_read(counters, _DONE) == posted
            if is_leader
            else atomic_read(counters, _DISMISSED) != 0
        ):
            return NO_PART
        spins += 1
        if spins > _SPINS_BEFORE_GIVING_WAY:
            give_way()


@helper
def finish(counters: Ints) -> None:
    atomic_add(counters, _DONE, 1)
