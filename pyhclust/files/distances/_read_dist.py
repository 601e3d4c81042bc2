"""Reading dissimilarities: a square matrix, a triangle, a list of pairs, or R's `dist`."""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

import numpy as np
import pandas as pd

from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.files._cells import WHITESPACE, Row, lines_of
from pyhclust.files._csv import unguarded
from pyhclust.files._numbers import (
    EXACT_FLOATS,
    PANDAS_VERSION,
    find_decimal_mark,
    is_number,
    is_word,
    parse_numbers,
)
from pyhclust.files._rds import is_rds, parse_rds
from pyhclust.files._sheets import Dialect, Sheet, open_sheet
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.files.distances._matrix_rows import rows_as_matrix
from pyhclust.files.distances._pair_list import list_as_matrix
from pyhclust.files.distances._square import Line, Matrix, from_matrix
from pyhclust.inputs._r_values import from_r_value
from pyhclust.inputs._table import as_table
from pyhclust.runtime._messages import shown, warn
from pyhclust.trees._r_objects import from_r_object

_SAMPLED_ROWS = 50
_WIDE = 200
_ANY_SEPARATORS = re.compile(r"[\s;,|]+")
_SEPARATED_NUMBERS = re.compile(r"[\s;,|]*(?:[-+.0-9eE]+(?:[\s;,|]+|$))*+")


