"""Roux's criteria for a split. Each scores a batch of candidates, and the greatest wins."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyhclust.divisive.roux._splits import Splits
from pyhclust.runtime._arrays import Floats

Criterion: TypeAlias = Callable[[Splits], Floats]


def single(splits: Splits) -> Floats:
    return splits.least_between


def average(splits: Splits) -> Floats:
    return splits.mean_between


def complete(splits: Splits) -> Floats:
    return -splits.greater_diameter


def ward(splits: Splits) -> Floats:
    return splits.fall_in_spread(splits.cluster.squares)


def energy(splits: Splits) -> Floats:
    return splits.fall_in_spread(splits.cluster.d)


def dunn(splits: Splits) -> Floats:
    return _ratio(splits.mean_between, splits.greater_diameter)


def dunn_variant(splits: Splits) -> Floats:
    return _ratio(splits.mean_between, splits.greater_mean_within)


def silhouette(splits: Splits, singleton_width: float = 1.0) -> Floats:
    return splits.mean_silhouette(singleton_width)


def mollineda(splits: Splits) -> Floats:
    cluster, i, j = splits.cluster, splits.i, splits.j
    to_others = np.minimum(cluster.row_sums[i], cluster.row_sums[j]) - cluster.d[i, j]
    return _ratio(splits.mean_between, to_others / (cluster.size - 2))


def _ratio(between: Floats, within: Floats) -> Floats:
    ratios = np.full(len(within), np.inf)
    np.divide(between, within, out=ratios, where=within > 0)
    return ratios


CRITERIA: dict[str, Criterion] = {
    each.__name__: each
    for each in (single, average, complete, ward, energy, dunn, dunn_variant, silhouette, mollineda)
}
