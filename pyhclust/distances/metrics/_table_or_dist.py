"""The first argument of `agnes` and `diana`, which may be a table or its dissimilarities."""

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import column_means, refined_means
from pyhclust.distances._as_dist import as_dist, borrow_dist, carries_its_pairs
from pyhclust.distances._condensed import object_count, pair_count
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._daisy import interval_distances
from pyhclust.distances.metrics._dist import as_spelt_today
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._rpy2_values import is_r_dist
from pyhclust.inputs._table import Table, as_array, as_table
from pyhclust.inputs._value_checks import check_observations, checked_spreads, refuse_infinite
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Floats

_TEXT_IN_R = (
    " R takes the numbers of a factor's levels as measurements, so dropping the column gives other "
    "distances. For R's result, first run x[COLUMN] = "
    "x[COLUMN].astype('category').cat.codes.replace(-1, float('nan')) + 1."
)


def given_dist(x_or_d: Any, diss: bool | None = None) -> Dist | None:
    """The dissimilarities, if that is what the caller passed, or None for a table."""
    if not (_is_dist(x_or_d) if diss is None else as_flag(diss, "diss")):
        return None
    is_ready = isinstance(x_or_d, Dist) or carries_its_pairs(x_or_d)
    return borrow_dist(x_or_d if is_ready or as_array(x_or_d, "x").ndim != 2 else as_dist(x_or_d))


def dist_for_agnes_or_diana(
    x_or_d: Any, metric: str, stand: bool, diss: bool | None
) -> tuple[Dist, bool]:
    """The dissimilarities to cluster, and whether they were computed here."""
    metric = match_own_metric(as_spelt_today(metric), ["euclidean", "manhattan"], "metric")
    stand = as_flag(stand, "stand")
    if (d := given_dist(x_or_d, diss)) is not None:
        if stand or metric not in ("euclidean", d.method):
            warn("metric and stand were ignored, as in R: the input is dissimilarities already.")
        return d, False
    table = as_table(x_or_d, "x", _TEXT_IN_R)
    check_observations(table)
    if stand:
        refuse_infinite(table)
        centres, spreads = standardisation(table)
        checked_spreads(spreads, table)
        with np.errstate(all="ignore"):
            table = table._replace(values=(table.values - centres) / spreads)
    return borrow_dist(interval_distances(table, metric)), True


def standardisation(table: Table) -> tuple[Floats, Floats]:
    """The means, and the mean absolute deviations. `daisy` takes the same means in another way."""
    with np.errstate(all="ignore"):
        spreads = refined_means(np.abs(table.values - refined_means(table.values)))
        return column_means(table.values), spreads


def _is_dist(x_or_d: Any) -> bool:
    if isinstance(x_or_d, Dist):
        return True
    converted = x_or_d if is_r_dist(x_or_d) else as_pandas(x_or_d)
    if carries_its_pairs(x_or_d):
        if not isinstance(converted, pd.Series):
            return True
        warn(
            "This Series was taken as one column of observations, though its index may name pairs "
            "of objects. If it holds their dissimilarities, pass as_dist(x)."
        )
    if isinstance(converted, pd.Series | pd.DataFrame):
        return False
    array = as_array(x_or_d, "x")
    if array.ndim != 1 or array.dtype.names or len(array) == 0:
        return False
    n = object_count(len(array))
    if pair_count(n) != len(array):
        return False
    warn(
        f"A vector of {len(array):,} values was taken as the dissimilarities between {n:,} "
        f"objects, where R would take it as one column. Pass {Remedy.A_DIST} or a two-dimensional "
        "table to say which you mean."
    )
    return True