def read_dist(
    path: PathLike,
    *,
    diagonal: bool | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> Dist:
    """Read dissimilarities or similarities from delimited text, xlsx or ``.rds``.

    Parameters
    ----------
    path : path, or "-" for standard input
        A square or triangular matrix, with labels above it, beside it, both or neither; lines of
        ``label label value``; or R's ``dist``. A pair given twice must agree.
    diagonal : bool, optional
        Whether a triangle without labels includes the diagonal.
    sep, decimal, encoding, sheet : str, optional

    Examples
    --------
    >>> _ = Path("pairs.txt").write_text("a b 1.5\\na c 2\\nc b 4\\n")
    >>> ph.read_dist("pairs.txt").values
    array([1.5, 2. , 4. ])
    """
    return parse_dist(read_bytes(path), Dialect(sep, decimal, encoding, sheet), diagonal)


def parse_dist(content: bytes, dialect: Dialect, diagonal: bool | None = None) -> Dist:
    if is_rds(content):
        return _from_rds(content)
    sheet = open_sheet(content, dialect)
    rows = _without_notes(sheet.rows)
    head = list(islice(rows, _SAMPLED_ROWS))
    if dialect.sep is None and sheet.text is not None and _mixes_separators(head):
        rows, head = _without_notes(_split_at_any_separator(sheet.text)), []
    cells = chain.from_iterable(row.cells[1:_WIDE] for row in head)
    decimal = find_decimal_mark(cells, sheet.separator, dialect.decimal)
    if (matrix := _read_in_bulk(sheet, head, decimal)) is not None:
        return from_matrix(matrix)

    lines = [_parsed(row, decimal) for row in chain(head, rows)]
    if not lines:
        raise InputError("The file is empty.")
    could_be_list = all(len(line.cells) == 3 and all(line.cells[:2]) for line in lines)
    if could_be_list and len(lines) <= 4:  # as could a matrix of two or three objects
        with suppress(InputError):
            return from_matrix(rows_as_matrix(lines, diagonal))
    return from_matrix(
        list_as_matrix(lines, decimal) if could_be_list else rows_as_matrix(lines, diagonal)
    )


def _from_rds(content: bytes) -> Dist:
    value = parse_rds(content)
    if "dist" in value.classes and isinstance(d := from_r_object(value), Dist):
        return d
    table = as_table(from_r_value(value), "The file")
    if len(set(table.values.shape)) != 1:
        raise InputError("The file holds neither a dist nor a square matrix.")
    rows, columns = (None if each is None else list(map(str, each)) for each in table[1:])
    return from_matrix(Matrix(table.values.copy(), rows, columns))


def _without_notes(rows: Iterator[Row]) -> Iterator[Row]:
    """Leave out comments, titles, and empty columns on the left."""
    rows, top = _without_comments(rows), []
    for row in rows:
        top.append(row)
        if any(is_number(cell) or _is_run_of_numbers(cell) for cell in row.cells):
            break
    filled = [sum(map(bool, row.cells)) for row in top]
    # Above the first numbers there may be a header, and then the lone first label of a triangle.
    start = max(0, len(top) - 2)
    if len(top) > 1 and filled[-2] == 1:
        start += 1 if filled[-1] > 2 else -(len(top) > 2 and filled[-3] > 1)
    if start:
        warn(f"Skipped line {top[0].line} as a title: {shown(' '.join(top[0].cells).strip())}.")
    top = [*top[start:], *islice(rows, 1)]
    margin = min((next(i for i, cell in enumerate(row.cells) if cell) for row in top), default=0)
    for row in chain(top, rows):
        yield row if any(row.cells[:margin]) or not margin else Row(row.line, row.cells[margin:])


def _without_comments(rows: Iterator[Row]) -> Iterator[Row]:
    """A line that starts with # is a comment, unless that is a label in the first line."""
    labels: set[str] = set()
    for row in rows:
        if not row.may_be_comment or row.cells[0] in labels:
            labels = labels or set(row.cells)
            yield row


def _mixes_separators(head: list[Row]) -> bool:
    """MultiDendrograms allows several in one file, which leaves runs of numbers unsplit."""
    return any(_is_run_of_numbers(cell) for row in head[1:] for cell in row.cells[:_WIDE])


def _is_run_of_numbers(cell: str) -> bool:
    return bool(_ANY_SEPARATORS.search(cell) and _SEPARATED_NUMBERS.fullmatch(cell)) and is_word(
        cell
    )


def _split_at_any_separator(text: str) -> Iterator[Row]:
    for number, line in enumerate(lines_of(text), start=1):
        if cells := [cell for cell in _ANY_SEPARATORS.split(line) if cell]:
            yield Row(number, cells)


def _parsed(row: Row, decimal: str) -> Line:
    """Only a row that may be a header or a pair keeps its text, which would fill the memory."""
    cells, extent = row.cells, len(row.cells)
    while not cells[-1]:
        cells.pop()
    first, rest = parse_numbers(cells[:1], decimal), parse_numbers(cells[1:], decimal)
    is_kept = rest is None or row.line <= _SAMPLED_ROWS or len(cells) <= 3
    return Line(
        row.line, extent, list(map(unguarded, cells if is_kept else cells[:1])), first, rest
    )


class _Pieces(io.StringIO):
    """A text to read from, without the copy at four bytes a character that StringIO would make."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text, self._end = text, 0

    def read(self, size: int | None = -1) -> str:
        start = self._end
        self._end = len(self._text) if size is None or size < 0 else start + size
        return self._text[start : self._end]


def _read_in_bulk(sheet: Sheet, head: list[Row], decimal: str) -> Matrix | None:
    """pandas is far quicker on a large, full square. Anything odd is left to the careful way."""
    if sheet.text is None or len(head) < 2 or len(head[1].cells) < _WIDE:
        return None
    width, top = len(head[1].cells), head[0].cells
    has_header = len(top) < width or not top[0] or any(map(is_word, top[1:]))
    try:
        body = pd.read_csv(
            _Pieces(sheet.text),
            sep=r"\s+" if sheet.separator == WHITESPACE else sheet.separator,
            decimal=decimal,
            skiprows=head[has_header].line - 1,
            header=None,
            dtype={0: str} | dict.fromkeys(range(1, width), np.float64),
            na_filter=False,
            # Blocks are quicker, but older pandas drops a surplus cell in the first line of one.
            low_memory=PANDAS_VERSION >= (3, 1),
            **EXACT_FLOATS,
        )
    except ValueError:
        return None
    n, firsts = len(body), [cell.strip() for cell in body.pop(0)]
    names = list(map(unguarded, top[-n:])) if has_header else None
    if body.shape[1] == n and len(top) >= n:
        return Matrix(body.to_numpy(copy=True), list(map(unguarded, firsts)), names)
    first = parse_numbers(firsts, decimal)
    if body.shape[1] == n - 1 and first is not None and len(top) == n:
        return Matrix(np.column_stack([first, body]), None, names)
    return None
