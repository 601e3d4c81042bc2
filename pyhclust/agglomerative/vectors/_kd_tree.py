"""Finding a cluster's nearest neighbour among moving centres, without a matrix.

The centres lie in the leaves of a k-d tree, whose node i has the children 2i and 2i + 1. In many
dimensions boxes rule nothing out, so the tree has a single leaf, and a search is one long scan.
"""

import math
from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative.vectors._boxes import sort_into_boxes
from pyhclust.distances.metrics._dist_formulas import add_finite_square
from pyhclust.distances.metrics._tiles import columns_adder
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import Kernel, helper

NONE = -1
# The most centres in a leaf, and how many a scan takes at once so as to stay in the cache.
_LEAF, _BLOCK = 32, 512
# Boxes rule out enough to beat a scan only with at least this many points for each of the 2^p
# corners of a box.
_POINTS_PER_CORNER = 8
# To beat the matrix products of `products` they need this many, as measured on Gaussian data.
_POINTS_PER_CORNER_FOR_PRODUCTS, _ALWAYS_FEW = 400, 4
# A search of the tree visits about two leaves for each of those corners.
_STEPS_PER_CORNER = 60
# A scan is vectorised, so one step covers about this many dimensions.
_DIMENSIONS_PER_STEP = 16
# A search holds one waiting node for each level, and no tree has more levels than this.
MOST_LEVELS = 64
_add_squares = columns_adder(add_finite_square, sums=1)


class Space(NamedTuple):
    centres: Floats  # a row for each dimension; infinite in a vacant slot
    sizes: Floats
    births: Ints  # a search passes over whatever was born later than the seeker
    boxes: Floats  # for each node, its least corner and its greatest
    least_sizes: Floats  # for each node; infinite when it is empty
    by_ward: bool


class Scratch(NamedTuple):
    """What one thread needs for its searches."""

    squares: Floats
    nodes: Ints
    bounds: Floats


def new_scratch() -> Scratch:
    return Scratch(np.empty(_BLOCK), np.empty(MOST_LEVELS, np.int64), np.empty(MOST_LEVELS))


