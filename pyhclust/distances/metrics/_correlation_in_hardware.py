"""The compiled form of `_correlations`, on a processor that has R's 80-bit type.

Each addition must wait several cycles for the last one to the same sum, which is what bounds R. So
these loops keep several sums going at once, as many as the eight registers of that type allow.
For pairwise correlations, the one unit for that type then bounds the speed.

The tables come transposed, with a row for each column. A kernel fills `block`, whose first cell is
for column `first` of x and column `left` of y.
"""

from typing import Any, NamedTuple

import numpy as np

from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.runtime.jit._primitives import long_double

LANES = 1  # the 80-bit unit has no vectors


class Centred(NamedTuple):
    values: Floats
    # Broadcast to the shape of `values`. The compiler would keep a single mean in memory as 80
    # bits, and those take twice as long to load as a double does.
    means: Floats


class Gappy(NamedTuple):
    values: Floats
    is_present: Bools  # testing a value itself would send it through another kind of register


def centred(table: Floats, means: Floats) -> Centred:
    return Centred(np.array(table.T, order="C"), np.broadcast_to(means, table.shape).T)


def gappy(table: Floats) -> Gappy:
    values = np.array(table.T, order="C")
    return Gappy(values, ~np.isnan(values))


def new_scratch(block: Floats) -> Floats:
    return np.empty((block.shape[1], 5))


@Kernel
def fill_complete(x: Centred, y: Centred, _: Floats, block: Floats, first: int, left: int) -> None:
    """The covariances, of one column with four others at a time."""
    rows, last = x.values.shape[1], block.shape[1] - 1
    freedom = long_double(rows - 1.0)
    for j1 in range(0, last + 1, 4):
        j2, j3, j4 = min(j1 + 1, last), min(j1 + 2, last), min(j1 + 3, last)
        v1, v2 = _column(y, left + j1), _column(y, left + j2)
        v3, v4 = _column(y, left + j3), _column(y, left + j4)
        for i in range(len(block)):
            column, found = _column(x, first + i), block[i]
            sum1 = sum2 = sum3 = sum4 = long_double(0.0)
            for row in range(rows):
                u = _centred(column, row)
                sum1, sum2 = sum1 + u * _centred(v1, row), sum2 + u * _centred(v2, row)
                sum3, sum4 = sum3 + u * _centred(v3, row), sum4 + u * _centred(v4, row)
            found[j1], found[j2] = float(sum1 / freedom), float(sum2 / freedom)
            found[j3], found[j4] = float(sum3 / freedom), float(sum4 / freedom)


@Kernel
def fill_pairwise(x: Gappy, y: Gappy, means: Floats, block: Floats, first: int, left: int) -> None:
    """The correlations, over the rows in which both columns have a value.

    `means` has room for those of both columns, and their number of rows, for each cell in a row.
    """
    last = block.shape[1] - 1
    for i in range(len(block)):
        u, has_u = x.values[first + i], x.is_present[first + i]
        for j in range(0, last + 1, 2):
            k = min(j + 1, last)
            v, has_v = y.values[left + j], y.is_present[left + j]
            w, has_w = y.values[left + k], y.is_present[left + k]
            u_by_v = u_by_w = sum_v = sum_w = long_double(0.0)
            count_v = count_w = 0
            for row in range(len(u)):
                if has_u[row] & has_v[row]:
                    u_by_v, sum_v = u_by_v + long_double(u[row]), sum_v + long_double(v[row])
                    count_v += 1
                if has_u[row] & has_w[row]:
                    u_by_w, sum_w = u_by_w + long_double(u[row]), sum_w + long_double(w[row])
                    count_w += 1
            _put_means(means[j], u_by_v, sum_v, count_v * 1.0)
            _put_means(means[k], u_by_w, sum_w, count_w * 1.0)
        for j in range(last + 1):
            v, has_v = y.values[left + j], y.is_present[left + j]
            mean_u = long_double(means[j, 0]) + long_double(means[j, 1])
            mean_v = long_double(means[j, 2]) + long_double(means[j, 3])
            uv = uu = vv = long_double(0.0)
            for row in range(len(u)):
                if has_u[row] & has_v[row]:
                    a, b = long_double(u[row]) - mean_u, long_double(v[row]) - mean_v
                    uv, uu, vv = uv + a * b, uu + a * a, vv + b * b
            # A constant column, or one with fewer than two rows, divides 0 by 0.
            freedom = long_double(means[j, 4] - 1)
            block[i, j] = float(uv / freedom / (np.sqrt(uu / freedom) * np.sqrt(vv / freedom)))


@helper
def _column(table: Centred, j: int) -> tuple[Floats, Floats]:
    return table.values[j], table.means[j]


@helper
def _centred(column: tuple[Floats, Floats], row: int) -> Any:
    return long_double(column[0][row]) - long_double(column[1][row])


@helper
def _put_means(place: Floats, sum_u: Any, sum_v: Any, count: float) -> None:
    """Each as two doubles, which frees the registers for the next pass."""
    mean_u, mean_v = sum_u / long_double(count), sum_v / long_double(count)
    place[0], place[2], place[4] = float(mean_u), float(mean_v), count
    place[1], place[3] = (
        float(mean_u - long_double(place[0])),
        float(mean_v - long_double(place[2])),
    )
