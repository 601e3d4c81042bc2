"""Roux's criteria for a merge. Each scores cluster a with every other, and the least wins."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyhclust.distances._condensed import near_unit, square_of
from pyhclust.runtime._arrays import Floats, Ints


class Clusters:
    """The present clusters, each in the slot of its first member. Distances are at most 1."""

    def __init__(self, values: Floats) -> None:
        scaled = near_unit(values)
        self.sums = square_of(scaled)  # between two clusters; within one, each pair counts twice
        self.to_objects = square_of(scaled)  # from a cluster to each object
        self.farthest = square_of(scaled)  # between two clusters; within one, its diameter
        self.n = len(self.sums)
        self.object_totals = self.sums.sum(axis=1)
        self.totals = self.object_totals.copy()
        self.sizes = np.ones(self.n)
        self.slots = np.arange(self.n)  # of each object

    def merge(self, a: int, b: int) -> None:
        for matrix, combine in ((self.sums, np.add), (self.farthest, np.maximum)):
            matrix[a] = combine(matrix[a], matrix[b])
            matrix[:, a] = combine(matrix[:, a], matrix[:, b])
        for array in (self.to_objects, self.totals, self.sizes):
            array[a] += array[b]
        self.slots[self.slots == b] = a

    def members(self, slot: int) -> Ints:
        return np.flatnonzero(self.slots == slot)

    def mean_between(self, a: int, others: Ints) -> Floats:
        means: Floats = self.sums[a, others] / (self.sizes[a] * self.sizes[others])
        return means


Criterion: TypeAlias = Callable[[Clusters, int, Ints], Floats]


def dunn(clusters: Clusters, a: int, others: Ints) -> Floats:
    return _over_greater(clusters, a, others, clusters.farthest.diagonal())


def dunn_variant(clusters: Clusters, a: int, others: Ints) -> Floats:
    pairs = np.maximum(1, clusters.sizes * (clusters.sizes - 1))
    return _over_greater(clusters, a, others, clusters.sums.diagonal() / pairs)


def silhouette(clusters: Clusters, a: int, others: Ints) -> Floats:
    """Each object of the union is weighed against all the objects outside it."""
    ours, theirs = clusters.members(a), np.flatnonzero(clusters.slots != a)
    sizes, slots, to_objects = (
        clusters.sizes[a] + clusters.sizes,
        clusters.slots,
        clusters.to_objects,
    )

    def widths(objects: Ints, partners: Ints, to_partners: Floats) -> Floats:
        to_union, size = to_objects[a, objects] + to_partners, sizes[partners]
        inside = to_union / (size - 1)
        outside = np.maximum(0, clusters.object_totals[objects] - to_union) / (clusters.n - size)
        return np.where(inside == outside, 0, (outside - inside) / np.maximum(inside, outside))

    of_ours = widths(ours, others[:, np.newaxis], to_objects[np.ix_(others, ours)]).sum(axis=1)
    each_of_theirs = widths(theirs, slots[theirs], to_objects[slots[theirs], theirs])
    of_theirs = np.bincount(slots[theirs], each_of_theirs, clusters.n)[others]
    scores: Floats = -(of_ours + of_theirs) / sizes[others]
    return scores


def mollineda(clusters: Clusters, a: int, others: Ints) -> Floats:
    outward, sizes = clusters.totals - clusters.sums.diagonal(), clusters.sizes
    between, rest = clusters.sums[a, others], clusters.n - sizes[a] - sizes[others]
    nearer = np.minimum(
        (outward[a] - between) / sizes[a], (outward[others] - between) / sizes[others]
    )
    return np.where(
        between == 0, 0, clusters.mean_between(a, others) / np.maximum(0, nearer / rest)
    )


def _over_greater(clusters: Clusters, a: int, others: Ints, spreads: Floats) -> Floats:
    """Pairs with no spread score below every ratio, and so go first, the closest first."""
    between, spread = clusters.mean_between(a, others), np.maximum(spreads[a], spreads[others])
    return np.where(spread == 0, -1 / between, between / spread)


CRITERIA: dict[str, Criterion] = {
    each.__name__: each for each in (dunn, dunn_variant, silhouette, mollineda)
}
