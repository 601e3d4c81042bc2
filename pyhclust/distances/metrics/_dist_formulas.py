"""The metrics of `dist`: what each column adds, and how the sums become a distance.

A step gets the two rows' values u and v, and the column's parameter, which only Minkowski's uses.
"""

import sys

import numpy as np

from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose

_SMALLEST_NORMAL = sys.float_info.min
# Two rows of zeros are at a binary distance of 0, but two with no usable column at NaN. Counting
# a shared zero as this much gives 0 / tiny for the first, and is lost in any sum of ones.
_NEGLIGIBLE = 1e-300


@helper
def add_unless_missing(tally: Tally, term: Value) -> Tally:
    total, used = tally
    is_missing = np.isnan(term)
    return total + choose(is_missing, 0.0, term), used + choose(is_missing, 0.0, 1.0)


@helper
def add_square(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    gap = u - v
    return add_unless_missing(tally, gap * gap)


@helper
def add_absolute(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    return add_unless_missing(tally, abs(u - v))


@helper
def _add_power(tally: Tally, u: Value, v: Value, p: float) -> Tally:
    return add_unless_missing(tally, _power(abs(u - v), p))


@helper
def _keep_greatest(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    greatest, used = tally
    gap = abs(u - v)
    return choose(gap > greatest, gap, greatest), used + choose(np.isnan(gap), 0.0, 1.0)


@helper
def _add_canberra(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    gap, size = abs(u - v), abs(u) + abs(v)
    term = choose(gap == np.inf, 1.0, gap / size)
    return add_unless_missing(tally, choose(size > _SMALLEST_NORMAL, term, np.nan))


@helper
def _add_mismatch(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    mismatches, present = tally
    is_usable = (abs(u) < np.inf) & (abs(v) < np.inf)
    in_one, weight = (u != 0) != (v != 0), choose((u != 0) | (v != 0), 1.0, _NEGLIGIBLE)
    return mismatches + choose(is_usable & in_one, 1.0, 0.0), present + choose(
        is_usable, weight, 0.0
    )


@helper
def add_products(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    """Over the columns that both rows have: the sums of uv, of u², of v², of u and of v."""
    is_missing = np.isnan(u + v)
    u, v = choose(is_missing, 0.0, u), choose(is_missing, 0.0, v)
    return tally[0] + u * v, tally[1] + u * u, tally[2] + v * v, tally[3] + u, tally[4] + v


@helper
def _sum_over_all_columns(tally: Tally, columns: int, _: float) -> Value:
    total, used = tally
    return total / (used / columns)


@helper
def _root_of_sum(tally: Tally, columns: int, p: float) -> Value:
    return np.sqrt(_sum_over_all_columns(tally, columns, p))


@helper
def _pth_root_of_sum(tally: Tally, columns: int, p: float) -> Value:
    return _power(_sum_over_all_columns(tally, columns, p), 1 / p)


@helper
def total_if_any_used(tally: Tally, columns: int, _: float) -> Value:
    total, used = tally
    return choose(used > 0, total, np.nan)


@helper
def ratio(tally: Tally, columns: int, _: float) -> Value:
    total, weight = tally
    return total / weight


@helper
def _one_less_cosine(tally: Tally, columns: int, _: float) -> Value:
    distance = 1 - tally[0] / np.sqrt(tally[1] * tally[2])
    return choose(distance < 0, 0.0, distance)


@helper
def _power(base: Value, exponent: float) -> Value:
    """`np.power` has vector routines that differ from the C library's `pow`, which R calls."""
    return base * base if exponent == 2 else np.float_power(base, exponent)


METRICS_OF_R = {
    "euclidean": Metric(add_square, _root_of_sum),
    "maximum": Metric(_keep_greatest, total_if_any_used),
    "manhattan": Metric(add_absolute, _sum_over_all_columns),
    "canberra": Metric(_add_canberra, _sum_over_all_columns),
    "binary": Metric(_add_mismatch, ratio),
    "minkowski": Metric(_add_power, _pth_root_of_sum),
}
METRICS = METRICS_OF_R | {"cosine": Metric(add_products, _one_less_cosine, sums=5)}


@helper
def add_finite_square(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    """In place, which saves the plain form two temporary arrays."""
    total = u - v
    total *= total
    total += tally[0]
    return (total,)


@helper
def _add_finite_absolute(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    return (tally[0] + abs(u - v),)


@helper
def _keep_finite_greatest(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    gap = abs(u - v)
    return (choose(gap > tally[0], gap, tally[0]),)


@helper
def _add_finite_power(tally: Tally, u: Value, v: Value, p: float) -> Tally:
    return (tally[0] + _power(abs(u - v), p),)


@helper
def _pth_root(tally: Tally, columns: int, p: float) -> Value:
    return _power(tally[0], 1 / p)


@helper
def _root(tally: Tally, columns: int, _: float) -> Value:
    return np.sqrt(tally[0])


@helper
def _total(tally: Tally, columns: int, _: float) -> Value:
    return tally[0]


# With nothing missing there are no columns to count, which halves the work.
METRICS_FOR_FINITE_DATA = METRICS | {
    "euclidean": Metric(add_finite_square, _root, sums=1, slowness=0.3),
    "manhattan": Metric(_add_finite_absolute, _total, sums=1, slowness=0.4),
    "maximum": Metric(_keep_finite_greatest, _total, sums=1),
    "minkowski": Metric(_add_finite_power, _pth_root, sums=1),
}
