"""The colours that each of R's heatmap functions uses, and the values at which they end."""

import numpy as np

from pyhclust.runtime._arrays import Floats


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


COLOURS_LIKE = {
    "pheatmap": ["#4575b4", "#91bfdb", "#e0f3f8", "#ffffbf", "#fee090", "#fc8d59", "#d73027"],
    "heatmap": "YlOrRd",
    "heatmap.2": ["#ff0000", "#ff5500", "#ffaa00", "#ffff00", "#ffffdf"],
    "ComplexHeatmap": ["#0000ff", "#eeeeee", "#ff0000"],
}
LIMITS_LIKE = {
    "pheatmap": _symmetric_if_scaled,
    "heatmap": _whole_range,
    "heatmap.2": _symmetric_if_negative,
    "ComplexHeatmap": _without_outliers,
}
