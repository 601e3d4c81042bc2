"""Taking leaves out of a tree, and putting its leaves in a wanted order."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.inputs._labels import (
    Index,
    as_ape_writes,
    as_index,
    as_plain_text,
    positions_in,
    row_numbers,
)
from pyhclust.inputs._per_object import one_per_object
from pyhclust.messages._arguments import as_several
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy, advice
from pyhclust.messages._wording import counted, listed, text_of, warn
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.trees._clusters import least_at_or_below
from pyhclust.trees._hclust import Hclust, as_hclust
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._multidendrogram import Multidendrogram
from pyhclust.trees._reorder import node_weights
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, tree_in


@with_hints_for_r
def prune(tree: AnyTree, leaves: LabelsLike) -> Tree:
    """Take leaves out of a tree without clustering again, as dendextend's ``prune`` does.

    The other objects keep their order, and the heights at which they join.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    leaves : labels, or True or False for each object
        The leaves to take out, named as a plot of the tree shows them, so objects without labels
        count from 1. A mask, such as ``groups == 2``, takes out those for which it is true.

    Returns
    -------
    Tree
        A multidendrogram gives a multidendrogram, and any other tree gives an `Hclust`. As in R,
        the merges are numbered afresh, so `cutree` may break a tie between heights otherwise.

    See Also
    --------
    subtrees : The branches below a cut.

    Examples
    --------
    >>> tree = ph.prune(ph.hclust(ph.dist([0, 1, 20, 23, 24], labels=list("abcde"))), ["b", "e"])
    >>> tree.labels.tolist(), tree.height.tolist()
    (['a', 'c', 'd'], [4.0, 24.0])
    """
    tree = tree_in(tree)
    n = hierarchy_of(tree).n
    given = as_several(leaves, "leaves") if np.size(leaves) else []  # type: ignore[arg-type]
    if given and all(isinstance(each, bool | np.bool_) for each in given):
        return pruned(tree, ~one_per_object(leaves, tree.labels, n, "leaves").to_numpy(bool))
    own, wanted = _texts(_labels_like(leaves, tree)), _texts(given)
    if len(unknown := wanted[~wanted.isin(own)]):
        warn(f"The tree has no leaf {listed(unknown)}, so that could not be taken out.")
    if len(repeated := own[own.duplicated() & own.isin(wanted)]):
        raise InputError(
            f"Several leaves are called {listed(repeated.unique())}. To say which to take out, "
            f"give {Remedy.TRUE_OR_FALSE} for each object."
        )
    return pruned(tree, ~own.isin(wanted))


@with_hints_for_r
def rotate(tree: AnyTree, order: LabelsLike) -> Tree:
    """Rotate the branches of a tree to put its leaves in an order, as dendextend's ``rotate`` does.

    If the clusters do not allow that order, each branch goes by the mean of its leaves' places in
    it, as in R, and a warning says so.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    order : labels or numbers
        Every leaf, from left to right. Text, or a pandas Index, is matched by label. As in R, the
        numbers from 1 to n are places in the tree's present order, and not the objects' numbers.

    Returns
    -------
    Tree
        A tree of the same type. As in R, the merges of an `Hclust` are numbered afresh, so `cutree`
        may break a tie between heights otherwise.

    See Also
    --------
    order_leaves : Find a good order.
    reorder : Rotate by weights.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist([0, 1, 20, 23, 24], labels=list("abcde")))
    >>> ph.rotate(tree, ["e", "d", "c", "a", "b"]).order
    array([5, 4, 3, 1, 2])
    """
    tree = tree_in(tree)
    hierarchy, wanted = hierarchy_of(tree), _objects_in(order, tree)
    weights = node_weights(hierarchy, np.argsort(wanted).astype(float) + 1, "mean")
    rotated = hierarchy.with_children_sorted(weights)
    if len(elsewhere := wanted[wanted != rotated.layout.leaves]):
        warn(
            "No rotation of the tree gives this order, since it would break up a cluster. As in R, "
            f"a similar one was taken, with {counted(len(elsewhere), 'object')} in other places."
        )
    return as_r_rebuilds(replace(tree, _hierarchy=rotated))


def as_r_rebuilds(tree: Tree) -> Tree:
    """An `Hclust` that has been a dendrogram: its merges rise, and ties go in reverse preorder."""
    if not isinstance(tree, Hclust):
        return tree
    old = tree._hierarchy
    n, layout = old.n, old.layout
    highest = -least_at_or_below(old, np.append(np.full(n, np.inf), -old.levels))[n:]
    merges = np.lexsort((layout.sizes[n:], -layout.starts[n:], highest))
    nodes = np.concatenate([np.arange(n), n + np.argsort(merges)])
    children = nodes[old.children.reshape(-1, 2)[merges]].ravel()
    return replace(tree, _hierarchy=replace(old, children=children, heights=old.heights[merges]))


def pruned(tree: Tree, is_kept: Bools) -> Tree:
    if (left := int(is_kept.sum())) < 2:
        raise InputError(f"A tree needs at least two leaves, and this would leave {left}.")
    tree = tree if isinstance(tree, Multidendrogram) else as_hclust(tree)
    labels = row_numbers(len(is_kept)) if tree.labels is None else tree.labels
    hierarchy = _among(tree._hierarchy, is_kept)
    return as_r_rebuilds(replace(tree, _hierarchy=hierarchy, labels=labels[is_kept]))


def with_shared_leaves(a: Tree, b: Tree) -> tuple[Tree, Tree]:
    if a.labels is None or b.labels is None:
        raise InputError("Both trees need labels, or there is no telling which leaves they share.")
    if _count_from_0_and_1(a.labels, b.labels):
        return a, b  # matching them will say so
    first, second = as_ape_writes(a.labels), as_ape_writes(b.labels)
    if (count := int(first.isin(second).sum())) < 2:
        raise InputError(
            f"The trees share {counted(count, 'label')}, and at least 2 are needed. The first has "
            f"{listed(a.labels)}, and the second has {listed(b.labels)}."
        )
    is_kept_in_a, is_kept_in_b = first.isin(second), second.isin(first)
    return (
        a if is_kept_in_a.all() else pruned(a, is_kept_in_a),
        b if is_kept_in_b.all() else pruned(b, is_kept_in_b),
    )


def refuse_other_leaves(a: Tree, b: Tree) -> None:
    """If `with_shared_leaves` would help. Otherwise matching the labels will say what is wrong."""
    if a.labels is None or b.labels is None or a.labels.equals(b.labels):
        return
    if _count_from_0_and_1(a.labels, b.labels):
        return
    first, second = set(as_ape_writes(a.labels)), set(as_ape_writes(b.labels))
    remedy = advice(" To use only the leaves that both have, give {shared}.", shared=True)
    try:
        matched_hierarchy(a, b.labels, len(b.labels), "the other")
    except InputError as error:
        if first != second and len(first & second) > 1:
            raise InputError(f"{error}{remedy}") from None


def _count_from_0_and_1(*labels: Index) -> bool:
    """pandas' row numbers beside R's. They overlap, but no number means one object in both."""
    n = len(labels[0])
    return set(map(frozenset, labels)) == {frozenset(range(n)), frozenset(row_numbers(n))}


def _among(whole: Hierarchy, is_kept: Bools) -> Hierarchy:
    """A merge that has only one child left gives way to that child."""
    n = int(is_kept.sum())
    new_nodes = np.where(is_kept, np.cumsum(is_kept) - 1, -1).tolist()
    children, offsets, merges = [], [0], list[int]()
    for merge, below in enumerate(np.split(whole.children, whole.offsets[1:-1])):
        left = [new_nodes[child] for child in below if new_nodes[child] >= 0]
        new_nodes.append(n + len(merges) if len(left) > 1 else max(left, default=-1))
        if len(left) > 1:
            children += left
            offsets.append(len(children))
            merges.append(merge)
    return whole.with_merges(np.array(merges), np.array(children), np.array(offsets))


def _objects_in(order: Any, tree: Tree) -> Ints:
    n, given = len(tree.leaves), pd.Index(as_several(order, "order"))
    if len(given) != n:
        raise InputError(f"order must name each of the {n:,} leaves, but it has {len(given):,}.")
    own, wanted = _texts(_labels_like(order, tree)), _texts(given)
    are_numbers = given.dtype.kind in "iuf" and not isinstance(order, pd.Index)
    if are_numbers and row_numbers(n).isin(wanted).all():
        if tree.labels is not None and tree.labels.dtype.kind in "iuf" and own.isin(wanted).all():
            warn(
                "As in R, the numbers in order were taken as places in the present order. If they "
                "are the labels, pass pd.Index(order)."
            )
        return np.asarray(tree.leaves[given.to_numpy(int) - 1])
    positions = positions_in(own, wanted, "the tree", "order")
    if positions is None and not own.is_unique:
        raise InputError("Labels are repeated, so give the leaves' present places, from 1.")
    return np.arange(n) if positions is None else positions


def _labels_like(given: Any, tree: Tree) -> Index:
    """An Index comes from a result, where objects without labels count from 0."""
    if tree.labels is None and not isinstance(given, pd.Index):
        return row_numbers(len(tree.leaves))
    return as_index(tree.labels, len(tree.leaves))


def _texts(labels: Any) -> Index:
    return as_plain_text(pd.Index([text_of(label) for label in labels], dtype=object))
