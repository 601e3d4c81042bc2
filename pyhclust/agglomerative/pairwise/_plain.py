"""The algorithm stated plainly, on whole arrays. `_engine` takes the same steps, compiled."""

from bisect import bisect_left
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyhclust.agglomerative.common._slots import UNKNOWN
from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge, distance_to_union
from pyhclust.distances._condensed import pair_count, row_offset, row_span
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress

# A matrix with fewer slots is in the cache, so packing it gains nothing.
_LEAST_TO_PACK = 1500


def plain_seconds(n: int) -> float:
    return 25e-6 * n + 22e-9 * pair_count(n)


@np.errstate(all="ignore")
def merge_plainly(values: Floats, size: Floats, linkage: Linkage) -> tuple[Ints, Floats] | None:
    """The merged nodes and their heights, or None if a distance overflows. Uses up its arrays.

    Here a, b and k are ranks: the places of clusters among those that are left.
    """
    n, matrix = len(size), _Matrix(values, len(size))
    neighbours, pairs, heights = _Neighbours(matrix, linkage.last_tie_wins), [], []
    with Progress("Merging", pair_count(n)) as progress:
        for union in range(n, 2 * n - 1):
            a, b, height = neighbours.closest_pair()
            if not abs(height) < np.inf:
                return None
            pairs.append((neighbours.nodes[a], neighbours.nodes[b]))
            heights.append(height)

            # Cluster b joins cluster a, and the formula gives the distance from each other one.
            x, y = matrix.read(a), matrix.read(b)
            merge = Merge(a, b, size.item(a), size.item(b), height)
            z = distance_to_union(linkage, merge, x, y, size)
            size[a] = merge.na + merge.nb

            neighbours.settle_before_a_fall(x[:a], y[:a], z[:a])
            size, z = _without(size, b), _without(z, b)
            matrix.remove(b)
            matrix.write(a, z)
            neighbours.revise(a, b, union, z)
            progress.advance(len(z))
    return np.array(pairs, np.int64).reshape(-1, 2), np.array(heights)


def _without(array: NDArray[Any], rank: int) -> NDArray[Any]:
    """In the same memory."""
    array[rank:-1] = array[rank + 1 :]
    return array[:-1]


class _Matrix:
    """The distance between the clusters j < k is at `_rows[j] + _columns[k]` of the values."""

    _rows: Ints
    _columns: Ints

    def __init__(self, values: Floats, n: int) -> None:
        self.values = values
        self._lay_out(n)

    def __len__(self) -> int:
        return len(self._rows)

    def read(self, k: int) -> Floats:
        """From k to every cluster: down its column, and then along its row."""
        found = np.empty(len(self._rows))
        self._column(k).take(self._rows[:k], out=found[:k], mode="clip")  # which is not buffered
        found[k] = 0
        self._row(k).take(self._columns[k + 1 :], out=found[k + 1 :], mode="clip")
        return found

    def to_the_right(self, k: int) -> Floats:
        return self._row(k).take(self._columns[k + 1 :], mode="clip")

    def write(self, k: int, distances: Floats) -> None:
        self._column(k)[self._rows[:k]] = distances[:k]
        self._row(k)[self._columns[k + 1 :]] = distances[k + 1 :]

    def remove(self, k: int) -> None:
        """Once half of the slots are dead, the rest move together, and so miss the cache less."""
        self._rows, self._columns = _without(self._rows, k), _without(self._columns, k)
        if _LEAST_TO_PACK <= 2 * (n := len(self._rows)) <= self._slots:
            for j in range(n - 1):
                self.values[row_span(n, j)] = self.to_the_right(j)
            self._lay_out(n)

    def _lay_out(self, n: int) -> None:
        """The 1 keeps every row's start from being negative."""
        slots = np.arange(n)
        self._slots, self._columns = n, slots - 1
        self._rows = row_offset(n, slots) + 1  # type: ignore[arg-type, assignment]

    def _column(self, k: int) -> Floats:
        return self.values[max(0, self._columns.item(k)) :]

    def _row(self, k: int) -> Floats:
        return self.values[self._rows.item(k) :]


class _Neighbours:
    """Each cluster's nearest to the right. The package's `__init__` argues that these are R's.

    A neighbour is remembered by its node, so it becomes unknown by itself once that has merged.
    """

    def __init__(self, matrix: _Matrix, last_tie_wins: bool) -> None:
        n, self._matrix, self._last_tie_wins = len(matrix), matrix, last_tie_wins
        self.nodes, self._firsts = list(range(n)), list(range(n))
        # A cluster stands where its first object does. A node that has merged stands nowhere.
        self._first_of = np.append(np.arange(n), np.full(n, UNKNOWN))
        self._neighbour, self._nearest = np.full(n, UNKNOWN), np.full(n, np.inf)
        for k in range(n - 1):
            self._search(k, matrix.values[row_span(n, k)])

    def closest_pair(self) -> tuple[int, int, float]:
        while True:
            a = self._least(self._nearest)
            first, distance = self._first_of.item(self._neighbour.item(a)), self._nearest.item(a)
            if first != UNKNOWN or not distance < np.inf:
                return a, bisect_left(self._firsts, first), distance
            self._search(a, self._matrix.to_the_right(a))

    def settle_before_a_fall(self, x: Floats, y: Floats, z: Floats) -> None:
        """Search the rows where the distance to a, falling from x to z, may tie for the least."""
        if self._last_tie_wins or not len(ranks := ((z < x) & (z <= y)).nonzero()[0]):
            return
        ranks = ranks[self._first_of[self._neighbour[ranks]] == UNKNOWN]
        for k in ranks[z[ranks] >= self._nearest[ranks]].tolist():
            self._search(k, self._matrix.to_the_right(k))

    def revise(self, a: int, b: int, union: int, z: Floats) -> None:
        self._first_of[self.nodes[a]] = self._first_of[self.nodes[b]] = UNKNOWN
        self.nodes[a], self._first_of[union] = union, self._firsts[a]
        del self.nodes[b], self._firsts[b]
        self._neighbour, self._nearest = _without(self._neighbour, b), _without(self._nearest, b)
        to_union, before = z[:a], self._nearest[:a]
        if self._last_tie_wins:
            self._neighbour[:a][to_union == before] = UNKNOWN
        if len(nearer := (to_union < before).nonzero()[0]):
            self._neighbour[nearer], before[nearer] = union, to_union[nearer]
        self._search(a, z[a + 1 :])

    def _search(self, k: int, to_the_right: Floats) -> None:
        if len(to_the_right) == 0:
            self._neighbour[k], self._nearest[k] = UNKNOWN, np.inf
            return
        at = self._least(to_the_right)
        self._neighbour[k], self._nearest[k] = self.nodes[k + 1 + at], to_the_right.item(at)

    def _least(self, values: Floats) -> int:
        if self._last_tie_wins:
            return len(values) - 1 - int(values[::-1].argmin())
        return int(values.argmin())
