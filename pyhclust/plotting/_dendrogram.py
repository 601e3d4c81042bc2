"""Drawing any tree."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._labels import as_labels
from pyhclust.distances._table import matched_by_label
from pyhclust.errors import InputError
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._branches import ORIENTATIONS, Branches
from pyhclust.plotting._canvas import PLAIN_TEXT, Axes
from pyhclust.runtime._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.trees._cutree import cutree
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import Tree, hierarchy_of, label_texts
from pyhclust.validation._simprof import Simprof

_MOST_HANG = 10.0
_MOST_LETTERED, _KEY_WIDTH = 12, 44
_ON_A_BRANCH = {"ha": "center", "va": "center", "zorder": 4, **PLAIN_TEXT}


def plot(
    tree: Tree,
    k: int | None = None,
    ax: Axes = None,
    *,
    h: float | None = None,
    left_to_right: bool = False,
    simprof: Simprof | None = None,
    orientation: str = "top",
    hang: float | None = None,
    truncate: int | None = None,
    labels: Any = True,
    label_size: float | None = None,
    marker: str | None = None,
    bands: bool = True,
    limits: tuple[float, float] | None = None,
    ticks: Any = None,
) -> Axes:
    """Draw a dendrogram, and return the matplotlib Axes.

    Parameters
    ----------
    tree : Tree
    k, h, left_to_right : optional
        Colour and number the groups that `cutree` gives.
    ax : Axes, optional
        By default a new figure, sized so that the labels fit.
    simprof : Simprof, optional
        A test down this tree: colour its groups, and dash the branches that it does not support.
        A `SplitTree` does that by itself.
    orientation : {"top", "bottom", "left", "right"}
        Where the root is.
    hang : float, optional
        Hang each leaf this share of the tree's height below its merge, as R does with 0.1.
    truncate : int, optional
        Draw only the top of the tree, with at most this many tips. Each shows its size.
    labels : bool, or one for each object
    label_size : float, optional
        In points. By default as large as fits, and left out if that is too small to read.
    marker : str, optional
        A matplotlib marker for the nodes.
    bands : bool
    limits, ticks : optional
        Of the height axis, from the leaves to the root.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2")
    >>> ph.plot(tree, k=4).figure.savefig("arrests.png")
    """
    hierarchy = hierarchy_of(tree)
    hang = None if hang is None or as_number(hang, "hang") < 0 else min(float(hang), _MOST_HANG)
    root_at = match_choice(orientation, ORIENTATIONS, "orientation")
    branches = Branches(hierarchy, root_at, hang, _first_merge(tree, truncate))
    groups, is_supported = _groups_and_support(tree, k, h, left_to_right, simprof)
    node_groups, names, key = (
        branches.node_groups(groups),
        _tip_names(tree, branches, labels),
        _key(tree, branches),
    )
    if ax is None:
        along, across = canvas.inches_along(len(branches.tips)), 4.5 + canvas.inches_across(names)
        width, height = (along, across) if branches.leaf_axis == "x" else (across, along)
        lines = sum(text.count("\n") + 1 for _, _, text in key)
        ax = canvas.new_axes(width, height + (0.3 + 0.15 * lines) * bool(lines))

    branches.draw(ax, node_groups, is_supported)
    if as_flag(bands, "bands"):
        branches.draw_bands(ax)
    if marker is not None:
        points = branches.points(branches.places, branches.heights)
        ax.scatter(
            *points.T, s=14, marker=marker, c=list(map(canvas.colour_of, node_groups)), zorder=3
        )
    branches.frame(ax, limits, f"Height ({tree._height_kind()})")
    if ticks is not None:
        getattr(ax, f"{branches.height_axis}axis").set_ticks(ticks)
    colours = [canvas.colour_of(group) for group in node_groups[branches.tips]]
    canvas.label_rows(ax, branches.leaf_axis, names if hang is None else [], colours, label_size)
    if hang is not None:
        _hang_labels(ax, branches, names, colours, label_size)
    _number_groups(ax, branches, node_groups)
    _add_key(ax, branches, key)
    return ax


def _first_merge(tree: Tree, truncate: int | None) -> int:
    if truncate is None:
        return 0
    hierarchy = tree._hierarchy
    tips = hierarchy.n - (hierarchy.offsets[:-1] - np.arange(len(hierarchy.heights)))
    return min(int((tips > as_whole_number(truncate, "truncate", 2)).sum()), len(tips) - 1)


def _groups_and_support(
    tree: Tree, k: Any, h: Any, left_to_right: bool, simprof: Simprof | None
) -> tuple[Ints, Bools]:
    merges = np.arange(1, len(tree._hierarchy.heights) + 1)
    groups: Any = np.zeros(len(tree.leaves), np.int64)
    supported: Any = merges
    if simprof is not None:
        if not isinstance(simprof, Simprof) or simprof.tests is None or simprof.tree != tree:
            raise InputError("simprof must be the result of simprof(x, tree) for this very tree.")
        supported = simprof.tests.index[simprof.tests["significant"]]
        groups = matched_by_label(pd.Series(simprof.groups), tree.labels, "simprof")
    elif isinstance(tree, SplitTree):
        supported = tree._supported_merges() + 1
        groups = groups if len(supported) == len(merges) else tree.groups
    if k is not None or h is not None:
        groups = cutree(tree, k, h, left_to_right=left_to_right)
        if groups.ndim != 1:
            raise InputError("A plot shows one cut, so k or h must be a single number.")
    return np.asarray(groups), np.isin(merges, supported)


def _tip_names(tree: Tree, branches: Branches, labels: Any) -> list[str]:
    hierarchy = branches.hierarchy
    if isinstance(labels, bool | np.bool_):
        texts = label_texts(tree) if labels else []
    else:
        given = (
            matched_by_label(labels, tree.labels, "labels")
            if isinstance(labels, pd.Series)
            else labels
        )
        texts = list(map(str, as_labels(given, hierarchy.n)))  # type: ignore[arg-type]
    sizes = hierarchy.layout.sizes
    tips = branches.tips if texts else ()
    return canvas.shortened(
        [texts[tip] if tip < hierarchy.n else f"({sizes[tip]:,})" for tip in tips]
    )


def _hang_labels(
    ax: Axes, branches: Branches, names: list[str], colours: list[str], size: float | None
) -> None:
    size = size or canvas.font_for(canvas.inches_of(ax, branches.leaf_axis), len(names))
    by_side: dict[str, tuple[tuple[int, int], dict[str, Any]]] = {
        "top": ((0, -3), {"rotation": 90, "ha": "center", "va": "top"}),
        "bottom": ((0, 3), {"rotation": 90, "ha": "center", "va": "bottom"}),
        "left": ((3, 0), {"ha": "left", "va": "center"}),
        "right": ((-3, 0), {"ha": "right", "va": "center"}),
    }
    offset, style = by_side[branches.root_at]
    points = branches.points(branches.places[branches.tips], branches.heights[branches.tips])
    for name, point, colour in zip(names if size else (), points, colours, strict=False):
        ax.annotate(
            name,
            point,
            offset,
            textcoords="offset points",
            fontsize=size,
            color=colour,
            **style,
            **PLAIN_TEXT,
        )


def _number_groups(ax: Axes, branches: Branches, node_groups: Ints) -> None:
    """On the stem above each group, as large as the group's width allows."""
    hierarchy = branches.hierarchy
    above = hierarchy.n + hierarchy.parents
    is_top = (node_groups[:-1] > 0) & (node_groups[above] == 0) & ~np.isnan(branches.places[:-1])
    tops = np.flatnonzero(is_top)[np.argsort(branches.places[:-1][is_top])]
    gaps = np.diff(branches.places[tops], prepend=-np.inf, append=np.inf)
    inches_per_tip = canvas.inches_of(ax, branches.leaf_axis) / len(branches.tips)
    for node, gap in zip(tops, np.minimum(gaps[:-1], gaps[1:]), strict=True):
        number = str(node_groups[node])
        if size := canvas.font_for(
            gap * inches_per_tip, len(number) if branches.leaf_axis == "x" else 1
        ):
            height = (branches.heights[node] + branches.heights[above[node]]) / 2
            box = {"boxstyle": "round,pad=0.15", "fc": canvas.colour_of(node_groups[node]), "lw": 0}
            point = branches.points(branches.places[node], height)
            ax.annotate(number, point, fontsize=size, color="white", bbox=box, **_ON_A_BRANCH)


