"""The community dissimilarities of R's package vegan."""

from __future__ import annotations

import numpy as np

from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._over_pairs import Metric, Tally
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import check_observations, refuse_infinite
from pyhclust.runtime._arguments import as_flag, match_choice
from pyhclust.runtime._messages import listed, warn
from pyhclust.runtime.jit._kernels import helper

# vegan reports anything smaller as 0.
_LEAST_REPORTED = 1e-15


def vegdist(
    x: TableLike, method: str = "bray", binary: bool = False, *, na_rm: bool = False
) -> Dist:
    """Dissimilarities between samples of species, as R's ``vegan::vegdist`` computes them.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Abundances, with a row for each sample. Two empty samples give NaN.
    method : {"bray", "jaccard"}
    binary : bool
        Use only presence and absence.
    na_rm : bool
        Skip missing values, pair by pair, where otherwise they are an error.

    Examples
    --------
    >>> ph.vegdist([[4, 0, 1], [1, 3, 1]]).values
    array([0.6])
    """
    method = match_choice(method, METRICS, "method")
    binary = as_flag(binary, "binary")
    table = as_table(x)
    check_observations(table)
    refuse_infinite(table)
    values = table.values
    if not as_flag(na_rm, "na_rm") and (cell := table.first_cell(np.isnan(values))):
        raise InputError(f"The value in {cell} is missing. Fill it in, or pass na_rm=True.")
    if cell := table.first_cell(values < 0):
        warn(f"The value in {cell} is negative, so the {method} dissimilarity may be meaningless.")
    if (is_empty := ~np.nan_to_num(values).any(axis=1)).any():
        empty = as_index(table.labels, len(values))[np.flatnonzero(is_empty)]
        warn(f"Row {listed(empty)} is empty. As in R, two empty rows have a dissimilarity of NaN.")
    with np.errstate(over="ignore"):
        if np.isinf(2 * np.nansum(np.abs(values), axis=1).max()):
            raise InputError("The totals of the rows of x overflow. Divide x by a constant.")
    if binary:
        values = np.where(np.isnan(values), np.nan, values > 0)
    return Dist(METRICS[method].between_rows(values), table.labels, "binary " * binary + method)


@helper
def _add_abundances(tally: Tally, u: float, v: float, _: float) -> Tally:
    difference, total = tally
    return tally if np.isnan(u + v) else (difference + abs(u - v), total + (u + v))


@helper
def _bray(tally: Tally, columns: int, _: float) -> float:
    difference, total = tally
    return _reported(difference / total)


@helper
def _jaccard(tally: Tally, columns: int, _: float) -> float:
    difference, total = tally
    bray = difference / total
    return _reported(2 * bray / (1 + bray))


@helper
def _reported(value: float) -> float:
    return 0.0 if value < _LEAST_REPORTED else value


METRICS = {"bray": Metric(_add_abundances, _bray), "jaccard": Metric(_add_abundances, _jaccard)}
