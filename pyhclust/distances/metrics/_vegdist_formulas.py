"""The usual metrics of `vegdist`, with their operations in the order that gives vegan's bits."""

import numpy as np

from pyhclust.distances.metrics._dist_formulas import (
    add_absolute,
    add_products,
    add_square,
    add_unless_missing,
    ratio,
    total_if_any_used,
)
from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose

# vegan reports anything smaller as 0.
_LEAST_REPORTED = 1e-15


@helper
def _add_abundances(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    difference, total = tally
    both = u + v
    is_missing = np.isnan(both)
    return difference + choose(is_missing, 0.0, abs(u - v)), total + choose(is_missing, 0.0, both)


@helper
def _add_known_abundances(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    difference, total = tally
    return difference + abs(u - v), total + (u + v)


@helper
def _add_canberra(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    return add_unless_missing(tally, abs(u - v) / (abs(u) + abs(v)))


@helper
def _add_shared(tally: Tally, u: Value, v: Value, p: float) -> Tally:
    """As `add_products`, but the first sum is of the lesser abundance."""
    sums = add_products(tally, u, v, p)
    shared = choose(np.isnan(u + v), 0.0, choose(u < v, u, v))
    return tally[0] + shared, sums[1], sums[2], sums[3], sums[4]


@helper
def _add_roots(tally: Tally, u: Value, v: Value, p: float) -> Tally:
    """As `add_products`, but the first sum is of the root of uv."""
    sums = add_products(tally, u, v, p)
    root = choose(np.isnan(u + v), 0.0, np.sqrt(u * v))
    return tally[0] + root, sums[1], sums[2], sums[3], sums[4]


@helper
def mean_term(tally: Tally, columns: int, p: float) -> Value:
    return reported(ratio(tally, columns, p))


@helper
def _jaccard(tally: Tally, columns: int, p: float) -> Value:
    bray = ratio(tally, columns, p)
    return reported(2 * bray / (1 + bray))


@helper
def total_of_terms(tally: Tally, columns: int, p: float) -> Value:
    return reported(total_if_any_used(tally, columns, p))


@helper
def _euclidean(tally: Tally, columns: int, p: float) -> Value:
    return reported(np.sqrt(total_if_any_used(tally, columns, p)))


@helper
def _kulczynski(tally: Tally, columns: int, _: float) -> Value:
    shared, _uu, _vv, u, v = tally
    return reported(1 - shared / v / 2 - shared / u / 2)


@helper
def _horn(tally: Tally, columns: int, _: float) -> Value:
    uv, uu, vv, u, v = tally
    return reported(1 - 2 * uv / (vv / v / v + uu / u / u) / v / u)


@helper
def _chord(tally: Tally, columns: int, _: float) -> Value:
    uv, uu, vv, _u, _v = tally
    return _chord_of(uv / np.sqrt(uu * vv))


@helper
def _hellinger(tally: Tally, columns: int, _: float) -> Value:
    roots, _uu, _vv, u, v = tally
    return _chord_of(roots / np.sqrt(u * v))


@helper
def _chord_of(cosine: Value) -> Value:
    """Rounding can put the cosine of two proportional rows above 1."""
    is_above_one = (cosine > 1) & (cosine < np.inf)
    return reported(np.sqrt(2 * (1 - choose(is_above_one, 1.0, cosine))))


@helper
def reported(value: Value) -> Value:
    return choose(value < _LEAST_REPORTED, 0.0, value)


BRAY, JACCARD = Metric(_add_abundances, mean_term), Metric(_add_abundances, _jaccard)
# With nothing missing, no value need be tested.
BRAY_OF_FINITE = Metric(_add_known_abundances, mean_term)
JACCARD_OF_FINITE = Metric(_add_known_abundances, _jaccard)
EUCLIDEAN = Metric(add_square, _euclidean)
MANHATTAN, MEAN_GAP = Metric(add_absolute, total_of_terms), Metric(add_absolute, mean_term)
CANBERRA = Metric(_add_canberra, mean_term)
KULCZYNSKI = Metric(_add_shared, _kulczynski, sums=5)
HORN = Metric(add_products, _horn, sums=5)
HELLINGER = Metric(_add_roots, _hellinger, sums=5)
CHORD = Metric(add_products, _chord, sums=5)
