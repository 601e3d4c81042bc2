"""Merging identical rows first, so that no search has to choose among them."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.runtime._arrays import Floats, Ints, row_blocks
from pyhclust.runtime._threads import interruptibly


class Distinct(NamedTuple):
    rows: Ints  # the first of each set of equal rows
    sizes: Floats  # of each set
    merges: Ints  # the nodes that each merge of equal rows joins
    nodes: Ints  # the node that holds each set


def merge_equal_rows(values: Floats) -> Distinct:
    """`values` must be in C order, with no negative zero."""
    n, p = values.shape
    hashes = _hashes(values)
    order = interruptibly(hashes.argsort, n)
    if np.diff(hashes[order]).all():
        return Distinct(order, np.ones(n), np.empty((0, 2), np.int64), order)
    # Rows are compared as bytes, which sorts far quicker than column by column.
    rows = values.view(f"V{8 * p}")[:, 0]
    order = interruptibly(lambda: np.argsort(rows, kind="stable"), n)
    is_repeat = np.zeros(n, bool)
    for block in row_blocks(n - 1, p):
        is_repeat[1:][block] = rows[order[1:][block]] == rows[order[block]]
    # The node that holds each row, together with the equal rows before it.
    nodes = np.where(is_repeat, n - 1 + np.cumsum(is_repeat), order)
    repeats, firsts = np.flatnonzero(is_repeat), np.flatnonzero(~is_repeat)
    ends = np.append(firsts[1:], n)
    merges = np.column_stack([nodes[repeats - 1], order[repeats]])
    return Distinct(order[firsts], (ends - firsts).astype(float), merges, nodes[ends - 1])


def _hashes(values: Floats) -> NDArray[np.uint64]:
    """Sorted by these, the rows have an order that does not depend on the one that they came in."""
    hashes = np.empty(len(values), np.uint64)
    factors = np.random.RandomState(0).randint(2**63, size=values.shape[1], dtype=np.uint64) | 1
    for block in row_blocks(*values.shape):
        bits = values[block].view(np.uint64)
        hashes[block] = (bits ^ bits >> 32) @ factors
    return hashes
