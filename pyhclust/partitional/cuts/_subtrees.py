"""A spanning tree laid out so that the sum of squares between two subtrees takes four look-ups.

Nodes are numbered in preorder, so the subtree of v is the run from v to `ends[v]`. Cut v removes
the edge above v. Cut 0 is always there, and stands for the group that holds the root.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.distances._condensed import row_span
from pyhclust.distances._spanning_tree import SpanningTree
from pyhclust.distances._subset import among
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._memory import allocate
from pyhclust.runtime.jit._kernels import helper


class Subtrees(NamedTuple):
    objects: Ints
    ends: Ints
    sums: Floats  # [i, j] is the sum of the squared distances from nodes before i to those before j


def preorder(tree: SpanningTree) -> tuple[Ints, Ints]:
    """The object at each node, and where each node's subtree ends."""
    n = len(tree.added) + 1
    edges = list(zip(tree.anchors.tolist(), tree.added.tolist(), strict=True))
    sizes, nodes, next_free = [1] * n, [0] * n, [1] * n
    for anchor, added in reversed(edges):
        sizes[anchor] += sizes[added]
    for anchor, added in edges:
        nodes[added], next_free[added] = next_free[anchor], next_free[anchor] + 1
        next_free[anchor] += sizes[added]
    objects = np.argsort(nodes)
    return objects, np.arange(n) + np.array(sizes)[objects]


def lay_out(tree: SpanningTree, values: Floats, square: bool) -> Subtrees:
    objects, ends = preorder(tree)
    n = len(objects)
    in_preorder = among(values, n, objects)
    sums = allocate((n + 1) ** 2, f"The sums between subtrees of {n:,} objects").reshape(n + 1, -1)
    sums.fill(0)
    for i in range(n):
        row = in_preorder[row_span(n, i)]
        sums[i + 1, i + 2 :] = sums[i + 2 :, i + 1] = row * row if square else row
        sums[i + 1] = sums[i] + np.cumsum(sums[i + 1])
    return Subtrees(objects, ends, sums)


def groups_after(subtrees: Subtrees, cuts: Ints) -> Ints:
    groups = np.empty(len(subtrees.objects), np.int64)
    for cut in np.sort(cuts):
        groups[subtrees.objects[cut : subtrees.ends[cut]]] = cut
    return groups


@helper
def between(subtrees: Subtrees, top: int, bottom: int, left: int, right: int) -> float:
    """The sum from the nodes of one run to those of another."""
    sums = subtrees.sums
    total: float = (sums[bottom, right] - sums[top, right]) - (sums[bottom, left] - sums[top, left])
    return total
