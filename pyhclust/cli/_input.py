"""From a command's file to a table or a `Dist`."""

from dataclasses import dataclass

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._options import argument, option
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files._read_table import read_table
from pyhclust.runtime._messages import shown


@dataclass(frozen=True)
class Input:
    file: str = argument()
    metric: str = option(
        "--metric",
        default="euclidean",
        show_default=True,
        metavar="NAME",
        help="euclidean, maximum, manhattan, canberra, binary or minkowski.",
    )
    p: float = option("-p", default=2.0, metavar="POWER", help="The Minkowski power; 2 by default.")
    scale: bool = option("--scale", is_flag=True, help="Standardise columns, as R's scale does.")
    labels: str | None = option("--labels", metavar="COLUMN", help="The column of row labels.")
    no_labels: bool = option("--no-labels", is_flag=True, help="Every column is a variable.")
    drop: tuple[str, ...] = option(
        "--drop", multiple=True, metavar="COLUMN", help="Leave a column out. Repeatable."
    )
    header: bool | None = option(
        "--header/--no-header", default=None, help="Whether the first row names the columns."
    )
    sep: str | None = option("--sep", metavar="MARK", help="One character, 'tab' or 'space'.")
    decimal: str | None = option("--decimal", metavar="MARK", help="'.' or ','.")
    na: tuple[str, ...] = option(
        "--na", multiple=True, metavar="TEXT", help="Also means a missing value. Repeatable."
    )
    encoding: str | None = option("--encoding", metavar="NAME", help="Such as cp1251.")

    def table(self) -> pd.DataFrame:
        if self.labels is not None and self.no_labels:
            raise click.UsageError("Give --labels or --no-labels, not both.")
        table = read_table(
            self.file,
            labels=False if self.no_labels else self.labels,
            drop=self.drop,
            header=self.header,
            sep=self.sep,
            decimal=self.decimal,
            na=self.na,
            encoding=self.encoding,
        )
        if isinstance(table.index, pd.RangeIndex):
            table.index += 1  # as R numbers rows
        _refuse_text(table)
        return pd.DataFrame(ph.scale(table)) if self.scale else table

    def dist(self) -> "ph.Dist":
        return ph.dist(self.table(), self.metric, self.p)


def _refuse_text(table: pd.DataFrame) -> None:
    for name, column in table.select_dtypes(exclude=["number", "boolean"]).items():
        cells = column.dropna()
        label, cell = max(cells.items(), key=lambda item: is_word(item[1]))
        raise InputError(
            f"Column {shown(name)} is not numeric: row {shown(label)} holds {shown(cell)}. Use "
            "--drop or --labels for the column, or --na for a missing value."
        )
