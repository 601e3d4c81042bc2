"""Machine instructions that kernels can use. These are their plain forms, for a single thread."""

import math
from typing import Any, TypeAlias

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints

# What a formula works on: a float in a kernel, and a whole array in a plain form.
Value: TypeAlias = Any


def choose(condition: Any, if_true: Any, if_false: Any) -> Any:
    """One of two floats, with no branch. It takes arrays too, so a formula can serve both forms."""
    return np.where(condition, if_true, if_false)


def log(value: Value) -> Value:
    """The C library's, as in a kernel. NumPy has vector routines whose last bit can differ."""
    return np.vectorize(lambda x: math.log(x) if x > 0 else np.log(x), otypes=[float])(value)


def exp(value: Value) -> Value:
    return np.vectorize(lambda x: math.exp(x) if x < 709 else np.exp(x), otypes=[float])(value)


def leading_power(value: Value) -> Value:
    """The greatest power of two that is not above the size of a number, by Rump's method."""
    spread = value * (2.0**52 + 1)
    return abs(spread - spread * (1 - 2.0**-53))


def product_error(a: Any, b: Any, product: Any) -> Any:
    """Exactly what rounding lost from `product = a * b`, by Dekker's method. Takes arrays too."""
    (a1, a2), (b1, b2) = _halves(a), _halves(b)
    return ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def _halves(value: Any) -> tuple[Any, Any]:
    """Two parts of 26 bits, whose products are exact."""
    spread = value * (2.0**27 + 1)
    upper = spread - (spread - value)
    return upper, value - upper


def long_double(value: float) -> Any:
    """In 80 bits. A kernel may use this only if `_numbers.IS_IN_HARDWARE`."""
    return np.longdouble(value)


def prefetch(array: Floats, index: int) -> None:
    """Start loading `array[index]` into the cache."""


def atomic_read(array: Ints, index: int) -> int:
    """Also sees everything that was written before this element last changed."""
    return int(array[index])


def atomic_add(array: Ints, index: int, amount: int) -> None:
    array[index] += amount


def atomic_replace(array: Ints, index: int, old: int, new: int) -> bool:
    """Store `new` if the element is still `old`, and say whether it was."""
    if array[index] != old:
        return False
    array[index] = new
    return True


def give_way() -> None:
    """Let another thread have this processor, if one is waiting for it."""
