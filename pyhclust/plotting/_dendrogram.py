"""Drawing any tree."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import GroupsLike, LabelsLike, VariablesLike
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts import _marks as marks
from pyhclust.plotting.parts._branches import OPPOSITE, ORIENTATIONS, Branches
from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, Size, mpl
from pyhclust.plotting.parts._colours import Palette
from pyhclust.plotting.parts._labels import AxisLabels, chosen_texts, inches_along, shortened
from pyhclust.plotting.parts._legends import Legend, Swatches, draw_legends, width_of
from pyhclust.plotting.parts._split_key import draw_key, inches_for_key, lettered_splits
from pyhclust.plotting.parts._tree_groups import chosen_groups, picked_groups, tested_groups
from pyhclust.plotting.parts._variables import (
    Painter,
    Variable,
    as_annotations,
    draw_bars,
    inches_for_bars,
    missing_legend,
)
from pyhclust.primer._simprof import Simprof
from pyhclust.resampling._pvclust import Pvclust
from pyhclust.runtime._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.runtime._messages import counted, shown, warn
from pyhclust.runtime._terms import advice, named
from pyhclust.trees._coordinates import first_merge_for
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, tree_in

_MOST_HANG = 10.0
_INCHES_OF_TREE, _INCHES_OF_MARGIN = 4.0, 0.8


def plot(
    tree: AnyTree,
    k: int | None = None,
    ax: Axes = None,
    *,
    h: float | None = None,
    left_to_right: bool = False,
    groups: GroupsLike | None = None,
    palette: Palette = None,
    boxes: bool = False,
    alpha: float = 0.95,
    simprof: Simprof | None = None,
    color_by: GroupsLike | None = None,
    annotations: VariablesLike | None = None,
    annotation_colors: Mapping[Any, Palette] | None = None,
    orientation: str = "top",
    hang: float | None = None,
    truncate: int | None = None,
    labels: bool | LabelsLike = True,
    label_size: float | None = None,
    marker: str | None = None,
    bands: bool = True,
    limits: tuple[float, float] | None = None,
    ticks: Iterable[float] | None = None,
    figsize: Size | None = None,
) -> Axes:
    """Draw a dendrogram, as R's ``plot`` of a tree does.

    It also does the work of ``rect.hclust``, dendextend's ``color_branches``, factoextra's
    ``fviz_dend`` and WGCNA's ``plotDendroAndColors``.

    Parameters
    ----------
    tree : Tree or Pvclust
        A result of `pvclust` is drawn with the AU and BP values of each cluster, in percent.
    k : int, optional
        Cut the tree into this many groups, colour them, and number them as `cutree` does.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure, of at most 12 inches each way.
    h : float, optional
        Cut the tree at this height instead, and draw the cut as a dashed line.
    left_to_right : bool
        Number the groups of the cut in the order in which they stand.
    groups : one entry for each object, optional
        Colour the branches by any other partition, such as that of `cutree_dynamic` or `kmeans`. A
        Series is matched by label.
    palette : list of colours, name of a colormap, or dict, optional
        The colours of the groups, or of `color_by` if there are no groups. If a list is too short,
        its colours are used again, but not for two groups that stand side by side.
    boxes : bool
        Draw a box around each group. For a result of `pvclust` with no other groups, box the
        clusters that `pvpick` picks, as R's ``pvrect`` does.
    alpha : float
        The AU value that a cluster of `pvclust` must reach to get a box.
    simprof : Simprof, optional
        The result of a test down this tree. Its groups are coloured, and the branches that it does
        not support are dashed. A tree from `unctree` or `linktree` shows its own tests.
    color_by : one value for each object, optional
        Colour the leaves and their labels by a known variable, such as the species.
    annotations : DataFrame or Series, optional
        Draw a bar under the leaves for each column, with a legend. Rows are matched by label.
    annotation_colors : dict, optional
        A palette for any of those columns, by name.
    orientation : {"top", "bottom", "left", "right"}
        The side at which the root stands.
    hang : float, optional
        Hang each leaf this share of the tree's height below its merge, as R does with 0.1. By
        default the leaves are level.
    truncate : int, optional
        Draw only the top of the tree, with at most this many tips. Each shows its size.
    labels : bool, or one label for each object
        False leaves the labels out, and other labels replace the tree's own.
    label_size : float, optional
        The size of the labels in points. By default they are as large as fits. If that is too small
        to read, they are left out with a warning.
    marker : str, optional
        A matplotlib marker to draw on every node, such as "o".
    bands : bool
        False hides the bands of a multidendrogram.
    limits : pair of floats, optional
        The ends of the height axis, from the leaves to the root.
    ticks : sequence of floats, optional
        The heights to mark on that axis.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        Save the figure with ``ax.figure.savefig("tree.pdf")``.

    See Also
    --------
    cutree : The groups themselves.
    plot_tanglegram : Two trees face to face.
    heatmap : A table with its trees.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2")
    >>> ph.plot(tree, k=4, boxes=True).figure.savefig("arrests.png")
    """
    bootstrap, tree = tree if isinstance(tree, Pvclust) else None, tree_in(tree)
    branches, boxes = _branches_of(tree, orientation, hang, truncate), as_flag(boxes, "boxes")
    tested, is_supported = tested_groups(tree, simprof)
    found = chosen_groups(tree, k, h, left_to_right, groups)
    if found is None:
        found = picked_groups(bootstrap, alpha) if bootstrap and boxes else tested
    if boxes and found.of_objects is None:
        raise InputError(
            f"{named('boxes')} needs groups" + advice(": give {k}, {h} or {groups}.", ".")
        )
    coloured = marks.ColouredGroups(branches, found, palette)
    of_leaves, bars, known = _variables(
        tree, coloured, palette, color_by, annotations, annotation_colors
    )
    legends = [marks.P_VALUE_LEGEND] * (bootstrap is not None) + coloured.legends(known) + known
    names = AxisLabels(_tip_texts(tree, branches, labels), "tips" if truncate else "objects")
    size = None if label_size is None else _as_font_size(label_size)
    drawing = _Drawing(tree, branches, names, bars, legends)

    ax = canvas.given_or_new_axes(ax, drawing.default_size(size), figsize)
    colours = coloured.node_colours()
    branches.draw(ax, colours, is_supported)
    if as_flag(bands, "bands"):
        branches.draw_bands(ax)
    if marker is not None:
        points = branches.points(branches.coordinates, branches.heights)
        ax.scatter(*points.T, s=14, marker=_as_marker(marker), c=colours, zorder=3)
    drawing.draw_height_axis(ax, limits, ticks, found.line)
    if boxes:
        coloured.draw_boxes(ax)
    tip_colours = colours[branches.tips].tolist()
    if of_leaves is not None:
        tip_colours = _dot_the_leaves(ax, branches, of_leaves)
    inches = drawing.draw_surroundings(ax, tip_colours, size)
    coloured.draw_numbers(ax, inches)
    if bootstrap is not None:
        _write_p_values(ax, branches, bootstrap)
    return ax


def _branches_of(
    tree: Tree, orientation: str, hang: float | None, truncate: int | None
) -> Branches:
    hierarchy = hierarchy_of(tree)
    hang = None if hang is None or as_number(hang, "hang") < 0 else min(float(hang), _MOST_HANG)
    root_at = match_choice(orientation, ORIENTATIONS, "orientation")
    most_tips = hierarchy.n if truncate is None else as_whole_number(truncate, "truncate", 2)
    return Branches(hierarchy, root_at, hang, first_merge_for(hierarchy, most_tips))


def _variables(
    tree: Tree,
    groups: marks.ColouredGroups,
    palette: Palette,
    color_by: Any,
    annotations: Any,
    annotation_colors: Any,
) -> tuple[Variable | None, list[Variable], list[Legend]]:
    """The variable that colours the leaves, those of the bars, and the legends of both."""
    of_leaves = as_annotations(color_by, tree.labels, len(tree.leaves), "color_by")
    of_bars = as_annotations(annotations, tree.labels, len(tree.leaves), "annotations")
    if of_leaves.shape[1] > 1:
        raise InputError("color_by takes one variable. To show several, pass them as annotations.")
    if of_bars.shape[1] and groups.branches.first_merge:
        raise InputError("annotations need every leaf, so they cannot be drawn with truncate.")
    colours_used = len(groups.colouring.names) if palette is None else 0
    painter = Painter(annotation_colors, [of_leaves, of_bars], groups.colouring, colours_used)
    leaves = painter.variables(of_leaves, None if groups.colouring.names else palette)
    bars = painter.variables(of_bars)
    legends = painter.legends() + [missing_legend()] * painter.has_missing()
    return leaves[0] if leaves else None, bars, legends


@dataclass(frozen=True)
class _Drawing:
    """A tree with all that stands around it, which together decide the size of the figure."""

    tree: Tree
    branches: Branches
    names: AxisLabels
    bars: list[Variable]
    legends: list[Legend]

    def default_size(self, label_size: float | None) -> Size:
        along = _INCHES_OF_MARGIN + inches_along(len(self.branches.tips))
        across = _INCHES_OF_TREE + self.names.inches_across(label_size) + inches_for_bars(self.bars)
        is_upright = self.branches.leaf_axis == "x"
        width, height = (along, across + 0.3) if is_upright else (across + 0.3, along)
        splits = lettered_splits(self.tree, self.branches)
        width = max(width, 6) if splits else width
        key = inches_for_key(splits, min(width, canvas.PAGE_INCHES) - _INCHES_OF_MARGIN)
        room = _INCHES_OF_TREE if is_upright else min(height, canvas.PAGE_INCHES) - 1
        return width + width_of(self.legends, room), height + key

    def draw_height_axis(self, ax: Axes, limits: Any, ticks: Any, cut: float | None) -> None:
        limits = None if limits is None else _as_limits(limits)
        self.branches.frame(ax, self.tree._height_title(), limits, cut)
        if ticks is not None:
            getattr(ax, f"{self.branches.height_axis}axis").set_ticks(_as_heights(ticks))
        if cut is not None:
            marks.draw_cut(ax, self.branches, cut)

    def draw_surroundings(self, ax: Axes, colours: list[str], size: float | None) -> float:
        """Returns the length of the axis of the leaves, in inches."""
        branches, axis = self.branches, self.branches.leaf_axis
        names_at = "left" if axis == "x" else "top"
        positions = np.arange(len(branches.tips), dtype=float)
        draw_bars(ax, OPPOSITE[branches.root_at], self.bars, branches.tips, positions, names_at)
        ax.tick_params(axis, pad=3 + inches_for_bars(self.bars) * POINTS_PER_INCH)
        getattr(ax, f"{axis}axis").labelpad += inches_for_bars(self.bars) * POINTS_PER_INCH

        inches = canvas.settled_inches(ax)
        labelled = self.names.inches_across(size)
        width, height = (inches[each] - labelled * (each != axis) for each in "xy")
        splits = lettered_splits(self.tree, branches)
        draw_key(ax, branches, splits, inches["x"] if branches.root_at == "left" else width)
        side = "left" if branches.root_at == "left" else "right"
        draw_legends(ax, self.legends, height - inches_for_key(splits, width), side)
        along = (canvas.settled_inches(ax) if splits or self.legends else inches)[axis]

        size = size or self.names.font(ax, axis, along * len(positions) / (len(positions) + 0.2))
        if size and branches.is_hanging and not self.bars:
            marks.hang_labels(ax, branches, self.names.texts, colours, size)
        else:
            self.names.draw(ax, axis, size, colours)
        if size and self.names.texts:
            getattr(ax, f"{axis}axis").labelpad = canvas.style("axes.labelpad")
        return along


def _dot_the_leaves(ax: Axes, branches: Branches, variable: Variable) -> list[str]:
    """Returns the colours of the labels. The pale end of a gradient could not be read as text."""
    is_leaf = branches.tips < branches.hierarchy.n
    leaves = branches.tips[is_leaf]
    points = branches.points(branches.coordinates[leaves], branches.heights[leaves])
    area = float(np.clip(500 / len(branches.tips), 2, 5)) ** 2
    ax.scatter(*points.T, s=area, c=variable.colours[leaves], linewidths=0, zorder=3, clip_on=False)
    to_hex, is_distinct = mpl("colors").to_hex, isinstance(variable.legend, Swatches)
    return [
        to_hex(variable.colours[tip])
        if tip < branches.hierarchy.n and is_distinct
        else canvas.ink()
        for tip in branches.tips
    ]


def _write_p_values(ax: Axes, branches: Branches, bootstrap: Pvclust) -> None:
    inches = canvas.settled_inches(ax)[branches.leaf_axis]
    if left_out := marks.write_p_values(ax, branches, bootstrap.edges, inches):
        warn(
            f"The p-values of {counted(left_out, 'small cluster')} would overlap others, so they "
            f"were left out. A larger {named('figsize')} shows more of them."
        )


def _as_marker(marker: str) -> Any:
    try:
        return mpl("markers").MarkerStyle(marker)
    except (TypeError, ValueError):
        raise InputError(f"marker must be one of matplotlib's, not {shown(marker)}.") from None


def _as_font_size(given: Any) -> float:
    if not 0 < as_number(given, "label_size") < np.inf:
        raise InputError(f"label_size must be a size in points, such as 8, not {shown(given)}.")
    return float(given)


def _as_heights(given: Any) -> list[float]:
    if isinstance(given, str) or not np.iterable(given):
        raise InputError(f"ticks must be a list of heights, not {shown(given)}.")
    return [as_number(height, "Each of ticks") for height in given]


def _as_limits(given: Any) -> tuple[float, float]:
    limits = canvas.as_pair(given, "limits", "two different heights")
    if limits[0] == limits[1]:
        raise InputError(f"limits must be two different heights, not {shown(given)}.")
    return limits


def _tip_texts(tree: Tree, branches: Branches, labels: Any) -> list[str]:
    n, sizes = branches.hierarchy.n, branches.hierarchy.layout.sizes
    texts = chosen_texts(labels, tree.labels, n, "labels")
    tips = branches.tips if texts else ()
    return shortened(texts[tip] if tip < n else f"({sizes[tip]:,})" for tip in tips)
