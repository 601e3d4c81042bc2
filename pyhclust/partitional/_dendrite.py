"""Caliński and Harabasz's dendrite method."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances._spanning_tree import SpanningTree, spanning_tree
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike
from pyhclust.inputs._labels import as_index, remembering
from pyhclust.messages._arguments import as_several, as_whole_number
from pyhclust.messages._notebook import notebook_html
from pyhclust.partitional.cuts._search import exchange, search
from pyhclust.partitional.cuts._subtrees import Subtrees, groups_after, lay_out, preorder
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.validation._variance import checked_for_squares, sums_of_squares

_MOST_BY_DEFAULT = 10
# Pruning seldom saves more than this factor.
_WORTH_TRYING = 10_000
# Candidates are compared through differences of large sums. Below this share of the total sum of
# squares, times the number of objects, rounding could pick the wrong one.
_RESOLUTION = 1e-13


@dataclass(frozen=True, eq=False, repr=False)
class Dendrite:
    """The result of `dendrite`.

    Attributes
    ----------
    edges : DataFrame
        The minimum spanning tree: ``source``, ``target``, ``length`` as in `d`, and ``tied``, true
        where another edge of the same length could take its place.
    table : DataFrame
        For each k, the sums of squares within and between the groups (``wgss``, ``bgss``), their
        variance ratio (``vrc``), and ``exact``, which is true if no other cuts are better.
    groups : DataFrame
        A column for each `k`, numbered as `cutree` numbers them.
    best_k : int or None
        The first local maximum of ``vrc``, or None if it only rises.
    """

    edges: pd.DataFrame
    table: pd.DataFrame
    groups: pd.DataFrame
    best_k: int | None
    _tree: SpanningTree

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.table}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), self.table)

    def _heading(self) -> str:
        return f"Dendrite of {len(self.groups):,} objects, best_k {self.best_k}"


def dendrite(
    d: DistLike, k: int | Iterable[int] | None = None, *, budget: int = 500_000_000
) -> Dendrite:
    """Find groups, and their number, by cutting the minimum spanning tree.

    For each number of groups k, the dendrite method removes the k - 1 edges of the tree that leave
    the least sum of squares within the groups. The first peak of the variance ratio then suggests
    k. R has the ratio, but not the method.

    Parameters
    ----------
    d : Dist or condensed vector
        The Euclidean distances between the objects. They are squared here, unless ``d.squared``
        says that they are already.
    k : int or sequence of int, optional
        The numbers of groups to try. By default they run from 2 to 10, or to one less than the
        number of objects.
    budget : int
        How many sets of cuts the exact search may try for each k. If that is not enough, the result
        is the best that exchanging edges finds, and is not marked ``exact``. The default is enough
        for 140 objects and 6 groups, even if no set can be ruled out early.

    Returns
    -------
    Dendrite
        The groups and the variance ratio for each k, and the best k.

    See Also
    --------
    calinski_harabasz : The variance ratio of any partition.
    plot_dendrite : Draw the result.

    References
    ----------
    Caliński, T. and Harabasz, J. (1974). A dendrite method for cluster analysis. *Communications in
    Statistics*, 3(1), 1–27. https://doi.org/10.1080/03610927408827101

    Examples
    --------
    >>> found = ph.dendrite(ph.dist([0, 1, 2, 30, 31, 60, 61, 62]), range(2, 5))
    >>> found.best_k, found.groups[3].tolist()
    (3, [1, 1, 1, 2, 2, 3, 3, 3])
    """
    d = checked_for_squares(d)
    counts = _group_counts(k, d.size)
    budget = as_whole_number(budget, "budget", 0)
    tree = spanning_tree(d.values)
    edges = _edges(tree, d)
    subtrees = lay_out(tree, d.values, square=not d.squared)

    columns, exact = [], []
    cuts, may_try = np.zeros(1, np.int64), budget * _WORTH_TRYING
    for count in counts:
        starts = (cuts, _longest_edges(tree, subtrees, count))
        cuts, spread = min(
            (exchange(subtrees, start, count) for start in starts), key=lambda x: x[1]
        )
        is_exact = False
        if math.comb(d.size - 1, count - 1) <= may_try:
            cuts, is_exact, _ = search(subtrees, cuts, spread, budget + 1)
            may_try = may_try if is_exact else budget  # a larger k would only fail again
        columns.append(pd.factorize(groups_after(subtrees, cuts))[0] + 1)
        exact.append(is_exact)

    groups = pd.DataFrame(
        np.transpose(columns), as_index(d.labels, d.size), pd.Index(counts, name="k")
    )
    table = sums_of_squares(remembering(d.labels, groups), d)
    is_resolved = table["wgss"] > _RESOLUTION * d.size * (table["wgss"] + table["bgss"])
    table["exact"] = (is_resolved & np.array(exact)) | (table["wgss"] == 0)
    falls = np.flatnonzero(table["vrc"].to_numpy()[:-1] >= table["vrc"].to_numpy()[1:])
    return Dendrite(edges, table, groups, counts[falls[0]] if len(falls) else None, tree)


def _group_counts(k: Any, n: int) -> list[int]:
    if n < 3:
        raise InputError("The dendrite method needs at least three objects.")
    given = range(2, min(_MOST_BY_DEFAULT, n - 1) + 1) if k is None else k
    return sorted({as_whole_number(each, "k", 2, n - 1) for each in as_several(given, "k")})


def _longest_edges(tree: SpanningTree, subtrees: Subtrees, count: int) -> Ints:
    below = tree.added[np.argsort(-tree.lengths, kind="stable")[: count - 1]]
    return np.sort(np.append(np.argsort(subtrees.objects)[below], 0))


def _edges(tree: SpanningTree, d: Dist) -> pd.DataFrame:
    labels = as_index(d.labels, d.size).to_flat_index()
    ends = {"source": labels[tree.anchors], "target": labels[tree.added]}
    return pd.DataFrame(ends | {"length": tree.lengths, "tied": _has_alternative(tree, d)})


def _has_alternative(tree: SpanningTree, d: Dist) -> Bools:
    """Whether another pair, just as near, joins the subtree below each edge to the rest."""
    objects, ends = preorder(tree)
    nodes, tied = np.argsort(objects), np.zeros(len(tree.added), bool)
    square, lengths = square_of(d.values), tree.lengths
    inside = [objects[node : ends[node]] for node in nodes[tree.added]]
    for edge, anchor in enumerate(tree.anchors):
        tied[edge] = np.count_nonzero(square[anchor, inside[edge]] == lengths[edge]) > 1
    # From the leaves up, a row becomes the least distances from its whole subtree.
    for edge in reversed(range(len(tied))):
        nearest = square[tree.added[edge]]
        is_as_near = nearest == lengths[edge]
        is_as_near[inside[edge]] = False
        tied[edge] |= np.count_nonzero(is_as_near) > 1
        np.minimum(square[tree.anchors[edge]], nearest, out=square[tree.anchors[edge]])
    return tied
