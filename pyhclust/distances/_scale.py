"""Centring and scaling columns."""

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._labels import as_index
from pyhclust.distances._table import Table, as_table, as_vector
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import listed, warn
from pyhclust.runtime.extended._numbers import column_means, column_sums, to_doubles

SQUARABLE = 1e150


def scale(x: Any, center: Any = True, scale: Any = True) -> pd.DataFrame | Floats:
    """Centre and scale each column, as R's ``scale`` does.

    Standardising with NumPy or scikit-learn gives other last bits, and so sometimes another tree.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Missing values are skipped, and stay missing.
    center : bool or one number for each column
        True subtracts the mean.
    scale : bool or one number for each column
        True divides by the root mean square over n - 1: the standard deviation, once centred.

    Returns
    -------
    DataFrame for pandas input, otherwise a two-dimensional array.

    Examples
    --------
    >>> ph.scale([[1, 10], [2, 30], [3, 50]])
    array([[-1., -1.],
           [ 0.,  0.],
           [ 1.,  1.]])
    """
    table = as_table(x)
    refuse_infinite(table)
    values = table.values.copy()
    with np.errstate(all="ignore"):
        if not isinstance(center, bool | np.bool_):
            values -= _per_column(center, table, "center")
        elif center:
            values -= column_means(values)
        if not isinstance(scale, bool | np.bool_):
            values /= checked_spreads(_per_column(scale, table, "scale"), table)
        elif scale:
            values /= checked_spreads(_root_mean_squares(values), table)
    return table.like_input(values)


def checked_spreads(spreads: Floats, table: Table) -> Floats:
    columns = as_index(table.columns, len(spreads))
    if np.isinf(spreads).any():
        raise InputError(
            f"The spread of column {listed(columns[np.isinf(spreads)])} overflows. Divide it by a "
            "constant first."
        )
    if (spreads == 0).any():
        warn(
            f"Scaling divides column {listed(columns[spreads == 0])} by a spread of 0. As in R, "
            "a constant column becomes NaN, which distances skip and make up for by scaling the "
            "other columns up. Drop it to avoid that."
        )
    return spreads


def refuse_infinite(table: Table) -> None:
    if cell := table.first_cell(np.isinf(table.values)):
        raise InputError(f"The value in {cell} is infinite. Correct it, or make it missing (NaN).")


def warn_if_unsquarable(values: Floats, argument: str = "x") -> None:
    greatest = max(np.fmax.reduce(values, axis=None), -np.fmin.reduce(values, axis=None))
    if 0 < greatest < np.inf and not 1 / SQUARABLE < greatest < SQUARABLE:
        size = "large" if greatest > 1 else "small"
        warn(
            f"The greatest value of {argument}, {greatest:.3g}, is too {size} to square. As in R, "
            "what is made of its squares will be infinite, 0 or NaN. Multiply it by a constant."
        )


def _root_mean_squares(values: Floats) -> Floats:
    is_present = ~np.isnan(values)
    sums = to_doubles(column_sums(np.where(is_present, values * values, 0)))
    roots: Floats = np.sqrt(sums / np.maximum(1, is_present.sum(axis=0) - 1))
    return roots


def _per_column(given: Any, table: Table, argument: str) -> Floats:
    if not np.iterable(given) and table.values.shape[1] == 1:
        given = [given]
    return as_vector(given, table.columns, table.values.shape[1], argument, each="column")
