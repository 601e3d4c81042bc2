"""A table that stores only the cells that are not 0, with the methods of `Table`."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, name_of
from pyhclust.inputs._table import Table, as_table
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._memory import require

# A table with this many rows and columns is quicker as a sparse one, under this share filled.
_LEAST_TO_THIN, _FILLED = 200, 0.08
_ROWS_SAMPLED = 64


class SparseTable(NamedTuple):
    """Column c has the cells from `starts[c]` to `starts[c + 1]`, in the order of their rows."""

    values: Floats
    rows: NDArray[np.int32]
    starts: Ints
    shape: tuple[int, int]
    labels: Labels = None
    columns: Labels = None

    def first_cell(self, where: Bools) -> str | None:
        if not where.any():
            return None
        cell = np.flatnonzero(where)[self.rows[where].argmin()]
        row, column = int(self.rows[cell]), int(self.starts.searchsorted(cell, "right")) - 1
        return f"row {name_of(self.labels, row)}, column {name_of(self.columns, column)}"

    def over_each_row(self, operation: np.ufunc, cells: Floats) -> Floats:
        totals = np.zeros(self.shape[0])
        operation.at(totals, self.rows, cells)
        return totals

    def for_each_cell(self, of_rows: NDArray[Any]) -> NDArray[Any]:
        return of_rows[self.rows]

    def dense_columns(self) -> Iterator[Floats]:
        for cells in map(slice, self.starts[:-1], self.starts[1:]):
            column = np.zeros(self.shape[0])
            column[self.rows[cells]] = self.values[cells]
            yield column


AnyTable = Table | SparseTable


def dense_values(table: Floats | AnyTable) -> Floats:
    if not isinstance(table, SparseTable):
        return table.values if isinstance(table, Table) else table
    require(math.prod(table.shape), "This metric cannot keep the table sparse, so the table")
    return np.column_stack(list(table.dense_columns()))


def as_dense_or_sparse(x: Any, text_in_r: str = "") -> AnyTable:
    """A SciPy sparse matrix stays sparse, and anything else is as from `as_table`."""
    if not hasattr(x, "tocsc"):
        return as_table(x, "x", text_in_r)
    check_sparse_table(x)
    matrix = (x.reshape(-1, 1) if x.ndim == 1 else x).tocsc(copy=True)
    matrix.sum_duplicates()  # which sorts the rows too
    values, rows, starts = as_table(matrix.data).values[:, 0], matrix.indices, matrix.indptr
    return SparseTable(values, rows.astype(np.int32), starts.astype(np.int64), matrix.shape)


def check_sparse_table(matrix: Any) -> None:
    if matrix.ndim > 2:
        raise InputError(f"x must be a table, but this sparse array has {matrix.ndim} dimensions.")
    if matrix.dtype.kind not in "biuf":
        raise InputError(f"x must hold real numbers, but this sparse matrix holds {matrix.dtype}.")


def thinned_if_mostly_zeros(table: AnyTable) -> AnyTable:
    if isinstance(table, SparseTable) or min(table.shape) < _LEAST_TO_THIN:
        return table
    (n, width), dense = table.shape, table.values
    if (dense[:: n // _ROWS_SAMPLED] != 0).mean() > _FILLED:
        return table
    columns, rows = np.divmod(np.flatnonzero((dense != 0).T), n)
    starts = columns.searchsorted(np.arange(width + 1))
    values = dense[rows, columns]
    return SparseTable(
        values, rows.astype(np.int32), starts, (n, width), table.labels, table.columns
    )
