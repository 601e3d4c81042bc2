"""The clusters, the exact cost of merging two, and the shortlist of each one's nearest."""

from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic._powers import squared
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper

NONE = -1
SHORTLISTED = 10


class Clusters(NamedTuple):
    """A *slot* is a row of these arrays. A merged cluster takes the slot of one of its parts."""

    centres: Floats  # with a last row of zeros
    # Far from the origin a centre has few bits to spare. What rounding has left out of it is kept
    # in the row of `centres` that its other part no longer needs. This is that row's number.
    remainders: Ints
    sizes: Floats
    spreads: Floats  # 0 under Ward's method and single linkage, which do not use them
    nodes: Ints  # points are numbered by their slots, and clusters on from there as they are made
    by_ward: bool


class Shortlists(NamedTuple):
    nodes: Ints  # a row for each slot, cheapest first, and filled up with NONE
    costs: Floats
    bounds: Floats  # the least cost to any cluster that holds nothing from the shortlist


def new_clusters(points: Floats, sizes: Floats, by_ward: bool) -> tuple[Clusters, Shortlists]:
    n = len(sizes)
    lists = Shortlists(
        np.full((n, SHORTLISTED), NONE), np.full((n, SHORTLISTED), np.inf), np.zeros(n)
    )
    return Clusters(points, np.full(n, n), sizes, np.zeros(n), np.arange(n), by_ward), lists


@helper
def squared_gap(clusters: Clusters, a: int, b: int) -> float:
    """Between two centres. Two sums run side by side, which halves the wait for each addition."""
    centres = clusters.centres
    ours, theirs = centres[a], centres[b]
    our_rest, their_rest = centres[clusters.remainders[a]], centres[clusters.remainders[b]]
    even = odd = 0.0
    for half in range(len(ours) // 2):
        i, j = 2 * half, 2 * half + 1
        even += squared((theirs[i] - ours[i]) + (their_rest[i] - our_rest[i]))
        odd += squared((theirs[j] - ours[j]) + (their_rest[j] - our_rest[j]))
    if len(ours) % 2:
        even += squared((theirs[-1] - ours[-1]) + (their_rest[-1] - our_rest[-1]))
    return even + odd


@helper
def cost_between(clusters: Clusters, a: int, b: int) -> float:
    """The same to the last bit from either side, or a chain could run in a circle."""
    square, ours, theirs = squared_gap(clusters, a, b), clusters.sizes[a], clusters.sizes[b]
    if clusters.by_ward:
        return float(square * (2 * ours * theirs / (ours + theirs)))
    return float(square + (clusters.spreads[a] + clusters.spreads[b]))


@helper
def clear(lists: Shortlists, slot: int, bound: float) -> None:
    lists.bounds[slot] = bound
    for place in range(SHORTLISTED):
        lists.nodes[slot, place], lists.costs[slot, place] = NONE, np.inf


@helper
def offer(lists: Shortlists, slot: int, node: int, cost: float) -> None:
    """Put a cluster in its place on a shortlist. The one that falls off the end sets the bound.

    A tie goes to the earlier node, so the order in which threads make their offers does not matter.
    """
    if cost > lists.bounds[slot]:
        return
    nodes, costs = lists.nodes[slot], lists.costs[slot]
    for place in range(SHORTLISTED):
        if cost < costs[place] or (cost == costs[place] and node < nodes[place]):
            node, nodes[place] = nodes[place], node
            cost, costs[place] = costs[place], cost
    lists.bounds[slot] = min(lists.bounds[slot], cost)
