"""The options of the commands that make a tree: cutting it, saving it and drawing it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

import pyhclust as ph
from pyhclust.cli._help import CUT, OUTPUT, PLOT
from pyhclust.cli._paths import IMAGES, OutputPath, given_paths, is_image
from pyhclust.cli.options._declaring import flag, ignored, option
from pyhclust.cli.options._output import Figure, Output, save_figure
from pyhclust.errors import InputError
from pyhclust.files.trees._merge_table import merge_table
from pyhclust.files.trees._write_tree import EXTENSIONS, NEWICK, write_cophenetic
from pyhclust.inputs._labels import Series
from pyhclust.trees._tree import label_texts

_SHAPE = ("orientation", "hang", "truncate", "boxes")


@dataclass(frozen=True)
class _Dendrogram(Figure):
    orientation: str = option(
        type=click.Choice(["top", "bottom", "left", "right", "circular"]),
        default="top",
        help="Put the root of the dendrogram at this side, or in the middle of a circle. The "
        "default is top.",
    )
    hang: float | None = option(
        type=float,
        metavar="SHARE",
        help="Hang each leaf this share of the tree's height below its merge, as R does with 0.1.",
    )
    truncate: int | None = option(
        type=int, metavar="TIPS", help="Draw only the top of the tree, with at most this many tips."
    )
    boxes: bool = flag("Draw a box around each group in the plot.")


@dataclass(frozen=True)
class TreeFiles(Output, _Dendrogram):
    HEADING = OUTPUT

    paths: tuple[str, ...] = option(
        "-o",
        multiple=True,
        type=OutputPath(EXTENSIONS + IMAGES),
        help="Write the tree to this file, in the format that its extension names: "
        f"{', '.join(EXTENSIONS + IMAGES)}. Repeat the option for more files.",
    )
    cophenetic: str | None = option(
        type=OutputPath([".csv", ".txt"]),
        help="Write the cophenetic distances to this CSV file. They are the heights at which "
        "each two objects first share a cluster.",
    )
    halve: bool = option(
        "--halve/--no-halve",
        default=True,
        help="Halve the heights in a Newick file, which is the default and what R's ape does, "
        "or keep them whole.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if any(map(is_image, given_paths(OutputPath))) and not self.draws_tree:
            ignored(*_SHAPE, since="it applies to the dendrogram, which -o draws")
        if not self._writes(*NEWICK):
            ignored("halve", since="it applies only to a Newick file")

    @property
    def outputs(self) -> tuple[str, ...]:
        return self.paths

    @property
    def draws_tree(self) -> bool:
        return self._writes(*IMAGES)

    @property
    def needs_dist(self) -> bool:
        return self._writes(".html")

    def _writes(self, *extensions: str) -> bool:
        return any(Path(path).suffix.lower() in extensions for path in self.outputs)

    @property
    def writes_files(self) -> bool:
        return bool(self.outputs or self.cophenetic)

    def write(
        self,
        tree: "ph.Tree",
        d: "ph.Dist | None",
        cut: dict[str, Any] | None = None,
        /,
        **drawn: Any,
    ) -> None:
        """`d` may be None unless `needs_dist`. `drawn` has arguments of `plot`."""
        cut, images = cut or {}, [each for each in self.outputs if is_image(each)]
        source = click.get_current_context().params["file"]
        settings: dict[str, Any] = cut | {"title": None if source == "-" else Path(source).stem}
        for path in (each for each in self.outputs if each not in images):
            ph.write_tree(tree, path, d=d, **settings, halve=self.halve, raw_labels=self.raw_labels)
        if self.cophenetic:
            write_cophenetic(tree, self.cophenetic, self.raw_labels)
        shape = {name: getattr(self, name) for name in _SHAPE}
        arguments: dict[str, Any] = {"tree": tree} | cut | shape | self.looks() | drawn
        for path in images:
            save_figure(ph.plot(**arguments), path)


@dataclass(frozen=True)
class PlottedTreeFiles(TreeFiles):
    """For the commands that have no other plot than the tree's."""

    HEADING = PLOT

    plot: str | None = option(
        type=OutputPath(IMAGES), help="Draw the dendrogram to this image file, as -o does."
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
        type=float, metavar="H", help="Cut the tree at this height, and print each object's group."
    )
    left_to_right: bool = flag(
        "Number the groups in the order of the dendrogram. By default they are numbered "
        "as in R, in the order of the rows."
    )

    dynamic: str | None = option(
        type=click.Choice(["hybrid", "tree"]),
        help="Cut by the shape of the branches, as R's cutreeDynamic does. Group 0 is for the rows "
        "in no cluster, and --height is then the greatest height of a cluster.",
    )
    min_cluster_size: int | None = option(
        type=int,
        metavar="N",
        help="With --dynamic, make no group smaller than this. The default is 20.",
    )
    deep_split: float | None = option(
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
        if (self.k, self.height) == (None, None):
            ignored("left_to_right", since="there are no groups without -k or --height")
        super().__post_init__()

    @property
    def needs_dist(self) -> bool:
        return super().needs_dist or self.dynamic == "hybrid"

    def report(self, tree: "ph.Tree", d: "ph.Dist | None") -> Series | None:
        groups = self.cut_and_write(tree, d)
        if groups is not None:
            self.print_labelled(groups.set_axis(label_texts(tree)))
        elif not self.writes_files:
            self.print_table(merge_table(tree))
        return groups

    def cut_and_write(self, tree: "ph.Tree", d: "ph.Dist | None") -> Series | None:
        """Returns the groups, or None if no cut was asked for."""
        try:
            groups: Series | None = self._groups(tree, d)
        except InputError:  # a cut that cannot be made must not cost the tree
            self.write(tree, d, boxes=False)
            raise
        if self.dynamic:
            self.write(tree, d, groups=groups)
        else:
            self.write(tree, d, self.cut)
        return groups

    @property
    def cut(self) -> dict[str, Any]:
        return {"k": self.k, "h": self.height, "left_to_right": self.left_to_right}

    def _groups(self, tree: "ph.Tree", d: "ph.Dist | None") -> Any:
        if self.dynamic:
            d = d if self.dynamic == "hybrid" else None
            size = 20 if self.min_cluster_size is None else self.min_cluster_size
            return ph.cutree_dynamic(tree, d, self.dynamic, self.deep_split, size, self.height)
        return None if self.k is None and self.height is None else ph.cutree(tree, **self.cut)
