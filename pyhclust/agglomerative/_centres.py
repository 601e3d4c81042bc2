"""Merging clusters that are known by their centres: Ward's method, centroid and median.

The distance between two clusters stays the same while both exist. So a cluster searches when it is
made, and again only if its neighbour is gone by the time that its turn comes.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative._space import (
    NOBODY,
    Room,
    Space,
    arrange,
    is_one_scan,
    nearest_to,
    new_room,
    refit,
    search_cost,
    weighed,
)
from pyhclust.agglomerative._tournament import champion, new_tournament, play_all, replay
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._kernels import Kernel, helper
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, map_rows

# A tree bears vacant slots better than a scan does.
_REARRANGE_TREE_AT, _REARRANGE_SCAN_AT = 0.35, 0.85


class _Clusters(NamedTuple):
    nodes: Ints  # in each slot
    remainders: Floats  # what rounding has left out of each centre, a row for each slot
    neighbours: Ints  # as nodes
    nearest: Floats  # with one more, for a last player who never wins
    tournament: Ints
    slots: Ints  # of each node, or NOBODY once it has merged


def merge_centres(
    centres: Floats, remainders: Floats, sizes: Floats, method: str
) -> tuple[Ints, Floats]:
    """The nodes that each step joins, and the squared distance between them."""
    n = len(sizes)
    space, held = arrange(centres, sizes, method == "ward.D2")
    unplaced = _Clusters(
        np.arange(n),
        remainders,
        np.zeros(n, np.int64),
        np.zeros(n),
        held,
        np.empty(2 * n, np.int64),
    )
    clusters, cost = _placed(unplaced, held), search_cost(space)
    find_all = _find_neighbours.for_work(n * cost)
    map_rows(
        lambda first, stop: find_all(space, clusters, new_room(), first, stop), len(held), n * cost
    )

    pairs, squares, step = np.empty((n - 1, 2), np.int64), np.empty(n - 1), 0
    merge_steps, is_new = _merge_steps.for_work(2 * n * cost), True
    with Progress("Merging", n) as progress:
        while step < n - 1:
            share = _REARRANGE_SCAN_AT if is_one_scan(space) else _REARRANGE_TREE_AT
            if n - step < share * len(space.sizes) and n - step > 32:
                live = np.flatnonzero(space.centres[0] < np.inf)
                space, held = arrange(space.centres[:, live], space.sizes[live], space.by_ward)
                clusters, is_new = (
                    _placed(clusters, np.where(held == NOBODY, NOBODY, live[held])),
                    True,
                )
            searches = 1 + 5 * WORK_PER_SLICE // search_cost(space)
            searches = min(searches, 32 + len(space.sizes) // 4)
            before = step
            step = merge_steps(
                space,
                clusters,
                new_room(),
                method == "median",
                is_new,
                pairs,
                squares,
                step,
                searches,
            )
            is_new = False
            progress.advance(step - before)
    return pairs, squares


def _placed(clusters: _Clusters, held: Ints) -> _Clusters:
    """The same clusters in new slots. `held` has the old slot that each new one takes over."""
    is_live, nodes = held != NOBODY, clusters.nodes[held]
    clusters.slots[nodes[is_live]] = np.flatnonzero(is_live)
    nearest = np.append(np.where(is_live, clusters.nearest[held], np.inf), np.inf)
    moved = nodes, clusters.remainders[held], clusters.neighbours[held], nearest
    return _Clusters(*moved, new_tournament(len(nearest)), clusters.slots)


@Kernel
def _find_neighbours(space: Space, clusters: _Clusters, room: Room, first: int, stop: int) -> None:
    for slot in range(first, stop):
        if space.centres[0, slot] < np.inf:
            _find_neighbour(space, clusters, room, slot)


@Kernel
def _merge_steps(
    space: Space,
    clusters: _Clusters,
    room: Room,
    is_median: bool,
    is_new: bool,
    pairs: Ints,
    squares: Floats,
    step: int,
    searches: int,
) -> int:
    if is_new:
        play_all(clusters.tournament, clusters.nearest, False)
    for _ in range(searches):
        a = champion(clusters.tournament)
        b = clusters.slots[clusters.neighbours[a]]
        if b != NOBODY:
            pairs[step, 0], pairs[step, 1] = clusters.nodes[a], clusters.nodes[b]
            squares[step] = clusters.nearest[a]
            _join(space, clusters, a, b, is_median, len(pairs) + 1 + step)
            step += 1
            if step == len(pairs):
                break
        _find_neighbour(space, clusters, room, a)
        replay(clusters.tournament, clusters.nearest, a, False)
    return step


@helper
def _join(space: Space, clusters: _Clusters, a: int, b: int, is_median: bool, node: int) -> None:
    share = 0.5 if is_median else space.sizes[b] / (space.sizes[a] + space.sizes[b])
    for axis in range(len(space.centres)):
        old, shift = space.centres[axis, a], clusters.remainders[a, axis]
        shift += share * _gap(space, clusters, axis, a, b)
        space.centres[axis, a], space.centres[axis, b] = old + shift, np.inf
        clusters.remainders[a, axis] = shift - ((old + shift) - old)
    space.sizes[a] += space.sizes[b]
    clusters.slots[clusters.nodes[a]] = clusters.slots[clusters.nodes[b]] = NOBODY
    clusters.nodes[a], clusters.slots[node], clusters.nearest[b] = node, a, np.inf
    replay(clusters.tournament, clusters.nearest, b, False)
    for slot in (a, b):
        refit(space, slot)


@helper
def _find_neighbour(space: Space, clusters: _Clusters, room: Room, slot: int) -> None:
    # A scan keeps its order, so of two original objects only the first need look at the other.
    looks_ahead = is_one_scan(space) and 2 * clusters.nodes[slot] < len(clusters.slots)
    other, _ = nearest_to(space, room, slot, slot + 1 if looks_ahead else 0, np.inf)
    if other == NOBODY:
        clusters.nearest[slot] = np.inf
        return
    square = 0.0
    for axis in range(len(space.centres)):
        square += _gap(space, clusters, axis, slot, other) ** 2
    clusters.neighbours[slot] = clusters.nodes[other]
    clusters.nearest[slot] = weighed(space, square, space.sizes[slot], space.sizes[other])


@helper
def _gap(space: Space, clusters: _Clusters, axis: int, a: int, b: int) -> float:
    rounded = space.centres[axis, b] - space.centres[axis, a]
    gap: float = rounded + (clusters.remainders[b, axis] - clusters.remainders[a, axis])
    return gap
