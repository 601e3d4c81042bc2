"""The proximity between two clusters that may each have just gained any number of children.

The matrix holds *working values*: proximities raised to the method's power, and signed so that the
best is the least. Every power mean is then an arithmetic mean.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._pairs import two_sum
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value, choose, exp, log

LEAST, GREATEST, MEAN, FLEXIBLE, CENTROID, WARD = range(6)


class TiedLinkage(NamedTuple):
    formula: int
    weighted: bool = False
    beta: float = 0.0
    power: float = 1.0  # 0 stands for logarithms
    unit: float = 1.0  # proximities are divided by this first, so that powers stay in range
    sign: float = 1.0  # -1 for similarities


class Children(NamedTuple):
    """Sums over the children of one cluster, and over the pairs of them."""

    weight: Value
    pair_weight: Value
    pair_total: Value


@helper
def to_working(linkage: TiedLinkage, proximity: Value) -> Value:
    power, value = linkage.power, proximity
    if power == 2:
        value = proximity * proximity
    elif power == 0:
        value = log(proximity / linkage.unit)
    elif power != 1:
        value = np.sign(power) * np.float_power(abs(proximity) / linkage.unit, power)
    return linkage.sign * value


@helper
def to_proximity(linkage: TiedLinkage, working: Value) -> Value:
    power, value = linkage.power, linkage.sign * working
    if power == 2:  # a squared distance between centroids can be negative
        value = np.sign(value) * np.sqrt(abs(value))
    elif power == 0:
        value = exp(value) * linkage.unit
    elif power != 1:
        value = np.float_power(abs(value), 1 / power) * linkage.unit
    return value


@helper
def empty_sum(linkage: TiedLinkage) -> float:
    return np.inf if linkage.formula == LEAST else -np.inf if linkage.formula == GREATEST else 0.0


@helper
def term_of(linkage: TiedLinkage, value: Value, si: Value, sj: Value) -> Value:
    """What two children with weights si and sj add to a sum."""
    return (si + sj if linkage.formula == WARD else si * sj) * value


@helper
def add_pair(
    linkage: TiedLinkage, total: float, lost: float, value: float, si: float, sj: float
) -> tuple[float, float]:
    """`lost` gathers what rounding takes from `total`, so that the terms' order leaves no trace."""
    if linkage.formula == LEAST:
        return min(total, value), lost
    if linkage.formula == GREATEST:
        return max(total, value), lost
    new_total, newly_lost = two_sum(total, term_of(linkage, value, si, sj))
    return new_total, lost + newly_lost


@helper
def finished_sum(total: Value, lost: Value) -> Value:
    return choose(abs(total) < np.inf, total + lost, total)


@helper
def proximity_between(linkage: TiedLinkage, total: Value, i: Children, j: Children) -> Value:
    """Each formula is symmetric in i and j to the last bit."""
    if linkage.formula == LEAST or linkage.formula == GREATEST:
        return total
    if linkage.formula == WARD:
        within = j.weight / i.weight * i.pair_total + i.weight / j.weight * j.pair_total
        return (total - within) / (i.weight + j.weight)
    mean = total / (i.weight * j.weight)
    if linkage.formula == CENTROID:
        return mean - (i.pair_total / (i.weight * i.weight) + j.pair_total / (j.weight * j.weight))
    if linkage.formula == FLEXIBLE:
        within = (i.pair_total + j.pair_total) / (i.pair_weight + j.pair_weight)
        return (1 - linkage.beta) * mean + linkage.beta * within
    return mean
