"""The compiled form of a `Metric` for a table that is mostly zeros.

One row is set against all later rows, a column at a time. Where that row has 0, only the rows that
have something else can change their tallies. Each pair still takes its columns in order, as
vegan does, and adding those terms one at a time bounds the speed.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.distances._condensed import row_span
from pyhclust.distances.metrics._tiles import BY_SIZE
from pyhclust.inputs._sparse import SparseTable
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import helper, non_negative


class SparseJob(NamedTuple):
    cells: Floats
    rows: NDArray[np.int32]
    ends: Ints  # of each column's cells
    cursors: Ints  # for each column, its first cell that is not above the present row
    parameters: Floats
    ignores_shared_zeros: bool
    values: Floats  # the condensed matrix
    sums: Floats  # the tallies between the present row and each later one
    column: Floats  # zeros, among which one column at a time is laid out


def new_sparse_job(
    table: SparseTable, parameters: Floats, values: Floats, sums: int, ignores_shared_zeros: bool
) -> SparseJob:
    n, starts = table.shape[0], table.starts
    return SparseJob(
        cells=table.values,
        rows=table.rows,
        ends=starts[1:],
        cursors=starts[:-1].copy(),
        parameters=parameters,
        ignores_shared_zeros=ignores_shared_zeros,
        values=values,
        sums=np.empty((sums, n)),
        column=np.zeros(n),
    )


def sparse_rows_filler(
    step: Callable[..., Any], finish: Callable[..., Any], sums: int
) -> Callable[[SparseJob, int, int], None]:
    gather, load, store = BY_SIZE[sums]

    @helper
    def add_column(job: SparseJob, c: int, i: int) -> None:
        at, end, u, p = job.cursors[c], job.ends[c], 0.0, job.parameters[c]
        while at < end and job.rows[at] <= i:
            u = job.cells[at] if job.rows[at] == i else 0.0
            at += 1
        job.cursors[c] = at
        rows, cells = job.rows[at:end], job.cells[at:end]
        if u == 0 and job.ignores_shared_zeros:
            tallies = gather(job.sums[0], job.sums[1:])
            for k in range(len(rows)):
                j = non_negative(rows[k] - (i + 1))
                store(tallies, j, step(load(tallies, j), 0.0, cells[k], p))
        else:
            for k in range(len(rows)):
                job.column[non_negative(rows[k])] = cells[k]
            add_to_all(job, i, u, p)

    @helper
    def add_to_all(job: SparseJob, i: int, u: float, p: float) -> None:
        tallies, column = gather(job.sums[0], job.sums[1:]), job.column[i + 1 :]
        for j in range(len(column)):
            store(tallies, j, step(load(tallies, j), u, column[j], p))
            column[j] = 0.0

    def fill_sparse_rows(job: SparseJob, first: int, stop: int) -> None:
        tallies, width = gather(job.sums[0], job.sums[1:]), len(job.parameters)
        for i in range(first, stop):
            for each in tallies:
                for j in range(len(each)):
                    each[j] = 0.0
            for c in range(width):
                add_column(job, c, i)
            row = job.values[row_span(len(job.column), i)]
            for j in range(len(row)):
                row[j] = finish(load(tallies, j), width, job.parameters[0])

    return fill_sparse_rows
