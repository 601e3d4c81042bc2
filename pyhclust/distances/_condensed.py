"""The condensed matrix: the pairs (0,1), (0,2), ..., (1,2), ... of n objects, in one vector."""

import math

from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._kernels import helper
from pyhclust.runtime._memory import allocate

# Every step down a column misses the cache, so kernels ask for the rows this far ahead.
LOOKAHEAD = 48


@helper
def pair_count(n: int) -> int:
    return n * (n - 1) // 2


@helper
def row_offset(n: int, i: int) -> int:
    """The pair (i, j), with i < j, is at `row_offset(n, i) + j`."""
    return (i * (2 * n - i - 3) >> 1) - 1


@helper
def position_of(n: int, i: int, j: int) -> int:
    """Where the pair of two different objects is, whichever comes first."""
    return row_offset(n, min(i, j)) + max(i, j)


@helper
def row_span(n: int, i: int) -> slice:
    """Where the pairs (i, i + 1) to (i, n - 1) are."""
    offset = row_offset(n, i)
    return slice(offset + i + 1, offset + n)


def rows_span(n: int, first: int, stop: int) -> slice:
    return slice(row_span(n, first).start, row_span(n, stop - 1).stop)


def object_count(pairs: int) -> int:
    """The greatest n that has at most this many pairs."""
    return (1 + math.isqrt(1 + 8 * pairs)) // 2


def pair_at(n: int, position: int) -> tuple[int, int]:
    i = n - 1 - object_count(pair_count(n) - 1 - position)
    return i, position - row_offset(n, i)


def allocate_condensed(n: int) -> Floats:
    return allocate(pair_count(n), f"A distance matrix of {n:,} objects")
