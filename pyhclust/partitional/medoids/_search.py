"""BUILD and SWAP."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import WORK_PER_SLICE, map_ranges
from pyhclust.runtime.jit._failures import or_plainly
from pyhclust.runtime.jit._kernels import Kernel, helper
from pyhclust.runtime.jit._primitives import Value, choose

# R makes an exchange only if it lowers the sum by more than this share.
_LEAST_GAIN = 2.0**-48
_CANDIDATES_PER_TILE = 256
_NO_MEDOID = -1


class Found(NamedTuple):
    medoids: Ints  # rising
    at_start: float  # the sum of the dissimilarities to the medoids, before SWAP and after
    at_end: float


class _Nearest(NamedTuple):
    """For each object."""

    medoid: Ints  # its rank among the medoids
    least: Floats  # the dissimilarity to it
    second: Floats  # and to the next nearest


_Exchanges: TypeAlias = Callable[[Floats, Ints, _Nearest], Floats]


def build(square: Floats, k: int) -> Ints:
    n, medoids = len(square), np.empty(0, np.int64)
    least = np.full(n, _beyond_all(square))
    for _ in range(k):
        effects = _effects(square, _Nearest(np.full(n, _NO_MEDOID), least, least), 1)[0]
        effects[medoids] = np.inf
        medoids = np.append(medoids, n - 1 - effects[::-1].argmin())  # the last wins a tie
        least = np.minimum(least, square[medoids[-1]])
    return medoids


def improve(square: Floats, start: Ints, do_swap: bool) -> Found:
    return _swapped(square, start, _exchanges if do_swap else None, _LEAST_GAIN)


def improve_as_clara(square: Floats, start: Ints, pam_like: bool) -> Ints:
    return _swapped(square, start, _exchanges if pam_like else _hasty_exchanges, 0).medoids


def _swapped(square: Floats, start: Ints, exchanges: _Exchanges | None, least_gain: float) -> Found:
    medoids, beyond = np.sort(start), _beyond_all(square)
    nearest, seen = _nearest(square, medoids, beyond), set()
    at_start = total = float(nearest.least.cumsum()[-1])
    while exchanges and medoids.tobytes() not in seen:  # rounding can make a cycle of "gains"
        seen.add(medoids.tobytes())
        effects = exchanges(square, medoids, nearest).T
        effects[medoids] = np.inf
        candidate, rank = divmod(int(effects.argmin()), len(medoids))
        if not effects[candidate, rank] < -least_gain * abs(total):
            break
        total += float(effects[candidate, rank])
        medoids = np.sort(np.append(np.delete(medoids, rank), candidate))
        nearest = _nearest(square, medoids, beyond)
    return Found(medoids, at_start, total)


def _exchanges(square: Floats, medoids: Ints, nearest: _Nearest) -> Floats:
    return _effects(square, nearest, len(medoids))


def _hasty_exchanges(square: Floats, medoids: Ints, nearest: _Nearest) -> Floats:
    """In `clara`, an object that loses its one nearest medoid must go to the candidate."""
    least, effects = nearest.least[:, np.newaxis], []
    changes = _change(square, least, least)
    for medoid in medoids:
        (losing,) = np.nonzero(square[medoid] == nearest.least)
        usual, must_move = changes[losing], (nearest.second > nearest.least)[losing, np.newaxis]
        changes[losing] = np.where(must_move, square[losing] - least[losing], 0)
        effects.append(changes.sum(axis=0))
        changes[losing] = usual
    return np.array(effects)


def _beyond_all(square: Floats) -> float:
    """R's dissimilarity to a medoid that does not exist yet."""
    return 1.1 * float(square.max()) + 1


def _nearest(square: Floats, medoids: Ints, beyond: float) -> _Nearest:
    rows = np.vstack([square[medoids], np.full(len(square), beyond)])
    least, second = np.partition(rows, 1, axis=0)[:2]
    return _Nearest(rows.argmin(axis=0), least, second)


@helper
def _change(to_candidate: Value, to_medoid_left: Value, before: Value) -> Value:
    """For one object, which goes to the nearer of the candidate and the best medoid that stays."""
    return choose(to_candidate < to_medoid_left, to_candidate, to_medoid_left) - before


@or_plainly
def _effects(square: Floats, nearest: _Nearest, k: int) -> Floats:
    """The change in the sum if each medoid, in the rows, gives way to each candidate."""
    n, effects = len(square), np.zeros((k, len(square)))
    fill = _fill_effects.compiled_instead_of(k * (20e-6 + 2.5e-9 * n * n)) or _fill_plainly
    if k * n * n < WORK_PER_SLICE:
        fill(square, nearest, effects, 0, n)
    else:
        bounds = np.linspace(0, n, 2 + n // _CANDIDATES_PER_TILE).astype(int).tolist()
        map_ranges(partial(fill, square, nearest, effects), bounds)
    return effects


def _fill_plainly(
    square: Floats, nearest: _Nearest, effects: Floats, first: int, stop: int
) -> None:
    """NumPy sums down the columns of a matrix one row after another, which is R's order."""
    for leaving, row in enumerate(effects):
        left = np.where(nearest.medoid == leaving, nearest.second, nearest.least)
        changes = _change(square[:, first:stop], left[:, np.newaxis], nearest.least[:, np.newaxis])
        row[first:stop] = changes.sum(axis=0)


@Kernel
def _fill_effects(
    square: Floats, nearest: _Nearest, effects: Floats, first: int, stop: int
) -> None:
    for j in range(len(square)):
        to_candidates, before = square[j][first:stop], nearest.least[j]
        for leaving in range(len(effects)):
            left = nearest.second[j] if nearest.medoid[j] == leaving else before
            sums = effects[leaving][first:stop]
            for h in range(len(sums)):
                sums[h] += _change(to_candidates[h], left, before)
