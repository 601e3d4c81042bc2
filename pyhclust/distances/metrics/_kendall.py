"""Kendall's tau-b, as R's `cor` gives it.

Over all pairs of rows, S counts those that two columns order alike, less those that they order
differently. Tau is S over the roots of each column's number of untied pairs. The counts are exact,
so they may be taken in any order, and only that last step has to be R's.
"""

import math

import numpy as np

from pyhclust.arithmetic.extended._numbers import extended, square_root, to_doubles
from pyhclust.distances.metrics._correlation_blocks import Blocks
from pyhclust.runtime._abandonment import stop_if_abandoned
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress

# Sorting one pair of columns costs as much as setting this many pairs of rows side by side.
_ROW_PAIRS_PER_SORT, _ROW_PAIRS_PER_SORTED_ROW = 2_000_000, 2000
# Each block finds the signs anew, so it must be high enough for the products to outweigh that.
_HEIGHT = 128


def kendall_correlations(x: Floats, y: Floats | None, is_pairwise: bool) -> Blocks:
    others, is_plain = x if y is None else y, y is None and not is_pairwise
    return Blocks(
        lambda columns, left: _block(x[:, columns], others[:, left:], is_pairwise, is_plain),
        shape=(x.shape[1], others.shape[1]),
        is_symmetric=y is None,
        height=_HEIGHT,
        work=len(x) ** 2 * x.shape[1] * others.shape[1] * (x.shape[1] > _HEIGHT),
    )


def _block(x: Floats, others: Floats, is_pairwise: bool, is_plain: bool) -> Floats:
    counts, rows = np.empty((3, x.shape[1], others.shape[1])), len(x)
    sorting = counts[0].size * (_ROW_PAIRS_PER_SORT + _ROW_PAIRS_PER_SORTED_ROW * rows)
    comparing = rows**2 * (counts[0].size + 100 * (x.shape[1] + others.shape[1]))
    (_count_by_sorting if sorting < comparing else _count_by_signs)(x, others, counts)

    # R counts each pair of rows in both orders, and for two tables takes the roots in 80 bits.
    s, untied_in_x, untied_in_y = np.multiply(counts, 2, out=counts)
    roots = [
        np.sqrt(each) if is_plain else to_doubles(square_root(extended(each)))
        for each in (untied_in_x, untied_in_y)
    ]
    result: Floats = s / (roots[0] * roots[1])
    if not is_pairwise:
        result[np.isnan(x).any(axis=0)] = result[:, np.isnan(others).any(axis=0)] = np.nan
    if is_plain:
        np.fill_diagonal(result, 1)
    return result


def _count_by_signs(x: Floats, y: Floats, counts: Floats) -> None:
    """For many short columns: the signs of the differences, summed by matrix products."""
    counts.fill(0)
    with Progress("Comparing rows", len(x)) as progress:
        for row in range(1, len(x)):
            (u, has_u), (v, has_v) = _signs(x, row), _signs(y, row)
            counts[0] += u.T @ v
            counts[1] += np.abs(u).T @ has_v
            counts[2] += has_u.T @ np.abs(v)
            progress.advance()


def _signs(table: Floats, row: int) -> tuple[Floats, Floats]:
    """Of one row against those before it, and whether both have a value."""
    earlier, this = table[:row], table[row]
    signs = (earlier < this).astype(float) - (earlier > this)
    return signs, (~np.isnan(earlier) & ~np.isnan(this)).astype(float)


def _count_by_sorting(x: Floats, y: Floats, counts: Floats) -> None:
    """For long columns, such as all the pairs of a `Dist`. It takes n log n steps for each pair."""
    for i, j in np.ndindex(counts.shape[1:]):
        stop_if_abandoned()
        both = ~np.isnan(x[:, i]) & ~np.isnan(y[:, j])
        u, v = (np.unique(each[both], return_inverse=True)[1] for each in (x[:, i], y[:, j]))
        pairs, keys = math.comb(len(u), 2), np.sort(u * len(u) + v)
        untied_u, untied_v, untied_both = (pairs - _tied_pairs(each) for each in (u, v, keys))
        ordered = untied_u + untied_v - untied_both  # the pairs that neither column ties
        counts[:, i, j] = ordered - 2 * _inversions(keys % max(1, len(u))), untied_u, untied_v


def _tied_pairs(values: Ints) -> int:
    sizes = np.unique(values, return_counts=True)[1]
    return int((sizes * (sizes - 1) // 2).sum())


def _inversions(values: Ints) -> int:
    """The pairs in falling order, counted while runs of 1, 2, 4, ... values are merged."""
    n, positions, count, run = len(values), np.arange(len(values)), 0, 1
    while run < n:
        order = np.argsort(positions // (2 * run) * n + values, kind="stable")
        # A value from the right-hand run moves left past just those that are greater.
        count += int(np.maximum(0, order - positions).sum())
        values, run = values[order], 2 * run
    return count
