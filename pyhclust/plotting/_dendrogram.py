"""Drawing any tree."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.inputs._labels import as_labels, matched_by_label
from pyhclust.inputs._other_libraries import as_labelled_vector
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._annotations import add_key, hang_labels, key_of, number_groups
from pyhclust.plotting._branches import ORIENTATIONS, Branches
from pyhclust.plotting._canvas import Axes
from pyhclust.primer._simprof import Simprof
from pyhclust.runtime._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.runtime._arrays import Bools, Ints
from pyhclust.runtime._messages import shown
from pyhclust.trees._cutree import cutree
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import Tree, hierarchy_of, label_texts

_MOST_HANG = 10.0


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
    labels: bool | LabelsLike = True,
    label_size: float | None = None,
    marker: str | None = None,
    bands: bool = True,
    limits: tuple[float, float] | None = None,
    ticks: Iterable[float] | None = None,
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
        key_of(tree, branches),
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
        points = branches.points(branches.coordinates, branches.heights)
        fills = list(map(canvas.colour_of, node_groups))
        ax.scatter(*points.T, s=14, marker=_as_marker(marker), c=fills, zorder=3)
    branches.frame(ax, None if limits is None else _as_limits(limits), tree._height_kind())
    if ticks is not None:
        getattr(ax, f"{branches.height_axis}axis").set_ticks(_as_heights(ticks, "ticks"))
    colours = [canvas.colour_of(group) for group in node_groups[branches.tips]]
    canvas.label_rows(ax, branches.leaf_axis, names if hang is None else [], colours, label_size)
    if hang is not None:
        hang_labels(ax, branches, names, colours, label_size)
    number_groups(ax, branches, node_groups)
    add_key(ax, branches, key)
    return ax


def _as_marker(marker: str) -> Any:
    from matplotlib.markers import MarkerStyle

    try:
        return MarkerStyle(marker)
    except (TypeError, ValueError):
        raise InputError(f"marker must be one of matplotlib's, not {shown(marker)}.") from None


def _as_heights(given: Any, name: str) -> list[float]:
    if isinstance(given, str) or not np.iterable(given):
        raise InputError(f"{name} must be a list of heights, not {shown(given)}.")
    return [as_number(height, f"Each of {name}") for height in given]


def _as_limits(given: Any) -> tuple[float, float]:
    heights = _as_heights(given, "limits")
    if len(heights) != 2 or heights[0] == heights[1]:
        raise InputError(f"limits must be two different heights, not {shown(given)}.")
    return heights[0], heights[1]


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
        given = as_labelled_vector(labels)
        if isinstance(given, pd.Series):
            given = matched_by_label(given, tree.labels, "labels")
        texts = list(map(str, as_labels(given, hierarchy.n)))  # type: ignore[arg-type]
    sizes = hierarchy.layout.sizes
    tips = branches.tips if texts else ()
    return canvas.shortened(
        [texts[tip] if tip < hierarchy.n else f"({sizes[tip]:,})" for tip in tips]
    )
