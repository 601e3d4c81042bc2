"""Bringing distances and neighbours up to date when slot b joins slot a.

The package's `__init__` argues why these rules for the neighbours make R's choice on every tie.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._neighbours import find_neighbour
from pyhclust.agglomerative.common._slots import UNKNOWN, Slots
from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge, distance_to_union
from pyhclust.distances._condensed import LOOKAHEAD, row_offset, row_span
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper, non_negative
from pyhclust.runtime.jit._primitives import prefetch

# The cost of updating one slot, in cache misses: before a it reads two columns, between a and b
# one, and after b only rows, which are contiguous.
_COST_BEFORE, _COST_BETWEEN, _COST_AFTER = 2, 1, 0.15
# A job is an array so that other threads can read it. These are its fields.
_A, _B, _SIZE_A, _SIZE_B, _HEIGHT, _RANK_A, _RANK_B, _FIELD_COUNT = range(8)


class Job(NamedTuple):
    """One merge, as the threads that share it see it."""

    numbers: Floats
    changed: Ints  # for each part, a count, and then the slots whose `nearest` has changed


def new_job(n: int, parts: int) -> Job:
    return Job(np.empty(_FIELD_COUNT), np.empty((parts, n + 1), np.int64))


@helper
def describe_job(job: Job, merge: Merge, rank_a: int, rank_b: int) -> None:
    numbers = job.numbers
    numbers[_A], numbers[_B], numbers[_SIZE_A], numbers[_SIZE_B], numbers[_HEIGHT] = merge
    numbers[_RANK_A], numbers[_RANK_B] = rank_a, rank_b


@helper
def update_part(slots: Slots, linkage: Linkage, job: Job, part: int) -> None:
    """Parts cost about the same, and touch no slot in common. The tournament is left for later."""
    numbers, parts, changed = job.numbers, len(job.changed), job.changed[part]
    a, b = int(numbers[_A]), int(numbers[_B])
    merge = Merge(a, b, numbers[_SIZE_A], numbers[_SIZE_B], numbers[_HEIGHT])
    rank_a, rank_b = int(numbers[_RANK_A]), int(numbers[_RANK_B])
    before, between, after = rank_a, rank_b - rank_a - 1, len(slots.size) - b - 1
    # The 1 makes sure that rounding leaves no slot beyond the last part.
    share = (_COST_BEFORE * before + _COST_BETWEEN * between + _COST_AFTER * after + 1) / parts
    start, stop = share * part, share * (part + 1)

    changed[0] = 0
    rows = slots.live[_within(start, stop, _COST_BEFORE, before)]
    _update_before(slots, linkage, merge, rows, changed)
    start, stop = start - _COST_BEFORE * before, stop - _COST_BEFORE * before
    rows = slots.live[rank_a + 1 :][_within(start, stop, _COST_BETWEEN, between)]
    _update_between(slots, linkage, merge, rows)
    start, stop = start - _COST_BETWEEN * between, stop - _COST_BETWEEN * between
    _update_after(slots, linkage, merge, _within(start, stop, _COST_AFTER, after))


@helper
def _within(start: float, stop: float, cost: float, count: int) -> slice:
    """Which of a run of slots with this cost fall between two running costs."""
    return slice(
        min(max(0, int(start * (1 / cost))), count), min(max(0, int(stop * (1 / cost))), count)
    )


@helper
def _update_before(slots: Slots, linkage: Linkage, merge: Merge, rows: Ints, changed: Ints) -> None:
    """Slots k < a, which hold both of their distances in their own row."""
    matrix, n, a, b = slots.matrix, len(slots.size), merge.a, merge.b
    for i in range(len(rows)):
        ahead = row_offset(n, rows[min(i + LOOKAHEAD, len(rows) - 1)])
        prefetch(matrix, ahead + a)
        prefetch(matrix, ahead + b)
        k = non_negative(rows[i])
        to_a, to_b = non_negative(row_offset(n, k) + a), non_negative(row_offset(n, k) + b)
        x, y = matrix[to_a], matrix[to_b]
        distance = distance_to_union(linkage, merge, x, y, slots.size[k])
        nearest = slots.nearest[k]
        if _must_search_first(slots, linkage, k, x, y, distance):
            find_neighbour(slots, k, last_tie_wins=False)
        matrix[to_a] = distance
        _revise_neighbour(slots, linkage, merge, k, distance)
        if slots.nearest[k] != nearest:
            changed[0] += 1
            changed[changed[0]] = k


@helper
def _update_between(slots: Slots, linkage: Linkage, merge: Merge, rows: Ints) -> None:
    """Slots a < k < b: along row a and down column b."""
    matrix, n, b = slots.matrix, len(slots.size), merge.b
    offset = row_offset(n, merge.a)
    for i in range(len(rows)):
        prefetch(matrix, row_offset(n, rows[min(i + LOOKAHEAD, len(rows) - 1)]) + b)
        k = non_negative(rows[i])
        to_a, to_b = non_negative(offset + k), non_negative(row_offset(n, k) + b)
        matrix[to_a] = distance_to_union(linkage, merge, matrix[to_a], matrix[to_b], slots.size[k])
        slots.neighbour[k] = UNKNOWN if slots.neighbour[k] == b else slots.neighbour[k]


@helper
def _update_after(slots: Slots, linkage: Linkage, merge: Merge, run: slice) -> None:
    """Slots k > b: along rows a and b. Vacant slots come too, so that the loop vectorises."""
    n = len(slots.size)
    x = slots.matrix[row_span(n, merge.a)][merge.b - merge.a :][run]
    y = slots.matrix[row_span(n, merge.b)][run]
    size = slots.size[merge.b + 1 :][run]
    for k in range(len(y)):
        x[k] = distance_to_union(linkage, merge, x[k], y[k], size[k])


@helper
def _must_search_first(
    slots: Slots, linkage: Linkage, k: int, x: float, y: float, distance: float
) -> bool:
    """Whether the distance to a may be falling to exactly the least of a row not yet searched.

    `hclust` would then keep its old neighbour, where a later search would find a.
    """
    if distance > (x if x < y else y):  # first, since it nearly always holds and so is predictable
        return False
    is_unsearched: bool = slots.neighbour[k] == UNKNOWN and distance >= slots.nearest[k]
    return is_unsearched and distance < x and not linkage.last_tie_wins


@helper
def _revise_neighbour(
    slots: Slots, linkage: Linkage, merge: Merge, k: int, distance: float
) -> None:
    neighbour, nearest = slots.neighbour[k], slots.nearest[k]
    has_merged = (neighbour == merge.a) | (neighbour == merge.b)
    is_unknown = has_merged | (linkage.last_tie_wins & (distance == nearest))
    if distance < nearest:
        slots.neighbour[k], slots.nearest[k] = merge.a, distance
    else:
        slots.neighbour[k] = UNKNOWN if is_unknown else neighbour
