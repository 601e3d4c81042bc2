"""CLARA (Kaufman and Rousseeuw 1990, chapter 3): the best medoids of a few samples of the rows."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.distances._condensed import square_of
from pyhclust.distances.metrics._daisy import interval_distances
from pyhclust.inputs._table import Table
from pyhclust.partitional._new_rows import nearest_centres
from pyhclust.partitional.medoids._search import build, improve_as_clara
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress

_STATES = 65536


class Trial(NamedTuple):
    total: float
    sample: Ints
    medoids: Ints  # rising
    between_medoids: Floats
    nearest: Ints  # for every row of the table, the rank of its medoid
    distances: Floats  # and how far that is


def best_trial(
    x: Floats, k: int, metric: str, samples: int, size: int, draws: Iterator[int], pam_like: bool
) -> Trial | None:
    """None if missing values spoil every sample. Each sample keeps the best medoids so far."""
    best = None
    with Progress("Trying samples", samples) as progress:
        for _ in range(samples if size < len(x) else 1):
            sample = _sample(len(x), size, set(best.medoids.tolist() if best else ()), draws)
            trial = _trial(x, sample, k, metric, pam_like)
            if trial and (best is None or trial.total < best.total):
                best = trial
            progress.advance()
    return best


def row_draws(n: int, random: RRandom | None) -> Iterator[int]:
    """Without R's generator, clara has a small one of its own, which always starts alike."""
    state = 0
    while True:
        state = (5761 * state + 999) % _STATES
        yield int(n * (random._uniforms(1)[0] if random else state / _STATES))


def _sample(n: int, size: int, medoids: set[int], draws: Iterator[int]) -> Ints:
    """Of more than half of the rows, those that are left out are drawn."""
    is_small = n >= 2 * size
    chosen = set(medoids)
    while len(chosen) < (size if is_small else n - size + len(medoids)):
        chosen.add(next(draws))
    if is_small:
        return np.array(sorted(chosen))
    return np.delete(np.arange(n), list(chosen - medoids))


def _trial(x: Floats, sample: Ints, k: int, metric: str, pam_like: bool) -> Trial | None:
    square = square_of(interval_distances(Table(x[sample], None, None), metric).values)
    if np.isnan(square).any():
        return None
    found = build(square, k)
    found = improve_as_clara(square, found, pam_like) if k > 1 else found
    medoids = sample[found]
    nearest, sums = nearest_centres(x, x[medoids], metric, lambda sums, factor: sums * factor)
    nearest[medoids] = np.arange(k)
    distances = np.sqrt(sums) if metric == "euclidean" else sums
    total = float(distances.cumsum()[-1])
    if not total < np.inf:
        return None
    return Trial(total, sample, medoids, square[np.ix_(found, found)], nearest, distances)
