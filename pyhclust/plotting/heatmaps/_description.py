"""From the arguments of `heatmap` to a plain description of what the figure shows."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances.metrics._by_name import match_metric
from pyhclust.errors import InputError
from pyhclust.inputs._table import Table
from pyhclust.messages._arguments import (
    as_flag,
    as_number,
    as_several,
    as_whole_number,
    match_choice,
)
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown, warn
from pyhclust.ordering._clustering import Clustering
from pyhclust.ordering._sides import Request, Side
from pyhclust.plotting.heatmaps._shading import Shading
from pyhclust.plotting.heatmaps._values import Values
from pyhclust.plotting.parts._canvas import as_points
from pyhclust.plotting.parts._colours import FAINT
from pyhclust.plotting.parts._labels import chosen_texts
from pyhclust.plotting.parts._legends import Legend
from pyhclust.plotting.parts._shades import as_colour
from pyhclust.plotting.parts._variables import Missing, Painter, Variable, as_annotations
from pyhclust.runtime._arrays import Ints

Texts = NDArray[Any] | None


class Edge(NamedTuple):
    """How the caller wants one side to look. Sizes are in points, and None where we choose."""

    texts: list[str]
    bars: list[Variable]
    gaps: Ints  # after so many rows
    font: float | None
    cell: float | None
    tree: float | None
    title: str | None
    angle: float = 90


class Description(NamedTuple):
    values: Values  # scaled, and like the cells and their texts in the order of the input
    cells: Variable
    texts: Texts
    border: str | bool | None  # a colour, or False for none, or None if we choose
    legends: list[Legend]
    title: str | None
    edges: tuple[Edge, Edge]  # of the rows, and of the columns
    sides: tuple[Side, Side]


class SideArguments(NamedTuple):
    """The arguments of `heatmap` for the rows or for the columns, as they were given."""

    noun: str
    tree: Any
    metric: str
    k: Any
    split: Any
    annotations: Any
    labels: Any
    gaps: Any
    font_size: Any
    title: str | None
    cell_size: float | None
    tree_size: float | None
    angle: Any = None

    def request(self, table: Table, are_numbers: bool) -> Request:
        """Here and below, `table` has this side as its rows."""
        metric = match_metric(self.metric, "metric" if self.noun == "row" else "col_metric")
        return Request.of(self.noun, table, self.tree, metric, self.k, self.split, are_numbers)

    def frame(self, table: Table) -> pd.DataFrame:
        argument = f"{self.noun[:3]}_annotations"
        return as_annotations(self.annotations, table.labels, table.shape[0], argument)

    def edge(self, table: Table, bars: list[Variable]) -> Edge:
        side, n = self.noun[:3], table.shape[0]
        texts = chosen_texts(self.labels, table.labels, n, f"{side}_labels")
        gaps = _as_gaps(self.gaps, n, f"{side}_gaps")
        font, angle = as_points(self.font_size, f"{side}_font_size"), _as_angle(self.angle)
        if font is not None and not any(texts):
            warn(f"{side}_font_size was ignored, since that side has no labels.")
        return Edge(texts, bars, gaps, font, self.cell_size, self.tree_size, self.title, angle)


class Decoration(NamedTuple):
    """The arguments of `heatmap` that have these names."""

    na_color: Any
    annotation_colors: Any
    border_color: Any
    cell_text: Any
    legend: bool
    title: str | None


def describe(
    values: Values,
    scale: str | None,
    clustering: Clustering,
    asked: tuple[SideArguments, SideArguments],
    shading: Shading,
    decoration: Decoration,
) -> Description:
    """Whatever can be refused is checked before the clustering, which may take long."""
    convention, table, (of_rows, of_columns) = clustering.convention, values.table, asked
    transposed = Table(table.values.T, table.columns, table.labels)
    rows = of_rows.request(table, values.are_numbers)
    columns = of_columns.request(transposed, values.are_numbers)
    if values.d is not None and {rows.metric, columns.metric} != {"euclidean"}:
        warn(
            f"{named('metric')} and {named('col_metric')} were ignored, since the input holds "
            "dissimilarities already."
        )
    if not clustering.orders_slices and rows.groups is None and columns.groups is None:
        warn("cluster_slices was ignored, since no side is split by known groups.")
    if shading.legend_title is not None and not decoration.legend:
        warn("legend_title was ignored, since legend=False leaves the colour bar out.")
    usual = convention.default_scale if values.d is None and values.are_numbers else "none"
    scale = match_choice(usual if scale is None else scale, ("none", "row", "column"), "scale")
    clusters_scaled = convention.clusters_scaled and values.d is None
    is_clustered = (columns if scale == "column" else rows).tree is True
    scaled = values.scaled(scale, convention, clusters_scaled and is_clustered)

    cells = shading.of(scaled, is_scaled=scale != "none")
    frames = [of_rows.frame(table), of_columns.frame(transposed)]
    cells, row_bars, col_bars, legends = _painted(
        cells, frames, decoration.annotation_colors, decoration.na_color
    )
    edges = of_rows.edge(table, row_bars), of_columns.edge(transposed, col_bars)
    legends = legends if as_flag(decoration.legend, "legend") else []
    texts, border = scaled.texts(decoration.cell_text), _as_border(decoration.border_color)

    sides = clustering.sides(scaled.table if clusters_scaled else table, values.d, rows, columns)
    return Description(scaled, cells, texts, border, legends, decoration.title, edges, sides)


def _painted(
    cells: Variable, frames: list[pd.DataFrame], palettes: Any, na_color: Any
) -> tuple[Variable, list[Variable], list[Variable], list[Legend]]:
    """The cells and the bars of both sides, with their missing values coloured, and the legends."""
    painter = Painter(palettes, frames, taken=cells.colormap.colors if cells.is_discrete else ())
    col_bars, row_bars = painter.variables(frames[1]), painter.variables(frames[0])
    if na_color is None and (own := cells.colormap.get_bad())[3]:
        na_color = own
    missing = Missing.among([cells, *row_bars, *col_bars], na_color)
    legends = [*filter(None, [cells.legend]), *painter.legends(), *missing.legends()]
    return (
        missing.shown_in([cells])[0],
        missing.shown_in(row_bars),
        missing.shown_in(col_bars),
        legends,
    )


def _as_angle(given: Any) -> float:
    if given is not None and not abs(as_number(given, "col_angle")) <= 360:
        raise InputError(f"col_angle must be in degrees, such as 45, not {shown(given)}.")
    return 90 if given is None else float(given)


def _as_gaps(given: Any, n: int, argument: str) -> Ints:
    gaps = [] if given is None else as_several(given, argument)
    return np.array([at for each in gaps if (at := as_whole_number(each, argument, 1, n)) < n], int)


def _as_border(given: Any) -> str | bool | None:
    """R's NA means none, and True means pheatmap's grey."""
    if given is None:
        return None
    is_off = (
        given is False or pd.isna(given) is True or (isinstance(given, str) and given == "none")
    )
    return False if is_off else FAINT if given is True else as_colour(given)


def as_point_pair(given: Any, argument: str, may_be_zero: bool = False) -> list[float | None]:
    """One size for both sides, or a width and a height."""
    sizes = as_several(given, argument)
    if len(sizes) > 2:
        raise InputError(f"{argument} must be a size in points, or a width and a height.")
    return [as_points(each, argument, may_be_zero) for each in (sizes[0], sizes[-1])]
