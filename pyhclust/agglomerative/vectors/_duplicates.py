"""Merging identical rows first, so that no search has to choose among them."""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints


def distinct_rows(values: Floats) -> tuple[Floats, Floats, Ints, Ints]:
    """The distinct rows, their counts, the merges of equal rows, and the nodes that remain."""
    n = len(values)
    rows = np.ascontiguousarray(values + 0.0).view(f"V{8 * values.shape[1]}").ravel()
    order = np.argsort(rows, kind="stable")
    is_repeat = np.append(False, rows[order][1:] == rows[order][:-1])
    nodes = np.where(
        is_repeat, n - 1 + np.cumsum(is_repeat), order
    )  # of a row and its equals so far
    repeats, firsts = np.flatnonzero(is_repeat), np.flatnonzero(~is_repeat)
    ends = np.append(firsts[1:], n)
    twins = np.column_stack([nodes[repeats - 1], order[repeats]])
    return values[order[firsts]], (ends - firsts).astype(float), twins, nodes[ends - 1]
