"""The compiled form of a `Metric`, which works through the matrix in tiles that stay in the cache.

The loops run across *pairs*, so they vectorise while each pair still takes its columns in order.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from pyhclust.distances._condensed import row_offset
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._kernels import helper

_Function: TypeAlias = Callable[..., Any]
# For each sum of a tally, an array with an entry for each pair of one row of a tile.
_Sums: TypeAlias = tuple[Floats, ...]

# A tile has this many rows, other rows and columns.
_ROWS, _OTHERS, _COLUMNS = 32, 512, 64


class Job(NamedTuple):
    columns: Floats  # the table, transposed
    parameters: Floats
    values: Floats  # the condensed matrix, where each tally's first sum turns into the result
    other_sums: Floats  # for each row of a tile


def new_job(columns: Floats, parameters: Floats, values: Floats, sums: int) -> Job:
    others = min(columns.shape[1], _OTHERS)
    return Job(columns, parameters, values, np.empty((_ROWS, sums - 1, others)))


def rows_filler(step: _Function, finish: _Function, sums: int) -> Callable[[Job, int, int], None]:
    (gather, load, _), add_columns = BY_SIZE[sums], columns_adder(step, sums)

    @helper
    def fill_tile(job: Job, top: int, bottom: int, left: int, right: int) -> None:
        width, n = job.columns.shape
        parameter = job.parameters[0]
        for column in range(0, width, _COLUMNS):
            panel = slice(column, column + _COLUMNS)
            for i in range(top, bottom):
                start, offset = max(left, i + 1), row_offset(n, i)
                values = job.values[offset + start : offset + right]
                tallies = gather(values, job.other_sums[i - top])
                if column == 0:
                    for each in tallies:
                        for j in range(len(values)):
                            each[j] = 0.0
                add_columns(job.columns[panel], job.parameters[panel], i, start, tallies)
                if column + _COLUMNS >= width:
                    for j in range(len(values)):
                        values[j] = finish(load(tallies, j), width, parameter)

    def fill_rows(job: Job, first: int, stop: int) -> None:
        n = job.columns.shape[1]
        for top in range(first, stop, _ROWS):
            for left in range(top + 1, n, _OTHERS):
                right = min(left + _OTHERS, n)
                fill_tile(job, top, min(top + _ROWS, stop, right - 1), left, right)

    return fill_rows


def columns_adder(step: _Function, sums: int) -> Callable[..., None]:
    _, load, store = BY_SIZE[sums]

    @helper
    def add_columns(columns: Floats, p: Floats, i: int, start: int, tallies: _Sums) -> None:
        """Add each column to the tallies between row i and the rows from `start` on."""
        # Four columns at a time save three in four of the loads and stores of the tallies.
        in_fours = len(columns) // 4 * 4
        for c in range(0, in_fours, 4):
            u0, v0, p0 = columns[c, i], columns[c][start:], p[c]
            u1, v1, p1 = columns[c + 1, i], columns[c + 1][start:], p[c + 1]
            u2, v2, p2 = columns[c + 2, i], columns[c + 2][start:], p[c + 2]
            u3, v3, p3 = columns[c + 3, i], columns[c + 3][start:], p[c + 3]
            for j in range(len(tallies[0])):
                tally = step(step(load(tallies, j), u0, v0[j], p0), u1, v1[j], p1)
                store(tallies, j, step(step(tally, u2, v2[j], p2), u3, v3[j], p3))
        for c in range(in_fours, len(columns)):
            u0, v0, p0 = columns[c, i], columns[c][start:], p[c]
            for j in range(len(tallies[0])):
                store(tallies, j, step(load(tallies, j), u0, v0[j], p0))

    return add_columns


# Compiled code must know the length of a tuple, so each length has its own way in and out.


@helper
def _gather_one(first: Floats, _: Floats) -> _Sums:
    return (first,)


@helper
def _load_one(sums: _Sums, j: int) -> tuple[float, ...]:
    return (sums[0][j],)


@helper
def _store_one(sums: _Sums, j: int, tally: tuple[float, ...]) -> None:
    sums[0][j] = tally[0]


@helper
def _gather_two(first: Floats, others: Floats) -> _Sums:
    return first, others[0]


@helper
def _load_two(sums: _Sums, j: int) -> tuple[float, ...]:
    return sums[0][j], sums[1][j]


@helper
def _store_two(sums: _Sums, j: int, tally: tuple[float, ...]) -> None:
    sums[0][j], sums[1][j] = tally


@helper
def _gather_five(first: Floats, others: Floats) -> _Sums:
    return first, others[0], others[1], others[2], others[3]


@helper
def _load_five(sums: _Sums, j: int) -> tuple[float, ...]:
    return sums[0][j], sums[1][j], sums[2][j], sums[3][j], sums[4][j]


@helper
def _store_five(sums: _Sums, j: int, tally: tuple[float, ...]) -> None:
    sums[0][j], sums[1][j], sums[2][j], sums[3][j], sums[4][j] = tally


@helper
def _gather_ten(first: Floats, others: Floats) -> _Sums:
    return _gather_five(first, others) + _gather_five(others[4], others[5:])


@helper
def _load_ten(sums: _Sums, j: int) -> tuple[float, ...]:
    return _load_five(sums[:5], j) + _load_five(sums[5:], j)


@helper
def _store_ten(sums: _Sums, j: int, tally: tuple[float, ...]) -> None:
    _store_five(sums[:5], j, tally[:5])
    _store_five(sums[5:], j, tally[5:])


BY_SIZE = {
    1: (_gather_one, _load_one, _store_one),
    2: (_gather_two, _load_two, _store_two),
    5: (_gather_five, _load_five, _store_five),
    10: (_gather_ten, _load_ten, _store_ten),
}
