"""What the three algorithms share: the state of a run, the nearest centre, and averaging."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pyhclust.runtime._abandonment import stop_if_abandoned
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper

# How a run ended, as R's `ifault` numbers it.
CONVERGED, OUT_OF_ITERATIONS, OUT_OF_STEPS = 0, 2, 4


class State(NamedTuple):
    x: Floats
    centres: Floats
    sizes: Floats
    cluster: Ints
    runner_up: Ints  # each object's second choice


class Outcome(NamedTuple):
    iterations: int
    fault: int


def started(x: Floats, centres: Floats) -> State:
    """Each object is with its nearest centre, and the centres are the means of those."""
    n = len(x)
    state = State(x, centres.copy(), np.zeros(len(centres)), *np.zeros((2, n), np.int64))
    assign(state)
    average(state)
    return state


def slices(state: State) -> Iterator[tuple[int, int]]:
    """Ranges of objects, each brief enough to let Ctrl-C through."""
    n, rows = len(state.x), 1 + 10 * WORK_PER_SLICE // state.centres.size
    for first in range(0, n, rows):
        stop_if_abandoned()
        yield first, min(n, first + rows)


def work_of_a_pass(state: State) -> int:
    return len(state.x) * (4 + state.centres.size // 3)


def assign(state: State) -> None:
    assign_rows = _assign_rows.for_work(work_of_a_pass(state))
    for first, stop in slices(state):
        assign_rows(state, first, stop)


@np.errstate(invalid="ignore")
def average(state: State) -> None:
    """An empty cluster gets a centre of NaN, as in R. `bincount` adds in R's order."""
    k = len(state.centres)
    state.sizes[:] = np.bincount(state.cluster, minlength=k)
    for j, column in enumerate(state.x.T):
        state.centres[:, j] = np.bincount(state.cluster, column, k) / state.sizes


@helper
def square_to(state: State, i: int, cluster: int) -> float:
    """The squared distance from an object to a centre."""
    row, centre, total = state.x[i], state.centres[cluster], 0.0
    for j in range(len(row)):
        gap = row[j] - centre[j]
        total += gap * gap
    return total


@helper
def nearest_two(state: State, i: int) -> tuple[int, int]:
    """The lower number wins a tie."""
    best = second = 0
    least = next_least = np.inf
    for cluster in range(len(state.centres)):
        square = square_to(state, i, cluster)
        if square < least:
            best, least, second, next_least = cluster, square, best, least
        elif square < next_least:
            second, next_least = cluster, square
    return best, second


@Kernel
def _assign_rows(state: State, first: int, stop: int) -> None:
    for i in range(first, stop):
        state.cluster[i], state.runner_up[i] = nearest_two(state, i)
