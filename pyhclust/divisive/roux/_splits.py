"""A batch of candidate splits of one cluster, and the quantities that criteria are made of."""

from functools import cached_property

import numpy as np

from pyhclust.distances._condensed import near_unit, square_of
from pyhclust.distances._spanning_tree import SpanningTree, spanning_tree
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime.jit._kernels import Kernel


class Cluster:
    """The cluster to be split. Its dissimilarities are scaled to at most 1."""

    def __init__(self, members: Ints, values: Floats) -> None:
        self.members, self.size = members, len(members)
        self.values = near_unit(values)

    @cached_property
    def d(self) -> Floats:
        return square_of(self.values)

    @cached_property
    def squares(self) -> Floats:
        return self.d**2

    @cached_property
    def row_sums(self) -> Floats:
        sums: Floats = self.d.sum(axis=1)
        return sums

    @cached_property
    def shortest_edges(self) -> SpanningTree:
        """The least distance across any split is on one of these. Shortest first."""
        tree = spanning_tree(self.values)
        order = np.argsort(tree.lengths, kind="stable")
        return SpanningTree(tree.anchors[order], tree.added[order], tree.lengths[order])

    @cached_property
    def longest_edges(self) -> SpanningTree:
        """The greater diameter of any split is on one of these. Longest first.

        Only one split cuts every edge of the maximum spanning tree: add that one's widest pair.
        """
        tree, side = spanning_tree(-self.values), np.zeros(self.size, bool)
        for anchor, added in zip(tree.anchors.tolist(), tree.added.tolist(), strict=True):
            side[added] = not side[anchor]
        i, j = divmod((self.d * (side == side[:, np.newaxis])).argmax(), self.size)
        anchors, added = np.append(tree.anchors, i), np.append(tree.added, j)
        order = np.argsort(-self.d[anchors, added], kind="stable")
        return SpanningTree(anchors[order], added[order], self.d[anchors, added][order])


class Splits:
    """Every object joins the nearer of two seeds, i and j, and i on a tie. A is i's side.

    Each attribute has an entry, or a row, for each pair of seeds.
    """

    def __init__(self, cluster: Cluster, i: Ints, j: Ints) -> None:
        self.cluster, self.i, self.j = cluster, i, j
        self.in_a = np.empty((len(i), cluster.size))  # 0 or 1, so that sums are matrix products
        self.size_a = np.empty(len(i))
        _assign.for_work(self.in_a.size)(cluster.d, i, j, self.in_a, self.size_a)
        self.size_b = cluster.size - self.size_a

    def side_a(self, split: int) -> Bools:
        return np.array(self.in_a[split], bool)

    @cached_property
    def sum_to_a(self) -> Floats:
        """From each object."""
        return self.in_a @ self.cluster.d

    @property
    def mean_between(self) -> Floats:
        between = self.in_a @ self.cluster.row_sums - _by_row(self.sum_to_a, self.in_a)
        return between / (self.size_a * self.size_b)

    @property
    def greater_mean_within(self) -> Floats:
        """Both sides are summed afresh, so that identical objects give exactly 0."""
        in_b = 1 - self.in_a
        sums = _by_row(self.sum_to_a, self.in_a), _by_row(in_b @ self.cluster.d, in_b)
        pairs = (np.maximum(1, size * (size - 1)) for size in (self.size_a, self.size_b))
        greater: Floats = np.maximum(*map(np.divide, sums, pairs))
        return greater

    @property
    def least_between(self) -> Floats:
        return self._first_edge(self.cluster.shortest_edges, is_cut=True)

    @property
    def greater_diameter(self) -> Floats:
        return self._first_edge(self.cluster.longest_edges, is_cut=False)

    def fall_in_spread(self, d: Floats) -> Floats:
        """How much the split lowers the sum, over groups, of their summed `d` over their size."""
        row_sums = d.sum(axis=1)
        total, within_a = row_sums.sum(), _by_row(self.in_a @ d, self.in_a)
        within_b = total - 2 * (self.in_a @ row_sums) + within_a
        fall: Floats = total / len(d) - within_a / self.size_a - within_b / self.size_b
        return fall

    def mean_silhouette(self, singleton_width: float) -> Floats:
        widths = np.empty(len(self.i))
        arrays = self.in_a, self.size_a, self.sum_to_a, self.cluster.row_sums
        _mean_silhouettes.for_work(self.in_a.size)(*arrays, singleton_width, widths)
        return widths

    def _first_edge(self, edges: SpanningTree, is_cut: bool) -> Floats:
        lengths = np.zeros(len(self.i))
        _first_edges.for_work(self.in_a.size // 8)(self.in_a, edges, is_cut, lengths)
        return lengths


def _by_row(first: Floats, second: Floats) -> Floats:
    products: Floats = np.einsum("ij,ij->i", first, second)
    return products


@Kernel
def _assign(d: Floats, i: Ints, j: Ints, in_a: Floats, size_a: Floats) -> None:
    for split in range(len(i)):
        to_i, to_j, side, size = d[i[split]], d[j[split]], in_a[split], 0
        for x in range(len(side)):
            side[x] = 1.0 if to_i[x] <= to_j[x] else 0.0
            size += to_i[x] <= to_j[x]
        size_a[split] = size - side[j[split]]
        side[j[split]] = 0.0


@Kernel
def _first_edges(in_a: Floats, edges: SpanningTree, is_cut: bool, lengths: Floats) -> None:
    for split in range(len(in_a)):
        for edge in range(len(edges.lengths)):
            if (in_a[split, edges.anchors[edge]] != in_a[split, edges.added[edge]]) == is_cut:
                lengths[split] = edges.lengths[edge]
                break


@Kernel
def _mean_silhouettes(
    in_a: Floats,
    size_a: Floats,
    to_a: Floats,
    row_sums: Floats,
    singleton_width: float,
    widths: Floats,
) -> None:
    size = len(row_sums)
    for split in range(len(in_a)):
        total, na, nb = 0.0, size_a[split], size - size_a[split]
        for x in range(size):
            sum_a = to_a[split, x]
            sum_b = max(0.0, row_sums[x] - sum_a)
            # Both means times the two counts, which leaves a single division.
            own = sum_a * nb if in_a[split, x] else sum_b * na
            other = sum_b * (na - 1) if in_a[split, x] else sum_a * (nb - 1)
            width = (other - own) / max(own, other) if own != other else 0.0
            total += singleton_width if (na if in_a[split, x] else nb) == 1 else width
        widths[split] = total / size
