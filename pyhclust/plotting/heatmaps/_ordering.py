"""The order of a heatmap's rows or columns, and its gaps."""

from typing import Any, NamedTuple

import numpy as np

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import advice_on_memory, match_method
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import CORRELATIONS, measure
from pyhclust.distances.metrics._correlations import correlations_pair_by_pair
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series, as_index
from pyhclust.inputs._table import Table
from pyhclust.plotting.heatmaps._conventions import Convention
from pyhclust.runtime._arguments import as_whole_number
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._memory import OutOfMemoryError
from pyhclust.runtime._messages import listed, shown
from pyhclust.runtime._terms import Remedy, advice, named
from pyhclust.runtime.extended._numbers import column_means
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._reorder import reorder
from pyhclust.trees._tree import AnyTree, Tree


class Clustering(NamedTuple):
    """How to make the tree of one side, from a table that has that side as its rows."""

    convention: Convention
    method: str
    check_squaring: bool

    def tree_of_table(self, table: Table, metric: str, noun: str) -> Tree:
        try:
            d = self._distances(table, metric, noun)
        except OutOfMemoryError as error:
            raise error.with_remedy(_ways_with_less_memory(metric, self.method, noun)) from None
        return self._rotated(self._tree(d, overwrite=True), table)

    def tree_of_dist(self, d: Dist, square: Table) -> Tree:
        return self._rotated(self._tree(d, overwrite=False), square)

    def _tree(self, d: Dist, overwrite: bool) -> Tree:
        return hclust(d, self.method, check_squaring=self.check_squaring, overwrite=overwrite)

    def _rotated(self, tree: Tree, table: Table) -> Tree:
        if self.convention.rotation is None:
            return tree
        sign, combination = self.convention.rotation
        return reorder(tree, sign * column_means(table.values.T), combination)

    def _distances(self, table: Table, metric: str, noun: str) -> Dist:
        values, is_missing = table.values, np.isnan(table.values)
        labels = as_index(table.labels, len(values))
        if (is_empty := is_missing.all(axis=1)).any():
            names = listed(labels[np.flatnonzero(is_empty)])
            raise InputError(
                f"The {noun} {names} has only missing values, so it cannot be clustered. Drop it."
            )
        if metric not in CORRELATIONS:
            return measure(table.like_input(values), metric)
        if (is_constant := np.fmin.reduce(values, 1) == np.fmax.reduce(values, 1)).any():
            raise InputError(
                f"The {noun} {listed(labels[is_constant])} has one value throughout, so it has no "
                f"correlations. {advice_to_drop(noun)}"
            )
        if not is_missing.any():
            return measure(table.like_input(values), metric)
        if metric != "pearson" or not self.convention.correlates_pair_by_pair:
            return measure(table.like_input(values), metric, use="pairwise.complete.obs")
        return Dist(correlations_pair_by_pair(values.T).as_distances(), table.labels, metric)


class Side(NamedTuple):
    """The rows or the columns, as they are drawn."""

    order: Ints
    tree: Tree | None = None
    drawn: Hierarchy | None = None  # the tree, numbered as the table is, with its leaves in `order`
    groups: Series | None = None

    @classmethod
    def without_tree(cls, n: int, runs_upward: bool) -> "Side":
        return cls(np.arange(n)[:: -1 if runs_upward else 1])

    @classmethod
    def of(cls, given: Any, labels: Labels, n: int, noun: str, runs_upward: bool) -> "Side":
        if not isinstance(given, AnyTree) and np.ndim(given) != 2:
            raise InputError(
                f"{noun[:3]}_tree must be a tree such as hclust returns, or False for none, not "
                f"{shown(given)}."
            )
        tree = as_tree(given)
        drawn = matched_hierarchy(tree, labels, n, f"the heatmap's list of {noun}s")
        if runs_upward:
            drawn = drawn.with_children_sorted(-drawn.layout.starts)
        return cls(drawn.layout.leaves, tree, drawn)

    def cut(self, k: Any, labels: Labels, argument: str) -> "Side":
        if k is None:
            return self
        if self.tree is None or self.drawn is None:
            raise InputError(
                f"{named(argument)} cuts a tree, but that side of the heatmap has none."
            )
        # The groups keep the numbers that cutree gives them, whatever order the table has.
        groups = cutree(self.tree, as_whole_number(k, argument, 1, len(self.order)))
        in_table = matched_hierarchy(self.tree, labels, len(groups), "").layout.leaves
        numbers = np.empty(len(groups), np.int64)
        numbers[in_table] = groups.to_numpy()[self.tree.leaves]
        return self._replace(groups=Series(numbers, as_index(labels, len(groups)), name="group"))


def _ways_with_less_memory(metric: str, method: str, noun: str) -> str:
    tree = f"{noun[:3]}_tree"
    unclustered = advice(f"{{{tree}}} leaves the {noun}s unclustered.", **{tree: False})
    other = advice_on_memory(metric, match_method(method), "x" if noun == "row" else "x.T")
    return f"{other} Give that tree as {named(tree)}. Or {unclustered}" if other else unclustered


def advice_to_drop(noun: str) -> Remedy:
    return Remedy.DROP_CONSTANT_ROW if noun == "row" else Remedy.DROP_CONSTANT_COLUMN
