"""Choosing among the orders that a tree allows."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import warn
from pyhclust.ordering._optimal import in_optimal_order
from pyhclust.trees._clusters import least_at_or_below
from pyhclust.trees._editing import as_r_rebuilds
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, tree_in

METHODS = ("olo", "dendsort", "ladderize")


@with_hints_for_r
def order_leaves(tree: AnyTree, method: str, d: DistLike | None = None) -> Tree:
    """Rotate the branches of a tree so that it is easier to read. The clusters stay the same.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    method : {"olo", "dendsort", "ladderize"}
        - "olo" is the optimal leaf order, as in R's package seriation: the sum of the distances
          between neighbouring leaves is the least possible. Its mirror image is as good, so R may
          give that. It takes O(n³) time and 16n² bytes.
        - "dendsort" puts first the branch with the lowest merge, as R's ``dendsort`` does. As in
          R, the merges of an `Hclust` are numbered afresh, so `cutree` may break a tie otherwise.
        - "ladderize" puts first the branch with more leaves, as dendextend's ``ladderize`` does.
    d : Dist or condensed vector, optional
        The dissimilarities between the objects, which only "olo" needs. They are matched by label.

    Returns
    -------
    Tree
        A tree of the same type, with another order of its leaves.

    See Also
    --------
    rotate : Give the order yourself.
    heatmap : It takes these names as ``row_tree`` and ``col_tree``.

    References
    ----------
    Bar-Joseph, Z., Gifford, D. K. and Jaakkola, T. S. (2001). Fast optimal leaf ordering for
    hierarchical clustering. *Bioinformatics*, 17(suppl. 1), S22–S29.

    Examples
    --------
    >>> d = ph.dist([3, 30, 6, 4, 27])
    >>> ph.hclust(d).order, ph.order_leaves(ph.hclust(d), "olo", d).order
    (array([3, 1, 4, 2, 5]), array([1, 4, 3, 5, 2]))
    """
    tree, method = tree_in(tree), match_choice(method, METHODS, "method")
    hierarchy = hierarchy_of(tree)
    if method == "olo":
        return _optimal(tree, d)
    if d is not None:
        warn(f"d was ignored, since {method!r} needs only the tree.")
    if method == "ladderize":
        return replace(tree, _hierarchy=hierarchy.with_children_sorted(-hierarchy.layout.sizes))
    lowest = least_at_or_below(hierarchy, np.append(np.full(hierarchy.n, np.inf), hierarchy.levels))
    return as_r_rebuilds(replace(tree, _hierarchy=hierarchy.with_children_sorted(lowest)))


def _optimal(tree: Tree, d: DistLike | None) -> Tree:
    if d is None:
        raise InputError("'olo' needs the dissimilarities, as in order_leaves(tree, 'olo', d).")
    check_summable(d := borrow_dist(d))
    matched = matched_hierarchy(tree, d.labels, d.size, "d")
    if not matched.is_binary:
        raise InputError(
            "'olo' needs a tree whose merges each join two clusters. Pass as_hclust(tree), which "
            "keeps the order within each multifurcation."
        )
    places = in_optimal_order(matched, d.values).layout.starts.copy()
    places[tree.leaves] = places[matched.layout.leaves]  # d may number the objects otherwise
    return replace(tree, _hierarchy=tree._hierarchy.with_children_sorted(places))
