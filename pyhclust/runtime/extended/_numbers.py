"""Arrays of 80-bit numbers, and the sums and means that R takes in them."""

import math
from typing import Any, TypeAlias

import numpy as np

from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.runtime.extended import _pairs as pairs
from pyhclust.runtime.extended._emulated import Emulated
from pyhclust.runtime.extended._pairs import Pair
from pyhclust.runtime.jit._kernels import Kernel

# A `longdouble` array or an `Emulated`. Either has + - * / and indexing, and mixes with doubles.
Extended: TypeAlias = Any

_CELLS_PER_BLOCK = 2**16
_OPERATIONS_PER_STEP = {True: 500, False: 20}
# However short a row of `Emulated` is, adding it costs as much as this many operations.
_OPERATIONS_PER_ROW = 500


def _has_64_bit_mantissa() -> bool:
    """Tried and not looked up, since some emulators and precision modes round the type short."""
    one = np.longdouble(1)
    return bool(one + 2.0**-63 != one and one + 2.0**-64 == one)


IS_IN_HARDWARE = _has_64_bit_mantissa()


def extended(values: Floats | Extended) -> Extended:
    return np.asarray(values, np.longdouble) if IS_IN_HARDWARE else Emulated.of(values)


def to_doubles(numbers: Extended) -> Floats:
    return numbers.to_doubles() if isinstance(numbers, Emulated) else np.array(numbers, np.float64)


def square_root(numbers: Extended) -> Extended:
    return numbers.square_root() if isinstance(numbers, Emulated) else np.sqrt(numbers)


def as_pair(numbers: Extended) -> Pair | None:
    """The numbers as kernels take them, or None if they are too large or too small for that."""
    if isinstance(numbers, Emulated):
        high, low = numbers.to_pair()
    else:
        high = to_doubles(numbers)
        low = to_doubles(numbers - high)
        high[(high == 0) & (numbers != 0)] = np.inf
    return (high, low) if pairs.is_in_range(high) else None


def work_of(operations: int) -> int:
    """What so many products and sums of arrays cost, in steps of an interpreted kernel."""
    return operations // (_OPERATIONS_PER_STEP[IS_IN_HARDWARE])


def column_sums(terms: Floats | Extended) -> Extended:
    """R's `sum` of each column: one term after another. `np.sum` adds in pairs, which differs."""
    sums = extended(np.zeros(terms.shape[1:]))
    rows = max(1, _CELLS_PER_BLOCK // max(1, math.prod(terms.shape[1:])))
    for first in range(0, len(terms), rows):
        add_rows = _add_in_hardware if IS_IN_HARDWARE else _add_in_software
        sums = add_rows(sums, extended(terms[first : first + rows]))
    return sums


def sums_of_products(u: Extended, v: Extended) -> Extended:
    """`column_sums(u * v)`. With no BLAS for `longdouble`, NumPy adds the products in order."""
    return column_sums(u * v) if isinstance(u, Emulated) else np.vecdot(u.T, v.T).T


def column_means(values: Floats) -> Floats:
    """R's `colMeans`, skipping missing values."""
    is_present = ~np.isnan(values)
    return to_doubles(means_where(is_present, values))


def refined_means(values: Floats) -> Floats:
    """R's `mean` of each column, skipping missing values. A second pass corrects the first."""
    is_present = ~np.isnan(values)
    first = means_where(is_present, values)
    gaps = centred_where(is_present, values, first)
    return to_doubles(first + column_sums(gaps) / is_present.sum(axis=0))


def means_where(is_used: Bools, values: Floats) -> Extended:
    return column_sums(np.where(is_used, values, 0)) / is_used.sum(axis=0)


def centred_where(is_used: Bools, values: Floats, centres: Extended) -> Extended:
    """The values less their column's centre, and 0, which changes no sum, where they are unused."""
    gaps = values - centres
    return gaps.or_zero(is_used) if isinstance(gaps, Emulated) else np.where(is_used, gaps, 0)


def _add_in_hardware(sums: Extended, rows: Extended) -> Extended:
    return np.add.accumulate(np.concatenate([sums[np.newaxis], rows]))[-1]


def _add_in_software(sums: Emulated, rows: Emulated) -> Emulated:
    width = math.prod(sums.shape)
    add_rows = _add_rows.compiled_for(work_of(len(rows) * (_OPERATIONS_PER_ROW + width)))
    if add_rows and (so_far := as_pair(sums)) and (terms := as_pair(rows)):
        high, low = (np.array(half).reshape(width) for half in so_far)
        add_rows(high, low, *(np.ascontiguousarray(half).reshape(-1, width) for half in terms))
        return Emulated((high.reshape(sums.shape), low.reshape(sums.shape)))
    for row in range(len(rows)):
        sums = sums + rows[row]
    return sums


@Kernel
def _add_rows(high: Floats, low: Floats, terms_high: Floats, terms_low: Floats) -> None:
    for row in range(len(terms_high)):
        for j in range(len(high)):
            high[j], low[j] = pairs.add((high[j], low[j]), (terms_high[row, j], terms_low[row, j]))
