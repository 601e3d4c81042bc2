"""From the arguments of `heatmap` to a plain description of what the figure shows."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.distances.metrics._by_name import match_metric
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.inputs._table import Table
from pyhclust.messages._arguments import (
    as_flag,
    as_number,
    as_several,
    as_whole_number,
    match_choice,
)
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, shown, warn
from pyhclust.ordering._clustering import Clustering
from pyhclust.ordering._sides import Request, Side
from pyhclust.plotting.heatmaps._annotations import Decoration, as_its_bar, with_colours
from pyhclust.plotting.heatmaps._layout import places_of, slice_titles_of
from pyhclust.plotting.heatmaps._shading import Shading
from pyhclust.plotting.heatmaps._values import Values
from pyhclust.plotting.parts._canvas import as_points
from pyhclust.plotting.parts._colours import FAINT, Colouring, Palette
from pyhclust.plotting.parts._labels import chosen_texts
from pyhclust.plotting.parts._legends import Legend
from pyhclust.plotting.parts._shades import as_colour
from pyhclust.plotting.parts._variables import Variable, as_annotations
from pyhclust.runtime._arrays import Ints

Texts = NDArray[Any] | None


class Edge(NamedTuple):
    """How the caller wants one side to look. Sizes are in points, and None where we choose."""

    texts: list[str]
    gaps: Ints  # after so many rows
    font: float | None
    cell: float | None
    tree: float | None
    gap: float | None
    title: str | None
    angle: float
    bars: Sequence[Variable] = ()  # from the top, or from the left
    slice_titles: Sequence[str] = ()
    branches: Colouring | None = None


class Description(NamedTuple):
    values: Values  # scaled, and like the cells and their texts in the order of the input
    cells: Variable
    texts: Texts
    border: str | bool | None  # a colour, or False for none, or None if we choose
    has_frame: bool
    legends: list[Legend]
    title: str | None
    places: dict[str, str]  # the side on which each part stands
    edges: tuple[Edge, Edge]  # of the rows, and of the columns
    sides: tuple[Side, Side]
    palettes: dict[Hashable, Palette]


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
    gap_size: float | None
    slice_titles: Any
    color_branches: Any
    angle: Any = None

    def request(self, table: Table, are_numbers: bool) -> Request:
        """Here and below, `table` has this side as its rows."""
        metric = match_metric(self.metric, "metric" if self.noun == "row" else "col_metric")
        return Request.of(self.noun, table, self.tree, metric, self.k, self.split, are_numbers)

    def frame(self, table: Table) -> pd.DataFrame:
        argument = f"{self.noun[:3]}_annotations"
        return as_annotations(self.annotations, table.labels, table.shape[0], argument)

    def edge(self, table: Table) -> Edge:
        side, n = self.noun[:3], table.shape[0]
        texts = chosen_texts(self.labels, table.labels, n, f"{side}_labels")
        gaps = _as_gaps(self.gaps, n, f"{side}_gaps")
        font, angle = as_points(self.font_size, f"{side}_font_size"), _as_angle(self.angle)
        if font is not None and not any(texts):
            warn(f"{side}_font_size was ignored, since that side has no labels.")
        sizes = self.cell_size, self.tree_size, self.gap_size
        return Edge(texts, gaps, font, *sizes, self.title, angle)

    def titles(self, side: Side) -> list[str]:
        if side.groups is None:
            return []
        return slice_titles_of(side.groups.iloc[side.order].unique().tolist(), self.slice_titles)

    def groups_of_branches(self, side: Side, table: Table) -> Series | None:
        if self.color_branches is False or not side.drawn:
            return None
        if self.color_branches is True:
            return side.groups
        if side.tree is None:
            raise InputError(
                f"Each slice of the {self.noun}s has its own tree, so there is none to cut into a "
                "number of groups. Give color_branches=True to colour the slices."
            )
        k = as_whole_number(self.color_branches, "color_branches", 1)
        if k > table.shape[0]:
            other = {"col" if self.noun == "row" else "row": k}
            raise InputError(
                f"{counted(table.shape[0], self.noun)} cannot make {k:,} groups. To colour only "
                f"one tree, give color_branches={other}."
            )
        return side.cut_into(k, table.labels)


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
    if shading.legend_title is not None and decoration.legend is False:
        warn("legend_title was ignored, since legend=False leaves the colour bar out.")
    usual = convention.default_scale if values.d is None and values.are_numbers else "none"
    scale = match_choice(usual if scale is None else scale, ("none", "row", "column"), "scale")
    clusters_scaled = convention.clusters_scaled and values.d is None
    is_clustered = (columns if scale == "column" else rows).tree is True
    scaled = values.scaled(scale, convention, clusters_scaled and is_clustered)

    cells = shading.of(scaled, is_scaled=scale != "none")
    frames = [of_columns.frame(transposed), of_rows.frame(table)]
    places = places_of(decoration.sides, all(each.shape[1] for each in frames))
    cells, (col_bars, row_bars), legends, painted = with_colours(cells, frames, decoration, shading)
    texts, border = scaled.texts(decoration.cell_text), _as_border(decoration.border_color)
    edges = []
    for arguments, own, bars in ((of_rows, table, row_bars), (of_columns, transposed, col_bars)):
        # pheatmap puts the first variable next to the cells.
        is_before = places[f"{arguments.noun[:3]}_annotations"] in ("left", "top")
        bars = bars[:: -1 if shading.like == "pheatmap" and is_before else 1]
        edges.append(arguments.edge(own)._replace(bars=bars))
    has_frame = as_flag(decoration.frame, "frame")

    sides = clustering.sides(scaled.table if clusters_scaled else table, values.d, rows, columns)
    taken = painted.taken
    for at, (arguments, side, own) in enumerate(
        zip(asked, sides, (table, transposed), strict=True)
    ):
        edges[at] = edges[at]._replace(slice_titles=arguments.titles(side))
        if (groups := arguments.groups_of_branches(side, own)) is not None:
            colouring = as_its_bar(groups, edges[at].bars) or Colouring.of(
                groups, None, None, taken
            )
            edges[at], taken = edges[at]._replace(branches=colouring), taken + colouring.colours
    _warn_of_idle_marks(asked, sides, edges)
    return Description(
        *(scaled, cells, texts, border, has_frame, legends, decoration.title, places),
        *((edges[0], edges[1]), sides, painted.palettes),
    )


def _warn_of_idle_marks(
    asked: tuple[SideArguments, SideArguments], sides: tuple[Side, Side], edges: list[Edge]
) -> None:
    has_slices = any(side.groups is not None for side in sides)
    if any(each.slice_titles is not None for each in asked) and not has_slices:
        warn("slice_titles was ignored, since no side is split or cut.")
    has_gaps = has_slices or any(len(edge.gaps) for edge in edges)
    if any(each.gap_size is not None for each in asked) and not has_gaps:
        warn("gap_size was ignored, since no side is split or has gaps.")
    if any(each.color_branches for each in asked) and not any(edge.branches for edge in edges):
        warn("color_branches was ignored, since it needs a tree, and slices or a number of groups.")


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
