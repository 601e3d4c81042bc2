"""Borůvka's minimum spanning tree of points, which is their single linkage.

The points of one leaf search the k-d tree together, so that one vectorised test of a box serves
them all. A point looks no farther than the shortest edge that its component has found so far.

Threads share those bounds without a lock. Whichever value one of them reads is the length of a real
edge, so it can only spare work. Of two edges of equal length the one between lower slots counts as
the shorter, so there is just one spanning tree, however the threads take turns.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.common._union_find import find_root
from pyhclust.agglomerative.vectors._kd_tree import MOST_LEVELS, NONE, Space, arrange, search_cost
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress
from pyhclust.runtime._threads import WORK_PER_SLICE, map_ranges
from pyhclust.runtime.jit._kernels import Kernel, helper, non_negative

# The most points in a leaf. Larger leaves have more points to share each test of a box.
_LEAF = 96
# A leaf has a multiple of this many slots, so that a vectorised scan has no remainder.
_LANES = 16
# So few points may be searched by plain Python, for which a long scan is slow.
_FEW, _SMALL_LEAF = 5000, 12


class _Round(NamedTuple):
    components: Ints  # for each slot, the first slot of its component
    labels: Ints  # for each node, the one component in it, or NONE
    neighbours: Ints  # each slot's nearest outside its component, or the slot itself if unknown
    nearest: Floats  # the squared distance to it, or else a bound that none is within
    exits: Ints  # for each component, the slot with its shortest edge
    shortest: Floats


class _Seekers(NamedTuple):
    """Those points of a leaf that must search, and what else one thread needs."""

    slots: Ints
    centres: Floats
    components: Ints
    limits: Floats
    gaps: Floats  # from each to the box in hand
    squares: Floats  # from one to each point in that box
    bits: Ints  # the same memory
    waiting: Ints  # the nodes yet to be searched


def _new_seekers(dimensions: int, width: int) -> _Seekers:
    squares = np.empty(width)
    return _Seekers(
        slots=np.empty(width, np.int64),
        centres=np.empty((dimensions, width)),
        components=np.empty(width, np.int64),
        limits=np.empty(width),
        gaps=np.empty(width),
        squares=squares,
        bits=squares.view(np.int64),
        waiting=np.empty(2 * MOST_LEVELS, np.int64),
    )


def spanning_edges(points: Floats) -> tuple[Ints, Floats]:
    """The two ends of each edge, and its squared length. `points` has a row for each dimension."""
    dimensions, n = points.shape
    leaf, lanes = (_LEAF, _LANES) if n > _FEW else (_SMALL_LEAF, 1)
    space, occupants = arrange(points, np.ones(n), False, leaf, lanes)
    slots, leaves, cost = len(occupants), len(space.boxes) // 2, search_cost(space)
    width = slots // leaves
    state = _Round(
        components=np.arange(slots),
        labels=np.full(2 * leaves, NONE),
        neighbours=np.arange(slots),
        nearest=np.where(occupants == NONE, np.inf, 0),
        exits=np.empty(slots, np.int64),
        shortest=np.full(slots, np.inf),
    )
    search, join = _search.for_work(3 * n * cost), _join.for_work(40 * n)
    bounds = [*range(0, leaves, 1 + 5 * WORK_PER_SLICE // (cost * width)), leaves]

    def search_from(first: int, stop: int) -> None:
        search(space, state, _new_seekers(dimensions, width), first, stop)

    edges, squares, count = np.empty((n - 1, 2), np.int64), np.empty(n - 1), 0
    with Progress("Merging", n.bit_length()) as progress:
        while count < n - 1:
            map_ranges(search_from, bounds)
            count = join(state, edges, squares, count)
            progress.advance(2)
    return occupants[edges], squares


@Kernel
def _join(state: _Round, edges: Ints, squares: Floats, count: int) -> int:
    """Add each component's shortest edge after the first `count`. Returns the new count."""
    components = state.components
    _choose_exits(state)
    for component in range(len(components)):
        if state.shortest[component] < np.inf:
            slot = state.exits[component]
            other = state.neighbours[slot]
            ours, theirs = find_root(components, component), find_root(components, other)
            if ours != theirs:
                components[max(ours, theirs)] = min(ours, theirs)
                edges[count, 0], edges[count, 1], squares[count] = slot, other, state.nearest[slot]
                count += 1
    for slot in range(len(components)):  # a parent comes before its children
        components[slot] = components[non_negative(components[slot])]
    _choose_exits(state)  # the neighbours that are still outside give the next first bounds
    _label_nodes(state)
    return count


