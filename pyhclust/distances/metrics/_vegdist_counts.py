"""vegan's indices that were made for counts of individuals, and the alternative Gower index."""

import math

import numpy as np

from pyhclust.distances.metrics._dist_formulas import add_products, add_unless_missing
from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.distances.metrics._vegdist_formulas import mean_term, reported, total_of_terms
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose, log

_LOG_OF_TWO = math.log(2)
_LEAST_FOR_CAO, _NEAR_A_COUNT = 0.1, 0.01
# In the plain form, a logarithm takes about so many times as long as a sum.
_SLOWNESS_OF_LOGARITHMS = 50


@helper
def _add_unless_both_zero(tally: Tally, u: Value, v: Value, term: Value) -> Tally:
    is_skipped = np.isnan(u + v) | ((u == 0) & (v == 0))
    return tally[0] + choose(is_skipped, 0.0, term), tally[1] + choose(is_skipped, 0.0, 1.0)


@helper
def _add_gap_of_present(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    return add_unless_missing(tally, choose((u > 0) | (v > 0), abs(u - v), np.nan))


@helper
def _add_clark(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    share = (u - v) / (u + v)
    return _add_unless_both_zero(tally, u, v, choose(u + v <= 0, np.inf, share * share))


@helper
def _clark(tally: Tally, columns: int, _: float) -> Value:
    return reported(np.sqrt(tally[0] / tally[1]))


@helper
def _add_binomial(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    """An unused logarithm is taken of 1, since the C library is slow to find that 0 has none."""
    both = u + v
    of_both = log(choose((u > 0) | (v > 0), both, 1.0))
    of_u = choose(u > 0, u * (log(choose(u > 0, u, 1.0)) - of_both), 0.0)
    of_v = choose(v > 0, v * (log(choose(v > 0, v, 1.0)) - of_both), 0.0)
    return _add_unless_both_zero(tally, u, v, (of_u + of_v + both * _LOG_OF_TWO) / both)


@helper
def _add_cao(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    a = choose(u < _LEAST_FOR_CAO, _LEAST_FOR_CAO, u)
    b = choose(v < _LEAST_FOR_CAO, _LEAST_FOR_CAO, v)
    term = log(a + b) - _LOG_OF_TWO - (a * log(b) + b * log(a)) / (a + b)
    return _add_unless_both_zero(tally, u, v, term)


@helper
def _add_pairs_of_individuals(tally: Tally, u: Value, v: Value, p: float) -> Tally:
    """As `add_products`, but with u(u - 1) and v(v - 1) in place of the squares."""
    sums, is_missing = add_products(tally, u, v, p), np.isnan(u + v)
    uu, vv = choose(is_missing, 0.0, u * (u - 1)), choose(is_missing, 0.0, v * (v - 1))
    return sums[0], tally[1] + uu, tally[2] + vv, sums[3], sums[4]


@helper
def _morisita(tally: Tally, columns: int, _: float) -> Value:
    uv, uu, vv, u, v = tally
    overlap = 2 * uv / (vv / v / (v - 1) + uu / u / (u - 1)) / v / u
    return reported(1 - choose(uv == 0, 0.0, overlap))


@helper
def _add_chao(tally: Tally, u: Value, v: Value, _: float) -> Tally:
    return _add_seen_from(tally[:5], u, v) + _add_seen_from(tally[5:], v, u)


@helper
def _add_seen_from(tally: Tally, own: Value, other: Value) -> Tally:
    """One row's individuals: all, those of shared species, and of those the other has once."""
    individuals, in_shared, in_singletons, singletons, doubletons = tally
    is_shared = (own > 0) & (other > 0)
    is_singleton = is_shared & (abs(other - 1) < _NEAR_A_COUNT)
    return (
        individuals + choose(np.isnan(own + other), 0.0, own),
        in_shared + choose(is_shared, own, 0.0),
        in_singletons + choose(is_singleton, own, 0.0),
        singletons + choose(is_singleton, 1.0, 0.0),
        doubletons + choose(is_shared & (abs(other - 2) < _NEAR_A_COUNT), 1.0, 0.0),
    )


@helper
def _chao(tally: Tally, columns: int, _: float) -> Value:
    u, v = _share_in_common(tally[:5], tally[5]), _share_in_common(tally[5:], tally[0])
    if_none_shared = choose((tally[0] == 0) & (tally[5] == 0), np.nan, 1.0)
    return reported(choose(tally[1] > 0, 1 - u * v / (u + v - u * v), if_none_shared))


@helper
def _share_in_common(tally: Tally, others: Value) -> Value:
    """Of one row's individuals, allowing for shared species that the other row has missed."""
    individuals, in_shared, in_singletons, singletons, doubletons = tally
    missed = (others - 1) / others * singletons / choose(doubletons < 1, 1.0, doubletons) / 2
    share = in_shared / individuals + missed * in_singletons / individuals
    return choose(share > 1, 1.0, share)


ALT_GOWER = Metric(_add_gap_of_present, mean_term)
CLARK = Metric(_add_clark, _clark)
BINOMIAL = Metric(_add_binomial, total_of_terms, slowness=_SLOWNESS_OF_LOGARITHMS)
CAO = Metric(_add_cao, mean_term, slowness=_SLOWNESS_OF_LOGARITHMS)
MORISITA = Metric(_add_pairs_of_individuals, _morisita, sums=5)
CHAO = Metric(_add_chao, _chao, sums=10)
