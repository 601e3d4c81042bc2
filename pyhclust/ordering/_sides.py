"""The rows or the columns of a heatmap: what the caller asks of them, and how they end up."""

from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_groups, as_r_factor
from pyhclust.inputs._labels import Labels, Series, as_index
from pyhclust.inputs._per_object import per_object
from pyhclust.inputs._table import Table
from pyhclust.messages._arguments import as_whole_number, match_choice
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown, text_of
from pyhclust.ordering._order_leaves import METHODS as LEAF_ORDERS
from pyhclust.runtime._arrays import Ints
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import AnyTree, Tree


class Request(NamedTuple):
    """The arguments of `heatmap` for one side, checked."""

    noun: str
    tree: Tree | bool  # a ready tree, or whether to make one
    metric: str
    k: int | None  # from `row_k`, or from a number as `row_split`
    groups: Series | None
    is_split: bool
    leaf_order: str | None = None  # a method of `order_leaves`, in place of R's rotation

    @classmethod
    def of(
        cls, noun: str, table: Table, tree: Any, metric: str, k: Any, split: Any, are_numbers: bool
    ) -> "Request":
        """`table` has this side as its rows."""
        side, n = noun[:3], len(table.values)
        if isinstance(tree, str):
            leaf_order = match_choice(tree, LEAF_ORDERS, f"{side}_tree")
            request = cls.of(noun, table, True, metric, k, split, are_numbers)
            return request._replace(leaf_order=leaf_order)
        tree = _as_tree_or_flag(are_numbers if tree is None else tree, f"{side}_tree")
        if tree is True and not are_numbers:
            raise InputError(
                f"Categories have no distances of their own. Give {named(f'{side}_tree')} a tree, "
                "such as that of their Gower distances."
            )
        if split is not None and k is not None:
            raise InputError(f"Give {named(f'{side}_k')} or {named(f'{side}_split')}, not both.")
        argument = f"{side}_k" if split is None else f"{side}_split"
        if split is not None and not isinstance(split, Real):
            if isinstance(tree, Tree):
                raise InputError(
                    f"{named(argument)} gives each group a tree of its own, so leave out "
                    f"{named(f'{side}_tree')}, or split its tree into a number of slices."
                )
            return cls(noun, tree, metric, None, _as_slices(split, table.labels, n, argument), True)
        if (number := k if split is None else split) is not None:
            if tree is False:
                raise InputError(
                    f"{named(argument)} cuts a tree, but that side of the heatmap has none."
                )
            number = as_whole_number(number, argument, 1, n)
        return cls(noun, tree, metric, number, None, split is not None)


class Side(NamedTuple):
    """The rows or the columns, as they are drawn."""

    order: Ints
    tree: Tree | None = None
    # Each tree that is drawn, with its leaves in the order of the figure, and its first position.
    drawn: tuple[tuple[Hierarchy, int], ...] = ()
    groups: Series | None = None
    of_slices: Hierarchy | None = None  # the tree by which they were ordered

    @classmethod
    def without_tree(cls, n: int, runs_upward: bool) -> "Side":
        return cls(np.arange(n)[:: -1 if runs_upward else 1])

    @classmethod
    def of(cls, tree: Tree, labels: Labels, n: int, noun: str, runs_upward: bool) -> "Side":
        drawn = matched_hierarchy(tree, labels, n, f"the heatmap's list of {noun}s")
        if runs_upward:
            drawn = drawn.with_children_sorted(-drawn.layout.starts)
        return cls(drawn.layout.leaves, tree, ((drawn, 0),))

    @classmethod
    def in_slices(
        cls, slices: list[tuple[Ints, "Side"]], groups: Series, of_slices: Hierarchy | None
    ) -> "Side":
        """Each slice is its rows, and how they are drawn among themselves."""
        drawn, first = [], 0
        for rows, side in slices:
            drawn += [(hierarchy, first) for hierarchy, _ in side.drawn]
            first += len(rows)
        order = np.concatenate([rows[side.order] for rows, side in slices])
        return cls(order, None, tuple(drawn), groups, of_slices)

    def cut(self, request: Request, labels: Labels) -> "Side":
        """Slices are numbered as they stand, and other groups as `cutree` numbers them."""
        if request.k is None or self.tree is None:
            return self
        groups = self.cut_into(request.k, labels)
        if request.is_split:
            groups.iloc[self.order] = pd.factorize(groups.iloc[self.order])[0] + 1
        return self._replace(groups=groups)

    def cut_into(self, k: int, labels: Labels) -> Series:
        assert self.tree is not None
        numbers = np.empty(n := len(self.order), np.int64)
        in_table = matched_hierarchy(self.tree, labels, n, "").layout.leaves
        numbers[in_table] = cutree(self.tree, k).to_numpy()[self.tree.leaves]
        return Series(numbers, as_index(labels, n), name="group")


def rows_of_each(groups: Series) -> list[Ints]:
    codes, names = as_r_factor(groups)
    return [np.flatnonzero(codes == code) for code in range(len(names))]


def _as_slices(split: Any, labels: Labels, n: int, argument: str) -> Series:
    """Several variables give a slice for each combination."""
    frame = per_object(split, labels, n, argument).set_axis(as_index(labels, n))
    columns = [as_groups(column, labels, n, argument) for _, column in frame.items()]
    if not columns:
        raise InputError(
            f"{named(argument)} has no column to split by. Give it one, or leave it out."
        )
    if len(columns) == 1:
        return columns[0].rename("group")
    ranks = np.empty((len(columns), n), np.int64)
    for of_column, column in zip(ranks, columns, strict=True):
        for rank, rows in enumerate(rows_of_each(column)):
            of_column[rows] = rank
    names = np.array([", ".join(map(text_of, each)) for each in zip(*columns, strict=True)])
    if len(set(names)) < len(np.unique(ranks, axis=1).T):  # "x, y" and "z" against "x" and "y, z"
        names = np.array([", ".join(map(repr, each)) for each in zip(*columns, strict=True)])
    levels = pd.unique(names[np.lexsort(ranks[::-1])])
    return Series(pd.Categorical(names, levels), frame.index, name="group")


def _as_tree_or_flag(given: Any, argument: str) -> Tree | bool:
    if isinstance(given, bool | np.bool_):
        return bool(given)
    if not isinstance(given, AnyTree) and np.ndim(given) != 2:
        raise InputError(
            f"{argument} must be a tree such as hclust returns, or False for none, not "
            f"{shown(given)}."
        )
    return as_tree(given)
