"""The community dissimilarities of R's package vegan."""

from __future__ import annotations

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._vegdist_formulas import METRICS, METRICS_FOR_FINITE_DATA
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._sparse import as_dense_or_sparse, thinned_if_mostly_zeros
from pyhclust.inputs._value_checks import check_observations, refuse_infinite, warn_if_unsquarable
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed, warn

FOR_ANY_VALUES = ("euclidean", "manhattan", "chord")
_DEFINED_FOR_ONE_EMPTY = ("bray", "jaccard", "canberra")
_EUCLIDEAN = ("euclidean", "hellinger", "chord")


@with_hints_for_r
def vegdist(
    x: TableLike, method: str = "bray", binary: bool = False, *, na_rm: bool = False
) -> Dist:
    """Dissimilarities between samples of species, as R's ``vegan::vegdist`` computes them.

    Unlike Euclidean distance, Bray-Curtis and its relatives do not count two samples as alike
    because both lack a species.

    Parameters
    ----------
    x : DataFrame, array, nested list or SciPy sparse matrix
        Abundances, with a row for each sample. Two empty samples give NaN.
    method : str
        The index: "bray" (Bray-Curtis), "jaccard", "euclidean", "manhattan", "canberra",
        "kulczynski", "horn", "hellinger" or "chord". A unique prefix will do.
    binary : bool
        Whether to use only presence and absence.
    na_rm : bool
        Whether to skip missing values, pair by pair. Otherwise they are an error.

    Returns
    -------
    Dist
        The dissimilarity between every two samples, with their labels.

    See Also
    --------
    dist : For other tables of numbers.
    simprof : Test the samples for structure.

    References
    ----------
    Clarke, K. R., Gorley, R. N., Somerfield, P. J. and Warwick, R. M. (2014). *Change in Marine
    Communities: An Approach to Statistical Analysis and Interpretation*, 3rd edition. PRIMER-E,
    Plymouth.

    Examples
    --------
    >>> ph.vegdist([[4, 0, 1], [1, 3, 1]]).values
    array([0.6])
    """
    method = match_own_metric(method, METRICS, "method")
    binary = as_flag(binary, "binary")
    table = as_dense_or_sparse(x)
    check_observations(table)
    table = thinned_if_mostly_zeros(table)
    refuse_infinite(table)
    values, is_missing = table.values, np.isnan(table.values)
    if not as_flag(na_rm, "na_rm") and (cell := table.first_cell(is_missing)):
        raise InputError(f"The value in {cell} is missing. Fill it in, or {Remedy.SKIP_MISSING}.")
    if method not in FOR_ANY_VALUES and (cell := table.first_cell(values < 0)):
        warn(f"The value in {cell} is negative, so the {method} dissimilarity may be meaningless.")
    with np.errstate(over="ignore"):
        totals = table.over_each_row(np.add, np.fmax(np.abs(values), 0))
        if np.isinf(2 * totals.max()):
            raise InputError("The totals of the rows overflow. Divide the table by a constant.")
    if not totals.all() and method not in ("euclidean", "manhattan"):
        empty = as_index(table.labels, len(totals))[np.flatnonzero(totals == 0)]
        with_whom = "two empty rows have" if method in _DEFINED_FOR_ONE_EMPTY else "it has"
        warn(f"Row {listed(empty)} is empty. As in R, {with_whom} a dissimilarity of NaN.")
    if method in ("euclidean", "horn", "hellinger", "chord") and not binary:
        warn_if_unsquarable(values)
    if binary:
        table = table._replace(values=np.where(is_missing, np.nan, values > 0))
    metric = (METRICS if is_missing.any() else METRICS_FOR_FINITE_DATA)[method]
    return Dist(
        metric.between_rows(table),
        table.labels,
        "binary " * binary + method,
        Squaring(euclidean=method in _EUCLIDEAN),
    )
