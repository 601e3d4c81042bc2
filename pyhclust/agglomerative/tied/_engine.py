"""The rounds: link the tied clusters, record their merges, and update the matrix."""

from functools import partial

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
from pyhclust.agglomerative.tied._formulas import TiedLinkage, to_working
from pyhclust.agglomerative.tied._plain import Record, merge_plainly, plain_seconds
from pyhclust.agglomerative.tied._precision import Precision, level_of, surely_past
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
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative
from pyhclust.trees._hierarchy import Hierarchy

# What a kernel carries from one slice to the next.
_LIVE, _MERGES, _ROUNDS = range(3)


@or_plainly
def merge_tied(d: Dist, linkage: TiedLinkage, precision: Precision) -> Hierarchy:
    is_compiled = _merge_rounds.compiled_instead_of(plain_seconds(d.size))
    record = (_merge_compiled if is_compiled else merge_plainly)(d, linkage, precision)
    if record is None:
        raise InputError("The proximities between clusters overflow. Scale them down.")
    return Hierarchy(
        children=np.argsort(record.parents, kind="stable"),
        offsets=np.concatenate([[0], np.cumsum(np.bincount(record.parents))]),
        heights=without_negative_zero(linkage.sign * record.levels / precision.units_in_one),
        bands=without_negative_zero(record.bands / precision.units_in_one),
        downward=linkage.sign < 0,
        rounds=record.rounds,
    )


def _merge_compiled(d: Dist, linkage: TiedLinkage, precision: Precision) -> Record | None:
    n = d.size
    slots, tied = new_slots(allocate_condensed(n), np.ones(n)), new_superclusters(n)
    map_rows(partial(_load_rows.compiled, slots, linkage, d.values), n, len(d))
    record = Record(np.empty(2 * n - 1, np.int64), np.empty(n), np.empty(n), np.empty(n, np.int64))
    counts = np.array([n, 0, 0])
    with Progress("Merging", len(d)) as progress:
        while (live_count := int(counts[_LIVE])) > 1:
            if worth_compacting(len(slots.size), live_count):
                slots = compacted(slots, live_count)
            stop_at = max(1, live_count - steps_per_slice(len(slots.size)))
            if not _merge_rounds.compiled(slots, tied, linkage, precision, record, counts, stop_at):
                return None
            progress.advance(pair_count(live_count) - pair_count(int(counts[_LIVE])))
    merges = counts[_MERGES]
    parents, levels, bands, rounds = record
    return Record(parents[: n + merges - 1], levels[:merges], bands[:merges], rounds[:merges])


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
    record: Record,
    counts: Ints,
    stop_at: int,
) -> bool:
    """Go on until at most `stop_at` clusters are left. False if a proximity overflowed."""
    n = len(record.levels)
    play_all(slots.tournament, slots.nearest, last_tie_wins=False)
    while counts[_LIVE] > stop_at:
        live = slots.live[: counts[_LIVE]]
        level = level_of(
            linkage, precision, slots.nearest[closest_slot(slots, last_tie_wins=False)]
        )
        _link_ties(slots, tied, linkage, precision, live, level)
        roots = tied.roots[: _list_superclusters(tied, live)]
        if len(roots) == 0 or not abs(level) < np.inf:
            return False

        for root in roots:
            merge, child = counts[_MERGES], root
            while child != UNKNOWN:
                record.parents[slots.node[child]] = merge
                child = tied.next_child[child]
            top = level_of(linkage, precision, sum_within(slots, tied, linkage, root))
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
def _link_ties(
    slots: Slots,
    tied: Superclusters,
    linkage: TiedLinkage,
    precision: Precision,
    live: Ints,
    level: float,
) -> None:
    """Unite every two slots at this level, with the first slot of a supercluster as its root."""
    past = surely_past(linkage, precision, level)
    for rank in range(len(live) - 1):
        slot = non_negative(live[rank])
        if slots.nearest[slot] > past or level_of(linkage, precision, slots.nearest[slot]) > level:
            continue
        row, vacancy = slots.matrix[row_span(len(slots.size), slot)], slots.vacancy[slot + 1 :]
        for j in range(len(row)):
            if (row[j] <= past) & (vacancy[j] == 0):
                first, second = find_root(tied.root, slot), find_root(tied.root, slot + 1 + j)
                if first != second and level_of(linkage, precision, row[j]) <= level:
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
