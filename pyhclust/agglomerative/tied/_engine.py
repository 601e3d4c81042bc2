"""The variable-group algorithm: every set of clusters linked by ties merges in one round."""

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
from pyhclust.agglomerative.tied._formulas import GroupLinkage, to_proximity, to_working
from pyhclust.agglomerative.tied._precision import Precision, in_units
from pyhclust.agglomerative.tied._update import Groups, new_groups, sum_within, update_around
from pyhclust.distances._condensed import allocate_condensed, pair_count, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative
from pyhclust.trees._hierarchy import Hierarchy

# What a kernel carries from one slice to the next.
_LIVE, _MERGES, _ROUNDS = range(3)


class _Record(NamedTuple):
    parents: Ints  # for each node, the merge that took it in
    levels: Floats  # in units of the last decimal, as are the bands
    bands: Floats
    rounds: Ints
    counts: Ints


def merge_groups(d: Dist, linkage: GroupLinkage, precision: Precision) -> Hierarchy:
    n = d.size
    slots = new_slots(allocate_condensed(n), np.ones(n))
    map_rows(partial(_load_rows.for_work(len(d)), slots, linkage, d.values), n, len(d))
    record = _Record(
        np.empty(2 * n - 1, np.int64),
        np.empty(n),
        np.empty(n),
        np.empty(n, np.int64),
        np.array([n, 0, 0]),
    )
    groups, merge_rounds = new_groups(n), _merge_rounds.for_work(3 * len(d))
    with Progress("Merging", len(d)) as progress:
        while (live_count := int(record.counts[_LIVE])) > 1:
            if worth_compacting(len(slots.size), live_count):
                slots = compacted(slots, live_count)
            stop_at = max(1, live_count - steps_per_slice(len(slots.size)))
            if not merge_rounds(slots, groups, linkage, precision, record, stop_at):
                raise InputError("The proximities between clusters overflow. Scale them down.")
            progress.advance(pair_count(live_count) - pair_count(int(record.counts[_LIVE])))

    merges = record.counts[_MERGES]
    parents = record.parents[: n + merges - 1]
    return Hierarchy(
        children=np.argsort(parents, kind="stable"),
        offsets=np.concatenate([[0], np.cumsum(np.bincount(parents))]),
        heights=linkage.sign * record.levels[:merges] / precision.units_in_one + 0.0,
        bands=record.bands[:merges] / precision.units_in_one,
        downward=linkage.sign < 0,
        rounds=record.rounds[:merges],
    )


@Kernel
def _load_rows(slots: Slots, linkage: GroupLinkage, values: Floats, first: int, stop: int) -> None:
    for slot in range(first, stop):
        span = row_span(len(slots.size), slot)
        source, row = values[span], slots.matrix[span]
        for j in range(len(row)):
            row[j] = to_working(linkage, source[j])
        find_neighbour(slots, slot, False)


@Kernel
def _merge_rounds(
    slots: Slots,
    groups: Groups,
    linkage: GroupLinkage,
    precision: Precision,
    record: _Record,
    stop_at: int,
) -> bool:
    """Go on until at most `stop_at` clusters are left. False if a proximity overflowed."""
    counts, n = record.counts, len(record.levels)
    play_all(slots.tournament, slots.nearest, False)
    while counts[_LIVE] > stop_at:
        live = slots.live[: counts[_LIVE]]
        level = _level(linkage, precision, slots.nearest[closest_slot(slots, False)])
        _link_ties(slots, groups, linkage, precision, live, level)
        homes = groups.homes[: _list_groups(groups, live)]
        if len(homes) == 0 or not abs(level) < np.inf:
            return False

        for home in homes:
            merge, child = counts[_MERGES], home
            while child != UNKNOWN:
                record.parents[slots.node[child]] = merge
                child = groups.next_child[child]
            top = _level(linkage, precision, sum_within(slots, groups, linkage, home))
            record.levels[merge], record.bands[merge] = level, top - level
            record.rounds[merge] = counts[_ROUNDS]
            slots.node[home] = n + merge
            counts[_MERGES] += 1
        for home in homes:
            update_around(slots, groups, linkage, live, home)
        counts[_LIVE] = _vacate_children(slots, groups, live)
        counts[_ROUNDS] += 1
        for home in homes:
            refresh_neighbour(slots, home, False)
    return True


@helper
def _level(linkage: GroupLinkage, precision: Precision, working: float) -> float:
    """The rounded proximity, signed so that the best is the least."""
    return linkage.sign * in_units(to_proximity(linkage, working), precision)


@helper
def _link_ties(
    slots: Slots,
    groups: Groups,
    linkage: GroupLinkage,
    precision: Precision,
    live: Ints,
    level: float,
) -> None:
    """Unite every two slots at this level, so that the first of a group is the home of the rest."""
    # Rounding is slow, so most values are ruled out by one that is surely past the level.
    past = linkage.sign * (level + 3) / precision.units_in_one
    past = to_working(linkage, past if linkage.power == 1 else max(0.0, past))
    past = past if _level(linkage, precision, past) > level else np.inf
    for place in range(len(live) - 1):
        slot = non_negative(live[place])
        if slots.nearest[slot] > past or _level(linkage, precision, slots.nearest[slot]) > level:
            continue
        row, vacancy = slots.matrix[row_span(len(slots.size), slot)], slots.vacancy[slot + 1 :]
        for j in range(len(row)):
            if (row[j] <= past) & (vacancy[j] == 0):
                first, second = find_root(groups.home, slot), find_root(groups.home, slot + 1 + j)
                if first != second and _level(linkage, precision, row[j]) <= level:
                    groups.home[max(first, second)] = min(first, second)
        if slots.neighbour[slot] == UNKNOWN:
            refresh_neighbour(slots, slot, False)


@helper
def _list_groups(groups: Groups, live: Ints) -> int:
    """Chain each group's children in order, list the homes, and return how many there are."""
    count, last_child = 0, groups.listed
    for place in range(len(live)):
        slot = non_negative(live[place])
        if groups.home[slot] != slot:
            home = groups.home[slot] = groups.home[groups.home[slot]]  # that one came earlier
            if groups.next_child[home] == UNKNOWN:
                groups.homes[count], last_child[home] = home, home
                count += 1
            groups.next_child[last_child[home]], last_child[home] = slot, slot
    if count > 1:  # they were met in the order of their second children
        count = 0
        for slot in live:
            if groups.home[slot] == slot and groups.next_child[slot] != UNKNOWN:
                groups.homes[count] = slot
                count += 1
    return count


@helper
def _vacate_children(slots: Slots, groups: Groups, live: Ints) -> int:
    """Leave each group in its home alone, and return how many clusters there now are."""
    count = 0
    for place in range(len(live)):
        slot = non_negative(live[place])
        home = groups.home[slot]
        if home == slot:
            live[non_negative(count)] = slot
            count += 1
        else:
            groups.home[slot] = slot
            groups.next_child[slot] = groups.next_child[home] = UNKNOWN
            slots.size[home] += slots.size[slot]
            slots.vacancy[slot] = slots.nearest[slot] = np.inf
            replay(slots.tournament, slots.nearest, slot, False)
    return count
