"""The banner plot of `agnes` and `diana`."""

import numpy as np

from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._branches import Branches
from pyhclust.plotting._canvas import Axes
from pyhclust.trees._banner import Diana
from pyhclust.trees._tree import Tree, hierarchy_of, label_texts


def plot_banner(tree: Tree, ax: Axes = None) -> Axes:
    """Draw the banner of `agnes` or `diana`: a bar for as long as two neighbours are joined.

    Examples
    --------
    >>> ph.plot_banner(ph.agnes(ph.datasets.load("mtcars"))).get_title()
    'ac = 0.91'
    """
    hierarchy, texts = hierarchy_of(tree), label_texts(tree)
    names = canvas.shortened([texts[leaf] for leaf in tree.leaves])
    if ax is None:
        ax = canvas.new_axes(5.5 + canvas.inches_across(names), canvas.inches_along(len(names)))
    heights, top = (
        hierarchy.heights[hierarchy.layout.joins],
        hierarchy.heights[hierarchy.levels.argmax()],
    )
    rows = np.arange(hierarchy.n)
    ax.stairs(
        heights, rows, baseline=top, orientation="horizontal", fill=True, color=canvas.COLOURS[1]
    )
    # A divisive banner is read from the whole down to the objects.
    branches = Branches(hierarchy, "left" if isinstance(tree, Diana) else "right")
    branches.frame(ax, None, tree._height_kind())
    canvas.label_rows(ax, "y", names)
    ax.set_title(
        " ".join(
            f"{name} = {getattr(tree, name):.2f}" for name in ("ac", "dc") if hasattr(tree, name)
        )
    )
    return ax
