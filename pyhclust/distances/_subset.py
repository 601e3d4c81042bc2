"""The dissimilarities among some of the objects, in any order."""

from functools import partial

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, position_of, row_offset, row_span
from pyhclust.runtime._arrays import Floats, Ints, read_only
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel


def among(values: Floats, n: int, objects: Ints) -> Floats:
    """The condensed matrix of these distinct objects, out of n."""
    result = allocate_condensed(len(objects))
    gather = partial(_gather.for_work(len(result)), read_only(values), n, np.array(objects), result)
    map_rows(gather, len(objects), len(result))
    return result


def block_of(values: Floats, n: int, rows: Ints, columns: Ints) -> Floats:
    """These rows and columns of the square matrix, which is never made."""
    lesser, greater = np.minimum.outer(rows, columns), np.maximum.outer(rows, columns)
    positions = row_offset(n, lesser) + greater  # type: ignore[arg-type]
    return np.where(lesser == greater, 0, values[positions])


@Kernel
def _gather(values: Floats, n: int, objects: Ints, result: Floats, first: int, stop: int) -> None:
    for position in range(first, stop):
        i, others, row = (
            objects[position],
            objects[position + 1 :],
            result[row_span(len(objects), position)],
        )
        for k, j in enumerate(others):
            row[k] = values[position_of(n, i, j)]
