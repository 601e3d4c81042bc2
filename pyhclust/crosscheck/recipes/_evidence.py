"""What a publication shows of a tree's shape, and how far a candidate is from it."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.crosscheck._overlap import counterparts, extent_along
from pyhclust.errors import InputError
from pyhclust.inputs._labels import (
    Index,
    Labels,
    advice_on_respelling,
    as_index,
    comparable,
    is_default,
    row_numbers,
)
from pyhclust.inputs._per_object import one_per_object
from pyhclust.inputs._table import warn_of_r_na
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Ints
from pyhclust.trees._hierarchy import Hierarchy

# Each kind has `error(tree)`, which is 0 if the tree fits, and `log_chance`, the logarithm of how
# often a tree would fit if the labels had been shuffled.


class Groups(NamedTuple):
    codes: Ints  # of each object, and -1 if the paper does not say

    @classmethod
    def of(cls, groups: Any, labels: Labels, n: int) -> "Groups":
        given = labels_in(groups)
        if (
            given is not None
            and len(given) < n
            and (isinstance(groups, Mapping) or not is_default(given))
        ):
            places = _places(given, as_index(labels, n), "groups")
            if labels is None and places.min() > 0 and places.max() == max(map(int, given)):
                warn(
                    f"The objects have no labels, so the numbers in {named('groups')} were taken "
                    "to count from 0. If they count from 1, as in a figure, subtract 1 from each."
                )
            groups = pd.Series(groups).set_axis(places).reindex(range(n)).array
        series = one_per_object(groups, labels, n, "groups")
        if series.dtype.kind == "i":
            warn_of_r_na(series)
        if series.count() < 2:
            raise InputError(f"{named('groups')} must give the groups of at least two objects.")
        return cls(pd.factorize(series)[0].astype(np.int64))

    def error(self, tree: Hierarchy) -> float:
        """The share of pairs in dispute, at the cut that puts these objects into as many groups."""
        leaves, _, _, joins = tree.layout
        (places,) = np.nonzero(self.codes[leaves] >= 0)
        ours, k = self.codes[leaves[places]], self.codes.max() + 1
        # The last merge between two objects in the row of leaves is the one that joins them.
        between = np.maximum.reduceat(joins[: places[-1]], places[:-1])
        is_cut = between > np.sort(np.append(between, -1))[-k]
        theirs = np.append(0, np.cumsum(is_cut))
        in_both = _pairs_together(np.bincount(ours * k + theirs))
        disputed = sum(_pairs_together(np.bincount(each)) for each in (ours, theirs)) - 2 * in_both
        return disputed / (len(ours) * (len(ours) - 1))

    @property
    def log_chance(self) -> float:
        sizes = np.bincount(self.codes[self.codes >= 0])
        alike = np.bincount(sizes)  # groups of one size can change places
        return sum(map(_log_factorial, [*sizes, *alike])) - _log_factorial(sizes.sum())


class Order(NamedTuple):
    leaves: Ints
    places: Ints  # of each object

    @classmethod
    def of(cls, order: Any, labels: Labels, n: int) -> "Order":
        if not pd.api.types.is_list_like(order, allow_sets=False) or np.ndim(order) > 1:
            raise InputError(
                f"{named('order')} must be a list of the labels as they stand along the figure, "
                f"not {shown(order)}."
            )
        labels = as_index(labels, n)
        leaves = _places(pd.Index(list(order)), labels, "order")
        if len(leaves) < n:
            raise InputError(
                f"{named('order')} lacks {listed(labels.delete(leaves))}. It needs every label. If "
                "the figure does not have those objects, drop them from the data."
            )
        return cls(leaves, np.argsort(leaves))

    def error(self, tree: Hierarchy) -> float:
        """The share of clusters that no rotation makes a run of the order."""
        first, last = extent_along(tree, self.places)
        return float(np.mean(last - first + 1 != tree.layout.sizes[tree.n :]))

    def is_exactly(self, tree: Hierarchy) -> bool:
        return any(np.array_equal(tree.layout.leaves, self.leaves[::way]) for way in (1, -1))

    @property
    def log_chance(self) -> float:
        return (len(self.leaves) - 1) * math.log(2) - _log_factorial(len(self.leaves))


class Clusters(NamedTuple):
    hierarchy: Hierarchy
    runs: set[int]  # for each cluster, the first and the last of its leaves as one number

    @classmethod
    def of(cls, hierarchy: Hierarchy) -> "Clusters":
        n, (_, sizes, starts, _) = hierarchy.n, hierarchy.layout
        return cls(hierarchy, set((starts[n:] * (n + 1) + sizes[n:] - 1).tolist()))

    def error(self, tree: Hierarchy) -> float:
        """The share of the published clusters that the tree lacks."""
        first, last = extent_along(tree, self.hierarchy.layout.starts[: tree.n])
        runs = (first * tree.n + last)[last - first + 1 == tree.layout.sizes[tree.n :]]
        return 1 - len(self.runs.intersection(runs.tolist())) / len(self.runs)

    def merges_in(self, tree: Hierarchy) -> Ints:
        return counterparts(self.hierarchy, tree)

    @property
    def log_chance(self) -> float:
        symmetries = sum(map(_log_factorial, self.hierarchy.arities))
        return symmetries - _log_factorial(self.hierarchy.n)


def labels_in(evidence: Any) -> Labels:
    """Of groups that are given by label."""
    if isinstance(evidence, Mapping) and not any(map(pd.api.types.is_list_like, evidence.values())):
        labels: Index = pd.Index(list(evidence))
        return labels
    return evidence.index if isinstance(evidence, pd.Series) else None


def count_among(wanted: Index, labels: Index) -> int:
    ours, theirs = comparable(labels, wanted)
    return int(theirs.isin(ours).sum())


def _places(wanted: Index, labels: Index, argument: str) -> Ints:
    """A figure numbers objects without labels from 1, and a list that has a 0 counts from 0."""
    if is_default(labels) and count_among(wanted, labels) < len(wanted):
        labels = row_numbers(len(labels))
    ours, theirs = comparable(labels, wanted)
    if len(unknown := wanted[~theirs.isin(ours)]):
        raise InputError(
            f"{named(argument)} has {listed(unknown)}, and no object has that label."
            + advice_on_respelling(unknown, labels)
        )
    if not (ours.is_unique and theirs.is_unique):
        repeated = wanted[theirs.duplicated()].append(labels[ours.duplicated()]).unique()
        raise InputError(
            f"{named(argument)} cannot be matched, since {listed(repeated)} is repeated."
        )
    return ours.get_indexer(theirs).astype(np.int64)


def _pairs_together(sizes: Ints) -> int:
    return int(sizes @ (sizes - 1))


def _log_factorial(count: Any) -> float:
    return math.lgamma(count + 1)
