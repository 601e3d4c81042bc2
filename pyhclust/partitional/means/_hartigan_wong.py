"""Hartigan and Wong's algorithm.

An iteration has two stages. *Optimal transfer* offers each object the other clusters. *Quick
transfer* then offers each only its runner-up, round and round until nothing moves. A *visit* is one
object's turn. Both stages pass over clusters that have not changed since that object's last visit.
With rounding, that changes results now and then, so it must be done just as R does it.
"""

from typing import NamedTuple

import numpy as np

from pyhclust.errors import InputError
from pyhclust.partitional.means._run import (
    CONVERGED,
    OUT_OF_ITERATIONS,
    OUT_OF_STEPS,
    Outcome,
    State,
    average,
    slices,
    square_to,
    work_of_a_pass,
)
from pyhclust.runtime._abandonment import stop_if_abandoned
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._threads import WORK_PER_SLICE
from pyhclust.runtime.jit._kernels import Kernel, helper

ROUNDS_OF_QUICK_TRANSFER = 50


class _Changes(NamedTuple):
    """Visits are numbered within the iteration: the optimal ones from 0, the quick ones from n."""

    live_until: Ints  # optimal transfer offers a cluster at the visits before this one
    changed_at: Ints  # the visit at which a cluster last changed


def hartigan_wong(state: State, most_iterations: int) -> Outcome:
    if not state.sizes.all():
        raise InputError(
            f"Starting centre {state.sizes.argmin() + 1} is not the nearest centre of any object, "
            "so its cluster is empty. Choose centres among the data."
        )
    outcome = _iterate(state, most_iterations)
    average(state)
    return outcome


def _iterate(state: State, most_iterations: int) -> Outcome:
    n, k = len(state.x), len(state.centres)
    changes, quiet = _Changes(np.full(k, n), np.empty(k, np.int64)), 0
    for iteration in range(1, most_iterations + 1):
        changes.changed_at.fill(-n)
        transfer = _optimal_transfer.for_work(work_of_a_pass(state))
        for first, stop in slices(state):
            quiet = transfer(state, changes, first, stop, quiet)
            if quiet == n:
                return Outcome(iteration, CONVERGED)
        if not _quick_stage(state, changes):
            return Outcome(iteration, OUT_OF_STEPS)
        if k == 2:  # the runner-up is the only other cluster
            return Outcome(iteration, CONVERGED)
        quiet = 0 if (changes.changed_at >= n).any() else quiet
        changes.live_until[:] = changes.changed_at
    return Outcome(most_iterations + 1, OUT_OF_ITERATIONS)


def _quick_stage(state: State, changes: _Changes) -> bool:
    """False if it has not come to rest within R's limit."""
    n, width = state.x.shape
    end, step = (
        n + min(ROUNDS_OF_QUICK_TRANSFER * n, 2**31 - 1) - 1,
        1 + 5 * WORK_PER_SLICE // width,
    )
    transfer, quiet = _quick_transfer.for_work(3 * n * (2 + width)), 0
    for first in range(n, end, step):
        stop_if_abandoned()
        quiet = transfer(state, changes, first, min(end, first + step), quiet)
        if quiet == n:
            return True
    return False


@Kernel
def _optimal_transfer(state: State, changes: _Changes, first: int, stop: int, quiet: int) -> int:
    """`quiet` counts the visits since the last move, and n of them end the run."""
    n = len(state.x)
    for i in range(first, stop):
        own, runner_up = state.cluster[i], state.runner_up[i]
        quiet += 1
        if state.sizes[own] > 1:
            best, cost = runner_up, square_to(state, i, runner_up) * _joining(state, runner_up)
            for other in range(len(state.centres)):
                is_offered = i < changes.live_until[own] or i < changes.live_until[other]
                if is_offered and other != own and other != runner_up:
                    square, weight = square_to(state, i, other), _joining(state, other)
                    if square < cost / weight:
                        best, cost = other, square * weight
            state.runner_up[i] = best
            if cost < _saving(state, i):
                _move_to_runner_up(state, changes, i, i)
                changes.live_until[own] = changes.live_until[best] = n
                quiet = 0
        if quiet == n:
            break
    return quiet


@Kernel
def _quick_transfer(state: State, changes: _Changes, first: int, stop: int, quiet: int) -> int:
    n = len(state.x)
    i = first % n
    for visit in range(first, stop):
        own, other = state.cluster[i], state.runner_up[i]
        quiet += 1
        if (
            state.sizes[own] > 1
            and visit - max(changes.changed_at[own], changes.changed_at[other]) < n
            and square_to(state, i, other) < _saving(state, i) / _joining(state, other)
        ):
            _move_to_runner_up(state, changes, i, visit)
            quiet = 0
        if quiet == n:
            break
        i = i + 1 if i + 1 < n else 0
    return quiet


@helper
def _joining(state: State, cluster: int) -> float:
    """The sum of squares rises by this times a newcomer's squared distance to the centre."""
    size: float = state.sizes[cluster]
    return size / (size + 1)


@helper
def _saving(state: State, i: int) -> float:
    """How much the sum of squares falls when this object leaves its cluster."""
    size: float = state.sizes[state.cluster[i]]
    return square_to(state, i, state.cluster[i]) * (size / (size - 1))


@helper
def _move_to_runner_up(state: State, changes: _Changes, i: int, visit: int) -> None:
    old, new, centres, sizes = state.cluster[i], state.runner_up[i], state.centres, state.sizes
    for j, value in enumerate(state.x[i]):
        centres[old, j] = (centres[old, j] * sizes[old] - value) / (sizes[old] - 1)
        centres[new, j] = (centres[new, j] * sizes[new] + value) / (sizes[new] + 1)
    sizes[old] -= 1
    sizes[new] += 1
    state.cluster[i], state.runner_up[i] = new, old
    changes.changed_at[old] = changes.changed_at[new] = visit
