"""The diameter of every cluster of a tree, in one pass over the dissimilarities."""

from functools import reduce

import numpy as np

from pyhclust.distances._condensed import row_span
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.trees._clusters import least_at_or_below
from pyhclust.trees._cophenetic import (
    find_shared_merges,
    merges_with_later_objects,
    seconds_for_shared_merges,
)
from pyhclust.trees._hierarchy import Hierarchy, Layout


@or_plainly
def diameters(hierarchy: Hierarchy, values: Floats) -> Floats:
    n, layout = hierarchy.n, hierarchy.layout
    widen = _widen.compiled_instead_of(seconds_for_shared_merges(n))

    def widest_in_rows(first: int, stop: int) -> Floats:
        widest = np.full(len(hierarchy.heights), -np.inf)
        if widen is None:
            for i in range(first, stop):
                np.maximum.at(widest, merges_with_later_objects(layout, i), values[row_span(n, i)])
        else:
            widen(layout, values, np.empty(n, np.int64), widest, first, stop)
        return widest

    widest = reduce(np.maximum, map_rows(widest_in_rows, n, len(values)))
    return -least_at_or_below(hierarchy, np.append(np.full(n, np.inf), -widest))[n:]


@Kernel
def _widen(
    layout: Layout, values: Floats, shared: Ints, widest: Floats, first: int, stop: int
) -> None:
    """Raise each merge to the greatest dissimilarity among the pairs that it joins."""
    for i in range(first, stop):
        find_shared_merges(layout, i, shared)
        row, positions = values[row_span(len(shared), i)], layout.starts[i + 1 :]
        for j in range(len(row)):
            merge = shared[positions[j]]
            if row[j] > widest[merge]:
                widest[merge] = row[j]
