"""The figures of consensus clustering."""

from __future__ import annotations

from typing import Any

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.plotting.heatmaps._heatmap import heatmap
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.resampling._consensus import BREAKS, Consensus

_MOST_LABELS = 60


def plot_consensus(result: Consensus, k: int | None = None) -> Any:
    """Draw the consensus matrix for one k, or the curves for choosing k.

    A good k has a matrix of clean blocks, a distribution function that is flat in the middle, and
    so a low proportion of ambiguous clustering (PAC). The area grows with k in noise too.

    Parameters
    ----------
    result : Consensus
        The result of `consensus_cluster`.
    k : int, optional
        The number of groups whose matrix to draw. Without it, the curves are drawn.

    Returns
    -------
    Heatmap, or an array of three matplotlib Axes
        The heatmap for one k, or the Axes of the distribution functions, the areas and PAC.

    See Also
    --------
    consensus_cluster : Compute the consensus.

    Examples
    --------
    >>> found = ph.consensus_cluster(ph.scale(ph.datasets.load("USArrests")).T, 4, 50, seed=1)
    >>> ph.plot_consensus(found, 3).figure.savefig("consensus.png")
    >>> ph.plot_consensus(found)[0].figure.savefig("curves.png")
    """
    if not isinstance(result, Consensus):
        raise InputError(
            f"Expected the result of consensus_cluster, but got {type(result).__name__}."
        )
    if k is None:
        return _curves(result)
    found = result[k]
    tree, classes = found.consensus_tree, found.consensus_class
    has_room = len(classes) <= _MOST_LABELS
    return heatmap(
        found.consensus_matrix,
        row_tree=tree,
        col_tree=tree,
        col_annotations=pd.Series(pd.Categorical(classes), classes.index, name="class"),
        cmap=["white", "navy"],
        limits=(0, 1),
        legend_title="consensus",
        row_labels=has_room,
        col_labels=False,
        tree_size=(0, None),
        border_color=False,
        title=f"k = {classes.max()}",
    )


def _curves(result: Consensus) -> Any:
    axes, table = canvas.new_axes((10.5, 3.4), None, ncols=3), result.table
    shades = canvas.mpl("pyplot").colormaps["viridis"]
    for position, k in enumerate(table.index):
        colour = shades(0.9 * position / max(1, len(table) - 1))
        axes[0].step(BREAKS, result[k]._cdf, where="post", color=colour, label=k)
    axes[0].set(xlabel="Consensus", ylabel="Share of the pairs up to it", ylim=(0, 1.02))
    axes[0].legend(title="k", frameon=False, ncols=-(-len(table) // 4), fontsize="small")
    titles = {"delta_area": "Relative increase in area", "pac": "Ambiguous pairs (PAC)"}
    for ax, (name, title) in zip(axes[1:], titles.items(), strict=True):
        ax.plot(table.index, table[name], marker="o", markersize=4, color=shades(0.25))
        ax.set(xlabel="Number of groups, k", ylabel=title, ylim=(min(0, table[name].min()), None))
        ax.xaxis.get_major_locator().set_params(integer=True)
    for ax in axes:
        canvas.bare(ax, "left", "bottom")
    return axes
