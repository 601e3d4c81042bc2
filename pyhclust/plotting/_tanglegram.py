"""Two trees face to face."""

from __future__ import annotations

from typing import Any

import numpy as np

from pyhclust.crosscheck._overlap import ABSENT, counterparts
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._branches import Branches
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import TreeLike, as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import hierarchy_of, label_texts


def plot_tanglegram(a: TreeLike, b: TreeLike) -> Any:
    """Draw two trees face to face, and return the three Axes. Dashes mark unshared clusters.

    Takes what `compare` takes. The second tree's branches are turned to follow the first.

    Examples
    --------
    >>> d = ph.dist(ph.datasets.load("mtcars"))
    >>> len(ph.plot_tanglegram(ph.hclust(d), ph.diana(d)))
    3
    """
    a, b = as_tree(a), as_tree(b)
    first = hierarchy_of(a)
    n, second = first.n, matched_hierarchy(b, a.labels, first.n, "the other")
    second = second.with_children_sorted(_mean_positions(second, first))
    texts = canvas.shortened(label_texts(b if a.labels is None else a))
    size = 9 + 2 * canvas.inches_across(texts), canvas.inches_along(n)
    left, middle, right = axes = canvas.new_axes(*size, ncols=3, width_ratios=[3, 1.5, 3])
    for ax, root_at, ours, theirs, tree in (
        (left, "left", first, second, a),
        (right, "right", second, first, b),
    ):
        branches = Branches(ours, root_at)
        branches.draw(
            ax, np.zeros(len(ours.children) + 1, np.int64), counterparts(ours, theirs) != ABSENT
        )
        branches.frame(ax, None, tree._height_kind())
        canvas.label_rows(ax, "y", [texts[leaf] for leaf in ours.layout.leaves])
        ax.set_title(
            " ".join(filter(None, [type(tree).__name__.lower(), tree.method])), **canvas.PLAIN_TEXT
        )
    ends = [
        np.column_stack([np.full(n, x), each.layout.starts[:n]])
        for x, each in enumerate((first, second))
    ]
    canvas.add_lines(middle, np.stack(ends, axis=1), colors=canvas.COLOURS[0], linewidths=0.7)
    middle.set(xlim=(0, 1), ylim=left.get_ylim())
    middle.set_axis_off()
    return axes


def _mean_positions(ours: Hierarchy, theirs: Hierarchy) -> Any:
    layout = ours.layout
    before = np.concatenate([[0], np.cumsum(theirs.layout.starts[layout.leaves])])
    return (before[layout.starts + layout.sizes] - before[layout.starts]) / layout.sizes
