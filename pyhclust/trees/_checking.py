"""Checking a tree that comes from outside, since kernels trust what they are given."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._multidendrogram import Multidendrogram
from pyhclust.trees._tree import Tree


def checked_hierarchy(
    children: NDArray[Any],
    arities: Ints,
    heights: Floats,
    source: str,
    *,
    bands: Floats | None = None,
    rounds: NDArray[Any] | None = None,
    downward: bool = False,
) -> Hierarchy:
    def refuse(merges: NDArray[Any], problem: str) -> None:
        if len(merges):
            raise InputError(f"{source} is not a valid tree: merge {merges[0] + 1} {problem}.")

    per_merge = [each for each in (heights, bands, rounds) if each is not None]
    if len(arities) == 0 or any(np.shape(each) != arities.shape for each in per_merge):
        raise InputError(f"{source} is not a valid tree: it needs one height for each merge.")
    refuse(np.flatnonzero(arities < 2), "has fewer than two children")
    refuse(np.flatnonzero(~np.isfinite(per_merge).all(axis=0)), "has a missing or infinite height")

    n, merges = len(children) + 1 - len(arities), np.repeat(np.arange(len(arities)), arities)
    exists = (children == np.floor(children)) & (children >= 0) & (children < n + merges)
    refuse(merges[~exists], "names a cluster that does not exist by then")
    refuse(np.delete(merges, np.unique(children, return_index=True)[1]), "uses a cluster again")
    offsets = np.concatenate([[0], np.cumsum(arities)])
    rounds = None if rounds is None else rounds.astype(np.int64)
    return Hierarchy(children.astype(np.int64), offsets, np.array(heights), bands, downward, rounds)


def plain_tree(hierarchy: Hierarchy, labels: Labels) -> Tree:
    """A tree whose method is not known.

    If it has a multifurcation or a band it is a multidendrogram, and merges at one height are tied.
    """
    if hierarchy.is_binary and hierarchy.bands is None:
        return Hclust(hierarchy, labels, squared=False, method=None, dist_method=None)
    heights = hierarchy.heights
    bands = np.zeros(len(heights)) if hierarchy.bands is None else hierarchy.bands
    rounds = np.cumsum(np.diff(heights, prepend=heights[0]) != 0)
    tied = replace(hierarchy, bands=bands, rounds=rounds)
    return Multidendrogram(
        tied,
        labels,
        squared=False,
        method=None,
        dist_method=None,
        digits=None,
        par_method=0.0,
        weighted=False,
        square=False,
    )
