"""How R's four heatmap functions differ in scaling and ordering."""

from typing import NamedTuple

import numpy as np

from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import Table
from pyhclust.inputs._value_checks import warn_if_unsquarable
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed, warn, without_warnings
from pyhclust.transforms._by_name import TRANSFORMS


class Convention(NamedTuple):
    default_scale: str = "none"
    scaling: str = "z-scores"  # the transform, which works on columns
    clusters_scaled: bool = False  # or else scaling changes only the colours
    # The sign of the row means by which branches are rotated, and how a cluster combines them.
    rotation: tuple[int, str] | None = None
    tree_runs_upward: bool = False  # the first leaf is at the bottom
    table_runs_upward: bool = False  # with no tree, the first row is at the bottom
    square_runs_upward: bool = False  # the same for the tree of a `Dist`
    # The columns are compared after the rows have been reordered, which changes last bits.
    sorts_rows_first: bool = False
    # With missing values, each pair of rows gets a call of `cor` of its own.
    correlates_pair_by_pair: bool = False
    # A number of slices changes the order, since each slice is rotated by itself.
    rotates_slices: bool = False

    def scaled(self, table: Table, scale: str, will_be_clustered: bool) -> Table:
        """`scale` is "row" or "column"."""
        warn_if_unsquarable(table.values)
        columns, labels = (
            (table.values.T, table.labels) if scale == "row" else (table.values, table.columns)
        )
        with without_warnings():
            scaled = np.asarray(TRANSFORMS[self.scaling].run(columns))
        if (is_constant := np.fmin.reduce(columns) == np.fmax.reduce(columns)).any():
            names = listed(as_index(labels, len(is_constant))[is_constant])
            problem = f"The {scale} {names} has one value throughout, so it has no z-scores"
            if will_be_clustered or is_constant.all():
                raise InputError(f"{problem}, and cannot be clustered. {advice_to_drop(scale)}")
            warn(f"{problem}, and is drawn as missing. {advice_to_drop(scale)}")
        return table._replace(values=scaled.T if scale == "row" else scaled)


CONVENTIONS = {
    "pheatmap": Convention(clusters_scaled=True, sorts_rows_first=True),
    "heatmap": Convention(
        "row", rotation=(1, "sum"), tree_runs_upward=True, table_runs_upward=True
    ),
    "heatmap.2": Convention(rotation=(1, "sum"), tree_runs_upward=True, square_runs_upward=True),
    # It has no argument for scaling, so its users pass t(scale(t(x))).
    "ComplexHeatmap": Convention(
        scaling="standardize",
        clusters_scaled=True,
        rotation=(-1, "mean"),
        correlates_pair_by_pair=True,
        rotates_slices=True,
    ),
}


def advice_to_drop(noun: str) -> Remedy:
    return Remedy.DROP_CONSTANT_ROW if noun == "row" else Remedy.DROP_CONSTANT_COLUMN
