"""The layouts of a file of dissimilarities, each brought to one square form."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import SYMMETRY_TOLERANCE, pair_name
from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word, parse_numbers
from pyhclust.files._source import option
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._messages import counted, listed, shown


class Line(NamedTuple):
    number: int
    extent: int  # with any empty cells at its end
    cells: list[str]  # perhaps only the first
    first: Floats | None  # the first cell's value, unless it is a word
    rest: Floats | None  # the others', unless any is a word

    @property
    def width(self) -> int:
        return len(self.cells) if self.rest is None else 1 + len(self.rest)


class Matrix(NamedTuple):
    values: Floats  # NaN where nothing was given
    rows: list[str] | None
    columns: list[str] | None
    zeros_can_be_filler: bool = True  # a triangle of nothing else is then an empty one


def from_matrix(matrix: Matrix) -> Dist:
    """Take each pair from whichever triangle has it. The diagonal does not matter."""
    square, rows, columns, zeros_can_be_filler = matrix
    n, names = len(square), rows or columns
    if n < 2:
        raise InputError("The file has no pair of objects.")
    if rows and columns and rows != columns and sorted(set(rows)) == sorted(columns):
        square = square[:, pd.Index(columns).get_indexer(pd.Index(rows))]
    d = Dist(values := allocate_condensed(n), None if names is None else pd.Index(names))
    has_upper, has_lower = (
        not zeros_can_be_filler or any(np.nan_to_num(side[i, :i]).any() for i in range(n))
        for side in (square.T, square)
    )
    for i in range(n):
        span, upper, lower = row_span(n, i), square[i, i + 1 :], square[i + 1 :, i]
        values[span] = np.where(np.isnan(lower) | (has_upper and not has_lower), upper, lower)
        with np.errstate(invalid="ignore"):
            differs = np.abs(upper - lower) > SYMMETRY_TOLERANCE * np.maximum(1, np.abs(lower))
        if has_upper and has_lower and differs.any():
            j = int(differs.argmax())
            raise InputError(
                f"The file gives two values for {_pair(d, span.start + j)}: {upper[j]} and "
                f"{lower[j]}."
            )
    if len(absent := np.flatnonzero(np.isnan(values))):
        others = f", nor for {counted(len(absent) - 1, 'other pair')}" * (len(absent) > 1)
        raise InputError(f"The file gives no value for {_pair(d, int(absent[0]))}{others}.")
    return d


def list_as_matrix(lines: list[Line], decimal: str) -> Matrix:
    pairs = lines[1:] if is_word(lines[0].cells[2]) else lines
    values = parse_numbers([line.cells[2] for line in pairs], decimal)
    if values is None:
        odd = next(line for line in pairs if parse_numbers(line.cells[2:], decimal) is None)
        raise _not_a_number(odd, odd.cells[2])
    codes, names = pd.factorize(np.array([line.cells[:2] for line in pairs], dtype=object).ravel())
    if len(names) ** 2 > 1000 * len(pairs) + 1000:
        raise InputError(f"{len(pairs):,} lines cannot give every pair of {len(names):,} objects.")
    square, (i, j) = _empty_square(len(names)), codes.reshape(-1, 2).T
    square[i, j] = values
    for at in np.flatnonzero((square[i, j] != values) & ~np.isnan(values) & (i != j))[:1]:
        raise InputError(
            f"The file gives two values for {listed(pairs[at].cells[:2])}: {values[at]}, on line "
            f"{pairs[at].number}, and {square[i[at], j[at]]}."
        )
    return Matrix(square, names.tolist(), None, zeros_can_be_filler=False)


def rows_as_matrix(lines: list[Line], diagonal: bool | None) -> Matrix:
    header, lines = _take_header(lines)
    for line in lines:
        if line.rest is None:
            raise _not_a_number(line, next(filter(is_word, line.cells[1:]), line.cells[1]))
    n, widest = len(lines), max(line.width for line in lines)
    is_labelled = widest > max(n, len(header or ())) or any(line.first is None for line in lines)
    is_labelled |= header is not None and [line.cells[0] for line in lines] in (header, header[1:])
    rows = [line.cells[0] for line in lines] if is_labelled else None
    values = [np.concatenate([[] if is_labelled else line.first, line.rest]) for line in lines]
    lengths = [len(each) for each in values]

    if lengths in (list(range(1, n + 1)), list(range(n, 0, -1))) and not _has_diagonal(
        values, rows, header, diagonal
    ):
        n, values = n + 1, [np.empty(0), *values] if lengths[0] == 1 else [*values, np.empty(0)]
        rows = header and rows and [header[0], *rows]
        header = None if rows else header
        lengths = [len(each) for each in values]
    if max(lengths) > n or len(header or range(n)) not in (n, n - (lengths[0] == 0)):
        raise InputError(
            f"The file is not a square or triangular matrix, nor a list of pairs: it has "
            f"{counted(n, 'row')} of up to {counted(max(lengths), 'value')}"
            + (f" under {counted(len(header), 'label')}." if header else ".")
        )
    square = _empty_square(n)
    is_upper = lengths in (list(range(n, 0, -1)), list(range(n - 1, -1, -1)))
    if not is_upper and lengths not in (list(range(1, n + 1)), list(range(n))):
        _refuse_short_lines(lines)
    for i, each in enumerate(values):
        square[i, slice(n - len(each), n) if is_upper else slice(len(each))] = each
    return Matrix(square, rows, header if len(header or ()) == n else None)


def _take_header(lines: list[Line]) -> tuple[list[str] | None, list[Line]]:
    top, body = lines[0], lines[1:]
    if not body:
        return None, lines
    names = top.cells[next(i for i, cell in enumerate(top.cells) if cell) :]
    if names[1:] == [line.cells[0] for line in body] and (top.first is None or top.rest is None):
        return names[1:], body  # the corner has a name
    widths = {line.width for line in body}
    is_header = (
        top.rest is None
        or names == [line.cells[0] for line in body]
        or (not top.cells[0] and top.width > 2)
        or (top.width == len(body) and widths <= {len(body), len(body) + 1} and len(body) > 1)
    )
    if is_header and len(names) == len(body) + 1 == max(widths) and body[0].first is None:
        names = names[1:]
    return (names, body) if is_header else (None, lines)


def _has_diagonal(
    values: list[Floats], rows: list[str] | None, header: list[str] | None, given: bool | None
) -> bool:
    if header and rows:  # R prints a dist without its first row and its last column
        return len(rows) < 2 or header[1 : len(rows)] != rows[:-1]
    if header or rows:
        return len(header or values) == len(values)
    edge = [each[-1 if len(values[0]) == 1 else 0] for each in values]
    if given is None and (len(edge) < 2 or any(edge)):
        raise InputError(
            f"The edge of this triangle, {listed(edge)}, may or may not be its diagonal. Say which "
            f"with {option('diagonal')} or --no-diagonal."
        )
    return given is None or given


def _refuse_short_lines(lines: list[Line]) -> None:
    """There is no telling which of its values a short line has lost."""
    widest = max(line.width for line in lines)
    for line in lines:
        if line.extent < widest:
            raise InputError(
                f"Line {line.number} has {counted(line.extent, 'cell')}, which suits neither a "
                f"triangle nor a square, whose rows would have {widest:,}."
            )


def _empty_square(n: int) -> Floats:
    square = allocate(n * n, f"A square matrix of {n:,} objects").reshape(n, n)
    square.fill(np.nan)
    return square


def _pair(d: Dist, position: int) -> str:
    return pair_name(
        Dist(d.values, pd.RangeIndex(1, d.size + 1)) if d.labels is None else d, position
    )


def _not_a_number(line: Line, cell: str) -> InputError:
    return InputError(f"Line {line.number} has {shown(cell)} where a number belongs.")
