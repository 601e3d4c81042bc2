"""Lloyd's and MacQueen's algorithms, in which an object simply goes to the nearest centre."""

import numpy as np

from pyhclust.partitional.means._run import (
    CONVERGED,
    OUT_OF_ITERATIONS,
    Outcome,
    State,
    assign,
    average,
    nearest_two,
    slices,
    work_of_a_pass,
)
from pyhclust.runtime.jit._kernels import Kernel


def lloyd(state: State, most_passes: int) -> Outcome:
    for passes in range(2, most_passes + 1):  # the start was the first
        before = state.cluster.copy()
        assign(state)
        if np.array_equal(before, state.cluster):
            return Outcome(passes, CONVERGED)
        average(state)
    return Outcome(most_passes + 1, OUT_OF_ITERATIONS)


def macqueen(state: State, most_passes: int) -> Outcome:
    for passes in range(1, most_passes + 1):
        move_rows = _move_rows.for_work(work_of_a_pass(state))
        if sum(move_rows(state, first, stop) for first, stop in slices(state)) == 0:
            return Outcome(passes, CONVERGED)
    return Outcome(most_passes + 1, OUT_OF_ITERATIONS)


@Kernel
def _move_rows(state: State, first: int, stop: int) -> int:
    """Returns the number of moves."""
    centres, sizes, moves = state.centres, state.sizes, 0
    for i in range(first, stop):
        old, new = state.cluster[i], nearest_two(state, i)[0]
        if new != old:
            state.cluster[i] = new
            sizes[old] -= 1
            sizes[new] += 1
            for j, value in enumerate(state.x[i]):
                centres[old, j] += (centres[old, j] - value) / sizes[old]
                centres[new, j] += (value - centres[new, j]) / sizes[new]
            moves += 1
    return moves
