"""The type of tree in which a merge may have many children, and a band."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic._powers import power_of_ten
from pyhclust.arithmetic._rounding import IN_DOUBLES
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._tree import Tree, numbered_as_in_r

# One unit of the last decimal, and half a unit for the rounding itself.
NUDGE_IN_UNITS = 1.5
SIGNIFICANT_DIGITS = 15


def most_digits(greatest: float) -> int:
    """The decimals that are left of the significant digits of the greatest proximity."""
    return SIGNIFICANT_DIGITS - len(str(int(max(1, greatest))))


@dataclass(frozen=True, eq=False, repr=False)
class Multidendrogram(Tree):
    """A tree with the fields of mdendro's class ``linkage``, and those of `Tree`.

    Attributes
    ----------
    merger : tuple of ndarray
        The children of each merge: -j is object j, and +j the cluster made by merge j.
    height : ndarray
        For each merge, the distance between its two nearest children, rounded to `digits` decimals.
    range : ndarray
        For each merge, how much farther apart its two farthest children are. This is the width of
        its band.
    binary : bool
        Whether every merge has two children.
    reversals : DataFrame
        The inversions: a row for each merge whose "height" or "band" passes the height of its
        parent.
    digits, type_prox, par_method, weighted, square : settings
        The arguments that `multidendrogram` used.
    """

    digits: int | None  # not known for a tree from another program
    par_method: float
    weighted: bool
    square: bool

    @cached_property
    def merger(self) -> tuple[Ints, ...]:
        hierarchy = self._hierarchy
        children = numbered_as_in_r(hierarchy.children, hierarchy.n)
        return tuple(np.split(children, hierarchy.offsets[1:-1]))

    @property
    def height(self) -> Floats:
        return self._hierarchy.heights

    @property
    def range(self) -> Floats:
        assert self._hierarchy.bands is not None
        return self._hierarchy.bands

    @property
    def binary(self) -> bool:
        return self._hierarchy.is_binary

    @property
    def type_prox(self) -> str:
        return "similarity" if self._hierarchy.downward else "distance"

    @property
    def reversals(self) -> pd.DataFrame:
        levels, parents = self._hierarchy.levels, self._hierarchy.parents[self._hierarchy.n :]
        headroom, bands = levels[parents] - levels[:-1], self.range[:-1]
        rounding = 4 * np.spacing(np.abs(levels[:-1]) + bands)
        found = np.flatnonzero((headroom < 0) | (bands > headroom + rounding))
        return pd.DataFrame(
            {
                "kind": np.where(headroom[found] < 0, "height", "band"),
                "height": self.height[found],
                "range": self.range[found],
                "parent": parents[found] + 1,
                "parent_height": self.height[parents[found]],
            },
            index=pd.Index(found + 1, name="merge"),
        )

    def _slack(self) -> float:
        """At the greatest `digits`, rounding stores a merge at 0.5 one last decimal further out."""
        top = float(np.abs(self.height).max())
        # No distance exceeds a chain of all the merges, and coarser digits have hidden the nudge.
        if self.digits is None or self.digits < most_digits(top * len(self.order)):
            return IN_DOUBLES * top
        return max(NUDGE_IN_UNITS * power_of_ten(-self.digits), IN_DOUBLES * top)

    def _facts(self) -> dict[str, Any]:
        kinds = self.reversals["kind"].value_counts()
        wide = (self._hierarchy.arities > 2).sum()
        parameter = f" {self.par_method:g}" * (self.method in ("versatile", "flexible"))
        settings = ", weighted" * self.weighted + ", on squares" * self.square
        return super()._facts() | {
            "method": self.method and f"{self.method}{parameter}{settings}",
            "digits": self.digits,
            "merges": f"{len(self.height):,}, of which {wide:,} join more than two",
            "reversals": ", ".join(f"{count} of {kind}s" for kind, count in kinds.items()) or None,
        }
