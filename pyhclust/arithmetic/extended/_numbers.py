"""Arrays of 80-bit numbers, and the sums and means that R takes in them."""

import math
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np

from pyhclust.arithmetic.extended import _pairs as pairs
from pyhclust.arithmetic.extended._emulated import Emulated
from pyhclust.arithmetic.extended._pairs import Pair
from pyhclust.runtime._arrays import Bools, Floats, row_blocks
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel

# A `longdouble` array or an `Emulated`. Either has + - * / and indexing, and mixes with doubles.
Extended: TypeAlias = Any

_SECONDS_IN_HARDWARE, _SECONDS_IN_SOFTWARE = 5e-9, 120e-9
# However short a row of `Emulated` is, adding it costs as much as this many operations.
_OPERATIONS_PER_ROW = 500


def _has_64_bit_mantissa() -> bool:
    """Tried and not looked up, since some emulators and precision modes round the type short."""
    one = np.longdouble(1)
    return bool(one + 2.0**-63 != one and one + 2.0**-64 == one)


IS_IN_HARDWARE = _has_64_bit_mantissa()


def extended(values: Floats | Extended) -> Extended:
    return np.asarray(values, np.longdouble) if IS_IN_HARDWARE else Emulated.of(values)


@np.errstate(over="ignore")
def to_doubles(numbers: Extended) -> Floats:
    return numbers.to_doubles() if isinstance(numbers, Emulated) else np.array(numbers, np.float64)


def square_root(numbers: Extended) -> Extended:
    return numbers.square_root() if isinstance(numbers, Emulated) else np.sqrt(numbers)


def seconds_for(operations: int) -> float:
    """About how long so many products and sums take on arrays."""
    return operations * (_SECONDS_IN_HARDWARE if IS_IN_HARDWARE else _SECONDS_IN_SOFTWARE)


def column_sums(terms: Floats | Extended) -> Extended:
    """R's `sum` of each column: one term after another. `np.sum` adds in pairs, which differs."""
    return _sums_of(lambda rows: rows, terms)


def total(terms: Floats | Sequence[float]) -> float:
    """R's `sum` of a vector."""
    return float(to_doubles(column_sums(np.reshape(terms, (-1, 1))))[0])


def running_totals(terms: Floats) -> Floats:
    """R's `cumsum`."""
    sums = accumulate(extended(term) for term in terms[:, np.newaxis])
    return np.concatenate([to_doubles(each) for each in sums])


def total_of_squares(values: Floats) -> float:
    """R's `sum(values^2)`, without a copy of the whole vector."""
    return float(to_doubles(_sums_of(np.square, values[:, np.newaxis]))[0])


def sums_of_products(u: Extended, v: Extended) -> Extended:
    """`column_sums(u * v)`. With no BLAS for `longdouble`, NumPy adds the products in order."""
    return column_sums(u * v) if isinstance(u, Emulated) else np.vecdot(u.T, v.T).T


def sums_of_squares(values: Floats, centres: Floats) -> Extended:
    """Of each column, about its centre."""

    def squares(rows: Floats) -> Extended:
        gaps = extended(rows) - centres
        return gaps * gaps

    return _sums_of(squares, values)


def column_means(values: Floats) -> Floats:
    """R's `colMeans`, skipping missing values."""
    is_present = ~np.isnan(values)
    return to_doubles(means_where(is_present, values))


def refined_means(values: Floats) -> Floats:
    """R's `mean` of each column, skipping missing values. A second pass corrects the first."""
    is_present = ~np.isnan(values)
    first = means_where(is_present, values)
    gaps = _sums_of(lambda rows: centred_where(~np.isnan(rows), rows, first), values)
    return to_doubles(first + gaps / is_present.sum(axis=0))


def standard_deviations(values: Floats) -> Floats:
    return np.sqrt(variances(values))


def variances(values: Floats) -> Floats:
    """R's `var` of each column, skipping missing values."""
    is_present = ~np.isnan(values)
    gaps = centred_where(is_present, values, extended(refined_means(values)))
    degrees = np.maximum(0, is_present.sum(axis=0) - 1)
    return to_doubles(sums_of_products(gaps, gaps) / degrees)


def means_where(is_used: Bools, values: Floats) -> Extended:
    return column_sums(np.where(is_used, values, 0)) / is_used.sum(axis=0)


def centred_where(is_used: Bools, values: Floats, centres: Extended) -> Extended:
    """The values less their column's centre, and 0, which changes no sum, where they are unused."""
    gaps = values - centres
    return gaps.or_zero(is_used) if isinstance(gaps, Emulated) else np.where(is_used, gaps, 0)


def _sums_of(term: Callable[[Any], Any], table: Floats | Extended) -> Extended:
    add_rows = _add_in_hardware if IS_IN_HARDWARE else _add_in_software
    sums = extended(np.zeros(table.shape[1:]))
    for rows in row_blocks(*table.shape):
        sums = add_rows(sums, extended(term(table[rows])))
    return sums


def _add_in_hardware(sums: Extended, rows: Extended) -> Extended:
    terms = np.concatenate([sums[np.newaxis], rows])
    return sums_of_products(terms, np.broadcast_to(np.longdouble(1), len(terms)))


@or_plainly
def _add_in_software(sums: Emulated, rows: Emulated) -> Emulated:
    width = math.prod(sums.shape)
    add_rows = _add_rows.compiled_instead_of(seconds_for(len(rows) * (_OPERATIONS_PER_ROW + width)))
    if (
        add_rows
        and _can_be_summed(so_far := sums.to_pair())
        and _can_be_summed(terms := rows.to_pair())
    ):
        high, low = (np.array(half).reshape(width) for half in so_far)
        add_rows(
            high, low, *(np.array(half, order="C").reshape(len(rows), width) for half in terms)
        )
        return Emulated((high.reshape(sums.shape), low.reshape(sums.shape)))
    for row in range(len(rows)):
        sums = sums + rows[row]
    return sums


def _can_be_summed(pair: Pair) -> bool:
    return pairs.is_in_range(pair[0], pairs.RANGE_FOR_SUMS)


@Kernel
def _add_rows(high: Floats, low: Floats, terms_high: Floats, terms_low: Floats) -> None:
    for row in range(len(terms_high)):
        for j in range(len(high)):
            high[j], low[j] = pairs.add((high[j], low[j]), (terms_high[row, j], terms_low[row, j]))
