"""Drawing any tree."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import chain
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import GroupsLike, LabelsLike, VariablesLike
from pyhclust.messages._arguments import as_flag, as_number, as_whole_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import printable, shown
from pyhclust.plotting.dendrograms import _marks as marks
from pyhclust.plotting.dendrograms._circular import Circle, Circular
from pyhclust.plotting.dendrograms._split_key import Split, lettered_splits
from pyhclust.plotting.dendrograms._straight import HeightAxis, Straight
from pyhclust.plotting.dendrograms._tree_groups import chosen_groups, picked_groups, tested_groups
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import ORIENTATIONS, Branches
from pyhclust.plotting.parts._canvas import Axes, Size, mpl
from pyhclust.plotting.parts._colours import Palette
from pyhclust.plotting.parts._labels import PLAIN_TEXT, AxisLabels, chosen_texts, shortened
from pyhclust.plotting.parts._legends import Legend
from pyhclust.plotting.parts._painter import paint
from pyhclust.plotting.parts._variables import Missing, Variable, as_annotations
from pyhclust.primer._simprof import Simprof
from pyhclust.resampling._pvclust import Pvclust
from pyhclust.runtime._arrays import Bools
from pyhclust.trees._coordinates import first_merge_for
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, tree_in

_MOST_HANG = 10.0


@with_hints_for_r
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
    box_color: Any = None,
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
    color_labels: bool = True,
    marker: str | None = None,
    bands: bool = True,
    limits: tuple[float, float] | None = None,
    ticks: Iterable[float] | None = None,
    title: str | None = None,
    legend: bool = True,
    figsize: Size | None = None,
) -> Axes:
    """Draw a dendrogram, as R's ``plot`` of a tree does.

    It also does the work of ``rect.hclust``, dendextend's ``color_branches``, factoextra's
    ``fviz_dend`` and WGCNA's ``plotDendroAndColors``.

    Parameters
    ----------
    tree : Tree or Pvclust
        A result of `pvclust` is drawn with the AU and BP values of each cluster, in percent, and
        its edge number.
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
        The colours of the groups, or of `color_by` if there are no groups. For groups, the colours
        of a short list are used again with a warning, but not for two that stand side by side.
    boxes : bool
        Draw a box around each group. For a result of `pvclust` with no other groups, box the
        clusters that `pvpick` picks, as R's ``pvrect`` does. Objects with a negative label, or in
        group 0 of the dynamic cut, are unassigned and get none.
    box_color : colour or list of colours, optional
        Draw boxes in these colours, from left to right, and leave the tree black, as the ``border``
        of ``rect.hclust`` does.
    alpha : float
        The AU value that a cluster of `pvclust` must reach to get a box.
    simprof : Simprof, optional
        The result of a test down this tree. Its groups are coloured, and the branches that it does
        not support are dashed. A tree from `unctree` or `linktree` shows its own tests. For
        `linktree`, the twelve largest supported splits are lettered, and their inequalities stand
        above the tree.
    color_by : one value for each object, optional
        Colour the leaves and their labels by a known variable, such as the species.
    annotations : DataFrame or Series, optional
        Draw a bar under the leaves for each column, with a legend. Rows are matched by label.
    annotation_colors : dict, optional
        A palette for any of those columns, by name. For the colours of a heatmap of the same
        variables, pass its result's ``annotation_colors``.
    orientation : {"top", "bottom", "left", "right", "circular"}
        The side at which the root stands. In a circular tree it is in the middle, and the
        annotations are rings. With the root at a side, the first leaf is at the top.
    hang : float, optional
        Hang each leaf this share of the tree's height below its merge, as R does with 0.1. By
        default the leaves are level.
    truncate : int, optional
        Draw only the top of the tree, with at most this many tips. Each shows its size.
    labels : bool, or one label for each object
        False leaves the labels out, and other labels replace the tree's own. To mark a few
        leaves, give the others a blank label.
    label_size : float, optional
        The size of the labels in points. By default they are as large as fits. If that is too small
        to read, they are left out with a warning.
    color_labels : bool
        False leaves the labels black, whatever colours their leaves have.
    marker : str, optional
        A matplotlib marker to draw on every node, such as "o".
    bands : bool
        False hides the bands of a multidendrogram.
    limits : pair of floats, optional
        The ends of the height axis, from the leaves to the root.
    ticks : sequence of floats, optional
        The heights to mark on that axis.
    title : str, optional
        A title above the tree.
    legend : bool
        False leaves out the legends.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        Save the figure with ``ax.figure.savefig("tree.pdf")``.

    See Also
    --------
    cutree : The groups themselves.
    plot_boxes : Add the boxes of further cuts.
    plot_tanglegram : Two trees face to face.
    heatmap : A table with its trees.

    Examples
    --------
    >>> tree = ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2")
    >>> ph.plot(tree, k=4, boxes=True).figure.savefig("arrests.png")
    """
    bootstrap, tree = tree if isinstance(tree, Pvclust) else None, tree_in(tree)
    orientation = match_choice(orientation, (*ORIENTATIONS, "circular"), "orientation")
    branches = _branches_of(tree, orientation, hang, truncate)
    boxes = as_flag(boxes, "boxes") or box_color is not None
    tested, is_supported = tested_groups(tree, simprof)
    found = chosen_groups(tree, k, h, left_to_right, groups)
    if found is None:
        found = picked_groups(bootstrap, alpha) if bootstrap and boxes else tested
    if boxes and found.of_objects is None:
        raise InputError(
            f"{named('boxes')} needs groups" + advice(": give {k}, {h} or {groups}.", ".")
        )
    taken = marks.P_VALUE_LEGEND.colours * (bootstrap is not None)
    coloured = marks.ColouredGroups(branches, found, palette, box_color, taken)
    of_leaves, bars, known = _variables(
        tree, coloured, palette, color_by, annotations, annotation_colors, taken
    )
    legends = [*[marks.P_VALUE_LEGEND] * bool(taken), *coloured.legends(known), *known]
    heights = HeightAxis(tree._height_title(), _as_limits(limits), _as_heights(ticks), found.line)
    if orientation == "circular":
        branches = coloured.branches = Circle(branches, heights, bars)
    frame = (Circular if isinstance(branches, Circle) else Straight)(
        branches,  # type: ignore[arg-type]
        heights,
        AxisLabels(_tip_texts(tree, branches, labels), "tips" if truncate else "objects"),
        canvas.as_points(label_size, "label_size"),
        bars,
        legends * as_flag(legend, "legend"),
        lettered_splits(tree, branches),
    )

    with canvas.fonts_for(canvas.room_of(ax, figsize)):
        ax, colours = frame.axes(ax, figsize), coloured.node_colours()
        _draw_title(ax, title, frame.splits)
        _draw_branches(ax, branches, colours, is_supported, as_flag(bands, "bands"), marker)
        of_tips = colours[branches.tips].tolist()
        of_tips = of_tips if of_leaves is None else marks.dot_the_leaves(ax, branches, of_leaves)
        of_tips = (
            of_tips if as_flag(color_labels, "color_labels") else [canvas.ink()] * len(of_tips)
        )
        inches, floor = frame.draw_around(ax, of_tips)
        marks.Drawing(branches, floor).leave_on(ax)
        if boxes:
            coloured.draw_boxes(ax, floor)
        coloured.draw_numbers(ax, inches)
        if bootstrap is not None:
            marks.write_p_values(ax, branches, bootstrap.edges, inches)
    return ax


def _draw_title(ax: Axes, title: str | None, splits: list[Split]) -> None:
    """LINKTREE's key has the usual place of a title, which then goes above it."""
    if title is not None and not splits:
        ax.set_title(printable(title), **PLAIN_TEXT)
    elif title is not None:
        key = ax.set_title("", loc="left")
        looks = {"fontsize": "large", "va": "bottom", "textcoords": "offset points", **PLAIN_TEXT}
        ax.annotate(printable(title), (0, 1), (0, 4), xycoords=key, **looks)


