"""The type of tree that R's `hclust` returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._tree import Tree, numbered_as_in_r


@dataclass(frozen=True, eq=False, repr=False)
class Hclust(Tree):
    """A tree of two-way merges, with the fields of R's class ``hclust`` and those of `Tree`.

    Attributes
    ----------
    merge : ndarray of shape (n - 1, 2)
        What each step joins: -j is object j, and +j the cluster made at step j. Both count from 1.
    height : ndarray of shape (n - 1,)
    method, dist_method : str or None
    """

    method: str | None
    dist_method: str | None

    @cached_property
    def merge(self) -> Ints:
        return numbered_as_in_r(self._hierarchy.children, self._hierarchy.n).reshape(-1, 2)

    @property
    def height(self) -> Floats:
        return self._hierarchy.heights

    def _facts(self) -> dict[str, Any]:
        return {"method": self.method, "distance": self.dist_method}
