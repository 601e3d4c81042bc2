"""Whether `hclust`'s tree depends on the order of the rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.agglomerative.pairwise._engine import merge_closest
from pyhclust.crosscheck._rivals import Rivals, find_rivals
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.inputs._kinds import DistLike, Seed
from pyhclust.inputs._labels import Series, as_index
from pyhclust.messages._arguments import as_seed, as_whole_number
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import counted
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._progress import Progress, warn_if_long
from pyhclust.trees._clusters import members, topology
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._tree import cluster_text

_MOST_AIMED_ORDERS = 10
_MOST_PRINTED = 5


@dataclass(frozen=True, eq=False, repr=False)
class Ties:
    """The result of `ties`. Printed, it reads as a few sentences.

    Attributes
    ----------
    order_dependent : bool
        Whether a row order was found that gives a tree with other clusters.
    proven : bool
        Whether that answer is certain. If not, no order tried gave another tree, but one may.
    steps : DataFrame
        The steps of the given order at which ``cluster`` ``joined`` one cluster and could have
        joined ``rival``. ``rivals`` counts such choices, and ``exact`` is false for a tie that only
        rounding broke.
    trees : tuple of Hclust
        The distinct trees met, the given order's first. All number their objects as `d` does.
    row_order : ndarray or None
        Positions from 0 that give the second tree, as in ``x.iloc[row_order]``.
    orders_tried : int
        How many other orders were run.
    partitions : DataFrame or None
        With `k`, a column for each different partition that the random orders gave, commonest
        first.
    counts : Series or None
        How many of the orders gave each of those partitions.
    """

    order_dependent: bool
    proven: bool
    steps: pd.DataFrame
    trees: tuple[Hclust, ...]
    row_order: Ints | None
    orders_tried: int
    partitions: pd.DataFrame | None
    counts: Series | None

    def __repr__(self) -> str:
        return "\n".join([self._verdict(), *self._choices(), *self._cuts()])

    def _verdict(self) -> str:
        tree = f"The {self.trees[0].method} tree"
        if self.order_dependent:
            return (
                f"{tree} depends on the order of the rows: {Remedy.SEE_OTHER_ORDER} gives another."
            )
        if self.proven:
            return f"{tree} is the same in every order of the rows."
        return (
            f"{tree} was the same in {counted(self.orders_tried, 'other order')}: that is no proof."
        )

    def _choices(self) -> Iterator[str]:
        for step, row in self.steps.head(_MOST_PRINTED).iterrows():
            cluster, joined, rival = (
                cluster_text(row[name], self.trees[0].labels is None)
                for name in ("cluster", "joined", "rival")
            )
            yield (
                f"At step {step}, height {row['height']:.7g}, {cluster} joined {joined} but was as "
                f"near to {rival}" + ("." if row["exact"] else ", but for rounding.")
            )
        if len(self.steps) > _MOST_PRINTED:
            yield f"In all, a tie offered a choice at {len(self.steps):,} steps."

    def _cuts(self) -> Iterator[str]:
        if self.partitions is not None and self.counts is not None:
            yield (
                f"Cut into {counted(self.partitions[1].max(), 'group')}, a sample of "
                f"{counted(int(self.counts.sum()), 'random order')} gave "
                f"{counted(len(self.counts), 'partition')}; the commonest came up "
                f"{counted(self.counts[1], 'time')}."
            )


def ties(
    d: DistLike,
    method: str = "complete",
    *,
    k: int | None = None,
    permutations: int = 100,
    seed: Seed = None,
    check_squaring: bool = True,
) -> Ties:
    """Find out whether another order of the rows would have given `hclust` another tree.

    Where two pairs of clusters are equally near, R's ``hclust`` and ours merge whichever comes
    first. With rounded data or counts, part of a tree can thus be an accident of the order of the
    rows. R has no function that checks for this.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.
    method : str
        The linkage, as for `hclust`.
    k : int, optional
        Also count the different partitions into this many groups that the random orders give.
    permutations : int
        The number of random orders to try. Without `k`, the search stops at the first other tree.
    seed : int or numpy.random.Generator, optional
        The same seed gives the same result. It is NumPy's seed, and not R's.
    check_squaring : bool
        Whether to warn about squaring, as `hclust` does.

    Returns
    -------
    Ties
        The verdict, the tied steps, and an order that gives another tree if one was found.

    See Also
    --------
    multidendrogram : A tree that never depends on the order.

    References
    ----------
    Fernández, A. and Gómez, S. (2008). Solving non-uniqueness in agglomerative hierarchical
    clustering using multidendrograms. *Journal of Classification*, 25, 43–65.
    https://doi.org/10.1007/s00357-008-9004-x

    Examples
    --------
    >>> ph.ties(ph.dist(pd.Series({"a": 0, "b": 1, "c": 2, "d": 7})))
    The complete tree depends on the order of the rows: row_order gives another.
    At step 1, height 1, {'b'} joined {'a'} but was as near to {'c'}.
    """
    d = borrow_dist(d)
    k = None if k is None else as_whole_number(k, "k", 1, d.size)
    permutations = as_whole_number(permutations, "permutations", 1)
    random = np.random.default_rng(as_seed(seed))
    tree = hclust(d, method, check_squaring=check_squaring)
    rivals = find_rivals(d, tree._hierarchy, LINKAGES[str(tree.method)].linkage)
    is_unique = _is_surely_unique(d, tree, rivals)

    if k or not is_unique:
        warn_if_long("permutations", permutations, 3e-4 + 3e-8 * len(d.values))
    search = _Search(d, tree)
    shuffled = (random.permutation(d.size) for _ in range(permutations))
    partitions: Counter[tuple[int, ...]] = Counter()
    with Progress("Trying row orders", permutations) as progress:
        for order in () if is_unique else chain(_aimed_orders(tree, rivals), () if k else shuffled):
            search.tree_for(order)
            progress.advance()
            if search.row_order is not None:
                break
        for order in shuffled if k else ():
            partitions[tuple(cutree(search.tree_for(order), k).to_numpy().tolist())] += 1
            progress.advance()

    numbers = pd.RangeIndex(1, len(partitions) + 1, name="partition")
    groups, counts = zip(*partitions.most_common(), strict=True) if k else ((), ())
    return Ties(
        order_dependent=search.row_order is not None,
        proven=is_unique or search.row_order is not None,
        steps=_steps(tree, rivals),
        trees=tuple(search.trees.values()),
        row_order=search.row_order,
        orders_tried=search.orders_tried,
        partitions=pd.DataFrame(np.transpose(groups), as_index(d.labels, d.size), numbers)
        if k
        else None,
        counts=pd.Series(counts, numbers, name="shuffles") if k else None,
    )


class _Search:
    """Clusters the rows in other orders, and keeps each new tree."""

    def __init__(self, d: Dist, tree: Hclust) -> None:
        self._d, self._tree = d, tree
        self.trees = {topology(tree._hierarchy): tree}
        self.row_order: Ints | None = None
        self.orders_tried = 0

    def tree_for(self, order: Ints) -> Hclust:
        reordered = hclust(among(self._d.values, self._d.size, order), str(self._tree.method))
        tree = replace(self._tree, _hierarchy=reordered._hierarchy.renumbered(order))
        self.trees.setdefault(topology(tree._hierarchy), tree)
        self.orders_tried += 1
        if self.row_order is None and len(self.trees) > 1:
            self.row_order = order
        return tree


def _is_surely_unique(d: Dist, tree: Hclust, rivals: Rivals) -> bool:
    """With no exact tie, every order does the same arithmetic. With no rival, each merged pair were
    clearly each other's nearest, and a method that is free of order merges those in any case.
    """
    if rivals.is_exact.any():
        return False
    traits = LINKAGES[str(tree.method)]
    if not rivals.counts.any() and traits.is_free_of_order:
        return True
    linkage = traits.linkage._replace(last_tie_wins=True)
    pairs, _ = merge_closest(d, np.ones(d.size), linkage)
    return np.array_equal(np.sort(pairs).reshape(-1), tree._hierarchy.children)


def _aimed_orders(tree: Hclust, rivals: Rivals) -> Iterator[Ints]:
    """Ties go to the earliest rows, so put a rival pair first."""
    for step in np.flatnonzero(rivals.counts)[:_MOST_AIMED_ORDERS]:
        pair = (rivals.choosers[step], rivals.nodes[step])
        first = np.concatenate([np.sort(tree.leaves[members(tree._hierarchy, n)]) for n in pair])
        yield np.concatenate([first, np.setdiff1d(tree.leaves, first)])


def _steps(tree: Hclust, rivals: Rivals) -> pd.DataFrame:
    hierarchy, steps = tree._hierarchy, np.flatnonzero(rivals.counts)
    labels = as_index(tree.labels, hierarchy.n).to_numpy(object)[tree.leaves]
    joined = hierarchy.children.reshape(-1, 2).sum(axis=1) - rivals.choosers
    clusters = {"cluster": rivals.choosers, "joined": joined, "rival": rivals.nodes}
    table = pd.DataFrame({"height": tree.height[steps]}, pd.Index(steps + 1, name="step"))
    for name, nodes in clusters.items():
        views = [labels[members(hierarchy, node)] for node in nodes[steps]]
        table[name] = pd.Series(views, table.index, dtype=object)
    return table.assign(rivals=rivals.counts[steps], exact=rivals.is_exact[steps])
