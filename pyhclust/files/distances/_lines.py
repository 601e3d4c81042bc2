"""The lines of a file of dissimilarities, with their numbers parsed."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._cells import Row, Text
from pyhclust.files._comments import without_comments
from pyhclust.files._csv import unguarded
from pyhclust.files._header import advice_on_lines, warn_of_title
from pyhclust.files._numbers import is_missing, is_number, is_word, parse_numbers
from pyhclust.files._sheets import Dialect
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats

SAMPLED_ROWS = 50
# A list of pairs has no more columns than this, as BLAST's table has with its usual additions.
WIDEST_LIST = 16

_ANY_SEPARATORS = re.compile(r"[\s;,|]+")
_SEPARATED_NUMBERS = re.compile(r"[\s;,|]*(?:[-+.0-9eE]+(?:[\s;,|]+|$))*+")
# Papers and programs for population genetics put these on the diagonal.
_NO_VALUE = re.compile(r"[-\u2013\u2014*]+")


class Line(NamedTuple):
    number: int
    extent: int  # with any empty cells at its end
    cells: list[str]  # perhaps only the first
    first: Floats | None  # the first cell's value, unless it is a word
    rest: Floats | None  # the others', unless any is a word

    @property
    def width(self) -> int:
        return len(self.cells) if self.rest is None else 1 + len(self.rest)


def parsed(row: Row, decimal: str, is_near_the_top: bool) -> Line:
    """Only a row that may be a header or a pair keeps its text, which would fill the memory."""
    cells, extent = list(row.cells), len(row.cells)
    while not cells[-1]:
        cells.pop()
    first, rest = parse_numbers(cells[:1], decimal), parse_numbers(cells[1:], decimal)
    if rest is None and (marks := set(filter(_NO_VALUE.fullmatch, cells[1:]))):
        rest = parse_numbers(cells[1:], decimal, marks)
    is_kept = rest is None or is_near_the_top or len(cells) <= WIDEST_LIST
    return Line(
        row.line, extent, list(map(unguarded, cells if is_kept else cells[:1])), first, rest
    )


def not_a_number(lines: list[int], cell: str, may_be_dropped: bool = True) -> InputError:
    """`cell` is in the first of these lines."""
    remedy = advice_on_lines(lines) if may_be_dropped else "Mend it."
    return InputError(f"Line {lines[0]} has {shown(cell)} where a number belongs. {remedy}")


def without_notes(rows: Iterator[Row], dialect: Dialect) -> Iterator[Row]:
    """Leave out comments, titles, and empty columns on the left."""
    rows, top = _without_comments(_with_header_of_list(rows)) if dialect.comments else rows, []
    for row in rows:
        top.append(row)
        if any(is_number(cell) or is_run_of_numbers(cell) for cell in row.cells):
            break
        if len(top) > 1 and _has_only_gaps(row):  # the first row of a triangle without its diagonal
            break
    filled = [sum(map(bool, row.cells)) for row in top]
    # Above the first numbers there may be a header, and then the lone first label of a triangle.
    start = max(0, len(top) - 2)
    if len(top) > 1 and filled[-2] == 1:
        start += 1 if filled[-1] > 2 else -(len(top) > 2 and filled[-3] > 1)
    if dialect.skip is not None:
        start = 0
    elif start:
        warn_of_title(
            f"line {top[0].line}"
            if start == 1
            else f"lines {top[0].line} to {top[start - 1].line}",
            top[0],
        )
    top = [*top[start:], *islice(rows, 1)]
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in top), default=0)
    for row in chain(top, rows):
        yield row if any(row.cells[:margin]) or not margin else Row(row.line, row.cells[margin:])


def _has_only_gaps(row: Row) -> bool:
    marks = list(filter(None, row.cells[1:]))
    return bool(row.cells[0] and marks) and all(
        is_missing(cell) or _NO_VALUE.fullmatch(cell) for cell in marks
    )


def is_run_of_numbers(cell: str) -> bool:
    is_separated = _ANY_SEPARATORS.search(cell) and _SEPARATED_NUMBERS.fullmatch(cell)
    return bool(is_separated) and is_word(cell)


def split_at_any_separator(text: Text) -> Iterator[Row]:
    """MultiDendrograms allows several in one file."""
    for number, line in text.lines():
        if cells := [cell for cell in _ANY_SEPARATORS.split(line) if cell]:
            yield Row(number, cells)


def _with_header_of_list(rows: Iterator[Row]) -> Iterator[Row]:
    """The last comment above a list of pairs is its header, if it has a word for each column."""
    comments: list[Row] = []
    while (row := next(rows, None)) is not None and row.may_be_comment:
        comments.append(row)
    below = [*filter(None, [row]), *islice(rows, 1)]
    if comments and below and 3 <= len(cells := below[0].cells) <= WIDEST_LIST:
        first, *others = comments[-1].cells
        names = [*filter(None, [first.lstrip("# ")]), *others]
        is_pair = is_word(cells[1]) or cells[0] == below[-1].cells[0]
        if (
            is_pair
            and any(map(is_number, cells[2:]))
            and len(names) == len(cells)
            and all(map(is_word, names))
        ):
            comments[-1] = Row(comments[-1].line, names)
    return chain(comments, below, rows)


def _without_comments(rows: Iterator[Row]) -> Iterator[Row]:
    """A line that starts with # is a comment, unless that is a label in the first line."""
    labels: set[str] = set()

    def is_comment(row: Row) -> bool:
        if row.may_be_comment and row.cells[0] not in labels:
            return True
        if not labels:
            labels.update(row.cells)
        return False

    return without_comments(rows, is_comment, _may_be_data)


def _may_be_data(row: Row) -> bool:
    return (
        len(row.cells) > 1
        and row.cells[0] != "#"
        and all(map(is_number, row.cells[2:] or row.cells[1:]))
    )
