"""Filling a condensed matrix from a table, for any metric that goes column by column."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeAlias

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances.metrics._sparse_rows import new_sparse_job, sparse_rows_filler
from pyhclust.distances.metrics._tiles import new_job, rows_filler
from pyhclust.inputs._sparse import AnyTable, SparseTable
from pyhclust.inputs._table import Table
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.runtime.jit._primitives import Value

# A pair's running sums, which start at 0.
Tally: TypeAlias = tuple[Value, ...]
# (tally, one row's value, the other row's, the column's parameter or weight) -> tally
Step: TypeAlias = Callable[[Tally, Value, Value, float], Tally]
# (tally, the number of columns, the first column's parameter) -> dissimilarity
Finish: TypeAlias = Callable[[Tally, int, float], Value]
_Filler: TypeAlias = Callable[[int, int], None]

# The tallies of so many pairs stay in the cache.
_PAIRS_PER_BLOCK = 2**16
# NumPy copies shorter rows into a buffer before it broadcasts, which is slow.
_SHORTEST_UNBUFFERED_ROW = 256
# Roughly how many vectorised steps cost as much as one step of other kernels.
_LANES = 8


class Metric:
    """A step for each column, and a finish. Both are `@helper`s that take arrays or floats.

    The tally has 1, 2, 5 or 10 sums. `slowness` scales the guess at the plain form's time.
    """

    def __init__(self, step: Step, finish: Finish, sums: int = 2, slowness: float = 1) -> None:
        self._step, self._finish, self._sums, self._slowness = step, finish, sums, slowness
        self._dense = Kernel(rows_filler(step, finish, sums))
        self._sparse = Kernel(sparse_rows_filler(step, finish, sums))

    @or_plainly
    def between_rows(self, table: Floats | AnyTable, parameters: Floats | float = 0.0) -> Floats:
        cells = table.values if isinstance(table, Table) else table
        n, width = cells.shape
        values, per_column = allocate_condensed(n), np.full(width, parameters, np.float64)
        seconds = width * (
            1.6e-9 * self._slowness * self._sums**2 * len(values) + 10e-6 * self._sums
        )
        if isinstance(cells, SparseTable):
            fill = self._sparse_filler(cells, per_column, values, seconds)
        else:
            fill = self._dense_filler(np.array(cells.T, order="C"), per_column, values, seconds)
        lanes = _LANES // 4 if isinstance(fill, partial) else _LANES  # the plain form is slower
        map_rows(fill, n, len(values) * (1 + width // lanes))
        return values

    def _dense_filler(
        self, columns: Floats, parameters: Floats, values: Floats, seconds: float
    ) -> _Filler:
        if fill := self._dense.compiled_instead_of(seconds):
            return lambda *rows: fill(new_job(columns, parameters, values, self._sums), *rows)
        return partial(self._fill_plainly, columns.__iter__, columns.shape[1], parameters, values)

    def _sparse_filler(
        self, table: SparseTable, parameters: Floats, values: Floats, seconds: float
    ) -> _Filler:
        if fill := self._sparse.compiled_instead_of(seconds):
            job = table, parameters, values, self._sums, self._ignores_shared_zeros(parameters)
            return lambda *rows: fill(new_sparse_job(*job), *rows)
        return partial(self._fill_plainly, table.dense_columns, table.shape[0], parameters, values)

    @np.errstate(all="ignore")
    def _ignores_shared_zeros(self, parameters: Floats) -> bool:
        """Whether a column in which both rows have 0 leaves their tally as it was."""
        zero = np.float64(0)
        return not any(
            any(self._step((zero,) * self._sums, zero, zero, each)) for each in set(parameters)
        )

    @np.errstate(all="ignore")
    def _fill_plainly(
        self,
        columns: Callable[[], Iterator[Floats]],
        n: int,
        parameters: Floats,
        values: Floats,
        first: int,
        stop: int,
    ) -> None:
        """Set a block of rows against all later rows, one column after another."""
        np.setbufsize(_SHORTEST_UNBUFFERED_ROW)  # until this function returns
        while first < min(stop, n - 1):
            last = min(stop, first + 1 + _PAIRS_PER_BLOCK // (n - first))
            tally: Tally = (0.0,) * self._sums
            for column, parameter in zip(columns(), parameters.tolist(), strict=True):
                tally = self._step(tally, column[first:last, None], column[first + 1 :], parameter)
            block = self._finish(tally, len(parameters), parameters[0])
            for i in range(first, last):
                values[row_span(n, i)] = block[i - first, i - first :]
            first = last
