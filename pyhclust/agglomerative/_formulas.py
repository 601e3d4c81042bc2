"""The distance from a cluster k to the union of clusters a and b.

Throughout, x = d(a, k), y = d(b, k) and h = d(a, b), and na, nb and nk are the sizes. Each formula
takes its operations in the order that gives R's last bit, which decides ties: do not simplify.
"""

from typing import NamedTuple

from pyhclust.runtime._kernels import helper

SINGLE, COMPLETE, AVERAGE, MCQUITTY, WARD, CENTROID, MEDIAN = range(7)


class Linkage(NamedTuple):
    """How clusters are compared."""

    formula: int
    squares_input: bool = False
    last_tie_wins: bool = False


class Merge(NamedTuple):
    """Two slots, a < b, with the sizes of their clusters and the distance between them."""

    a: int
    b: int
    na: float
    nb: float
    h: float


@helper
def distance_to_union(linkage: Linkage, merge: Merge, x: float, y: float, nk: float) -> float:
    formula, na, nb, h = linkage.formula, merge.na, merge.nb, merge.h
    if formula == SINGLE:
        return y if y < x else x
    if formula == COMPLETE:
        return y if y > x else x
    if formula == AVERAGE:
        return _average(x, y, na, nb)
    if formula == MCQUITTY:
        return _mcquitty(x, y)
    if formula == WARD:
        return _ward(x, y, h, na, nb, nk)
    if formula == CENTROID:
        return _centroid(x, y, h, na, nb)
    return _median(x, y, h)


@helper
def _average(x: float, y: float, na: float, nb: float) -> float:
    return (na * x + nb * y) / (na + nb)


@helper
def _mcquitty(x: float, y: float) -> float:
    return (x + y) / 2


@helper
def _ward(x: float, y: float, h: float, na: float, nb: float, nk: float) -> float:
    return ((na + nk) * x + (nb + nk) * y - nk * h) / (na + nb + nk)


@helper
def _centroid(x: float, y: float, h: float, na: float, nb: float) -> float:
    return (na * x + nb * y - na * nb * h / (na + nb)) / (na + nb)


@helper
def _median(x: float, y: float, h: float) -> float:
    return ((x + y) - h / 2) / 2
