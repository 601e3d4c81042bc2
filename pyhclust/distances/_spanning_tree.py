"""Prim's minimum spanning tree."""

from typing import NamedTuple

import numpy as np

from pyhclust.distances._condensed import LOOKAHEAD, object_count, position_of
from pyhclust.runtime._arrays import Floats, Ints, read_only
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.runtime.jit._primitives import prefetch


class SpanningTree(NamedTuple):
    """Edge i brings in `added[i]`. Its other end, `anchors[i]`, is object 0 or came in earlier."""

    anchors: Ints
    added: Ints
    lengths: Floats


def spanning_tree(values: Floats) -> SpanningTree:
    """On a tie, the lowest-numbered object comes in first, by the edge that was found first."""
    n = object_count(len(values))
    tree = SpanningTree(np.empty(n - 1, np.int64), np.empty(n - 1, np.int64), np.empty(n - 1))
    outside = SpanningTree(np.zeros(n - 1, np.int64), np.arange(1, n), np.full(n - 1, np.inf))
    grow, steps = _grow.for_work(len(values)), 1 + WORK_PER_SLICE // n
    for first in range(0, n - 1, steps):
        grow(read_only(values), tree, outside, first, min(first + steps, n - 1))
    return tree


@Kernel
def _grow(values: Floats, tree: SpanningTree, outside: SpanningTree, first: int, stop: int) -> None:
    """`outside` starts with the best edge so far to each object that is still to come."""
    anchors, objects, lengths = outside
    n = len(objects) + 1
    for step in range(first, stop):
        newest, count, best = tree.added[step - 1] if step else 0, n - 1 - step, 0
        for i in range(count):
            prefetch(values, position_of(n, newest, objects[min(i + LOOKAHEAD, count - 1)]))
            length = values[position_of(n, newest, objects[i])]
            if length < lengths[i]:
                anchors[i], lengths[i] = newest, length
            if lengths[i] < lengths[best]:
                best = i
        tree.anchors[step], tree.added[step] = anchors[best], objects[best]
        tree.lengths[step] = lengths[best]
        for i in range(best, count - 1):
            anchors[i], objects[i], lengths[i] = anchors[i + 1], objects[i + 1], lengths[i + 1]
