"""Reading the labels as they stand along a figure."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._csv import unguarded
from pyhclust.files._sheets import Dialect, open_workbook, split_text, text_of
from pyhclust.inputs._labels import comparable


def order_in(content: bytes, encoding: str | None, known: Sequence[Hashable]) -> list[str]:
    """A label on each line, or all in one row or column of a table, with or without a header.

    A label may hold a comma or a space, so the reading with the most `known` labels decides.
    """
    labels = pd.Index(list(known), dtype=object)

    def are_known(entries: list[str]) -> list[bool]:
        ours, theirs = comparable(labels, pd.Index(entries, dtype=object))
        return list(theirs.isin(ours))

    readings = [
        [unguarded(each) for each in reading if each] for reading in _readings(content, encoding)
    ]
    if not any(readings):
        raise InputError("The file has no labels.")
    entries = max(filter(None, readings), key=lambda each: sum(are_known(each)))
    is_known = are_known(entries)
    has_header = (
        not is_known[0] and len(entries) > 1 and all(is_known[1:]) and not entries[0].isdigit()
    )
    return entries[has_header:]


def _readings(content: bytes, encoding: str | None) -> Iterator[list[str]]:
    text = text_of(content, Dialect(encoding=encoding))
    rows = [] if text else [row.cells for row in open_workbook(content, Dialect()).rows]
    if text:
        yield (lines := [line.strip() for line in text.whole.strip().splitlines()])
        for separator in "\t;" * (len(lines) == 1):
            yield [each.strip(' "') for each in lines[0].split(separator)]
        with suppress(InputError):  # it is no table
            rows = [row.cells for row in split_text(text, Dialect()).rows if not row.is_comment]
    if len(rows) == 1:
        yield list(rows[0])
    # R's write.csv puts row numbers first, which may be labels too.
    for column in reversed(range(max(map(len, rows), default=0))):
        yield [row[column] for row in rows if column < len(row)]
