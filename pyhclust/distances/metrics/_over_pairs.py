"""Filling a condensed matrix from a table, for any metric that goes column by column.

The loops run across *pairs*, so they vectorise while each pair still takes its columns in order.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, pair_count, row_offset
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel, helper

# A pair's running total, and the weight of the columns that have counted so far.
Tally: TypeAlias = tuple[float, float]
# (tally, one row's value, the other row's, the column's parameter) -> tally
Step: TypeAlias = Callable[[Tally, float, float, float], Tally]
# (tally, number of columns, the first column's parameter) -> dissimilarity
Finish: TypeAlias = Callable[[Tally, int, float], float]

# A tile of this many rows, other rows and columns stays in the cache.
_ROWS, _OTHERS, _COLUMNS = 32, 512, 64
# Roughly how many vectorised steps cost as much as one step of other kernels.
_LANES = 8


class _Job(NamedTuple):
    columns: Floats  # the table, transposed
    parameters: Floats
    totals: Floats  # the condensed matrix, where the totals turn into the result
    weights: Floats  # for the pairs of one tile


class Metric:
    """A metric made of a step for each column, and a finish. Both must be kernel helpers.

    With `weighs` off, the step must ignore the weight, which then need not be stored.
    """

    def __init__(self, step: Step, finish: Finish, *, weighs: bool = True) -> None:
        self._fill_rows = Kernel(_rows_filler(columns_adder(step, weighs), finish))

    def between_rows(self, table: Floats, parameters: Floats | float = 0.0) -> Floats:
        n, width = table.shape
        totals = allocate_condensed(n)
        columns = np.array(table.T, order="C")
        per_column = np.full(width, parameters, np.float64)
        fill_rows = self._fill_rows.for_work(pair_count(n) * width)

        def fill(first: int, stop: int) -> None:
            weights = np.empty((_ROWS, min(n, _OTHERS)))
            fill_rows(_Job(columns, per_column, totals, weights), first, stop)

        map_rows(fill, n, pair_count(n) * (1 + width // _LANES))
        return totals


def _rows_filler(
    add_columns: Callable[..., None], finish: Finish
) -> Callable[[_Job, int, int], None]:
    @helper
    def fill_tile(job: _Job, top: int, bottom: int, left: int, right: int) -> None:
        width, n = job.columns.shape
        parameter = job.parameters[0]
        for column in range(0, width, _COLUMNS):
            panel = slice(column, column + _COLUMNS)
            for i in range(top, bottom):
                start, offset = max(left, i + 1), row_offset(n, i)
                totals, weights = job.totals[offset + start : offset + right], job.weights[i - top]
                if column == 0:
                    for j in range(len(totals)):
                        totals[j] = weights[j] = 0.0
                add_columns(job.columns[panel], job.parameters[panel], i, start, totals, weights)
                if column + _COLUMNS >= width:
                    for j in range(len(totals)):
                        totals[j] = finish((totals[j], weights[j]), width, parameter)

    def fill_rows(job: _Job, first: int, stop: int) -> None:
        n = job.columns.shape[1]
        for top in range(first, stop, _ROWS):
            for left in range(top + 1, n, _OTHERS):
                right = min(left + _OTHERS, n)
                fill_tile(job, top, min(top + _ROWS, stop, right - 1), left, right)

    return fill_rows


def columns_adder(step: Step, weighs: bool) -> Callable[..., None]:
    @helper
    def add_columns(
        columns: Floats, p: Floats, i: int, start: int, totals: Floats, weights: Floats
    ) -> None:
        """Add each column to the tallies between row i and the rows from `start` on."""
        # Four columns at a time save three in four of the loads and stores of the tallies.
        in_fours = len(columns) // 4 * 4
        for c in range(0, in_fours, 4):
            u0, v0, p0 = columns[c, i], columns[c][start:], p[c]
            u1, v1, p1 = columns[c + 1, i], columns[c + 1][start:], p[c + 1]
            u2, v2, p2 = columns[c + 2, i], columns[c + 2][start:], p[c + 2]
            u3, v3, p3 = columns[c + 3, i], columns[c + 3][start:], p[c + 3]
            for j in range(len(totals)):
                tally = step(step((totals[j], weights[j]), u0, v0[j], p0), u1, v1[j], p1)
                totals[j], weight = step(step(tally, u2, v2[j], p2), u3, v3[j], p3)
                if weighs:
                    weights[j] = weight
        for c in range(in_fours, len(columns)):
            u0, v0, p0 = columns[c, i], columns[c][start:], p[c]
            for j in range(len(totals)):
                totals[j], weight = step((totals[j], weights[j]), u0, v0[j], p0)
                if weighs:
                    weights[j] = weight

    return add_columns