def _draw_branches(
    ax: Axes, branches: Branches, colours: Any, is_supported: Bools, bands: bool, marker: str | None
) -> None:
    branches.draw(ax, colours, is_supported)
    if bands:
        branches.draw_bands(ax)
    if marker is not None:
        points = branches.points(branches.coordinates, branches.heights)
        ax.scatter(*points.T, s=14, marker=_as_marker(marker), c=colours, zorder=3)


def _branches_of(
    tree: Tree, orientation: str, hang: float | None, truncate: int | None
) -> Branches:
    hierarchy = hierarchy_of(tree)
    hang = None if hang is None or as_number(hang, "hang") < 0 else min(float(hang), _MOST_HANG)
    root_at = "top" if orientation == "circular" else orientation
    most_tips = hierarchy.n if truncate is None else as_whole_number(truncate, "truncate", 2)
    return Branches(hierarchy, root_at, hang, first_merge_for(hierarchy, most_tips))


def _variables(
    tree: Tree,
    groups: marks.ColouredGroups,
    palette: Palette,
    color_by: Any,
    annotations: Any,
    annotation_colors: Any,
    taken: list[str],
) -> tuple[Variable | None, list[Variable], list[Legend]]:
    """The variable that colours the leaves, those of the bars, and the legends of both."""
    of_leaves = as_annotations(color_by, tree.labels, len(tree.leaves), "color_by")
    of_bars = as_annotations(annotations, tree.labels, len(tree.leaves), "annotations")
    if of_leaves.shape[1] > 1:
        raise InputError("color_by takes one variable. To show several, pass them as annotations.")
    if of_bars.shape[1] and groups.branches.first_merge:
        raise InputError("annotations need every leaf, so they cannot be drawn with truncate.")
    painted = paint(
        [of_leaves, of_bars],
        annotation_colors,
        [*taken, *groups.colouring.by_name.values()],
        groups=groups.colouring,
        first_palette=None if groups.colouring.names else palette,
    )
    leaves, bars = painted.variables
    missing = Missing.among([*leaves, *bars], others=[*painted.taken, canvas.paper()])
    bars = [bar.taking(groups.branches.tips) for bar in missing.shown_in(bars)]
    legends = [*chain(*painted.legends.values()), *missing.legends()]
    return next(iter(missing.shown_in(leaves)), None), bars, legends


def _as_marker(marker: str) -> Any:
    try:
        return mpl("markers").MarkerStyle(marker)
    except (TypeError, ValueError):
        raise InputError(f"marker must be one of matplotlib's, not {shown(marker)}.") from None


def _as_heights(given: Any) -> list[float] | None:
    if given is None:
        return None
    if isinstance(given, str) or not np.iterable(given):
        raise InputError(f"ticks must be a list of heights, not {shown(given)}.")
    return [as_number(height, "Each of ticks") for height in given]


def _as_limits(given: Any) -> tuple[float, float] | None:
    if given is None:
        return None
    limits = canvas.as_pair(given, "limits", "two different heights")
    if limits[0] == limits[1]:
        raise InputError(f"limits must be two different heights, not {shown(given)}.")
    return limits


def _tip_texts(tree: Tree, branches: Branches, labels: Any) -> list[str]:
    n, sizes = branches.hierarchy.n, branches.hierarchy.layout.sizes
    texts = chosen_texts(labels, tree.labels, n, "labels")
    tips = branches.tips if texts else ()
    return shortened(texts[tip] if tip < n else f"({sizes[tip]:,})" for tip in tips)
