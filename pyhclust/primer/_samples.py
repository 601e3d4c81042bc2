"""The input of PRIMER's methods: a table of samples, or only their dissimilarities."""

from typing import Any, NamedTuple

import numpy as np

from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics import _dist_formulas
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.distances.metrics._vegdist import check_needs
from pyhclust.distances.metrics._vegdist_methods import METHODS as OF_VEGAN
from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import SQUARABLE, check_observations, refuse_infinite
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime._arrays import Floats

FOR_ABUNDANCES = ("bray", "jaccard")
_OF_DIST = _dist_formulas.METRICS_FOR_FINITE_DATA
FIRST_METHODS = (*FOR_ABUNDANCES, "euclidean", "maximum", "manhattan", "canberra", "binary")
# Permuting can leave a sample with one individual, which has no Morisita index, or with none, which
# has no chi-square profile.
_UNPERMUTABLE = ("morisita", "chisq")
METHODS = tuple(
    name for name in dict.fromkeys([*FIRST_METHODS, *OF_VEGAN]) if name not in _UNPERMUTABLE
)


class Samples(NamedTuple):
    d: Dist
    table: Floats | None  # without it there can be no SIMPROF
    method: str


def as_samples(x_or_d: Any, method: str, metric: str | None = None) -> Samples:
    """`method` and `metric` are two names for one argument."""
    for name in _UNPERMUTABLE:
        if name in (method, metric):
            raise InputError(
                f"SIMPROF cannot use {name!r}, which has no value for some permuted samples. Use "
                "'horn' in place of 'morisita', and 'hellinger' in place of 'chisq'."
            )
    method = match_choice(method, METHODS, "method", older=[FIRST_METHODS])
    if metric is not None:
        metric = match_choice(metric, METHODS, "metric", older=[FIRST_METHODS])
        if method not in ("bray", metric):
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
    rule = None if method in _OF_DIST else OF_VEGAN[method]
    if rule and rule.needs_abundances and (cell := table.first_cell(values < 0)):
        raise InputError(
            f"The value in {cell} is negative, but {method!r} needs abundances. For other "
            + advice("variables, use {metric}.", metric="euclidean")
        )
    if rule and rule.greatest < np.inf and not values.any(axis=1).all():
        empty = as_index(table.labels, len(values))[np.flatnonzero(~values.any(axis=1))]
        warn(
            f"Sample {listed(empty)} is empty. It is at {rule.greatest:.3g} from others, and at 0 "
            "from another such."
        )
    if np.abs(values).max() > SQUARABLE:
        raise InputError("The values are too large to sum or square. Scale them down.")
    check_needs(table, method)
    d = Dist(dissimilarities(values, method), table.labels, method)
    return Samples(borrow_dist(d), values, method)


def dissimilarities(table: Floats, method: str) -> Floats:
    """An empty sample is as far from others as the metric allows, and the same as another such."""
    if method in _OF_DIST:
        return np.asarray(np.nan_to_num(_OF_DIST[method].between_rows(table), copy=False))
    rule = OF_VEGAN[method]
    values = rule.between_rows(Table(table, None, None))
    if (is_empty := ~table.any(axis=1)).any() and rule.greatest < np.inf:
        first, second = (is_empty.take(each) for each in np.triu_indices(len(table), 1))
        values[first | second] = rule.greatest * (first != second)[first | second]
    return np.nan_to_num(values, copy=False)
