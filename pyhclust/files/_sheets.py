"""Delimited text or a workbook, as rows of cells."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import pandas as pd

from pyhclust.files._cells import Row, Text, split_rows, without_blanks
from pyhclust.files._encodings import decode
from pyhclust.files._separators import find_separator
from pyhclust.files._signatures import is_workbook, refuse_what_has_no_cells
from pyhclust.files._workbooks import workbook_rows
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, warn

# A first line that tells Excel how to split the file.
_STATED_SEPARATOR = re.compile(r'"?sep=([\t;,|])"?[\t;,|]*[\r\n]')


class Dialect(NamedTuple):
    """What a caller has said about a file. Whatever is None is found from the file."""

    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip: int | None = None  # with any number, 0 too, no line is taken for a title
    drop_lines: Any = ()
    comments: bool = True


class Sheet(NamedTuple):
    rows: Iterator[Row]
    text: Text | None  # neither of these two for a workbook
    separator: str | None


def text_of(content: bytes, dialect: Dialect) -> Text | None:
    """None for a workbook."""
    if is_workbook(content):
        return None
    if dialect.sheet is not None:
        warn(f"{named('sheet')} was ignored, since the file is not a workbook.")
    refuse_what_has_no_cells(text := decode(content, dialect.encoding))
    skip, dropped = _lines_left_out(dialect)
    if dropped:
        _warn_if_beyond(dropped, sum(1 for _ in Text(text).lines()))
    return Text(text, skip, dropped)


def split_text(text: Text, dialect: Dialect, of_distances: bool = False) -> Sheet:
    given = dialect.sep
    if not text.skip and (stated := _STATED_SEPARATOR.match(text.whole)):
        text, given = text._replace(skip=1), given or stated[1]
    separator = find_separator(text, given, of_distances)
    return Sheet(split_rows(text, separator), text, separator)


def open_workbook(content: bytes, dialect: Dialect) -> Sheet:
    skip, dropped = _lines_left_out(dialect)
    rows = workbook_rows(content, dialect.sheet)
    _warn_if_beyond(dropped, len(rows))
    return Sheet(without_blanks(row for row in rows[skip:] if row.line not in dropped), None, None)


def _warn_if_beyond(dropped: set[int], count: int) -> None:
    if beyond := sorted(line for line in dropped if line > count):
        warn(f"{named('drop_lines')} names line {listed(beyond)}, but the last is {count:,}.")


def _lines_left_out(dialect: Dialect) -> tuple[int, set[int]]:
    given = dialect.drop_lines
    lines = given if pd.api.types.is_list_like(given) else [given]
    skip = 0 if dialect.skip is None else as_whole_number(dialect.skip, "skip", 0)
    return skip, {as_whole_number(line, f"Each of {named('drop_lines')}", 1) for line in lines}
