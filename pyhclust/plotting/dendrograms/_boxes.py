"""Boxes around the groups of a dendrogram that is drawn already."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_several, as_whole_number
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.plotting.dendrograms._marks import ColouredGroups, Drawing
from pyhclust.plotting.dendrograms._tree_groups import chosen_groups
from pyhclust.plotting.parts._canvas import Axes
from pyhclust.plotting.parts._colours import COLOURS
from pyhclust.trees._tree import AnyTree, tree_in


@with_hints_for_r
def plot_boxes(
    ax: Axes,
    tree: AnyTree,
    k: int | None = None,
    h: float | None = None,
    which: Iterable[int] | int | None = None,
    color: Any = None,
) -> Axes:
    """Draw boxes around the groups of a cut on a dendrogram, as R's ``rect.hclust`` does.

    Call it as often as you like, to show several cuts on one tree.

    Parameters
    ----------
    ax : matplotlib Axes
        What `plot` returned.
    tree : Tree
        The tree that is drawn there.
    k : int, optional
        The number of groups.
    h : float, optional
        The height to cut at instead.
    which : int or ints, optional
        The groups to box. As in R, they count from 1 along the leaves, and so may have other
        numbers in `cutree`. By default all get a box.
    color : colour or list of colours, optional
        The colour of the boxes, or one for each from left to right.

    Returns
    -------
    matplotlib Axes
        The same Axes.

    See Also
    --------
    plot : With ``boxes=True``, it draws the tree and the boxes of one cut.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist(ph.datasets.load("USArrests")))
    >>> ax = ph.plot_boxes(ph.plot(tree), tree, k=2, color="blue")
    >>> ph.plot_boxes(ax, tree, k=6, which=[1, 4]).figure.savefig("boxes.png")
    """
    tree, (branches, floor) = tree_in(tree), Drawing.on(ax)
    if tree._hierarchy != branches.hierarchy:
        raise InputError("Another tree is drawn on ax. Pass the tree that plot was given.")
    if (k is None) == (h is None):
        raise InputError("plot_boxes needs either a number of groups, k, or a height, h.")
    groups = chosen_groups(tree, k, h, True, None)
    assert groups is not None
    if which is not None and (numbers := groups.of_objects) is not None:
        wanted = [as_whole_number(e, "which", 1, numbers.max()) for e in as_several(which, "which")]
        groups = groups._replace(of_objects=numbers.where(np.isin(numbers, wanted)))
    colours = COLOURS[1] if color is None else color
    ColouredGroups(branches, groups, None, colours, ()).draw_boxes(ax, floor)
    return ax
