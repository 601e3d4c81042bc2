"""Merging identical rows first, so that no search has to choose among them."""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints, without_negative_zero


def distinct_rows(values: Floats) -> tuple[Floats, Floats, Ints, Ints]:
    """The distinct rows, their counts, the merges of equal rows, and the nodes that remain."""
    n = len(values)
    # Rows are compared as bytes, which sorts far quicker than column by column.
    rows = np.ascontiguousarray(without_negative_zero(values)).view(f"V{8 * values.shape[1]}")[:, 0]
    order = np.argsort(rows, kind="stable")
    is_repeat = np.append(False, rows[order][1:] == rows[order][:-1])
    # The node that holds each row, together with the equal rows before it.
    nodes = np.where(is_repeat, n - 1 + np.cumsum(is_repeat), order)
    repeats, firsts = np.flatnonzero(is_repeat), np.flatnonzero(~is_repeat)
    ends = np.append(firsts[1:], n)
    repeat_merges = np.column_stack([nodes[repeats - 1], order[repeats]])
    return values[order[firsts]], (ends - firsts).astype(float), repeat_merges, nodes[ends - 1]
