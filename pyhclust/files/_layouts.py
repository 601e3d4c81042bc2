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
from pyhclust.runtime._messages import counted, listed, shown, warn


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
    elif rows and columns and any(a != b and b in rows for a, b in zip(rows, columns, strict=True)):
        raise InputError(f"The rows, {listed(rows)}, are not the columns, {listed(columns)}.")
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
    has_header = is_word(lines[0].cells[2]) and not any(
        lines[0].cells[0] in line.cells for line in lines[1:]
    )
    pairs = lines[has_header:]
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

    if max(lengths) > n or len(header or range(n)) not in (n, n + 1, n - (lengths[0] == 0)):
        raise _bad_shape(n, max(lengths), header)
    is_upper = lengths in (list(range(n, 0, -1)), list(range(n - 1, -1, -1)))
    if not is_upper and lengths not in (list(range(1, n + 1)), list(range(n))):
        _refuse_short_lines(lines)
    square = _empty_square(n)
    for i, each in enumerate(values):
        square[i, slice(n - len(each), n) if is_upper else slice(len(each))] = each
    return _with_diagonal(Matrix(square, rows, header), diagonal)


def _with_diagonal(matrix: Matrix, has_diagonal: bool | None) -> Matrix:
    """A triangle that was written without its diagonal is one object larger than it looks."""
    square, rows, header, _ = matrix
    n, edge = len(square), square.diagonal()
    is_lower, is_upper = (
        all(np.isnan(side[i, :i]).all() for i in range(n)) for side in (square.T, square)
    )
    is_triangle = (is_lower or is_upper) and not np.isnan(edge).all()
    names = _longer_labels(n, rows, header, is_lower) if is_triangle else None
    if names is None and len(header or ()) > n:
        raise _bad_shape(n, n, header)
    if names is None and (not is_triangle or has_diagonal is not False):
        if is_triangle and has_diagonal is None and not (header and rows) and edge.any():
            _doubt_the_edge(edge, is_labelled=bool(rows or header))
        return Matrix(square, rows, header if len(header or ()) == n else None)
    if names is None and (rows or header):
        raise InputError(
            "Without a diagonal, this triangle has one object more than it has labels."
        )
    larger = _empty_square(n + 1)
    larger[1:, :-1] = square if is_lower else square.T
    return Matrix(larger, names, None)


def _longer_labels(
    n: int, rows: list[str] | None, header: list[str] | None, is_lower: bool
) -> list[str] | None:
    if header and len(header) == n + 1:
        return header
    early, late = (header, rows) if is_lower else (rows, header)
    if early and late and early != late and early[1:] == late[:-1]:  # as R prints a dist
        return [early[0], *late]
    return None


def _doubt_the_edge(edge: Floats, is_labelled: bool) -> None:
    way_out = f"{option('diagonal')} or --no-diagonal"
    if not is_labelled:
        raise InputError(
            f"The edge of this triangle, {listed(edge)}, may or may not be its diagonal. Say which "
            f"with {way_out}."
        )
    if np.ptp(edge):
        warn(
            f"The edge of this triangle, {listed(edge)}, was ignored as its diagonal. "
            f"See {way_out}."
        )


def _bad_shape(rows: int, longest: int, header: list[str] | None) -> InputError:
    return InputError(
        f"The file is not a square or triangular matrix, nor a list of pairs: it has "
        f"{counted(rows, 'row')} of up to {counted(longest, 'value')}"
        + (f" under {counted(len(header), 'label')}." if header else ".")
    )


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
        or (
            len(body) > 1
            and names[1:] == [line.cells[0] for line in body[:-1]]
            and body[0].width == 2
        )
        or (not top.cells[0] and top.width > 2)
        or (top.width == len(body) and widths <= {len(body), len(body) + 1} and len(body) > 1)
    )
    if is_header and len(names) == len(body) + 1 == max(widths) and body[0].first is None:
        names = names[1:]
    return (names, body) if is_header else (None, lines)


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
