"""The type of tree that `unctree` and `linktree` return."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.inputs._labels import Series, as_index
from pyhclust.runtime._arrays import Ints
from pyhclust.trees._cutree import groups_between
from pyhclust.trees._hclust import Hclust


@dataclass(frozen=True, eq=False, repr=False)
class SplitTree(Hclust):
    """An `Hclust` that knows how each of its splits was chosen and tested.

    Attributes
    ----------
    groups : Series
        The clusters at which a stopping rule, or SIMPROF, stopped.
    splits : DataFrame
        Depth first from the root: ``letter``, ``left_size``, ``right_size``, ``r``, ``b_percent``,
        SIMPROF's ``pi`` and ``p_value`` where it was run, whether the split is ``supported``, its
        ``merge`` counted from 1, and for `linktree` the ``inequalities`` of the left side.
    """

    _splits: pd.DataFrame

    @property
    def splits(self) -> pd.DataFrame:
        return self._splits.copy()

    @property
    def groups(self) -> Series:
        hierarchy = self._hierarchy
        is_cut = pd.Index(hierarchy.layout.joins).isin(self._supported_merges())
        index = as_index(self.labels, hierarchy.n)
        return pd.Series(groups_between(hierarchy, is_cut), index, name="group")

    def _supported_merges(self) -> Ints:
        merges: Ints = self._splits["merge"].to_numpy()[self._splits["supported"]] - 1
        return merges

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"groups": f"{len(self._supported_merges()) + 1:,}"}

    def _height_kind(self) -> str:
        return "percentages"

    def _height_title(self) -> str:
        heights = self._hierarchy.heights[self._splits["merge"].to_numpy() - 1]
        if np.array_equal(heights, self._splits["b_percent"]):
            return "B%"
        return "A%" if heights[0] == 100 else "Height"  # as it may be after map_heights

    def _r_extras(self) -> dict[str, Any]:
        return {
            "groups": self.groups.to_numpy(),
            "splits": self._splits.set_axis(self._splits.index + 1),
        }
