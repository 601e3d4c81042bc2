"""Reading a partition, such as the commands print."""

from typing import Any
from unicodedata import normalize

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._cells import Row, Text
from pyhclust.files._csv import unguarded
from pyhclust.files._frames import holds_a_frame
from pyhclust.files._header import filled_columns
from pyhclust.files._numbers import MISSING_TEXT, is_number
from pyhclust.files._sheets import Dialect, open_workbook, split_text, text_of
from pyhclust.files.tables._choices import positions_of
from pyhclust.inputs._labels import Series, spelt_alike
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn


def groups_in(
    content: bytes, encoding: str | None, column: str | None = None
) -> Series | list[Any]:
    if holds_a_frame(content):
        raise InputError("Groups are read from text or xlsx. Save them as CSV.")
    text = text_of(content, Dialect(encoding=encoding))
    if text is None:
        return _from_rows(list(open_workbook(content, Dialect()).rows), column)
    return parse_groups(text.whole, column)


def parse_groups(text: str, column: str | None = None) -> Series | list[Any]:
    return _from_rows(list(split_text(Text(text), Dialect()).rows), column)


def _from_rows(rows: list[Row], chosen: str | None) -> Series | list[Any]:
    """A column of groups, with or without a column of labels."""
    lasts = [next(filter(None, reversed(row.cells))) for row in rows if not row.is_comment]
    has_header = chosen is not None or not (
        lasts and (is_number(lasts[0]) or lasts[0] in lasts[1:])
    )
    columns = filled_columns(rows, has_header)
    by_name = {column.name.lower(): column for column in columns}
    if chosen is not None:
        names = {position: column.name for position, column in enumerate(columns)}
        position = min(positions_of([chosen], names, "column"))
        columns = [columns[0], columns[position]] if position else columns[:1]
    elif {"label", "group"} <= by_name.keys():
        columns = [by_name["label"], by_name["group"]]
    if len(columns) > 2:
        raise InputError(
            f"A file of groups needs the columns label and group, or just two columns, but this "
            f"has {listed(column.name for column in columns)}. Rename the two that are meant"
            + advice(", or pick the groups with {column}.", ".")
        )
    groups: list[Any] = [
        None if cell in ("", "NA") else normalize("NFKC", unguarded(cell))
        for cell in columns[-1].cells
    ]
    _warn_of_slips(list(dict.fromkeys(filter(None, groups))))
    return pd.Series(groups, list(map(unguarded, columns[0].cells))) if columns[1:] else groups


def _warn_of_slips(names: list[str]) -> None:
    for first, second, *_ in spelt_alike(names):
        warn(
            f"{shown(first)} and {shown(second)} were read as two groups. If they are one, spell "
            "them alike."
        )
    if blanks := [
        name for name in names if name in MISSING_TEXT or (name[0] + name[-1] in ("#!", "#?"))
    ]:
        warn(
            f"{shown(blanks[0])} was read as the name of a group, though it may mark a missing "
            "value. If it does, give those objects their groups."
        )
