"""An array of 80-bit numbers for machines that have none: pairs of doubles, and exponents."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyhclust.arithmetic.extended import _pairs as pairs
from pyhclust.arithmetic.extended._pairs import Pair
from pyhclust.runtime._arrays import Bools, Floats

# Zero has the least exponent, so that adding it shifts nothing else.
_EXPONENT_OF_ZERO = -(2**20)
# A term that is this many bits below the other cannot change their sum.
_FARTHEST_SHIFT = 200
_LEAST_DOUBLE, _LEAST_NORMAL_EXPONENT = 2.0**-1074, -1021


class Emulated:
    """Each element is `(high + low) * 2 ** exponent`, with `high` from 0.5 up to 1 in size.

    It broadcasts and is indexed as a NumPy array is, and mixes with arrays of doubles.
    """

    __array_ufunc__ = None  # so that `array - emulated` comes here

    def __init__(self, pair: Pair, exponent: Any = 0) -> None:
        self._high, shift = np.frexp(pair[0])
        self._low = np.ldexp(pair[1], -shift)
        self._exponent = np.where(self._high == 0, _EXPONENT_OF_ZERO, exponent + shift)

    @classmethod
    def of(cls, given: "ArrayLike | Emulated") -> "Emulated":
        return given if isinstance(given, Emulated) else cls((np.asarray(given, np.float64), 0.0))

    @property
    def shape(self) -> tuple[int, ...]:
        return np.shape(self._high)

    def __len__(self) -> int:
        return len(self._high)

    def __getitem__(self, key: Any) -> "Emulated":
        return Emulated((self._high[key], self._low[key]), self._exponent[key])

    def __neg__(self) -> "Emulated":
        return Emulated((-self._high, -self._low), self._exponent)

    @np.errstate(all="ignore")
    def __add__(self, given: "ArrayLike | Emulated") -> "Emulated":
        other = Emulated.of(given)
        exponent = np.maximum(self._exponent, other._exponent)
        total = pairs.add(self._in_units_of(exponent), other._in_units_of(exponent))
        return _unless_special(total, exponent, self._high + other._high)

    def __sub__(self, given: "ArrayLike | Emulated") -> "Emulated":
        return self + -Emulated.of(given)

    def __rsub__(self, given: ArrayLike) -> "Emulated":
        return -self + given

    @np.errstate(all="ignore")
    def __mul__(self, given: "ArrayLike | Emulated") -> "Emulated":
        other = Emulated.of(given)
        product = pairs.multiply((self._high, self._low), (other._high, other._low))
        return _unless_special(product, self._exponent + other._exponent, self._high * other._high)

    @np.errstate(all="ignore")
    def __truediv__(self, given: "ArrayLike | Emulated") -> "Emulated":
        other = Emulated.of(given)
        quotient = pairs.divide((self._high, self._low), (other._high, other._low))
        return _unless_special(quotient, self._exponent - other._exponent, self._high / other._high)

    @np.errstate(all="ignore")
    def square_root(self) -> "Emulated":
        half = self._exponent // 2
        root = pairs.square_root(self._in_units_of(2 * half))
        return _unless_special(root, half, np.sqrt(self._high))

    def or_zero(self, is_kept: Bools) -> "Emulated":
        pair = np.where(is_kept, self._high, 0), np.where(is_kept, self._low, 0)
        return Emulated(pair, self._exponent)

    @np.errstate(all="ignore")
    def to_doubles(self) -> Floats:
        nearest, lost = pairs.two_sum(self._high, self._low)
        doubles = np.ldexp(nearest, self._exponent)
        # A subnormal result has been rounded twice, which is wrong if the first made a tie.
        dropped = nearest - np.ldexp(doubles, -self._exponent)
        is_tie = 2 * np.abs(dropped) == np.ldexp(_LEAST_DOUBLE, -self._exponent)
        is_past = is_tie & np.isfinite(dropped) & (lost * dropped > 0)
        return np.where(is_past, doubles + np.sign(lost) * _LEAST_DOUBLE, doubles)

    @np.errstate(all="ignore")
    def to_pair(self) -> Pair:
        """Without the exponents. What underflows keeps a size, and so shows as out of range."""
        exponent = np.maximum(self._exponent, _LEAST_NORMAL_EXPONENT)
        return np.ldexp(self._high, exponent), np.ldexp(self._low, exponent)

    def _in_units_of(self, exponent: Any) -> Pair:
        shift = np.maximum(self._exponent - exponent, -_FARTHEST_SHIFT)
        return np.ldexp(self._high, shift), np.ldexp(self._low, shift)


def _unless_special(result: Pair, exponent: Any, in_doubles: Any) -> Emulated:
    """With an infinity, a NaN or a division by 0, pairs give NaN, and plain doubles are right."""
    is_special = np.isnan(result[1])
    pair = np.where(is_special, in_doubles, result[0]), np.where(is_special, 0.0, result[1])
    return Emulated(pair, exponent)
