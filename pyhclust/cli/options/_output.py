"""How any command prints a table and saves a figure."""

import io
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click
import pandas as pd

from pyhclust.cli._help import OUTPUT, PLOT, Option
from pyhclust.cli._paths import IMAGES, OutputPath, given_paths, is_image
from pyhclust.cli.options._declaring import flag, ignored, option
from pyhclust.files._csv import write_csv
from pyhclust.files._target import extension_of, replacing
from pyhclust.inputs._labels import Series
from pyhclust.messages._extras import import_extra

_DOTS_PER_INCH = 200
# Journals ask for text that can be edited, where matplotlib would write the outlines of letters.
_EDITABLE_TEXT = {"svg.fonttype": "none", "pdf.fonttype": 42}


def plot_option(what: str) -> Callable[[Callable[..., None]], Callable[..., None]]:
    return click.option(
        "--plot",
        cls=Option,
        heading=PLOT,
        type=OutputPath(IMAGES),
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

    raw_labels: bool = flag(
        "Write labels exactly. By default a label such as =1+1 gets an apostrophe in "
        "front, so that a spreadsheet does not run it as a formula."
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
        type=(float, float),
        metavar="WIDTH HEIGHT",
        help="Make the plot this many inches wide and high. By default it is at most 12 each way.",
    )


@dataclass(frozen=True)
class Figure:
    """The options of a plot with a label for each object."""

    HEADING = PLOT

    figsize: tuple[float, float] | None = figsize_option()
    hide_labels: bool = flag("Leave the labels of the objects out of the plot.")

    def __post_init__(self) -> None:
        if not any(map(is_image, given_paths(OutputPath))):
            options = click.get_current_context().command.params
            looks = [each.name for each in options if getattr(each, "heading", None) == PLOT]
            ignored(*looks, since="no image file was asked for")

    def looks(self) -> dict[str, Any]:
        return {"figsize": self.figsize} | ({"labels": False} if self.hide_labels else {})
