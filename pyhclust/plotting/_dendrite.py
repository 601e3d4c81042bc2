"""The dendrite, beside its criterion."""

from __future__ import annotations

from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.inputs._labels import labels_behind
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, shown
from pyhclust.partitional._dendrite import Dendrite
from pyhclust.partitional.cuts._subtrees import preorder
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import Axes, Size
from pyhclust.plotting.parts._colours import COLOURS, FAINT, Colouring
from pyhclust.plotting.parts._labels import AxisLabels, chosen_texts, inches_along


def plot_dendrite(
    result: Dendrite,
    k: int | None = None,
    *,
    labels: bool | LabelsLike = True,
    figsize: Size | None = None,
) -> Any:
    """Draw the dendrite, cut into groups, beside the variance ratio of each number of groups.

    Each object has a row, and stands as far to the right as its path from the first is long. The
    edges that were cut are dashed. R has no such plot.

    Parameters
    ----------
    result : Dendrite
        The result of `dendrite`.
    k : int, optional
        The number of groups to show. By default it is ``result.best_k``.
    labels : bool, or one label for each object
        False leaves the labels out, and other labels replace the objects' own.
    figsize : pair of floats, optional
        The width and height of the figure, in inches.

    Returns
    -------
    array of two matplotlib Axes
        The dendrite, and the curve of the criterion.

    See Also
    --------
    dendrite : Compute the result.

    References
    ----------
    Caliński, T. and Harabasz, J. (1974). A dendrite method for cluster analysis. *Communications in
    Statistics*, 3(1), 1–27. https://doi.org/10.1080/03610927408827101

    Examples
    --------
    >>> len(ph.plot_dendrite(ph.dendrite(ph.dist(ph.datasets.load("mtcars")), range(2, 6))))
    2
    """
    if not isinstance(result, Dendrite):
        raise InputError(f"Expected the result of dendrite, but got {type(result).__name__}.")
    k = result.best_k if k is None else k
    if k is not None and k not in result.groups:
        raise InputError(f"{named('k')} must be one of {listed(result.groups)}, not {shown(k)}.")
    (anchors, added, lengths), n = result._tree, len(result.groups)
    groups = Colouring.none(n) if k is None else Colouring.of(result.groups[k], None)
    objects, _ = preorder(result._tree)
    rows, reach = np.argsort(objects), np.zeros(n)
    for anchor, end, length in zip(anchors, added, lengths, strict=True):
        reach[end] = reach[anchor] + length
    names = AxisLabels.of(chosen_texts(labels, labels_behind(result.groups), n, "labels"), objects)
    size = 9 + names.inches_across(), 1 + inches_along(n)
    ax, curve = axes = canvas.new_axes(size, figsize, ncols=2, width_ratios=[3, 2])

    corners = [(anchors, anchors), (anchors, added), (added, added)]
    edges = np.stack([np.column_stack([reach[x], rows[y]]) for x, y in corners], axis=1)
    colours, is_cut = groups.of_codes(groups.codes), groups.codes[anchors] != groups.codes[added]
    canvas.add_lines(
        ax, edges[~is_cut], colors=colours[added][~is_cut], linewidths=canvas.line_width(n)
    )
    canvas.add_lines(ax, edges[is_cut], colors=FAINT, linestyles=canvas.DASHES)
    ax.scatter(reach, rows, s=min(14, 1500 / n), c=colours, linewidths=0, zorder=3)
    canvas.bare(ax, "bottom").set(ylim=(n - 0.4, -0.6), xlabel="Length of the path", yticks=[])
    _draw_criterion(curve, result, k)
    names.draw(
        ax, "y", names.font(ax, "y", canvas.settled_inches(ax)["y"]), colours[objects].tolist()
    )
    ax.grid(axis="y", color=FAINT, alpha=0.2, linewidth=0.5)
    return axes


def _draw_criterion(ax: Axes, result: Dendrite, k: int | None) -> None:
    ratios, is_exact = result.table["vrc"], result.table["exact"]
    ax.plot(ratios, color=canvas.ink(), linewidth=canvas.line_width())
    for chosen, fill, name in (
        (is_exact, canvas.ink(), "exact"),
        (~is_exact, canvas.paper(), "not exact"),
    ):
        if chosen.any():
            ax.plot(ratios[chosen], "o", color=canvas.ink(), markerfacecolor=fill, label=name)
    if k is not None:
        ax.axvline(k, color=COLOURS[1], linewidth=canvas.line_width())
    ax.set(xlabel="Number of groups", ylabel="Variance ratio", box_aspect=0.8, anchor="N")
    canvas.bare(ax, "left", "bottom").xaxis.get_major_locator().set_params(integer=True)
    ax.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
