"""Similarity profiles: the sorted dissimilarities of a table whose columns are each shuffled."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances._condensed import pair_count, row_span
from pyhclust.primer._samples import FOR_ABUNDANCES, dissimilarities
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._batches import random_batches
from pyhclust.runtime._progress import warn_if_long
from pyhclust.runtime.jit._kernels import Kernel, helper

# A shuffle that only renames the samples has the observed profile, but for rounding.
_TOLERANCE = 4e-7
# The profiles of one pass stay in the cache.
_PAIRS_PER_PASS = 2**16
# Doubles in two of the widest vector registers.
_LANES = 16
# Arrays the size of a profile that a thread holds at once, its waiting results included.
_COPIES_PER_THREAD = 5
# The envelope is only for a plot, so it is taken at a few ranks, from the first permutations.
_ENVELOPE_RANKS, _ENVELOPE_PERMUTATIONS, _ENVELOPE_SHARES = 200, 1000, (0.005, 0.995)


class ProfileTest(NamedTuple):
    pi: float
    p_value: float
    observed: Floats
    mean_profile: Floats
    envelope: pd.DataFrame | None = None


class _Columns(NamedTuple):
    """The values that are not 0, column after column. Only they need to be given a place."""

    n: int
    offsets: Ints
    values: Floats


class _Scratch(NamedTuple):
    shuffled: Ints  # the samples, in the order of the last shuffle
    table: Floats  # the shuffled table, transposed, and a last species that is absent
    present: Ints  # the species that one sample has
    totals: Floats  # of each sample
    shared: Floats  # the abundance that one sample shares with each other


def profile_test(
    table: Floats,
    method: str,
    mean_permutations: int,
    permutations: int,
    seed: np.random.SeedSequence,
    with_envelope: bool,
) -> ProfileTest:
    observed = np.sort(dissimilarities(table, method))
    if len(table) < 3:
        return ProfileTest(0.0, 1.0, observed, observed)
    is_filled = table.T != 0
    offsets = np.concatenate([[0], np.cumsum(is_filled.sum(axis=1))])
    columns = _Columns(len(table), offsets, table.T[is_filled])
    work = len(table) * (len(columns.values) + 5 * len(table)) // 2
    warn_if_long("permutations", permutations, 3e-7 + 4e-10 * work)
    warn_if_long("mean_permutations", mean_permutations, 3e-7 + 4e-10 * work)
    batches = partial(
        random_batches,
        seed=seed,
        work_each=work,
        bytes_per_thread=_COPIES_PER_THREAD * 8 * max(len(observed), table.size, _PAIRS_PER_PASS),
    )

    task = partial(_sum_of_profiles, columns, method)
    total = np.zeros(len(observed))
    for each in batches(task, mean_permutations, description="Finding the mean profile"):
        total += each
    mean = total / mean_permutations
    pi = float(np.abs(observed - mean).mean())
    ranks = np.unique(np.linspace(0, len(mean) - 1, _ENVELOPE_RANKS * with_envelope).astype(int))
    count = partial(_count_at_least, columns, method, mean, pi - _TOLERANCE * mean[-1], ranks)
    as_large, kept = 0, np.empty((0, len(ranks)))
    for found, at_ranks in batches(count, permutations, description="Permuting"):
        as_large += found
        kept = np.concatenate([kept, at_ranks[: _ENVELOPE_PERMUTATIONS - len(kept)]])
    envelope = None
    if with_envelope:
        limits = np.quantile(kept, _ENVELOPE_SHARES, axis=0).T
        envelope = pd.DataFrame(limits, pd.Index(ranks + 1, name="rank"), ["lower", "upper"])
    return ProfileTest(pi, (1 + as_large) / (1 + permutations), observed, mean, envelope)


def _sum_of_profiles(
    columns: _Columns, method: str, random: np.random.Generator, count: int
) -> Floats:
    total = np.zeros(pair_count(columns.n))
    for profiles in _shuffled_profiles(columns, method, random, count):
        total += profiles.sum(axis=0, dtype=np.float64)
    return total


def _count_at_least(
    columns: _Columns,
    method: str,
    mean: Floats,
    pi: float,
    ranks: Ints,
    random: np.random.Generator,
    count: int,
) -> tuple[int, Floats]:
    """Also returns each profile's values at these ranks."""
    found, at_ranks = 0, []
    for profiles in _shuffled_profiles(columns, method, random, count):
        gaps = profiles - mean
        found += int((np.abs(gaps, out=gaps).mean(axis=1) >= pi).sum())
        at_ranks.append(profiles[:, ranks])
    return found, np.concatenate(at_ranks)


