"""How any command prints a table and saves a figure."""

import io
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import pandas as pd

from pyhclust.cli._help import OUTPUT, PLOT, Option
from pyhclust.cli._options import ignored, option
from pyhclust.files._csv import write_csv
from pyhclust.files._source import as_path
from pyhclust.files._target import extension_of, replacing
from pyhclust.inputs._labels import Series
from pyhclust.runtime._extras import import_extra

IMAGES = (".png", ".jpg", ".jpeg", ".svg", ".pdf", ".eps")
_DOTS_PER_INCH = 200
# Journals ask for text that can be edited, where matplotlib would write the outlines of letters.
_EDITABLE_TEXT = {"svg.fonttype": "none", "pdf.fonttype": 42}


def writable(extensions: Sequence[str]) -> Callable[[click.Context, Any, Any], Any]:
    """An option's callback, which finds what is wrong with a path before any work is done."""

    def check(_: click.Context, __: Any, given: str | tuple[str, ...] | None) -> Any:
        for path in [given] if isinstance(given, str) else given or ():
            if extension_of(path, extensions) in IMAGES:
                import_extra("matplotlib", "plot").use("agg")
            if not as_path(path).parent.is_dir():
                raise click.UsageError(f"Cannot write {path!r}: there is no such folder.")
        return given

    return check


def is_image(path: str) -> bool:
    return Path(path).suffix.lower() in IMAGES


def plot_option(what: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--plot",
        cls=Option,
        heading=PLOT,
        metavar="PATH",
        callback=writable(IMAGES),
        help=f"Draw {what} to this image file.",
    )


def save_figure(drawn: Any, path: str) -> None:
    """`drawn` is what a plot returned: an Axes, an array of them, or a `Heatmap`."""
    figure = (drawn[0] if hasattr(drawn, "shape") else drawn).figure
    image = io.BytesIO()  # matplotlib's PDF writer hides a full disk behind an error of its own
    with import_extra("matplotlib", "plot").rc_context(_EDITABLE_TEXT):
        figure.savefig(image, format=extension_of(path, IMAGES)[1:], dpi=_DOTS_PER_INCH)
    with replacing(path) as file:
        file.write(image.getbuffer())
    import_extra("matplotlib.pyplot", "plot").close(figure)


@dataclass(frozen=True)
class Output:
    HEADING = OUTPUT

    raw_labels: bool = option(
        "--raw-labels",
        is_flag=True,
        help="Write labels exactly. By default a label such as =1+1 gets an apostrophe in "
        "front, so that a spreadsheet does not run it as a formula.",
    )

    def print_table(self, table: pd.DataFrame) -> None:
        write_csv(table, sys.stdout, raw_labels=self.raw_labels)

    def print_labelled(self, values: Series | pd.DataFrame) -> None:
        table = pd.DataFrame(values)
        if isinstance(table.index, pd.RangeIndex):
            table.index += 1  # as R numbers rows
        self.print_table(table.rename_axis("label").reset_index())


def figsize_option() -> Any:
    return option(
        "--figsize",
        type=(float, float),
        metavar="WIDTH HEIGHT",
        help="Make the plot this many inches wide and high. By default it is at most 12 each way.",
    )


@dataclass(frozen=True)
class Figure:
    """The options of a plot with a label for each object."""

    HEADING = PLOT

    figsize: tuple[float, float] | None = figsize_option()
    hide_labels: bool = option(
        "--hide-labels", is_flag=True, help="Leave the labels of the objects out of the plot."
    )

    def __post_init__(self) -> None:
        given = click.get_current_context().params
        paths = [given.get("plot"), given.get("banner"), *given.get("paths", ())]
        if not any(map(is_image, filter(None, paths))):
            looks = "figsize", "hide_labels", "orientation", "hang", "truncate", "boxes"
            ignored(*looks, since="no image file was asked for")

    def looks(self) -> dict[str, Any]:
        return {"figsize": self.figsize} | ({"labels": False} if self.hide_labels else {})
