"""Merging clusters that are known by their centres: Ward's method, centroid and median.

The distance between two clusters stays the same while both exist. So a cluster searches when it is
made, and again only if its neighbour is gone by the time that its turn comes.

In many dimensions one hub can be the nearest to all, and all would search again each time that it
grew. So in a scan a cluster passes over those made after it, which have seen it already. A k-d tree
needs no such rule, since in few dimensions a cluster is the nearest to only a few.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.agglomerative.common._tournament import new_tournament, play_all, replay, winner_of
from pyhclust.agglomerative.vectors._kd_tree import (
    NONE,
    Scratch,
    Space,
    arrange,
    is_one_scan,
    merge_cost,
    nearest_to,
    new_scratch,
    refit,
    search_cost,
)
from pyhclust.arithmetic._powers import squared
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, map_rows
from pyhclust.runtime.jit._kernels import Kernel, helper

# Lay the centres out afresh when this share of the slots is left. A tree passes over vacant slots,
# and so can wait longer than a scan, which reads them all.
_REARRANGE_TREE_AT, _REARRANGE_SCAN_AT = 0.35, 0.85
# So few clusters fit in one leaf, and are not worth laying out again.
_FEW = 32


class _Clusters(NamedTuple):
    nodes: Ints  # in each slot
    remainders: Floats  # what rounding has left out of each centre, a row for each slot
    neighbours: Ints  # as nodes
    nearest: Floats
    tournament: Ints
    slots: Ints  # of each node, or NONE once it has merged


class _Record(NamedTuple):
    pairs: Ints
    squares: Floats
    is_median: bool


def merge_centres(
    centres: Floats, remainders: Floats, sizes: Floats, method: str
) -> tuple[Ints, Floats]:
    """The nodes that each step joins, and the squared distance between them."""
    n, step = len(sizes), 0
    space, clusters = _start(centres, remainders, sizes, by_ward=method == "ward")
    record = _Record(np.empty((n - 1, 2), np.int64), np.empty(n - 1), method == "median")
    merge_steps = _merge_steps.for_work(2 * n * search_cost(space))
    with Progress("Merging", n) as progress:
        while step < n - 1:
            share = _REARRANGE_SCAN_AT if is_one_scan(space) else _REARRANGE_TREE_AT
            if _FEW < n - step < share * len(space.sizes):
                space, clusters = _rearranged(space, clusters)
            searches = min(
                1 + 5 * WORK_PER_SLICE // search_cost(space), _FEW + len(space.sizes) // 4
            )
            step, before = merge_steps(space, clusters, new_scratch(), record, step, searches), step
            progress.advance(step - before)
    return record.pairs, record.squares


def _start(
    centres: Floats, remainders: Floats, sizes: Floats, by_ward: bool
) -> tuple[Space, _Clusters]:
    n = len(sizes)
    space, occupants = arrange(centres, sizes, by_ward)
    clusters = _placed(
        occupants, np.empty(2 * n, np.int64), np.arange(n), remainders, np.arange(n), np.zeros(n)
    )
    work = n * search_cost(space)
    find_all = partial(_find_neighbours.for_work(work), space, clusters)
    map_rows(lambda first, stop: find_all(new_scratch(), first, stop), len(occupants), work)
    _play_all.for_work(n)(clusters)
    return space, clusters


def _rearranged(space: Space, old: _Clusters) -> tuple[Space, _Clusters]:
    live = np.flatnonzero(space.centres[0] < np.inf)
    space, occupants = arrange(space.centres[:, live], space.sizes[live], space.by_ward)
    kept = (each[live] for each in (old.nodes, old.remainders, old.neighbours, old.nearest))
    clusters = _placed(occupants, old.slots, *kept)
    if is_one_scan(space):
        space.births[:] = np.where(2 * clusters.nodes < len(clusters.slots), 0, clusters.nodes)
    _play_all.for_work(len(live))(clusters)
    return space, clusters


def _placed(occupants: Ints, slots: Ints, *known: NDArray[Any]) -> _Clusters:
    """`known` has the first four fields by cluster, and `occupants` each slot's cluster."""
    is_live = occupants != NONE
    nodes, remainders, neighbours, nearest = (each[occupants] for each in known)
    slots[nodes[is_live]] = np.flatnonzero(is_live)
    nearest = np.where(is_live, nearest, np.inf)
    return _Clusters(nodes, remainders, neighbours, nearest, new_tournament(len(nearest)), slots)


@Kernel
def _play_all(clusters: _Clusters) -> None:
    play_all(clusters.tournament, clusters.nearest, last_tie_wins=False)


@Kernel
def _find_neighbours(
    space: Space, clusters: _Clusters, scratch: Scratch, first: int, stop: int
) -> None:
    for slot in range(first, stop):
        if space.centres[0, slot] < np.inf:
            _find_neighbour(space, clusters, scratch, slot)


@Kernel
def _merge_steps(
    space: Space, clusters: _Clusters, scratch: Scratch, record: _Record, step: int, searches: int
) -> int:
    pairs, squares, is_median = record
    for _ in range(searches):
        a = winner_of(clusters.tournament)
        b = clusters.slots[clusters.neighbours[a]]
        if b != NONE:
            pairs[step, 0], pairs[step, 1] = clusters.nodes[a], clusters.nodes[b]
            squares[step] = clusters.nearest[a]
            _join(space, clusters, a, b, is_median, len(pairs) + 1 + step)
            step += 1
            if step == len(pairs):
                break
        _find_neighbour(space, clusters, scratch, a)
        replay(clusters.tournament, clusters.nearest, a, last_tie_wins=False)
    return step


@helper
def _join(space: Space, clusters: _Clusters, a: int, b: int, is_median: bool, node: int) -> None:
    share = 0.5 if is_median else space.sizes[b] / (space.sizes[a] + space.sizes[b])
    for axis in range(len(space.centres)):
        old, shift = space.centres[axis, a], clusters.remainders[a, axis]
        shift += share * _gap(space, clusters, axis, a, b)
        space.centres[axis, a], space.centres[axis, b] = old + shift, np.inf
        clusters.remainders[a, axis] = shift - ((old + shift) - old)  # what that sum rounded away
    space.sizes[a] += space.sizes[b]
    if is_one_scan(space):
        space.births[a] = node
    clusters.slots[clusters.nodes[a]] = clusters.slots[clusters.nodes[b]] = NONE
    clusters.nodes[a], clusters.slots[node], clusters.nearest[b] = node, a, np.inf
    replay(clusters.tournament, clusters.nearest, b, last_tie_wins=False)
    for slot in (a, b):
        refit(space, slot)


@helper
def _find_neighbour(space: Space, clusters: _Clusters, scratch: Scratch, slot: int) -> None:
    # A scan keeps its order, so of two original objects only the first need look at the other.
    looks_ahead = is_one_scan(space) and 2 * clusters.nodes[slot] < len(clusters.slots)
    other, _ = nearest_to(space, scratch, slot, slot + 1 if looks_ahead else 0, np.inf)
    if other == NONE:
        clusters.nearest[slot] = np.inf
        return
    square = 0.0
    for axis in range(len(space.centres)):
        square += squared(_gap(space, clusters, axis, slot, other))
    clusters.neighbours[slot] = clusters.nodes[other]
    clusters.nearest[slot] = merge_cost(space, square, space.sizes[slot], space.sizes[other])


@helper
def _gap(space: Space, clusters: _Clusters, axis: int, a: int, b: int) -> float:
    rounded = space.centres[axis, b] - space.centres[axis, a]
    gap: float = rounded + (clusters.remainders[b, axis] - clusters.remainders[a, axis])
    return gap
