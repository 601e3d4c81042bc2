"""Following through arithmetic whether dissimilarities are squares."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np


class Squaring(NamedTuple):
    times: int = 0  # squarings not yet undone by a root
    euclidean: bool = False  # undoing them all is known to give Euclidean distances

    def squared(self) -> "Squaring":
        return Squaring(self.times + 1, self.euclidean)

    def rooted(self) -> "Squaring":
        return Squaring(self.times - 1, self.euclidean) if self.times else Squaring()


_KEEP_THE_SCALE = (np.absolute, np.fabs, np.positive, np.rint)


def squaring_after(ufunc: np.ufunc, operands: Sequence[Any]) -> Squaring:
    """Each operand is the `Squaring` of a `Dist`, or a plain number or array."""
    first, last = operands[0], operands[-1]
    if isinstance(first, Squaring) and isinstance(last, Squaring):
        return _among_dists(ufunc, first, last)
    if isinstance(last, Squaring) and ufunc in (np.add, np.multiply):
        first, last = last, first
    if isinstance(first, Squaring) and np.ndim(last) == 0 and last > 0:
        return _with_positive_number(ufunc, first, float(last))
    return Squaring()


def _among_dists(ufunc: np.ufunc, first: Squaring, last: Squaring) -> Squaring:
    if ufunc is np.square:
        return first.squared()
    if ufunc is np.sqrt:
        return first.rooted()
    if ufunc in _KEEP_THE_SCALE:
        return first
    if ufunc is np.add and first.times == last.times:
        return Squaring(first.times, first.times == 1 and first.euclidean and last.euclidean)
    return Squaring()


def _with_positive_number(ufunc: np.ufunc, squaring: Squaring, number: float) -> Squaring:
    if ufunc in (np.multiply, np.divide):
        return squaring
    if ufunc is np.add:
        return Squaring(squaring.times)
    if ufunc is np.float_power:
        return {0.5: squaring.rooted(), 1: squaring}.get(number, Squaring())
    return Squaring()
