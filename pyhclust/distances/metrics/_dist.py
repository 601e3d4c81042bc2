"""R's `dist`."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.distances._without_matrix import tree_without_matrix
from pyhclust.distances.metrics._binary import binary_distances
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._cor import METHODS as CORRELATIONS
from pyhclust.distances.metrics._cor import USES, correlation_distances
from pyhclust.distances.metrics._dist_formulas import METRICS, METRICS_FOR_FINITE_DATA, METRICS_OF_R
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike, TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._per_object import relabelled
from pyhclust.inputs._sparse import AnyTable, as_dense_or_sparse, thinned_if_mostly_zeros
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import check_observations, refuse_infinite, warn_if_unsquarable
from pyhclust.messages._arguments import as_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import OutOfMemoryError

_TEXT_IN_R = (
    " R's dist takes text as missing, and scales the distances up to make up for it, so dropping "
    "the column gives smaller ones. For R's result, pass x.apply(pd.to_numeric, errors='coerce')."
)


@with_hints_for_r
def dist(
    x: TableLike,
    method: str = "euclidean",
    p: float = 2,
    *,
    labels: LabelsLike | None = None,
    use: str = "everything",
) -> Dist:
    """The distances between the rows of a table, as R's ``dist`` computes them.

    This is the usual first step before `hclust`. If the columns have different units, standardise
    them with `scale` first.

    Parameters
    ----------
    x : DataFrame, array, nested list or SciPy sparse matrix
        A row for each object. A vector is one column. If a column is missing in either row of a
        pair, it is skipped, and the sum is scaled up to make up for it. If no column is left, the
        distance is NaN.
    method : str
        One of R's metrics, which are "euclidean", "maximum", "manhattan", "canberra", "binary" and
        "minkowski". As in R, a unique prefix will do. "pearson", "spearman" and "kendall" are 1
        minus that correlation, as R's ``as.dist(1 - cor(t(x)))``. "cosine" is 1 minus the cosine of
        the angle between two rows.
    p : float
        The power of the Minkowski distance.
    labels : sequence, optional
        A label for each row, in place of the index of a DataFrame. An array has none of its own.
    use : str
        What a missing value does to a correlation, as in `cor`. By default it makes its row's
        distances NaN, and "pairwise.complete.obs" skips it.

    Returns
    -------
    Dist
        The distance between every two rows, with their labels.

    See Also
    --------
    daisy : For a table with categories.
    vegdist : For abundances of species.
    as_dist : For distances that were computed elsewhere.

    Notes
    -----
    For the values u and v of two rows, with sums over the columns:

    - "euclidean" is ``sqrt(sum((u - v)^2))``, and "minkowski" is ``sum(|u - v|^p)^(1/p)``.
    - "manhattan" is ``sum(|u - v|)``, and "maximum" is ``max(|u - v|)``.
    - "canberra" is ``sum(|u - v| / (|u| + |v|))``, in which 0/0 counts as missing.
    - "binary" is the share in which only one is non-zero, of the columns in which either is. Two
      rows of zeros give 0.
    - "cosine" is ``1 - sum(uv) / sqrt(sum(u^2) sum(v^2))``. R's ``dist`` has no such method, so
      it cannot be compared with R bit for bit.

    Only the Euclidean, Manhattan, Canberra and Minkowski sums are scaled up for missing values.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Examples
    --------
    >>> ph.dist([[0, 0], [3, 4], [6, 8]])
    Dist: euclidean dissimilarities between 3 objects
    [ 5., 10.,  5.]
    """
    method = match_own_metric(
        as_spelt_today(method), [*METRICS, *CORRELATIONS], "method", older=[METRICS_OF_R]
    )
    use = match_choice(use, USES, "use")
    if use != "everything" and method not in CORRELATIONS:
        warn(f"use was ignored, since it applies only to {listed(CORRELATIONS)}.")
    power = _minkowski_power(p) if method == "minkowski" else 2.0
    table = _as_objects(x, method)
    if labels is not None:
        table = table._replace(labels=relabelled(labels, table.labels, table.shape[0]))
    check_observations(table)
    all_finite = bool(np.isfinite(table.values).all())
    try:
        return _measured(table, method, power, use, all_finite)
    except OutOfMemoryError as error:
        raise error.with_remedy(tree_without_matrix(method) * all_finite) from None


def _measured(table: AnyTable, method: str, power: float, use: str, all_finite: bool) -> Dist:
    if isinstance(table, Table) and method in CORRELATIONS:
        return Dist(correlation_distances(table, method, use), table.labels, method)
    table = table if method == "binary" else thinned_if_mostly_zeros(table)
    if method == "cosine":
        table = table._replace(values=_directions(table))
    if method == "binary" and not all_finite and np.isinf(table.values).any():
        warn("The binary distance treats infinite values as missing, as in R.")
    metric = (METRICS_FOR_FINITE_DATA if all_finite else METRICS)[method]
    euclidean = method in ("euclidean", "minkowski") and power == 2
    if euclidean:
        warn_if_unsquarable(table.values)
    is_counted = method == "binary" and all_finite
    values = binary_distances(table) if is_counted else metric.between_rows(table, power)
    return Dist(values, table.labels, method, Squaring(euclidean=euclidean))


def _as_objects(x: Any, method: str) -> AnyTable:
    if method in CORRELATIONS:  # centring fills every cell
        return as_table(x.toarray() if hasattr(x, "toarray") else x)
    return as_dense_or_sparse(x, _TEXT_IN_R)


def as_spelt_today(metric: str) -> str:
    """R still takes "euclidian", which old scripts say."""
    is_old = isinstance(metric, str) and metric and "euclidian".startswith(metric)
    return "euclidean" if is_old else metric


def _directions(table: AnyTable) -> Floats:
    """Each row scaled by a power of two, which changes no angle and keeps its squares in range."""
    refuse_infinite(table)
    sizes = table.over_each_row(np.fmax, np.abs(table.values))
    if not sizes.all():
        rows = as_index(table.labels, len(sizes))[sizes == 0]
        warn(f"Row {listed(rows)} is all zeros, so it has no direction, and its distances are NaN.")
    scaled: Floats = np.ldexp(table.values, table.for_each_cell(-np.frexp(sizes)[1]))
    return scaled


def _minkowski_power(p: float) -> float:
    power = as_number(p, "p")
    if not 0 < power < math.inf:
        raise InputError(
            f"{named('p')} must be positive and finite, not {shown(p)}. The limit of a "
            f"growing power is {Remedy.CHOOSE_METRIC.format(metric='maximum')}."
        )
    return power
