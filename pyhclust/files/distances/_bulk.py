"""A large, full square, which pandas parses far more quickly than the careful reader does.

pandas spends most of its time on a wide table for each column, and not for each number. So it gets
the numbers of a few rows as one long column, and several threads can each parse such a column.
"""

import io
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pandas as pd

from pyhclust.files._cells import GAPS, LINE, WHITESPACE, Row, Text, split_rows
from pyhclust.files._csv import unguarded
from pyhclust.files._numbers import EXACT_FLOATS, is_word, parse_numbers
from pyhclust.files._sheets import Sheet
from pyhclust.files.distances._matrix_rows import Matrix
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import map_ranges

WIDE = 200
_CELLS_AT_ONCE = 2**19


def read_in_bulk(sheet: Sheet, head: list[Row], decimal: str) -> Matrix | None:
    """None for anything else, or if anything about the square is odd."""
    if sheet.text is None or sheet.text.dropped or len(head) < 2 or len(head[1].cells) < WIDE:
        return None
    width, top = len(head[1].cells), head[0].cells
    has_header = len(top) < width or not top[0] or any(map(is_word, top[1:]))
    lines = list(_lines_from(sheet.text.whole, head[has_header].line))
    separator = str(sheet.separator)
    if not separator.isascii() or (n := len(lines)) not in (width - 1, width) or len(top) < n:
        return None
    try:
        firsts, rest = _parsed(sheet.text.whole, lines, width - 1, separator, decimal)
    except ValueError:
        return None
    names = list(map(unguarded, top[-n:])) if has_header else None
    if n < width:
        return Matrix(rest, list(map(unguarded, firsts)), names)
    first = parse_numbers(firsts, decimal)
    if first is not None and len(top) == n:
        return Matrix(np.column_stack([first, rest]), None, names)
    return None


def _lines_from(text: str, number: int) -> Iterator[slice]:
    """Where those are that hold anything. A pattern would take longer than all the parsing."""
    first = next(islice(LINE.finditer(text), number - 1, None))
    start, ending = first.start(), "\r" if first[0].endswith("\r") else "\n"
    while start < len(text):
        stop = found if (found := text.find(ending, start)) >= 0 else len(text)
        if stop - start > WIDE or text[start:stop].strip():
            yield slice(start, stop)
        start = stop + 1


def _parsed(
    text: str, lines: list[slice], count: int, separator: str, decimal: str
) -> tuple[list[str], Floats]:
    """Each line's first cell, and the `count` numbers after it. ValueError if a line has others."""
    mark = "\t" if separator in (WHITESPACE, GAPS) else separator
    values, firsts = np.empty((len(lines), count)), [""] * len(lines)

    def parse(start: int, stop: int) -> None:
        rows = [_first_and_rest(text[line], count, separator) for line in lines[start:stop]]
        firsts[start:stop], rests = zip(*rows, strict=True)
        column = pd.read_csv(
            io.BytesIO(mark.encode().join(rests)),
            sep="\x1f",  # none
            lineterminator=mark,
            decimal=decimal,
            header=None,
            dtype=np.float64,
            na_filter=False,
            skip_blank_lines=False,
            low_memory=False,
            **EXACT_FLOATS,
        )
        values[start:stop] = column.to_numpy().reshape(stop - start, count)

    map_ranges(parse, [*range(0, len(lines), 1 + _CELLS_AT_ONCE // count), len(lines)])
    # The careful reader knows the rules for quotes. It must find one cell before each 0.
    rows = list(split_rows(Text("".join(f"{each}{separator}0\n" for each in firsts)), separator))
    if len(rows) != len(lines):
        raise ValueError("a quote runs over several lines")
    return [first for first, _ in (row.cells for row in rows)], values


def _first_and_rest(line: str, count: int, separator: str) -> tuple[str, bytes]:
    """A label may hold the separator too, so the cells are counted from the right."""
    content, mark = line.encode(), separator.encode()
    if separator in (WHITESPACE, GAPS):
        first, *cells = content.rsplit(None, count)
        surplus, rest = len(cells) - count, b"\t".join(cells)
    else:
        surplus = int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord(mark))) - count
        *parts, rest = content.removesuffix(b"\r").split(mark, max(0, surplus) + 1)
        first = mark.join(parts)
    if surplus < 0:
        raise ValueError("a row is too short")
    return first.decode(), rest
