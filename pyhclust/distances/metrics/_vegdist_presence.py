"""vegan's indices that need only how many species two samples have, and how many they share."""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np

from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances.metrics._vegdist_formulas import reported
from pyhclust.inputs._sparse import AnyTable, dense_values
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._progress import Progress

# (the species of one sample, of the other, and of the table) -> (those shared -> the index)
_Index: TypeAlias = Callable[[int, int, int], Callable[[int], float]]

_MOST_NEWTON_STEPS, _LEAST_STEP, _LEAST_RELATIVE_STEP = 20, 1e-12, 1e-5


class ByPresence(NamedTuple):
    """Many pairs have the same counts, so each result is worked out once."""

    index_for: _Index

    def between_rows(self, table: Floats | AnyTable) -> Floats:
        x, index_for = dense_values(table), cache(self.index_for)
        present, known = (each.astype(np.float32) for each in (x > 0, ~np.isnan(x)))
        n, values = len(x), allocate_condensed(len(x))
        with Progress("Going through the pairs", len(values)) as progress:
            for i in range(n - 1):
                own = np.stack([present[i], known[i]], axis=1)
                counts = np.hstack([present[i + 1 :] @ own, known[i + 1 :] @ own]).astype(int)
                values[row_span(n, i)] = [
                    index_for(a, b, columns)(shared) for shared, b, a, columns in counts.tolist()
                ]
                progress.advance(len(counts))
        return np.asarray(reported(values))


def _mountford_for(a: int, b: int, _: int) -> Callable[[int], float]:
    @cache
    def mountford(shared: int) -> float:
        if a == 0 or b == 0:
            return math.nan
        if shared in (a, b):
            return 0.0
        return math.log(2) - (_log_series_parameter(b, a, shared) if shared else 0.0)

    return mountford


def _log_series_parameter(a: int, b: int, shared: int) -> float:
    """The root of exp(θa) + exp(θb) = 1 + exp(θ·either), from Mountford's approximation."""
    either, theta = a + b - shared, 2 * shared / (2 * a * b - (a + b) * shared)
    for _ in range(_MOST_NEWTON_STEPS):
        of_a, of_b, of_either = (math.exp(theta * each) for each in (a, b, either))
        step = -(of_a + of_b - of_either - 1) / (a * of_a + b * of_b - either * of_either)
        theta += step
        if abs(step) < _LEAST_STEP or abs(step) / theta < _LEAST_RELATIVE_STEP:
            break
    return theta


def _raup_for(a: int, b: int, columns: int) -> Callable[[int], float]:
    """The chance that samples with so many species, drawn at random, share at least so many."""
    least = max(0, a + b - columns)
    shared = np.arange(least, min(a, b), dtype=float)
    rises = (a - shared) * (b - shared) / ((shared + 1) * (columns - a - b + shared + 1))
    logarithms = np.append(0, np.log(rises).cumsum())
    tails = np.exp(logarithms - logarithms.max())[::-1].cumsum()[::-1]
    return lambda count: tails[count - least] / tails[0] if columns else math.nan


MOUNTFORD, RAUP = ByPresence(_mountford_for), ByPresence(_raup_for)
