"""The community dissimilarities of R's package vegan."""

from __future__ import annotations

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._vegdist_methods import FIRST_METHODS, METHODS
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._sparse import (
    AnyTable,
    as_dense_or_sparse,
    dense_values,
    thinned_if_mostly_zeros,
)
from pyhclust.inputs._table import Table
from pyhclust.inputs._value_checks import check_observations, refuse_infinite, warn_if_unsquarable
from pyhclust.messages._arguments import as_flag, as_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed, warn

_NAN_FOR_ONE_EMPTY = ("kulczynski", "horn", "hellinger", "chord", "mountford", "chisq")
_NAN_FOR_TWO_EMPTY = ("bray", "jaccard", "canberra", "altGower", "clark", "chao", "binomial", "cao")
_FOR_COUNTS = ("morisita", "chao", "cao")


@with_hints_for_r
def vegdist(
    x: TableLike,
    method: str = "bray",
    binary: bool = False,
    *,
    na_rm: bool = False,
    pseudocount: float | None = None,
) -> Dist:
    """Dissimilarities between samples of species, as R's ``vegan::vegdist`` computes them.

    Unlike Euclidean distance, Bray-Curtis and its relatives do not count two samples as alike
    because both lack a species.

    Parameters
    ----------
    x : DataFrame, array, nested list or SciPy sparse matrix
        Abundances, with a row for each sample. Two empty samples give NaN.
    method : str
        Any of vegan's indices. A unique prefix will do.

        - For abundances: "bray" (Bray-Curtis), "jaccard", "kulczynski", "canberra", "clark",
          "altGower", "binomial", "horn", "hellinger", "chord" and "chisq".
        - For counts of individuals: "morisita", "chao" and "cao".
        - For presence and absence: "mountford" and "raup", which agrees with R to 1e-12.
        - For compositions: "aitchison" and "robust.aitchison". The second keeps zeros at 0, as
          vegan 2.6 does, and warns that vegan 2.7 imputes them.
        - For any numbers: "euclidean", "manhattan", "gower" and "mahalanobis", which agrees with R
          to 10 digits.
    binary : bool
        Whether to use only presence and absence.
    na_rm : bool
        Whether to skip missing values, pair by pair. Otherwise they are an error.
    pseudocount : float, optional
        For "aitchison", which takes logarithms, a number such as 1 to add to every value first.

    Returns
    -------
    Dist
        The dissimilarity between every two samples, with their labels.

    See Also
    --------
    dist : For other tables of numbers.
    simprof : Test the samples for structure.

    Notes
    -----
    For the abundances u and v of two samples:

    - "bray" is ``B = sum(|u - v|) / sum(u + v)``, and "jaccard" is ``2B / (1 + B)``.
    - "euclidean" and "manhattan" are as in `dist`, but are not scaled up for missing values.
    - "canberra" is the mean of ``|u - v| / (u + v)`` over the species that either has, "clark" is
      the root of the mean of its square, and "altGower" is the mean of ``|u - v|``.
    - "gower" is the mean of ``|u - v|`` over the columns that vary, each divided by its range,
      as in vegan from version 2.7-3.
    - "kulczynski" is 1 minus the mean of ``sum(min(u, v)) / sum(u)`` and ``sum(min(u, v)) /
      sum(v)``.
    - "hellinger", "chord", "aitchison" and "mahalanobis" are Euclidean distances: between the roots
      of the proportions, between samples of length 1, between centred log ratios, and between
      uncorrelated columns of variance 1. "chisq" is that of correspondence analysis.
    - "binomial" and "cao" are deviances that allow for samples of unequal size. "horn" is Horn's
      form of "morisita", "chao" is Chao's estimate of Jaccard's index, and "raup" is the Raup-Crick
      probability.

    A sparse table is made dense only for "gower", "mountford", "raup", "chisq", "mahalanobis" and
    the two of Aitchison.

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
    method = match_own_metric(method, METHODS, "method", older=[FIRST_METHODS])
    rule, binary = METHODS[method], as_flag(binary, "binary")
    table = as_dense_or_sparse(x)
    check_observations(table)
    if rule.prepare:
        table = Table(dense_values(table), table.labels, table.columns)
    else:
        table = thinned_if_mostly_zeros(table)
    _check(table, method, as_flag(na_rm, "na_rm"))
    if binary and method == "robust.aitchison":
        raise InputError(
            "Presences are all alike under 'robust.aitchison'. Use 'jaccard' for them."
        )
    if binary:
        table = table._replace(values=np.where(np.isnan(table.values), np.nan, table.values > 0))
    if pseudocount is not None and method != "aitchison":
        warn("pseudocount was ignored, as in R: it applies only to 'aitchison'.")
    elif pseudocount is not None:
        table = table._replace(values=table.values + as_number(pseudocount, "pseudocount"))
    check_needs(table, method)
    squaring = Squaring(euclidean=rule.is_euclidean)
    return Dist(rule.between_rows(table), table.labels, "binary " * binary + method, squaring)


def _check(table: AnyTable, method: str, skips_missing: bool) -> None:
    refuse_infinite(table)
    values = table.values
    if cell := table.first_cell(np.isnan(values)):
        if method == "mahalanobis":
            raise InputError(f"The value in {cell} is missing, and 'mahalanobis' needs them all.")
        if not skips_missing:
            raise InputError(
                f"The value in {cell} is missing. Fill it in, or {Remedy.SKIP_MISSING}."
            )
    is_for_abundances = METHODS[method].needs_abundances and "aitchison" not in method
    if is_for_abundances and (cell := table.first_cell(values < 0)):
        warn(f"The value in {cell} is negative, so the {method} dissimilarity may be meaningless.")
    with np.errstate(over="ignore"):
        totals = table.over_each_row(np.add, np.fmax(np.abs(values), 0))
        if np.isinf(2 * totals.max()):
            raise InputError("The totals of the rows overflow. Divide the table by a constant.")
    if not totals.all() and method in (*_NAN_FOR_ONE_EMPTY, *_NAN_FOR_TWO_EMPTY):
        empty = as_index(table.labels, len(totals))[np.flatnonzero(totals == 0)]
        with_whom = "two empty rows have" if method in _NAN_FOR_TWO_EMPTY else "it has"
        warn(f"Row {listed(empty)} is empty. As in R, {with_whom} a dissimilarity of NaN.")


def check_needs(table: AnyTable, method: str) -> None:
    """What one method or another asks of the values that it is about to measure."""
    values = table.values
    if method in ("euclidean", "horn", "hellinger", "chord", "morisita", "mahalanobis"):
        warn_if_unsquarable(values)
    if method in _FOR_COUNTS and (cell := table.first_cell(values % 1 > 0)):
        warn(f"{method!r} needs counts of individuals, but the value in {cell} is a fraction.")
    if method == "morisita" and (is_poor := table.over_each_row(np.fmax, values) <= 1).any():
        rows = as_index(table.labels, len(is_poor))[is_poor]
        warn(f"Row {listed(rows)} has no count above 1, so 'horn' suits it better than 'morisita'.")
    if method == "gower" and (is_flat := np.fmin.reduce(values) == np.fmax.reduce(values)).any():
        warn(
            f"Column {listed(as_index(table.columns, len(is_flat))[is_flat])} is constant, and "
            "'gower' left it out. Before version 2.7-3, vegan counted it, and got smaller values."
        )
    if method == "aitchison" and (cell := table.first_cell(values <= 0)):
        raise InputError(
            f"'aitchison' takes logarithms, but the value in {cell} is not above 0. Add a "
            "pseudocount such as 1 to every value, or use 'robust.aitchison', which skips zeros."
        )
    if method == "robust.aitchison" and (cell := table.first_cell(values < 0)):
        raise InputError(f"{method!r} needs abundances, but the value in {cell} is negative.")
    if method == "robust.aitchison" and not (values > 0).all():
        warn(
            "'robust.aitchison' kept the zeros at 0 and left out what is missing, as vegan 2.6 "
            "does. vegan 2.7 imputes them, which changes every distance. For this result there, "
            "take dist of decostand(x, 'rclr', impute = FALSE), with each NA replaced by 0."
        )
