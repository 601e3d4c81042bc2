"""The dissimilarities of R's package cluster."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_means
from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._column_kinds import INTERVAL, coded_columns
from pyhclust.distances.metrics._dist_formulas import (
    METRICS_FOR_FINITE_DATA,
    add_absolute,
    add_square,
)
from pyhclust.distances.metrics._gower import gower
from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.inputs._kinds import TableLike, VectorLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import Table, as_frame_or_array
from pyhclust.inputs._value_checks import (
    check_observations,
    checked_spreads,
    refuse_infinite,
    warn_if_unsquarable,
)
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime.jit._kernels import helper
from pyhclust.runtime.jit._primitives import Value


@with_hints_for_r
def daisy(
    x: TableLike,
    metric: str = "euclidean",
    stand: bool = False,
    type: Mapping[str, Any] | None = None,
    weights: VectorLike | None = None,
) -> Dist:
    """Dissimilarities between rows of mixed kinds, as R's ``cluster::daisy`` computes them.

    Use it for a table that has categories as well as numbers. Gower's coefficient gives each column
    a difference from 0 to 1, and takes their mean.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Numbers are interval-scaled, ordered categories ordinal, other categories and text nominal,
        and booleans asymmetric binary. Missing values are skipped.
    metric : {"euclidean", "manhattan", "gower"}
        The dissimilarity. As in R, any column that is not interval-scaled makes it "gower".
    stand : bool
        Divide each column by its mean absolute deviation. Gower's coefficient uses ranges instead.
    type : dict, optional
        Other kinds for some columns, as in ``{"asymm": ["a", "b"], "logratio": 3}``. Columns go by
        name, or by number from 1 as in R. The kinds are "asymm", "symm", "factor", "ordered",
        "ordratio", "logratio", "numeric" and "integer".
    weights : one number for each column, optional
        The weight of each column in Gower's coefficient. By default all are 1.

    Returns
    -------
    Dist
        The dissimilarity between every two rows, with their labels.

    See Also
    --------
    dist : For a table of numbers.
    pam : Groups from any dissimilarity.

    Notes
    -----
    In Gower's coefficient, the difference between two values depends on the column's kind:

    - "numeric", "integer": their difference, divided by the column's range.
    - "ordered": the same for their codes.
    - "ordratio": the same for their ranks among the distinct values. As in R, several such columns
      are ranked among the values of them all.
    - "logratio": the same for their base-10 logarithms.
    - "factor", "symm": 0 if they are equal, and otherwise 1.
    - "asymm": the same, but the column does not count if both are absent. Booleans get this kind
      with a warning. As in R, a column's least value means absence, so one that is always 1 is
      always absent.

    References
    ----------
    Gower, J. C. (1971). A general coefficient of similarity and some of its properties.
    *Biometrics*, 27(4), 857–871. https://doi.org/10.2307/2528823

    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Examples
    --------
    >>> ph.daisy(pd.DataFrame({"age": [20, 30, 60], "group": ["u", "v", "u"]}))
    Dist: gower dissimilarities between 3 objects
           0      1
    1  0.625
    2    0.5  0.875
    """
    metric = match_own_metric(metric, ["euclidean", "manhattan", "gower"], "metric")
    stand = as_flag(stand, "stand")
    data = as_frame_or_array(x, "x")
    values, kinds = coded_columns(pd.DataFrame(data), type)
    table = Table(values, None, None)
    if isinstance(data, pd.DataFrame):
        table = Table(values, data.index.copy(), data.columns)
    check_observations(table)
    if metric == "gower" or any(kind != INTERVAL for kind in kinds):
        return Dist(gower(table, kinds, weights), table.labels, "gower")
    if weights is not None:
        warn(
            "weights were ignored, as in R: they apply only to "
            + advice("{metric}.", metric="gower")
        )
    return interval_distances(_standardised(table) if stand else table, metric)


def interval_distances(table: Table, metric: str) -> Dist:
    """Euclidean or Manhattan distances, making up for missing values as package cluster does."""
    refuse_infinite(table)
    if metric == "euclidean":
        warn_if_unsquarable(table.values)
    metrics = _METRICS if np.isnan(table.values).any() else METRICS_FOR_FINITE_DATA
    values = metrics[metric].between_rows(table.values)
    return Dist(values, table.labels, metric, Squaring(euclidean=metric == "euclidean"))


def _standardised(table: Table) -> Table:
    refuse_infinite(table)
    with np.errstate(all="ignore"):
        centred = table.values - column_means(table.values)
        spreads = column_means(np.abs(centred))
    if (spreads == 0).any():
        constant = as_index(table.columns, len(spreads))[spreads == 0]
        warn(f"Column {listed(constant)} is constant, and was standardised to 0, as in R.")
    return table._replace(values=centred / checked_spreads(np.where(spreads, spreads, 1), table))


@helper
def _sum_over_all_columns(tally: Tally, columns: int, _: float) -> Value:
    total, used = tally
    return total * (columns / used)  # dist divides by the inverse, which rounds differently


@helper
def _root_of_sum(tally: Tally, columns: int, parameter: float) -> Value:
    return np.sqrt(_sum_over_all_columns(tally, columns, parameter))


_METRICS = {
    "euclidean": Metric(add_square, _root_of_sum),
    "manhattan": Metric(add_absolute, _sum_over_all_columns),
}
