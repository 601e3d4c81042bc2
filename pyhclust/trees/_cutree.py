"""Cutting a tree into groups."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic._rounding import IN_DOUBLES
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series, as_index
from pyhclust.messages._arguments import as_flag, as_number, as_several, as_whole_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.runtime._memory import require
from pyhclust.trees._hierarchy import Hierarchy, leaf_level
from pyhclust.trees._tree import AnyTree, hierarchy_of, tree_in


@with_hints_for_r
def cutree(
    tree: AnyTree,
    k: int | Iterable[int] | None = None,
    h: float | Iterable[float] | None = None,
    *,
    left_to_right: bool = False,
) -> Series | pd.DataFrame:
    """Cut a tree into groups, as R's ``cutree`` does.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    k : int or sequence of int
        The number of groups. The last k - 1 merges are undone, whatever their heights. A tie in a
        multidendrogram is never broken: if no cut gives k groups, the error names the nearest.
    h : float or sequence of float
        The height of the cut. The merges at or below it are kept, or for similarities those at or
        above it. A multidendrogram compares them at its own precision. A tree with inversions has
        no such cut.
    left_to_right : bool
        Number the groups as they stand in the dendrogram. By default they are numbered as in R, by
        their first appearance in the input.

    Returns
    -------
    Series or DataFrame
        Each object's group, numbered from 1 and indexed by the labels. Several cuts give a
        DataFrame with a column for each.

    See Also
    --------
    cutree_dynamic : Cut by the shape of the branches.
    choose_k : Help with choosing the number of groups.
    subtrees : The tree of each group.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist([10, 0, 30, 11, 2]))
    >>> ph.cutree(tree, k=3).tolist()
    [1, 2, 3, 1, 2]
    >>> ph.cutree(tree, k=3, left_to_right=True).tolist()
    [2, 3, 1, 2, 3]
    """
    tree = tree_in(tree)
    hierarchy = hierarchy_of(tree)
    left_to_right = as_flag(left_to_right, "left_to_right")
    if k is None and h is None:
        raise InputError("cutree needs k, a number of groups, or h, a height.")
    if k is not None and h is not None:
        warn("cutree got both k and h. As in R, it used k and ignored h.")

    given: Any
    name, given = ("h", h) if k is None else ("k", k)
    several = pd.api.types.is_list_like(given)
    cuts = as_several(given, name)
    require(
        len(cuts) * hierarchy.n * several, f"The table of {len(cuts):,} cuts that {name} asks for"
    )
    if k is None:
        cuts, slack = [as_number(each, "h") for each in cuts], tree._slack()
        kept = [_merges_up_to(hierarchy, each, slack) for each in cuts]
    else:
        cuts = [as_whole_number(each, "k", 1, hierarchy.n) for each in cuts]
        kept = [_merges_leaving(hierarchy, each) for each in cuts]

    joins = hierarchy.layout.joins
    groups = [groups_between(hierarchy, joins >= count, left_to_right) for count in kept]
    index = as_index(tree.labels, hierarchy.n)
    if several:
        return pd.DataFrame(np.column_stack(groups), index=index, columns=pd.Index(cuts, name=name))
    return pd.Series(groups[0], index=index, name="group")


def groups_between(hierarchy: Hierarchy, is_cut: Bools, left_to_right: bool = False) -> Ints:
    """Each object's group, when the row of leaves is cut between these neighbours."""
    groups = np.empty(hierarchy.n, np.int64)
    groups[hierarchy.layout.leaves] = np.concatenate([[0], np.cumsum(is_cut)])
    return (groups if left_to_right else pd.factorize(groups)[0]) + 1


def height_leaving(hierarchy: Hierarchy, k: int) -> float:
    """Midway between the last merge that a cut into k groups keeps and the first that it undoes."""
    kept, heights = _merges_leaving(hierarchy, k), hierarchy.heights
    below = heights[kept - 1] if kept else leaf_level(hierarchy.downward, heights.max())
    return float((below + heights[min(kept, len(heights) - 1)]) / 2)


def possible_stops(hierarchy: Hierarchy) -> Ints:
    """The numbers of merges that a cut can keep without breaking a tie."""
    merges = len(hierarchy.heights)
    rounds = np.arange(merges) if hierarchy.rounds is None else hierarchy.rounds
    return np.append(np.flatnonzero(np.diff(rounds, prepend=-1)), merges)


def _merges_leaving(hierarchy: Hierarchy, k: int) -> int:
    if hierarchy.is_binary and hierarchy.rounds is None:
        return hierarchy.n - k
    stops = possible_stops(hierarchy)
    counts = hierarchy.n - (hierarchy.offsets[stops] - stops)
    if k not in counts:
        raise InputError(
            f"No cut gives exactly {k:,} groups, because this tree makes several merges at once. "
            f"The nearest cuts give {counts[counts < k].max():,} and {counts[counts > k].min():,}."
        )
    return int(stops[counts == k][0])


def inversion_in(hierarchy: Hierarchy) -> str:
    """Why no height can cut this tree, or nothing if one can."""
    levels = hierarchy.levels
    fall = np.maximum.accumulate(levels) - levels
    if not (falls := fall > IN_DOUBLES * np.maximum.accumulate(np.abs(levels))).any():
        return ""
    step = int(falls.argmax())
    return (
        f"This tree cannot be cut at a height, because its heights reverse (an inversion): merge "
        f"{step + 1} is at {hierarchy.heights[step]:.15g}, after one at "
        f"{hierarchy.heights[step - 1]:.15g}."
    )


def _merges_up_to(hierarchy: Hierarchy, h: float, slack: float) -> int:
    if problem := inversion_in(hierarchy):
        raise InputError(
            f"{problem} Cut it with {named('k')} instead, or use a linkage without inversions, "
            "such as 'average'."
        )
    highest_yet = np.maximum.accumulate(hierarchy.levels)
    return int(np.searchsorted(highest_yet, (-h if hierarchy.downward else h) + slack, "right"))
