"""Finished runs, and the best of several."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic.extended._numbers import total
from pyhclust.partitional.means._hartigan_wong import hartigan_wong
from pyhclust.partitional.means._nearest_centre import lloyd, macqueen
from pyhclust.partitional.means._run import Outcome, started
from pyhclust.runtime._arrays import Floats, Ints

ALGORITHMS = {"Hartigan-Wong": hartigan_wong, "Lloyd": lloyd, "Forgy": lloyd, "MacQueen": macqueen}


class Run(NamedTuple):
    cluster: Ints
    centres: Floats
    withinss: Floats
    total: float
    outcome: Outcome


class Best(NamedTuple):
    run: Run
    faults: set[int]  # of all the runs
    had_empty_cluster: bool


def seconds_for_a_run(cells: int, k: int) -> float:
    return 1e-4 + 3e-8 * cells * k


def best_from(x: Floats, starts: Iterable[Floats], algorithm: str, iter_max: int) -> Best:
    """`x` must be in C order."""
    return best_among(_run(x, centres, algorithm, iter_max) for centres in starts)


def best_among(found: Iterable[Best]) -> Best:
    """The earliest of those with the least sum of squares."""
    others = iter(found)
    run, faults, had_empty_cluster = next(others)
    for each in others:
        run = each.run if each.run.total < run.total else run
        faults, had_empty_cluster = faults | each.faults, had_empty_cluster | each.had_empty_cluster
    return Best(run, faults, had_empty_cluster)


def _run(x: Floats, centres: Floats, algorithm: str, iter_max: int) -> Best:
    k, width = centres.shape
    iterate, state = macqueen if k == 1 else ALGORITHMS[algorithm], started(x, centres)
    outcome = iterate(state, iter_max)
    squares = np.square(x - state.centres[state.cluster])
    if iterate is hartigan_wong:  # R adds column by column here, and otherwise row by row
        owners, terms = np.tile(state.cluster, width), squares.T.ravel()
    else:
        owners, terms = np.repeat(state.cluster, width), squares.ravel()
    withinss = np.asarray(np.bincount(owners, terms, k), float)
    run = Run(state.cluster, state.centres, withinss, total(withinss), outcome)
    return Best(run, {outcome.fault}, not state.sizes.all())
