"""The correlations between columns, with R's extended precision and R's order of operations.

Each is stated plainly here, on whole arrays. Large jobs go to `_correlation_in_hardware`, or to
`_correlation_in_software`, which takes the same steps on pairs of doubles.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended import _numbers
from pyhclust.arithmetic.extended._numbers import (
    Extended,
    centred_where,
    column_sums,
    extended,
    means_where,
    refined_means,
    seconds_for,
    square_root,
    sums_of_products,
    sums_of_squares,
    to_doubles,
)
from pyhclust.arithmetic.extended._pairs import is_in_range
from pyhclust.distances.metrics import _correlation_in_hardware as hardware
from pyhclust.distances.metrics import _correlation_in_software as software
from pyhclust.distances.metrics._correlation_blocks import Blocks
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import WORK_PER_SLICE

_CELLS_PER_BLOCK = 2**15
# A pair's own two means and two variances take this many times the work of its covariance alone.
_PAIRWISE_COST = 5


# A kernel's block is as high as this, if that leaves it short enough for Ctrl-C and for sharing.
_HEIGHT, _LEAST_BLOCKS = 32, 12


def complete_correlations(x: Floats, y: Floats | None) -> Blocks:
    """Within x, or between x and y. A column with a missing value has NaN for its correlations."""
    tables = [x] if y is None else [x, y]
    means = [refined_means(each) for each in tables]
    variances = [sums_of_squares(*each) / (len(x) - 1) for each in zip(tables, means, strict=True)]
    # Within one table R rounds each variance and then takes its root, and between two the reverse.
    roots = [
        np.sqrt(to_doubles(each)) if y is None else to_doubles(square_root(each))
        for each in variances
    ]
    if any(np.isinf(to_doubles(each)).any() for each in variances):
        raise InputError("The variance of a column overflows. Divide the table by a constant.")
    deviations = [np.where(each == 0, np.nan, each) for each in roots]
    covariances = _covariances(tables, means)

    def compute(columns: slice, left: int) -> Floats:
        block = covariances.compute(columns, left)
        for row, deviation in zip(block, deviations[0][columns], strict=True):
            row /= deviation * deviations[-1][left:]
        if y is None:
            np.fill_diagonal(block, 1)
        return block

    return covariances._replace(compute=compute)


def pairwise_correlations(x: Floats, y: Floats | None, is_ranked: bool) -> Blocks:
    """Each pair of columns uses the rows in which both have a value."""
    tables = [x] if y is None else [x, y]
    if is_ranked:
        return _plainly(_pairwise_spearman, tables, _PAIRWISE_COST)
    kernels = _kernels()
    seconds = seconds_for(_PAIRWISE_COST * _products(tables))
    fill = kernels.fill_pairwise.compiled_instead_of(seconds)
    if fill and all(map(is_in_range, tables)):
        return _compiled(fill, list(map(kernels.gappy, tables)), tables, _PAIRWISE_COST)
    return _plainly(_pairwise_pearson, tables, _PAIRWISE_COST)


def correlations_pair_by_pair(x: Floats) -> Blocks:
    """As R's `cor(u, v)` of each two columns, once the rows that either lacks are dropped."""
    return _plainly(_complete_pearson, [x], _PAIRWISE_COST)


def ranks_of(values: Floats) -> Floats:
    """Within each column. Tied values share their mean rank, and missing ones stay missing."""
    return pd.DataFrame(values.reshape(len(values), -1)).rank().to_numpy().reshape(values.shape)


def _covariances(tables: list[Floats], means: list[Floats]) -> Blocks:
    kernels = _kernels()
    with_means = list(zip(tables, means, strict=True))
    fill = kernels.fill_complete.compiled_instead_of(seconds_for(_products(tables)))
    if fill and all(map(is_in_range, tables)):
        return _compiled(fill, [kernels.centred(*each) for each in with_means], tables)
    centred = [extended(table) - mean for table, mean in with_means]
    return _plainly(lambda u, v: to_doubles(sums_of_products(u, v) / (len(u) - 1)), centred)


def _pairwise_pearson(x: Floats, y: Floats) -> Floats:
    """Here alone, R stays in extended precision to the end, and its means make only one pass."""
    both = ~np.isnan(x) & ~np.isnan(y)
    u, v = (centred_where(both, each, means_where(both, each)) for each in (x, y))
    freedom = np.maximum(0, both.sum(axis=0) - 1)
    uv, uu, vv = (sums_of_products(*each) / freedom for each in ((u, v), (u, u), (v, v)))
    return to_doubles(uv / (square_root(uu) * square_root(vv)))


def _complete_pearson(x: Floats, y: Floats) -> Floats:
    both = ~np.isnan(x) & ~np.isnan(y)
    u, v = (
        centred_where(both, each, extended(refined_means(np.where(both, each, np.nan))))
        for each in (x, y)
    )
    freedom = np.maximum(0, both.sum(axis=0) - 1)
    return _rounded_ratio(*(sums_of_products(*each) / freedom for each in ((u, v), (u, u), (v, v))))


def _rounded_ratio(uv: Extended, uu: Extended, vv: Extended) -> Floats:
    """Pair by pair, R takes each root before it rounds; for a whole table, after."""
    return to_doubles(uv) / (to_doubles(square_root(uu)) * to_doubles(square_root(vv)))


def _pairwise_spearman(x: Floats, y: Floats) -> Floats:
    both = ~np.isnan(x) & ~np.isnan(y)
    count = both.sum(axis=0)
    # Centred ranks are multiples of a half, so doubles hold them and their products exactly.
    u, v = (
        np.where(both, ranks_of(np.where(both, each, np.nan)) - (count + 1) / 2, 0)
        for each in (x, y)
    )
    freedom = np.maximum(0, count - 1)
    return _rounded_ratio(*(column_sums(products) / freedom for products in (u * v, u * u, v * v)))


def _products(tables: list[Floats]) -> int:
    return int(math.prod(tables[0].shape) * tables[-1].shape[1] * len(tables) // 2)


def _plainly(
    of_columns: Callable[[Any, Any], Floats], tables: list[Extended], cost: int = 1
) -> Blocks:
    """From a function of two columns, which gets a block of pairs at a time."""
    x, y = tables[0], tables[-1]
    return Blocks(
        lambda columns, left: of_columns(x[:, columns, np.newaxis], y[:, np.newaxis, left:]),
        shape=(x.shape[1], y.shape[1]),
        is_symmetric=len(tables) == 1,
        height=2 * _CELLS_PER_BLOCK // math.prod(y.shape),
        work=cost * _products(tables),
    )


def _kernels() -> Any:
    return hardware if _numbers.IS_IN_HARDWARE else software


def _compiled(
    fill: Callable[..., None], laid_out: list[Any], tables: list[Floats], cost: int = 1
) -> Blocks:
    x, y, work = tables[0], tables[-1], cost * _products(tables)

    def compute(columns: slice, left: int) -> Floats:
        start = max(0, left - (left - y.shape[1]) % _kernels().LANES)
        block = np.empty((columns.stop - columns.start, y.shape[1] - start))
        fill(laid_out[0], laid_out[-1], _kernels().new_scratch(block), block, columns.start, start)
        return block[:, left - start :]

    shared = x.shape[1] // _LEAST_BLOCKS if work > WORK_PER_SLICE else _HEIGHT
    height = min(_HEIGHT, shared, 8 * WORK_PER_SLICE // (cost * y.size))
    return Blocks(compute, (x.shape[1], y.shape[1]), len(tables) == 1, height, work)
