"""R's `kmeans`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import column_means, refined_means, total
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_groups
from pyhclust.inputs._kinds import GroupsLike, Partition, TableLike
from pyhclust.inputs._labels import Series, as_index, is_default
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import Table, as_array, as_table
from pyhclust.inputs._value_checks import check_observations, complete_values
from pyhclust.messages._arguments import as_whole_number, match_choice
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, listed, summary, warn
from pyhclust.partitional._new_rows import Measure, nearest, new_rows
from pyhclust.partitional.means._best_run import (
    ALGORITHMS,
    Best,
    best_among,
    best_from,
    seconds_for_a_run,
)
from pyhclust.partitional.means._hartigan_wong import ROUNDS_OF_QUICK_TRANSFER
from pyhclust.partitional.means._run import OUT_OF_ITERATIONS, OUT_OF_STEPS
from pyhclust.partitional.means._starts import distinct_rows, random_starts
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import batch_counts, batch_size, shared_out
from pyhclust.runtime._progress import warn_if_long


@dataclass(frozen=True, eq=False, repr=False)
class KMeans(Partition):
    """The result of `kmeans`, with the fields of R's.

    Attributes
    ----------
    cluster, groups : Series
        Each object's cluster, numbered from 1. The first name is R's.
    centers : DataFrame
        A row for each cluster.
    size, withinss : ndarray
        Each cluster's number of objects, and their sum of squares about its centre.
    tot_withinss, totss, betweenss : float
        The sum of `withinss`, the sum of squares of the whole table, and their difference.
    iter : int
        The number of iterations of the best run.
    ifault : int
        0 if that run converged, 2 if it ran out of iterations, and 4 if Hartigan and Wong's quick
        transfers ran out of steps.
    """

    cluster: Series
    centers: pd.DataFrame
    size: Ints
    withinss: Floats
    tot_withinss: float
    totss: float
    betweenss: float
    iter: int
    ifault: int

    @property
    def groups(self) -> Series:
        return self.cluster

    def predict(self, x: TableLike) -> Series:
        """Assign new objects to the cluster with the nearest centre.

        Parameters
        ----------
        x : DataFrame, array or nested list
            A row for each new object. Its columns are matched by name. If the fitted table was
            scaled, scale this one by the same means and standard deviations.

        Returns
        -------
        Series
            The cluster of each row, numbered as in `groups`.
        """
        table = new_rows(x, self.centers.columns)
        complete_values(table, "predict")
        return nearest(table, self.centers.to_numpy(), self.centers.index.to_numpy(), Measure())

    def __repr__(self) -> str:
        share = f"{self.betweenss / self.totss:.1%} of the total" if self.totss else None
        facts = {"objects": f"{len(self.cluster):,}", "sizes": listed(self.size)}
        return summary("KMeans", facts | {"within": f"{self.tot_withinss:.7g}", "between": share})

    def _repr_html_(self) -> str:
        about = pd.DataFrame({"size": self.size, "withinss": self.withinss}, self.centers.index)
        return notebook_html(repr(self), pd.concat([about, self.centers], axis=1))


@with_hints_for_r
def kmeans(
    x: TableLike,
    centers: int | TableLike | GroupsLike,
    iter_max: int = 10,
    nstart: int = 1,
    algorithm: str = "Hartigan-Wong",
    seed: RSeed = None,
) -> KMeans:
    """k-means clustering with the same result as R's ``kmeans``, bit for bit.

    It looks for the k groups with the least sum of squared distances to their means. A search can
    stop short of the best groups, so it is usual to try 25 random starts or more.

    Parameters
    ----------
    x : DataFrame, array or nested list
        Numbers, with a row for each object and no missing value.
    centers : int, table or groups
        The number of clusters; or a table with a starting centre in each row; or a group for each
        object, such as `cutree` gives, to start from the means of those groups.
    iter_max : int
        The most iterations that a run may take.
    nstart : int
        How many random starts to try, if `centers` is a number. The best run is kept.
    algorithm : {"Hartigan-Wong", "Lloyd", "Forgy", "MacQueen"}
        The search to use. "Forgy" is another name for "Lloyd".
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.

    Returns
    -------
    KMeans
        The groups in ``cluster``, with their ``centers`` and their sums of squares.

    See Also
    --------
    pam : Groups around medoids, for any dissimilarity.
    choose_k, clus_gap : Help with choosing the number of clusters.
    plot_clusters : Draw the groups.

    References
    ----------
    Hartigan, J. A. and Wong, M. A. (1979). Algorithm AS 136: a k-means clustering algorithm.
    *Journal of the Royal Statistical Society, Series C (Applied Statistics)*, 28(1), 100–108.
    https://doi.org/10.2307/2346830

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.kmeans(x, 4, nstart=25, seed=123)
    KMeans
      objects  50
      sizes    8, 13, 16, 13
      within   56.40317
      between  71.2% of the total

    To refine the groups of Ward's tree:

    >>> groups = ph.cutree(ph.hclust(ph.dist(x), "ward.D2"), 4)
    >>> int((ph.kmeans(x, groups).cluster != groups).sum())
    3
    """
    algorithm = match_choice(algorithm, ALGORITHMS, "algorithm")
    iter_max, nstart = (
        as_whole_number(iter_max, "iter_max", 1),
        as_whole_number(nstart, "nstart", 1),
    )
    if isinstance(x, Dist):
        raise InputError(
            "kmeans needs a table, not a Dist. Given a dist, R takes each row of its square matrix "
            "as an object's measurements. For R's result, pass x.to_frame(). To cluster by the "
            "distances themselves, use pam, or pass the table that they came from."
        )
    table, random = as_table(x), as_r_random(seed)
    check_observations(table)
    values = complete_values(table, "kmeans")
    n, is_partition = len(values), _is_partition(centers, table)
    if (
        not is_partition and as_array(centers, "centers").size == 1
    ):  # in R even a 1 × 1 matrix is a number
        number = np.ravel(as_array(centers, "centers"))[0]
        k = as_whole_number(number, f"As a number of clusters, {named('centers')}", 1, n)
        starts = random_starts(values, k, nstart, random)
    else:
        given = _given_centres(centers, table, is_partition)
        k, nstart, starts = len(given), 1, iter([given])
    check_cluster_count(k, n, algorithm)

    warn_if_long("nstart", nstart, seconds_for_a_run(values.size, k))
    counts = batch_counts(nstart, batch_size(5 * values.size * k))
    best = best_among(
        shared_out(
            partial(_best_of_batch, values, algorithm, iter_max),
            ((list(islice(starts, count)), count) for count in counts),
            nstart,
            "Trying starts",
            bytes_per_thread=4 * values.nbytes,
        )
    )
    warn_of_faults(best, n, iter_max)
    run, totss = best.run, total(np.square(values - column_means(values)).T.ravel())
    return KMeans(
        cluster=pd.Series(run.cluster + 1, as_index(table.labels, n), name="group"),
        centers=pd.DataFrame(run.centres, pd.RangeIndex(1, k + 1), table.columns),
        size=np.bincount(run.cluster, minlength=k),
        withinss=run.withinss,
        tot_withinss=run.total,
        totss=totss,
        betweenss=totss - run.total,
        iter=run.outcome.iterations,
        ifault=run.outcome.fault,
    )


def check_cluster_count(k: int, n: int, algorithm: str) -> None:
    if k > n or (k == n > 1 and algorithm == "Hartigan-Wong"):
        most = "fewer clusters than" if k == n else "no more clusters than"
        raise InputError(f"{algorithm} needs {most} the {counted(n, 'object')}, and got {k:,}.")


def warn_of_faults(best: Best, n: int, iter_max: int) -> None:
    """As in R, about any run, also one that lost."""

    def which(fault: int) -> str:
        return "The best run" if best.run.outcome.fault == fault else "A run, though not the best,"

    if OUT_OF_ITERATIONS in best.faults:
        warn(
            f"{which(OUT_OF_ITERATIONS)} did not converge in {counted(iter_max, 'iteration')}. "
            f"{named('iter_max')} allows more."
        )
    if OUT_OF_STEPS in best.faults:
        warn(
            f"{which(OUT_OF_STEPS)} stopped at R's limit of {ROUNDS_OF_QUICK_TRANSFER * n:,} quick "
            "transfers, which is common on large tables. The algorithm 'MacQueen' has no such "
            "limit."
        )
    if best.had_empty_cluster:
        warn("A run ended with an empty cluster. Try other starting centres, or fewer of them.")


def _best_of_batch(x: Floats, algorithm: str, iter_max: int, starts: list[Floats], _: int) -> Best:
    return best_from(x, starts, algorithm, iter_max)


def _is_partition(centers: Any, table: Table) -> bool:
    """In R this is an error: centres of the wrong width, or centres that are not distinct."""
    if isinstance(centers, Mapping | Partition):
        return True
    (n, width), given = table.shape, as_pandas(centers)
    if isinstance(given, pd.DataFrame):  # a column of groups, perhaps beside one of labels
        may_be_centres = given.shape[1] == width and (
            given.columns.isin(as_index(table.columns, width)).all() or is_default(given.columns)
        )
        return len(given) >= n > 1 and given.shape[1] <= 2 and not may_be_centres
    vector = as_array(given, "centers")
    return vector.ndim == 1 and len(vector) >= n > 1 and (width > 1 or len(set(vector)) < n)


def _given_centres(centers: Any, table: Table, is_partition: bool) -> Floats:
    n, width = table.shape
    if is_partition:
        codes, names = pd.factorize(as_groups(centers, table.labels, n, "centers"), sort=True)
        centres = np.array([refined_means(table.values[codes == g]) for g in range(len(names))])
    else:
        given = as_table(centers, "centers")
        if given.shape[1] != width or given.shape[0] == 0:
            raise InputError(
                f"centers must be a number, a table with the {counted(width, 'column')} of the "
                f"data, or a group for each of the {n:,} objects. It is {given.shape[0]:,} × "
                f"{given.shape[1]:,}."
            )
        centres = complete_values(given, "kmeans", "centers")[:, _column_order(given, table)]
    if len(distinct_rows(centres)) < len(centres):
        raise InputError("Two of the starting centres are the same. They must all differ.")
    return np.ascontiguousarray(centres)


def _column_order(given: Table, table: Table) -> Any:
    """By name if both have the same names, and otherwise by position."""
    if given.columns is None or table.columns is None or not given.columns.is_unique:
        return slice(None)
    is_same = set(given.columns) == set(table.columns)
    return given.columns.get_indexer(table.columns) if is_same else slice(None)
