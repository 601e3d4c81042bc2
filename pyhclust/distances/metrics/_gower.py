"""Gower's coefficient: a weighted mean of differences that each lie between 0 and 1."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyhclust.distances.metrics._column_kinds import ASYMMETRIC, NOMINAL
from pyhclust.distances.metrics._dist_formulas import ratio
from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.errors import InputError
from pyhclust.inputs._labels import name_of
from pyhclust.inputs._per_object import as_vector
from pyhclust.inputs._table import Table
from pyhclust.inputs._value_checks import checked_spreads, refuse_infinite
from pyhclust.messages._terms import named
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose

# Every other value lies at or above 0, so this one can mark an absence.
_ABSENT = -1.0


def gower(table: Table, kinds: Sequence[str], weights: Any) -> Floats:
    refuse_infinite(table)
    with np.errstate(over="ignore"):
        shifted = table.values - np.fmin.reduce(table.values)
    ranges = np.fmax.reduce(shifted)
    # Codes of categories stay whole, so that any two that differ are at least 1 apart.
    is_scaled = (ranges > 0) & (np.array(kinds) != NOMINAL)
    values = shifted / checked_spreads(np.where(is_scaled, ranges, 1), table)
    values[(values == 0) & (np.array(kinds) == ASYMMETRIC)] = _ABSENT
    return _GOWER.between_rows(values, _as_weights(weights, table))


def _as_weights(given: Any, table: Table) -> Floats:
    width = table.values.shape[1]
    if not np.iterable(given):
        given = [1 if given is None else given] * width
    weights = as_vector(given, table.columns, width, "weights", each="column")
    if weights.min() < 0:
        column = name_of(table.columns, weights.argmin())
        raise InputError(
            f"{named('weights')} cannot be negative, but column {column} has {weights.min():g}."
        )
    if not weights.any():
        raise InputError(f"{named('weights')} are all 0, so no column would count.")
    return weights


@helper
def _add_difference(tally: Tally, u: Value, v: Value, weight: float) -> Tally:
    total, counted = tally
    gap = abs(u - v)
    is_skipped = np.isnan(gap) | ((u == _ABSENT) & (v == _ABSENT))
    term = weight * choose(gap < 1, gap, 1.0)
    return total + choose(is_skipped, 0.0, term), counted + choose(is_skipped, 0.0, weight)


_GOWER = Metric(_add_difference, ratio)
