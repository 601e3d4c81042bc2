"""The banner plot of `agnes` and `diana`."""

from __future__ import annotations

import numpy as np

from pyhclust.inputs._kinds import LabelsLike
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import Axes, Size
from pyhclust.plotting.parts._colours import COLOURS
from pyhclust.plotting.parts._labels import AxisLabels, chosen_texts, inches_along
from pyhclust.trees._banner import Diana
from pyhclust.trees._tree import AnyTree, hierarchy_of, tree_in


@with_hints_for_r
def plot_banner(
    tree: AnyTree, ax: Axes = None, *, labels: bool | LabelsLike = True, figsize: Size | None = None
) -> Axes:
    """Draw the banner of `agnes` or `diana`, as R's ``cluster::bannerplot`` does.

    Between each two neighbouring objects, a bar covers the heights at which they are in one
    cluster. The more of the plot the bars fill, the clearer the structure is.

    Parameters
    ----------
    tree : Tree
        The title gives the coefficient of a tree from `agnes` or `diana`.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure.
    labels : bool, or one label for each object
        False leaves the labels out, and other labels replace the tree's own.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        The Axes that holds the banner.

    See Also
    --------
    agnes, diana : The methods that have a banner.
    plot : The dendrogram.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Examples
    --------
    >>> ph.plot_banner(ph.agnes(ph.datasets.load("mtcars"))).get_title()
    'ac = 0.91'
    """
    tree = tree_in(tree)
    hierarchy = hierarchy_of(tree)
    names = AxisLabels.of(chosen_texts(labels, tree.labels, hierarchy.n, "labels"), tree.leaves)
    size = 5.5 + names.inches_across(), 1 + inches_along(hierarchy.n)
    ax = canvas.given_or_new_axes(ax, size, figsize)
    heights, rows = hierarchy.heights[hierarchy.layout.joins], np.arange(hierarchy.n)
    top = hierarchy.heights[hierarchy.levels.argmax()]
    ax.stairs(heights, rows, baseline=top, orientation="horizontal", fill=True, color=COLOURS[1])
    # A divisive banner is read from the whole down to the objects.
    Branches(hierarchy, "left" if isinstance(tree, Diana) else "right").frame(
        ax, tree._height_title()
    )
    for name in ("ac", "dc"):
        if hasattr(tree, name):
            ax.set_title(f"{name} = {getattr(tree, name):.2f}")
    names.draw(ax, "y", names.font(ax, "y", canvas.settled_inches(ax)["y"]))
    return ax
