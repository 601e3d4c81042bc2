"""The distances that a tree implies."""

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.trees._hierarchy import Layout
from pyhclust.trees._tree import Tree, hierarchy_of


def cophenetic(tree: Tree) -> Dist:
    """For every two objects, the height at which they first share a cluster.

    Examples
    --------
    >>> ph.cophenetic(ph.hclust(ph.dist([0, 2, 10]), "average")).values
    array([2., 9., 9.])
    """
    hierarchy = hierarchy_of(tree)
    n, layout = hierarchy.n, hierarchy.layout
    values = allocate_condensed(n)
    fill_rows = _fill_rows.for_work(len(values))

    def fill(first: int, stop: int) -> None:
        fill_rows(layout, hierarchy.heights, values, np.empty(n, np.int64), first, stop)

    map_rows(fill, n, len(values))
    return Dist(values, tree.labels, None, Squaring(times=int(tree.squared)))


@helper
def find_shared_merges(layout: Layout, leaf: int, shared: Ints) -> None:
    """Fill `shared`, by position, with the merge that first joins each other leaf to this one.

    It is the latest of the merges that lie between the two.
    """
    position, joins = layout.starts[leaf], layout.joins
    latest = 0
    for other in range(position + 1, len(shared)):
        shared[other] = latest = max(latest, joins[other - 1])
    latest = 0
    for other in range(position - 1, -1, -1):
        shared[other] = latest = max(latest, joins[other])


@Kernel
def _fill_rows(
    layout: Layout, heights: Floats, values: Floats, shared: Ints, first: int, stop: int
) -> None:
    for i in range(first, stop):
        find_shared_merges(layout, i, shared)
        row, positions = values[row_span(len(shared), i)], layout.starts[i + 1 :]
        for j in range(len(row)):
            row[j] = heights[shared[positions[j]]]
