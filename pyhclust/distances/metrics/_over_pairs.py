"""Filling a condensed matrix from a table, for any metric that goes column by column."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, pair_count, row_span
from pyhclust.distances.metrics._tiles import new_job, rows_filler
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.runtime.jit._primitives import Value

# A pair's running sums, which start at 0.
Tally: TypeAlias = tuple[Value, ...]
# (tally, one row's value, the other row's, the column's parameter or weight) -> tally
Step: TypeAlias = Callable[[Tally, Value, Value, float], Tally]
# (tally, the number of columns, the first column's parameter) -> dissimilarity
Finish: TypeAlias = Callable[[Tally, int, float], Value]

# The tallies of so many pairs stay in the cache.
_PAIRS_PER_BLOCK = 2**15
# Roughly how many vectorised steps cost as much as one step of other kernels.
_LANES = 8


class Metric:
    """A step for each column, and a finish. Both are `@helper`s that take arrays or floats.

    The tally has 1, 2 or 5 sums.
    """

    def __init__(self, step: Step, finish: Finish, sums: int = 2) -> None:
        self._step, self._finish, self._sums = step, finish, sums
        self._kernel = Kernel(rows_filler(step, finish, sums))

    def between_rows(self, table: Floats, parameters: Floats | float = 0.0) -> Floats:
        n, width = table.shape
        values, columns = allocate_condensed(n), np.array(table.T, order="C")
        per_column = np.full(width, parameters, np.float64)
        fill_rows = self._kernel.compiled_instead_of(
            width * (pair_count(n) * 1.2e-9 * self._sums**2 + 10e-6 * self._sums)
        )

        def fill(first: int, stop: int) -> None:
            if fill_rows is None:
                self._fill_plainly(columns, per_column, values, first, stop)
            else:
                fill_rows(new_job(columns, per_column, values, self._sums), first, stop)

        map_rows(fill, n, pair_count(n) * (1 + width // _LANES))
        return values

    @np.errstate(all="ignore")
    def _fill_plainly(
        self, columns: Floats, parameters: Floats, values: Floats, first: int, stop: int
    ) -> None:
        """Set a block of rows against all later rows, one column after another."""
        width, n = columns.shape
        while first < min(stop, n - 1):
            last = min(stop, first + 1 + _PAIRS_PER_BLOCK // (n - first))
            tally: Tally = (0.0,) * self._sums
            for column, parameter in zip(columns, parameters.tolist(), strict=True):
                tally = self._step(tally, column[first:last, None], column[first + 1 :], parameter)
            block = self._finish(tally, width, parameters[0])
            for i in range(first, last):
                values[row_span(n, i)] = block[i - first, i - first :]
            first = last
