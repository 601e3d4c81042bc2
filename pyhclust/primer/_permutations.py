"""The permutations of the groups that vegan draws for a test."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._batches import batch_counts, shared_out
from pyhclust.runtime._processors import matrix_product_threads

# vegan takes two values of a statistic for equal if they are this near.
TOLERANCE = 2.0**-26
# For so few samples, it lists all permutations and draws from the list.
_MOST_TO_LIST = 7
_CELLS_PER_BATCH = 2**22


def permutation_test(
    count_extreme: Callable[[Ints], Any], codes: Ints, wanted: int, random: RRandom, cells_each: int
) -> tuple[Any, int]:
    """The p-value, and the number of permutations behind it.

    `count_extreme` gets permuted `codes` as rows, and counts those that do as well as `codes`.
    """
    count, orders = _orders(len(codes), wanted, random)
    if count == 0:
        return np.nan, 0
    sizes = batch_counts(count, max(1, _CELLS_PER_BATCH // cells_each))
    batches = ((codes[np.array(list(itertools.islice(orders, size)))], size) for size in sizes)
    with matrix_product_threads():
        counts = shared_out(
            lambda permuted, _: count_extreme(permuted),
            batches,
            count,
            "Permuting",
            bytes_per_thread=8 * _CELLS_PER_BATCH,
            in_turn=True,
        )
        return (sum(counts) + 1) / (count + 1), count


def _orders(n: int, wanted: int, random: RRandom) -> tuple[int, Iterator[Any]]:
    possible = math.factorial(min(n, 20)) - 1
    all_but_identity = itertools.islice(itertools.permutations(range(n)), 1, None)
    if wanted >= possible:
        return possible, all_but_identity
    if n <= _MOST_TO_LIST:
        drawn = random._distinct_indices(possible, wanted)
        return wanted, iter(np.array(list(all_but_identity))[drawn])
    return wanted, (random._distinct_indices(n, n) for _ in range(wanted))
