"""R's `pheatmap`, `heatmap`, `heatmap.2` and ComplexHeatmap's `Heatmap`."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.agglomerative._linkages import match_method
from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import match_metric
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, LabelsLike, TableLike, VariablesLike
from pyhclust.inputs._labels import Series, as_index
from pyhclust.inputs._table import Table, as_table
from pyhclust.inputs._value_checks import refuse_infinite, warn_if_unsquarable
from pyhclust.plotting.heatmaps._conventions import CONVENTIONS, Convention
from pyhclust.plotting.heatmaps._figure import Margin, draw_heatmap
from pyhclust.plotting.heatmaps._ordering import Clustering, Side, advice_to_drop
from pyhclust.plotting.parts._canvas import Axes, Size, as_pair
from pyhclust.plotting.parts._colours import Palette, as_colormap
from pyhclust.plotting.parts._labels import AxisLabels, chosen_texts
from pyhclust.plotting.parts._legends import ColourBar
from pyhclust.plotting.parts._variables import Painter, as_annotations, linear_scale, missing_legend
from pyhclust.runtime._arguments import as_flag, match_choice
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._messages import listed, printable, shown, summary, warn
from pyhclust.runtime._terms import named
from pyhclust.trees._linkage import TreeLike
from pyhclust.trees._tree import Tree

_EXTENDS = {
    (False, False): "neither",
    (True, False): "min",
    (False, True): "max",
    (True, True): "both",
}


@dataclass(frozen=True, eq=False, repr=False)
class Heatmap:
    """The result of `heatmap`.

    Attributes
    ----------
    row_order, col_order : ndarray
        The rows from top to bottom and the columns from left to right, counted from 0.
    row_tree, col_tree : Tree or None
        The trees, rotated as the R function rotates them. Their ``order`` is R's ``rowInd`` and
        ``colInd``, so for "heatmap" and "heatmap.2" the rows are listed from the bottom up.
    row_groups, col_groups : Series or None
        With `row_k` or `col_k`, the groups between the gaps, in the order of the input.
    data : DataFrame
        The values as they are drawn: scaled, and in the order of the figure.
    ax : matplotlib Axes
        The Axes that holds the cells.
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

    @property
    def figure(self) -> Any:
        return self.ax.figure

    def __repr__(self) -> str:
        facts = {
            "rows": f"{len(self.row_order):,}, from the top: {listed(self.data.index)}",
            "columns": f"{len(self.col_order):,}, from the left: {listed(self.data.columns)}",
        }
        return summary("Heatmap", facts)


