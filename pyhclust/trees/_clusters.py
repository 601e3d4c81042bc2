"""A tree as a set of clusters, whichever way its branches are turned."""

import numpy as np

from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._kernels import Kernel
from pyhclust.trees._hierarchy import Hierarchy


def least_below(hierarchy: Hierarchy, keys: Ints) -> Ints:
    """For every node, the least of its objects' keys."""
    least = np.concatenate([keys, np.full(len(hierarchy.heights), keys.max())])
    _pass_upward.for_work(len(least))(hierarchy.parents, len(keys), least)
    return least


def topology(hierarchy: Hierarchy) -> bytes:
    """Equal for two trees exactly when they have the same clusters."""
    n = hierarchy.n
    layout = hierarchy.with_children_sorted(least_below(hierarchy, np.arange(n))).layout
    runs = np.sort(layout.starts[n:] * (n + 1) + layout.sizes[n:])
    return layout.leaves.tobytes() + runs.tobytes()


def members(hierarchy: Hierarchy, node: int) -> slice:
    """Where a node's objects stand in the row of leaves."""
    start = int(hierarchy.layout.starts[node])
    return slice(start, start + int(hierarchy.layout.sizes[node]))


@Kernel
def _pass_upward(parents: Ints, n: int, least: Ints) -> None:
    for node, merge in enumerate(parents):
        least[n + merge] = min(least[n + merge], least[node])
