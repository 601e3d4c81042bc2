"""How far apart two dissimilarities can be by rounding alone."""

from typing import Any

import numpy as np

IN_DOUBLES = 1e-12
# Four units in the last place of single precision, in which many matrices are computed.
_IN_SINGLES = 2.0**-21


def rounding_at(size: Any, greatest: float) -> Any:
    """For values of this size among others up to `greatest`. 1 - r is rounded as if it were 1."""
    return np.maximum(IN_DOUBLES * greatest, _IN_SINGLES * np.maximum(size, min(1.0, greatest)))


def is_zero_but_for_rounding(least: float, greatest: float) -> bool:
    """Whether the least value is below 0 by no more than 1 - cosine can be, for two equal rows."""
    return bool(-rounding_at(0.0, greatest) <= least < 0)
