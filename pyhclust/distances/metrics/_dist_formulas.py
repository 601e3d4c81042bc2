"""The metrics of R's `dist`: what each column adds, and how the sum becomes a distance."""

import math
import sys

import numpy as np

from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.runtime.jit._kernels import helper

_SMALLEST_NORMAL = sys.float_info.min
# Lost in any sum of ones, yet enough to tell 0 / (shared zeros) from 0 / (no columns).
_NEGLIGIBLE = 1e-300


@helper
def add_unless_missing(tally: Tally, term: float) -> Tally:
    total, used = tally
    return (total, used) if np.isnan(term) else (total + term, used + 1)


@helper
def add_square(tally: Tally, u: float, v: float, _: float) -> Tally:
    return add_unless_missing(tally, (u - v) * (u - v))


@helper
def add_absolute(tally: Tally, u: float, v: float, _: float) -> Tally:
    return add_unless_missing(tally, abs(u - v))


@helper
def _add_power(tally: Tally, u: float, v: float, p: float) -> Tally:
    return add_unless_missing(tally, _power(abs(u - v), p))


@helper
def _keep_greatest(tally: Tally, u: float, v: float, _: float) -> Tally:
    greatest, used = tally
    gap = abs(u - v)
    return (gap if gap > greatest else greatest), (used if np.isnan(gap) else used + 1)


@helper
def _add_canberra(tally: Tally, u: float, v: float, _: float) -> Tally:
    gap, size = abs(u - v), abs(u) + abs(v)
    term = 1.0 if gap == np.inf else gap / size
    return add_unless_missing(tally, term if size > _SMALLEST_NORMAL else np.nan)


@helper
def _add_mismatch(tally: Tally, u: float, v: float, _: float) -> Tally:
    mismatches, present = tally
    if not (abs(u) < np.inf) & (abs(v) < np.inf):
        return tally
    either, only_one = (u != 0) | (v != 0), (u != 0) != (v != 0)
    return mismatches + (1.0 if only_one else 0.0), present + (1.0 if either else _NEGLIGIBLE)


@helper
def _sum_over_all_columns(tally: Tally, columns: int, _: float) -> float:
    total, used = tally
    return total / (used / columns)


@helper
def _root_of_sum(tally: Tally, columns: int, p: float) -> float:
    return math.sqrt(_sum_over_all_columns(tally, columns, p))


@helper
def _pth_root_of_sum(tally: Tally, columns: int, p: float) -> float:
    return _power(_sum_over_all_columns(tally, columns, p), 1 / p)


@helper
def _total_if_any_used(tally: Tally, columns: int, _: float) -> float:
    total, used = tally
    return total if used else np.nan


@helper
def _ratio(tally: Tally, columns: int, _: float) -> float:
    total, weight = tally
    return total / weight


@helper
def _power(base: float, exponent: float) -> float:
    return base * base if exponent == 2 else base**exponent


METRICS = {
    "euclidean": Metric(add_square, _root_of_sum),
    "maximum": Metric(_keep_greatest, _total_if_any_used),
    "manhattan": Metric(add_absolute, _sum_over_all_columns),
    "canberra": Metric(_add_canberra, _sum_over_all_columns),
    "binary": Metric(_add_mismatch, _ratio),
    "minkowski": Metric(_add_power, _pth_root_of_sum),
}


@helper
def add_finite_square(tally: Tally, u: float, v: float, _: float) -> Tally:
    return tally[0] + (u - v) * (u - v), 0.0


@helper
def _add_finite_absolute(tally: Tally, u: float, v: float, _: float) -> Tally:
    return tally[0] + abs(u - v), 0.0


@helper
def _root(tally: Tally, columns: int, _: float) -> float:
    return math.sqrt(tally[0])


@helper
def _total(tally: Tally, columns: int, _: float) -> float:
    return tally[0]


# With nothing missing there are no columns to count, which halves the work.
METRICS_FOR_FINITE_DATA = METRICS | {
    "euclidean": Metric(add_finite_square, _root, weighs=False),
    "manhattan": Metric(_add_finite_absolute, _total, weighs=False),
}
