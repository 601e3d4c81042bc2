"""Finding the rows of a table that are equal."""

import numpy as np
from numpy.typing import NDArray

from pyhclust.runtime._arrays import Bools, Floats, Ints, row_blocks
from pyhclust.runtime._threads import interruptibly


def equal_rows_together(values: Floats) -> tuple[Ints, Bools]:
    """An order of the rows, and whether each row in it equals the one before.

    Of equal rows, the earliest comes first. Otherwise the order does not depend on the one that the
    rows came in. `values` must be in C order, with no negative zero.
    """
    n, p = values.shape
    hashes, is_repeat = _hashes(values), np.zeros(n, bool)
    order = interruptibly(hashes.argsort, n)
    if np.diff(hashes[order]).all():
        return order, is_repeat
    # Rows are compared as bytes, which sorts far quicker than column by column.
    rows = values.view(f"V{8 * p}")[:, 0]
    order = interruptibly(lambda: np.argsort(rows, kind="stable"), n)
    for block in row_blocks(n - 1, p):
        is_repeat[1:][block] = rows[order[1:][block]] == rows[order[block]]
    return order, is_repeat


def _hashes(values: Floats) -> NDArray[np.uint64]:
    hashes = np.empty(len(values), np.uint64)
    factors = np.random.RandomState(0).randint(2**63, size=values.shape[1], dtype=np.uint64) | 1
    for block in row_blocks(*values.shape):
        bits = values[block].view(np.uint64)
        hashes[block] = (bits ^ bits >> 32) @ factors
    return hashes
