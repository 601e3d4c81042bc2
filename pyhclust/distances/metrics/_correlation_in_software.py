"""The compiled form of `_correlations`, on a processor that lacks R's 80-bit type.

One column is set against a tile of others. The loops run across that tile, so they vectorise while
each pair of columns still takes its rows in order. Each operation is a long chain of dependent
steps, so it gets a loop of its own, in which the processor can overlap several.

A row is taken with the quick operations of `_pairs`, unless one of them is in doubt anywhere in the
tile. Then that row is taken with the exact ones.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._pairs import (
    Pair,
    add,
    divide,
    is_lopsided,
    multiply,
    quick_add,
    quick_multiply,
    square_root,
    subtract,
    to_double,
)
from pyhclust.runtime._arrays import Floats, row_blocks
from pyhclust.runtime.jit._kernels import Kernel, helper

# So many columns keep their running sums in the cache.
_TILE = 256
# A block is widened to a multiple of this, since columns that fill no whole vector are slow.
LANES = 8


class Tile(NamedTuple):
    """Pairs of arrays, with an entry for each column v of a tile, set against one column u."""

    uv: Pair
    uu: Pair
    vv: Pair
    mean_u: Pair
    mean_v: Pair
    used: Pair  # how many rows have both values
    u: Pair  # the centred values in the present row
    v: Pair
    term: Pair


def centred(table: Floats, means: Floats) -> Pair:
    high, low = np.empty(table.shape), np.empty(table.shape)
    for rows in row_blocks(*table.shape):
        high[rows], low[rows] = subtract((table[rows], 0.0), (means, 0.0))
    return high, low


def gappy(table: Floats) -> Floats:
    return np.array(table, order="C")


def new_scratch(_: Floats) -> Tile:
    return Tile(*map(tuple, np.empty((len(Tile._fields), 2, _TILE))))


@Kernel
def fill_complete(x: Pair, y: Pair, tile: Tile, block: Floats, first: int, left: int) -> None:
    """The covariances of the columns of x from `first` on, and those of y from `left` on."""
    rows = len(x[0])
    for start in range(left, left + block.shape[1], _TILE):
        for i in range(first, first + len(block)):
            found = block[i - first][start - left : start - left + _TILE]
            _clear(tile.uv)
            for row in range(rows):
                u, others = (x[0][row, i], x[1][row, i]), (y[0][row][start:], y[1][row][start:])
                _add_multiples(tile.uv, u, others, tile.term, found)
            for j in range(len(found)):
                found[j] = to_double(divide(_get(tile.uv, j), (rows - 1.0, 0.0)))


@Kernel
def fill_pairwise(x: Floats, y: Floats, tile: Tile, block: Floats, first: int, left: int) -> None:
    for start in range(left, left + block.shape[1], _TILE):
        for i in range(first, first + len(block)):
            found = block[i - first][start - left : start - left + _TILE]
            for sums in (tile.uv, tile.uu, tile.vv, tile.mean_u, tile.mean_v, tile.used):
                _clear(sums)
            _find_means(x[:, i], y, start, tile, found)
            _find_moments(x[:, i], y, start, tile, found)
            for j in range(len(found)):
                found[j] = _correlation(tile, j)


@helper
def _find_means(column: Floats, y: Floats, left: int, tile: Tile, found: Floats) -> None:
    for row, x in enumerate(column):
        if np.isnan(x):
            continue
        others, us, vs, doubts = y[row][left:], tile.u[0], tile.v[0], 0
        for j in range(len(found)):
            is_used = not np.isnan(others[j])
            us[j], vs[j] = u, v = (x if is_used else 0.0), (others[j] if is_used else 0.0)
            tile.used[0][j] += 1.0 if is_used else 0.0
            doubts += is_lopsided(_get(tile.mean_u, j), (u, 0.0)) | is_lopsided(
                _get(tile.mean_v, j), (v, 0.0)
            )
        for sums, terms in ((tile.mean_u, us), (tile.mean_v, vs)):
            for j in range(0 if doubts else len(found)):
                _put(sums, j, quick_add(_get(sums, j), (terms[j], 0.0)))
            for j in range(len(found) if doubts else 0):
                _put(sums, j, add(_get(sums, j), (terms[j], 0.0)))
    for means in (tile.mean_u, tile.mean_v):
        for j in range(len(found)):
            _put(means, j, divide(_get(means, j), _get(tile.used, j)))


@helper
def _find_moments(column: Floats, y: Floats, left: int, tile: Tile, found: Floats) -> None:
    u, v = tile.u, tile.v
    for row, x in enumerate(column):
        if np.isnan(x):
            continue
        others = y[row][left:]
        for j in range(len(found)):
            tile.term[0][j] = x
        for centred, values, means in ((u, tile.term[0], tile.mean_u), (v, others, tile.mean_v)):
            _centre(centred, values, means, others, found)
        for sums, first, second in ((tile.uv, u, v), (tile.uu, u, u), (tile.vv, v, v)):
            _add_products(sums, first, second, tile.term, found)


@helper
def _centre(centred: Pair, values: Floats, means: Pair, others: Floats, found: Floats) -> None:
    """Where `others` is missing this gives 0, which changes no sum."""
    doubts = 0
    for j in range(len(found)):
        value, less_mean = (values[j], 0.0), (-means[0][j], -means[1][j])
        _put(centred, j, _or_zero(quick_add(value, less_mean), not np.isnan(others[j])))
        doubts += is_lopsided(value, less_mean)
    for j in range(len(found) if doubts else 0):
        gap = subtract((values[j], 0.0), _get(means, j))
        _put(centred, j, _or_zero(gap, not np.isnan(others[j])))


def _products_adder(get_u: Callable[[Pair, int], Pair]) -> Callable[..., None]:
    @helper
    def add_products(sums: Pair, u: Pair, v: Pair, terms: Pair, found: Floats) -> None:
        doubts = 0
        for j in range(len(found)):
            product, is_in_doubt = quick_multiply(get_u(u, j), _get(v, j))
            _put(terms, j, product)
            doubts += is_in_doubt | is_lopsided(_get(sums, j), product)
        if doubts:
            for j in range(len(found)):
                _put(sums, j, add(_get(sums, j), multiply(get_u(u, j), _get(v, j))))
        else:
            for j in range(len(found)):
                _put(sums, j, quick_add(_get(sums, j), _get(terms, j)))

    return add_products


@helper
def _correlation(tile: Tile, j: int) -> float:
    """NaN for a constant column, or with fewer than two rows, as 0 is then divided by 0."""
    freedom = tile.used[0][j] - 1, 0.0
    uu, vv = divide(_get(tile.uu, j), freedom), divide(_get(tile.vv, j), freedom)
    spread = multiply(square_root(uu), square_root(vv))
    correlation: float = to_double(divide(divide(_get(tile.uv, j), freedom), spread))
    return correlation


@helper
def _or_zero(number: Pair, is_kept: bool) -> Pair:
    return (number[0] if is_kept else 0.0), (number[1] if is_kept else 0.0)


@helper
def _get(numbers: Pair, j: int) -> Pair:
    return numbers[0][j], numbers[1][j]


@helper
def _put(numbers: Pair, j: int, number: Pair) -> None:
    numbers[0][j], numbers[1][j] = number


@helper
def _clear(numbers: Pair) -> None:
    for j in range(_TILE):
        _put(numbers, j, (0.0, 0.0))


# In the second, u is one number for the whole tile.
_add_products, _add_multiples = _products_adder(_get), _products_adder(helper(lambda u, _: u))
