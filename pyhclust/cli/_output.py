"""What a command prints and writes."""

import io
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._help import CUT, OUTPUT, PLOT, Option
from pyhclust.cli._options import option
from pyhclust.errors import InputError
from pyhclust.files._csv import write_csv
from pyhclust.files._source import as_path
from pyhclust.files._target import extension_of, replacing
from pyhclust.files.trees._merge_table import merge_table
from pyhclust.files.trees._write_tree import EXTENSIONS, write_cophenetic
from pyhclust.inputs._labels import Series
from pyhclust.runtime._extras import import_extra
from pyhclust.trees._tree import label_texts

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

    def looks(self) -> dict[str, Any]:
        return {"figsize": self.figsize} | ({"labels": False} if self.hide_labels else {})


@dataclass(frozen=True)
class _Dendrogram(Figure):
    orientation: str = option(
        "--orientation",
        type=click.Choice(["top", "bottom", "left", "right"]),
        default="top",
        help="Put the root of the dendrogram at this side. The default is top.",
    )
    hang: float | None = option(
        "--hang",
        type=float,
        metavar="SHARE",
        help="Hang each leaf this share of the tree's height below its merge, as R does with 0.1.",
    )
    truncate: int | None = option(
        "--truncate",
        type=int,
        metavar="TIPS",
        help="Draw only the top of the tree, with at most this many tips.",
    )
    boxes: bool = option("--boxes", is_flag=True, help="Draw a box around each group in the plot.")


@dataclass(frozen=True)
class TreeFiles(Output, _Dendrogram):
    HEADING = OUTPUT

    paths: tuple[str, ...] = option(
        "-o",
        multiple=True,
        metavar="PATH",
        callback=writable(EXTENSIONS + IMAGES),
        help="Write the tree to this file, in the format that its extension names: "
        f"{', '.join(EXTENSIONS + IMAGES)}. Repeat the option for more files.",
    )
    cophenetic: str | None = option(
        "--cophenetic",
        metavar="PATH",
        callback=writable([".csv", ".txt"]),
        help="Write the cophenetic distances to this CSV file. They are the heights at which "
        "each two objects first share a cluster.",
    )
    halve: bool = option(
        "--halve/--no-halve",
        default=True,
        help="Halve the heights in a Newick file, which is the default and what R's ape does, "
        "or keep them whole.",
    )

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.paths

    @property
    def writes_files(self) -> bool:
        return bool(self.outputs or self.cophenetic)

    def write(
        self,
        tree: "ph.Tree",
        make_dist: Callable[[], Any] | None,
        cut: dict[str, Any] | None = None,
        /,
        **drawn: Any,
    ) -> None:
        """`make_dist` gives the distances again, for a page. `drawn` has arguments of `plot`."""
        cut, images = cut or {}, [each for each in self.outputs if _is_image(each)]
        for path in (each for each in self.outputs if each not in images):
            d = make_dist() if make_dist and Path(path).suffix.lower() == ".html" else None
            ph.write_tree(tree, path, d=d, **cut, halve=self.halve, raw_labels=self.raw_labels)
        if self.cophenetic:
            write_cophenetic(tree, self.cophenetic, self.raw_labels)
        shape = {name: getattr(self, name) for name in ("orientation", "hang", "truncate", "boxes")}
        arguments: dict[str, Any] = {"tree": tree} | cut | shape | self.looks() | drawn
        for path in images:
            save_figure(ph.plot(**arguments), path)


def _is_image(path: str) -> bool:
    return Path(path).suffix.lower() in IMAGES


@dataclass(frozen=True)
class PlottedTreeFiles(TreeFiles):
    """For the commands that have no other plot than the tree's."""

    HEADING = PLOT

    plot: str | None = option(
        "--plot",
        metavar="PATH",
        callback=writable(IMAGES),
        help="Draw the dendrogram to this image file, as -o does.",
    )

    @property
    def outputs(self) -> tuple[str, ...]:
        return (*self.paths, *filter(None, [self.plot]))


@dataclass(frozen=True)
class TreeOutput(PlottedTreeFiles):
    HEADING = CUT

    k: int | None = option(
        "-k",
        type=int,
        metavar="GROUPS",
        help="Cut the tree into this many groups, and print each object's group.",
    )
    height: float | None = option(
        "--height",
        type=float,
        metavar="H",
        help="Cut the tree at this height, and print each object's group.",
    )
    left_to_right: bool = option(
        "--left-to-right",
        is_flag=True,
        help="Number the groups in the order of the dendrogram. By default they are numbered "
        "as in R, in the order of the rows.",
    )

    dynamic: str | None = option(
        "--dynamic",
        type=click.Choice(["hybrid", "tree"]),
        help="Cut by the shape of the branches, as R's cutreeDynamic does. Group 0 is for the rows "
        "in no cluster, and --height is then the greatest height of a cluster.",
    )
    min_cluster_size: int | None = option(
        "--min-cluster-size",
        type=int,
        metavar="N",
        help="With --dynamic, make no group smaller than this. The default is 20.",
    )
    deep_split: float | None = option(
        "--deep-split",
        type=float,
        metavar="0-4",
        help="With --dynamic, split branches more readily the greater this number is.",
    )

    def __post_init__(self) -> None:
        if self.k is not None and self.height is not None:
            raise click.UsageError("Give -k or --height, not both.")
        if self.dynamic and (self.k is not None or self.left_to_right):
            raise click.UsageError(
                "--dynamic finds the number of groups itself, and numbers them by size. Leave out "
                "-k and --left-to-right."
            )
        if self.boxes and (self.k, self.height, self.dynamic) == (None, None, None):
            raise click.UsageError("--boxes needs groups, so give -k, --height or --dynamic.")
        if not self.dynamic and (self.min_cluster_size, self.deep_split) != (None, None):
            raise click.UsageError("--min-cluster-size and --deep-split need --dynamic.")

    def report(self, tree: "ph.Tree", make_dist: Callable[[], Any] | None) -> None:
        try:
            groups = self._groups(tree, make_dist)
        except InputError:  # a cut that cannot be made must not cost the tree
            self.write(tree, make_dist, boxes=False)
            raise
        if self.dynamic:
            self.write(tree, make_dist, groups=groups)
        else:
            self.write(tree, make_dist, self.cut)
        if groups is not None:
            self.print_labelled(groups.set_axis(label_texts(tree)))
        elif not self.writes_files:
            self.print_table(merge_table(tree))

    @property
    def cut(self) -> dict[str, Any]:
        return {"k": self.k, "h": self.height, "left_to_right": self.left_to_right}

    def _groups(self, tree: "ph.Tree", make_dist: Callable[[], Any] | None) -> Any:
        if self.dynamic:
            d = make_dist() if make_dist and self.dynamic == "hybrid" else None
            size = 20 if self.min_cluster_size is None else self.min_cluster_size
            return ph.cutree_dynamic(tree, d, self.dynamic, self.deep_split, size, self.height)
        return None if self.k is None and self.height is None else ph.cutree(tree, **self.cut)
