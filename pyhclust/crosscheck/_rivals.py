"""Replaying `hclust` to find the tied pairs that lost their chance to merge."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge, distance_to_union
from pyhclust.distances._condensed import allocate_condensed, position_of
from pyhclust.distances._dist import Dist
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.trees._clusters import least_below
from pyhclust.trees._hierarchy import Hierarchy

# Two distances this close, relative to their size, may owe their order to rounding alone.
NEARLY_TIED = 1e-11


class Rivals(NamedTuple):
    """For each step, the pairs that shared a cluster with the merged pair, and had been as near."""

    counts: Ints
    choosers: Ints  # the shared cluster of the first such pair, as a node of the tree
    nodes: Ints  # the other cluster of that pair
    is_exact: Bools  # whether that pair was tied to the last bit
    heights: Floats  # the distance between the merged pair, before any root


class _Replay(NamedTuple):
    matrix: Floats
    size: Floats  # 0 for a vacant slot
    node: Ints
    peak: Floats  # the greatest height since the slot's cluster was made


def find_rivals(d: Dist, hierarchy: Hierarchy, linkage: Linkage) -> Rivals:
    n = d.size
    matrix = allocate_condensed(n)
    np.multiply(d.values, d.values if linkage.squares_input else 1, out=matrix)
    replay = _Replay(matrix, np.ones(n), np.arange(n), np.full(n, -np.inf))
    slots = least_below(hierarchy, np.arange(n))[hierarchy.children].reshape(-1, 2)
    slots.sort(axis=1)
    counts, choosers, nodes = np.zeros((3, n - 1), np.int64)
    rivals = Rivals(counts, choosers, nodes, np.zeros(n - 1, bool), np.empty(n - 1))
    # With negative values a height can be near 0 by cancellation, and its error is not relative.
    margin = NEARLY_TIED * max(0, -float(matrix.min()))
    replay_steps, steps = _replay_steps.for_work(2 * len(d)), 1 + WORK_PER_SLICE // n
    for first in range(0, n - 1, steps):
        replay_steps(replay, linkage, slots, rivals, margin, first, min(first + steps, n - 1))
    return rivals


@Kernel
def _replay_steps(
    replay: _Replay,
    linkage: Linkage,
    slots: Ints,
    rivals: Rivals,
    margin: float,
    first: int,
    stop: int,
) -> None:
    matrix, size, node, peak = replay
    n = len(size)
    for step in range(first, stop):
        a, b = slots[step, 0], slots[step, 1]
        merge = Merge(a, b, size[a], size[b], matrix[position_of(n, a, b)])
        rivals.heights[step] = merge.h
        for k in range(n):
            peak[k] = max(peak[k], merge.h)
        for k in range(n):
            if size[k] and k != a and k != b:
                x, y = matrix[position_of(n, a, k)], matrix[position_of(n, b, k)]
                _note_if_rival(replay, rivals, step, a, k, x, margin)
                _note_if_rival(replay, rivals, step, b, k, y, margin)
                matrix[position_of(n, a, k)] = distance_to_union(linkage, merge, x, y, size[k])
        size[a], size[b], node[a], peak[a] = merge.na + merge.nb, 0, n + step, -np.inf


@helper
def _note_if_rival(
    replay: _Replay, rivals: Rivals, step: int, slot: int, k: int, distance: float, margin: float
) -> None:
    # With inversions, the pair may have been tied with an earlier merge than this one.
    height = min(replay.peak[slot], replay.peak[k])
    if distance <= height + NEARLY_TIED * abs(height) + margin:
        is_exact = distance == height
        if rivals.counts[step] == 0 or (is_exact and not rivals.is_exact[step]):
            rivals.choosers[step], rivals.nodes[step] = replay.node[slot], replay.node[k]
            rivals.is_exact[step] = is_exact
        rivals.counts[step] += 1
