"""Where the nodes of a tree stand in a drawing."""

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hierarchy import Hierarchy


def first_merge_for(hierarchy: Hierarchy, most_tips: int) -> int:
    """The first merge of the largest top of the tree that has no more tips than this."""
    tips = hierarchy.n - (hierarchy.offsets[:-1] - np.arange(len(hierarchy.heights)))
    return min(int((tips > most_tips).sum()), len(tips) - 1)


def tips_of(hierarchy: Hierarchy, first_merge: int) -> Ints:
    """The nodes at which a drawing of the merges from this one on ends, from left to right."""
    children = hierarchy.children[hierarchy.offsets[first_merge] :]
    tips = children[children < hierarchy.n + first_merge]
    return tips[np.argsort(hierarchy.layout.starts[tips])]


def coordinates_of(hierarchy: Hierarchy, first_merge: int = 0) -> Floats:
    """Tips stand at 0, 1, 2, ..., and a merge midway between its outer children."""
    tips, n = tips_of(hierarchy, first_merge), hierarchy.n
    coordinates = np.full(len(hierarchy.children) + 1, np.nan)
    coordinates[tips] = np.arange(len(tips))
    firsts, lasts = (
        hierarchy.children[hierarchy.offsets[:-1]],
        hierarchy.children[hierarchy.offsets[1:] - 1],
    )
    for merge in range(first_merge, len(firsts)):
        coordinates[n + merge] = (coordinates[firsts[merge]] + coordinates[lasts[merge]]) / 2
    return coordinates
