"""The proximities from the clusters made in one round to all the others."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._slots import UNKNOWN, Slots
from pyhclust.agglomerative.common._tournament import replay
from pyhclust.agglomerative.tied._formulas import (
    Children,
    TiedLinkage,
    add_pair,
    empty_sum,
    finished_sum,
    proximity_between,
)
from pyhclust.distances._condensed import LOOKAHEAD, position_of, row_offset
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper, non_negative
from pyhclust.runtime.jit._primitives import prefetch

_WEIGHT, _PAIR_WEIGHT, _PAIR_TOTAL = range(len(Children._fields))


class Superclusters(NamedTuple):
    """The sets of tied clusters that merge in the present round, as a union-find over slots."""

    root: Ints  # for each slot; its own if it does not merge
    next_child: Ints  # the following slot of the same supercluster, or UNKNOWN
    roots: Ints  # starts with the roots of the superclusters
    sums: Floats  # for each root, the fields of `Children`
    listed: Ints  # scratch space for a list of slots
    total: Floats  # for each root, the running sum between it and the supercluster being updated
    lost: Floats


def new_superclusters(n: int) -> Superclusters:
    """As they are between rounds: each slot by itself."""
    return Superclusters(
        root=np.arange(n),
        next_child=np.full(n, UNKNOWN),
        roots=np.empty(n, np.int64),
        sums=np.empty((n, 3)),
        listed=np.empty(n, np.int64),
        total=np.empty(n),
        lost=np.empty(n),
    )


@helper
def sum_within(slots: Slots, tied: Superclusters, linkage: TiedLinkage, root: int) -> float:
    """Take the sums over a supercluster's children, and return the greatest value between two."""
    count, child = 0, root
    while child != UNKNOWN:
        tied.listed[count], child = child, tied.next_child[child]
        count += 1
    weight = pair_weight = total = lost = 0.0
    greatest = -np.inf
    for rank in range(count):
        i = tied.listed[rank]
        si, offset = _weight(slots, linkage, i), row_offset(len(slots.size), i)
        for j in tied.listed[rank + 1 : count]:
            value = slots.matrix[offset + j]
            total, lost = add_pair(linkage, total, lost, value, si, _weight(slots, linkage, j))
            greatest = max(greatest, value)
        pair_weight += si * weight
        weight += si
    sums = tied.sums[root]
    sums[_WEIGHT], sums[_PAIR_WEIGHT], sums[_PAIR_TOTAL] = (
        weight,
        pair_weight,
        finished_sum(total, lost),
    )
    return greatest


@helper
def update_around(
    slots: Slots, tied: Superclusters, linkage: TiedLinkage, live: Ints, root: int
) -> None:
    """Set the proximities from one supercluster to each cluster. Earlier ones have set theirs."""
    count = 0
    for rank in range(len(live)):
        slot = non_negative(live[rank])
        other = non_negative(tied.root[slot])
        if other > root or tied.next_child[other] == UNKNOWN:
            tied.listed[non_negative(count)] = slot
            tied.total[slot], tied.lost[slot] = empty_sum(linkage), 0.0
            count += 1
    others, child = tied.listed[:count], root
    while child != UNKNOWN:
        _add_child(slots, tied, linkage, others, child)
        child = tied.next_child[child]

    ours = _children_of(slots, tied, linkage, root)
    for rank in range(count):
        slot = non_negative(others[rank])
        if tied.root[slot] == slot:
            total = finished_sum(tied.total[slot], tied.lost[slot])
            theirs = _children_of(slots, tied, linkage, slot)
            _store(slots, tied, slot, root, proximity_between(linkage, total, ours, theirs))


@helper
def _add_child(
    slots: Slots, tied: Superclusters, linkage: TiedLinkage, others: Ints, child: int
) -> None:
    n, si = len(slots.size), _weight(slots, linkage, child)
    for rank in range(len(others)):
        ahead = others[min(rank + LOOKAHEAD, len(others) - 1)]
        if ahead < child:
            prefetch(slots.matrix, row_offset(n, ahead) + child)
        slot = non_negative(others[rank])
        value = slots.matrix[non_negative(position_of(n, slot, child))]
        root, sj = non_negative(tied.root[slot]), _weight(slots, linkage, slot)
        tied.total[root], tied.lost[root] = add_pair(
            linkage, tied.total[root], tied.lost[root], value, si, sj
        )


@helper
def _store(slots: Slots, tied: Superclusters, slot: int, root: int, value: float) -> None:
    slots.matrix[non_negative(position_of(len(slots.size), slot, root))] = value
    neighbour = slots.neighbour[slot]
    if slot < root and value < slots.nearest[slot]:
        slots.neighbour[slot], slots.nearest[slot] = root, value
        replay(slots.tournament, slots.nearest, slot, last_tie_wins=False)
    else:  # an UNKNOWN neighbour stays so on either branch, so it needs no test of its own
        slots.neighbour[slot] = UNKNOWN if tied.root[neighbour] == root else neighbour


@helper
def _children_of(slots: Slots, tied: Superclusters, linkage: TiedLinkage, root: int) -> Children:
    if tied.next_child[root] == UNKNOWN:
        return Children(_weight(slots, linkage, root), 0.0, 0.0)
    sums = tied.sums[root]
    return Children(sums[_WEIGHT], sums[_PAIR_WEIGHT], sums[_PAIR_TOTAL])


@helper
def _weight(slots: Slots, linkage: TiedLinkage, slot: int) -> float:
    return 1.0 if linkage.weighted else slots.size[slot]
