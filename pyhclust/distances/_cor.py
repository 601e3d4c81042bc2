"""R's `cor`, with its extended precision and its order of operations."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances._labels import as_index
from pyhclust.distances._scale import refuse_infinite, warn_if_unsquarable
from pyhclust.distances._sums import LongFloats, long_mean, long_sum
from pyhclust.distances._table import as_table
from pyhclust.errors import InputError
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._messages import listed, warn
from pyhclust.runtime._threads import map_rows

USES = ("everything", "complete.obs", "pairwise.complete.obs")

# The cost of a product in extended precision, in steps of a kernel.
_COST = 2


def cor(x: Any, method: str = "pearson", use: str = "everything") -> pd.DataFrame | Floats:
    """The correlations between the columns of a table, as R's ``cor`` computes them.

    ``as_dist(1 - cor(x.T))`` is the correlation distance between rows.

    Parameters
    ----------
    x : DataFrame, array or nested list
    method : {"pearson", "spearman"}
    use : {"everything", "complete.obs", "pairwise.complete.obs"}
        A missing value makes its column's correlations NaN; or drops its row; or drops its row
        only from the pairs that it concerns.

    Returns
    -------
    DataFrame for pandas input, otherwise an array.

    Examples
    --------
    >>> ph.cor([[1, 1], [2, 3], [3, 2]])
    array([[1. , 0.5],
           [0.5, 1. ]])
    """
    is_ranked = match_choice(method, ["pearson", "spearman"], "method") == "spearman"
    use = match_choice(use, USES, "use")
    table = as_table(x)
    if not is_ranked:
        refuse_infinite(table)
        warn_if_unsquarable(table.values)
    values = table.values
    if use == "complete.obs":
        values = values[~np.isnan(values).any(axis=1)]
    if len(values) < 2 or values.size == 0:
        rows = "complete rows" if use == "complete.obs" else "rows"
        raise InputError(f"cor needs a column and two {rows}, and x has {values.shape}.")

    width = values.shape[1]
    result = allocate(width**2, f"A matrix of {width:,} columns' correlations").reshape(width, -1)
    with np.errstate(all="ignore"):
        if use == "pairwise.complete.obs":
            _fill_pairwise(result, values, is_ranked)
        else:
            _fill_complete(result, _ranks(values) if is_ranked else values)
    if (is_constant := np.fmin.reduce(values) == np.fmax.reduce(values)).any():
        constant = as_index(table.columns, width)[is_constant]
        warn(f"Column {listed(constant)} is constant, so its correlations are NaN, as in R.")
    if table.columns is None:
        return result
    return pd.DataFrame(result, index=table.columns, columns=table.columns.copy(), copy=False)


def _fill_complete(result: Floats, values: Floats) -> None:
    rows, width = values.shape
    columns = np.array(_centred(values).T, order="C")
    deviations = np.sqrt((long_sum(columns.T**2) / (rows - 1)).astype(np.float64))
    if np.isinf(deviations).any():
        raise InputError("The variance of a column of x overflows. Divide x by a constant.")

    def fill(first: int, stop: int) -> None:
        with np.errstate(all="ignore"):
            for i in range(first, stop):
                # With no BLAS for this type, dot adds one product after another, as R does.
                products = np.dot(columns[i:], columns[i])
                _store(result, i, _correlations(products, rows, deviations[i], deviations[i:]))

    map_rows(fill, width, _COST * rows * width**2 // 2)
    np.fill_diagonal(result, 1)


def _fill_pairwise(result: Floats, values: Floats, is_ranked: bool) -> None:
    present = ~np.isnan(values)
    for i in range(len(result)):
        both = present[:, i:] & present[:, [i]]
        first, others = (
            np.where(both, values[:, [i]], np.nan),
            np.where(both, values[:, i:], np.nan),
        )
        if is_ranked:
            first, others = _ranks(first), _ranks(others)
        counts = both.sum(axis=0)
        u, v = _centred_where(both, first), _centred_where(both, others)
        uv, uu, vv = long_sum(u * v), long_sum(u * u), long_sum(v * v)
        if is_ranked:
            row = _correlations(uv, counts, _deviations(uu, counts), _deviations(vv, counts))
        else:  # here alone, R stays in extended precision to the end
            spread = np.sqrt(uu / (counts - 1)) * np.sqrt(vv / (counts - 1))
            row = (uv / (counts - 1) / spread).astype(np.float64)
        _store(result, i, np.where(counts > 1, row, np.nan))


def _centred(values: Floats) -> LongFloats:
    return values.astype(np.longdouble) - long_mean(values).astype(np.float64)


def _centred_where(used: Bools, values: Floats) -> LongFloats:
    means = long_sum(np.where(used, values, 0)) / used.sum(axis=0)
    return np.where(used, values - means, 0)


def _deviations(squares: LongFloats, count: NDArray[Any]) -> Floats:
    """Pair by pair, R takes the root before it rounds; for a whole table, after."""
    return np.array(np.sqrt(squares / (count - 1)), np.float64)


def _correlations(products: LongFloats, count: Any, first: Floats, others: Floats) -> Floats:
    covariances: Floats = (products / (count - 1)).astype(np.float64)
    return covariances / (first * others)


def _store(result: Floats, i: int, row: Floats) -> None:
    result[i, i:] = result[i:, i] = np.clip(row, -1, 1)


def _ranks(values: Floats) -> Floats:
    return pd.DataFrame(values).rank().to_numpy()
