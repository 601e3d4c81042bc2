"""Splitting text into rows of cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files._source import option
from pyhclust.runtime._messages import shown

WHITESPACE = " "
# The rarer a character is inside a cell, the earlier it comes.
_SEPARATORS = ("\t", ";", "|", ",", WHITESPACE)
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}
_SAMPLED_ROWS, _SAMPLED_CELLS = 50, 50

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_WORD_OR_QUOTED = re.compile(r'"((?:[^"\\]|\\.|"")*+)"(?!\S)|(\S+)')


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def is_comment(self) -> bool:
        return self.cells[0] == "#" or self.cells[0].startswith(("# ", "##"))

    @property
    def may_be_comment(self) -> bool:
        """A row that starts with # may be a comment, or may have a label such as #1."""
        return self.cells[0].startswith("#")


def split_rows(text: str, separator: str) -> Iterator[Row]:
    """The rows that hold anything, with the spaces around each cell removed."""
    split = _split_on_whitespace if separator == WHITESPACE else _split_on_character
    return (row for row in split(text, separator) if any(row.cells))


def find_separator(text: str, given: str | None) -> str:
    if given is None:
        return max(_SEPARATORS, key=partial(_fit, _opening(text)))
    separator = _SEPARATOR_NAMES.get(given, given)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"sep must be one character, 'tab' or 'space', not {shown(given)}.")
    return separator


def _opening(text: str) -> str:
    """The first megabyte, or the first ten lines if they are longer."""
    return text[: max(2**20, sum(map(len, islice(lines_of(text), 10))))]


def _fit(text: str, separator: str) -> tuple[bool, float]:
    """Whether a separator splits most rows, and what share of the rows it leaves clean."""
    rows: list[list[str]] = []
    with suppress(InputError):  # if this separator wins, reading will meet the error again
        for row in islice(split_rows(text, separator), _SAMPLED_ROWS):
            rows.append(row.cells[:_SAMPLED_CELLS])
    widths = Counter(len(cells) > 1 for cells in rows)
    if widths[True] == 0 or widths[True] < widths[False] - 1:
        return False, 0
    return True, sum(_is_clean(cells, separator) for cells in rows) / len(rows)


def _is_clean(cells: list[str], separator: str) -> bool:
    """Whether a row was split into several cells, with no run of numbers left unsplit."""
    others = re.escape("".join(_SEPARATORS).replace(separator, ""))
    unsplit = re.compile(rf"[0-9][{others}]+(?:[-+]?[0-9]|$)|^[{others}]")
    if len(cells) < 2:
        return False
    return not any(
        (is_word(cell) or " " in cell) and unsplit.search(cell) for cell in cells[1:]
    ) and (separator != WHITESPACE or not any(cell.endswith((",", ";")) for cell in cells))


def lines_of(text: str) -> Iterator[str]:
    return (match[0] for match in _LINE.finditer(text))


def _split_on_character(text: str, separator: str) -> Iterator[Row]:
    # R's write.table escapes a quote with a backslash, where everything else doubles it.
    if "\\" in text and re.search(rf'\\"(?![{re.escape(separator)}\r\n"]|$)', text):
        text = text.replace('\\"', '""')
    reader = csv.reader(lines_of(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(cell.count(separator) > 1 for cell in cells):
                raise csv.Error("a quote is left open")
            yield Row(line, list(map(str.strip, cells)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(
            f"Line {line} cannot be split at {shown(separator)}: {error}. Mend its quotes, or "
            f"give the separator with {option('sep')}."
        ) from None


def _split_on_whitespace(text: str, _: str) -> Iterator[Row]:
    for number, line in enumerate(lines_of(text), start=1):
        if '"' not in line:
            yield Row(number, line.split())
            continue
        cells = [
            word or re.sub(r'\\"|""', '"', quoted).strip()
            for quoted, word in _WORD_OR_QUOTED.findall(line)
        ]
        yield Row(number, cells)
