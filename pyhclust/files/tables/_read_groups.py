"""Reading a partition, such as the commands print."""

from typing import Any
from unicodedata import normalize

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._cells import Text, split_rows
from pyhclust.files._csv import unguarded
from pyhclust.files._encodings import decode
from pyhclust.files._header import filled_columns
from pyhclust.files._numbers import is_number
from pyhclust.files._separators import find_separator
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.inputs._labels import Series


def read_groups(path: PathLike, encoding: str | None) -> Series:
    return parse_groups(decode(read_bytes(path), encoding))


def parse_groups(text: str) -> Series:
    """A column of groups, with or without a column of labels."""
    separator = find_separator(Text(text), None)
    rows = list(split_rows(Text(text), separator))
    lasts = [row.cells[-1] for row in rows]
    has_header = not (rows and (is_number(lasts[0]) or lasts[0] in lasts[1:]))
    columns = filled_columns(rows, has_header)
    by_name = {column.name.lower(): column for column in columns}
    if {"label", "group"} <= by_name.keys():
        columns = [by_name["label"], by_name["group"]]
    if len(columns) > 2:
        raise InputError("A file of groups needs the columns label and group, or just those two.")
    groups: list[Any] = [
        None if cell in ("", "NA") else normalize("NFKC", cell) for cell in columns[-1].cells
    ]
    return pd.Series(groups, list(map(unguarded, columns[0].cells)) if len(columns) == 2 else None)
