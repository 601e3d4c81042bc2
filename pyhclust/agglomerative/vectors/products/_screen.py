"""The clusters in single precision, written so that a product never overstates a distance."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.agglomerative.vectors._points import GREATEST_EXPONENT
from pyhclust.agglomerative.vectors.products._clusters import Clusters
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper

Singles = NDArray[np.float32]

# Coordinates are scaled to at most 2^50, so that their squares are in range in single precision.
_TO_SINGLE = 2.0 ** (50 - GREATEST_EXPONENT)
# Smaller coordinates count as 0, since their products would be subnormal, and so very slow. Taking
# this much off every square more than covers that.
_NEGLIGIBLE = 2.0**-60
_UNIT_ROUNDOFF = 2.0**-24
_ROWS_SAMPLED = 101


class Screen(NamedTuple):
    """The living clusters in single precision, packed into the first rows."""

    # For a centre c, the row (c, |c|², 1). Times another's (-2d, 1, |d|²) it gives |c - d|².
    rows: Singles
    # Two clusters' weights add up to the ratio of that square to the cost of merging them.
    weights: Singles
    components: NDArray[np.int32]  # a search passes over its own component
    limits: Singles  # during a search, each seeker's bound on this scale
    slots: Ints  # of each row
    places: Ints  # for each slot, its row
    origin: Floats  # the error of a product grows with the distance from here


def new_screen(clusters: Clusters, slots: Ints) -> Screen:
    n, dimensions = len(slots), clusters.centres.shape[1]
    screen = Screen(
        rows=np.empty((n, dimensions + 2), np.float32),
        weights=np.empty(n, np.float32),
        components=slots.astype(np.int32),
        limits=np.zeros(n, np.float32),
        slots=slots.copy(),
        places=np.empty(len(clusters.sizes), np.int64),
        origin=np.median(clusters.centres[slots[:: 1 + n // _ROWS_SAMPLED]], axis=0),
    )
    screen.places[slots] = np.arange(n)
    put_all, step = _put_all.for_work(n * dimensions), 1 + 4 * WORK_PER_SLICE // dimensions
    for first in range(0, n, step):
        put_all(screen, clusters, slots[first : first + step])
    return screen


def as_seekers(screen: Screen, places: Ints) -> Singles:
    seekers = screen.rows[places]
    seekers[:, :-2] *= -2
    seekers[:, -1] = seekers[:, -2]
    seekers[:, -2] = 1
    return seekers


@helper
def limit_for(bound: float) -> np.float32:
    """A bound on the screen's scale, raised by more than the roundings in the test that uses it."""
    return np.float32(bound * _TO_SINGLE * _TO_SINGLE * (1 + 16 * _UNIT_ROUNDOFF))


@helper
def put(screen: Screen, clusters: Clusters, slot: int) -> None:
    """Write a cluster's row, with its square lowered by all that rounding could add."""
    place, square = screen.places[slot], clusters.spreads[slot] * _TO_SINGLE * _TO_SINGLE
    row, rest = screen.rows[place], clusters.centres[clusters.remainders[slot]]
    for axis in range(len(rest)):
        value = ((clusters.centres[slot, axis] - screen.origin[axis]) + rest[axis]) * _TO_SINGLE
        row[axis] = value if abs(value) > _NEGLIGIBLE else 0.0
        square += value * value
    # In any order, a sum of k products errs by at most about k roundoffs of the sum of their sizes,
    # which is at most 2(|c|² + |d|²). Rounding the rows adds 4 more.
    error = 3 * (len(row) + 4) * _UNIT_ROUNDOFF
    row[-2], row[-1] = square * (1 - error) - _NEGLIGIBLE, 1.0
    screen.weights[place] = 0.5 / clusters.sizes[slot] if clusters.by_ward else 0.5


@helper
def remove(screen: Screen, slot: int, living: int) -> None:
    """The last of the living rows fills the gap."""
    gap, last = screen.places[slot], living - 1
    for column in range(screen.rows.shape[1]):
        screen.rows[gap, column] = screen.rows[last, column]
    screen.weights[gap], screen.components[gap] = screen.weights[last], screen.components[last]
    screen.slots[gap] = screen.slots[last]
    screen.places[screen.slots[gap]] = gap


@Kernel
def _put_all(screen: Screen, clusters: Clusters, slots: Ints) -> None:
    for slot in slots:
        put(screen, clusters, slot)
