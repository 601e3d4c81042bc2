"""Borůvka's minimum spanning tree of points, which is their single linkage."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._union_find import connect
from pyhclust.agglomerative.vectors._kd_tree import (
    NONE,
    Scratch,
    Space,
    arrange,
    fit_all,
    nearest_to,
    new_scratch,
    search_cost,
)
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel


class _Round(NamedTuple):
    neighbours: Ints  # each slot's nearest outside its component, when it was last found
    nearest: Floats  # no nearer one can ever be found
    exits: Ints  # for each component, the slot with its shortest edge so far
    shortest: Floats


def spanning_edges(points: Floats) -> tuple[Ints, Floats]:
    """The two ends of each edge, and its squared length. `points` has a row for each dimension."""
    n = points.shape[1]
    space, occupants = arrange(points, np.ones(n), by_ward=False)
    slots, cost = len(occupants), search_cost(space)
    state = _Round(
        neighbours=np.arange(slots),
        nearest=np.where(occupants == NONE, np.inf, 0),
        exits=np.empty(slots, np.int64),
        shortest=np.empty(slots),
    )
    edges, squares, count = np.empty((n - 1, 2), np.int64), np.empty(n - 1), 0
    search, per_slice = _search.for_work(3 * n * cost), 1 + 5 * WORK_PER_SLICE // cost
    with Progress("Merging", n) as progress:
        while count < n - 1:
            state.shortest.fill(np.inf)
            # Neighbours that are still outside give bounds that spare most of the searches.
            order = np.argsort(
                space.components[state.neighbours] == space.components, kind="stable"
            )
            for first in range(0, slots, per_slice):
                search(space, state, new_scratch(), order[first : first + per_slice])
                progress.advance(per_slice / n.bit_length() * 2)
            is_open = state.shortest < np.inf
            exits = state.exits[is_open]
            found = np.column_stack([exits, state.neighbours[exits]])
            is_new = connect(space.components, found)
            added = slice(count, count := count + int(is_new.sum()))
            edges[added], squares[added] = found[is_new], state.shortest[is_open][is_new]
            fit_all(space)
    return occupants[edges], squares


@Kernel
def _search(space: Space, state: _Round, scratch: Scratch, slots: Ints) -> None:
    for slot in slots:
        component = space.components[slot]
        if state.nearest[slot] >= state.shortest[component]:
            continue
        if space.components[state.neighbours[slot]] == component:
            other, state.nearest[slot] = nearest_to(
                space, scratch, slot, 0, state.shortest[component]
            )
            if other == NONE:
                continue
            state.neighbours[slot] = other
        state.exits[component], state.shortest[component] = slot, state.nearest[slot]
