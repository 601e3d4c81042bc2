"""R's `cluster::clara`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.distances.metrics._choosing import match_own_metric
from pyhclust.distances.metrics._table_or_dist import standardisation
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Partition, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import (
    check_observations,
    checked_spreads,
    refuse_infinite,
    warn_if_unsquarable,
)
from pyhclust.messages._arguments import as_flag, as_whole_number
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import listed, summary, warn, without_warnings
from pyhclust.partitional._new_rows import Measure, nearest, new_rows
from pyhclust.partitional.medoids._samples import Trial, best_trial, row_draws
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._progress import warn_if_long


@dataclass(frozen=True, eq=False, repr=False)
class Clara(Partition):
    """The result of `clara`, with the fields of R's.

    Attributes
    ----------
    clustering, groups : Series
        Each row's cluster, numbered from 1. The first name is R's.
    medoids : DataFrame
        The row at the centre of each cluster.
    i_med, sample : ndarray
        The row numbers of the medoids, and of the best sample, counted from 1 as in R.
    objective : float
        The mean distance from a row to its medoid.
    clusinfo : DataFrame
        For each cluster: its ``size``, the greatest and the mean distance to its medoid
        (``max_diss``, ``av_diss``), and its ``isolation``, which is ``max_diss`` over the distance
        to the nearest other medoid.
    """

    clustering: Series
    medoids: pd.DataFrame
    i_med: Ints
    sample: Ints
    objective: float
    clusinfo: pd.DataFrame
    _measure: Measure | None = None

    @property
    def groups(self) -> Series:
        return self.clustering

    def predict(self, x: TableLike) -> Series:
        """Assign new objects to the cluster with the nearest medoid.

        Parameters
        ----------
        x : DataFrame, array or nested list
            A row for each new object. Its columns are matched by name, and are compared with the
            metric and the standardisation of the fit.

        Returns
        -------
        Series
            The cluster of each row, numbered as in `groups`.
        """
        if self._measure is None:
            raise InputError(
                "This result was saved without its metric. Run clara again to predict."
            )
        table = new_rows(x, self.medoids.columns)
        return nearest(
            table, self.medoids.to_numpy(), self.clusinfo.index.to_numpy(), self._measure
        )

    def __repr__(self) -> str:
        facts = {
            "objects": f"{len(self.clustering):,}",
            "medoids": listed(self.medoids.index),
            "sizes": listed(self.clusinfo["size"]),
            "objective": f"{self.objective:.7g}",
        }
        return summary("Clara", facts)

    def _repr_html_(self) -> str:
        return notebook_html(repr(self), self.clusinfo)


@with_hints_for_r
def clara(
    x: TableLike,
    k: int,
    metric: str = "euclidean",
    stand: bool = False,
    samples: int = 5,
    sampsize: int | None = None,
    rng_r: bool = False,
    pam_like: bool = False,
    seed: RSeed = None,
) -> Clara:
    """Partition a large table around medoids, with the same result as R's ``cluster::clara``.

    It finds the medoids of a few small samples of the rows, and keeps those that suit the whole
    table best. Unlike `pam` it needs no distance matrix, so it can take millions of rows.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each object. Missing values are skipped.
    k : int
        The number of clusters.
    metric : {"euclidean", "manhattan"}
        The distance between the rows.
    stand : bool
        Whether to standardise each column by its mean absolute deviation.
    samples : int
        The number of samples. R's default is small, and 50 gives better medoids.
    sampsize : int, optional
        The number of rows in a sample. The default is 40 + 2k.
    rng_r : bool
        Whether to draw with R's generator and `seed`. By default, as in R, the samples are the same
        in every run, and are drawn from at most 65,536 of the rows.
    pam_like : bool
        Whether to swap the medoids of a sample exactly as `pam` does, which can find better ones.
    seed : int or RRandom, optional
        The seed for `rng_r`, as for R's ``set.seed``.

    Returns
    -------
    Clara
        The groups in ``clustering``, with their medoids.

    See Also
    --------
    pam : The best medoids of all the rows, and for any dissimilarity.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Examples
    --------
    >>> ph.clara(ph.datasets.load("iris").iloc[:, :4], 3).i_med
    array([  1,  92, 113])
    """
    metric, table = match_own_metric(metric, ["euclidean", "manhattan"], "metric"), as_table(x)
    check_observations(table)
    refuse_infinite(table)
    warn_if_unsquarable(table.values)
    n, labels = len(table.values), as_index(table.labels, len(table.values))
    k = as_whole_number(k, f"With {n:,} objects, {named('k')}", 1, n - 1)
    size = as_whole_number(
        min(n, 40 + 2 * k) if sampsize is None else sampsize, "sampsize", k + 1, n
    )
    samples, pam_like = as_whole_number(samples, "samples", 1), as_flag(pam_like, "pam_like")
    random = as_r_random(seed) if as_flag(rng_r, "rng_r") else None
    if random is None and isinstance(seed, int):
        warn(advice("seed was ignored, as in R: it has an effect only with {rng_r}.", rng_r=True))
    warn_if_long("samples", samples, 2e-9 * k * (table.values.size + k * size**2))
    measure = Measure(metric, scales_the_root=True)
    if as_flag(stand, "stand"):
        centres, spreads = standardisation(table)
        measure = measure._replace(centres=centres, spreads=checked_spreads(spreads, table))
    with without_warnings():
        rows = measure.standardised(table.values)
        best = best_trial(rows, k, metric, samples, size, row_draws(n, random), pam_like)
    if best is None:
        raise InputError(
            "No sample could be used, since in each some rows have no column in common. Drop the "
            "rows with most missing values."
        )
    ranks = pd.unique(best.nearest)  # the clusters are numbered as they first appear
    medoids, numbers = best.medoids[ranks], np.arange(1, k + 1)
    groups = nearest(table, table.values[medoids], numbers, measure)
    is_known = ~np.isnan(rows[medoids[0]])
    if not is_known.all() and len(stranded := np.flatnonzero(np.isnan(rows[:, is_known]).all(1))):
        groups.iloc[stranded] = 1
        warn(
            f"Row {listed(labels[stranded])} has no column in common with the first medoid. As in "
            "R, it was put in cluster 1. The result's predict finds the nearest cluster."
        )
    return Clara(
        groups,
        pd.DataFrame(table.values[medoids], labels[medoids], table.columns),
        medoids + 1,
        best.sample + 1,
        best.total / n,
        _clusinfo(best, np.bincount(groups, minlength=k + 1)[1:], ranks),
        measure,
    )


@np.errstate(all="ignore")
def _clusinfo(best: Trial, sizes: Ints, ranks: Ints) -> pd.DataFrame:
    k, greatest = len(ranks), np.zeros(len(ranks))
    np.maximum.at(greatest, best.nearest, best.distances)
    means = np.bincount(best.nearest, best.distances) / np.bincount(best.nearest)
    gaps = best.between_medoids.min(axis=0, where=~np.eye(k, dtype=bool), initial=np.inf)
    isolation = np.where(gaps > 0, greatest / gaps, -1)
    columns = {"max_diss": greatest[ranks], "av_diss": means[ranks], "isolation": isolation[ranks]}
    return pd.DataFrame({"size": sizes} | columns, pd.RangeIndex(1, k + 1))
