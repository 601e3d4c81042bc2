"""The trees of `agnes` and `diana`, whose heights stand between neighbouring leaves."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pyhclust.inputs._labels import Labels
from pyhclust.runtime._arrays import Floats, read_only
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
        What each step joins: -j is object j, and +j the cluster made at step j. Both count from 1.
    height : ndarray of shape (n - 1,)
        The heights in the order of the banner, as in R: ``height[i]`` joins ``order[i]`` and
        ``order[i + 1]``.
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
    merge, order_lab : ndarray
        As in `Agnes`.
    dc : float
        The divisive coefficient. NaN when every height is 0.
    height : ndarray of shape (n - 1,)
        The diameter of each cluster that was split, in the order of the banner.
    """

    @property
    def dc(self) -> float:
        return self._coefficient()

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"dc": f"{self.dc:.7g}"}
