"""The trees of `agnes` and `diana`, whose heights stand between neighbouring leaves."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyhclust.distances._labels import Labels
from pyhclust.runtime._arrays import Floats, Ints, read_only
from pyhclust.runtime._kernels import Kernel
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import BinaryTree


@dataclass(frozen=True, eq=False, repr=False)
class BannerTree(BinaryTree):
    @cached_property
    def height(self) -> Floats:
        return read_only(self._hierarchy.heights[self._hierarchy.layout.joins])

    @property
    def order_lab(self) -> Labels:
        return None if self.labels is None else self.labels[self.leaves]

    def _coefficient(self) -> float:
        """How much of the banner is filled."""
        beside = np.pad(self.height, 1, mode="edge")
        greatest = self.height.max(initial=0)
        with np.errstate(all="ignore"):
            filled = 1 - np.minimum(beside[:-1], beside[1:]) / greatest
        return float(np.cumsum(filled)[-1] / len(filled))  # in order, as R adds them


@dataclass(frozen=True, eq=False, repr=False)
class Agnes(BannerTree):
    """A tree with the fields of R's class ``agnes``, and those of `Tree`.

    Attributes
    ----------
    merge : ndarray of shape (n - 1, 2)
        As in `Hclust`.
    height : ndarray of shape (n - 1,)
        In banner order: ``height[i]`` joins ``order[i]`` and ``order[i + 1]``.
    order_lab : pandas.Index or None
        The labels from left to right.
    ac : float
        The agglomerative coefficient. NaN when every height is 0.
    """

    @property
    def ac(self) -> float:
        return self._coefficient()

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"ac": f"{self.ac:.7g}"}


@dataclass(frozen=True, eq=False, repr=False)
class Diana(BannerTree):
    """A tree with the fields of R's class ``diana``, and those of `Tree`.

    Attributes
    ----------
    merge, height, order_lab
        As in `Agnes`. A height is the diameter of the cluster that was split.
    dc : float
        The divisive coefficient. NaN when every height is 0.
    """

    @property
    def dc(self) -> float:
        return self._coefficient()

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"dc": f"{self.dc:.7g}"}


def from_banner(leaves: Ints, banner: Floats, gaps: Ints) -> Hierarchy:
    """The tree made by closing the gaps between neighbouring leaves, in the order of `gaps`."""
    pairs = np.empty((len(gaps), 2), np.int64)
    _close_gaps.for_work(len(gaps))(np.array(gaps), np.array(leaves), np.arange(len(leaves)), pairs)
    return Hierarchy.binary(pairs, banner[gaps])


def from_splits(leaves: Ints, banner: Floats, opened: Ints) -> Hierarchy:
    """The tree whose splits opened these gaps, in this order.

    Whatever was left unsplit closes up first, in one round that no cut can enter.
    """
    unsplit = np.setdiff1d(np.arange(len(banner)), opened)
    unsplit = unsplit[np.argsort(banner[unsplit], kind="stable")]
    hierarchy = from_banner(leaves, banner, np.concatenate([unsplit, opened[::-1]]))
    rounds = np.maximum(0, np.arange(1, len(leaves)) - len(unsplit))
    return replace(hierarchy, rounds=rounds) if len(unsplit) else hierarchy


@Kernel
def _close_gaps(gaps: Ints, nodes: Ints, other_end: Ints, pairs: Ints) -> None:
    """Each run of joined leaves keeps, at both ends, its node and the position of its other end."""
    for step, gap in enumerate(gaps):
        first, last = other_end[gap], other_end[gap + 1]
        pairs[step, 0], pairs[step, 1] = nodes[gap], nodes[gap + 1]
        nodes[first] = nodes[last] = len(nodes) + step
        other_end[first], other_end[last] = last, first
