"""Rotating the branches of a tree."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar, overload

import numpy as np

from pyhclust.arithmetic.extended._numbers import (
    column_means,
    column_sums,
    refined_means,
    to_doubles,
)
from pyhclust.inputs._kinds import TableLike, VectorLike
from pyhclust.inputs._per_object import as_vector, per_object
from pyhclust.inputs._table import as_table
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import AnyTree, HoldsTree, Tree, hierarchy_of, tree_in

_Tree = TypeVar("_Tree", bound=Tree)

# Each takes a column of children's weights for each merge.
_COMBINATIONS: dict[str, Callable[[Floats], Floats]] = {
    "sum": lambda weights: to_doubles(column_sums(weights)),
    "mean": refined_means,
    "min": partial(np.min, axis=0),
    "max": partial(np.max, axis=0),
}


@overload
def reorder(tree: _Tree, weights: VectorLike | TableLike, agglo: str = "sum") -> _Tree: ...
@overload
def reorder(tree: HoldsTree, weights: VectorLike | TableLike, agglo: str = "sum") -> Tree: ...
@with_hints_for_r
def reorder(tree: AnyTree, weights: VectorLike | TableLike, agglo: str = "sum") -> Tree:
    """Rotate the branches of a tree by weights, as R's ``reorder`` of a dendrogram does.

    The lighter branch of every merge goes on the left. The clusters and their heights stay the
    same, and two branches of equal weight stay as they are.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    weights : one number for each object, or a table with a row for each
        The weights, in the order of the input. A Series or a DataFrame is matched by label. A table
        stands for its ``rowMeans(x, na.rm = TRUE)``, which are the weights of R's ``heatmap``.
    agglo : {"sum", "mean", "min", "max"}
        How a merge gets its weight from those of its children: R's ``agglo.FUN``.

    Returns
    -------
    Tree
        A tree of the same type, with another order of its leaves.

    See Also
    --------
    heatmap : It rotates its trees as R's heatmap functions do.

    Examples
    --------
    >>> x = [3, 4, 6, 30]
    >>> tree = ph.hclust(ph.dist(x))
    >>> tree.order, ph.reorder(tree, x).order, ph.reorder(tree, x, "mean").order
    (array([4, 3, 1, 2]), array([3, 1, 2, 4]), array([1, 2, 3, 4]))
    """
    tree = tree_in(tree)
    hierarchy = hierarchy_of(tree)
    agglo = match_choice(agglo, _COMBINATIONS, "agglo")
    weights = as_vector(_row_means(weights, tree), tree.labels, hierarchy.n, "weights")
    rotated = hierarchy.with_children_sorted(node_weights(hierarchy, weights, agglo))
    return replace(tree, _hierarchy=rotated)


def node_weights(hierarchy: Hierarchy, of_leaves: Floats, agglo: str) -> Floats:
    """As in R, a cluster has no weight, NaN, if one of its objects has none."""
    weights = np.append(of_leaves, np.empty(len(hierarchy.heights)))
    for merges, children in _in_batches(hierarchy):
        rising = np.sort(weights[children], axis=0)
        combined = _COMBINATIONS[agglo](rising)
        weights[hierarchy.n + merges] = np.where(np.isnan(rising[-1]), np.nan, combined)
    return weights


def _row_means(weights: Any, tree: Tree) -> Floats:
    frame = per_object(weights, tree.labels, len(tree.leaves), "weights")
    with np.errstate(all="ignore"):
        return column_means(as_table(frame, "weights").values.T)


def _in_batches(hierarchy: Hierarchy) -> Iterator[tuple[Ints, Ints]]:
    """Merges that can be weighed together, from the leaves up, with a column of children each."""
    children, offsets = hierarchy.children.tolist(), hierarchy.offsets.tolist()
    levels, batches = [0] * hierarchy.n, defaultdict(list)
    for merge in range(len(offsets) - 1):
        below = children[offsets[merge] : offsets[merge + 1]]
        levels.append(1 + max(levels[child] for child in below))
        batches[levels[-1], len(below)].append(merge)
    for (_, arity), merges in sorted(batches.items()):
        positions = hierarchy.offsets[merges] + np.arange(arity)[:, np.newaxis]
        yield np.array(merges), hierarchy.children[positions]
