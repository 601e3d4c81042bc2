"""Columns that are lined up with spaces, as in Excel's .prn, beside labels of several words."""

import re
from collections.abc import Iterator

from pyhclust.files._cells import Row, Text, without_blanks
from pyhclust.files._numbers import is_word

_GAP = re.compile(r"\s{2,}")


def is_aligned(text: Text) -> bool:
    """Whether gaps split every line alike, where single spaces would split some label too.

    "Pond 240" would otherwise be a label and a value, under a header like that of `write.table`.
    """
    first = next((line for _, line in text.lines() if line.strip()), " ")
    names = _GAP.split(first.strip())
    # R indents a header that has no name above the labels.
    if first[0].isspace() or len(names) < 2 or '"' in text.whole or not all(map(is_word, names)):
        return False
    has_phrase = False
    for row in split_at_gaps(text):
        if len(row.cells) != len(names) or (
            row.cells != names and any(" " in cell for cell in row.cells[1:])
        ):
            return False
        has_phrase |= row.cells != names and " " in row.cells[0]
    return has_phrase and " " not in names[0]


def split_at_gaps(text: Text) -> Iterator[Row]:
    return without_blanks(Row(number, _GAP.split(line.strip())) for number, line in text.lines())
