"""Merging clusters that are each other's nearest: Ward's method, average linkage and McQuitty's."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._union_find import find_root
from pyhclust.agglomerative.vectors.products._clusters import (
    NONE,
    SHORTLISTED,
    Clusters,
    Shortlists,
    clear,
    cost_between,
    new_clusters,
    offer,
    squared_gap,
)
from pyhclust.agglomerative.vectors.products._screen import Screen, new_screen, put, remove
from pyhclust.agglomerative.vectors.products._search import searching
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper

# The side chains of a round may take this many steps, and so many more for each merge of the last.
_LEAST_STEPS, _STEPS_PER_MERGE = 16, 32
# They start from this share of the clusters: those likely to merge soonest. What the others would
# find would be out of date before they could use it.
_STARTING_SHARE = 0.3


class _Forest(NamedTuple):
    parents: Ints  # for each node; its own number while it lives
    slots: Ints  # of each node
    pairs: Ints  # the nodes that each merge joins
    costs: Floats  # of each node's own merge, and 0 for a point
    is_halved: bool  # both parts of a merge weigh the same, as in McQuitty's method


class _Walk(NamedTuple):
    came_from: Ints  # for each node, the one before it on the main chain
    wanted: Ints  # the slots that need a search
    is_wanted: Bools
    former_nodes: Ints  # room for two shortlists, while they are rebuilt
    former_costs: Floats
    counts: Ints


_MERGES, _WANTED, _END_OF_MAIN_CHAIN, _STARTS_USED = range(4)


def merge_along_chains(
    points: Floats, sizes: Floats, slots: Ints, method: str
) -> tuple[Ints, Floats]:
    """The nodes that each step joins, cheapest first, and the costs. `points` is used up.

    The rows of `points` in `slots` are the clusters to start from, numbered in that order.
    """
    rows, n = len(sizes), len(slots)
    clusters, lists = new_clusters(points, sizes, by_ward=method == "ward")
    screen, nodes = new_screen(clusters, slots), rows + n - 1
    forest = _Forest(
        parents=np.arange(nodes),
        slots=np.arange(nodes),
        pairs=np.empty((n - 1, 2), np.int64),
        costs=np.zeros(nodes),
        is_halved=method == "mcquitty",
    )
    walk = _Walk(
        came_from=np.full(nodes, NONE),
        wanted=np.empty(n, np.int64),
        is_wanted=np.zeros(rows, bool),
        former_nodes=np.empty(2 * SHORTLISTED, np.int64),
        former_costs=np.empty(2 * SHORTLISTED),
        counts=np.array([0, 0, slots[0], 0]),
    )
    follow, counts = _follow_chains.for_work(10 * SHORTLISTED * points.size), walk.counts
    most_steps = _LEAST_STEPS + 20 * WORK_PER_SLICE // (SHORTLISTED * points.shape[1])
    starts, just_merged = slots[:0], n
    # The first search of all takes about a third of the time. Later ones shrink with the clusters.
    with Progress("Merging", 3) as progress, searching(screen, clusters, lists) as searcher:
        searcher.search_all(progress, 1)
        while (living := n - counts[_MERGES]) > 1:
            if counts[_STARTS_USED] == len(starts):
                starts, counts[_STARTS_USED] = _likely_to_merge(screen.slots[:living], lists), 0
            steps = min(most_steps, _LEAST_STEPS + _STEPS_PER_MERGE * just_merged)
            follow(screen, clusters, lists, forest, walk, starts, steps, most_steps)
            just_merged, wanted = living - (n - counts[_MERGES]), walk.wanted[: counts[_WANTED]]
            walk.is_wanted[wanted], counts[_WANTED] = False, 0
            wanted = wanted[clusters.nodes[wanted] != NONE]
            searcher.search(wanted, living - just_merged, progress, 4 * just_merged * living / n**2)
    return _cheapest_first(forest, slots)


def _likely_to_merge(slots: Ints, lists: Shortlists) -> Ints:
    least = np.minimum(lists.costs[slots, 0], lists.bounds[slots])
    last = int(_STARTING_SHARE * (len(slots) - 1))
    likely: Ints = slots[least <= np.partition(least, last)[last]]
    return likely


def _cheapest_first(forest: _Forest, slots: Ints) -> tuple[Ints, Floats]:
    n = len(slots)
    rows = len(forest.costs) - (n - 1)
    order, numbers = np.argsort(forest.costs[rows:], kind="stable"), np.empty_like(forest.parents)
    numbers[slots], numbers[rows + order] = np.arange(n), np.arange(n, 2 * n - 1)
    return numbers[forest.pairs[order]], forest.costs[rows + order]


@Kernel
def _follow_chains(
    screen: Screen,
    clusters: Clusters,
    lists: Shortlists,
    forest: _Forest,
    walk: _Walk,
    starts: Ints,
    steps: int,
    most_steps: int,
) -> None:
    """Go on with the main chain, and then with side chains, until each must wait for a search."""
    counts, is_main, left = walk.counts, True, most_steps
    node = counts[_END_OF_MAIN_CHAIN]
    while counts[_MERGES] < len(forest.pairs):
        # Drop the merged clusters from the end of the chain. Side chains may have merged some too.
        while is_main and forest.parents[node] != node and walk.came_from[node] != NONE:
            merged, node = node, walk.came_from[node]
            walk.came_from[merged] = NONE
        node = find_root(forest.parents, node)
        following = _step(screen, clusters, lists, forest, walk, node)
        left -= 1
        if is_main:
            if forest.parents[node] != node:
                following = node  # to go back from
            elif following != NONE:
                walk.came_from[following] = node
            counts[_END_OF_MAIN_CHAIN] = node if following == NONE else following
        elif forest.parents[node] != node:
            following = NONE  # the new cluster can wait for its search until its turn is near
        if following != NONE and left > 0:
            node = following
            continue
        if is_main:
            is_main, left = False, steps
        if left <= 0 or counts[_STARTS_USED] == len(starts):
            return
        node = starts[counts[_STARTS_USED]]  # a slot is also the node of the point that began in it
        counts[_STARTS_USED] += 1


@helper
def _step(
    screen: Screen, clusters: Clusters, lists: Shortlists, forest: _Forest, walk: _Walk, node: int
) -> int:
    """Returns the next node of the chain, or the merged cluster, or NONE if a search is needed."""
    a = forest.slots[node]
    b = a
    for is_neighbour in (False, True):  # a loop, so that what it calls is compiled only once
        if is_neighbour:
            b = forest.slots[lists.nodes[a, 0]]
        nearest = lists.nodes[b, 0]
        if nearest != NONE and forest.parents[nearest] != nearest:
            _rebuild(clusters, lists, forest, walk, b, b, lists.bounds[b])
        if is_neighbour and min(lists.costs[b, 0], lists.bounds[b]) >= lists.costs[a, 0]:
            return _merge(screen, clusters, lists, forest, walk, a, b)
        if lists.nodes[b, 0] == NONE:
            if not walk.is_wanted[b]:
                walk.is_wanted[b], walk.wanted[walk.counts[_WANTED]] = True, b
                walk.counts[_WANTED] += 1
            return NONE
    following: int = clusters.nodes[b]
    return following


@helper
def _merge(
    screen: Screen,
    clusters: Clusters,
    lists: Shortlists,
    forest: _Forest,
    walk: _Walk,
    a: int,
    b: int,
) -> int:
    step, cost = walk.counts[_MERGES], lists.costs[a, 0]
    node, left, right = len(clusters.sizes) + step, clusters.nodes[a], clusters.nodes[b]
    forest.pairs[step, 0], forest.pairs[step, 1] = left, right
    # Rounding must not put a merge below its parts, since the merges will be sorted by cost.
    forest.costs[node] = max(cost, forest.costs[left], forest.costs[right])
    forest.parents[left] = forest.parents[right] = node
    forest.slots[node], clusters.nodes[a], clusters.nodes[b] = a, node, NONE
    walk.counts[_MERGES] += 1

    ours, theirs = clusters.sizes[a], clusters.sizes[b]
    share = 0.5 if forest.is_halved else theirs / (ours + theirs)
    our_bound, their_bound = lists.bounds[a], lists.bounds[b]
    if clusters.by_ward:  # the third cluster's size is unknown, so take the worse of 1 and infinity
        of_one = ((ours + 1) * our_bound + (theirs + 1) * their_bound - cost) / (ours + theirs + 1)
        bound = min(of_one, our_bound + their_bound - cost)
    else:
        bound = (1 - share) * our_bound + share * their_bound
        within = (1 - share) * clusters.spreads[a] + share * clusters.spreads[b]
        clusters.spreads[a] = within + share * (1 - share) * squared_gap(clusters, a, b)
    _move_centre(clusters, a, b, share)
    clusters.sizes[a] += theirs
    put(screen, clusters, a)
    remove(screen, b, len(forest.pairs) + 1 - step)
    _rebuild(clusters, lists, forest, walk, a, b, bound)
    return int(node)


@helper
def _move_centre(clusters: Clusters, a: int, b: int, share: float) -> None:
    centres, our_rest, their_rest = clusters.centres, clusters.remainders[a], clusters.remainders[b]
    for axis in range(centres.shape[1]):
        old, rest = centres[a, axis], centres[our_rest, axis]
        shift = rest + share * ((centres[b, axis] - old) + (centres[their_rest, axis] - rest))
        centres[a, axis] = new = old + shift
        centres[b, axis] = shift - (new - old)  # what that sum rounded away
    clusters.remainders[a] = b


@helper
def _rebuild(
    clusters: Clusters,
    lists: Shortlists,
    forest: _Forest,
    walk: _Walk,
    a: int,
    b: int,
    bound: float,
) -> None:
    """Make slot a's shortlist from what the clusters on those of a and b have become."""
    former = walk.former_nodes[: SHORTLISTED if a == b else 2 * SHORTLISTED]
    for place in range(len(former)):
        slot = a if place < SHORTLISTED else b
        former[place] = lists.nodes[slot, place % SHORTLISTED]
        walk.former_costs[place] = lists.costs[slot, place % SHORTLISTED]
    clear(lists, a, bound)
    for place in range(len(former)):
        if former[place] == NONE:
            continue
        node = find_root(forest.parents, former[place])
        is_unchanged, former[place] = a == b and node == former[place], node
        is_new = node != clusters.nodes[a]
        for earlier in range(place):
            is_new &= former[earlier] != node
        if is_new:
            cost = walk.former_costs[place]
            if not is_unchanged:
                cost = cost_between(clusters, a, forest.slots[node])
            offer(lists, a, node, cost)
