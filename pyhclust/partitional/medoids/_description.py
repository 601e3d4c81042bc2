"""What `pam` reports about its clusters."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.inputs._labels import Labels, Series, as_index, remembering
from pyhclust.runtime._arrays import Floats, Ints


class Silinfo(NamedTuple):
    """The silhouette of a `Pam`."""

    widths: pd.DataFrame
    clus_avg_widths: Floats
    avg_width: float
    order: Ints  # the row number of each object in `widths`, counted from 1


class Clusters(NamedTuple):
    of_objects: Ints  # from 0, in order of first appearance
    medoids: Ints  # of each cluster


def clusters_around(square: Floats, medoids: Ints) -> Clusters:
    """The medoids must rise, since the first wins a tie. Each keeps itself, whatever else ties."""
    nearest = square[medoids].argmin(axis=0)
    nearest[medoids] = np.arange(len(medoids))
    codes, ranks = pd.factorize(nearest)
    return Clusters(codes, medoids[ranks])


def described(
    square: Floats, clusters: Clusters, labels: Labels
) -> tuple[pd.DataFrame, Series, Silinfo | None]:
    """R's `clusinfo`, `isolation` and `silinfo`."""
    k, info, isolation = len(clusters.medoids), [], []
    sums = np.empty((k, len(square)))
    for cluster, medoid in enumerate(clusters.medoids):
        is_member = clusters.of_objects == cluster
        rows = square[is_member]
        sums[cluster] = rows.sum(axis=0)  # one row after another, as in R
        within = rows.max(axis=1, where=is_member, initial=0)
        outside = rows.min(axis=1, where=~is_member, initial=np.inf)
        size, separation = len(rows), outside.min() if k > 1 else 0.0
        mean = sums[cluster, medoid] / size
        info.append((size, rows[:, medoid].max(), mean, within.max(), separation))
        is_isolated = size > 1 and k > 1 and (within < outside).all()
        isolation.append("no" if not is_isolated else "L*" if within.max() < separation else "L")
    numbers = pd.RangeIndex(1, k + 1)
    return (
        pd.DataFrame(info, numbers, ["size", "max_diss", "av_diss", "diameter", "separation"]),
        pd.Series(isolation, numbers, name="isolation"),
        _silhouette(sums, clusters.of_objects, labels) if k > 1 else None,
    )


@np.errstate(all="ignore")
def _silhouette(sums: Floats, codes: Ints, labels: Labels) -> Silinfo:
    """`pam` has its own formula, whose last bit can differ from that of `silhouette`."""
    sizes, everyone = np.bincount(codes), np.arange(len(codes))
    means = sums / sizes[:, np.newaxis]
    means[codes, everyone] = np.inf
    own, other = sums[codes, everyone] / (sizes[codes] - 1), means.min(axis=0)
    widths = np.select(
        [sizes[codes] == 1, (own <= 0) | (other <= 0), own < other],
        [0, 1.0 * (other > 0) - (own > 0), 1 - own / other],
        other / own - 1,
    )
    order = np.lexsort((-widths, codes))
    columns = {"cluster": codes + 1, "neighbor": means.argmin(axis=0) + 1, "sil_width": widths}
    totals = np.bincount(codes[order], widths[order])
    table = remembering(labels, pd.DataFrame(columns, as_index(labels, len(codes))).iloc[order])
    return Silinfo(table, totals / sizes, float(totals.cumsum()[-1] / len(codes)), order + 1)
