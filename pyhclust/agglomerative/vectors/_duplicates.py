"""Merging identical rows first, so that no search has to choose among them."""

from typing import NamedTuple

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._equal_rows import equal_rows_together


class Distinct(NamedTuple):
    rows: Ints  # the first of each set of equal rows
    sizes: Floats  # of each set
    merges: Ints  # the nodes that each merge of equal rows joins
    nodes: Ints  # the node that holds each set


def merge_equal_rows(values: Floats) -> Distinct:
    n, (order, is_repeat) = len(values), equal_rows_together(values)
    # The node that holds each row, together with the equal rows before it.
    nodes = np.where(is_repeat, n - 1 + np.cumsum(is_repeat), order)
    repeats, firsts = np.flatnonzero(is_repeat), np.flatnonzero(~is_repeat)
    ends = np.append(firsts[1:], n)
    merges = np.column_stack([nodes[repeats - 1], order[repeats]])
    return Distinct(order[firsts], (ends - firsts).astype(float), merges, nodes[ends - 1])
