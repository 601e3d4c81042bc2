"""Sharing jobs of a few microseconds among threads that are already inside a kernel.

The leader posts a job in parts, and every thread takes parts until none is left. The leader waits
only for a part that another has begun, so a thread that is not running holds nobody up.
"""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np

from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._processors import thread_count
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import atomic_add, atomic_read, atomic_replace, give_way

NO_PART = -1

# The jobs wait on memory, which a few threads are enough to keep busy.
_MOST_THREADS = 4
_SPINS_BEFORE_GIVING_WAY = 200
# The counters on a board only rise, and each has a cache line to itself.
_PARTS, _POSTED, _TAKEN, _DONE, _DISMISSED = range(0, 80, 16)


def crew_size() -> int:
    return 1 if sys.platform == "win32" else min(thread_count(), _MOST_THREADS)


def new_board(parts: int = 1) -> Ints:
    board = np.zeros(_DISMISSED + 1, np.int64)
    board[_PARTS] = parts
    return board


@contextmanager
def crew(threads: int, assist: Callable[[Ints], None]) -> Iterator[Ints]:
    """A board for the caller to lead from, with `assist(board)` running on the other threads."""
    board = new_board(threads)
    with ThreadPoolExecutor(threads) as pool:
        try:
            assistants = [pool.submit(assist, board) for _ in range(threads - 1)]
            yield board
        finally:
            board[_DISMISSED] = 1
    for assistant in assistants:
        assistant.result()


@helper
def post(board: Ints) -> None:
    atomic_add(board, _POSTED, board[_PARTS])


@helper
def take(board: Ints, is_leader: bool) -> int:
    """The next part. NO_PART tells the leader that the job is done, and the others to go home."""
    spins = 0
    while True:
        taken, posted = atomic_read(board, _TAKEN), atomic_read(board, _POSTED)
        if taken < posted:
            if atomic_replace(board, _TAKEN, taken, taken + 1):
                return taken % int(board[_PARTS])
        elif (
            atomic_read(board, _DONE) == posted
            if is_leader
            else atomic_read(board, _DISMISSED) != 0
        ):
            return NO_PART
        spins += 1
        if spins > _SPINS_BEFORE_GIVING_WAY:
            give_way()


@helper
def finish(board: Ints) -> None:
    atomic_add(board, _DONE, 1)
