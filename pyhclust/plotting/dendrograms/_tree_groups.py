"""Which groups a dendrogram shows, and which of its merges have support."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._groups import as_groups
from pyhclust.inputs._labels import Series
from pyhclust.primer._simprof import Simprof
from pyhclust.resampling._pvclust import Pvclust, pvpick
from pyhclust.runtime._arrays import Bools
from pyhclust.trees._clusters import members
from pyhclust.trees._cutree import cutree, height_leaving
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import Tree


class Groups(NamedTuple):
    of_objects: Series | None = None
    cut: float | None = None  # the one height at which they all part, if there is one
    line: float | None = None  # the height that the caller asked to see
    are_picked: bool = False  # by `pvpick`, so they get boxes but no colours or numbers


def chosen_groups(tree: Tree, k: Any, h: Any, left_to_right: bool, groups: Any) -> Groups | None:
    if groups is not None:
        if k is not None:
            raise InputError("Give k or groups, not both. annotations can show further partitions.")
        at_height = chosen_groups(tree, None, h, False, None) or Groups()
        of_objects = as_groups(groups, tree.labels, len(tree.leaves))
        return Groups(of_objects, line=at_height.line)
    if k is None and h is None:
        return None
    found = cutree(tree, k, h, left_to_right=left_to_right)
    if isinstance(found, pd.DataFrame):
        raise InputError(
            "A plot is coloured by one cut, so k or h must be a single number. To show several "
            "cuts, pass annotations=cutree(tree, k=[2, 3, 4])."
        )
    if k is None:
        return Groups(found, cut=float(h), line=float(h))
    return Groups(found, cut=height_leaving(tree._hierarchy, int(k)))


def tested_groups(tree: Tree, simprof: Simprof | None) -> tuple[Groups, Bools]:
    """The groups at which a test stopped, and whether it supports each merge."""
    merges = np.arange(len(tree._hierarchy.heights))
    if simprof is not None:
        if not isinstance(simprof, Simprof) or simprof.tests is None or simprof.tree != tree:
            raise InputError("simprof must be the result of simprof(x, tree) for this very tree.")
        groups = as_groups(simprof.groups, tree.labels, len(tree.leaves), "simprof")
        return Groups(groups), np.isin(
            merges + 1, simprof.tests.index[simprof.tests["significant"]]
        )
    if not isinstance(tree, SplitTree):
        return Groups(), merges >= 0
    is_supported = np.isin(merges, tree._supported_merges())
    return Groups(None if is_supported.all() else tree.groups), is_supported


def picked_groups(result: Pvclust, alpha: float) -> Groups:
    """The clusters that R's `pvrect` boxes, under their edge numbers. Other objects have none."""
    hierarchy = result.hclust._hierarchy
    edges = np.full(hierarchy.n, np.nan)
    for edge in pvpick(result, alpha).edges:
        edges[hierarchy.layout.leaves[members(hierarchy, hierarchy.n + edge - 1)]] = edge
    return Groups(pd.Series(edges, name="edge"), are_picked=True)
