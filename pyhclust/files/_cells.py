"""Splitting text into rows of cells."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._advice import way_out
from pyhclust.runtime._messages import option, shown

WHITESPACE = " "

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_WORD_OR_QUOTED = re.compile(r'"((?:[^"\\]|\\.|"")*+)"(?!\S)|(\S+)')


class Text(NamedTuple):
    """A text, less the lines that the caller wants left out. The others keep their numbers."""

    whole: str
    skip: int = 0
    dropped: Collection[int] = ()

    def lines(self) -> Iterator[tuple[int, str]]:
        for number, match in enumerate(_LINE.finditer(self.whole), start=1):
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


def split_rows(text: Text, separator: str) -> Iterator[Row]:
    """The rows that hold anything, with the spaces around each cell removed."""
    split = _split_on_whitespace if separator == WHITESPACE else _split_on_character
    return without_blanks(split(text, separator))


def without_blanks(rows: Iterable[Row]) -> Iterator[Row]:
    follows_blank = False
    for row in rows:
        if is_filled := any(row.cells):
            yield row._replace(follows_blank=True) if follows_blank else row
        follows_blank = not is_filled


def _split_on_character(text: Text, separator: str) -> Iterator[Row]:
    mark = re.escape(separator)
    # R's write.table escapes a quote with a backslash, where everything else doubles it.
    if "\\" in text.whole and re.search(rf'\\"(?![{mark}\r\n"]|$)', text.whole):
        text = text._replace(whole=text.whole.replace('\\"', '""'))
    taken: list[tuple[int, str]] = []  # the lines of the row that is being read

    def lines() -> Iterator[str]:
        for numbered in text.lines():
            taken.append(numbered)
            yield numbered[1]
        if taken:
            raise csv.Error("a quote is left open")

    # Two stray quotes swallow the rows between them, which shows in their numbers.
    swallowed = re.compile(rf"{mark}\s*[-+.0-9eE]+\s*(?:{mark}|[\r\n])")
    try:
        for cells in csv.reader(lines(), delimiter=separator, skipinitialspace=True):
            if len(taken) > 1 and any(
                c.count(separator) > 1 and swallowed.search(c) for c in cells
            ):
                raise csv.Error("a quote is left open")
            number, line = taken[0]
            yield Row(number, list(map(str.strip, cells)), is_literal=line.startswith('"'))
            taken.clear()
    except csv.Error as error:
        raise InputError(
            f"Line {taken[0][0]} cannot be split at {shown(separator)}: {error}. "
            + way_out(
                f"Mend its quotes, leave it out with {option('drop_lines')}, or give the separator "
                f"with {option('sep')}.",
                "Mend its quotes.",
            )
        ) from None


def _split_on_whitespace(text: Text, _: str) -> Iterator[Row]:
    for number, line in text.lines():
        if '"' not in line:
            yield Row(number, line.split())
            continue
        cells = [
            word or re.sub(r'\\"|""', '"', quoted).strip()
            for quoted, word in _WORD_OR_QUOTED.findall(line)
        ]
        yield Row(number, cells, is_literal=line.lstrip().startswith('"'))
