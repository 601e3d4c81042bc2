"""Two trees face to face."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.crosscheck._overlap import ABSENT, counterparts, entanglement
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import Size
from pyhclust.plotting.parts._colours import FAINT, Colouring
from pyhclust.plotting.parts._labels import (
    PLAIN_TEXT,
    AxisLabels,
    chosen_texts,
    inches_along,
    shortened,
)
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._clusters import least_at_or_below
from pyhclust.trees._cutree import groups_between
from pyhclust.trees._editing import refuse_other_leaves, with_shared_leaves
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import TreeLike, as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of

_LONGEST_LABEL = 36


@with_hints_for_r
def plot_tanglegram(
    a: TreeLike,
    b: TreeLike,
    *,
    rotate: bool = True,
    shared: bool = False,
    labels: bool | LabelsLike = True,
    figsize: Size | None = None,
) -> Any:
    """Draw two trees face to face, as dendextend's ``tanglegram`` does.

    A line joins each object's two leaves. A subtree that both trees have has a colour of its own,
    and the edge above a cluster that only one tree has is dashed. The title gives the entanglement
    of the trees as they are drawn, which is 0 when no lines cross.

    Parameters
    ----------
    a, b : Tree or SciPy linkage matrix
        Leaves are matched by label where both have labels, and otherwise by position.
    rotate : bool
        Rotate the branches of the second tree to follow the first, so that fewer lines cross. False
        leaves both trees as they are, as dendextend does.
    shared : bool
        Whether to `prune` the trees to the leaves that both have. Otherwise all must be in both.
    labels : bool, or one label for each object
        False leaves the labels out, and other labels replace the trees' own.
    figsize : pair of floats, optional
        The width and height of the figure, in inches.

    Returns
    -------
    array of three matplotlib Axes
        The first tree, the lines, and the second tree.

    See Also
    --------
    compare : The differences between two trees, in words and numbers.

    Examples
    --------
    >>> d = ph.dist(ph.datasets.load("mtcars"))
    >>> _, lines, _ = ph.plot_tanglegram(ph.hclust(d), ph.diana(d), rotate=False)
    >>> lines.get_title()
    'entanglement 0.98'
    """
    a, b = as_tree(a), as_tree(b)
    if as_flag(shared, "shared"):
        a, b = with_shared_leaves(a, b)
    refuse_other_leaves(a, b)
    first = hierarchy_of(a)
    n, second = first.n, matched_hierarchy(b, a.labels, first.n, "the other")
    if as_flag(rotate, "rotate"):
        second = second.with_children_sorted(_mean_positions(second, first))
    own = b.labels if a.labels is None else a.labels
    texts = shortened(chosen_texts(labels, own, n, "labels"), _LONGEST_LABEL)
    names = [AxisLabels.of(texts, each.layout.leaves) for each in (first, second)]
    size = 7.5 + 2 * names[0].inches_across(), 1 + inches_along(n)
    left, middle, right = axes = canvas.new_axes(size, figsize, ncols=3, width_ratios=[3, 2, 3])

    alike = _shared_subtrees(first, second)
    for ax, root_at, ours, theirs, tree in (
        (left, "left", first, second, a),
        (right, "right", second, first, b),
    ):
        branches = Branches(ours, root_at)
        colours = alike.of_codes(branches.node_groups(alike.codes))
        is_shared = np.append(np.ones(n, bool), counterparts(ours, theirs) != ABSENT)
        branches.draw_edges(ax, colours, is_shared)
        branches.frame(ax, tree._height_title())
        ax.set_title(_name_of(tree), **PLAIN_TEXT)
    ends = [
        np.column_stack([np.full(n, x), each.layout.starts[:n]])
        for x, each in enumerate((first, second))
    ]
    colours = np.where(alike.codes > 0, alike.of_codes(alike.codes), FAINT)
    canvas.add_lines(
        middle, np.stack(ends, axis=1), colors=colours, linewidths=canvas.line_width(n)
    )
    middle.set(xlim=(0, 1), ylim=left.get_ylim())
    middle.set_title(f"entanglement {entanglement(first, second):.2f}", fontsize="medium")
    middle.set_axis_off()
    font = names[0].font(left, "y", canvas.settled_inches(left)["y"])
    for ax, each in zip((left, right), names, strict=True):
        each.draw(ax, "y", font)
    return axes


def _name_of(tree: Tree) -> str:
    return shortened([f"{type(tree).__name__.lower()} {tree.method or ''}"])[0]


def _mean_positions(ours: Hierarchy, theirs: Hierarchy) -> Floats:
    layout = ours.layout
    before = np.concatenate([[0], np.cumsum(theirs.layout.starts[layout.leaves])])
    means: Floats = (before[layout.starts + layout.sizes] - before[layout.starts]) / layout.sizes
    return means


def _shared_subtrees(ours: Hierarchy, theirs: Hierarchy) -> Colouring:
    """The largest subtrees in which the two trees have all the same clusters."""
    n, found = ours.n, counterparts(ours, theirs)
    is_alike = (found != ABSENT) & (ours.arities == theirs.arities[found])
    is_whole = least_at_or_below(ours, np.append(np.ones(n), is_alike))[n:] > 0
    runs = groups_between(ours, ~is_whole[ours.layout.joins], left_to_right=True)
    subtrees = pd.Series(runs).where(np.bincount(runs)[runs] > 1)
    return Colouring.of(subtrees, None)
