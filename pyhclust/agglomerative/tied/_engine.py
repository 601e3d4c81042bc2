"""The rounds: link the tied clusters, record their merges, and update the matrix."""

from functools import partial
from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._neighbours import (
    closest_slot,
    find_neighbour,
    refresh_neighbour,
)
from pyhclust.agglomerative.common._slots import (
    UNKNOWN,
    Slots,
    compacted,
    new_slots,
    steps_per_slice,
    worth_compacting,
)
from pyhclust.agglomerative.common._tournament import play_all, replay
from pyhclust.agglomerative.common._union_find import find_root
from pyhclust.agglomerative.tied._formulas import TiedLinkage, to_proximity, to_working
from pyhclust.agglomerative.tied._precision import Precision, in_units
from pyhclust.agglomerative.tied._update import (
    Superclusters,
    new_superclusters,
    sum_within,
    update_around,
)
from pyhclust.distances._condensed import allocate_condensed, pair_count, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats, Ints, without_negative_zero
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative
from pyhclust.trees._hierarchy import Hierarchy

# What a kernel carries from one slice to the next.
_LIVE, _MERGES, _ROUNDS = range(3)
# Rounding moves a value by half a unit of the last decimal, and the nudge by up to one more. Twice
# their sum leaves room for the error of a power and its root.
_UNITS_SURELY_PAST = 3


class _Record(NamedTuple):
    parents: Ints  # for each node, the merge that took it in
    levels: Floats  # in units of the last decimal, as are the bands
    bands: Floats
    rounds: Ints
    counts: Ints


def merge_tied(d: Dist, linkage: TiedLinkage, precision: Precision) -> Hierarchy:
    n = d.size
    slots = new_slots(allocate_condensed(n), np.ones(n))
    map_rows(partial(_load_rows.for_work(len(d)), slots, linkage, d.values), n, len(d))
    record = _Record(
        parents=np.empty(2 * n - 1, np.int64),
        levels=np.empty(n),
        bands=np.empty(n),
        rounds=np.empty(n, np.int64),
        counts=np.array([n, 0, 0]),
    )
    tied, merge_rounds = new_superclusters(n), _merge_rounds.for_work(3 * len(d))
    with Progress("Merging", len(d)) as progress:
        while (live_count := int(record.counts[_LIVE])) > 1:
            if worth_compacting(len(slots.size), live_count):
                slots = compacted(slots, live_count)
            stop_at = max(1, live_count - steps_per_slice(len(slots.size)))
            if not merge_rounds(slots, tied, linkage, precision, record, stop_at):
                raise InputError("The proximities between clusters overflow. Scale them down.")
            progress.advance(pair_count(live_count) - pair_count(int(record.counts[_LIVE])))

    merges = record.counts[_MERGES]
    parents = record.parents[: n + merges - 1]
    return Hierarchy(
        children=np.argsort(parents, kind="stable"),
        offsets=np.concatenate([[0], np.cumsum(np.bincount(parents))]),
        heights=without_negative_zero(
            linkage.sign * record.levels[:merges] / precision.units_in_one
        ),
        bands=record.bands[:merges] / precision.units_in_one,
        downward=linkage.sign < 0,
        rounds=record.rounds[:merges],
    )


@Kernel
def _load_rows(slots: Slots, linkage: TiedLinkage, values: Floats, first: int, stop: int) -> None:
    for slot in range(first, stop):
        span = row_span(len(slots.size), slot)
        source, row = values[span], slots.matrix[span]
        for j in range(len(row)):
            row[j] = to_working(linkage, source[j])
        find_neighbour(slots, slot, last_tie_wins=False)


