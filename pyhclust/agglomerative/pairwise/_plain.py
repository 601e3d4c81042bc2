"""The algorithm stated plainly, on whole arrays. `_engine` takes the same steps, compiled."""

import numpy as np

from pyhclust.agglomerative.common._slots import UNKNOWN
from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge, distance_to_union
from pyhclust.distances._condensed import pair_count, row_offset, row_span
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress


def plain_seconds(n: int) -> float:
    return 40e-6 * n + 35e-9 * pair_count(n)


@np.errstate(all="ignore")
def merge_plainly(matrix: Floats, size: Floats, linkage: Linkage) -> tuple[Ints, Floats] | None:
    """The merged nodes and their heights, or None if a distance overflows. Uses up its arrays."""
    n = len(size)
    slots, neighbours = _Slots(n), _Neighbours(matrix, n, linkage.last_tie_wins)
    node, pairs, heights = list(range(n)), np.empty((n - 1, 2), np.int64), np.empty(n - 1)
    with Progress("Merging", pair_count(n)) as progress:
        for step in range(n - 1):
            a, b, height = neighbours.closest_pair()
            if not abs(height) < np.inf:
                return None
            pairs[step], heights[step] = (node[a], node[b]), height

            # Cluster b joins cluster a, and the formula gives the distance from each other one.
            others = slots.without(a, b)
            to_a, to_b = slots.positions(a, others), slots.positions(b, others)
            x, y = matrix[to_a], matrix[to_b]
            merge = Merge(a, b, size.item(a), size.item(b), height)
            z = distance_to_union(linkage, merge, x, y, size[others])

            earlier = others[: others.searchsorted(a)]
            neighbours.settle_before_a_fall(earlier, x, y, z)
            matrix[to_a], matrix[to_b], matrix[row_offset(n, a) + b] = z, np.inf, np.inf
            neighbours.revise(a, b, earlier, z[: len(earlier)])
            size[a], node[a], slots.is_live[b] = merge.na + merge.nb, n + step, False
            progress.advance(len(others) + 1)
    return pairs, heights


class _Slots:
    """Which rows of the condensed matrix still hold a cluster, and where their distances are."""

    def __init__(self, n: int) -> None:
        self.is_live = np.ones(n, bool)
        self._offsets = np.array([row_offset(n, slot) for slot in range(n)])

    def without(self, a: int, b: int) -> Ints:
        is_other = self.is_live.copy()
        is_other[a] = is_other[b] = False
        return is_other.nonzero()[0]

    def positions(self, slot: int, others: Ints) -> Ints:
        """Down the slot's column, and then along its row."""
        found: Ints = others + self._offsets.item(slot)
        rank = others.searchsorted(slot)
        found[:rank] = self._offsets[others[:rank]] + slot
        return found


class _Neighbours:
    """Each slot's nearest slot to the right. The package's `__init__` argues that these are R's."""

    def __init__(self, matrix: Floats, n: int, last_tie_wins: bool) -> None:
        self._rows = [matrix[row_span(n, slot)] for slot in range(n)]
        self._last_tie_wins = last_tie_wins
        self._neighbour, self._nearest = np.full(n, UNKNOWN), np.full(n, np.inf)
        for slot in range(n - 1):
            self._search(slot)

    def closest_pair(self) -> tuple[int, int, float]:
        while True:
            a = self._least(self._nearest)
            b, distance = self._neighbour.item(a), self._nearest.item(a)
            if b != UNKNOWN or not distance < np.inf:
                return a, b, distance
            self._search(a)

    def settle_before_a_fall(self, earlier: Ints, x: Floats, y: Floats, z: Floats) -> None:
        """Search the rows where the distance to a, falling from x to z, may tie for the least."""
        if self._last_tie_wins:
            return
        (ranks,) = (self._neighbour[earlier] == UNKNOWN).nonzero()
        if len(ranks):
            slots, z = earlier[ranks], z[ranks]
            for slot in slots[(z < x[ranks]) & (z <= y[ranks]) & (z >= self._nearest[slots])]:
                self._search(slot)

    def revise(self, a: int, b: int, earlier: Ints, to_union: Floats) -> None:
        neighbour, nearest = self._neighbour, self._nearest
        neighbour[(neighbour == a) | (neighbour == b)] = UNKNOWN
        before = nearest[earlier]
        if self._last_tie_wins:
            neighbour[earlier[to_union == before]] = UNKNOWN
        (nearer,) = (to_union < before).nonzero()
        if len(nearer):
            neighbour[earlier[nearer]], nearest[earlier[nearer]] = a, to_union[nearer]
        nearest[b] = np.inf
        self._search(a)

    def _search(self, slot: int) -> None:
        row = self._rows[slot]
        position = self._least(row)
        self._neighbour[slot], self._nearest[slot] = slot + 1 + position, row[position]

    def _least(self, values: Floats) -> int:
        if self._last_tie_wins:
            return len(values) - 1 - int(values[::-1].argmin())
        return int(values.argmin())
