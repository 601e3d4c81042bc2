"""What a command prints."""

import sys
from dataclasses import dataclass

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._options import option
from pyhclust.distances._labels import Series
from pyhclust.files._csv import write_csv
from pyhclust.files._merge_table import label_texts, merge_table


@dataclass(frozen=True)
class Output:
    raw_labels: bool = option(
        "--raw-labels",
        is_flag=True,
        help="Put no apostrophe before labels that look like formulas.",
    )

    def print_table(self, table: pd.DataFrame) -> None:
        write_csv(table, sys.stdout, raw_labels=self.raw_labels)

    def print_labelled(self, values: Series | pd.DataFrame) -> None:
        self.print_table(pd.DataFrame(values).rename_axis("label").reset_index())


@dataclass(frozen=True)
class TreeOutput(Output):
    k: int | None = option("-k", type=int, metavar="GROUPS", help="Cut into this many groups.")
    height: float | None = option("--height", type=float, metavar="H", help="Cut at this height.")
    left_to_right: bool = option(
        "--left-to-right", is_flag=True, help="Number the groups as they stand in the dendrogram."
    )

    def __post_init__(self) -> None:
        if self.k is not None and self.height is not None:
            raise click.UsageError("Give -k or --height, not both.")

    def report(self, tree: "ph.Tree") -> None:
        if self.k is None and self.height is None:
            self.print_table(merge_table(tree))
            return
        groups = ph.cutree(tree, self.k, self.height, left_to_right=self.left_to_right)
        self.print_labelled(groups.set_axis(label_texts(tree)))
