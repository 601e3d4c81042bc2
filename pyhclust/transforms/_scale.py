"""Centring and scaling columns."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_means, column_sums, to_doubles
from pyhclust.inputs._kinds import TableLike, VectorLike
from pyhclust.inputs._per_object import as_vector
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import checked_spreads, refuse_infinite
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Floats


@with_hints_for_r
def scale(
    x: TableLike, center: bool | VectorLike = True, scale: bool | VectorLike = True
) -> pd.DataFrame | Floats:
    """Centre and scale each column, as R's ``scale`` does.

    Standardising with NumPy or scikit-learn gives other last bits, and so sometimes another tree.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A column for each variable. Missing values are skipped, and stay missing.
    center : bool or one number for each column
        What to subtract from each column. True subtracts its mean.
    scale : bool or one number for each column
        What to divide each column by. True divides by its root mean square over n - 1, which for a
        centred column is its standard deviation.

    Returns
    -------
    DataFrame or array
        The standardised table. It is a DataFrame if the input has labels.

    See Also
    --------
    dist : The usual next step.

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
            values /= checked_spreads(root_mean_squares(values), table)
    return table.like_input(values)


def root_mean_squares(values: Floats) -> Floats:
    is_present = ~np.isnan(values)
    sums = to_doubles(column_sums(np.where(is_present, values * values, 0)))
    roots: Floats = np.sqrt(sums / np.maximum(1, is_present.sum(axis=0) - 1))
    return roots


def _per_column(given: Any, table: Table, argument: str) -> Floats:
    if not np.iterable(given) and table.values.shape[1] == 1:
        given = [given]
    return as_vector(given, table.columns, table.values.shape[1], argument, each="column")
