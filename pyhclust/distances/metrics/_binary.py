"""The binary distance with nothing missing. Counts are exact in any order, so BLAS adds them."""

from typing import Any

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.inputs._sparse import AnyTable, SparseTable
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._processors import matrix_product_threads
from pyhclust.runtime._progress import Progress

_ROWS_PER_BLOCK = 256
_EXACT_IN_SINGLE = 2**24


def binary_distances(table: AnyTable) -> Floats:
    n, width = table.shape
    present: Any = (table.values != 0).astype(np.float32 if width < _EXACT_IN_SINGLE else float)
    counts = table.over_each_row(np.add, present).astype(float)
    if isinstance(table, SparseTable):
        from scipy.sparse import csc_array

        present = csc_array((present, table.rows, table.starts), table.shape).tocsr()
    values = allocate_condensed(n)
    with matrix_product_threads(), Progress("Going through the pairs", len(values)) as progress:
        for first in range(0, n, _ROWS_PER_BLOCK):
            block = slice(first, first + _ROWS_PER_BLOCK)
            product = present[block] @ present[first:].T
            in_both = product.toarray() if isinstance(table, SparseTable) else product
            for i, shared in enumerate(in_both, first):
                later = shared[i + 1 - first :]
                in_either = counts[i + 1 :] + counts[i] - later
                values[row_span(n, i)] = (in_either - later) / np.maximum(in_either, 1)
            progress.advance(in_both.size)
    return values
