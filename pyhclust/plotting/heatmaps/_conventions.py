"""How R's four heatmap functions differ."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from pyhclust.distances.metrics._scale import root_mean_squares
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.extended._numbers import (
    centred_where,
    column_means,
    extended,
    refined_means,
    sums_of_products,
    to_doubles,
)


def _scaled_by_sd(columns: Floats) -> Floats:
    """With R's `mean` and `sd`, whose last bits are not those of R's `scale`."""
    is_present, means = ~np.isnan(columns), refined_means(columns)
    gaps = centred_where(is_present, columns, extended(means))
    variances = to_doubles(sums_of_products(gaps, gaps) / np.maximum(0, is_present.sum(axis=0) - 1))
    scaled: Floats = (columns - means) / np.sqrt(variances)
    return scaled


def _scaled_as_by_scale(columns: Floats) -> Floats:
    centred = columns - column_means(columns)
    return centred / root_mean_squares(centred)


def _whole_range(values: Floats, is_scaled: bool) -> tuple[float, float]:
    return values.min(), values.max()


def _symmetric_if_scaled(values: Floats, is_scaled: bool) -> tuple[float, float]:
    greatest = np.abs(values).max()
    return (-greatest, greatest) if is_scaled else (values.min(), values.max())


def _symmetric_if_negative(values: Floats, is_scaled: bool) -> tuple[float, float]:
    return _symmetric_if_scaled(values, is_scaled or values.min() < 0)


def _without_outliers(values: Floats, is_scaled: bool) -> tuple[float, float]:
    """Symmetric if both signs are common. Among many values, the outer 1% get the end colours."""
    tail = 0.01 * (len(np.unique(values)) >= 100)
    if values.min() < 0 and 0.25 < (values > 0).mean() < 0.75:
        greatest = float(np.quantile(np.abs(values), 1 - tail))
        return -greatest, greatest
    low, high = np.quantile(values, [tail, 1 - tail])
    return (low, high) if low < high else _whole_range(values, is_scaled)


class Convention(NamedTuple):
    colours: Any
    limits: Callable[[Floats, bool], tuple[float, float]]
    default_scale: str = "none"
    scaled: Callable[[Floats], Floats] = _scaled_by_sd  # it scales each column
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


CONVENTIONS = {
    "pheatmap": Convention(
        ["#4575b4", "#91bfdb", "#e0f3f8", "#ffffbf", "#fee090", "#fc8d59", "#d73027"],
        _symmetric_if_scaled,
        clusters_scaled=True,
        sorts_rows_first=True,
    ),
    "heatmap": Convention(
        "YlOrRd",
        _whole_range,
        default_scale="row",
        rotation=(1, "sum"),
        tree_runs_upward=True,
        table_runs_upward=True,
    ),
    "heatmap.2": Convention(
        ["#ff0000", "#ff5500", "#ffaa00", "#ffff00", "#ffffdf"],
        _symmetric_if_negative,
        rotation=(1, "sum"),
        tree_runs_upward=True,
        square_runs_upward=True,
    ),
    # It has no argument for scaling, so its users pass t(scale(t(x))).
    "ComplexHeatmap": Convention(
        ["#0000ff", "#b08cf8", "#eeeeee", "#ff997d", "#ff0000"],
        _without_outliers,
        scaled=_scaled_as_by_scale,
        clusters_scaled=True,
        rotation=(-1, "mean"),
        correlates_pair_by_pair=True,
        rotates_slices=True,
    ),
}