def arrange(
    centres: Floats, sizes: Floats, by_ward: bool, leaf: int = _LEAF, lanes: int = 1
) -> tuple[Space, Ints]:
    """A space for these centres, and which of them each slot holds. Spare slots have NONE."""
    dimensions, n = centres.shape
    depth = ((n - 1) // leaf).bit_length() if n >= _POINTS_PER_CORNER << dimensions else 0
    # Every leaf has as many slots. The spare ones point at an extra centre, number n.
    order = np.minimum(np.arange(lanes * math.ceil(n / 2**depth / lanes) << depth), n)
    slots = np.empty((dimensions, len(order)))
    slots[:, :n], slots[:, n:] = centres, centres[:, -1:]
    sort_into_boxes(slots, order, depth)
    slots[:, order == n], nodes = np.inf, 2 << depth
    space = Space(
        centres=slots,
        sizes=np.append(sizes, 1.0)[order],
        births=np.zeros(len(order), np.int64),
        boxes=np.empty((nodes, 2, dimensions)),
        least_sizes=np.empty(nodes),
        by_ward=by_ward,
    )
    _fit_all.for_work(slots.size)(space)
    return space, np.where(order < n, order, NONE)


def beats_products(n: int, dimensions: int) -> bool:
    """Whether the boxes rule out so much that one thread with them is faster than all without."""
    return dimensions <= _ALWAYS_FEW or n >= _POINTS_PER_CORNER_FOR_PRODUCTS << dimensions


def search_cost(space: Space) -> int:
    """Roughly, in steps of a kernel."""
    dimensions, slots = len(space.centres), len(space.sizes)
    if is_one_scan(space):
        return slots * (1 + dimensions // _DIMENSIONS_PER_STEP)
    return min(slots, _STEPS_PER_CORNER << dimensions)


@helper
def is_one_scan(space: Space) -> bool:
    return len(space.boxes) == 2


@helper
def merge_cost(space: Space, square: float, size: float, other_size: float) -> float:
    """The squared height at which two clusters would merge, from that between their centres."""
    return square * (2 * size * other_size / (size + other_size)) if space.by_ward else square


@helper
def nearest_to(
    space: Space, scratch: Scratch, slot: int, start: int, limit: float
) -> tuple[int, float]:
    """The nearest slot from `start` on that is within the limit, and its squared distance."""
    leaves = len(space.boxes) // 2
    width, best = len(space.sizes) // leaves, NONE
    scratch.nodes[0], scratch.bounds[0], waiting = 1, 0.0, 1
    while waiting:
        waiting -= 1
        node = scratch.nodes[waiting]
        if scratch.bounds[waiting] >= limit:
            continue
        if node >= leaves:
            first = (node - leaves) * width
            best, limit = _scan(space, scratch, slot, max(first, start), first + width, best, limit)
            continue
        left, right = _bound(space, slot, 2 * node), _bound(space, slot, 2 * node + 1)
        nearer = 2 * node + (right < left)  # goes on top, to be searched first
        scratch.nodes[waiting], scratch.bounds[waiting] = nearer ^ 1, max(left, right)
        scratch.nodes[waiting + 1], scratch.bounds[waiting + 1] = nearer, min(left, right)
        waiting += 2
    return best, limit


@helper
def refit(space: Space, slot: int) -> None:
    """Take account of a slot that has moved or been vacated."""
    leaves = len(space.boxes) // 2
    node = leaves + slot // (len(space.sizes) // leaves)
    while node > 1:  # the root's box is never asked for
        _fit(space, node)
        node >>= 1


@helper
def _scan(
    space: Space, scratch: Scratch, slot: int, first: int, stop: int, best: int, limit: float
) -> tuple[int, float]:
    size, birth = space.sizes[slot], space.births[slot]
    for start in range(first, stop, _BLOCK):
        squares, sizes = scratch.squares[: stop - start], space.sizes[start:]
        for j in range(len(squares)):
            squares[j] = 0.0
        _add_squares(space.centres, space.boxes[0, 0], slot, start, (squares,))
        contenders = 0
        for j in range(len(squares)):
            squares[j] = merge_cost(space, squares[j], size, sizes[j])
            contenders += squares[j] < limit
        for j in range(len(squares) if contenders else 0):
            at = start + j
            if squares[j] < limit and at != slot and space.births[at] <= birth:
                best, limit = at, squares[j]
    return best, limit


@helper
def _bound(space: Space, slot: int, node: int) -> float:
    if space.least_sizes[node] == np.inf:
        return np.inf
    square = 0.0
    for axis in range(len(space.centres)):
        at = space.centres[axis, slot]
        gap = max(space.boxes[node, 0, axis] - at, at - space.boxes[node, 1, axis], 0.0)
        square += gap * gap
    return merge_cost(space, square, space.sizes[slot], space.least_sizes[node])


@Kernel
def _fit_all(space: Space) -> None:
    for node in range(len(space.boxes) - 1, 0, -1):
        _fit(space, node)


@helper
def _fit(space: Space, node: int) -> None:
    boxes, leaves = space.boxes, len(space.boxes) // 2
    if node >= leaves:
        _fit_leaf(
            space, node, (node - leaves) * (len(space.sizes) // leaves), len(space.sizes) // leaves
        )
        return
    left, right = 2 * node, 2 * node + 1
    for axis in range(len(space.centres)):
        boxes[node, 0, axis] = min(boxes[left, 0, axis], boxes[right, 0, axis])
        boxes[node, 1, axis] = max(boxes[left, 1, axis], boxes[right, 1, axis])
    space.least_sizes[node] = min(space.least_sizes[left], space.least_sizes[right])


@helper
def _fit_leaf(space: Space, node: int, first: int, width: int) -> None:
    for axis in range(len(space.centres)):
        least, greatest = np.inf, -np.inf
        for at in space.centres[axis][first : first + width]:
            least, greatest = min(least, at), max(greatest, at if at < np.inf else -np.inf)
        space.boxes[node, 0, axis], space.boxes[node, 1, axis] = least, greatest
    least_size = np.inf
    for slot in range(first, first + width):
        if space.centres[0, slot] < np.inf:
            least_size = min(least_size, space.sizes[slot])
    space.least_sizes[node] = least_size
