"""Turning the branches of a tree."""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np

from pyhclust.distances._sums import long_mean, long_sum
from pyhclust.distances._table import as_vector
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._tree import Tree, hierarchy_of

_Tree = TypeVar("_Tree", bound=Tree)

_COMBINATIONS: dict[str, Callable[[Floats], Any]] = {
    "sum": long_sum,
    "mean": long_mean,
    "min": np.min,
    "max": np.max,
}


def reorder(tree: _Tree, weights: Any, agglo: str = "sum") -> _Tree:
    """Put the lighter branch of every merge on the left, as R's ``reorder`` of a dendrogram does.

    The clusters and their heights stay the same, and equal branches stay as they are.

    Parameters
    ----------
    tree : Tree
    weights : one number for each object
        In the order of the input. A Series is matched by label.
    agglo : {"sum", "mean", "min", "max"}
        How a merge gets its weight from those of its children: R's ``agglo.FUN``.

    Examples
    --------
    >>> x = [3, 4, 6, 30]
    >>> tree = ph.hclust(ph.dist(x))
    >>> tree.order, ph.reorder(tree, x).order, ph.reorder(tree, x, "mean").order
    (array([4, 3, 1, 2]), array([3, 1, 2, 4]), array([1, 2, 3, 4]))
    """
    hierarchy = hierarchy_of(tree)
    combine = _COMBINATIONS[match_choice(agglo, _COMBINATIONS, "agglo")]
    n = hierarchy.n
    node_weights = np.empty(n + len(hierarchy.heights))
    node_weights[:n] = as_vector(weights, tree.labels, n, "weights")
    for node, (first, stop) in enumerate(pairwise(hierarchy.offsets), start=n):
        node_weights[node] = combine(np.sort(node_weights[hierarchy.children[first:stop]]))
    return replace(tree, _hierarchy=hierarchy.with_children_sorted(node_weights))
