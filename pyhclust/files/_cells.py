"""Splitting text into rows of cells."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._numbers import is_number
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import shown, warn

# Any run of spaces and tabs; and a run of two or more, between labels of several words.
WHITESPACE, GAPS = " ", "  "
LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
# An apostrophe before = + - or @ only keeps a label from being a formula. Two with a cell of
# numbers between them belong to different cells.
SINGLE_QUOTED = r"""'(?![\s,;|=+@]|-\D|[^']*([\t,;|])-?[\d.]+\1)((?>(?:[^'"\r\n]|'')+))'"""
_GAP = re.compile(r"\s{2,}")


class Text(NamedTuple):
    """A text, less the lines that the caller wants left out. The others keep their numbers."""

    whole: str
    skip: int = 0
    dropped: Collection[int] = ()

    def lines(self) -> Iterator[tuple[int, str]]:
        for number, match in enumerate(LINE.finditer(self.whole), start=1):
            if number > self.skip and number not in self.dropped:
                yield number, match[0]


class Row(NamedTuple):
    line: int
    cells: list[str]
    is_literal: bool = False  # its first cell was quoted, or is in a workbook
    follows_blank: bool = False

    @property
    def is_comment(self) -> bool:
        first = self.cells[0]
        return self.may_be_comment and (first == "#" or first.startswith(("# ", "##", "#q2:")))

    @property
    def may_be_comment(self) -> bool:
        """A row that starts with # may be a comment, or may have a label such as #1."""
        return self.cells[0].startswith("#") and not (self.is_literal and any(self.cells[1:]))


def cells_of(line: str, separator: str) -> list[str]:
    """For a line without quotes."""
    if separator == GAPS:
        return _GAP.split(line.strip())
    return line.split(None if separator == WHITESPACE else separator)


def split_rows(text: Text, separator: str) -> Iterator[Row]:
    """The rows that hold anything, with the spaces around each cell removed."""
    return without_blanks(_split(text, separator))


def without_blanks(rows: Iterable[Row]) -> Iterator[Row]:
    follows_blank = False
    for row in rows:
        if is_filled := any(row.cells):
            yield row._replace(follows_blank=True) if follows_blank else row
        follows_blank = not is_filled


def _split(text: Text, separator: str) -> Iterator[Row]:
    mark = {WHITESPACE: " ", GAPS: "\t"}.get(separator, separator)
    # R's write.table escapes a quote with a backslash, where everything else doubles it.
    has_escapes = "\\" in text.whole and '\\"' in text.whole  # one letter is far quicker to find
    if has_escapes and not _closes_its_quotes(text.whole, mark):
        text = text._replace(whole=text.whole.replace('\\"', '""'))
    taken: list[tuple[int, str]] = []  # the lines of the row that is being read

    def lines() -> Iterator[str]:
        for number, line in text.lines():
            if separator == GAPS or (separator == WHITESPACE and "\t" in line):
                line = mark.join(cells_of(line, separator)) + "\n"
            if "'" in line and not taken:
                line = _with_double_quotes(line, mark)
            taken.append((number, line))
            yield line
        if taken:
            raise csv.Error("a quote is left open")

    try:
        for cells in csv.reader(lines(), delimiter=mark, skipinitialspace=True):
            number, line = taken[0]
            if len(taken) > 1:
                _check_line_breaks([line for _, line in taken], number, mark, len(cells))
            is_literal = line.lstrip(" ").startswith('"')
            # A space at the end of a line is a stray one, unless write.table left a cell empty.
            if mark == " " and not is_literal and taken[-1][1].rstrip("\r\n").endswith(" "):
                cells.pop()
            yield Row(number, list(map(str.strip, cells)), is_literal)
            taken.clear()
    except csv.Error as error:
        raise InputError(
            f"Line {taken[0][0]} cannot be split at {shown(separator)}: {error}. "
            + advice(
                "Mend its quotes, leave it out with {drop_lines}, or give the separator "
                "with {sep}.",
                "Mend its quotes.",
            )
        ) from None


def _with_double_quotes(line: str, mark: str) -> str:
    """Around each cell that has single ones. deepTools starts its header with #'chr'."""
    ends = re.escape(mark) + r"\r\n"
    cell = rf'"(?:[^"]|"")*"|(?<![^{ends}]) *{SINGLE_QUOTED}(?= *(?:[{ends}]|$))'
    line = re.sub(r"^#'([^']*)'", r"#\1", line)
    return re.sub(cell, _double_quoted, line)


def _double_quoted(cell: re.Match[str]) -> str:
    return '"{}"'.format(cell[2].replace("''", "'")) if cell[2] else cell[0]


def _closes_its_quotes(text: str, mark: str) -> bool:
    """Whether quotes stand only around a cell, or doubled inside such a cell."""
    ends = re.escape(mark) + r"\r\n"
    cell = rf'"(?:[^"]|"")*+"(?= *(?:[{ends}]|$))|[^"{ends}]++(?!")'
    return bool(re.fullmatch(f"(?:[ {ends}]|{cell})*+", text))


def _check_line_breaks(lines: list[str], number: int, mark: str, width: int) -> None:
    """Two stray quotes would make one cell of all the rows between them."""
    if not _closes_its_quotes("".join(lines), mark):
        raise csv.Error("a quote is left open")
    rows = [line.strip().split(mark) for line in lines]
    if all(len(cells) == width > 1 and any(map(is_number, cells)) for cells in rows):
        warn(
            f"The {len(lines):,} lines from line {number} were read as one row, because a cell in "
            "quotes runs over them. If each is a row, delete those quotes."
        )