def _shuffled_profiles(
    columns: _Columns, method: str, random: np.random.Generator, count: int
) -> Iterator[NDArray[Any]]:
    """A few at a time, so that they stay in the cache."""
    n, width = columns.n, len(columns.offsets) - 1
    step = max(1, _PAIRS_PER_PASS // max(pair_count(n), n * width))
    # Rows of a whole number of vectors leave the inner loop no remainder.
    padded = -(-n // _LANES) * _LANES
    scratch = _Scratch(
        shuffled=np.empty(n, np.int64),
        table=np.zeros((width + 1, padded)),
        present=np.empty(width + 4, np.int64),  # with spare entries to fill a last group of four
        totals=np.empty(padded),
        shared=np.empty(padded),
    )
    # Single precision sorts three times as fast, and its error is far below that of sampling.
    precision = np.float32 if method in FOR_ABUNDANCES else np.float64
    work = count * n * len(columns.values)
    for first in range(0, count, step):
        draws = random.random((min(step, count - first), len(columns.values)))
        profiles = np.empty((len(draws), pair_count(n)), precision)
        if method in FOR_ABUNDANCES:
            _shuffled_brays.for_work(work)(columns, draws, scratch, profiles)
        else:
            for profile, draw in zip(profiles, draws, strict=True):
                _shuffle_once.for_work(work)(columns, draw, scratch)
                profile[:] = dissimilarities(scratch.table[:-1, :n].T, method)
        profiles.sort(axis=1)
        yield 2 * profiles / (1.0 + profiles) if method == "jaccard" else profiles


@Kernel
def _shuffled_brays(
    columns: _Columns, draws: Floats, scratch: _Scratch, profiles: NDArray[Any]
) -> None:
    """Bray-Curtis is 1 - 2 * (shared abundance) / (total), and an absent species shares nothing."""
    n, totals = columns.n, scratch.totals
    for shuffle in range(len(draws)):
        _shuffle(columns, draws[shuffle], scratch)
        for i in range(n - 1):
            _share(scratch, i, (i + 1) // _LANES * _LANES)
            row = profiles[shuffle][row_span(n, i)]
            shared, others = scratch.shared[i + 1 :], totals[i + 1 :]
            for j in range(len(row)):
                total = totals[i] + others[j]
                row[j] = 1 - 2 * shared[j] / total if total else 0.0


@helper
def _share(scratch: _Scratch, i: int, start: int) -> None:
    """What sample i shares with each from `start` on, four of its species at a time."""
    table, present, count = scratch.table, scratch.present, 0
    for species in range(len(table)):
        present[count] = species
        count += table[species, i] != 0
    for spare in range(count, count + 3):
        present[spare] = len(table) - 1
    shared = scratch.shared[start:]
    for j in range(len(shared)):
        shared[j] = 0.0
    for first in range(0, count, 4):
        a, b, c, d = (
            table[present[first]],
            table[present[first + 1]],
            table[present[first + 2]],
            table[present[first + 3]],
        )
        ai, bi, ci, di = a[i], b[i], c[i], d[i]
        a, b, c, d = a[start:], b[start:], c[start:], d[start:]
        for j in range(len(shared)):
            shared[j] += (_less(ai, a[j]) + _less(bi, b[j])) + (_less(ci, c[j]) + _less(di, d[j]))


@helper
def _less(first: float, second: float) -> float:
    return first if first < second else second


@helper
def _shuffle(columns: _Columns, draws: Floats, scratch: _Scratch) -> None:
    """Fisher and Yates's shuffle, stopped once each value that is not 0 has its sample."""
    n, shuffled, totals = columns.n, scratch.shuffled, scratch.totals
    for i in range(n):
        shuffled[i], totals[i] = i, 0.0
    for species in range(len(scratch.table) - 1):
        column, filled = (
            scratch.table[species],
            slice(columns.offsets[species], columns.offsets[species + 1]),
        )
        for i in range(len(column)):
            column[i] = 0.0
        values, uniform = columns.values[filled], draws[filled]
        for i in range(len(values)):
            j = i + int(uniform[i] * (n - i))
            shuffled[i], shuffled[j] = shuffled[j], shuffled[i]
            column[shuffled[i]] = values[i]
        for i in range(n):
            totals[i] += column[i]


@Kernel
def _shuffle_once(columns: _Columns, draws: Floats, scratch: _Scratch) -> None:
    _shuffle(columns, draws, scratch)
