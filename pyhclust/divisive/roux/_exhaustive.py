"""Edwards and Cavalli-Sforza's split: the bipartition with the least sum of squares."""

from collections.abc import Iterator

import numpy as np

from pyhclust.arithmetic._first_best import first_best_of_batches
from pyhclust.divisive.roux._procedures import Batch
from pyhclust.divisive.roux._splits import Cluster
from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.runtime._progress import Progress

MOST_OBJECTS = 30

# The subsets of so many objects, times so many subsets of the others, make a batch of 1 MiB.
_LOW_BITS, _ROWS_PER_BATCH = 14, 8


def by_every_bipartition(cluster: Cluster, is_squared: bool) -> Bools:
    """A side is a subset of the low objects and one of the high, so its sums are one product."""
    squares, size = cluster.d if is_squared else cluster.squares, cluster.size
    bits = min(_LOW_BITS, size - 1)  # the last object stays on the other side
    lows, highs = _subsets(0, bits, size), _subsets(bits, size - 1, size)
    row_sums, to_lows = squares.sum(axis=1), lows @ squares
    within_lows, within_highs = (to_lows * lows).sum(axis=1), (highs @ squares * highs).sum(axis=1)
    from_lows, low_sizes = lows @ row_sums, lows.sum(axis=1)

    def batch(rows: slice) -> Batch:
        high = highs[rows]
        within_a = within_highs[rows, np.newaxis] + within_lows + 2 * high @ to_lows.T
        within_b = row_sums.sum() - 2 * ((high @ row_sums)[:, np.newaxis] + from_lows) + within_a
        size_a = high.sum(axis=1, keepdims=True) + low_sizes
        spreads = within_a / np.maximum(1, size_a) + within_b / (size - size_a)
        spreads[size_a == 0] = np.inf
        return -spreads.ravel(), lambda at: high[at // len(lows)] + lows[at % len(lows)] > 0

    def batches(progress: Progress) -> Iterator[Batch]:
        for start in range(0, len(highs), _ROWS_PER_BATCH):
            yield batch(slice(start, start + _ROWS_PER_BATCH))
            progress.advance(_ROWS_PER_BATCH)

    with Progress(f"Splitting {size} objects", len(highs)) as progress:
        return first_best_of_batches(batches(progress), unit=1)


def _subsets(first: int, stop: int, size: int) -> Floats:
    """A row of 0 and 1 for each subset of the objects from `first` to `stop`."""
    subsets = np.zeros((2 ** (stop - first), size))
    subsets[:, first:stop] = np.arange(len(subsets))[:, np.newaxis] >> np.arange(stop - first) & 1
    return subsets