def _key(tree: Tree, branches: Branches) -> list[tuple[int, str, str]]:
    """LINKTREE's largest supported splits: the node, the letter and the inequalities."""
    if not isinstance(tree, SplitTree) or "inequalities" not in tree.splits:
        return []
    splits = tree.splits[tree.splits["supported"] & (tree.splits["merge"] > branches.first_merge)]
    largest = (splits["left_size"] + splits["right_size"]).nlargest(_MOST_LETTERED).index
    chosen = splits.loc[largest].sort_index()[["merge", "letter", "inequalities"]]
    return [
        (
            branches.hierarchy.n + merge - 1,
            letter,
            textwrap.fill(f"{letter}: {text}", _KEY_WIDTH, subsequent_indent="    ", max_lines=3),
        )
        for merge, letter, text in chosen.itertuples(index=False)
    ]


def _add_key(ax: Axes, branches: Branches, key: list[tuple[int, str, str]]) -> None:
    if not key:
        return
    box = {"boxstyle": "circle,pad=0.12", "fc": "white", "ec": canvas.INK, "lw": 0.5}
    for node, letter, _ in key:
        point = branches.points(branches.places[node], branches.heights[node])
        ax.annotate(letter, point, fontsize=7, bbox=box, **_ON_A_BRANCH)
    lines = [f"On the {'left' if branches.leaf_axis == 'x' else 'upper'} side (and on the other):"]
    ax.set_title(
        "\n".join(lines + [text for _, _, text in key]), loc="left", fontsize=8, **PLAIN_TEXT
    )