@Kernel
def _merge_rounds(
    slots: Slots,
    tied: Superclusters,
    linkage: TiedLinkage,
    precision: Precision,
    record: _Record,
    stop_at: int,
) -> bool:
    """Go on until at most `stop_at` clusters are left. False if a proximity overflowed."""
    counts, n = record.counts, len(record.levels)
    play_all(slots.tournament, slots.nearest, last_tie_wins=False)
    while counts[_LIVE] > stop_at:
        live = slots.live[: counts[_LIVE]]
        level = _level(linkage, precision, slots.nearest[closest_slot(slots, last_tie_wins=False)])
        _link_ties(slots, tied, linkage, precision, live, level)
        roots = tied.roots[: _list_superclusters(tied, live)]
        if len(roots) == 0 or not abs(level) < np.inf:
            return False

        for root in roots:
            merge, child = counts[_MERGES], root
            while child != UNKNOWN:
                record.parents[slots.node[child]] = merge
                child = tied.next_child[child]
            top = _level(linkage, precision, sum_within(slots, tied, linkage, root))
            record.levels[merge], record.bands[merge] = level, top - level
            record.rounds[merge] = counts[_ROUNDS]
            slots.node[root] = n + merge
            counts[_MERGES] += 1
        for root in roots:
            update_around(slots, tied, linkage, live, root)
        counts[_LIVE] = _vacate_children(slots, tied, live)
        counts[_ROUNDS] += 1
        for root in roots:
            refresh_neighbour(slots, root, last_tie_wins=False)
    return True


@helper
def _level(linkage: TiedLinkage, precision: Precision, working: float) -> float:
    """The rounded proximity, signed so that the best is the least."""
    return linkage.sign * in_units(to_proximity(linkage, working), precision)


@helper
def _link_ties(
    slots: Slots,
    tied: Superclusters,
    linkage: TiedLinkage,
    precision: Precision,
    live: Ints,
    level: float,
) -> None:
    """Unite every two slots at this level, with the first slot of a supercluster as its root."""
    # Rounding is slow, so most values are ruled out by one that is surely past the level.
    past = linkage.sign * (level + _UNITS_SURELY_PAST) / precision.units_in_one
    past = to_working(linkage, past if linkage.power == 1 else max(0.0, past))
    past = past if _level(linkage, precision, past) > level else np.inf
    for rank in range(len(live) - 1):
        slot = non_negative(live[rank])
        if slots.nearest[slot] > past or _level(linkage, precision, slots.nearest[slot]) > level:
            continue
        row, vacancy = slots.matrix[row_span(len(slots.size), slot)], slots.vacancy[slot + 1 :]
        for j in range(len(row)):
            if (row[j] <= past) & (vacancy[j] == 0):
                first, second = find_root(tied.root, slot), find_root(tied.root, slot + 1 + j)
                if first != second and _level(linkage, precision, row[j]) <= level:
                    tied.root[max(first, second)] = min(first, second)
        if slots.neighbour[slot] == UNKNOWN:
            refresh_neighbour(slots, slot, last_tie_wins=False)


@helper
def _list_superclusters(tied: Superclusters, live: Ints) -> int:
    """Chain each supercluster's children in order, list the roots, and count them."""
    count, last_child = 0, tied.listed
    for rank in range(len(live)):
        slot = non_negative(live[rank])
        if tied.root[slot] != slot:
            root = tied.root[slot] = tied.root[tied.root[slot]]  # an earlier slot, and so settled
            if tied.next_child[root] == UNKNOWN:
                tied.roots[count], last_child[root] = root, root
                count += 1
            tied.next_child[last_child[root]], last_child[root] = slot, slot
    if count > 1:  # they were met in the order of their second children
        count = 0
        for slot in live:
            if tied.root[slot] == slot and tied.next_child[slot] != UNKNOWN:
                tied.roots[count] = slot
                count += 1
    return count


@helper
def _vacate_children(slots: Slots, tied: Superclusters, live: Ints) -> int:
    """Leave each supercluster in its root alone, and return how many clusters there now are."""
    count = 0
    for rank in range(len(live)):
        slot = non_negative(live[rank])
        root = tied.root[slot]
        if root == slot:
            live[non_negative(count)] = slot
            count += 1
        else:
            tied.root[slot] = slot
            tied.next_child[slot] = tied.next_child[root] = UNKNOWN
            slots.size[root] += slots.size[slot]
            slots.vacancy[slot] = slots.nearest[slot] = np.inf
            replay(slots.tournament, slots.nearest, slot, last_tie_wins=False)
    return count
