"""Checking the `d` of a public function."""

import sys
from dataclasses import replace
from typing import Any

import numpy as np

from pyhclust.arithmetic._rounding import is_zero_but_for_rounding
from pyhclust.distances._condensed import object_count, pair_count, pairs_at, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError, SquaringWarning
from pyhclust.inputs._labels import as_index, name_of
from pyhclust.inputs._table import as_table
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import counted, listed, warn
from pyhclust.runtime._arrays import Bools, Floats

_CAUSES_IN_ONE_ROW = "only missing values, or under a correlation a row with one value throughout"
_IF_CORRELATED = " If it has just a few missing values, correlate with {use}."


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
    position, count = int(finite.argmin()), len(finite) - int(np.count_nonzero(finite))
    state = "missing (NaN)" if np.isnan(d.values[position]) else "infinite"
    if culprits := _rows_behind(d, finite, count):
        is_correlation = d.method in ("pearson", "spearman", "kendall")
        cause = "infinite or enormous values" if state == "infinite" else _CAUSES_IN_ONE_ROW
        raise InputError(
            f"{count:,} dissimilarities are {state}, and each of them "
            f"involves {culprits}. The usual cause is a row with {cause}. Drop it, or correct "
            "it." + advice(_IF_CORRELATED, use="pairwise.complete.obs") * is_correlation
        )
    cause = (
        "one of the rows holds an infinite or enormous value"
        if state == "infinite"
        else "no column has a usable value in both rows"
    )
    also = f" ({counted(count - 1, 'other pair')} also not finite)" if count > 1 else ""
    raise InputError(
        f"The dissimilarity between {pair_name(d, position)} is {state}{also}. The usual cause is "
        f"that {cause}. Drop one of them, or correct the data."
    )


def _rows_behind(d: Dist, finite: Bools, count: int) -> str | None:
    """The one row that all the bad pairs share, or the few rows that are bad with every other."""
    n, bad_pairs = d.size, np.zeros(d.size, np.int64)
    for i in range(n):
        is_bad = ~finite[row_span(n, i)]
        bad_pairs[i] += np.count_nonzero(is_bad)
        bad_pairs[i + 1 :] += is_bad
    rows = np.flatnonzero((bad_pairs == count) | (bad_pairs == n - 1))
    covered = (
        count
        if len(rows) == 1 and bad_pairs[rows[0]] == count
        else (pair_count(n) - pair_count(n - len(rows)))
    )
    if count == 1 or covered != count or len(rows) == n:
        return None
    return f"{'row' if len(rows) == 1 else 'one of the rows'} {listed(as_index(d.labels, n)[rows])}"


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


def without_negatives(d: Dist, needed_by: str) -> Dist:
    """What is below 0 by rounding alone becomes 0, and anything less is refused."""
    least = d.values.min()
    if is_zero_but_for_rounding(least, d.values.max() if least < 0 else 0):
        return replace(d, values=np.maximum(d.values, 0))
    if least < 0:
        raise InputError(
            f"{needed_by} is not defined for negative values, and "
            f"{pair_name(d, int(d.values.argmin()))} have {least:.7g}."
        )
    return d


def warn_if_squared_again(d: Dist, squarer: str | None, check_squaring: Any) -> None:
    """`squarer` names the method, if it is one that squares its input."""
    if as_flag(check_squaring, "check_squaring") and squarer and d.squared:
        warn(
            f"{squarer} got squared distances and squared them again, so it worked on fourth "
            f"powers. Pass the unsquared ones{how_to_silence()}.",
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


def how_to_silence() -> str:
    return advice("; {check_squaring} silences this", check_squaring=False)
