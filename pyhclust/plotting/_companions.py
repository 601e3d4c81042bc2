"""The plots that go with particular methods."""

from typing import Any

import numpy as np

from pyhclust.crosscheck._overlap import ABSENT, counterparts
from pyhclust.errors import InputError
from pyhclust.partitional._dendrite import Dendrite
from pyhclust.partitional._subtrees import preorder
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._branches import Branches
from pyhclust.plotting._canvas import Axes
from pyhclust.runtime._messages import listed, shown
from pyhclust.trees._banner import Diana
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of, label_texts
from pyhclust.validation._simprof import Simprof

_MOST_PROFILE_POINTS = 5000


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


def plot_tanglegram(a: Any, b: Any) -> Any:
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


def plot_simprof(result: Simprof, ax: Axes = None) -> Axes:
    """Draw the observed profile of all the samples, and the mean profile of their shuffles.

    Examples
    --------
    >>> ph.plot_simprof(ph.simprof(ph.datasets.load("mtcars"), seed=0)).get_xlabel()
    'Rank'
    """
    if not isinstance(result, Simprof):
        raise InputError(f"Expected the result of simprof, but got {type(result).__name__}.")
    ax = canvas.new_axes(6, 4) if ax is None else ax
    pairs = len(result.observed)
    ranks = np.unique(np.linspace(0, pairs - 1, _MOST_PROFILE_POINTS).round().astype(int))
    ax.plot(ranks + 1, result.observed[ranks], color=canvas.COLOURS[0], label="Observed")
    ax.plot(ranks + 1, result.mean_profile[ranks], "--", color=canvas.INK, label="Mean of shuffles")
    ax.set(
        xlabel="Rank",
        ylabel="Dissimilarity",
        title=f"π = {result.pi:.3g}, p = {result.p_value:.3g}",
    )
    ax.legend(frameon=False)
    return ax
