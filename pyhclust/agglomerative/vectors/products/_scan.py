"""Going through a tile of the product, and measuring exactly whatever it cannot rule out.

A tile has a row for each seeker, and a column for each row of the screen from `first` on.
"""

import numpy as np

from pyhclust.agglomerative.vectors.products._clusters import (
    NONE,
    Clusters,
    Shortlists,
    clear,
    cost_between,
    offer,
)
from pyhclust.agglomerative.vectors.products._screen import Screen, Singles, limit_for
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime.jit._kernels import Kernel, helper

# Cells are tested so many at a time, since nearly all are ruled out.
_RUN = 256


@Kernel
def start_searches(
    screen: Screen, clusters: Clusters, lists: Shortlists, places: Ints, sample: Singles
) -> None:
    """Empty the shortlists. Each bound becomes the cost to what seems the nearest in the sample."""
    for seeker, place in enumerate(places):
        slot, cells, best, least = screen.slots[place], sample[seeker], NONE, np.float32(np.inf)
        for j in range(len(cells)):
            weight = screen.weights[place] + screen.weights[j]
            if cells[j] < least * weight and screen.components[j] != screen.components[place]:
                best, least = j, cells[j] / weight
        bound = np.inf if best == NONE else cost_between(clusters, slot, screen.slots[best])
        clear(lists, slot, bound)
        screen.limits[place] = limit_for(bound)


@Kernel
def scan_tile(
    screen: Screen,
    clusters: Clusters,
    lists: Shortlists,
    places: Ints,
    tile: Singles,
    first: int,
    is_mutual: bool,
) -> None:
    """If the search is mutual, the columns are seeking too."""
    for seeker, place in enumerate(places):
        cells = tile[seeker]
        for start in range(0, len(cells), _RUN):
            run, j = cells[start : start + _RUN], 0
            while j < _RUN:
                j = _next_not_ruled_out(screen, place, run, first + start, j, is_mutual)
                if j < _RUN:
                    _measure(screen, clusters, lists, place, first + start + j, is_mutual)
                j += 1


@helper
def _next_not_ruled_out(
    screen: Screen, place: int, cells: Singles, first: int, start: int, is_mutual: bool
) -> int:
    """The loop covers the whole run, in 32 bits and with no branch, so that it is vectorised."""
    weights, limits, components = (
        screen.weights[first:],
        screen.limits[first:],
        screen.components[first:],
    )
    our_weight, our_limit, ours = (
        screen.weights[place],
        screen.limits[place],
        screen.components[place],
    )
    found = np.int32(_RUN)
    for j in range(len(cells)):
        weight = our_weight + weights[j]
        may_be_near = (cells[j] <= our_limit * weight) | (
            is_mutual & (cells[j] <= limits[j] * weight)
        )
        passes = may_be_near & (components[j] != ours) & (np.int32(j) >= np.int32(start))
        found = min(found, np.int32(j if passes else _RUN))
    return int(found)


@helper
def _measure(
    screen: Screen, clusters: Clusters, lists: Shortlists, place: int, other: int, is_mutual: bool
) -> None:
    cost = cost_between(clusters, screen.slots[place], screen.slots[other])
    for _ in range(1 + is_mutual):
        slot = screen.slots[place]
        offer(lists, slot, clusters.nodes[screen.slots[other]], cost)
        screen.limits[place] = limit_for(lists.bounds[slot])
        place, other = other, place
