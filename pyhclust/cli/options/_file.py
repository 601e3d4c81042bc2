"""A command's file, as a table or as distances."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from unicodedata import normalize

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._help import READING
from pyhclust.cli._paths import InputPath
from pyhclust.cli._terms import ReadingTerms, needs_a_table
from pyhclust.cli.options._declaring import argument, flag, ignored, option
from pyhclust.cli.options._reading import NUMBERED, description_of, read_further, say_read
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files._sheets import Dialect
from pyhclust.files._source import read_bytes
from pyhclust.files.distances._lines import WIDEST_LIST
from pyhclust.files.distances._matrix_rows import DoubtfulDiagonalError
from pyhclust.files.distances._read_dist import parse_dist
from pyhclust.files.tables._choices import Choices, Reading
from pyhclust.files.tables._read_table import parse_table
from pyhclust.inputs._labels import row_numbers
from pyhclust.inputs._value_checks import LooksLikeDistancesWarning
from pyhclust.messages._terms import advice, in_terms
from pyhclust.messages._wording import counted, shown, warn, without_warnings

_FOR_CATEGORIES = " For a column of categories, use --metric gower."


@dataclass(frozen=True)
class File:
    HEADING = READING

    file: str = argument(type=InputPath())
    is_surely_table: bool = option(
        "--table",
        is_flag=True,
        help="Read FILE as a table of observations, even if it looks like a distance matrix.",
    )
    distances: bool = flag(
        "Read FILE as distances, in a matrix or a list of pairs, and not as a table."
    )
    similarities: bool = flag(
        "Read FILE as similarities. Each similarity s becomes the distance 1 - s, or 100 "
        "- s if any is above 1. Only multidendrogram uses them as they are."
    )
    transpose: bool = flag(
        "Use the columns as the objects, for a table that has its samples in columns."
    )
    labels: str | None = option(
        metavar="COLUMN", help="Take the labels of the rows from this column."
    )
    no_labels: bool = flag("Read every column as a variable, and number the rows from 1.")
    drop: tuple[str, ...] = option(
        multiple=True,
        metavar="COLUMN",
        help="Leave out this column. Repeat the option for more columns.",
    )
    drop_rows: tuple[str, ...] = option(
        multiple=True,
        metavar="LABEL",
        help="Leave out the row with this label. Repeat the option for more rows.",
    )
    drop_lines: tuple[int, ...] = option(
        type=int,
        multiple=True,
        metavar="N",
        help="Leave out line N of the file. Repeat the option for more lines.",
    )
    skip: int | None = option(type=int, metavar="N", help="Skip the first N lines of the file.")
    comments: bool = option(
        "--comments/--no-comments",
        default=True,
        help="Skip the lines that start with #, which is the default, or read them as data.",
    )
    value: str | None = option(
        metavar="COLUMN",
        help="In a list of pairs, take the distances from the column with this name or number.",
    )
    header: bool | None = option(
        "--header/--no-header",
        default=None,
        help="Say whether the first row names the columns. By default the reader works it out.",
    )
    diagonal: bool | None = option(
        "--diagonal/--no-diagonal",
        default=None,
        help="Say whether a triangle of distances that has no labels includes its diagonal.",
    )
    sep: str | None = option(
        metavar="MARK",
        help="Split the cells at this character, or at 'tab' or 'space'. By default the reader "
        "works it out.",
    )
    decimal: str | None = option(
        metavar="MARK", help="Read numbers with this decimal mark, which is '.' or ','."
    )
    na: tuple[str, ...] = option(
        multiple=True,
        metavar="TEXT",
        help="Read this text, such as -999, as a missing value. Repeat the option for more.",
    )
    encoding: str | None = option(
        metavar="NAME", help="Read the text in this encoding, such as cp1251."
    )
    sheet: str | None = option(metavar="NAME", help="Read this sheet of an Excel workbook.")

    def __post_init__(self) -> None:
        if self.is_surely_table + self.distances + self.similarities > 1:
            raise click.UsageError("Give only one of --table, --distances and --similarities.")
        if self.labels is not None and self.no_labels:
            raise click.UsageError("Give --labels or --no-labels, not both.")
        self.refuse_with_proximities("transpose", "labels", "drop", "drop_rows", "na")
        if self.is_table and self.value is not None:
            raise click.UsageError("--value needs --distances or --similarities.")
        if self.is_table:
            ignored("diagonal", since="it applies only with --distances or --similarities")
        else:
            ignored("header", "no_labels", since="it applies only to a table")

    @property
    def is_table(self) -> bool:
        return not (self.distances or self.similarities)

    @property
    def may_use_text(self) -> bool:
        return False

    def refuse_with_proximities(self, *names: str) -> None:
        for name in names:
            if not self.is_table and getattr(self, name):
                raise click.UsageError(
                    f"--{name.replace('_', '-')} applies to a table, and not to a matrix of pairs."
                )

    def proximities(self, *, keeps_similarities: bool = False) -> "ph.Dist":
        """Similarities are converted, unless the method takes them as they are."""
        convert = not keeps_similarities if self.similarities else None
        d = parse_dist(self._content, self._dialect, self.diagonal, self.value, convert)
        if convert:
            warn(f"The similarities were converted to distances, as {d.method}.")
        kind = "similarities" if self.similarities else "distances"
        origin = "labels from the file" if d.labels is not None else NUMBERED
        say_read(self.file, f"the {kind} between {counted(d.size, 'object')}, with {origin}")
        return d if d.labels is not None else replace(d, labels=row_numbers(d.size))

    def table(self) -> pd.DataFrame:
        return self._table

    @cached_property
    def _table(self) -> pd.DataFrame:
        choices = Choices(
            labels=False if self.no_labels else self.labels,
            drop=self.drop,
            drop_rows=self.drop_rows,
            header=self.header,
            na=self.na,
            keeps_descriptions=self.may_use_text,
        )
        try:
            with in_terms(ReadingTerms()):
                reading = parse_table(self._content, self._dialect, choices)
        except InputError:
            self._refuse_proximities()
            raise
        table = reading.table
        if _may_be_proximities(table):
            self._refuse_proximities(len(table) * _has_zero_diagonal_by_label(table))
        say_read(self.file, description_of(reading, self.transpose))
        if isinstance(table.index, pd.RangeIndex):
            table.index = row_numbers(len(table))
        if self.transpose:
            refuse_text(table)
            return table.astype(float).T
        return table

    def variables_in(
        self,
        path: str,
        labels: str | bool | None,
        drop: Sequence[str] = (),
        must_be_numbers: bool = False,
    ) -> pd.DataFrame:
        """A further table, with a row for each object."""

        def parse(content: bytes, encoding: str | None) -> Reading:
            choices = Choices(labels=labels, drop=drop, na=self.na)
            reading = parse_table(content, Dialect(encoding=encoding), choices)
            if must_be_numbers:
                refuse_text(reading.table)
            return reading

        reading = read_further(path, parse, self.encoding)
        say_read(path, description_of(reading, is_transposed=False))
        # An accent can be typed in two ways, and must not make two categories.
        return reading.table.map(lambda cell: normalize("NFC", cell) if type(cell) is str else cell)

    @cached_property
    def _content(self) -> bytes:
        return read_bytes(self.file)

    @property
    def _dialect(self) -> Dialect:
        return Dialect(
            self.sep,
            self.decimal,
            self.encoding,
            self.sheet,
            self.skip,
            self.drop_lines,
            self.comments,
        )

    def _refuse_proximities(self, size: int = 0) -> None:
        if self.is_surely_table:
            warnings.filterwarnings("ignore", category=LooksLikeDistancesWarning)
            return
        try:
            with without_warnings():
                size = parse_dist(self._content, self._dialect, None, None, False).size
        except InputError as error:
            size = error.size if isinstance(error, DoubtfulDiagonalError) else size
        if size > 2:
            remedy = (
                "This command needs a table, but hclust and pam take --distances. Give"
                if needs_a_table()
                else "Give --distances or --similarities, or"
            )
            raise InputError(
                f"The file looks like the distances between {size:,} objects. {remedy} --table if "
                "its rows are observations."
            )


def _may_be_proximities(table: pd.DataFrame) -> bool:
    """Whether it is a square, or has the few, repeated labels of a list of pairs."""
    rows, width = table.shape
    if width > WIDEST_LIST or abs(rows - width) <= 1:
        return abs(rows - width) <= 1
    counts = [table.index.nunique(), *table.iloc[:, :3].nunique()]
    return sum((count - 1) ** 2 <= 2 * rows for count in counts) >= 2


def _has_zero_diagonal_by_label(table: pd.DataFrame) -> bool:
    return table.index.equals(table.columns) and all(
        str(table.iat[i, i]) == "0.0" for i in range(len(table))
    )


def refuse_text(table: pd.DataFrame, may_use_gower: bool = False) -> None:
    for name, column in table.select_dtypes(exclude=["number", "boolean", "bool"]).items():
        cells = column.dropna().astype(str)
        label, cell = max(cells.items(), key=lambda item: is_word(item[1]), default=(None, None))
        raise InputError(
            f"Column {shown(name)} is not numeric: row {shown(label)} holds {shown(cell)}. "
            + advice(
                "Use {drop} or {labels} for the column, {drop_rows} or {drop_lines} for a row such "
                "as units, or {na} for a missing value." + _FOR_CATEGORIES * may_use_gower,
                "Use {labels} if the column names the samples, {drop} to leave it out, or {na} for "
                "a missing value. If it is a row such as units, delete it from the file.",
            )
        )