@helper
def _choose_exits(state: _Round) -> None:
    """Each component's shortest known edge."""
    components, neighbours = state.components, state.neighbours
    for slot in range(len(components)):
        state.shortest[slot] = np.inf
    for slot in range(len(components)):
        component, other = non_negative(components[slot]), non_negative(neighbours[slot])
        if components[other] == component or state.nearest[slot] > state.shortest[component]:
            continue
        if state.nearest[slot] == state.shortest[component]:
            rival = state.exits[component]
            ends = min(rival, neighbours[rival]), max(rival, neighbours[rival])
            if ends <= (min(slot, other), max(slot, other)):
                continue
        state.exits[component], state.shortest[component] = slot, state.nearest[slot]


@helper
def _label_nodes(state: _Round) -> None:
    """Find the nodes that lie within one component. A spare slot belongs to none."""
    labels, leaves = state.labels, len(state.labels) // 2
    width = len(state.components) // leaves
    for leaf in range(leaves):
        if labels[leaves + leaf] != NONE:
            labels[leaves + leaf] = state.components[labels[leaves + leaf]]
            continue
        least, greatest = len(state.components), NONE
        for slot in range(leaf * width, (leaf + 1) * width):
            if state.nearest[slot] < np.inf:
                component = state.components[slot]
                least, greatest = min(least, component), max(greatest, component)
        labels[leaves + leaf] = least if least == greatest else NONE
    for node in range(leaves - 1, 0, -1):
        labels[node] = labels[2 * node] if labels[2 * node] == labels[2 * node + 1] else NONE


@Kernel
def _search(space: Space, state: _Round, seekers: _Seekers, first: int, stop: int) -> None:
    leaves, waiting = len(space.boxes) // 2, seekers.waiting
    for leaf in range(first, stop):
        count, home, top = _gather(space, state, seekers, leaf), leaves + leaf, 0
        if count == 0:
            continue
        # The leaf itself comes first, and then ever larger and farther parts of the tree.
        while home >> top > 1:
            top += 1
        for level in range(top):
            waiting[top - 1 - level] = (home >> level) ^ 1
        waiting[top], own = home, state.labels[home]
        while top >= 0:
            node, top = waiting[top], top - 1
            label = state.labels[node]
            if label == own != NONE or not _is_within_reach(
                space.boxes[node], label, seekers, count
            ):
                continue
            if node < leaves:
                # The half on the side of the leaf goes on top.
                nearer = 2 * node + _is_nearer(space, seekers, 2 * node + 1, 2 * node)
                waiting[top + 1], waiting[top + 2], top = nearer ^ 1, nearer, top + 2
                continue
            for seeker in range(count):
                if seekers.gaps[seeker] <= seekers.limits[seeker]:
                    _scan(space, state, seekers, seeker, node - leaves)
        for seeker in range(count):
            slot = seekers.slots[seeker]
            if state.nearest[slot] > seekers.limits[seeker]:  # it stopped short, at another's edge
                state.neighbours[slot], state.nearest[slot] = slot, seekers.limits[seeker]


