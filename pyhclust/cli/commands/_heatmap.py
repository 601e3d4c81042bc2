"""The command that draws a heatmap."""

from dataclasses import dataclass
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.cli._help import OUTPUT, PLOT, command
from pyhclust.cli._paths import IMAGES, InputPath, OutputPath
from pyhclust.cli.options._declaring import (
    flag,
    ignore_check_of_squaring,
    ignored,
    method_option,
    option,
    option_group,
    shared,
    show_option,
)
from pyhclust.cli.options._file import File, refuse_text
from pyhclust.cli.options._input import Transformed
from pyhclust.cli.options._output import Output, figsize_option, save_figure
from pyhclust.cli.options._reading import read_further
from pyhclust.errors import InputError
from pyhclust.files.trees._read_tree import parse_tree
from pyhclust.messages._wording import listed, shown, text_of


@dataclass(frozen=True)
class _Order:
    like: str = option(
        default="pheatmap",
        metavar="NAME",
        help="Use the order and the colours of this R function: pheatmap, heatmap, heatmap.2 "
        "or ComplexHeatmap.",
    )
    scale: str | None = option(
        type=click.Choice(["none", "row", "column"]),
        help="Turn each row or each column into z-scores. The default is that of the R function.",
    )
    metric: str = option(
        default="euclidean",
        metavar="NAME",
        help="Compare the rows, and the columns, by this metric of the hclust command. For 1 - "
        "correlation, give pearson.",
    )
    col_metric: str | None = option(metavar="NAME", help="Use another metric for the columns.")
    method: str = shared(method_option("complete", LINKAGES))
    check_squaring: bool = option(
        "--check-squaring/--no-check-squaring",
        default=True,
        help="Warn when a linkage that usually gets squared distances gets plain ones, which "
        "is the default, or do not.",
    )
    row_k: int | None = option(
        type=int,
        metavar="GROUPS",
        help="Cut the rows into this many groups, with gaps between them.",
    )
    col_k: int | None = option(
        type=int,
        metavar="GROUPS",
        help="Cut the columns into this many groups, with gaps between them.",
    )


@dataclass(frozen=True)
class _Trees:
    row_tree: str | None = option(type=InputPath(), help="Order the rows by this saved tree.")
    col_tree: str | None = option(type=InputPath(), help="Order the columns by this saved tree.")
    row_split: str | None = option(
        metavar="COLUMN|N",
        help="Split the rows into slices by this column of --row-annotations or of FILE, each with "
        "a tree of its own. A number cuts the rows' tree into so many slices.",
    )
    col_split: str | None = option(
        metavar="COLUMN|N",
        help="Split the columns likewise, by a column of --col-annotations or by a number.",
    )
    no_row_tree: bool = flag("Do not cluster the rows.")
    no_col_tree: bool = flag("Do not cluster the columns.")

    def of(self, side: str, source: File) -> Any:
        path, is_unclustered = getattr(self, f"{side}_tree"), getattr(self, f"no_{side}_tree")
        if path and is_unclustered:
            raise click.UsageError(f"Give --{side}-tree or --no-{side}-tree, not both.")
        return (
            read_further(path, parse_tree, source.encoding)
            if path
            else (False if is_unclustered else None)
        )


