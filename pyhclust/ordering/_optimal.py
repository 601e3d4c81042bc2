"""The order of the leaves with the least sum of distances between neighbours.

This is the recurrence of Bar-Joseph, Gifford and Jaakkola (2001). `lengths[u, w]` is the least sum
for the cluster that first joins u and w, with those two at its ends. If u ends one child, that
child's other end lies in the grandchild that u is not in. With the objects numbered from left to
right every cluster is a range, and so the step from two children to their parent is a product of
blocks in which + stands for ×, and min for +. It takes O(n³) time and two n × n matrices.
"""

from functools import partial

import numpy as np

from pyhclust.distances._condensed import allocate_square, square_of
from pyhclust.distances._subset import among
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, map_ranges
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.trees._clusters import members
from pyhclust.trees._hierarchy import Hierarchy

# So many rows of the second factor stay in the cache, while all rows of the first pass by.
_ROWS_PER_PANEL = 64


def in_optimal_order(tree: Hierarchy, values: Floats) -> Hierarchy:
    """`tree` is binary, and `values` is the condensed matrix of its objects."""
    n = tree.n
    square, lengths = square_of(among(values, n, tree.layout.leaves)), allocate_square(n)
    np.fill_diagonal(lengths, 0)
    with Progress("Ordering the leaves", len(values)) as progress:
        for children in tree.children.reshape(-1, 2).tolist():
            left, right = (members(tree, child) for child in children)
            to_seam = _through(tree, children[0], lengths, square[left, right])
            lengths[right, left] = _through(tree, children[1], lengths, to_seam.T)
            lengths[left, right] = lengths[right, left].T
            progress.advance(to_seam.size)
    return _traced_back(tree, square, lengths)


def _through(tree: Hierarchy, node: int, lengths: Floats, onward: Floats) -> Floats:
    """Entering the node at each leaf: the least cost of crossing it, plus going on from there."""
    if node < tree.n:
        return onward
    first, second = _halves(tree, node)
    middle = first.stop - first.start
    return np.vstack(
        [
            _least_sums(lengths[first, second], onward[middle:]),
            _least_sums(lengths[second, first], onward[:middle]),
        ]
    )


def _halves(tree: Hierarchy, node: int) -> tuple[slice, slice]:
    at = 2 * (node - tree.n)
    return members(tree, tree.children[at]), members(tree, tree.children[at + 1])


def _traced_back(tree: Hierarchy, square: Floats, lengths: Floats) -> Hierarchy:
    n, pairs = tree.n, tree.children.reshape(-1, 2).copy()
    left, right = _halves(tree, 2 * n - 2)
    ends = {2 * n - 2: _least_at(lengths[left, right], left, right)}
    for node in range(2 * n - 2, n - 1, -1):
        first, last = ends[node]
        if first > last:
            pairs[node - n] = pairs[node - n, ::-1]
        a, b = pairs[node - n].tolist()
        in_a, in_b = _far_side(tree, a, first), _far_side(tree, b, last)
        totals = lengths[first, in_a, np.newaxis] + square[in_a, in_b] + lengths[last, in_b]
        end_of_a, start_of_b = _least_at(totals, in_a, in_b)
        ends[a], ends[b] = (first, end_of_a), (start_of_b, last)
    return tree.with_merges(np.arange(n - 1), pairs.ravel(), tree.offsets)


def _far_side(tree: Hierarchy, node: int, leaf: int) -> slice:
    """Where the node can end if it starts with this leaf."""
    if node < tree.n:
        return members(tree, node)
    first, second = _halves(tree, node)
    return second if leaf < first.stop else first


def _least_at(block: Floats, rows: slice, columns: slice) -> tuple[int, int]:
    row, column = divmod(int(block.argmin()), block.shape[1])
    return rows.start + row, columns.start + column


@or_plainly
def _least_sums(a: Floats, b: Floats) -> Floats:
    """The least `a[i, j] + b[j, k]` over all j."""
    if len(a) > b.shape[1]:  # the loops run along the rows of the result, so those are made long
        return _least_sums(b.T, a.T).T
    least, work = np.full((len(a), b.shape[1]), np.inf), a.size * b.shape[1]
    fill = _fill.compiled_instead_of(1.5e-9 * work) or _fill_plainly
    task = partial(fill, np.ascontiguousarray(a), np.ascontiguousarray(b), least)
    rows_each = 1 + 8 * WORK_PER_SLICE // b.size
    map_ranges(task, [*range(0, len(a), rows_each), len(a)])
    return least


def _fill_plainly(a: Floats, b: Floats, least: Floats, first: int, stop: int) -> None:
    for i in range(first, stop):
        least[i] = (a[i, :, np.newaxis] + b).min(axis=0)


@Kernel
def _fill(a: Floats, b: Floats, least: Floats, first: int, stop: int) -> None:
    for top in range(0, len(b), _ROWS_PER_PANEL):
        last = min(top + _ROWS_PER_PANEL, len(b)) - 1
        for i in range(first, stop):
            row = least[i]
            # Four rows at a time save loads and stores. Taking the last one twice changes nothing.
            for j in range(top, last + 1, 4):
                j1, j2, j3 = min(j + 1, last), min(j + 2, last), min(j + 3, last)
                a0, a1, a2, a3 = a[i, j], a[i, j1], a[i, j2], a[i, j3]
                b0, b1, b2, b3 = b[j], b[j1], b[j2], b[j3]
                for k in range(len(row)):
                    best = _less(_less(a0 + b0[k], a1 + b1[k]), _less(a2 + b2[k], a3 + b3[k]))
                    row[k] = _less(best, row[k])


@helper
def _less(first: float, second: float) -> float:
    return first if first < second else second
