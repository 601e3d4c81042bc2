"""Goodman and Kruskal's gamma between a tree and its dissimilarities."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.inputs._kinds import DistLike
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._memory import require
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import interruptibly
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.trees._cophenetic import cophenetic
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import AnyTree, Tree, tree_in

# Small enough that a slice's count cannot overflow, at any size that fits in memory.
_PAIRS_PER_SLICE = 2**18


@dataclass(frozen=True)
class GoodmanKruskal:
    """The result of `goodman_kruskal`. Each count is of pairs of pairs of objects.

    Attributes
    ----------
    gamma : float
        The concordant less the discordant, as a share of both together.
    concordant, discordant : int
        How often the pair that the tree joins lower down is the nearer one, or the farther one.
    tied : int
        How often the two pairs are joined by the same cluster or at the same height, or are equally
        far apart.
    not_comparable : int
        How often the clusters that join the two pairs are separate.
    """

    gamma: float
    concordant: int
    discordant: int
    tied: int
    not_comparable: int


class _Tally(NamedTuple):
    """The merges in a row, in which the ones to be counted below merge i follow it directly."""

    positions: Ints
    ends: Ints
    counts: Ints  # a Fenwick tree over that row


def goodman_kruskal(tree: AnyTree, d: DistLike, *, levels: bool = True) -> GoodmanKruskal:
    """Goodman and Kruskal's gamma of a tree: whether it joins the nearer of two pairs first.

    Gamma is 1 if it always does, and 0 if it does so only half of the time. Two pairs of objects
    are compared only if the cluster that joins one lies inside the cluster that joins the other.
    Roux scored his methods in this way. R has no function for it.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    d : Dist or condensed vector
        The dissimilarities between the objects. They are matched to the tree's leaves by label.
    levels : bool
        Whether to count two nested clusters of equal height as tied, as Roux did. That flatters
        trees whose heights are diameters. With False, only the nesting counts.

    Returns
    -------
    GoodmanKruskal
        Gamma, and the counts behind it.

    See Also
    --------
    describe : The cophenetic correlation and other measures.
    rank_methods : Gamma for each of 21 methods.

    Notes
    -----
    The time grows as n² log n, and the memory is that of four `Dist` objects. The counts are Python
    integers, which cannot overflow.

    References
    ----------
    Goodman, L. A. and Kruskal, W. H. (1954). Measures of association for cross classifications.
    *Journal of the American Statistical Association*, 49(268), 732–764.
    https://doi.org/10.1080/01621459.1954.10501231

    Roux, M. (2018). A comparative study of divisive and agglomerative hierarchical clustering
    algorithms. *Journal of Classification*, 35, 345–366. https://doi.org/10.1007/s00357-018-9259-9

    Examples
    --------
    >>> d = ph.dist([0, 1, 7, 3, 5])
    >>> found = ph.goodman_kruskal(ph.hclust(d), d)
    >>> found.concordant, found.discordant, round(found.gamma, 4)
    (23, 1, 0.9167)
    """
    d = borrow_dist(d)
    check_finite(d)
    tree = tree_in(tree)
    hierarchy = matched_hierarchy(tree, d.labels, d.size, "d")
    pairs = PairsInOrder.of(d, hierarchy.downward)
    return pairs.scores(tree, hierarchy, as_flag(levels, "levels"))[-1]


class PairsInOrder(NamedTuple):
    """The pairs of objects from the nearest to the farthest, which serve any number of trees."""

    order: Ints
    values: Floats

    @classmethod
    def of(cls, d: Dist, are_similarities: bool) -> PairsInOrder:
        require(4 * len(d), f"Sorting the pairs of {d.size:,} objects")
        values = -d.values if are_similarities else d.values
        order = interruptibly(values.argsort, len(values))
        return cls(order, values[order])

    def scores(self, tree: Tree, hierarchy: Hierarchy, levels: bool) -> list[GoodmanKruskal]:
        """The score by nesting alone, and with `levels` also the one that heeds equal heights."""
        numbered = replace(hierarchy, heights=np.arange(len(hierarchy.heights), dtype=float))
        merges = cophenetic(replace(tree, _hierarchy=numbered)).values[self.order].astype(np.int64)
        with Progress("Comparing pairs", 4 * len(merges)) as progress:
            count = partial(_count, hierarchy, self.values, merges, progress)
            nested, concordant, discordant = count(np.zeros(len(hierarchy.heights)))
            counts = [(concordant, discordant)]
            if levels:
                _, level_concordant, level_discordant = count(hierarchy.heights)
                counts.append((concordant - level_concordant, discordant - level_discordant))
        if sum(counts[-1]) == 0:
            warn("No two pairs can be compared in this tree, so gamma is NaN.")
        comparable = nested + sum(math.comb(each, 2) for each in hierarchy.pairs_joined.tolist())
        return [
            GoodmanKruskal(
                gamma=(concordant - discordant) / (concordant + discordant or np.nan),
                concordant=concordant,
                discordant=discordant,
                tied=comparable - concordant - discordant,
                not_comparable=math.comb(len(merges), 2) - comparable,
            )
            for concordant, discordant in counts
        ]


def _count(
    hierarchy: Hierarchy, values: Floats, merges: Ints, progress: Progress, kinds: Floats
) -> tuple[int, int, int]:
    """The pairs of pairs at nested merges of one kind: all, the concordant and the discordant."""
    n, layout, pairs = hierarchy.n, hierarchy.layout, hierarchy.pairs_joined
    starts = np.unique(kinds, return_inverse=True)[1] * (n + 1) + layout.starts[n:]
    row = np.lexsort((-layout.sizes[n:], starts))
    positions, ends = np.argsort(row), np.searchsorted(starts[row], starts + layout.sizes[n:])
    before = np.concatenate([[0], np.cumsum(pairs[row])])
    nested = int(pairs.astype(object) @ (before[ends] - before[positions + 1]).astype(object))

    sweep, totals = _sweep.for_work(20 * len(values)), []
    for with_equals in (False, True):
        tally, total, entered = _Tally(positions, ends, np.zeros(len(row) + 1, np.int64)), 0, 0
        for first in range(0, len(values) if nested else 0, _PAIRS_PER_SLICE):
            stop = min(first + _PAIRS_PER_SLICE, len(values))
            count, entered = sweep(tally, values, merges, with_equals, entered, first, stop)
            total += int(count)
            progress.advance(stop - first)
        totals.append(total)
    return nested, totals[0], nested - totals[1]


@Kernel
def _sweep(
    tally: _Tally,
    values: Floats,
    merges: Ints,
    with_equals: bool,
    entered: int,
    first: int,
    stop: int,
) -> tuple[int, int]:
    """For each pair in rising order, count the nearer pairs that are joined below it."""
    total = 0
    for pair in range(first, stop):
        while entered < len(values) and (
            values[entered] < values[pair] or (with_equals and values[entered] == values[pair])
        ):
            _enter(tally.counts, tally.positions[merges[entered]])
            entered += 1
        position, end = tally.positions[merges[pair]], tally.ends[merges[pair]]
        total += _count_before(tally.counts, end) - _count_before(tally.counts, position + 1)
    return total, entered


@helper
def _enter(counts: Ints, position: int) -> None:
    index = position + 1
    while index < len(counts):
        counts[index] += 1
        index += index & -index


@helper
def _count_before(counts: Ints, position: int) -> int:
    total = 0
    while position:
        total += counts[position]
        position &= position - 1
    return total