@dataclass(frozen=True)
class _Looks:
    HEADING = PLOT

    plot: str = option(
        "-o",
        "--plot",
        heading=OUTPUT,
        required=True,
        type=OutputPath(IMAGES),
        help=f"Draw the heatmap to this image file, which ends in {', '.join(IMAGES)}.",
    )
    row_annotations: str | None = option(
        type=InputPath(),
        help="Draw a bar for each column of this table, whose first column has the rows' labels.",
    )
    col_annotations: str | None = option(
        type=InputPath(),
        help="Draw a bar for each column of this table, whose first column has the columns' names.",
    )
    cmap: str | None = option(
        metavar="COLOURS",
        help="Use this matplotlib colormap, such as RdBu_r, or blend these colours, such as "
        "navy,white,red.",
    )
    limits: tuple[float, float] | None = option(
        type=(float, float),
        metavar="LOW HIGH",
        help="Put these values at the two ends of the colour bar.",
    )
    title: str | None = option(metavar="TEXT", help="Write this title above the heatmap.")
    legend_title: str | None = option(metavar="TEXT", help="Write this title above the colour bar.")
    cell_text: bool = flag("Write each cell's value in it, with two decimals.")
    cell_format: str | None = option(
        metavar="FORMAT",
        help="Write each cell's value in it, in a format of R's sprintf such as %.1f.",
    )
    mark_rows: tuple[str, ...] = option(
        multiple=True,
        metavar="LABEL",
        help="Label only the row with this label. Repeat the option for more rows.",
    )
    hide_row_labels: bool = flag("Leave the labels of the rows out of the plot.")
    hide_col_labels: bool = flag("Leave the labels of the columns out of the plot.")
    figsize: tuple[float, float] | None = figsize_option()

    def arguments(self, source: File, labels: Any) -> dict[str, Any]:
        return {
            "row_annotations": self.row_annotations
            and source.variables_in(self.row_annotations, True),
            "col_annotations": self.col_annotations
            and source.variables_in(self.col_annotations, True),
            "cmap": self.cmap.split(",") if self.cmap and "," in self.cmap else self.cmap,
            "cell_text": self.cell_format or self.cell_text,
            "row_labels": self._marks(labels) if self.mark_rows else not self.hide_row_labels,
            "col_labels": not self.hide_col_labels,
        } | {name: getattr(self, name) for name in ("limits", "title", "legend_title", "figsize")}

    def _marks(self, labels: Any) -> list[str]:
        texts = list(map(str, labels))
        if self.hide_row_labels:
            raise click.UsageError("Give --mark-rows or --hide-row-labels, not both.")
        if absent := [label for label in self.mark_rows if label not in texts]:
            raise InputError(f"--mark-rows names {listed(absent)}, which is not a row's label.")
        return [text * (text in self.mark_rows) for text in texts]


@command()
@option_group("order", _Order)
@option_group("trees", _Trees)
@option_group("looks", _Looks)
@show_option(
    rows="the rows from the top",
    columns="the columns from the left",
    values="the table as it is drawn",
)
@option_group("output", Output)
@option_group("source", Transformed)
def heatmap(
    source: Transformed, output: Output, order: _Order, trees: _Trees, looks: _Looks, show: str
) -> None:
    """Draw a heatmap with trees, in the order that R gives its rows and columns.

    FILE is a table, or - for standard input. It prints the rows from top to bottom, with their
    groups if they are cut or split. With --distances, FILE is a distance matrix, and the heatmap
    shows those distances.

    \b
    Example:
      pyhclust dataset mtcars | pyhclust heatmap - --scale column --row-k 3 -o cars.png
    """
    if trees.no_col_tree or trees.col_tree:
        ignored("col_metric", since="the columns are not clustered here")
        if trees.no_row_tree or trees.row_tree:
            ignored("metric", "method", since="nothing is clustered here")
    ignore_check_of_squaring("check_squaring", order.method)
    x = source.transformed() if source.is_table else source.proximities()
    arguments = looks.arguments(source, x.labels if isinstance(x, ph.Dist) else x.index)
    for side, name in (("row", trees.row_split), ("col", trees.col_split)):
        arguments[f"{side}_tree"] = trees.of(side, source)
        if name is not None:
            tables = [arguments[f"{side}_annotations"], x if side == "row" else None]
            arguments[f"{side}_split"] = _split_by(name, side, tables)
    if isinstance(x, pd.DataFrame) and len(x.select_dtypes("number").columns):
        refuse_text(x)
    found = ph.heatmap(x, **vars(order), **arguments)
    save_figure(found, looks.plot)
    if show == "values":
        output.print_labelled(found.data)
        return
    is_of_rows = show == "rows"
    table = pd.DataFrame({"label": found.data.index if is_of_rows else found.data.columns})
    groups = found.row_groups if is_of_rows else found.col_groups
    if groups is not None:
        table["group"] = groups.map(text_of).to_numpy()[
            found.row_order if is_of_rows else found.col_order
        ]
    output.print_table(table)


def _split_by(name: str, side: str, tables: list[Any]) -> Any:
    """A column of the annotations stays a bar too, while one of FILE is taken out of its cells."""
    for table, is_main in zip(tables, (False, True), strict=True):
        if isinstance(table, pd.DataFrame) and name in table.columns:
            return table.pop(name) if is_main else table[name]
    if name.isdecimal():
        return int(name)
    raise InputError(
        f"--{side}-split names {shown(name)}, which is neither a number nor a column of "
        f"--{side}-annotations{' or of FILE' * (side == 'row')}."
    )
