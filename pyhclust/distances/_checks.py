"""Checking the `d` of a public function."""

import sys
from typing import Any

import numpy as np

from pyhclust.distances._condensed import (
    object_count,
    pair_count,
    pairs_at,
)
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError, SquaringWarning
from pyhclust.inputs._labels import name_of
from pyhclust.inputs._table import as_array, as_table
from pyhclust.runtime._arguments import as_flag
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import counted, warn


def borrow_dist(d: Any) -> Dist:
    """The `d` of a public function as a `Dist` of two or more objects, without a copy."""
    if not isinstance(d, Dist) and len(shape := as_array(d, "d").shape) != 1:
        got = " × ".join(map(str, shape)) + " matrix" if shape else type(d).__name__
        raise InputError(
            f"d must be a Dist or a condensed vector, not a {got}. Use as_dist(m) for a square "
            "matrix of dissimilarities, or dist(x) for a table of observations."
        )
    borrowed = d if isinstance(d, Dist) else Dist(condensed_values(d, "d"))
    if len(borrowed) == 0:
        raise InputError("At least two objects are needed, and d has no pair of them.")
    return borrowed


def check_finite(d: Dist) -> float:
    """Name the first missing or infinite dissimilarity, or else return the greatest magnitude."""
    greatest = float(np.maximum(d.values.max(), -d.values.min()))
    if greatest < np.inf:
        return greatest
    finite = np.isfinite(d.values)
    if len(d) > 1 and np.isnan(d.values).all():
        raise InputError(
            "Every dissimilarity is missing (NaN). Either no two rows share a usable column, or "
            "hclust has used up these distances with overwrite=True."
        )
    position, others = int(finite.argmin()), len(finite) - np.count_nonzero(finite) - 1
    if np.isnan(d.values[position]):
        state, cause = "missing (NaN)", "no column has a usable value in both rows"
    else:
        state, cause = "infinite", "one of the rows holds an infinite or enormous value"
    also = f" ({counted(int(others), 'other pair')} also not finite)" if others else ""
    raise InputError(
        f"The dissimilarity between {pair_name(d, position)} is {state}{also}. The usual cause is "
        f"that {cause}. Drop one of them, or correct the data."
    )


def check_summable(d: Dist, power: int = 1) -> None:
    """Check that the sum of all the dissimilarities, raised to this power, is sure to be finite."""
    limit = (sys.float_info.max / (4 * len(d))) ** (1 / power)
    if check_finite(d) >= limit:
        raise overflow_error(d)


def overflow_error(d: Dist) -> InputError:
    position = max(d.values.argmin(), d.values.argmax(), key=lambda at: abs(d.values[at]))
    return InputError(
        "The distances between clusters overflow. The greatest dissimilarity, between "
        f"{pair_name(d, int(position))}, is {d.values[position]:.7g}. Scale them all down."
    )


def refuse_negative(d: Dist, needed_by: str) -> None:
    if d.values.min() < 0:
        position = int(d.values.argmin())
        raise InputError(
            f"{needed_by} is not defined for negative values, and {pair_name(d, position)} have "
            f"{d.values[position]:.7g}."
        )


def warn_if_squared_again(d: Dist, squarer: str | None, check_squaring: Any) -> None:
    """`squarer` names the method, if it is one that squares its input."""
    if as_flag(check_squaring, "check_squaring") and squarer and d.squared:
        warn(
            f"{squarer} got squared distances and squared them again, so it worked on fourth "
            "powers. Pass the unsquared ones; check_squaring=False silences this.",
            SquaringWarning,
        )


def pair_name(d: Dist, position: int) -> str:
    i, j = map(int, pairs_at(d.size, position))
    return f"rows {name_of(d.labels, i)} and {name_of(d.labels, j)}"


def condensed_values(vector: Any, argument: str) -> Floats:
    is_ready = type(vector) is np.ndarray and vector.dtype == np.float64  # saves a pass over it
    values = np.ascontiguousarray(vector if is_ready else as_table(vector, argument).values[:, 0])
    n = object_count(len(values))
    if pair_count(n) != len(values):
        raise InputError(
            f"{argument} has {len(values):,} values, which no condensed matrix has: {n:,} objects "
            f"give {pair_count(n):,}, and {n + 1:,} give {pair_count(n + 1):,}. If they are "
            "observations, use dist(x)."
        )
    return values


def non_negative_dist(d: Any, needed_by: str) -> Dist:
    checked = borrow_dist(d)
    check_finite(checked)
    refuse_negative(checked, needed_by)
    return checked
