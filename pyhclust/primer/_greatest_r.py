"""The search for the partition with the greatest ANOSIM R, behind `unctree` and `krcluster`."""

from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from pyhclust.distances._condensed import pair_count, square_of
from pyhclust.primer._anosim import mean_ranks, r_from_sums
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import random_batches
from pyhclust.runtime._progress import warn_if_long
from pyhclust.runtime.jit._kernels import Kernel, helper

# Up to this many objects, every bipartition is tried.
MOST_ENUMERATED = 18


class Scored(NamedTuple):
    """A partition with its R."""

    r: float  # minus infinity if there is none with groups of the least size
    groups: Ints


class _Climb(NamedTuple):
    groups: Ints
    sizes: Ints
    sums: Floats  # of the ranks from each group to each object


def greatest_r(
    values: Floats, k: int, min_group_size: int, restarts: int, seed: np.random.SeedSequence
) -> Scored:
    """The first partition into k groups with the greatest R that the search meets."""
    ranks = square_of(mean_ranks(values))
    n = len(ranks)
    if k == 2 and n <= MOST_ENUMERATED:
        best = np.zeros(n, np.int64)
        return Scored(
            _enumerate.for_work(n << n)(ranks, min_group_size, _new_climb(n, 2), best), best
        )
    task, cost = partial(_from_random_starts, ranks, k, min_group_size), 3 * n * (n + 8 * k)
    warn_if_long("restarts", restarts, 8e-6 + 4e-10 * cost)
    scratch = 2 * 8 * n * (k + restarts)  # the sums to each group, and the starts
    found = random_batches(
        task, restarts, seed, "Restarting", work_each=cost, bytes_per_thread=scratch
    )
    if k == 2 and min_group_size == 1:
        alone = (_best_climb(ranks, 2, 1, np.eye(1, n, i, np.int64)) for i in range(n))
        found = chain(found, alone)
    return max(found, key=lambda partition: partition.r)


def _from_random_starts(
    ranks: Floats, k: int, min_group_size: int, random: np.random.Generator, count: int
) -> Scored:
    starts = random.integers(k, size=(count, len(ranks)))
    starts[:, : k * min_group_size] = np.arange(k * min_group_size) % k
    return _best_climb(ranks, k, min_group_size, random.permuted(starts, axis=1))


def _best_climb(ranks: Floats, k: int, min_group_size: int, starts: Ints) -> Scored:
    climb, best = _climb.for_work(3 * starts.size * len(ranks)), Scored(-np.inf, starts[0])
    state = _new_climb(len(ranks), k)
    for start in starts:
        r = climb(ranks, min_group_size, state._replace(groups=start))
        best = Scored(r, start.copy()) if r > best.r else best
    return best


def _new_climb(n: int, k: int) -> _Climb:
    return _Climb(np.zeros(n, np.int64), np.empty(k, np.int64), np.empty((k, n)))


@Kernel
def _climb(ranks: Floats, min_group_size: int, climb: _Climb) -> float:
    """Move single objects, each to its best group, for as long as R rises."""
    groups, sizes, sums = climb
    pairs = pair_count(len(groups))
    within, within_pairs = _begin(ranks, climb)
    r: float = r_from_sums(within, within_pairs, pairs)
    x = unmoved = 0
    while unmoved < len(groups):
        own = best = groups[x]
        for other in range(len(sizes) if sizes[own] > min_group_size else 0):
            change, more_pairs = sums[other, x] - sums[own, x], sizes[other] - sizes[own] + 1
            if other != own and r_from_sums(within + change, within_pairs + more_pairs, pairs) > r:
                best, r = other, r_from_sums(within + change, within_pairs + more_pairs, pairs)
        if best != own:
            within, within_pairs = _move(ranks, climb, x, best, within, within_pairs)
        x, unmoved = (x + 1) % len(groups), unmoved + 1 if best == own else 0
    return r


@Kernel
def _enumerate(ranks: Floats, min_group_size: int, climb: _Climb, best: Ints) -> float:
    """In Gray code order, so that each bipartition is one move from the last."""
    n, greatest = len(best), -np.inf
    within, within_pairs = _begin(ranks, climb)
    for code in range(1, 1 << (n - 1)):
        x = 0
        while not code >> x & 1:
            x += 1
        within, within_pairs = _move(ranks, climb, x, 1 - climb.groups[x], within, within_pairs)
        r = r_from_sums(within, within_pairs, pair_count(n))
        if r > greatest and min(climb.sizes[0], climb.sizes[1]) >= min_group_size:
            greatest = r
            for i in range(n):
                best[i] = climb.groups[i]
    return greatest


@helper
def _begin(ranks: Floats, climb: _Climb) -> tuple[float, int]:
    groups, sizes, sums = climb
    for group in range(len(sizes)):
        sizes[group] = 0
        for x in range(len(groups)):
            sums[group, x] = 0.0
    within, within_pairs = 0.0, 0
    for x, group in enumerate(groups):
        within, within_pairs = within + sums[group, x], within_pairs + sizes[group]
        _add(sums[group], ranks[x], 1.0)
        sizes[group] += 1
    return within, within_pairs


@helper
def _move(
    ranks: Floats, climb: _Climb, x: int, target: int, within: float, within_pairs: int
) -> tuple[float, int]:
    groups, sizes, sums = climb
    own = groups[x]
    within += sums[target, x] - sums[own, x]
    within_pairs += sizes[target] - sizes[own] + 1
    _add(sums[own], ranks[x], -1.0)
    _add(sums[target], ranks[x], 1.0)
    groups[x], sizes[own], sizes[target] = target, sizes[own] - 1, sizes[target] + 1
    return within, within_pairs


@helper
def _add(sums: Floats, row: Floats, sign: float) -> None:
    for x in range(len(row)):
        sums[x] += sign * row[x]
