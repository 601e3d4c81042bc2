"""Borůvka's minimum spanning tree of points, which is their single linkage."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._union_find import find_root
from pyhclust.agglomerative.vectors._kd_tree import (
    NOBODY,
    Room,
    Space,
    arrange,
    fit_all,
    nearest_to,
    new_room,
    search_cost,
)
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel


class _Round(NamedTuple):
    neighbours: Ints  # each slot's nearest outside its group, when it was last found
    nearest: Floats  # no nearer one can ever be found
    leavers: Ints  # for each group, the slot with its shortest edge so far
    shortest: Floats


def spanning_edges(points: Floats) -> tuple[Ints, Floats]:
    """The two ends of each edge, and its squared length. `points` has a row for each dimension."""
    n = points.shape[1]
    space, held = arrange(points, np.ones(n), by_ward=False)
    slots, cost = len(held), search_cost(space)
    state = _Round(
        np.arange(slots),
        np.where(held == NOBODY, np.inf, 0),
        np.empty(slots, np.int64),
        np.empty(slots),
    )
    edges, squares, count = np.empty((n - 1, 2), np.int64), np.empty(n - 1), 0
    search, per_slice = _search.for_work(3 * n * cost), 1 + 5 * WORK_PER_SLICE // cost
    with Progress("Merging", n) as progress:
        while count < n - 1:
            state.shortest.fill(np.inf)
            # Neighbours that are still outside give bounds that spare most of the searches.
            order = np.argsort(space.groups[state.neighbours] == space.groups, kind="stable")
            for first in range(0, slots, per_slice):
                search(space, state, new_room(), order[first : first + per_slice])
                progress.advance(per_slice / n.bit_length() * 2)
            count = _connect.for_work(slots)(space.groups, state, edges, squares, count)
            fit_all(space)
    return held[edges], squares


@Kernel
def _search(space: Space, state: _Round, room: Room, slots: Ints) -> None:
    for slot in slots:
        group = space.groups[slot]
        if state.nearest[slot] >= state.shortest[group]:
            continue
        if space.groups[state.neighbours[slot]] == group:
            other, state.nearest[slot] = nearest_to(space, room, slot, 0, state.shortest[group])
            if other == NOBODY:
                continue
            state.neighbours[slot] = other
        state.leavers[group], state.shortest[group] = slot, state.nearest[slot]


@Kernel
def _connect(groups: Ints, state: _Round, edges: Ints, squares: Floats, count: int) -> int:
    for group in range(len(groups)):
        if state.shortest[group] < np.inf:
            slot = state.leavers[group]
            ours, theirs = find_root(groups, slot), find_root(groups, state.neighbours[slot])
            if ours != theirs:
                groups[ours] = theirs
                edges[count, 0], edges[count, 1] = slot, state.neighbours[slot]
                squares[count] = state.shortest[group]
                count += 1
    for slot in range(len(groups)):
        groups[slot] = find_root(groups, slot)
    return count
