"""R's `pheatmap`, `heatmap`, `heatmap.2` and ComplexHeatmap's `Heatmap`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.agglomerative._linkages import match_method
from pyhclust.inputs._kinds import DistLike, LabelsLike, TableLike, VariablesLike
from pyhclust.inputs._labels import Series
from pyhclust.messages._arguments import as_flag, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import listed, summary
from pyhclust.ordering._clustering import Clustering
from pyhclust.ordering._conventions import CONVENTIONS
from pyhclust.plotting.heatmaps._annotations import Decoration
from pyhclust.plotting.heatmaps._description import (
    Description,
    SideArguments,
    as_point_pair,
    describe,
)
from pyhclust.plotting.heatmaps._figure import Drawn, draw
from pyhclust.plotting.heatmaps._layout import for_each_side
from pyhclust.plotting.heatmaps._shading import Shading
from pyhclust.plotting.heatmaps._values import Values
from pyhclust.plotting.parts._canvas import Axes, Size, as_points, fonts_for, room_of
from pyhclust.plotting.parts._colours import Palette
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._linkage import TreeLike
from pyhclust.trees._tree import Tree


@dataclass(frozen=True, eq=False, repr=False)
class Heatmap:
    """The result of `heatmap`.

    Attributes
    ----------
    row_order, col_order : ndarray
        The rows from top to bottom and the columns from left to right, counted from 0.
    row_tree, col_tree : Tree or None
        The trees, rotated as the R function rotates them. Their ``order`` is R's ``rowInd`` and
        ``colInd``, so for "heatmap" and "heatmap.2" the rows are listed from the bottom up. A side
        that is split by groups has no single tree.
    row_groups, col_groups : Series or None
        If a side is cut or split, the groups between the gaps, in the order of the input.
    data : DataFrame
        The values as they are drawn: scaled, and in the order of the figure.
    ax : matplotlib Axes
        The Axes that holds the cells.
    row_positions, col_positions : ndarray
        Where on `ax` each row and each column is centred, in the order of the input. A cell is 1 by
        1, and a gap moves the cells after it.
    colorbar : matplotlib Colorbar or None
        The colour bar of the cells.
    axes : dict
        Each panel that was drawn, by the names "cells", "colorbar", "row_tree", "row_titles",
        "row_annotations", and the last three with "col" too.
    annotation_colors : dict
        The colours of each annotation. Pass it to another figure to give that the same ones.
    figure : matplotlib Figure
        Save it with ``figure.savefig("heatmap.pdf")``.
    """

    row_order: Ints
    col_order: Ints
    row_tree: Tree | None
    col_tree: Tree | None
    row_groups: Series | None
    col_groups: Series | None
    data: pd.DataFrame
    ax: Axes
    row_positions: Floats = field(default_factory=lambda: np.empty(0))
    col_positions: Floats = field(default_factory=lambda: np.empty(0))
    colorbar: Any = None
    axes: dict[str, Axes] = field(default_factory=dict)
    annotation_colors: dict[Any, Palette] = field(default_factory=dict)

    @property
    def figure(self) -> Any:
        return self.ax.figure

    def __repr__(self) -> str:
        facts = {
            "rows": f"{len(self.row_order):,}, from the top: {listed(self.data.index)}",
            "columns": f"{len(self.col_order):,}, from the left: {listed(self.data.columns)}",
        }
        return summary("Heatmap", facts)


@with_hints_for_r
def heatmap(
    x: TableLike | DistLike,
    like: str = "pheatmap",
    scale: str | None = None,
    row_tree: TreeLike | str | bool | None = None,
    col_tree: TreeLike | str | bool | None = None,
    row_annotations: VariablesLike | None = None,
    col_annotations: VariablesLike | None = None,
    *,
    metric: str = "euclidean",
    col_metric: str | None = None,
    method: str = "complete",
    check_squaring: bool = True,
    row_k: int | None = None,
    col_k: int | None = None,
    row_split: VariablesLike | int | None = None,
    col_split: VariablesLike | int | None = None,
    cluster_slices: bool = True,
    row_gaps: Iterable[int] | int | None = None,
    col_gaps: Iterable[int] | int | None = None,
    cmap: Any = None,
    limits: tuple[float, float] | None = None,
    breaks: Iterable[float] | None = None,
    center: float | None = None,
    na_color: Any = None,
    border_color: Any = None,
    cell_text: Any = False,
    legend: bool | Iterable[Any] = True,
    legend_title: str | None = None,
    annotation_colors: Mapping[Any, Palette] | None = None,
    row_labels: bool | LabelsLike = True,
    col_labels: bool | LabelsLike = True,
    title: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    font_size: float | None = None,
    row_font_size: float | None = None,
    col_font_size: float | None = None,
    col_angle: float | None = None,
    cell_size: float | tuple[float | None, float | None] | None = None,
    tree_size: float | tuple[float | None, float | None] | None = None,
    sides: Mapping[str, str] | None = None,
    slice_titles: Any = None,
    gap_size: float | tuple[float | None, float | None] | None = None,
    frame: bool = False,
    color_branches: bool | int | Mapping[str, bool | int] = False,
    annotation_styles: Mapping[Any, str] | None = None,
    ax: Axes = None,
    figsize: Size | None = None,
) -> Heatmap:
    """Draw a heatmap with trees, with its rows and columns in the order that R gives them.

    R's four heatmap functions put the same table in four different orders. They differ in whether
    they scale before or after clustering, in how they rotate the branches, and in whether the first
    row is at the top. `like` chooses which of them to follow.

    Parameters
    ----------
    x : table or Dist
        A table of numbers, of true and false, or of categories, which are not clustered. A `Dist`
        gives the heatmap of the distances between the samples, with their one tree on both sides.
    like : {"pheatmap", "heatmap", "heatmap.2", "ComplexHeatmap"}
        The R function whose order, default scaling and colours to use.
    scale : {"none", "row", "column"}, optional
        Turn each row or each column into z-scores. The default is "row" for "heatmap", and "none"
        for the others. "pheatmap" and "ComplexHeatmap" cluster the z-scores, while the other two
        only colour by them.
    row_tree, col_tree : Tree, str or False, optional
        A ready tree is matched by label, and is not rotated. False leaves that side unclustered.
        "olo", "dendsort" or "ladderize" clusters it, and rotates the tree by `order_leaves`.
    row_annotations, col_annotations : DataFrame or Series, optional
        Draw a bar with a legend for each column of this table, whose rows are matched by label.
        Text and categories get distinct colours, and so do group numbers such as 1, 2, 3. Other
        numbers and dates get a gradient.
    metric : str
        A metric of `dist` or `vegdist`, or "pearson", "spearman" or "kendall" for 1 minus
        correlation. As in pheatmap, "correlation" means "pearson".
    col_metric : str, optional
        Another metric for the columns.
    method : str
        A method of `hclust`.
    check_squaring : bool
        False silences the `SquaringWarning` of `hclust`.
    row_k, col_k : int, optional
        Cut that side's tree into this many groups, and leave a gap between them, as pheatmap's
        ``cutree_rows`` and ``cutree_cols`` do. The order stays the same.
    row_split, col_split : groups or int, optional
        Split that side into slices with titles, as ComplexHeatmap does. Known groups are matched by
        label, and each gets a tree of its own. A number cuts the side's tree into so many slices. A
        table of several variables splits by them all, and a `Dist` is split alike on both sides.
    cluster_slices : bool
        Whether to order the slices of known groups by clustering their means. If False, they stand
        in the order of their names, or of a Categorical's levels.
    row_gaps, col_gaps : ints, optional
        Leave a gap after so many rows or columns, as in ``[10, 14]``.
    cmap : name of a colormap, colormap, or list of colours, optional
        The colours from the least value to the greatest, such as ``["navy", "white", "red"]``. For
        a table of categories, a list or a dict with a colour for each. "ComplexHeatmap" blends
        colours in the Lab space, and the others in RGB.
    limits : pair of floats, optional
        The values at the two ends of the colour bar. Values beyond them get the end colours.
    breaks : floats, optional
        The values at which the colour steps, as in pheatmap. If `cmap` lists as many colours as
        there are breaks, "pheatmap" keeps the last for greater values, while with any other `like`
        each stands at its break and they are blended, as by ``colorRamp2``.
    center : float, optional
        The value that gets the middle colour.
    na_color : colour, optional
        The colour of missing values. By default it is a grey that is unlike the other colours.
    border_color : colour or False, optional
        The colour of the lines between the cells. By default, large cells have white ones.
    cell_text : bool, str or table
        Write in each cell. True writes its value with two decimals, and a format such as "%.1f" or
        "{:.0%}" writes it so. A table of text, such as stars for p-values, is matched by label.
    legend : bool or list
        False leaves out the colour bar and the legends. A list names the ones to show, in order, as
        in ``["cells", "sex"]``, where "cells" is the colour bar.
    legend_title : str, optional
        The title of the colour bar, such as "log2 counts".
    annotation_colors : dict, optional
        A palette for any of the annotations, by name, as in ``{"sex": {"f": "teal", "m": "gold"},
        "age": "Greys"}``. It may name variables that are not shown, so one dict serves a whole
        paper, but a name that looks misspelt gets a warning. A list with too few colours is an
        error for categories, and a gradient for numbers.
    row_labels, col_labels : bool, or one label for each row or column
        False leaves the labels out, and other labels replace the table's own. To mark a few rows
        among many, give the others a blank label.
    title, xlabel, ylabel : str, optional
        A title above the heatmap, for its columns, and for its rows.
    font_size : float, optional
        The size of the text in points. Labels that would not fit are smaller, with a warning.
    row_font_size, col_font_size : float, optional
        The exact size of that side's labels, in points.
    col_angle : float, optional
        The angle of the columns' labels in degrees, such as 0 or 45. The default is 90.
    cell_size : float or pair of floats, optional
        The width and the height of a cell in points. The figure is then as large as they need.
    tree_size : float or pair of floats, optional
        The width of the rows' tree and the height of the columns', in points. With 0 a tree is not
        drawn, but still gives the order.
    sides : dict, optional
        Move parts to other sides, as in ``{"row_labels": "left", "legends": "bottom"}``. The parts
        are "row_labels", "row_tree", "row_annotations", "row_annotation_names" and "row_titles",
        the same with "col", and "legends". The sides are "left", "right", "top" and "bottom".
    slice_titles : str, list, False or dict, optional
        The titles of the slices: a format such as "Cluster {}", a title for each as they stand, or
        False for none. For one side, give ``{"row": "Cluster {}"}``, where a dict may also give
        some groups new titles.
    gap_size : float or pair of floats, optional
        The width of the gaps between columns and the height of those between rows, in points.
    frame : bool
        Draw a line around each block of cells, as ComplexHeatmap's ``border`` does.
    color_branches : bool, int or dict
        True gives the branches of each slice a colour. A number cuts both trees into so many
        coloured groups, and ``{"row": 4}`` cuts one.
    annotation_styles : dict, optional
        Draw some annotations of numbers as a "bar" chart or as "points", as in ``{"age": "bar"}``.
        A cross marks a missing value.
    ax : matplotlib Axes, optional
        Draw the cells here, with the trees and legends around them. The Axes shrinks as far as
        those need.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches. By default it is at most 12 each way.

    Returns
    -------
    Heatmap
        The orders, the trees and the figure.

    See Also
    --------
    plot : A dendrogram with bars of known variables.
    hclust_points : A tree for more rows than a distance matrix can hold.

    Notes
    -----
    A row with one value throughout has no z-scores and no correlations, and the error names it.
    Distances skip a missing value as `dist` does, and a correlation uses the columns that both rows
    have.

    Where there are more rows than pixels, neighbours are averaged, so that none is lost. Categories
    are never blended: each keeps its share of the pixels, and a rare one shows wherever it occurs.
    A PDF or an SVG gets at most 2,000 rows. The orders and ``data`` still hold every row.

    Examples
    --------
    >>> found = ph.heatmap(ph.datasets.load("mtcars"), scale="column", row_k=3)
    >>> found.data.index[:2].tolist()
    ['Hornet 4 Drive', 'Valiant']
    >>> found.figure.savefig("cars.pdf")
    """
    like = match_choice(like, CONVENTIONS, "like")
    room, font = room_of(ax, figsize), as_points(font_size, "font_size")
    cell_width, cell_height = as_point_pair(cell_size, "cell_size")
    tree_width, tree_height = as_point_pair(tree_size, "tree_size", may_be_zero=True)
    gap_width, gap_height = as_point_pair(gap_size, "gap_size", may_be_zero=True)
    row_titles, col_titles = for_each_side(slice_titles, "slice_titles", None)
    row_branches, col_branches = for_each_side(color_branches, "color_branches", False)
    clustering = Clustering(
        CONVENTIONS[like],
        match_method(method),
        check_squaring=as_flag(check_squaring, "check_squaring"),
        orders_slices=as_flag(cluster_slices, "cluster_slices"),
    )
    rows = SideArguments(
        *("row", row_tree, metric, row_k, row_split, row_annotations, row_labels, row_gaps),
        *(row_font_size, ylabel, cell_height, tree_width, gap_height, row_titles, row_branches),
    )
    columns = SideArguments(
        *("column", col_tree, col_metric or metric, col_k, col_split, col_annotations, col_labels),
        *(col_gaps, col_font_size, xlabel, cell_width, tree_height, gap_width),
        *(col_titles, col_branches, col_angle),
    )
    shading = Shading(like, cmap, limits, breaks, center, legend_title)
    decoration = Decoration(
        *(na_color, annotation_colors, border_color, frame, cell_text, legend, title),
        *(sides, annotation_styles),
    )
    description = describe(Values.of(x), scale, clustering, (rows, columns), shading, decoration)
    with fonts_for(room, font):
        return _result(description, draw(description, ax, figsize, font is not None))


def _result(description: Description, drawn: Drawn) -> Heatmap:
    rows, columns = description.sides
    return Heatmap(
        *(rows.order, columns.order, rows.tree, columns.tree, rows.groups, columns.groups),
        data=description.values.as_drawn(rows.order, columns.order),
        ax=drawn.axes["cells"],
        row_positions=drawn.rows[np.argsort(rows.order)],
        col_positions=drawn.columns[np.argsort(columns.order)],
        colorbar=drawn.colorbar,
        axes=drawn.axes,
        annotation_colors=description.palettes,
    )
