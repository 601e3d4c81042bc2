"""R's `dist`."""

from __future__ import annotations

import math

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.distances.metrics._dist_formulas import METRICS, METRICS_FOR_FINITE_DATA
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import (
    check_observations,
    warn_if_unsquarable,
)
from pyhclust.runtime._arguments import as_number, match_choice
from pyhclust.runtime._messages import shown, warn


def dist(x: TableLike, method: str = "euclidean", p: float = 2) -> Dist:
    """The distances between the rows of a table, as R's ``dist`` computes them.

    Parameters
    ----------
    x : DataFrame, array or nested list
        One row for each object. A vector is one column. A column that is missing in either row of
        a pair is skipped, and the sum scaled up to make up for it; if none is left, the distance
        is NaN.
    method : {"euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"}
        A unique prefix will do.
    p : float
        The power of the Minkowski distance.

    Examples
    --------
    >>> ph.dist([[0, 0], [3, 4], [6, 8]])
    Dist: euclidean dissimilarities between 3 objects
    [ 5., 10.,  5.]
    """
    method = match_metric(method)
    power = _minkowski_power(p) if method == "minkowski" else 2.0
    table = as_table(x)
    check_observations(table)
    all_finite = np.isfinite(table.values).all()
    if method == "binary" and np.isinf(table.values).any():
        warn("The binary distance treats infinite values as missing, as in R.")
    metric = (METRICS_FOR_FINITE_DATA if all_finite else METRICS)[method]
    euclidean = method in ("euclidean", "minkowski") and power == 2
    if euclidean:
        warn_if_unsquarable(table.values)
    values = metric.between_rows(table.values, power)
    return Dist(values, table.labels, method, Squaring(euclidean=euclidean))


def match_metric(method: str) -> str:
    if isinstance(method, str) and method and "euclidian".startswith(method):  # R allows it
        return "euclidean"
    return match_choice(method, METRICS, "method")


def _minkowski_power(p: float) -> float:
    power = as_number(p, "p")
    if not 0 < power < math.inf:
        raise InputError(
            f"p must be positive and finite, not {shown(p)}. The limit of a growing p is "
            "method='maximum'."
        )
    return power
