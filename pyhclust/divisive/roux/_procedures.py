"""Ways to split a cluster in two. Each says which members go to one side."""

from collections.abc import Callable, Iterator

import numpy as np

from pyhclust.arithmetic._first_best import as_good_as, first_best, first_best_of_batches
from pyhclust.distances._condensed import pair_count, pairs_at
from pyhclust.distances._dist import Dist
from pyhclust.divisive._splinter import splinter_group
from pyhclust.divisive.roux._criteria import Criterion
from pyhclust.divisive.roux._splits import Cluster, Splits
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._progress import Progress

# A batch of candidates should stay in the cache, and yet be enough for a quick matrix product.
_CELLS_PER_BATCH = 2**17
_LEAST_PER_BATCH = 256
# On an axis of length 1, a coordinate this small is 0 but for rounding.
_NEGLIGIBLE_COORDINATE = 1e-9

Batch = tuple[Floats, Callable[[int], Bools]]


def by_seed_pairs(
    cluster: Cluster,
    criterion: Criterion,
    unit: float,
    seed_pairs: int | None,
    random: np.random.Generator,
) -> Bools:
    count = pair_count(cluster.size)
    sample = None
    if seed_pairs is not None and seed_pairs < count:
        sample, count = np.sort(random.choice(count, seed_pairs, replace=False)), seed_pairs
    per_batch = max(_LEAST_PER_BATCH, _CELLS_PER_BATCH // cluster.size)

    def batches(progress: Progress) -> Iterator[Batch]:
        for start in range(0, count, per_batch):
            chosen = np.arange(start, min(start + per_batch, count))
            seeds = pairs_at(cluster.size, chosen if sample is None else sample[chosen])
            splits = Splits(cluster, *seeds)
            yield criterion(splits), splits.side_a
            progress.advance(len(chosen))

    with Progress(f"Splitting {cluster.size:,} objects", count) as progress:
        return first_best_of_batches(batches(progress), unit)


def by_splinter_group(cluster: Cluster) -> Bools:
    return splinter_group(Dist(cluster.values))


def by_principal_coordinate(cluster: Cluster) -> Bools:
    """Split by the sign of the first principal coordinate.

    An object whose coordinate is 0 joins the side of the first object whose coordinate is not.
    """
    from scipy.linalg import eigh

    centred = cluster.squares - cluster.squares.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    # LAPACK's drivers for a few eigenvalues can return none when they are repeated.
    axis: Floats = eigh(centred, overwrite_a=True, driver="evd")[1][:, 0]
    axis[np.abs(axis) < _NEGLIGIBLE_COORDINATE] = 0
    in_a: Bools = axis * axis[np.flatnonzero(axis)[0]] >= 0
    return in_a


def by_principal_coordinate_and_transfers(cluster: Cluster) -> Bools:
    in_a = by_principal_coordinate(cluster)
    while True:
        to_a, to_b = cluster.d @ in_a, cluster.d @ ~in_a
        size_a, between = in_a.sum(), to_b @ in_a
        step = np.where(in_a, -1, 1)  # of A's size, if that object moves
        pairs = (size_a + step) * (cluster.size - size_a - step)
        means = np.where(pairs > 0, (between + step * (to_b - to_a)) / np.maximum(pairs, 1), -1)
        mover = first_best(means, 1)
        if as_good_as(means[mover], 1) <= between / (size_a * (cluster.size - size_a)):
            return in_a
        in_a[mover] = not in_a[mover]


def scored_by(score: Callable[[Ints, Ints], float]) -> Criterion:
    """A criterion from a function of one split, which is called once for each distinct one."""

    def criterion(splits: Splits) -> Floats:
        members = splits.cluster.members
        sides, kinds = np.unique(splits.in_a.astype(bool), axis=0, return_inverse=True)
        return np.array([score(members[in_a], members[~in_a]) for in_a in sides])[kinds.ravel()]

    return criterion
