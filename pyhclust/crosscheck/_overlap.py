"""What two trees of the same objects share, in linear time."""

import numpy as np

from pyhclust.arithmetic.extended._numbers import total
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.trees._clusters import least_below
from pyhclust.trees._hierarchy import Hierarchy

ABSENT = -1
_ENTANGLEMENT_POWER = 1.5  # dendextend's default L


def counterparts(ours: Hierarchy, theirs: Hierarchy) -> Ints:
    """For each of our merges, their merge with the same members, or ABSENT."""
    n = ours.n
    first, last = _extent_among(ours, theirs)
    runs = zip(theirs.layout.starts[n:].tolist(), theirs.layout.sizes[n:].tolist(), strict=True)
    merges = {run: merge for merge, run in enumerate(runs)}
    sizes = ours.layout.sizes[n:]
    found = [merges.get(run, ABSENT) for run in zip(first.tolist(), sizes.tolist(), strict=True)]
    return np.where(last - first + 1 == sizes, found, ABSENT)


def unrooted_distance(ours: Hierarchy, theirs: Hierarchy) -> int:
    """The bipartitions that only one tree has, a cluster and its complement being the same one."""
    n, is_ours, is_theirs = ours.n, _is_distinct_split(ours), _is_distinct_split(theirs)
    runs = zip(theirs.layout.starts[n:][is_theirs], theirs.layout.sizes[n:][is_theirs], strict=True)
    their_splits = {_split_key(start, size, n) for start, size in runs}

    starts, sizes = ours.layout.starts[n:], ours.layout.sizes[n:]
    positions = theirs.layout.starts[ours.layout.leaves]
    outside = _least_outside(positions, starts, sizes), -_least_outside(-positions, starts, sizes)
    is_shared = np.zeros(len(sizes), bool)
    for (first, last), count in ((_extent_among(ours, theirs), sizes), (outside, n - sizes)):
        for merge in np.flatnonzero(is_ours & (last - first + 1 == count)):
            is_shared[merge] |= _split_key(first[merge], count[merge], n) in their_splits
    return int(is_ours.sum() + is_theirs.sum() - 2 * is_shared.sum())


def entanglement(ours: Hierarchy, theirs: Hierarchy) -> float:
    """dendextend's: 0 if the leaves stand in the same order, and 1 if in the opposite order."""
    places = np.arange(ours.n)
    moves = ours.layout.starts[theirs.layout.leaves] - places, places[::-1] - places
    found, worst = (total(np.float_power(np.abs(each), _ENTANGLEMENT_POWER)) for each in moves)
    return found / worst


def _extent_among(ours: Hierarchy, theirs: Hierarchy) -> tuple[Ints, Ints]:
    """The first and last position of each of our clusters in their row of leaves."""
    return extent_along(ours, theirs.layout.starts[: ours.n])


def extent_along(tree: Hierarchy, positions: Ints) -> tuple[Ints, Ints]:
    """The least and the greatest position of each cluster's objects."""
    return least_below(tree, positions)[tree.n :], -least_below(tree, -positions)[tree.n :]


def _least_outside(values: Ints, starts: Ints, sizes: Ints) -> Ints:
    before = np.minimum.accumulate(np.append(len(values), values))
    after = np.minimum.accumulate(np.append(len(values), values[::-1]))[::-1]
    least: Ints = np.minimum(before[starts], after[starts + sizes])
    return least


def _is_distinct_split(hierarchy: Hierarchy) -> Bools:
    n = hierarchy.n
    is_split = hierarchy.layout.sizes[n:] < n - 1
    if hierarchy.arities[-1] == 2 and hierarchy.children[-1] >= n:
        is_split[hierarchy.children[-1] - n] = False  # the root's other child is the same split
    return is_split


def _split_key(start: int, size: int, n: int) -> tuple[int, int]:
    return (size, n - size) if start == 0 else (start, size)
