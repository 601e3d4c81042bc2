"""What every type of tree has in common."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, same_labels
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._wording import listed, summary
from pyhclust.runtime._arrays import Floats, Ints, read_only
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._sketch import sketch_of


@dataclass(frozen=True, eq=False, repr=False)
class Tree:
    """The base of every tree type. Trees are immutable, pickle, and compare equal by value.

    Attributes
    ----------
    labels : pandas.Index or None
        The label of each object, in the order of the input.
    leaves : ndarray
        The objects from left to right, counted from 0.
    order : ndarray
        The same, counted from 1 as in R.
    squared : bool
        Whether the heights are squared distances.
    method, dist_method : str or None
        The linkage and the metric, where they are known.
    """

    _hierarchy: Hierarchy
    labels: Labels
    squared: bool
    method: str | None
    dist_method: str | None

    @property
    def leaves(self) -> Ints:
        return self._hierarchy.layout.leaves

    @cached_property
    def order(self) -> Ints:
        return read_only(self.leaves + 1)

    def to_squared(self) -> Self:
        """The same tree with squared distances as heights. No change if they are already."""
        return self if self.squared else self._rescaled(np.square)

    def to_unsquared(self) -> Self:
        """The same tree with distances as heights. No change if they are already."""
        return self._rescaled(np.sqrt) if self.squared else self

    def map_heights(self, function: Callable[[Floats], Any], *, squared: bool = False) -> Self:
        """Change the heights of a tree, as R's ``tree$height <- f(tree$height)`` does.

        Parameters
        ----------
        function : callable
            It gets the heights in the order of the merges, and returns the new ones. If it reverses
            their order, as ``100 * (1 - h)`` does, distances become similarities, or the reverse.
        squared : bool
            Whether the new heights are squared distances.

        Returns
        -------
        Tree
            A tree of the same type, with the same clusters.
        """
        hierarchy = self._hierarchy
        heights, bands = np.array(function(hierarchy.heights), np.float64), hierarchy.bands
        if heights.shape != hierarchy.heights.shape or not np.isfinite(heights).all():
            raise InputError("The function must return one finite height for each merge.")
        if bands is not None:
            bands = np.abs(function(hierarchy.tops) - heights)
        steps = np.diff(heights[np.argsort(hierarchy.heights)])
        is_reversed = bool((steps <= 0).all() and heights.min() < heights.max())
        downward = hierarchy.downward != (is_reversed and np.ptp(hierarchy.heights) > 0)
        changed = replace(hierarchy, heights=heights, bands=bands, downward=bool(downward))
        return replace(self, _hierarchy=changed, squared=as_flag(squared, "squared"))

    def _rescaled(self, rescale: np.ufunc) -> Self:
        hierarchy = hierarchy_of(self)
        if hierarchy.downward:
            raise InputError("This tree's heights are similarities, not distances or squares.")
        if hierarchy.depths.min() < 0:
            raise InputError(
                f"This tree has a negative height, {hierarchy.heights.min():.7g}, so its heights "
                "are neither distances nor their squares."
            )
        return self.map_heights(lambda h: rescale(np.maximum(h, 0)), squared=not self.squared)

    def _slack(self) -> float:
        """How far a merge may lie beyond a cut's height, and still count as standing at it."""
        return 0.0

    def _r_extras(self) -> dict[str, Any]:
        """Fields that R's ``hclust`` object carries for this type, besides its own."""
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(getattr(self, field.name) for field in fields(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Tree):
            return NotImplemented
        compared = (field.name for field in fields(self) if field.name != "labels")
        return (
            type(self) is type(other)
            and same_labels(self.labels, other.labels)
            and all(_same(getattr(self, name), getattr(other, name)) for name in compared)
        )

    def __repr__(self) -> str:
        return summary(type(self).__name__, self._summary())

    def _repr_html_(self) -> str:
        has_merges = len(self._hierarchy.heights) > 0
        sketch = sketch_of(self._hierarchy, label_texts(self)) if has_merges else ""
        return notebook_html(repr(self), svg=sketch)

    def _summary(self) -> dict[str, str]:
        facts = {"objects": f"{self._hierarchy.n:,}", **self._facts(), "heights": self._heights()}
        return {name: str(fact) for name, fact in facts.items() if fact is not None}

    def _facts(self) -> dict[str, Any]:
        """The lines of the printed summary that come before the heights."""
        return {"method": self.method, "distance": self.dist_method}

    def _heights(self) -> str:
        heights = self._hierarchy.heights
        if len(heights) == 0:
            return "none"
        return f"{self._height_kind()}, from {heights.min():.7g} to {heights.max():.7g}"

    def _height_kind(self) -> str:
        kind = "similarities" if self._hierarchy.downward else "distances"
        return "squared " * self.squared + kind

    def _height_title(self) -> str:
        """For the axis of a plot."""
        return f"Height ({self._height_kind()})"


@dataclass(frozen=True, eq=False, repr=False)
class BinaryTree(Tree):
    @cached_property
    def merge(self) -> Ints:
        return numbered_as_in_r(self._hierarchy.children, self._hierarchy.n).reshape(-1, 2)


def _same(first: Any, second: Any) -> bool:
    if isinstance(first, pd.DataFrame):  # text is stored in one of two ways, by what is installed
        return first.astype(object).equals(second.astype(object))
    return bool(first == second)


class HoldsTree:
    """The base of a result that can stand for its tree, as that of `pvclust` can."""

    hclust: Tree


AnyTree: TypeAlias = Tree | HoldsTree


def tree_in(given: Any) -> Tree:
    """The `tree` of a public function."""
    tree = given.hclust if isinstance(given, HoldsTree) else given
    if not isinstance(tree, Tree):
        raise InputError(
            f"Expected a tree, such as hclust returns, but got {type(tree).__name__}. A SciPy "
            "linkage matrix becomes one through from_linkage."
        )
    return tree


def hierarchy_of(tree: Any) -> Hierarchy:
    hierarchy = tree_in(tree)._hierarchy
    if len(hierarchy.heights) == 0:
        raise InputError("This tree has a single object, so it has no merges to work with.")
    return hierarchy


def label_texts(tree: Tree) -> list[str]:
    """The labels as text. Objects without one are numbered from 1, as R shows them."""
    labels = range(1, len(tree.leaves) + 1) if tree.labels is None else tree.labels
    return [str(label) for label in labels]


def cluster_text(members: Iterable[Any], is_unlabelled: bool) -> str:
    """Labels, or positions from 0, as a printed set. Positions are numbered as by `label_texts`."""
    return f"{{{listed(each + 1 if is_unlabelled else each for each in members)}}}"


def numbered_as_in_r(nodes: Ints, n: int) -> Ints:
    """Objects become -1, -2, ..., and merges 1, 2, ..."""
    return read_only(np.where(nodes < n, -1 - nodes, nodes + 1 - n))


def numbered_as_nodes(merge: Floats) -> Floats:
    """The reverse, for numbers that are yet to be checked."""
    nodes = np.where(merge < 0, -1 - merge, merge - 1 + np.count_nonzero(merge < 0))
    return np.where(merge == 0, np.nan, nodes)
