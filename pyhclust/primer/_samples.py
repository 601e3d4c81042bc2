"""The input of PRIMER's methods: a table of samples, or only their dissimilarities."""

from typing import Any, NamedTuple

import numpy as np

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics import _dist_formulas, _vegdist_formulas
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import (
    SQUARABLE,
    check_observations,
    refuse_infinite,
    warn_if_unsquarable,
)
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime._arrays import Floats

FOR_ABUNDANCES = ("bray", "jaccard")
# Only metrics with no parameter, which have a value for any two samples that are not both empty.
METHODS = (*FOR_ABUNDANCES, "euclidean", "maximum", "manhattan", "canberra", "binary")


class Samples(NamedTuple):
    d: Dist
    table: Floats | None  # without it there can be no SIMPROF
    method: str


def as_samples(x_or_d: Any, method: str, metric: str | None = None) -> Samples:
    """`method` and `metric` are two names for one argument."""
    method = match_choice(method, METHODS, "method")
    if metric is not None:
        if method not in ("bray", metric := match_choice(metric, METHODS, "metric")):
            raise InputError("method is another name for metric, so give only one of them.")
        method = metric
    if (d := given_dist(x_or_d)) is not None:
        check_finite(d)
        return Samples(d, None, method)
    table = as_table(x_or_d)
    check_observations(table)
    refuse_infinite(table)
    values = table.values
    if cell := table.first_cell(np.isnan(values)):
        raise InputError(f"The value in {cell} is missing. For an absent species, write 0.")
    if method in FOR_ABUNDANCES and (cell := table.first_cell(values < 0)):
        raise InputError(
            f"The value in {cell} is negative, but {method!r} needs abundances. For other "
            + advice("variables, use {metric}.", metric="euclidean")
        )
    if method in FOR_ABUNDANCES and not values.any(axis=1).all():
        empty = as_index(table.labels, len(values))[np.flatnonzero(~values.any(axis=1))]
        warn(
            f"Sample {listed(empty)} is empty. It is at 1 from others, and at 0 from another such."
        )
    if np.abs(values).max() > SQUARABLE:
        raise InputError("The values are too large to sum or square. Scale them down.")
    if method == "euclidean":
        warn_if_unsquarable(values)
    d = Dist(dissimilarities(values, method), table.labels, method)
    return Samples(borrow_dist(d), values, method)


def dissimilarities(table: Floats, method: str) -> Floats:
    """Two empty samples, for which some metrics have no value, count as identical."""
    metric = (_vegdist_formulas.METRICS | _dist_formulas.METRICS_FOR_FINITE_DATA)[method]
    values: Floats = np.nan_to_num(metric.between_rows(table), copy=False)
    return values
