"""Base R's means, sums and variances, with R's last bit.

pandas and NumPy add in another order and with less precision. The difference is tiny, but on
rounded data it decides ties, and so can change a tree. Use these for whatever feeds a clustering.
"""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended import _numbers
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import Pairwise, as_frame_or_array, as_table
from pyhclust.messages._arguments import as_flag, as_whole_number
from pyhclust.runtime._arrays import Floats

__all__ = ["as_parsed", "col_means", "col_sums", "mean", "row_means", "row_sums", "sd", "var"]

_GREATEST_EXACT_POWER_OF_TEN = 27


def mean(x: TableLike, axis: int = 0, na_rm: bool = False) -> Any:
    """R's ``mean`` of a vector, or ``apply(x, 2, mean)`` of a table.

    Parameters
    ----------
    x : vector, Dist or table
        The numbers.
    axis : {0, 1}
        For a table, 0 gives a mean for each column, and 1 for each row, as ``apply(x, 1, mean)``.
    na_rm : bool
        Whether to skip missing values. Otherwise they make the result missing.

    Returns
    -------
    float, Series or array
        One number for a vector. For a table, a Series if it has labels.

    Examples
    --------
    >>> ph.base.mean([0.1, 0.2, 0.3]), float(np.mean([0.1, 0.2, 0.3]))
    (0.2, 0.20000000000000004)
    """
    kinds = pd.DataFrame(as_frame_or_array(_values_of(x), "x")).dtypes
    are_whole = all(each.kind in "biu" for each in kinds)  # R then takes no second pass
    return _reduced(_numbers.column_means if are_whole else _numbers.refined_means, x, axis, na_rm)


def var(x: TableLike, axis: int = 0, na_rm: bool = False) -> Any:
    """R's ``var`` of a vector, or ``apply(x, 2, var)`` of a table. It divides by n - 1.

    Parameters
    ----------
    x, axis, na_rm
        As for `mean`.

    Returns
    -------
    float, Series or array
        One number for a vector. For a table, a Series if it has labels.
    """
    return _reduced(_numbers.variances, x, axis, na_rm, of_infinite=np.var)


def sd(x: TableLike, axis: int = 0, na_rm: bool = False) -> Any:
    """R's ``sd`` of a vector, or ``apply(x, 2, sd)`` of a table. It divides by n - 1.

    Parameters
    ----------
    x, axis, na_rm
        As for `mean`.

    Returns
    -------
    float, Series or array
        One number for a vector. For a table, a Series if it has labels.

    Examples
    --------
    >>> x = ph.datasets.load("USArrests")
    >>> z = (x - ph.base.mean(x)) / ph.base.sd(x)  # apply(x, 2, function(v) (v - mean(v)) / sd(v))
    """
    return _reduced(_numbers.standard_deviations, x, axis, na_rm, of_infinite=np.var)


def col_means(x: TableLike, na_rm: bool = False) -> Any:
    """R's ``colMeans``, whose last bit can differ from that of its ``mean``.

    Parameters
    ----------
    x, na_rm
        As for `mean`.

    Returns
    -------
    Series or array
        The mean of each column.
    """
    return _reduced(_numbers.column_means, x, 0, na_rm)


def row_means(x: TableLike, na_rm: bool = False) -> Any:
    """R's ``rowMeans``, whose last bit can differ from that of its ``mean``.

    Parameters
    ----------
    x, na_rm
        As for `mean`.

    Returns
    -------
    Series or array
        The mean of each row.
    """
    return _reduced(_numbers.column_means, x, 1, na_rm)


def col_sums(x: TableLike, na_rm: bool = False) -> Any:
    """R's ``colSums`` of a table, or its ``sum`` of a vector.

    Parameters
    ----------
    x, na_rm
        As for `mean`.

    Returns
    -------
    float, Series or array
        The sum of each column.
    """
    return _reduced(_sums, x, 0, na_rm)


def row_sums(x: TableLike, na_rm: bool = False) -> Any:
    """R's ``rowSums``.

    Parameters
    ----------
    x, na_rm
        As for `mean`.

    Returns
    -------
    Series or array
        The sum of each row.
    """
    return _reduced(_sums, x, 1, na_rm)


def as_parsed(x: pd.DataFrame) -> pd.DataFrame:
    """Give a table that was read from text the bits that R's ``read.csv`` gives it.

    `read_table` takes the double that is nearest to the digits. R's parser rounds twice, and so is
    one bit off for a few numbers in ten thousand. This gives R's number wherever the file has at
    most 15 significant digits, as ``write.csv`` writes them, and at most 27 decimals.

    Parameters
    ----------
    x : DataFrame
        A table from `read_table`. Only its columns of floats change.

    Returns
    -------
    DataFrame
        A copy with R's numbers.
    """
    result = pd.DataFrame(as_frame_or_array(x, "x")).copy()
    for position in np.flatnonzero(result.dtypes == np.float64).tolist():
        result.isetitem(position, _parsed(np.asarray(result.iloc[:, position])))
    return result


def _parsed(values: Floats) -> Floats:
    """R divides the digits by a power of ten in extended precision."""
    decimals = [Decimal(repr(each)) for each in np.where(np.isfinite(values), values, 0).tolist()]
    places = np.array([-int(each.as_tuple().exponent) for each in decimals])
    digits = np.array(
        [float(each.scaleb(int(n))) for each, n in zip(decimals, places, strict=True)]
    )
    is_exact = (abs(digits) < 2**53) & (places > 0) & (places <= _GREATEST_EXACT_POWER_OF_TEN)
    half = np.where(is_exact, places // 2, 0)
    powers = _numbers.extended(1.0 * 10**half) * (1.0 * 10 ** np.where(is_exact, places - half, 0))
    quotients = _numbers.to_doubles(_numbers.extended(digits) / powers)
    return np.where(is_exact & np.isfinite(values), quotients, values)


def _sums(values: Floats) -> Floats:
    return _numbers.to_doubles(_numbers.column_sums(np.where(np.isnan(values), 0, values)))


def _values_of(x: Any) -> Any:
    return np.asarray(x) if isinstance(x, Pairwise) else as_pandas(x)


@np.errstate(all="ignore")
def _reduced(
    of_columns: Callable[[Floats], Floats],
    x: Any,
    axis: Any,
    na_rm: Any,
    of_infinite: Callable[..., Any] = np.sum,
) -> Any:
    """`of_columns` skips missing values, and is given no infinite one."""
    table, is_by_row = as_table(x := _values_of(x)), as_whole_number(axis, "axis", 0, 1)
    values, labels = (table.values.T, table.labels) if is_by_row else (table.values, table.columns)
    is_infinite = np.isinf(values)
    result = np.where(
        is_infinite.any(axis=0),
        of_infinite(np.where(is_infinite, values, 0), axis=0) if len(values) else 0,
        of_columns(np.where(is_infinite, 0, values)),
    )
    if not as_flag(na_rm, "na_rm"):
        result[np.isnan(values).any(axis=0)] = np.nan
    if np.ndim(x) == 1 and not is_by_row:
        return float(result[0])
    return result if labels is None else pd.Series(result, labels)
