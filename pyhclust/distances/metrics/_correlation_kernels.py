"""The compiled form of `_correlations`, for large tables.

One column is set against a tile of others. The loops run across that tile, so they vectorise while
each pair of columns still takes its rows in order. Each operation is a long chain of dependent
steps, so it gets a loop of its own, in which the processor can overlap several.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.extended._pairs import (
    Pair,
    add,
    divide,
    multiply,
    square_root,
    subtract,
    to_double,
)
from pyhclust.runtime.jit._kernels import Kernel, helper

# So many columns keep their running sums in the first-level cache.
_TILE = 128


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


def new_tile() -> Tile:
    return Tile(*map(tuple, np.empty((len(Tile._fields), 2, _TILE))))


@Kernel
def fill_complete(
    x: Pair, y: Pair, result: Floats, is_symmetric: bool, tile: Tile, first: int, stop: int
) -> None:
    """The covariances between columns `first` to `stop` of x and those of y, both centred."""
    rows = len(x[0])
    for left in range(first if is_symmetric else 0, result.shape[1], _TILE):
        for i in range(first, min(stop, left + _TILE) if is_symmetric else stop):
            found = result[i][left : left + _TILE]
            _clear(tile.uv)
            for row in range(rows):
                u, others = (x[0][row, i], x[1][row, i]), (y[0][row][left:], y[1][row][left:])
                for j in range(len(found)):
                    _put(tile.term, j, multiply(u, _get(others, j)))
                _add_terms(tile.uv, tile.term, len(found))
            for j in range(len(found)):
                found[j] = to_double(divide(_get(tile.uv, j), (rows - 1.0, 0.0)))
    _mirror(result, first, stop if is_symmetric else first)


@Kernel
def fill_pairwise(
    x: Floats, y: Floats, result: Floats, is_symmetric: bool, tile: Tile, first: int, stop: int
) -> None:
    for left in range(first if is_symmetric else 0, result.shape[1], _TILE):
        for i in range(first, min(stop, left + _TILE) if is_symmetric else stop):
            found = result[i][left : left + _TILE]
            for sums in (tile.uv, tile.uu, tile.vv, tile.mean_u, tile.mean_v, tile.used):
                _clear(sums)
            _find_means(x[:, i], y, left, tile, found)
            _add_products(x[:, i], y, left, tile, found)
            for j in range(len(found)):
                found[j] = _correlation(tile, j)
    _mirror(result, first, stop if is_symmetric else first)


@helper
def _find_means(column: Floats, y: Floats, left: int, tile: Tile, found: Floats) -> None:
    for row, x in enumerate(column):
        others = y[row][left:]
        if np.isnan(x):
            continue
        for j in range(len(found)):
            is_used = not np.isnan(others[j])
            _put(tile.mean_u, j, add(_get(tile.mean_u, j), _or_zero((x, 0.0), is_used)))
            _put(tile.mean_v, j, add(_get(tile.mean_v, j), _or_zero((others[j], 0.0), is_used)))
            tile.used[0][j] += 1.0 if is_used else 0.0
    for means in (tile.mean_u, tile.mean_v):
        for j in range(len(found)):
            _put(means, j, divide(_get(means, j), _get(tile.used, j)))


@helper
def _add_products(column: Floats, y: Floats, left: int, tile: Tile, found: Floats) -> None:
    for row, x in enumerate(column):
        others = y[row][left:]
        if np.isnan(x):
            continue
        for j in range(len(found)):
            is_used = not np.isnan(others[j])
            _put(tile.u, j, _or_zero(subtract((x, 0.0), _get(tile.mean_u, j)), is_used))
            _put(tile.v, j, _or_zero(subtract((others[j], 0.0), _get(tile.mean_v, j)), is_used))
        u, v = tile.u, tile.v
        for sums, first, second in ((tile.uv, u, v), (tile.uu, u, u), (tile.vv, v, v)):
            for j in range(len(found)):
                _put(tile.term, j, multiply(_get(first, j), _get(second, j)))
            _add_terms(sums, tile.term, len(found))


@helper
def _correlation(tile: Tile, j: int) -> float:
    """NaN for a constant column, or with fewer than two rows, as 0 is then divided by 0."""
    freedom = tile.used[0][j] - 1, 0.0
    uu, vv = divide(_get(tile.uu, j), freedom), divide(_get(tile.vv, j), freedom)
    spread = multiply(square_root(uu), square_root(vv))
    correlation: float = to_double(divide(divide(_get(tile.uv, j), freedom), spread))
    return correlation


@helper
def _add_terms(sums: Pair, terms: Pair, count: int) -> None:
    for j in range(len(terms[0][:count])):
        _put(sums, j, add(_get(sums, j), _get(terms, j)))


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


@helper
def _mirror(result: Floats, first: int, stop: int) -> None:
    for j in range(first, len(result)):
        for i in range(first, min(stop, j)):
            result[j, i] = result[i, j]
