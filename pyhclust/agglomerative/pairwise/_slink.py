"""Single linkage without ties, by SLINK (Sibson 1973): one pass over the matrix, and no copy."""

import numpy as np

from pyhclust.agglomerative.common._union_find import merges_along
from pyhclust.agglomerative.pairwise._plain import plain_seconds
from pyhclust.distances._condensed import row_span
from pyhclust.distances._dist import Dist
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel


@or_plainly
def untied_single_linkage(d: Dist) -> tuple[Ints, Floats] | None:
    """None if two heights tie, where R's choice matters; if a value is bad; or if `d` is small."""
    n, first_row = d.size, d.values[: d.size - 1]
    if len(np.unique(first_row)) < len(first_row):  # tied data: spare the attempt
        return None
    insert, rows = _insert.compiled_instead_of(plain_seconds(n)), 1 + 2 * WORK_PER_SLICE // n
    if insert is None:
        return None
    joins, heights, row = np.empty(n, np.int64), np.empty(n), np.empty(n)
    with Progress("Merging", len(d)) as progress:
        for stop in range(n, 0, -rows):
            if not insert(d.values, joins, heights, row, max(0, stop - rows), stop):
                return None
            progress.advance(rows * (n - stop))
    if len(np.unique(heights)) < n:
        return None
    return merges_along(np.arange(1, n), joins[1:], heights[1:])


@Kernel
def _insert(
    values: Floats, joins: Ints, heights: Floats, row: Floats, first: int, stop: int
) -> bool:
    """Take in objects from the last to the first, so that each brings its own row.

    At `heights[j]`, object j stops being the first of its cluster, and `joins[j]` becomes so.
    """
    n, finite = len(joins), True
    for new in range(stop - 1, first - 1, -1):
        source, copy = values[row_span(n, new)], row[new + 1 :]
        for j in range(len(source)):
            copy[j] = source[j]
            finite &= abs(source[j]) < np.inf
        joins[new], heights[new] = new, np.inf
        for j in range(n - 1, new, -1):
            height, distance, target = heights[j], row[j], joins[j]
            row[target] = min(row[target], max(height, distance))
            if distance <= height:
                heights[j], joins[j] = distance, new
        for j in range(n - 1, new, -1):
            if heights[j] >= heights[joins[j]]:
                joins[j] = new
    return finite
