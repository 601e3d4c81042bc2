"""The engine of `diana`: the splinter groups of Macnaughton-Smith et al. (1964), as R finds them.

`_plain` states the method, and this is its compiled form, for large jobs.

R takes every sum afresh, in object order, for every move, which takes cubic time. Running sums take
quadratic time but round differently. So each carries a bound on how far it can be from R's: that is
the invariant. It holds because a sum gains and loses each term at most once after it is taken
afresh, also when a part inherits it from the cluster that it leaves. If one member's least possible
gain beats every other's greatest, R moves that member too. Otherwise the members *in doubt* have
their sums taken afresh, R's way, and those decide. Only where nearly all members tie at every move
is the time cubic again.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.distances._condensed import LOOKAHEAD, position_of, row_offset, square_of
from pyhclust.distances._dist import Dist
from pyhclust.divisive._plain import plain_seconds, split_plainly
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.runtime.jit._primitives import prefetch
from pyhclust.trees._from_gaps import from_banner
from pyhclust.trees._hierarchy import Hierarchy

_EPSILON = np.finfo(np.float64).eps
_NONE = -1
# With more than one member in this many in doubt, one pass along the rows is the cheaper way.
_DOUBT_WORTH_A_PASS = 8


class _Members(NamedTuple):
    """One entry for each position in the row of leaves, where every cluster is a run."""

    objects: Ints  # rising within each cluster
    has_left: Bools  # for the splinter group
    to_rest: Floats  # summed dissimilarity to the members that have not left
    to_splinter: Floats
    error: Floats  # how far either sum may be from R's


class _Work(NamedTuple):
    members: _Members
    spare: _Members  # space for rearranging
    ends: Ints  # at the first position of each cluster, the position after its last
    gaps: Ints  # for each split so far, the gap between leaves that it opened


def splinter_hierarchy(d: Dist) -> Hierarchy:
    """Split until only single objects are left. The heights are all 0."""
    leaves, gaps = _split(d, d.size - 1)
    return from_banner(leaves, np.zeros(d.size - 1), gaps[::-1])


def splinter_group(d: Dist) -> Bools:
    """One side of the first split."""
    leaves, gaps = _split(d, 1)
    return np.isin(np.arange(d.size), leaves[: gaps[0] + 1])


@or_plainly
def _split(d: Dist, times: int) -> tuple[Ints, Ints]:
    """The objects in their final order, and the gap between two of them that each split opened."""
    advance = _advance.compiled_instead_of(plain_seconds(d.size, times))
    if advance is None:
        return split_plainly(square_of(d.values), times)
    n = d.size
    members, spare = (
        _Members(
            objects=np.arange(n),
            has_left=np.zeros(n, bool),
            to_rest=np.zeros(n),
            to_splinter=np.zeros(n),
            error=np.full(n, np.inf),
        )
        for _ in range(2)
    )
    work = _Work(members, spare, np.full(n, n), np.empty(times, np.int64))
    start = moved = splits = 0
    with Progress("Splitting", n) as progress:
        while splits < times:
            before = start
            start, moved, splits = advance(d.values, work, start, moved, splits)
            progress.advance(start - before)
    return members.objects, work.gaps


@Kernel
def _advance(
    values: Floats, work: _Work, start: int, moved: int, splits: int
) -> tuple[int, int, int]:
    """Go on for one slice with the cluster at `start`, of which `moved` members have left."""
    n, done = len(work.ends), 0
    while done < WORK_PER_SLICE and splits < len(work.gaps):
        end = work.ends[start]
        if end - start == 1:
            start = end
            continue
        cluster = _between(work.members, start, end)
        mover, cost = _next_to_leave(values, n, cluster, moved)
        done += cost
        if mover != _NONE:
            _move(values, n, cluster, mover)
            moved += 1
            continue
        middle = start + _separate(cluster, work.spare)
        work.ends[start], work.ends[middle], work.gaps[splits] = middle, end, middle - 1
        moved, splits = 0, splits + 1
    return start, moved, splits


@helper
def _between(members: _Members, start: int, end: int) -> _Members:
    objects, has_left, to_rest, to_splinter, error = members
    run = slice(start, end)
    return _Members(objects[run], has_left[run], to_rest[run], to_splinter[run], error[run])


@helper
def _next_to_leave(values: Floats, n: int, cluster: _Members, moved: int) -> tuple[int, int]:
    """The member that R would move next, if any, and the work that it took to be sure."""
    size = len(cluster.objects)
    if size - moved < 2:
        return _NONE, size
    best, floor = _best_guess(cluster, moved)
    in_doubt = 0
    for i in range(size):
        in_doubt += _may_reach(cluster, i, moved, floor)
    if in_doubt == 1 and (moved == 0 or floor > 0):
        return best, size

    in_one_pass = in_doubt * _DOUBT_WORTH_A_PASS > size
    if in_one_pass:
        _sum_all_afresh(values, n, cluster)
    best, greatest = _NONE, 0.0 if moved else -np.inf
    for i in range(size):
        if not cluster.has_left[i] and (in_one_pass or _may_reach(cluster, i, moved, floor)):
            if not in_one_pass:
                _sum_afresh(values, n, cluster, i)
            if _gain(cluster, i, moved) > greatest:
                best, greatest = i, _gain(cluster, i, moved)
    return best, size * (1 + in_doubt)


@helper
def _best_guess(cluster: _Members, moved: int) -> tuple[int, float]:
    """The member whose gain is surely the greatest, and what it is sure to be: 0 at the least."""
    best, floor = _NONE, 0.0 if moved else -np.inf
    for i in range(len(cluster.objects)):
        least = _gain(cluster, i, moved) - _doubt(cluster, i, moved)
        if (least > floor) & (not cluster.has_left[i]):
            best, floor = i, least
    return best, floor


@helper
def _may_reach(cluster: _Members, i: int, moved: int, floor: float) -> bool:
    most = _gain(cluster, i, moved) + _doubt(cluster, i, moved)
    return (most >= floor) & (not cluster.has_left[i])


@helper
def _gain(cluster: _Members, i: int, moved: int) -> float:
    """What R maximises: the sum for the first to leave, and a difference of means after that."""
    to_rest: float = cluster.to_rest[i]
    to_splinter: float = cluster.to_splinter[i]
    if moved == 0:
        return to_rest
    return to_rest / (len(cluster.objects) - moved - 1) - to_splinter / moved


@helper
def _doubt(cluster: _Members, i: int, moved: int) -> float:
    error: float = cluster.error[i]
    return error if moved == 0 else error * (1 / (len(cluster.objects) - moved - 1) + 1 / moved)


@helper
def _error_bound(size: int, magnitude: float) -> float:
    """A sum gains and loses each term at most once, and R's rounds once for each too."""
    return 2 * (size + 2) * _EPSILON * magnitude


