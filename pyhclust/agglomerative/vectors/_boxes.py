"""Sorting points into the leaves of a k-d tree, by halving each box along its widest dimension.

NumPy's `argpartition` would place equal values in a way that depends on the processor, and so give
other clusters on tied data. Here the earlier of two equal values goes to the first half.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, map_ranges
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative

# A box of no more points than this stays in the cache, and is taken down to its leaves at once.
_CACHED = 2**14
_PASSES_PER_LEVEL = 8


class _Work(NamedTuple):
    centres: Floats  # a row for each dimension
    names: Ints
    spare: Floats  # two rows
    places: Ints  # where each point of a box is to go


def sort_into_boxes(centres: Floats, names: Ints, depth: int) -> None:
    """Reorder both in place. Their length must be a multiple of 2 to the power `depth`."""
    n, level = len(names), 0
    work = _Work(centres, names, np.empty((2, n)), np.empty(n, np.int64))
    halve = _halve.for_work(_PASSES_PER_LEVEL * n * depth)
    with Progress("Sorting the rows into boxes", depth) as progress:
        while level < depth:
            levels = depth - level if n >> level <= _CACHED else 1
            task = partial(halve, work, n >> level, levels)
            if _PASSES_PER_LEVEL * centres.size < WORK_PER_SLICE or level == 0:
                task(0, n)
            else:
                map_ranges(task, list(range(0, n + 1, n >> min(level, 8))))
            progress.advance(levels)
            level += levels


@Kernel
def _halve(work: _Work, size: int, levels: int, first: int, stop: int) -> None:
    """Halve the boxes of `size` points from `first` to `stop`, and then their halves, and so on."""
    for level in range(levels):
        for start in range(first, stop, size >> level):
            box = slice(start, start + (size >> level))
            keys, places = work.centres[_widest(work.centres, box)][box], work.places[box]
            spare = work.spare[0][box]
            median, ties_on_the_left = _median(keys, spare, work.spare[1][box])
            left, right = 0, len(keys) // 2
            for i in range(len(keys)):
                is_tied = (keys[i] == median) & (ties_on_the_left > 0)
                is_left = (keys[i] < median) | is_tied
                places[i] = right + (left - right) * is_left
                left, right = left + is_left, right + 1 - is_left
                ties_on_the_left -= is_tied
            for axis in range(len(work.centres)):
                _move(work.centres[axis][box], places, spare)
            _move(work.names[box], places, spare)


@helper
def _widest(centres: Floats, box: slice) -> int:
    widest, greatest_width = 0, -1.0
    for axis in range(len(centres)):
        least, greatest = np.inf, -np.inf
        for at in centres[axis][box]:
            least, greatest = at if at < least else least, at if at > greatest else greatest
        if greatest - least > greatest_width:
            widest, greatest_width = axis, greatest - least
    return widest


@helper
def _median(keys: Floats, spare: Floats, other_spare: Floats) -> tuple[float, int]:
    """The least key of the second half, and how many that equal it belong to the first.

    This is quickselect, with no branch on a key, which the processor could not predict.
    """
    rank, first, stop = len(keys) // 2, 0, len(keys)
    while True:
        a, b, c = keys[first], keys[(first + stop) // 2], keys[stop - 1]
        pivot, less, greater = max(min(a, b), min(max(a, b), c)), first, stop
        for key in keys[first:stop]:
            spare[non_negative(less)] = spare[non_negative(greater - 1)] = key
            less, greater = less + (key < pivot), greater - (key > pivot)
        if less <= rank < greater:
            return pivot, rank - less
        first, stop = (first, less) if rank < less else (greater, stop)
        keys, spare, other_spare = spare, other_spare, spare


@helper
def _move(values: Floats | Ints, places: Ints, spare: Floats) -> None:
    for i in range(len(values)):
        spare[non_negative(places[i])] = values[i]
    for i in range(len(values)):
        values[i] = spare[i]
