"""The stability of each cluster under resampling."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._dist import dist
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana, given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, Partition, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import check_observations, complete_values
from pyhclust.messages._arguments import as_flag, as_whole_number, match_choice
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import summary, without_warnings
from pyhclust.resampling._partitioner import Method, Partitioner
from pyhclust.resampling._resamples import Divider, Resample
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.transforms._scale import scale

_DISSOLVED, _RECOVERED, _ITERATIONS_OF_KMEANS = 0.5, 0.75, 100


@dataclass(frozen=True, eq=False, repr=False)
class Clusterboot(Partition):
    """The result of `clusterboot`, with the fields of R's.

    Attributes
    ----------
    groups : Series
        Each object's cluster in the whole data, numbered from 1.
    bootmean : Series
        Each cluster's mean Jaccard similarity to its best match in a resample. Hennig calls a
        cluster stable from 0.75, and one below 0.6 not to be trusted.
    bootbrd, bootrecover : Series
        In how many resamples each cluster dissolved, with at most 0.5, and was recovered, with more
        than 0.75.
    bootresult : DataFrame
        The similarities, with a row for each cluster and a column for each resample.
    """

    groups: Series
    bootmean: Series
    bootbrd: Series
    bootrecover: Series
    bootresult: pd.DataFrame

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self._table()}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), self._table())

    def _heading(self) -> str:
        return summary(
            "Clusterboot",
            {"objects": f"{len(self.groups):,}", "resamples": f"{self.bootresult.shape[1]:,}"},
        )

    def _table(self) -> pd.DataFrame:
        columns = [
            self.groups.value_counts().rename("size"),
            self.bootmean.round(4),
            self.bootbrd,
            self.bootrecover,
        ]
        return pd.concat(columns, axis=1).sort_index().rename_axis("cluster")


@with_hints_for_r
def clusterboot(
    x_or_d: TableLike | DistLike,
    method: Method,
    k: int,
    b: int = 100,
    bootmethod: str = "boot",
    scaling: bool | None = None,
    seed: RSeed = None,
) -> Clusterboot:
    """How stable each cluster is when the objects are resampled, as R's ``fpc::clusterboot`` says.

    It clusters the rows, and then each of many resamples of them, and finds for each cluster the
    most similar one in each resample. A stable cluster can still be an artefact of the method.

    Parameters
    ----------
    x_or_d : table or Dist
        The rows of a table are compared by Euclidean distance. For another metric, pass a `Dist`.
    method : str or function
        A method of `hclust`, "kmeans" or "pam", which stand for fpc's ``hclustCBI``, ``kmeansCBI``
        and ``claraCBI``; or a function of the data and k, as for `clus_gap`.
    k : int
        The number of groups.
    b : int
        The number of resamples.
    bootmethod : {"boot", "subset"}
        "boot" draws as many objects as there are, with replacement, and drops the repeats. "subset"
        draws half of them. The result's fields have the same names for both.
    scaling : bool, optional
        Whether to `scale` each resample of a table afresh. As in fpc, the default is to do so for
        the methods of `hclust`, and not for the others.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives straight after ``set.seed(123)``.

    Returns
    -------
    Clusterboot
        The groups, and the stability of each in ``bootmean``.

    See Also
    --------
    consensus_cluster : Find groups from many resamples.
    pvclust : Resample the variables, and not the objects.

    References
    ----------
    Hennig, C. (2007). Cluster-wise assessment of cluster stability. *Computational Statistics and
    Data Analysis*, 52(1), 258–271. https://doi.org/10.1016/j.csda.2006.11.025

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.clusterboot(x, "ward.D2", 4, scaling=False, seed=123).bootbrd.tolist()
    [5, 3, 5, 7]
    """
    is_boot = match_choice(bootmethod, ["boot", "subset"], "bootmethod") == "boot"
    d, random, b = given_dist(x_or_d), as_r_random(seed), as_whole_number(b, "b", 1)
    table = as_table(x_or_d) if d is None else None
    labels, n = (table.labels, table.shape[0]) if table else (d.labels, d.size)  # type: ignore[union-attr]
    rule = Partitioner.of(method, 1, 10, labels, table and table.columns)._replace(
        iter_max=_ITERATIONS_OF_KMEANS
    )
    is_linkage = isinstance(rule.method, str) and rule.method not in ("kmeans", "pam")
    scales = is_linkage and table is not None if scaling is None else as_flag(scaling, "scaling")
    if table is None and (scales or rule.method == "kmeans"):
        raise InputError("k-means and scaling need the table itself, and not its dissimilarities.")
    k = as_whole_number(k, f"With {n:,} objects, {named('k')}", 1, n - 1)
    x = None
    if table is not None:
        check_observations(table)
        x = complete_values(table, "k-means") if rule.method == "kmeans" else table.values
    rule.warn_if_long(n, 0 if x is None else x.shape[1], [k], b)
    measure = _as_pam_measures if rule.method == "pam" else dist
    if x is not None and not scales and isinstance(rule.method, str) and rule.method != "kmeans":
        d, x = Dist(measure(x).values, labels), None
    if d is not None:
        check_finite(d)
    divider = Divider(rule, [k], labels, d, measure)

    def resample(objects: Ints) -> Resample:
        if len(objects) < k + (not is_linkage) or len(objects) < 2:
            raise InputError(f"It has {len(objects):,} objects, which is too few for {k:,} groups.")
        with without_warnings():
            part = x if x is None else np.asarray(scale(x[objects])) if scales else x[objects]
        return divider.resample(objects, part, random)

    def resamples() -> Iterator[Resample]:
        while True:
            yield resample(
                pd.unique(random._indices(n, n)) if is_boot else random._distinct_indices(n, n // 2)
            )

    (whole,) = divider.partitions(resample(np.arange(n))).groups
    count = whole.max() + 1
    similarities = np.array(
        [
            _best_jaccard(whole[objects], again, count)
            for objects, (again,) in divider.each_of(resamples(), b, n)
        ]
    )
    clusters = pd.RangeIndex(1, count + 1)
    return Clusterboot(
        pd.Series(whole + 1, as_index(labels, n), name="group"),
        pd.Series(refined_means(similarities), clusters, name="bootmean"),
        pd.Series((similarities <= _DISSOLVED).sum(axis=0), clusters, name="bootbrd"),
        pd.Series((similarities > _RECOVERED).sum(axis=0), clusters, name="bootrecover"),
        pd.DataFrame(similarities.T, clusters),
    )


def _as_pam_measures(x: Floats) -> Dist:
    """It allows for a missing value with another last bit than `dist` does."""
    return dist_for_agnes_or_diana(x, "euclidean", False, False)[0]


def _best_jaccard(before: Ints, after: Ints, count: int) -> Floats:
    """A cluster of which no member was drawn scores 0."""
    width = after.max() + 1
    both = np.bincount(before * width + after, minlength=count * width).reshape(count, width)
    either = both.sum(axis=1, keepdims=True) + both.sum(axis=0) - both
    return np.asarray((both / np.maximum(either, 1)).max(axis=1))
