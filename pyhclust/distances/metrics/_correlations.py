"""The correlations between columns, with R's extended precision and R's order of operations.

Each is stated plainly here, on whole arrays. Large jobs go to `_correlation_kernels`, which takes
the same steps on pairs of doubles.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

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
    centred_where,
    column_sums,
    extended,
    means_where,
    refined_means,
    row_blocks,
    seconds_for,
    square_root,
    sums_of_products,
    sums_of_squares,
    to_doubles,
)
from pyhclust.runtime.extended._pairs import Pair, is_in_range, subtract
from pyhclust.runtime.jit._failures import or_plainly

_CELLS_PER_BLOCK = 2**15
_ROWS_PER_MIRRORING = 64
# A pair's own two means and two variances take this many times the work of its covariance alone.
_PAIRWISE_COST = 5


class _Job(NamedTuple):
    result: Floats
    is_symmetric: bool  # so that only the upper triangle need be computed
    products: int

    @classmethod
    def of(cls, x: Floats, y: Floats | None) -> "_Job":
        shape = x.shape[1], (x if y is None else y).shape[1]
        result = allocate(math.prod(shape), "A matrix of {:,} × {:,} correlations".format(*shape))
        return cls(result.reshape(shape), y is None, len(x) * result.size // (1 + (y is None)))


@or_plainly
def complete_correlations(x: Floats, y: Floats | None) -> Floats:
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

    job = _Job.of(x, y)
    fill_rows = kernels.fill_complete.compiled_instead_of(seconds_for(job.products))
    if fill_rows and all(map(is_in_range, tables)):
        pairs = [_centred_pairs(*each) for each in zip(tables, means, strict=True)]
        _in_tiles(partial(fill_rows, pairs[0], pairs[-1]), job, job.products)
    else:
        centred = [extended(table) - mean for table, mean in zip(tables, means, strict=True)]
        _in_blocks(_covariances, centred[0], centred[-1], job)
    for row, deviation in zip(job.result, deviations[0], strict=True):
        row /= deviation * deviations[-1]
    if y is None:
        np.fill_diagonal(job.result, 1)
    return np.clip(job.result, -1, 1, out=job.result)


@or_plainly
def pairwise_correlations(x: Floats, y: Floats | None, is_ranked: bool) -> Floats:
    """Each pair of columns uses the rows in which both have a value."""
    job, others = _Job.of(x, y), x if y is None else y
    products = _PAIRWISE_COST * job.products
    fill_rows = (
        None if is_ranked else kernels.fill_pairwise.compiled_instead_of(seconds_for(products))
    )
    if fill_rows and is_in_range(x) and is_in_range(others):
        in_rows = np.array(x, order="C"), np.array(others, order="C")
        _in_tiles(partial(fill_rows, *in_rows), job, products)
    else:
        _in_blocks(_pairwise_spearman if is_ranked else _pairwise_pearson, x, others, job)
    return np.clip(job.result, -1, 1, out=job.result)


def correlations_pair_by_pair(x: Floats) -> Floats:
    """As R's `cor(u, v)` of each two columns, once the rows that either lacks are dropped."""
    job = _Job.of(x, None)
    _in_blocks(_complete_pearson, x, x, job)
    return np.clip(job.result, -1, 1, out=job.result)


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


def _centred_pairs(table: Floats, means: Floats) -> Pair:
    high, low = np.empty(table.shape), np.empty(table.shape)
    for rows in row_blocks(table):
        high[rows], low[rows] = subtract((table[rows], 0.0), (means, 0.0))
    return high, low


def _in_blocks(
    of_columns: Callable[[Any, Any], Floats], x: Extended, y: Extended, job: _Job
) -> None:
    """Fill the matrix from a function of two columns, which gets a block of pairs at a time."""
    result, first = job.result, 0
    with Progress("Going through the pairs", len(result)) as progress:
        while first < len(result):
            left = first * job.is_symmetric
            stop = first + 1 + _CELLS_PER_BLOCK // (len(x) * (result.shape[1] - left))
            block = of_columns(x[:, first:stop, np.newaxis], y[:, np.newaxis, left:])
            result[first:stop, left:] = block
            if job.is_symmetric:
                result[left:, first:stop] = block.T
            progress.advance(stop - first)
            first = stop


def _in_tiles(fill_rows: Callable[..., None], job: _Job, products: int) -> None:
    def fill(first: int, stop: int) -> None:
        fill_rows(job.result, job.is_symmetric, kernels.new_tile(), first, stop)

    map_rows(fill, len(job.result), products, least_rows=1)
    result = job.result
    for first in range(0, len(result) * job.is_symmetric, _ROWS_PER_MIRRORING):
        stop = first + _ROWS_PER_MIRRORING
        corner = result[first:stop, first:stop]
        np.copyto(corner, corner.T, where=np.tri(len(corner), dtype=bool))
        result[stop:, first:stop] = result[first:stop, stop:].T
