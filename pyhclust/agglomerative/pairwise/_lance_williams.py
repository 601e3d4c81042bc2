"""The Lance-Williams formulas: the distance from a cluster k to the union of clusters a and b.

Throughout, x = d(a, k), y = d(b, k) and h = d(a, b), and na, nb and nk are the sizes. Each formula
takes its operations in the order that gives R's last bit, which decides ties: do not simplify.
The plain form passes arrays for x, y and nk, with an entry for every k.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose

(
    SINGLE,
    COMPLETE,
    AVERAGE,
    MCQUITTY,
    WARD,
    CENTROID,
    MEDIAN,
    AGNES_AVERAGE,
    AGNES_WARD,
    FLEXIBLE,
    FLEXIBLE_AVERAGE,
) = range(11)


class Linkage(NamedTuple):
    """How clusters are compared."""

    formula: int
    squares_input: bool = False
    last_tie_wins: bool = False
    weights: tuple[float, float, float, float] = (0.0, 0.0, 0.0, 0.0)  # of the flexible formulas


class Merge(NamedTuple):
    """Two slots, a < b, with the sizes of their clusters and the distance between them."""

    a: int
    b: int
    na: Value
    nb: Value
    h: Value


@helper
def distance_to_union(linkage: Linkage, merge: Merge, x: Value, y: Value, nk: Value) -> Value:
    formula, na, nb, h = linkage.formula, merge.na, merge.nb, merge.h
    if formula == SINGLE:
        return choose(y < x, y, x)
    if formula == COMPLETE:
        return choose(y > x, y, x)
    if formula == AVERAGE:
        return _average(x, y, na, nb)
    if formula == MCQUITTY:
        return _mcquitty(x, y)
    if formula == WARD:
        return _ward(x, y, h, na, nb, nk)
    if formula == CENTROID:
        return _centroid(x, y, h, na, nb)
    if formula == MEDIAN:
        return _median(x, y, h)
    if formula == AGNES_AVERAGE:
        return _agnes_average(x, y, na, nb)
    if formula == AGNES_WARD:
        return _agnes_ward(x, y, h, na, nb, nk)
    alpha1, alpha2, beta, gamma = linkage.weights
    if formula == FLEXIBLE_AVERAGE:
        alpha1, alpha2 = alpha1 * na / (na + nb), alpha2 * nb / (na + nb)
    elif formula != FLEXIBLE:
        return np.nan  # a formula without a branch here, which then ends in an error
    return alpha1 * x + alpha2 * y + beta * h + gamma * abs(x - y)


@helper
def _average(x: Value, y: Value, na: float, nb: float) -> Value:
    return (na * x + nb * y) / (na + nb)


@helper
def _mcquitty(x: Value, y: Value) -> Value:
    return (x + y) / 2


@helper
def _ward(x: Value, y: Value, h: float, na: float, nb: float, nk: Value) -> Value:
    return ((na + nk) * x + (nb + nk) * y - nk * h) / (na + nb + nk)


@helper
def _centroid(x: Value, y: Value, h: float, na: float, nb: float) -> Value:
    return (na * x + nb * y - na * nb * h / (na + nb)) / (na + nb)


@helper
def _median(x: Value, y: Value, h: float) -> Value:
    return ((x + y) - h / 2) / 2


@helper
def _agnes_average(x: Value, y: Value, na: float, nb: float) -> Value:
    return na / (na + nb) * x + nb / (na + nb) * y


@helper
def _agnes_ward(x: Value, y: Value, h: float, na: float, nb: float, nk: Value) -> Value:
    total = na + nb + nk
    square = (na + nk) / total * x * x + (nb + nk) / total * y * y + (-nk / total) * h * h
    return np.sqrt(square)
