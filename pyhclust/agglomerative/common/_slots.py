"""The working state of an agglomeration: a cluster lives in the slot of its first member."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._tournament import new_tournament
from pyhclust.distances._condensed import pair_count, row_offset
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative

UNKNOWN = -1

# Compact the matrix when this share of its slots is left, unless it is small enough for the cache.
_COMPACT_AT = 0.6
_COMPACT_FROM = 256


class Slots(NamedTuple):
    matrix: Floats  # condensed distances between slots, vacant ones included
    size: Floats
    node: Ints  # the node of the tree that each slot holds
    vacancy: Floats  # 0, or infinity once vacant: added to a row, it hides the vacant slots
    live: Ints  # starts with the slots that are not vacant, in order
    neighbour: Ints  # the nearest slot to the right, or UNKNOWN
    nearest: Floats  # the distance to it; only a lower bound while it is UNKNOWN
    tournament: Ints  # finds the least of `nearest`


def new_slots(matrix: Floats, sizes: Floats) -> Slots:
    """One slot for each object, with the distances and neighbours still to be filled in."""
    n, everyone = len(sizes), np.arange(len(sizes))
    return Slots(
        matrix=matrix,
        size=sizes,
        node=everyone,
        vacancy=np.zeros(n),
        live=everyone.copy(),
        neighbour=np.empty(n, np.int64),
        nearest=np.empty(n),
        tournament=new_tournament(n),
    )


@helper
def rank_of(live: Ints, slot: int) -> int:
    rank, count = 0, len(live)
    while count > 1:
        half = count >> 1
        rank, count = rank + half * (live[rank + half] <= slot), count - half
    return rank


@helper
def vacate(slots: Slots, rank: int, live_count: int) -> None:
    """Give up the slot at `live[rank]`."""
    slots.vacancy[slots.live[rank]] = np.inf
    later = slots.live[rank:live_count]
    for i in range(len(later) - 1):
        later[i] = later[i + 1]


def steps_per_slice(width: int) -> int:
    """Few enough to let Ctrl-C through, and to compact in good time."""
    return width if width < _COMPACT_FROM else 1 + min(WORK_PER_SLICE // width, width // 10)


def worth_compacting(width: int, live_count: int) -> bool:
    return width >= _COMPACT_FROM and live_count <= _COMPACT_AT * width


def compacted(slots: Slots, live_count: int) -> Slots:
    """Drop the vacant slots, within the same matrix. Their order survives, and so do ties."""
    kept = slots.live[:live_count]
    _compact_matrix.compiled_if_possible(slots.matrix, len(slots.live), kept)
    neighbour = slots.neighbour[kept]
    return new_slots(slots.matrix[: pair_count(live_count)], slots.size[kept])._replace(
        node=slots.node[kept],
        neighbour=np.where(neighbour == UNKNOWN, UNKNOWN, np.searchsorted(kept, neighbour)),
        nearest=slots.nearest[kept],
    )


@Kernel
def _compact_matrix(matrix: Floats, n: int, kept: Ints) -> None:
    written = 0
    for rank in range(len(kept)):
        offset = row_offset(n, kept[rank])
        columns = kept[rank + 1 :]
        row = matrix[written : written + len(columns)]
        for j in range(len(columns)):
            row[j] = matrix[non_negative(offset + columns[j])]
        written += len(columns)
