"""Union-find, and the merges that the edges of a spanning tree make with it."""

import numpy as np

from pyhclust.runtime._arrays import Bools, Floats, Ints, stable_order
from pyhclust.runtime._threads import interruptibly
from pyhclust.runtime.jit._kernels import Kernel, helper


def merges_along(first: Ints, second: Ints, lengths: Floats) -> tuple[Ints, Floats]:
    """The merges that the edges of a spanning tree make, shortest first."""
    n = len(lengths) + 1
    order = interruptibly(lambda: stable_order(lengths), n)
    pairs = np.column_stack([first[order], second[order]])
    _name_clusters.for_work(3 * n)(pairs, np.arange(2 * n - 1))
    return pairs, lengths[order]


def connect(components: Ints, edges: Ints) -> Bools:
    """Join the components at the ends of each edge. Returns which edges closed no circle."""
    is_new = np.empty(len(edges), bool)
    _connect.for_work(len(components))(components, edges, is_new)
    return is_new


@helper
def find_root(parents: Ints, node: int) -> int:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node


@Kernel
def _name_clusters(pairs: Ints, parents: Ints) -> None:
    for step in range(len(pairs)):
        for side in range(2):
            pairs[step, side] = root = find_root(parents, pairs[step, side])
            parents[root] = len(pairs) + 1 + step


@Kernel
def _connect(components: Ints, edges: Ints, is_new: Bools) -> None:
    for edge in range(len(edges)):
        ours, theirs = find_root(components, edges[edge, 0]), find_root(components, edges[edge, 1])
        is_new[edge], components[ours] = ours != theirs, theirs
    for member in range(len(components)):
        components[member] = find_root(components, member)
