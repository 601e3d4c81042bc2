"""A command's file, as a table or as distances."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._options import argument, option
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files._sheets import Dialect
from pyhclust.files._source import as_path, read_bytes
from pyhclust.files.distances._read_dist import parse_dist
from pyhclust.files.tables._read_table import parse_table
from pyhclust.inputs._labels import row_numbers
from pyhclust.runtime._messages import shown

# The parameters of any command that name a file.
_INPUTS = ("file", "first", "second", "env", "groups", "tree")
_OUTPUTS = ("cophenetic", "plot", "banner")


@dataclass(frozen=True)
class File:
    file: str = argument()
    is_surely_table: bool = option(
        "--table", is_flag=True, help="FILE is a table, however it looks."
    )
    distances: bool = option("--distances", is_flag=True, help="FILE is a matrix or list of those.")
    similarities: bool = option(
        "--similarities", is_flag=True, help="The same, for multidendrogram."
    )
    transpose: bool = option("--transpose", is_flag=True, help="The objects are in columns.")
    labels: str | None = option("--labels", metavar="COLUMN", help="The column of row labels.")
    no_labels: bool = option("--no-labels", is_flag=True, help="Every column is a variable.")
    drop: tuple[str, ...] = option(
        "--drop", multiple=True, metavar="COLUMN", help="Leave a column out. Repeatable."
    )
    header: bool | None = option(
        "--header/--no-header", default=None, help="Whether the first row names the columns."
    )
    diagonal: bool | None = option(
        "--diagonal/--no-diagonal", default=None, help="Whether a bare triangle includes it."
    )
    sep: str | None = option("--sep", metavar="MARK", help="One character, 'tab' or 'space'.")
    decimal: str | None = option("--decimal", metavar="MARK", help="'.' or ','.")
    na: tuple[str, ...] = option(
        "--na", multiple=True, metavar="TEXT", help="Also means a missing value. Repeatable."
    )
    encoding: str | None = option("--encoding", metavar="NAME", help="Such as cp1251.")
    sheet: str | None = option("--sheet", metavar="NAME", help="Of a workbook.")

    def __post_init__(self) -> None:
        if self.is_surely_table + self.distances + self.similarities > 1:
            raise click.UsageError("Give only one of --table, --distances and --similarities.")
        if self.labels is not None and self.no_labels:
            raise click.UsageError("Give --labels or --no-labels, not both.")
        self.refuse_with_proximities("transpose", "labels", "drop", "na")
        _refuse_overwriting(click.get_current_context().params)

    @property
    def is_table(self) -> bool:
        return not (self.distances or self.similarities)

    def refuse_with_proximities(self, *names: str) -> None:
        for name in names:
            if not self.is_table and getattr(self, name):
                raise click.UsageError(
                    f"--{name} applies to a table, and not to a matrix of pairs."
                )

    def proximities(self, *, may_be_similarities: bool = False) -> "ph.Dist":
        if self.similarities and not may_be_similarities:
            raise click.UsageError("Only multidendrogram takes --similarities. Give distances.")
        d = parse_dist(self._content, self._dialect, self.diagonal)
        return d if d.labels is not None else ph.Dist(d.values, row_numbers(d.size))

    def table(self) -> pd.DataFrame:
        labels = False if self.no_labels else self.labels
        try:
            table = parse_table(
                self._content, self._dialect, labels, self.drop, self.header, self.na
            )
        except InputError:
            self._refuse_proximities()
            raise
        if table.shape[1] in (2, 3) or abs(len(table) - table.shape[1]) <= 1:
            self._refuse_proximities(len(table) * _has_zero_diagonal_by_label(table))
        if isinstance(table.index, pd.RangeIndex):
            table.index = row_numbers(len(table))
        if self.transpose:
            refuse_text(table)
            return table.astype(float).T
        return table

    @cached_property
    def _content(self) -> bytes:
        return read_bytes(self.file)

    @property
    def _dialect(self) -> Dialect:
        return Dialect(self.sep, self.decimal, self.encoding, self.sheet)

    def _refuse_proximities(self, size: int = 0) -> None:
        if self.is_surely_table:
            warnings.filterwarnings("ignore", "x looks like a distance matrix")
            return
        with warnings.catch_warnings(action="ignore"), suppress(InputError):
            size = parse_dist(self._content, self._dialect, True).size
        if size > 2:
            raise InputError(
                f"The file looks like the distances between {size:,} objects. Give --distances or "
                "--similarities, or --table if its rows are observations."
            )


def _refuse_overwriting(given: dict[str, Any]) -> None:
    taken = {_identity(given[name]) for name in _INPUTS if given.get(name)}
    for path in filter(None, [*given.get("paths", ()), *map(given.get, _OUTPUTS)]):
        if _identity(path) in taken:
            raise click.UsageError(
                f"{path!r} is already in use here, and will not be written over."
            )
        taken.add(_identity(path))


def _identity(path: str) -> object:
    """On a Mac, data.csv and DATA.csv are one file, though their resolved paths differ."""
    with suppress(OSError):
        if (status := as_path(path).stat()).st_ino:  # some network drives number no file
            return status.st_dev, status.st_ino
    return as_path(path).resolve()


def _has_zero_diagonal_by_label(table: pd.DataFrame) -> bool:
    return table.index.equals(table.columns) and all(
        str(table.iat[i, i]) == "0.0" for i in range(len(table))
    )


def refuse_text(table: pd.DataFrame) -> None:
    for name, column in table.select_dtypes(exclude=["number", "boolean", "bool"]).items():
        cells = column.dropna().astype(str)
        label, cell = max(cells.items(), key=lambda item: is_word(item[1]), default=(None, None))
        raise InputError(
            f"Column {shown(name)} is not numeric: row {shown(label)} holds {shown(cell)}. Use "
            "--drop or --labels for the column, --na for a missing value, or --metric gower."
        )
