"""The branches below a cut, each as a tree of its own."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Ints
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hclust import Hclust, as_hclust
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._multidendrogram import Multidendrogram
from pyhclust.trees._tree import AnyTree, Tree, tree_in


@with_hints_for_r
def subtrees(tree: AnyTree, k: int | None = None, h: float | None = None) -> list[Tree]:
    """The tree of each group of a cut, as R's ``cut(as.dendrogram(tree), h)$lower`` gives them.

    Use it to draw or to cut further one branch of a tree that is too large to read.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    k : int, optional
        The number of groups.
    h : float, optional
        The height to cut at, as in `cutree`.

    Returns
    -------
    list of Tree
        From left to right, which is how ``cutree(tree, k, h, left_to_right=True)`` numbers the
        groups. Each keeps its heights, its leaf order and its labels. Objects without labels get
        their positions in `tree`, counted from 0. A multidendrogram gives multidendrograms, and any
        other tree gives `Hclust` trees. A group of one gives a tree with a label and no merges.

    See Also
    --------
    cutree : The groups alone.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist([0, 1, 20, 23, 24], labels=list("abcde")))
    >>> [(branch.labels.tolist(), branch.height.tolist()) for branch in ph.subtrees(tree, k=2)]
    [(['a', 'b'], [1.0]), (['c', 'd', 'e'], [1.0, 4.0])]
    """
    tree = tree_in(tree)
    if pd.api.types.is_list_like(k) or pd.api.types.is_list_like(h) or (k is None) == (h is None):
        raise InputError("subtrees needs either one number of groups, k, or one height, h.")
    groups = cutree(tree, k, h, left_to_right=True).to_numpy()
    tree = tree if isinstance(tree, Multidendrogram) else as_hclust(tree)
    whole, labels = tree._hierarchy, as_index(tree.labels, len(groups))

    # A merge lies within a group if its first and last leaves do.
    layout, n = whole.layout, whole.n
    first, last = (
        groups[layout.leaves[layout.starts[n:] + each]] for each in (0, layout.sizes[n:] - 1)
    )
    merges_of = pd.Series(first).groupby(np.where(first == last, first, 0)).indices
    branches: list[Tree] = []
    for group, objects in sorted(pd.Series(groups).groupby(groups).indices.items()):
        part = _part(whole, np.asarray(objects), np.asarray(merges_of.get(group, []), np.int64))
        if len(objects) == 1:
            branches.append(
                Hclust(part, labels[objects], tree.squared, tree.method, tree.dist_method)
            )
        else:
            branches.append(replace(tree, _hierarchy=part, labels=labels[objects]))
    return branches


def _part(whole: Hierarchy, objects: Ints, merges: Ints) -> Hierarchy:
    starts = whole.offsets[merges]
    arities = whole.offsets[merges + 1] - starts
    offsets = np.concatenate([[0], np.cumsum(arities)])
    children = whole.children[np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], arities)]
    nodes = np.concatenate([objects, whole.n + merges])
    return whole.with_merges(merges, nodes.searchsorted(children), offsets)
