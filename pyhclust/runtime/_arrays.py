"""The array types that kernels work on."""

import math
from collections.abc import Iterator
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

_CELLS_PER_BLOCK = 2**16

_Array = TypeVar("_Array", bound=NDArray[Any])
_Values = TypeVar("_Values", float, Floats)


def read_only(array: _Array) -> _Array:
    """A view that cannot be written through. The array itself stays as it is."""
    view = array.view()
    view.setflags(write=False)
    return view


def without_negative_zero(values: _Values) -> _Values:
    """-0.0 equals 0.0, but it prints differently and has other bytes. Adding 0 turns it into 0."""
    return values + 0.0


def stable_order(values: Floats) -> Ints:
    """The order that sorts them. The quick way places equal values by the kind of processor."""
    order = np.argsort(values)
    return order if np.diff(values[order]).all() else np.argsort(values, kind="stable")


def row_blocks(rows: int, *widths: int) -> Iterator[slice]:
    """A few rows at a time of an array of this shape, so that temporary arrays stay small."""
    step = max(1, _CELLS_PER_BLOCK // max(1, math.prod(widths)))
    return (slice(first, min(first + step, rows)) for first in range(0, rows, step))
