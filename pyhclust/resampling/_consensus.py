"""Consensus clustering."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._linkages import match_method
from pyhclust.arithmetic._r_random import RSeed, as_r_random
from pyhclust.arithmetic.extended._numbers import column_sums, to_doubles, total
from pyhclust.distances._checks import check_finite
from pyhclust.distances._condensed import allocate_square, row_span
from pyhclust.distances._dist import Dist
from pyhclust.distances._subset import among
from pyhclust.distances.metrics._by_name import match_metric, measure
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import complete_values
from pyhclust.messages._arguments import as_number, as_whole_number, match_choice
from pyhclust.messages._notebook import notebook_html
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, shown, summary, warn, without_warnings
from pyhclust.resampling._partitioner import Partitioner
from pyhclust.resampling._resamples import Divider, Resample
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import require
from pyhclust.runtime._progress import Progress
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hclust import Hclust

BREAKS = np.arange(101) * 0.01
_AMBIGUOUS = 0.1, 0.9
_RESAMPLES_AT_ONCE = 200


@dataclass(frozen=True, eq=False, repr=False)
class ConsensusForK:
    """The result of `consensus_cluster` for one number of groups.

    Attributes
    ----------
    consensus_matrix : DataFrame
        For every two objects, the share of the resamples with both in which they were in one
        cluster. It is built each time that it is asked for, and is not kept.
    consensus_tree : Hclust
        The tree of 1 minus that share.
    consensus_class : Series
        Each object's group, from that tree.
    """

    consensus_tree: Hclust
    consensus_class: Series
    _clusters: NDArray[
        Any
    ]  # a row for each resample, counted from 1, with 0 for an object left out
    _cdf: Floats  # the share of the pairs at or below each of BREAKS

    @property
    def consensus_matrix(self) -> pd.DataFrame:
        labels = self.consensus_class.index
        return pd.DataFrame(_consensus(self._clusters), labels, labels.copy(), copy=False)

    def __repr__(self) -> str:
        sizes = self.consensus_class.value_counts().sort_index()
        return summary("ConsensusForK", {"k": len(sizes), "sizes": ", ".join(map(str, sizes))})


@dataclass(frozen=True, eq=False, repr=False)
class Consensus:
    """The result of `consensus_cluster`. ``result[k]`` is the `ConsensusForK` for k groups.

    Attributes
    ----------
    table : DataFrame
        A row for each k. ``area`` is the area under the distribution function of the consensus, and
        ``delta_area`` its relative increase. ``pac`` is the proportion of ambiguous clustering: the
        share of pairs whose consensus is above 0.1 and at most 0.9. A low value is good.
    cluster_consensus : DataFrame
        For each k and cluster, the mean consensus between its members.
    item_consensus : DataFrame
        For each k, cluster and object, the mean consensus of the object with the cluster's members.
    """

    table: pd.DataFrame
    cluster_consensus: pd.DataFrame
    item_consensus: pd.DataFrame
    _by_k: dict[int, ConsensusForK]

    def __getitem__(self, k: int) -> ConsensusForK:
        return self._by_k[as_whole_number(k, "k", 2, max(self._by_k))]

    __iter__ = None  # or Python would count from 0

    def __repr__(self) -> str:
        return f"{self._heading()}\n{self.table.round(4)}"

    def _repr_html_(self) -> str:
        return notebook_html(self._heading(), self.table.round(4))

    def _heading(self) -> str:
        resamples, n = self[2]._clusters.shape
        return summary("Consensus", {"objects": f"{n:,}", "resamples": f"{resamples:,}"})


@with_hints_for_r
def consensus_cluster(
    d: TableLike | DistLike,
    max_k: int = 3,
    reps: int = 10,
    p_item: float = 0.8,
    p_feature: float = 1,
    cluster_alg: str = "hc",
    inner_linkage: str = "average",
    final_linkage: str = "average",
    distance: str = "pearson",
    seed: RSeed = None,
) -> Consensus:
    """Find stable groups by clustering many resamples, as R's ``ConsensusClusterPlus`` does.

    It clusters the **columns** of the table, such as the samples of an expression table, and counts
    how often every two come out together. The method finds seemingly stable clusters in noise too,
    so test first whether there are any, with `simprof` or `clus_gap`.

    Parameters
    ----------
    d : table or Dist
        A table with a column for each object, or the dissimilarities between the objects.
    max_k : int
        The greatest number of groups. Every number from 2 up to it is tried.
    reps : int
        The number of resamples. R's default of 10 is only for a trial, and 1,000 is usual.
    p_item, p_feature : float
        The share of the objects, and of the table's rows, that each resample takes.
    cluster_alg : {"hc", "pam", "km"}
        Whether each resample is clustered by `hclust`, `pam` or `kmeans`.
    inner_linkage, final_linkage : str
        The method of `hclust` for each resample, and for the consensus.
    distance : str
        "pearson" or "spearman" for 1 minus the correlation, or a metric of `dist` or `vegdist`.
        "km" always works on Euclidean distances.
    seed : int or RRandom, optional
        ``seed=123`` gives what R gives with ``seed = 123``.

    Returns
    -------
    Consensus
        ``result[k].consensus_class`` has the groups, and ``result.table`` helps to choose k.

    See Also
    --------
    plot_consensus : Draw the matrix for one k, or the curves for all.
    clusterboot : The stability of each cluster of one partition.

    References
    ----------
    Monti, S., Tamayo, P., Mesirov, J. and Golub, T. (2003). Consensus clustering: a
    resampling-based method for class discovery and visualization of gene expression microarray
    data. *Machine Learning*, 52, 91–118. https://doi.org/10.1023/A:1023949509487

    Șenbabaoğlu, Y., Michailidis, G. and Li, J. Z. (2014). Critical limitations of consensus
    clustering in class discovery. *Scientific Reports*, 4, 6207. https://doi.org/10.1038/srep06207

    Wilkerson, M. D. and Hayes, D. N. (2010). ConsensusClusterPlus: a class discovery tool with
    confidence assessments and item tracking. *Bioinformatics*, 26(12), 1572–1573.
    https://doi.org/10.1093/bioinformatics/btq170

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.consensus_cluster(x.T, max_k=4, reps=50, seed=123).table["area"].round(4).tolist()
    [0.4933, 0.6376, 0.687]
    """
    algorithm = match_choice(cluster_alg, ["hc", "pam", "km"], "cluster_alg")
    linkage = match_method(inner_linkage, "inner_linkage")
    final_linkage = match_method(final_linkage, "final_linkage")
    method = {"hc": linkage, "pam": "pam", "km": "kmeans"}[algorithm]
    metric, random = match_metric(distance, "distance"), as_r_random(seed)
    reps = as_whole_number(reps, "reps", 1)

    x, features, whole = None, 0, d if isinstance(d, Dist) else None
    if whole is None:
        table = as_table(d, "d")
        x = (complete_values(table, "k-means") if algorithm == "km" else table.values).T
        labels, n = table.columns, len(x)
        features = _count_drawn(p_feature, x.shape[1], "p_feature", 1) if p_feature != 1 else 0
    else:
        labels, n = whole.labels, whole.size
        if p_feature != 1:
            warn(
                f"{named('p_feature')} was ignored, as in R: the input is dissimilarities already."
            )
    size = _count_drawn(p_item, n, "p_item", 3)
    most = size - (algorithm != "hc")
    ks = range(
        2,
        1
        + as_whole_number(max_k, f"With {size:,} objects in a resample, {named('max_k')}", 2, most),
    )
    require(2 * n * n + reps * n * len(ks) // 4, f"The consensus of {n:,} objects")
    rule = Partitioner.of(method, 1, 10, labels, None)
    rule.warn_if_long(size, size if x is None else x.shape[1], ks, reps, "reps")
    if x is not None and algorithm != "km" and not features:
        whole, x = measure(pd.DataFrame(x, labels), metric), None
    if whole is not None:
        check_finite(whole)
    divider = Divider(rule, ks, labels, whole, partial(measure, metric=metric))

    def resamples() -> Iterator[Resample]:
        while True:
            objects = np.sort(random._distinct_indices(n, size))
            part = None if x is None else x[objects]
            if part is not None and features:
                part = part[:, np.sort(random._distinct_indices(part.shape[1], features))]
            yield divider.resample(objects, part, random)

    clusters = np.zeros((len(ks), reps, n), np.min_scalar_type(ks[-1]))
    for rep, (objects, groups) in enumerate(divider.each_of(resamples(), reps, size)):
        clusters[:, rep, objects] = np.add(groups, 1)
    _warn_of_pairs_never_drawn(clusters[0] > 0)
    return _result(clusters, as_index(labels, n), final_linkage)


def _count_drawn(share: Any, count: int, argument: str, least: int) -> int:
    if not 0 < (share := as_number(share, argument)) <= 1 or count * share < least:
        raise InputError(
            f"{named(argument)} must be above 0 and at most 1, and must leave at least {least} of "
            f"the {count:,}. {shown(share)} does not."
        )
    return int(count * share)


def _times_together(clusters: NDArray[Any]) -> NDArray[np.float32]:
    """Whole numbers below 2 ** 24, which a matrix product adds exactly in any order."""
    counts = np.zeros((clusters.shape[1],) * 2, np.float32)
    for first in range(0, len(clusters), _RESAMPLES_AT_ONCE):
        some = clusters[first : first + _RESAMPLES_AT_ONCE]
        members = np.concatenate([some == each for each in range(1, int(some.max()) + 1)])
        counts += (members := members.astype(np.float32)).T @ members
    return counts


def _consensus(clusters: NDArray[Any]) -> Floats:
    """As in R, a pair that was never drawn together gets 0."""
    drawn = np.maximum(_times_together(clusters > 0), 1)
    return np.divide(_times_together(clusters), drawn, out=allocate_square(len(drawn)), dtype=float)


def _warn_of_pairs_never_drawn(is_drawn: NDArray[Any]) -> None:
    counts = _times_together(is_drawn)
    if pairs := (np.count_nonzero(counts == 0) - np.count_nonzero(counts.diagonal() == 0)) // 2:
        warn(
            f"No resample had both objects of {counted(int(pairs), 'pair')}. As in R, their "
            f"consensus is 0. Use a greater {named('reps')}."
        )


def _result(clusters: NDArray[Any], labels: Any, linkage: str) -> Consensus:
    n, by_k, pacs, of_clusters, of_items = len(labels), {}, [], [], {}
    with Progress("Counting", len(clusters)) as progress, without_warnings():
        for k, each in enumerate(clusters, 2):
            square = _consensus(each)
            pairs = np.empty(n * (n - 1) // 2)
            for i in range(n):
                pairs[row_span(n, i)] = square[i, i + 1 :]
            tree = hclust(Dist(1 - pairs, labels), linkage, check_squaring=False, overwrite=True)
            classes: Any = cutree(tree, k)
            cdf = np.bincount(np.searchsorted(BREAKS + 1e-9, pairs), minlength=len(BREAKS)).cumsum()
            by_k[k] = ConsensusForK(tree, classes, each, cdf / len(pairs))
            pacs.append(np.mean((pairs > _AMBIGUOUS[0]) & (pairs <= _AMBIGUOUS[1])))
            np.fill_diagonal(square, 0)
            for cluster in range(1, k + 1):
                (members,) = np.nonzero(is_member := classes.to_numpy() == cluster)
                within = among(pairs, n, members) if len(members) > 1 else np.empty(0)
                of_clusters.append(
                    (k, cluster, total(within) / len(within) if len(within) else np.nan)
                )
                with np.errstate(invalid="ignore"):
                    means = to_doubles(column_sums(square[members])) / (len(members) - is_member)
                of_items[k, cluster] = pd.Series(means, labels).iloc[
                    by_k[2].consensus_tree.leaves[::-1]
                ]
            progress.advance()
    areas = np.array([np.cumsum(each._cdf[1:] * np.diff(BREAKS))[-1] for each in by_k.values()])
    columns = {
        "area": areas,
        "delta_area": np.append(areas[0], np.diff(areas) / areas[:-1]),
        "pac": pacs,
    }
    items = pd.concat(
        pd.DataFrame(
            {"k": k, "cluster": cluster, "item": list(each.index), "item_consensus": each.array}
        )
        for (k, cluster), each in of_items.items()
    )
    return Consensus(
        pd.DataFrame(columns, pd.Index(by_k, name="k")),
        pd.DataFrame(of_clusters, columns=["k", "cluster", "cluster_consensus"]),
        items.reset_index(drop=True),
        by_k,
    )
