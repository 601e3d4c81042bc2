"""The correlations between columns, with R's extended precision and R's order of operations.

Each is stated plainly here, on whole arrays. Large jobs go to `_correlation_kernels`, which takes
the same steps on pairs of doubles.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances.metrics import _correlation_kernels as kernels
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.extended._numbers import (
    Extended,
    as_pair,
    centred_where,
    column_sums,
    extended,
    means_where,
    refined_means,
    square_root,
    sums_of_products,
    to_doubles,
    work_of,
)
from pyhclust.runtime.extended._pairs import is_in_range

_CELLS_PER_BLOCK = 2**15
# A pair's own two means and two variances take this many times the work of its covariance alone.
_PAIRWISE_COST = 5


def complete_correlations(values: Floats) -> Floats:
    """A column that has a missing value has NaN for its correlations."""
    rows, width = values.shape
    centred, result = extended(values) - refined_means(values), _new_matrix(width)
    deviations = np.sqrt(_covariances(centred, centred))
    if np.isinf(deviations).any():
        raise InputError("The variance of a column of x overflows. Divide x by a constant.")

    products = rows * width**2 // 2
    fill_rows = kernels.fill_complete.compiled_for(work_of(products))
    if fill_rows and (pair := as_pair(centred)):
        table = np.ascontiguousarray(pair[0]), np.ascontiguousarray(pair[1])
        _in_tiles(partial(fill_rows, table, deviations), result, products)
    else:
        _in_blocks(_covariances, centred, result)
        for row, deviation in zip(result, deviations, strict=True):
            row /= deviation * deviations
    np.fill_diagonal(result, 1)
    return np.clip(result, -1, 1, out=result)


def pairwise_correlations(values: Floats, is_ranked: bool) -> Floats:
    """Each pair of columns uses the rows in which both have a value."""
    rows, width = values.shape
    result, products = _new_matrix(width), _PAIRWISE_COST * rows * width**2 // 2
    fill_rows = None if is_ranked else kernels.fill_pairwise.compiled_for(work_of(products))
    if fill_rows and is_in_range(values):
        _in_tiles(partial(fill_rows, np.array(values, order="C")), result, products)
    else:
        _in_blocks(_pairwise_spearman if is_ranked else _pairwise_pearson, values, result)
    return np.clip(result, -1, 1, out=result)


def ranks_of(values: Floats) -> Floats:
    """Within each column. Tied values share their mean rank, and missing ones stay missing."""
    return pd.DataFrame(values.reshape(len(values), -1)).rank().to_numpy().reshape(values.shape)


def _covariances(u: Extended, v: Extended) -> Floats:
    return to_doubles(sums_of_products(u, v) / (len(u) - 1))


def _pairwise_pearson(x: Floats, y: Floats) -> Floats:
    """Here alone, R stays in extended precision to the end, and its means make only one pass."""
    both = ~np.isnan(x) & ~np.isnan(y)
    u, v = (centred_where(both, each, means_where(both, each)) for each in (x, y))
    freedom = np.maximum(0, both.sum(axis=0) - 1)
    uv, uu, vv = (sums_of_products(*each) / freedom for each in ((u, v), (u, u), (v, v)))
    return to_doubles(uv / (square_root(uu) * square_root(vv)))


def _pairwise_spearman(x: Floats, y: Floats) -> Floats:
    """Pair by pair, R takes each root before it rounds; for a whole table, after."""
    both = ~np.isnan(x) & ~np.isnan(y)
    count = both.sum(axis=0)
    # Centred ranks are multiples of a half, so doubles hold them and their products exactly.
    u, v = (
        np.where(both, ranks_of(np.where(both, each, np.nan)) - (count + 1) / 2, 0)
        for each in (x, y)
    )
    freedom = np.maximum(0, count - 1)
    uv, uu, vv = (column_sums(products) / freedom for products in (u * v, u * u, v * v))
    return to_doubles(uv) / (to_doubles(square_root(uu)) * to_doubles(square_root(vv)))


def _new_matrix(width: int) -> Floats:
    return allocate(width**2, f"A matrix of {width:,} columns' correlations").reshape(width, -1)


def _in_blocks(of_columns: Callable[[Any, Any], Floats], table: Extended, result: Floats) -> None:
    """Fill the matrix from a function of two columns, which gets a block of pairs at a time."""
    (rows, width), first = table.shape, 0
    with Progress("Going through the pairs", width**2) as progress:
        while first < width:
            stop = min(width, first + 1 + _CELLS_PER_BLOCK // (rows * (width - first)))
            block = of_columns(table[:, first:stop, np.newaxis], table[:, np.newaxis, first:])
            result[first:stop, first:], result[first:, first:stop] = block, block.T
            progress.advance((width - first) ** 2 - (width - stop) ** 2)
            first = stop


def _in_tiles(fill_rows: Callable[..., None], result: Floats, products: int) -> None:
    def fill(first: int, stop: int) -> None:
        fill_rows(result, kernels.new_tile(), first, stop)

    map_rows(fill, len(result), products)
