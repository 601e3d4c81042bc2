"""The dissimilarities within and between groups, summed up without a square matrix."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from pyhclust.distances._condensed import row_span
from pyhclust.runtime._arrays import Floats, Ints, row_blocks
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel


class GroupDistances:
    """`codes` numbers the groups from 0. Each table has a row for each group."""

    def __init__(self, values: Floats, codes: Ints) -> None:
        self._values, self.codes, self.sizes = values, codes, np.bincount(codes)
        self._own = codes, np.arange(len(codes))
        self.pairs_within = int(self.sizes @ (self.sizes - 1)) // 2
        self.pairs_between = len(values) - self.pairs_within

    @cached_property
    def sums(self) -> Floats:
        """From each object to the members of each group."""
        sums, add_rows = self._table(0), _add_rows.for_work(len(self._values))
        for first, stop in self._slices():  # in turn, since R adds in this order
            add_rows(self._values, self.codes, sums, first, stop)
        return sums

    @cached_property
    def extremes(self) -> tuple[Floats, Floats]:
        """From each object to the nearest other member of each group, and each group's diameter."""
        least, diameters = self._table(np.inf), np.full(len(self.sizes), -np.inf)
        look_at_rows = _look_at_rows.for_work(len(self._values))
        for first, stop in self._slices():
            look_at_rows(self._values, self.codes, least, diameters, first, stop)
        return least, diameters

    @cached_property
    def block_sums(self) -> Floats:
        """Between each two groups. On the diagonal, each pair counts twice."""
        return self._by_group(np.add, self.sums)

    @cached_property
    def separations(self) -> Floats:
        """The least between each two groups, and on the diagonal the least within each."""
        return self._by_group(np.minimum, self.extremes[0])

    def least_between(self) -> Floats:
        """From each object to any object of another group."""
        least = self.extremes[0].copy()
        least[self._own] = np.inf
        return np.asarray(least.min(axis=0))

    def mean_within(self) -> float:
        return float(self.block_sums.trace() / 2 / self.pairs_within)

    def mean_between(self) -> float:
        is_between = ~np.eye(len(self.sizes), dtype=bool)
        return float(self.block_sums[is_between].sum() / 2 / self.pairs_between)

    def point_biserial(self) -> float:
        """Pearson's correlation of the dissimilarities with being in different groups."""
        values, mean = self._values, self._values.mean()
        squares = sum(np.square(values[block] - mean).sum() for block in row_blocks(len(values)))
        balance = self.pairs_within * self.pairs_between / len(values)
        return float((self.mean_between() - self.mean_within()) * np.sqrt(balance / squares))

    def silhouette(self, of_one_alone: float = 0) -> tuple[Floats, Ints]:
        """Each object's width, and its neighbouring group."""
        means, sizes = self.sums / self.sizes[:, np.newaxis], self.sizes[self.codes]
        means[self._own] = np.inf
        with np.errstate(all="ignore"):
            own, other = self.sums[self._own] / (sizes - 1), means.min(axis=0)
            widths = np.where(own == other, 0, (other - own) / np.maximum(own, other))
        return np.where(sizes == 1, of_one_alone, widths), means.argmin(axis=0)

    def _table(self, start: float) -> Floats:
        n, k = len(self.codes), len(self.sizes)
        table = allocate(n * k, f"The distances of {n:,} objects to {k:,} groups").reshape(k, n)
        table.fill(start)
        return table

    def _slices(self) -> Iterator[tuple[int, int]]:
        n = len(self.codes)
        return pairwise([*range(0, n, 1 + WORK_PER_SLICE // n), n])

    def _by_group(self, operation: np.ufunc, table: Floats) -> Floats:
        order, starts = np.argsort(self.codes, kind="stable"), np.cumsum(self.sizes) - self.sizes
        return np.asarray(operation.reduceat(table[:, order], starts, axis=1))


@Kernel
def _add_rows(values: Floats, codes: Ints, sums: Floats, first: int, stop: int) -> None:
    for i in range(first, stop):
        for j, value in enumerate(values[row_span(len(codes), i)], i + 1):
            sums[codes[j], i] += value
            sums[codes[i], j] += value


@Kernel
def _look_at_rows(
    values: Floats, codes: Ints, least: Floats, diameters: Floats, first: int, stop: int
) -> None:
    for i in range(first, stop):
        own = codes[i]
        for j, value in enumerate(values[row_span(len(codes), i)], i + 1):
            if value < least[codes[j], i]:
                least[codes[j], i] = value
            if value < least[own, j]:
                least[own, j] = value
            if value > diameters[own] and codes[j] == own:
                diameters[own] = value
