"""Merge the closest pair of clusters until one is left, making R's choice on every tie."""

from functools import partial

import numpy as np

from pyhclust.agglomerative.common._neighbours import (
    closest_slot,
    find_neighbour,
    refresh_neighbour,
)
from pyhclust.agglomerative.common._slots import (
    Slots,
    compacted,
    new_slots,
    rank_of,
    steps_per_slice,
    vacate,
    worth_compacting,
)
from pyhclust.agglomerative.common._tournament import play_all, replay
from pyhclust.agglomerative.pairwise._lance_williams import Linkage, Merge
from pyhclust.agglomerative.pairwise._plain import merge_plainly, plain_seconds
from pyhclust.agglomerative.pairwise._update import Job, describe_job, new_job, update_part
from pyhclust.distances._checks import check_finite, overflow_error
from pyhclust.distances._condensed import allocate_condensed, pair_count, row_span, rows_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.messages._terms import named
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._crew import NO_PART, crew, crew_size, finish, new_counters, post, take
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper

# With fewer clusters the matrix is in the cache, and a merge is too brief to share.
_SHARED_FROM = 2500


def merge_closest(
    d: Dist, sizes: Floats, linkage: Linkage, *, overwrite: bool = False
) -> tuple[Ints, Floats]:
    """The nodes in slots a and b at each step, and the distance between them.

    `sizes` is used up. With `overwrite` so is `d`, which is left full of NaN.
    """
    if not overwrite:
        return _merge_all(d, allocate_condensed(len(sizes)), sizes, linkage)
    matrix = d.values.view()
    try:
        matrix.flags.writeable = True
    except ValueError:
        raise InputError("overwrite=True needs a d whose memory can be written to.") from None
    try:
        return _merge_all(d, matrix, sizes, linkage)
    finally:
        n = d.size
        map_rows(lambda first, stop: matrix[rows_span(n, first, stop)].fill(np.nan), n, len(d))


@or_plainly
def _merge_all(d: Dist, matrix: Floats, sizes: Floats, linkage: Linkage) -> tuple[Ints, Floats]:
    is_compiled = _merge_steps.compiled_instead_of(plain_seconds(len(sizes)))
    found = (_merge_compiled if is_compiled else _merge_plainly)(d, matrix, sizes, linkage)
    if found is None:
        raise InputError(
            "The distances between clusters overflow. Scale the dissimilarities down"
            + (f", or choose a smaller {named('par_method')}." if any(linkage.weights) else ".")
        )
    return found


def _merge_plainly(
    d: Dist, matrix: Floats, sizes: Floats, linkage: Linkage
) -> tuple[Ints, Floats] | None:
    n, copy = len(sizes), np.square if linkage.squares_input else np.positive

    @np.errstate(over="ignore")
    def load_rows(first: int, stop: int) -> bool:
        rows = rows_span(n, first, stop)
        loaded = copy(d.values[rows], out=matrix[rows])
        return bool(-np.inf < loaded.min(initial=0) <= loaded.max(initial=0) < np.inf)

    if not all(map_rows(load_rows, n, len(matrix))):
        check_finite(d)
        raise overflow_error(d)
    return merge_plainly(matrix, sizes, linkage)


def _merge_compiled(
    d: Dist, matrix: Floats, sizes: Floats, linkage: Linkage
) -> tuple[Ints, Floats] | None:
    n, slots = len(sizes), new_slots(matrix, sizes)
    pairs, heights = np.empty((n - 1, 2), np.int64), np.empty(n - 1)

    def merge_up_to(stop: int) -> bool:
        job, counters = new_job(n, 1), new_counters()
        return _merge_steps.compiled(slots, linkage, pairs, heights, 0, stop, job, counters)

    load_rows = partial(_load_rows.compiled, slots, linkage, d.values)
    if matrix.base is not None:  # d will be overwritten, so a failure of numba must come first
        load_rows(0, 0)
        merge_up_to(0)
    is_small = steps_per_slice(n) >= n  # a bootstrap makes thousands of these
    if not (load_rows(0, n) if is_small else all(map_rows(load_rows, n, len(matrix)))):
        check_finite(d)
        raise overflow_error(d)
    is_finite = merge_up_to(n - 1) if is_small else _merge_in_slices(slots, linkage, pairs, heights)
    return (pairs, heights) if is_finite else None


