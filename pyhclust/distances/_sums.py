"""Sums as R takes them: one term after another, in extended precision."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

LongFloats = NDArray[np.longdouble]


def long_sum(terms: NDArray[Any]) -> LongFloats:
    """The sum down each column, not yet rounded. `np.sum` adds in pairs, which differs."""
    if len(terms) == 0:
        return np.zeros(terms.shape[1:], np.longdouble)
    total: LongFloats = np.add.accumulate(terms, axis=0, dtype=np.longdouble)[-1]
    return total


def long_mean(terms: NDArray[Any]) -> LongFloats:
    """R's `mean`, not yet rounded: a second pass corrects the first."""
    first = long_sum(terms) / len(terms)
    return first + long_sum(terms - first) / len(terms)
