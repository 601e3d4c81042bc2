"""How an index picks its k. A tie goes to the least k, and an undefined value is skipped."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyhclust.inputs._labels import Series

# From an index's values and its critical values, by k, to the k that it picks and its value there.
Rule: TypeAlias = Callable[[Series, Series], tuple[float, float]]

_ALPHA_OF_BEALE = 0.1
_NO_PICK = np.nan, np.nan


def greatest(values: Series, _: Series) -> tuple[float, float]:
    return _first(values, values == values.max())


def least(values: Series, _: Series) -> tuple[float, float]:
    return _first(values, values == values.min())


def greatest_jump(values: Series, _: Series) -> tuple[float, float]:
    return greatest(values.diff().abs(), _)


def greatest_bend(values: Series, _: Series) -> tuple[float, float]:
    return greatest(values.diff().diff().shift(-1), _)


def least_bend(values: Series, _: Series) -> tuple[float, float]:
    return least(values.diff().diff().shift(-1), _)


def first_at_least(values: Series, critical: Series) -> tuple[float, float]:
    return _first(values, values >= critical)


def first_at_most(values: Series, critical: Series) -> tuple[float, float]:
    return _first(values, values <= critical)


def first_not_significant(values: Series, p_values: Series) -> tuple[float, float]:
    return _first(values, p_values >= _ALPHA_OF_BEALE)


def last_before_1(values: Series, _: Series) -> tuple[float, float]:
    """Quirk: the usual rule looks for the last run of values below 1, and not for the first."""
    k = _first(values, values < 1)[0] - 1
    return k, values.get(k, np.nan)


def none(*_: Series) -> tuple[float, float]:
    """NbClust only plots the index, and reports 0."""
    return 0, 0


def _first(values: Series, is_chosen: Series) -> tuple[float, float]:
    return next(zip(values.index[is_chosen], values[is_chosen], strict=True), _NO_PICK)
