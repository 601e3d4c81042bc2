"""A tree as a set of clusters, whichever way its branches are rotated."""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.trees._hierarchy import Hierarchy


def least_below(hierarchy: Hierarchy, keys: Ints) -> Ints:
    """For every node, the least of its objects' keys."""
    of_merges = np.full(len(hierarchy.heights), np.inf)
    return least_at_or_below(hierarchy, np.append(keys, of_merges)).astype(np.int64)


def least_at_or_below(hierarchy: Hierarchy, of_nodes: Floats) -> Floats:
    least = of_nodes.copy()
    _pass_upward.for_work(len(least))(hierarchy.parents, hierarchy.n, least)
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
def _pass_upward(parents: Ints, n: int, least: Floats) -> None:
    for node, merge in enumerate(parents):
        least[n + merge] = min(least[n + merge], least[node])
