"""The array types that kernels work on."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]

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