@helper
def _sum_afresh(values: Floats, n: int, cluster: _Members, i: int) -> None:
    objects = cluster.objects
    to_rest = to_splinter = magnitude = 0.0
    for j in range(len(objects)):
        if j != i:
            value = values[position_of(n, objects[i], objects[j])]
            to_rest += 0.0 if cluster.has_left[j] else value
            to_splinter += value if cluster.has_left[j] else 0.0
            magnitude += abs(value)
    cluster.to_rest[i], cluster.to_splinter[i] = to_rest, to_splinter
    cluster.error[i] = _error_bound(len(objects), magnitude)


@helper
def _sum_all_afresh(values: Floats, n: int, cluster: _Members) -> None:
    """Row i is the last to add to member i, so each member still gets its terms in order."""
    objects, has_left, to_rest, to_splinter, magnitudes = cluster
    for i in range(len(objects)):
        to_rest[i] = to_splinter[i] = magnitudes[i] = 0.0
    for i in range(len(objects)):
        offset = row_offset(n, objects[i])
        to_side_of_i = to_splinter if has_left[i] else to_rest
        rest, splinter, magnitude = to_rest[i], to_splinter[i], magnitudes[i]
        for j in range(i + 1, len(objects)):
            value = values[offset + objects[j]]
            to_side_of_i[j] += value
            magnitudes[j] += abs(value)
            rest += 0.0 if has_left[j] else value
            splinter += value if has_left[j] else 0.0
            magnitude += abs(value)
        to_rest[i], to_splinter[i] = rest, splinter
        cluster.error[i] = _error_bound(len(objects), magnitude)


@helper
def _move(values: Floats, n: int, cluster: _Members, mover: int) -> None:
    objects = cluster.objects
    cluster.has_left[mover] = True
    column = objects[mover]
    for i in range(mover):
        prefetch(values, row_offset(n, objects[min(i + LOOKAHEAD, mover - 1)]) + column)
        _transfer(cluster, i, values[row_offset(n, objects[i]) + column])
    offset = row_offset(n, column)
    for i in range(mover + 1, len(objects)):
        _transfer(cluster, i, values[offset + objects[i]])


@helper
def _transfer(cluster: _Members, i: int, value: float) -> None:
    cluster.to_rest[i] -= value
    cluster.to_splinter[i] += value


@helper
def _separate(cluster: _Members, spare: _Members) -> int:
    """Put the part with the first object in front of the other, and return its size."""
    size, first_side = len(cluster.objects), cluster.has_left[0]
    in_front = behind = 0
    for i in range(size):
        if cluster.has_left[i] == first_side:
            _settle(cluster, i, cluster, in_front)
            in_front += 1
        else:
            _settle(cluster, i, spare, behind)
            behind += 1
    for i in range(behind):
        _settle(spare, i, cluster, in_front + i)
    return in_front


@helper
def _settle(source: _Members, i: int, target: _Members, position: int) -> None:
    """Copy a member to its position in a new cluster, from which nobody has left yet."""
    to_own_part = source.to_splinter[i] if source.has_left[i] else source.to_rest[i]
    target.objects[position], target.error[position] = source.objects[i], source.error[i]
    target.has_left[position], target.to_rest[position], target.to_splinter[position] = (
        False,
        to_own_part,
        0,
    )