def heatmap(
    x: TableLike | DistLike,
    like: str = "pheatmap",
    scale: str | None = None,
    row_tree: TreeLike | bool | None = None,
    col_tree: TreeLike | bool | None = None,
    row_annotations: VariablesLike | None = None,
    col_annotations: VariablesLike | None = None,
    *,
    metric: str = "euclidean",
    col_metric: str | None = None,
    method: str = "complete",
    check_squaring: bool = True,
    row_k: int | None = None,
    col_k: int | None = None,
    cmap: Any = None,
    limits: tuple[float, float] | None = None,
    legend_title: str | None = None,
    annotation_colors: Mapping[Any, Palette] | None = None,
    row_labels: bool | LabelsLike = True,
    col_labels: bool | LabelsLike = True,
    title: str | None = None,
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
        Missing values are drawn in grey. A `Dist` gives the heatmap of the distances between the
        samples, with their one tree on both sides.
    like : {"pheatmap", "heatmap", "heatmap.2", "ComplexHeatmap"}
        The R function whose order, default scaling and colours to use.
    scale : {"none", "row", "column"}, optional
        Turn each row or each column into z-scores. The default is "row" for "heatmap", and "none"
        for the others. "pheatmap" and "ComplexHeatmap" cluster the z-scores, while the other two
        only colour by them.
    row_tree, col_tree : Tree or False, optional
        A ready tree is matched by label, and is not rotated. False leaves that side unclustered.
    row_annotations, col_annotations : DataFrame or Series, optional
        Draw a bar with a legend for each column of this table, whose rows are matched by label.
        Text and categories get distinct colours, and so do group numbers such as 1, 2, 3. Other
        numbers get a gradient.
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
    cmap : name of a colormap, colormap, or list of colours, optional
        The colours from the least value to the greatest, such as ``["navy", "white", "red"]``.
    limits : pair of floats, optional
        The values at the two ends of the colour bar. Values beyond them get the end colours.
    legend_title : str, optional
        The title of the colour bar, such as "log2 counts".
    annotation_colors : dict, optional
        A palette for any of the annotations, by name, as in ``{"sex": {"f": "teal", "m": "gold"},
        "age": "Greys"}``.
    row_labels, col_labels : bool, or one label for each row or column
        False leaves the labels out, and other labels replace the table's own.
    title : str, optional
        A title above the heatmap.
    ax : matplotlib Axes, optional
        Draw the cells here, with the trees and legends around them. Give its figure
        ``layout="constrained"``, so that they get room.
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
    Beyond 2,000 rows or columns, neighbours are averaged in the picture, because no page could show
    each of them. The orders and ``data`` still hold every row.

    Examples
    --------
    >>> found = ph.heatmap(ph.datasets.load("mtcars"), scale="column", row_k=3)
    >>> found.data.index[:2].tolist()
    ['Hornet 4 Drive', 'Valiant']
    >>> found.figure.savefig("cars.pdf")
    """
    convention = CONVENTIONS[match_choice(like, CONVENTIONS, "like")]
    clustering = Clustering(
        convention, match_method(method), as_flag(check_squaring, "check_squaring")
    )
    metrics = [match_metric(metric), match_metric(col_metric or metric, "col_metric")]
    d = given_dist(x)
    if d is not None and set(metrics) != {"euclidean"}:
        warn(
            f"{named('metric')} and {named('col_metric')} were ignored, since the input holds "
            "dissimilarities already."
        )
    table = _as_cells(x) if d is None else Table(square_of(d.values), d.labels, d.labels)
    refuse_infinite(table)
    default = convention.default_scale if d is None else "none"
    scale = match_choice(default if scale is None else scale, ("none", "row", "column"), "scale")
    n, p = table.shape

    # Whatever can be refused is checked before the clustering, which may take long.
    frames = [
        as_annotations(row_annotations, table.labels, n, "row_annotations"),
        as_annotations(col_annotations, table.columns, p, "col_annotations"),
    ]
    painter = Painter(annotation_colors, frames)
    col_bars, row_bars = painter.variables(frames[1]), painter.variables(frames[0])
    row_texts = chosen_texts(row_labels, table.labels, n, "row_labels")
    col_texts = chosen_texts(col_labels, table.columns, p, "col_labels")
    is_clustered = _wants_tree(col_tree if scale == "column" else row_tree) and d is None
    scaled = _scaled(table, scale, convention, convention.clusters_scaled and is_clustered)
    if legend_title is None:
        legend_title = "z-score" if scale != "none" else "" if d is None else "distance"
    colours = cmap if cmap is not None else convention.colours if d is None else "Blues_r"
    bar = _colour_bar(
        scaled.values, printable(legend_title), colours, limits, convention, scale != "none"
    )

    if d is None:
        clustered = scaled if convention.clusters_scaled else table
        rows, columns = _sides_of_table(clustered, clustering, metrics, row_tree, col_tree)
    else:
        rows, columns = _sides_of_dist(d, table, clustering, row_tree, col_tree)
    rows, columns = (
        rows.cut(row_k, table.labels, "row_k"),
        columns.cut(col_k, table.columns, "col_k"),
    )
    cells = scaled.values[np.ix_(rows.order, columns.order)]
    legends = [bar, *painter.legends()]
    if painter.has_missing() or np.isnan(cells).any():
        legends.append(missing_legend(bar.colormap.get_bad()))
    left = Margin(rows, row_bars, AxisLabels.of(row_texts, rows.order, "rows", "row_labels"))
    top = Margin(
        columns, col_bars, AxisLabels.of(col_texts, columns.order, "columns", "col_labels")
    )
    ax = draw_heatmap(cells, left, top, bar, legends, title, ax, figsize)
    index, names = as_index(table.labels, n)[rows.order], as_index(table.columns, p)[columns.order]
    data = pd.DataFrame(cells, index, names, copy=False)
    return Heatmap(
        rows.order, columns.order, rows.tree, columns.tree, rows.groups, columns.groups, data, ax
    )


def _as_cells(x: Any) -> Table:
    table = as_table(x)
    if table.values.size == 0 or np.isnan(table.values).all():
        raise InputError(
            "x has no values to draw: it has {:,} rows and {:,} columns.".format(*table.shape)
        )
    return table


def _wants_tree(given: Any) -> bool:
    return given is None or (isinstance(given, bool | np.bool_) and bool(given))


def _side(given: Any, table: Table, noun: str, tree_runs_upward: bool, runs_upward: bool) -> Side:
    n = len(table.values)
    if given is None or isinstance(given, bool | np.bool_):
        return Side.without_tree(n, runs_upward)
    return Side.of(given, table.labels, n, noun, tree_runs_upward)


def _sides_of_table(
    table: Table, clustering: Clustering, metrics: list[str], row_tree: Any, col_tree: Any
) -> tuple[Side, Side]:
    convention, (n, p) = clustering.convention, table.shape
    if _wants_tree(row_tree) and n > 1:
        row_tree = clustering.tree_of_table(table, metrics[0], "row")
    rows = _side(row_tree, table, "row", convention.tree_runs_upward, convention.table_runs_upward)
    order = rows.order if convention.sorts_rows_first else slice(None)
    transposed = Table(table.values[order].T, table.columns, None)
    if _wants_tree(col_tree) and p > 1:
        col_tree = clustering.tree_of_table(transposed, metrics[1], "column")
    return rows, _side(col_tree, transposed, "column", False, False)


def _sides_of_dist(
    d: Dist, square: Table, clustering: Clustering, row_tree: Any, col_tree: Any
) -> tuple[Side, Side]:
    """One tree serves both sides, unless each was given its own."""
    trees = [row_tree, col_tree]
    if any(map(_wants_tree, trees)) and d.size > 1:
        ready = [
            each for each in trees if each is not None and not isinstance(each, bool | np.bool_)
        ]
        tree = ready[0] if ready else clustering.tree_of_dist(d, square)
        trees = [tree if _wants_tree(each) else each for each in trees]
    runs_upward = clustering.convention.square_runs_upward
    return _side(trees[0], square, "row", runs_upward, False), _side(
        trees[1], square, "column", False, False
    )


def _scaled(table: Table, scale: str, convention: Convention, will_be_clustered: bool) -> Table:
    if scale == "none":
        return table
    warn_if_unsquarable(table.values)
    columns, labels = (
        (table.values.T, table.labels) if scale == "row" else (table.values, table.columns)
    )
    with np.errstate(all="ignore"):
        scaled = convention.scaled(columns)
    if (is_constant := np.fmin.reduce(columns) == np.fmax.reduce(columns)).any():
        names = listed(as_index(labels, len(is_constant))[is_constant])
        problem = f"The {scale} {names} has one value throughout, so it has no z-scores"
        if will_be_clustered or is_constant.all():
            raise InputError(f"{problem}, and cannot be clustered. {advice_to_drop(scale)}")
        warn(f"{problem}, and is drawn as missing. {advice_to_drop(scale)}")
    return table._replace(values=scaled.T if scale == "row" else scaled)


def _colour_bar(
    values: Floats, title: str, colours: Any, limits: Any, convention: Convention, is_scaled: bool
) -> ColourBar:
    present = values[np.isfinite(values)]
    if limits is None:
        low, high = convention.limits(present, is_scaled) if len(present) else (0.0, 0.0)
    else:
        meaning = "the least and the greatest value, such as -2 and 2"
        low, high = as_pair(limits, "limits", meaning)
        if low >= high:
            raise InputError(f"{named('limits')} must be {meaning}, not {shown(limits)}.")
    extend = _EXTENDS[bool((present < low).any()), bool((present > high).any())]
    return ColourBar(title, as_colormap(colours), linear_scale(low, high), extend)
