"""The condensed matrix: the pairs (0,1), (0,2), ..., (1,2), ... of n objects, in one vector."""

import math
from typing import Any

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._memory import allocate
from pyhclust.runtime.jit._kernels import helper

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


def pairs_at(n: int, positions: Any) -> tuple[Ints, Ints]:
    """The two objects of the pair at each position."""
    rows = np.arange(n)
    offsets = row_offset(n, rows)  # type: ignore[arg-type]
    i = np.searchsorted(offsets + rows, positions) - 1
    return i, positions - np.take(offsets, i)


def allocate_condensed(n: int) -> Floats:
    return allocate(pair_count(n), f"A distance matrix of {n:,} objects")


def allocate_square(n: int) -> Floats:
    return allocate(n * n, f"A square matrix of {n:,} objects").reshape(n, n)


def square_of(values: Floats) -> Floats:
    n = object_count(len(values))
    square = allocate_square(n)
    for i in range(n):
        square[i, i] = 0
        square[i, i + 1 :] = square[i + 1 :, i] = values[row_span(n, i)]
    return square


def near_unit(values: Floats) -> Floats:
    """Scaled by a power of two to at most 1, which loses no bit, and keeps squares in range."""
    return np.ldexp(values, -math.frexp(values.max())[1])
