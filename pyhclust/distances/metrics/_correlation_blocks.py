"""Gathering correlations a few rows at a time, into a whole matrix or a condensed one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._threads import map_ranges


class Blocks(NamedTuple):
    """The correlations between the columns of x and those of y, yet to be computed."""

    # Takes a range of the columns of x and the first column of y, and gives a row for each of x's.
    compute: Callable[[slice, int], Floats]
    shape: tuple[int, int]
    is_symmetric: bool  # so that only the upper triangle need be computed
    height: int  # of a block
    work: int

    def as_matrix(self) -> Floats:
        count, purpose = self.shape[0] * self.shape[1], "A matrix of {:,} × {:,} correlations"
        result = allocate(count, purpose.format(*self.shape)).reshape(self.shape)

        def store(block: Floats, rows: slice, left: int) -> None:
            result[rows, left:] = block
            if self.is_symmetric:
                result[left:, rows] = block.T

        self._for_each(store)
        return result

    def as_distances(self) -> Floats:
        """1 minus each correlation, condensed."""
        n = self.shape[0]
        values = allocate_condensed(n)

        def store(block: Floats, _: slice, left: int) -> None:
            for i, row in enumerate(block):
                np.subtract(1, row[i + 1 :], out=values[row_span(n, left + i)])

        self._for_each(store)
        return values

    def _for_each(self, store: Callable[[Floats, slice, int], None]) -> None:
        @np.errstate(all="ignore")
        def fill(first: int, stop: int) -> None:
            rows, left = slice(first, stop), first * self.is_symmetric
            block = self.compute(rows, left)
            store(np.clip(block, -1, 1, out=block), rows, left)

        bounds = [*range(0, self.shape[0], max(1, self.height)), self.shape[0]]
        map_ranges(fill, bounds, self.work)
