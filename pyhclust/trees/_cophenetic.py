"""The distances that a tree implies."""

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.trees._hierarchy import Hierarchy, Layout
from pyhclust.trees._tree import AnyTree, hierarchy_of, tree_in


@with_hints_for_r
def cophenetic(tree: AnyTree) -> Dist:
    """The distances that a tree implies, as R's ``cophenetic`` gives them.

    The cophenetic distance between two objects is the height at which they first share a cluster.
    ``cor(d, cophenetic(tree))`` measures how faithful the tree is to the original distances.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.

    Returns
    -------
    Dist
        The cophenetic distance between every two objects.

    See Also
    --------
    describe : The cophenetic correlation and other measures, with no second matrix.

    Examples
    --------
    >>> ph.cophenetic(ph.hclust(ph.dist([0, 2, 10]), "average")).values
    array([2., 9., 9.])
    """
    tree = tree_in(tree)
    values = _heights_of_pairs(hierarchy_of(tree))
    return Dist(values, tree.labels, None, Squaring(times=int(tree.squared)))


@or_plainly
def _heights_of_pairs(hierarchy: Hierarchy) -> Floats:
    n, layout = hierarchy.n, hierarchy.layout
    values = allocate_condensed(n)
    fill_rows = _fill_rows.compiled_instead_of(seconds_for_shared_merges(n))

    def fill(first: int, stop: int) -> None:
        if fill_rows is None:
            for i in range(first, stop):
                values[row_span(n, i)] = hierarchy.heights[merges_with_later_objects(layout, i)]
        else:
            fill_rows(layout, hierarchy.heights, values, np.empty(n, np.int64), first, stop)

    map_rows(fill, n, len(values))
    return values


def merges_with_later_objects(layout: Layout, leaf: int) -> Ints:
    """The merge that first joins each later object to this one: the latest that lies between."""
    position, latest = layout.starts[leaf], np.maximum.accumulate
    leftward, rightward = layout.joins[:position][::-1], layout.joins[position:]
    by_position = np.concatenate([latest(leftward)[::-1], [0], latest(rightward)])
    return by_position[layout.starts[leaf + 1 : len(layout.leaves)]]


def seconds_for_shared_merges(n: int) -> float:
    return n * (8e-6 + 6e-9 * n)


@helper
def find_shared_merges(layout: Layout, leaf: int, shared: Ints) -> None:
    """The same in a kernel: fill `shared` for every other leaf, by its position."""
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
