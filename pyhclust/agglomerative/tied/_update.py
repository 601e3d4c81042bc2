"""The proximities from the clusters made in one round to all the others."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._slots import UNKNOWN, Slots
from pyhclust.agglomerative.common._tournament import replay
from pyhclust.agglomerative.tied._formulas import (
    Children,
    GroupLinkage,
    add_pair,
    empty_sum,
    finished_sum,
    proximity_between,
)
from pyhclust.distances._condensed import LOOKAHEAD, position_of, row_offset
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper, non_negative
from pyhclust.runtime.jit._primitives import prefetch


class Groups(NamedTuple):
    """The groups of slots that merge in the present round. A group's home is its first slot."""

    home: Ints  # for each slot; its own if it does not merge
    next_child: Ints  # the following slot of the same group, or UNKNOWN
    homes: Ints  # starts with the homes of the groups
    sums: Floats  # for each home, the fields of `Children`
    listed: Ints  # room for a list of slots
    total: Floats  # for each home, the running sum between it and the group being updated
    lost: Floats


def new_groups(n: int) -> Groups:
    """As they are between rounds: each slot by itself."""
    return Groups(
        home=np.arange(n),
        next_child=np.full(n, UNKNOWN),
        homes=np.empty(n, np.int64),
        sums=np.empty((n, 3)),
        listed=np.empty(n, np.int64),
        total=np.empty(n),
        lost=np.empty(n),
    )


@helper
def sum_within(slots: Slots, groups: Groups, linkage: GroupLinkage, home: int) -> float:
    """Take the sums over a group's children, and return the greatest value between two."""
    count, child = 0, home
    while child != UNKNOWN:
        groups.listed[count], child = child, groups.next_child[child]
        count += 1
    weight = pair_weight = total = lost = 0.0
    greatest = -np.inf
    for place in range(count):
        i = groups.listed[place]
        si, offset = _weight(slots, linkage, i), row_offset(len(slots.size), i)
        for j in groups.listed[place + 1 : count]:
            value = slots.matrix[offset + j]
            total, lost = add_pair(linkage, total, lost, value, si, _weight(slots, linkage, j))
            greatest = max(greatest, value)
        pair_weight += si * weight
        weight += si
    sums = groups.sums[home]
    sums[0], sums[1], sums[2] = weight, pair_weight, finished_sum(total, lost)
    return greatest


@helper
def update_around(
    slots: Slots, groups: Groups, linkage: GroupLinkage, live: Ints, home: int
) -> None:
    """Set the proximities from one group to each cluster. Earlier groups have set theirs."""
    count = 0
    for place in range(len(live)):
        slot = non_negative(live[place])
        other = non_negative(groups.home[slot])
        if other > home or groups.next_child[other] == UNKNOWN:
            groups.listed[non_negative(count)] = slot
            groups.total[slot], groups.lost[slot] = empty_sum(linkage), 0.0
            count += 1
    others, child = groups.listed[:count], home
    while child != UNKNOWN:
        _add_child(slots, groups, linkage, others, child)
        child = groups.next_child[child]

    ours = _children_of(slots, groups, linkage, home)
    for place in range(count):
        slot = non_negative(others[place])
        if groups.home[slot] == slot:
            total = finished_sum(groups.total[slot], groups.lost[slot])
            theirs = _children_of(slots, groups, linkage, slot)
            _store(slots, groups, slot, home, proximity_between(linkage, total, ours, theirs))


@helper
def _add_child(
    slots: Slots, groups: Groups, linkage: GroupLinkage, others: Ints, child: int
) -> None:
    n, si = len(slots.size), _weight(slots, linkage, child)
    for place in range(len(others)):
        ahead = others[min(place + LOOKAHEAD, len(others) - 1)]
        if ahead < child:
            prefetch(slots.matrix, row_offset(n, ahead) + child)
        slot = non_negative(others[place])
        value = slots.matrix[non_negative(position_of(n, slot, child))]
        home, sj = non_negative(groups.home[slot]), _weight(slots, linkage, slot)
        groups.total[home], groups.lost[home] = add_pair(
            linkage, groups.total[home], groups.lost[home], value, si, sj
        )


@helper
def _store(slots: Slots, groups: Groups, slot: int, home: int, value: float) -> None:
    slots.matrix[non_negative(position_of(len(slots.size), slot, home))] = value
    neighbour = slots.neighbour[slot]
    if slot < home and value < slots.nearest[slot]:
        slots.neighbour[slot], slots.nearest[slot] = home, value
        replay(slots.tournament, slots.nearest, slot, False)
    else:  # UNKNOWN, being -1, reads the last slot's home, which then makes no difference
        slots.neighbour[slot] = UNKNOWN if groups.home[neighbour] == home else neighbour


@helper
def _children_of(slots: Slots, groups: Groups, linkage: GroupLinkage, home: int) -> Children:
    if groups.next_child[home] == UNKNOWN:
        return Children(_weight(slots, linkage, home), 0.0, 0.0)
    return Children(groups.sums[home, 0], groups.sums[home, 1], groups.sums[home, 2])


@helper
def _weight(slots: Slots, linkage: GroupLinkage, slot: int) -> float:
    return 1.0 if linkage.weighted else slots.size[slot]
