"""Base R's means, sums, variances and logarithms, with R's last bit.

pandas and NumPy add in another order and with less precision. The difference is tiny, but on
rounded data it decides ties, and so can change a tree. Use these for whatever feeds a clustering.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended import _numbers
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import Pairwise, as_frame_or_array, as_table
from pyhclust.messages._arguments import as_flag, as_number, as_whole_number
from pyhclust.runtime._arrays import Floats

__all__ = [
    "as_parsed",
    "col_means",
    "col_sums",
    "log",
    "log1p",
    "mean",
    "row_means",
    "row_sums",
    "sd",
    "var",
]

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


def log(x: TableLike, base: float = math.e) -> Any:
    """R's ``log``, and with the base 2 or 10, its ``log2`` or ``log10``.

    On some processors, NumPy's logarithms have another last bit than the C library's, which R uses.

    Parameters
    ----------
    x : vector or table
        The numbers.
    base : float
        The base of the logarithms.

    Returns
    -------
    array, Series or DataFrame
        The logarithms, with the labels of x.

    Examples
    --------
    >>> ph.base.log(np.array([0, 1, 7]) + 1, 2)  # log2(x + 1)
    array([0., 1., 3.])
    """
    base = as_number(base, "base")
    if not 0 < base < np.inf or base == 1:
        raise InputError(f"base must be a positive number other than 1, not {base:g}.")
    exact: dict[float, Callable[[float], float]] = {2: math.log2, 10: math.log10, math.e: math.log}
    return _logarithms(
        exact.get(base, lambda value: math.log(value) / math.log(base)), x, 0, np.sign(base - 1)
    )


def log1p(x: TableLike) -> Any:
    """R's ``log1p``, the natural logarithm of 1 + x.

    Parameters
    ----------
    x : vector or table
        The numbers.

    Returns
    -------
    array, Series or DataFrame
        The logarithms, with the labels of x.
    """
    return _logarithms(math.log1p, x, -1)


def _logarithms(function: Callable[[float], float], x: Any, least: float, sign: float = 1) -> Any:
    table = as_table(x := _values_of(x))
    values, is_defined = (
        np.where(table.values == least, -sign * np.inf, np.nan),
        table.values > least,
    )
    values[is_defined] = np.fromiter(map(function, table.values[is_defined].tolist()), float)
    if np.ndim(x) == 1:
        return (
            pd.Series(values[:, 0], x.index, name=x.name)
            if isinstance(x, pd.Series)
            else values[:, 0]
        )
    return table.like_input(values)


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
