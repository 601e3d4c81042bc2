"""Building a tree from its row of leaves, and a height for the gap between each two of them."""

from dataclasses import replace

import numpy as np

from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.trees._hierarchy import Hierarchy


def from_banner(leaves: Ints, banner: Floats, gaps: Ints) -> Hierarchy:
    """The tree made by closing the gaps between neighbouring leaves, in the order of `gaps`."""
    pairs = np.empty((len(gaps), 2), np.int64)
    _close_gaps.for_work(len(gaps))(np.array(gaps), np.array(leaves), np.arange(len(leaves)), pairs)
    return Hierarchy.binary(pairs, banner[gaps])


def from_splits(leaves: Ints, banner: Floats, opened: Ints) -> Hierarchy:
    """The tree whose splits opened these gaps, in this order.

    Whatever was left unsplit closes up first, in one round that no cut can enter.
    """
    unsplit = np.setdiff1d(np.arange(len(banner)), opened)
    unsplit = unsplit[np.argsort(banner[unsplit], kind="stable")]
    hierarchy = from_banner(leaves, banner, np.concatenate([unsplit, opened[::-1]]))
    rounds = np.maximum(0, np.arange(1, len(leaves)) - len(unsplit))
    return replace(hierarchy, rounds=rounds) if len(unsplit) else hierarchy


@Kernel
def _close_gaps(gaps: Ints, nodes: Ints, other_end: Ints, pairs: Ints) -> None:
    """Each run of joined leaves keeps, at both ends, its node and the position of its other end."""
    for step, gap in enumerate(gaps):
        first, last = other_end[gap], other_end[gap + 1]
        pairs[step, 0], pairs[step, 1] = nodes[gap], nodes[gap + 1]
        nodes[first] = nodes[last] = len(nodes) + step
        other_end[first], other_end[last] = last, first
