"""The dendrite, beside its criterion."""

from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.partitional._dendrite import Dendrite
from pyhclust.partitional.cuts._subtrees import preorder
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._canvas import Axes
from pyhclust.runtime._messages import listed, shown


def plot_dendrite(result: Dendrite, k: int | None = None) -> Any:
    """Draw the dendrite, cut into `k` groups or `best_k`, beside its criterion. Returns both Axes.

    Each object has a row, and stands as far to the right as its path from the first is long.

    Examples
    --------
    >>> len(ph.plot_dendrite(ph.dendrite(ph.dist(ph.datasets.load("mtcars")), range(2, 6))))
    2
    """
    if not isinstance(result, Dendrite):
        raise InputError(f"Expected the result of dendrite, but got {type(result).__name__}.")
    k = result.best_k if k is None else k
    if k is not None and k not in result.groups:
        raise InputError(f"k must be one of {listed(result.groups)}, not {shown(k)}.")
    (anchors, added, lengths), n = result._tree, len(result.groups)
    groups = np.zeros(n, np.int64) if k is None else result.groups[k].to_numpy()
    objects, _ = preorder(result._tree)
    rows, reach = np.argsort(objects), np.zeros(n)
    for anchor, end, length in zip(anchors, added, lengths, strict=True):
        reach[end] = reach[anchor] + length
    names = canvas.shortened([str(label) for label in result.groups.index[objects]])
    size = 9.5 + canvas.inches_across(names), canvas.inches_along(n)
    ax, curve = axes = canvas.new_axes(*size, ncols=2, width_ratios=[3, 2])

    corners = [(anchors, anchors), (anchors, added), (added, added)]
    edges = np.stack([np.column_stack([reach[x], rows[y]]) for x, y in corners], axis=1)
    colours, is_cut = (
        np.array(list(map(canvas.colour_of, groups.tolist()))),
        groups[anchors] != groups[added],
    )
    canvas.add_lines(ax, edges[~is_cut], colors=colours[added][~is_cut])
    canvas.add_lines(ax, edges[is_cut], colors=canvas.FAINT, linestyles=(0, (3, 2)))
    ax.scatter(reach, rows, s=min(14, 3000 / n), c=colours, zorder=3)
    ax.set(ylim=(n - 0.4, -0.6), xlabel="Length of the path")
    canvas.label_rows(ax, "y", names, colours[objects].tolist())
    ax.grid(axis="y", color="#eeeeee")
    canvas.keep_spine(ax, "bottom")
    _draw_criterion(curve, result, k)
    return axes


def _draw_criterion(ax: Axes, result: Dendrite, k: int | None) -> None:
    ratios, is_exact = result.table["vrc"], result.table["exact"]
    ax.plot(ratios, color=canvas.INK, linewidth=1)
    for chosen, fill, name in ((is_exact, canvas.INK, "exact"), (~is_exact, "white", "not exact")):
        if chosen.any():
            ax.plot(ratios[chosen], "o", color=canvas.INK, markerfacecolor=fill, label=name)
    if k is not None:
        ax.axvline(k, color=canvas.COLOURS[1], linewidth=1)
    ax.set(xlabel="Number of groups", ylabel="Variance ratio", box_aspect=0.8, anchor="N")
    ax.xaxis.get_major_locator().set_params(integer=True)
    ax.legend(frameon=False, ncols=2, loc="lower center", bbox_to_anchor=(0.5, 1))