def _merge_in_slices(slots: Slots, linkage: Linkage, pairs: Ints, heights: Floats) -> bool:
    n, step, merge_steps = len(slots.size), 0, _merge_steps.compiled
    with Progress("Merging", pair_count(n)) as progress:
        while step < n - 1:
            slots = compacted(slots, n - step) if step else slots
            width = len(slots.size)
            threads = crew_size() if width >= _SHARED_FROM else 1
            job = new_job(n, threads)
            with crew(threads, partial(_assist.compiled, slots, linkage, job)) as counters:
                while step < n - 1 and not worth_compacting(width, n - step):
                    stop = min(n - 1, step + steps_per_slice(width))
                    if not merge_steps(slots, linkage, pairs, heights, step, stop, job, counters):
                        return False
                    progress.advance(pair_count(n - step) - pair_count(n - stop))
                    step = stop
    return True


@Kernel
def _load_rows(slots: Slots, linkage: Linkage, values: Floats, first: int, stop: int) -> bool:
    """Copy, square, check and search each row while it is in the cache. True if all is finite."""
    n = len(slots.size)
    finite = True
    for slot in range(first, stop):
        source, row = values[row_span(n, slot)], slots.matrix[row_span(n, slot)]
        for j in range(len(row)):
            row[j] = source[j] * source[j] if linkage.squares_input else source[j]
            finite &= abs(row[j]) < np.inf
        find_neighbour(slots, slot, linkage.last_tie_wins)
    return finite


@Kernel
def _merge_steps(
    slots: Slots,
    linkage: Linkage,
    pairs: Ints,
    heights: Floats,
    first: int,
    stop: int,
    job: Job,
    counters: Ints,
) -> bool:
    """Take steps `first` to `stop`. False if a distance overflowed."""
    n, last_tie_wins = len(heights) + 1, linkage.last_tie_wins
    play_all(slots.tournament, slots.nearest, last_tie_wins)
    for step in range(first, stop):
        # Each neighbour is now R's, or is UNKNOWN and a search would find R's.
        a = closest_slot(slots, last_tie_wins)
        if not abs(slots.nearest[a]) < np.inf:
            return False
        b, live = slots.neighbour[a], slots.live[: n - step]
        pairs[step, 0], pairs[step, 1] = slots.node[a], slots.node[b]
        heights[step] = slots.nearest[a]

        merge, rank_b = Merge(a, b, slots.size[a], slots.size[b], heights[step]), rank_of(live, b)
        describe_job(job, merge, rank_of(live, a), rank_b)
        post(counters)
        _take_parts(slots, linkage, job, counters, is_leader=True)
        for part in range(len(job.changed)):
            for slot in job.changed[part][1 : 1 + job.changed[part, 0]]:
                replay(slots.tournament, slots.nearest, slot, last_tie_wins)

        vacate(slots, rank_b, len(live))
        slots.nearest[b], slots.size[a], slots.node[a] = np.inf, merge.na + merge.nb, n + step
        replay(slots.tournament, slots.nearest, b, last_tie_wins)
        refresh_neighbour(slots, a, last_tie_wins)
    return True


@Kernel
def _assist(slots: Slots, linkage: Linkage, job: Job, counters: Ints) -> None:
    _take_parts(slots, linkage, job, counters, is_leader=False)


@helper
def _take_parts(slots: Slots, linkage: Linkage, job: Job, counters: Ints, is_leader: bool) -> None:
    while True:
        part = take(counters, is_leader)
        if part == NO_PART:
            return
        update_part(slots, linkage, job, part)
        finish(counters)