@helper
def _gather(space: Space, state: _Round, seekers: _Seekers, leaf: int) -> int:
    count = 0
    for slot in range(leaf * len(seekers.slots), (leaf + 1) * len(seekers.slots)):
        component = non_negative(state.components[slot])
        limit, least = state.shortest[component], state.nearest[slot]
        if (
            least <= limit
            and least < np.inf
            and state.components[state.neighbours[slot]] == component
        ):
            seekers.slots[count], seekers.components[count] = slot, component
            seekers.limits[count], state.nearest[slot] = limit, np.inf
            for axis in range(len(space.centres)):
                seekers.centres[axis, count] = space.centres[axis, slot]
            count += 1
    return count


@helper
def _is_within_reach(box: Floats, label: int, seekers: _Seekers, count: int) -> bool:
    """Such short loops cost most in starting, so each takes two dimensions and every step."""
    gaps, near = seekers.gaps[:count], 0
    lows, highs, last = box[0], box[1], len(seekers.centres) - 1
    for axis in range(0, last + 1, 2):
        other, near = min(axis + 1, last), 0
        us, vs = seekers.centres[axis], seekers.centres[other]
        low_u, high_u = lows[axis], highs[axis]
        low_v, high_v = (lows[other], highs[other]) if axis < last else (-np.inf, np.inf)
        for i in range(len(gaps)):
            so_far = gaps[i] if axis else (np.nan if seekers.components[i] == label else 0.0)
            u, v = _outside(us[i], low_u, high_u), _outside(vs[i], low_v, high_v)
            gaps[i] = gap = so_far + u * u + v * v
            near += gap <= seekers.limits[i]
    return near > 0


@helper
def _outside(at: float, low: float, high: float) -> float:
    above = at if at > low else low
    gap: float = (above if above < high else high) - at
    return gap


@helper
def _is_nearer(space: Space, seekers: _Seekers, node: int, rival: int) -> bool:
    lead = 0.0
    for axis in range(len(space.centres)):
        at = seekers.centres[axis, 0]
        lead += max(space.boxes[rival, 0, axis] - at, at - space.boxes[rival, 1, axis], 0.0)
        lead -= max(space.boxes[node, 0, axis] - at, at - space.boxes[node, 1, axis], 0.0)
    return lead > 0


@helper
def _scan(space: Space, state: _Round, seekers: _Seekers, seeker: int, leaf: int) -> None:
    squares, component = seekers.squares, seekers.components[seeker]
    limit = seekers.limits[seeker] = min(seekers.limits[seeker], state.shortest[component])
    if seekers.gaps[seeker] > limit:
        return
    first = leaf * len(squares)
    others, last, contenders = state.components[first:], len(space.centres) - 1, 0
    for axis in range(0, last + 1, 2):
        other, contenders = min(axis + 1, last), 0
        us, vs = space.centres[axis][first:], space.centres[other][first:]
        at_u, at_v = seekers.centres[axis, seeker], seekers.centres[other, seeker]
        for j in range(len(squares)):
            so_far = squares[j] if axis else (np.inf if others[j] == component else 0.0)
            u, v = us[j] - at_u, vs[j] - at_v if axis < last else 0.0
            squares[j] = square = so_far + u * u + v * v
            contenders += square <= limit
    if contenders == 0:
        return
    best = _first_least(seekers.bits)
    least = squares[best]
    slot, found = seekers.slots[seeker], first + best
    if least == np.inf:
        return
    if least < state.nearest[slot] or (
        least == state.nearest[slot] and found < state.neighbours[slot]
    ):
        state.neighbours[slot], state.nearest[slot] = found, least
        seekers.limits[seeker] = state.shortest[component] = least


@helper
def _first_least(bits: Ints) -> int:
    """Squares are ordered as their bits are, and only a minimum of integers is vectorised."""
    least, first = bits[0], len(bits)
    for j in range(len(bits)):
        least = min(least, bits[j])
    for j in range(len(bits)):
        first = min(first, j if bits[j] == least else len(bits))
    return first
