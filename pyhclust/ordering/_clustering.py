"""The order of a heatmap's rows or columns."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import advice_on_memory
from pyhclust.arithmetic.extended._numbers import column_means
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances.metrics._by_name import CORRELATIONS, measure
from pyhclust.distances.metrics._correlations import correlations_pair_by_pair
from pyhclust.distances.metrics._dist import dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import Table
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import listed, without_warnings
from pyhclust.ordering._conventions import Convention, advice_to_drop
from pyhclust.ordering._order_leaves import order_leaves
from pyhclust.ordering._sides import Request, Side, rows_of_each
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._memory import OutOfMemoryError
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._reorder import node_weights, reorder
from pyhclust.trees._tree import Tree


class Clustering(NamedTuple):
    """How to arrange one side, from a table that has that side as its rows."""

    convention: Convention
    method: str
    check_squaring: bool
    orders_slices: bool

    def sides(
        self, table: Table, d: Dist | None, rows: Request, columns: Request
    ) -> tuple[Side, Side]:
        """With `d`, the table is its square, and a ready tree serves both sides."""
        convention = self.convention
        if d is not None:
            rows, columns = _split_like(rows, columns), _split_like(columns, rows)
            leaf_order = rows.leaf_order or columns.leaf_order
            rows, columns = (each._replace(leaf_order=leaf_order) for each in (rows, columns))
            ready = next(
                (each.tree for each in (rows, columns) if isinstance(each.tree, Tree)), True
            )
            rows, columns = (
                each._replace(tree=ready) if each.tree is True and each.groups is None else each
                for each in (rows, columns)
            )
            left = self._side(table, d, rows, (convention.square_runs_upward, False))
            if columns.tree is True and left.tree and not (rows.is_split or columns.is_split):
                columns = columns._replace(tree=left.tree)
            return left, self._side(table, d, columns)
        left = self._side(
            table, d, rows, (convention.tree_runs_upward, convention.table_runs_upward)
        )
        order = left.order if convention.sorts_rows_first else slice(None)
        return left, self._side(Table(table.values[order].T, table.columns, None), d, columns)

    def _side(
        self,
        table: Table,
        d: Dist | None,
        request: Request,
        upward: tuple[bool, bool] = (False, False),
    ) -> Side:
        """`upward` says whether the first row is at the bottom, with a tree and without one."""
        tree, n = request.tree, len(table.values)
        if request.groups is not None:
            each, whole = rows_of_each(request.groups), request._replace(groups=None)
            above = (
                _tree_of_means(each, table) if tree and self.orders_slices and each[1:] else None
            )
            each = each if above is None else [each[at] for at in above.layout.leaves]
            slices = [(rows, self._side(*_among(rows, table, d), whole, upward)) for rows in each]
            return Side.in_slices(slices, request.groups, above)
        if tree is True and n > 1:
            tree = self._tree(table, d, request)
        if not isinstance(tree, Tree):
            return Side.without_tree(n, upward[1])
        return Side.of(tree, table.labels, n, request.noun, upward[0]).cut(request, table.labels)

    def _tree(self, table: Table, d: Dist | None, request: Request) -> Tree:
        try:
            measured = self._distances(table, request.metric, request.noun) if d is None else d
        except OutOfMemoryError as error:
            remedy = _ways_with_less_memory(request.metric, self.method, request.noun)
            raise error.with_remedy(remedy) from None
        is_optimal = request.leaf_order == "olo"
        may_overwrite = d is None and not is_optimal
        tree = hclust(
            measured, self.method, check_squaring=self.check_squaring, overwrite=may_overwrite
        )
        if request.leaf_order:
            return order_leaves(tree, request.leaf_order, measured if is_optimal else None)
        return self._rotated(tree, table, request)

    def _rotated(self, tree: Tree, table: Table, request: Request) -> Tree:
        if self.convention.rotation is None:
            return tree
        sign, combination = self.convention.rotation
        weights = sign * column_means(table.values.T)
        if request.is_split and (request.k or 1) > 1 and self.convention.rotates_slices:
            return _rotated_in_slices(tree, weights, request.k or 1)
        return reorder(tree, weights, combination)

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


def _split_like(side: Request, other: Request) -> Request:
    """A square keeps its diagonal, so a side that is left to us takes the other side's split."""
    is_left_to_us = side.tree is True and side.k is None and not side.is_split
    if is_left_to_us and other.is_split:
        return side._replace(k=other.k, groups=other.groups, is_split=True)
    return side


def _tree_of_means(slices: list[Ints], table: Table) -> Hierarchy:
    """As in ComplexHeatmap, by complete linkage whatever the method."""
    with np.errstate(all="ignore"), without_warnings():
        means = np.array([column_means(table.values[rows]) for rows in slices])
        hierarchy = hclust(dist(means))._hierarchy
        # Its weights are the first cells of that table, rather than one from each slice.
        weights = node_weights(hierarchy, means.ravel()[: len(slices)], "mean")
    return hierarchy.with_children_sorted(weights)


def _among(rows: Ints, table: Table, d: Dist | None) -> tuple[Table, Dist | None]:
    labels = None if table.labels is None else table.labels[rows]
    part = Table(table.values[rows], labels, table.columns)
    if d is None or len(rows) == 1:
        return part, None
    return part, Dist(among(d.values, d.size, rows), labels, d.method, d._squaring)


def _rotated_in_slices(tree: Tree, weights: Floats, k: int) -> Tree:
    """As ComplexHeatmap 2.14 does, which looks a row's number up among its slice's weights alone.

    A row whose number is beyond the size of its slice so has no weight, and goes last.
    """
    hierarchy, groups = tree._hierarchy, cutree(tree, k).to_numpy()
    looked_up = np.full(hierarchy.n, np.nan)
    for group in range(1, k + 1):
        rows = np.flatnonzero(groups == group)
        within = rows[rows < len(rows)]
        looked_up[within] = weights[rows][within]
    with np.errstate(all="ignore"):
        keys = node_weights(hierarchy, looked_up, "mean")
    keys[:-1][hierarchy.parents >= hierarchy.n - k] = 0  # the slices themselves stay in place
    return replace(tree, _hierarchy=hierarchy.with_children_sorted(keys))


def _ways_with_less_memory(metric: str, method: str, noun: str) -> str:
    tree = f"{noun[:3]}_tree"
    unclustered = advice(f"{{{tree}}} leaves the {noun}s unclustered.", **{tree: False})
    other = advice_on_memory(metric, method, "x" if noun == "row" else "x.T")
    return f"{other} Give that tree as {named(tree)}. Or {unclustered}" if other else unclustered
