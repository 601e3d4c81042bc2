"""The dynamic cut by method "tree", which reads the heights of the leaves from left to right."""

from itertools import pairwise

import numpy as np

from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.partitional.dynamic._branches import NONE
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hierarchy import Hierarchy


def cut_by_profile(hierarchy: Hierarchy, static: Ints, least_size: float, is_deep: bool) -> Ints:
    """Each object's cluster, from left to right, or NONE. `static` is from a fixed cut."""
    n, leaves = hierarchy.n, hierarchy.layout.leaves
    profile = hierarchy.heights[hierarchy.parents[leaves]]
    bounds = [0, *(np.flatnonzero(np.diff(static[leaves])) + 1).tolist(), n]
    waiting = [(start, end) for start, end in pairwise(bounds) if end - start >= least_size]
    # R adds a lone last leaf to the group that ends just before it.
    for position, (start, end) in enumerate(waiting):
        if end == n - 1:
            waiting[position:] = [(start, n)]

    pieces: list[tuple[int, int]] = []
    while waiting:
        start, end = waiting.pop()
        breaks = [start + each for each in _breaks(profile[start:end], least_size)]
        (waiting if breaks and is_deep else pieces).extend(pairwise([start, *breaks, end]))
    groups = np.full(n, NONE)
    for number, (start, end) in enumerate(sorted(pieces)):
        groups[leaves[start:end]] = number if end - start >= least_size else NONE
    return groups


def _breaks(heights: Floats, least_size: float) -> list[int]:
    """The positions at which new pieces start."""
    mean = _mean(heights)
    for level in (mean, (mean + heights.max()) / 2, (mean + heights.min()) / 2):
        if breaks := _breaks_at(heights, level, least_size):
            return breaks
    return []


def _breaks_at(heights: Floats, level: float, least_size: float) -> list[int]:
    """Where the profile rises through the level, after staying below it for long enough."""
    size, positions = len(heights), np.arange(len(heights))
    last_above = np.maximum.accumulate(np.where(heights > level, positions, 0))
    is_long = (last_above > 0) & (positions - last_above > least_size // 3)
    rises = (heights[:-1] < level) & (heights[1:] > level) & is_long[:-1]
    breaks: list[int] = (np.flatnonzero(rises) + 1).tolist()
    if len(breaks) > 1:  # a short piece that is lower than the one before it joins that one
        kept = [1]  # R leaves the very first leaf out of the first piece's mean
        for start, end in pairwise([*breaks, size]):
            is_short = end - start < 2 * least_size
            if not (is_short and _mean(heights[start:end]) < _mean(heights[kept[-1] : start])):
                kept.append(start)
        breaks = kept[1:]
    return breaks[:-1] if breaks and size - breaks[-1] < least_size - 1 else breaks


def _mean(values: Floats) -> float:
    return float(refined_means(values[:, np.newaxis])[0])
