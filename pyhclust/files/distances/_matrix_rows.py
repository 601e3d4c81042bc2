"""Dissimilarities as the rows of a square or a triangle, with or without labels."""

from collections import Counter
from itertools import takewhile
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances._by_label import Square, are_out_of_step, empty_square, square_by_label
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files.distances._lines import Line, not_a_number
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import counted, listed, shown, warn
from pyhclust.runtime._arrays import Floats


class Matrix(NamedTuple):
    values: Floats  # NaN where nothing was given
    rows: list[str] | None
    columns: list[str] | None


def as_square(matrix: Matrix) -> Square:
    values, rows, columns = matrix
    if not (rows and columns and are_out_of_step(pd.Index(rows), pd.Index(columns))):
        return Square(values, pd.Index(names) if (names := rows or columns) else None)
    if set(rows) != set(columns) and len(rows) == len(columns) and not values.diagonal().any():
        raise InputError(
            f"The rows, {listed(rows)}, are not the columns, {listed(columns)}. "
            + advice("Make them agree, or leave out the header with {skip}.")
        )
    return square_by_label(values, pd.Index(rows), pd.Index(columns), "The file")


def rows_as_matrix(lines: list[Line], diagonal: bool | None) -> Matrix:
    top, (header, lines) = lines[0], take_header(lines)
    if odd := [line for line in lines if line.rest is None]:
        # Without them, enough rows must be left for a matrix.
        others = [line.width for line in lines if line.rest is not None]
        are_spare = len(others) >= max(len(header or ()), max(others, default=0) - 1, 2)
        cell = next(filter(is_word, odd[0].cells[1:]), odd[0].cells[1])
        raise not_a_number([line.number for line in odd], cell, are_spare)
    n, widest = len(lines), max(line.width for line in lines)
    is_labelled = widest > max(n, len(header or ())) or any(line.first is None for line in lines)
    is_labelled |= header is not None and [line.cells[0] for line in lines] in (header, header[1:])
    rows = [line.cells[0] for line in lines] if is_labelled else None
    values = [np.concatenate([[] if is_labelled else line.first, line.rest]) for line in lines]
    lengths = [len(each) for each in values]

    if rows and header and _is_pivot(lines, rows, header):
        cells = np.full((n, len(header)), np.nan)
        for row, each in zip(cells, values, strict=True):
            row[: len(each)] = each
        return Matrix(cells, rows, header)
    if (
        max(lengths) > n
        or (max(lengths) < n and is_table([top, *lines]))
        or len(header or range(n)) not in (n, n + 1, n - (lengths[0] == 0))
    ):
        _refuse_notes_below(lines)
        raise _bad_shape(n, max(lengths), header)
    if n > 2 and widest == 1 and not is_labelled:
        raise InputError(
            f"The file is one column of {n:,} numbers, and not a matrix or a list of pairs. If "
            "they are the values of a dist, in Python pass them to as_dist."
        )
    is_upper = lengths in (list(range(n, 0, -1)), list(range(n - 1, -1, -1)))
    if not is_upper and lengths not in (list(range(1, n + 1)), list(range(n))):
        _refuse_short_lines(lines)
    square = empty_square(n)
    for i, each in enumerate(values):
        square[i, slice(n - len(each), n) if is_upper else slice(len(each))] = each
    return _with_diagonal(Matrix(square, rows, header), diagonal)


def is_table(lines: list[Line]) -> bool:
    """Whether full rows of different names stand under a header that has none of those names."""
    top, *body = lines
    names = {line.cells[0] for line in body}
    is_even = len({line.width for line in body}) == 1 and len(names) == len(body) > 1
    has_numbers = all(line.rest is not None for line in body)
    return is_even and has_numbers and top.rest is None and names.isdisjoint(top.cells)


def _is_pivot(lines: list[Line], rows: list[str], header: list[str]) -> bool:
    """A full rectangle, in which some objects are only rows and others only columns."""
    is_full = all(line.extent == len(header) + 1 for line in lines)
    in_rows, in_header = set(rows), set(header)
    is_partly_shared = in_rows & in_header and in_rows - in_header and in_header - in_rows
    return is_full and bool(is_partly_shared) and are_out_of_step(pd.Index(rows), pd.Index(header))


def _with_diagonal(matrix: Matrix, has_diagonal: bool | None) -> Matrix:
    """A triangle that was written without its diagonal is one object larger than it looks."""
    square, rows, header = matrix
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
    larger = empty_square(n + 1)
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


class DoubtfulDiagonalError(InputError):
    """Nothing in the file says whether the edge of its triangle is the diagonal."""

    def __init__(self, message: str, size: int = 0) -> None:
        super().__init__(message)
        self.size = size  # of the square, if it is


def _doubt_the_edge(edge: Floats, is_labelled: bool) -> None:
    if not is_labelled:
        raise DoubtfulDiagonalError(
            f"The edge of this triangle, {listed(edge)}, may or may not be its diagonal. "
            + advice("Say which with {diagonal}."),
            len(edge),
        )
    if np.ptp(edge):
        warn(
            f"The edge of this triangle, {listed(edge)}, was ignored as its diagonal. "
            + advice("See {diagonal}.")
        )


def _bad_shape(rows: int, longest: int, header: list[str] | None) -> InputError:
    return InputError(
        f"The file is not a square or triangular matrix, nor a list of pairs: it has "
        f"{counted(rows, 'row')} of up to {counted(longest, 'value')}"
        + (f" under {counted(len(header), 'label')}." if header else ".")
        + advice(" Leave out lines that are not data with {skip} or {drop_lines}.")
    )


def take_header(lines: list[Line]) -> tuple[list[str] | None, list[Line]]:
    """Labels may be numbers, so a header is also known by its place and by the row labels."""
    top, body = lines[0], lines[1:]
    if not body:
        return None, lines
    names = top.cells[next(i for i, cell in enumerate(top.cells) if cell) :]
    firsts, widths = [line.cells[0] for line in body], {line.width for line in body}
    has_words = top.first is None or top.rest is None
    if has_words and names[1:] == firsts:
        return names[1:], body  # the corner has a name
    is_printed_dist = len(body) > 1 and names[1:] == firsts[:-1] and body[0].width == 2
    has_empty_corner = not top.cells[0] and top.width > 2
    is_row_too_many = top.width == len(body) > 1 and widths <= {len(body), len(body) + 1}
    if not (
        top.rest is None
        or names == firsts
        or is_printed_dist
        or has_empty_corner
        or is_row_too_many
    ):
        return None, lines
    has_named_corner = len(names) == len(body) + 1 == max(widths) and body[0].first is None
    return names[has_named_corner:], body


def _refuse_notes_below(lines: list[Line]) -> None:
    """As MEGA puts a caption there. In an upper triangle, the last label stands alone too."""
    notes = list(takewhile(lambda line: line.width == 1 and line.first is None, reversed(lines)))
    above = lines[: len(lines) - len(notes)]
    if notes and above and above[-1].width > 2:
        raise InputError(
            f"Line {listed(line.number for line in reversed(notes))}, below the matrix, has no "
            f"values: {shown(notes[-1].cells[0])}. " + advice("Leave it out with {drop_lines}.")
        )


def _refuse_short_lines(lines: list[Line]) -> None:
    """There is no telling which of its values a short line has lost."""
    widest = max(line.width for line in lines)
    extents = [min(line.extent, widest) for line in lines]
    if min(extents) < widest:
        usual = next((each for each, n in Counter(extents).items() if 2 * n > len(lines)), widest)
        odd = next(line for line, each in zip(lines, extents, strict=True) if each != usual)
        raise InputError(
            f"Line {odd.number} has {counted(odd.extent, 'cell')}, which suits neither a triangle "
            f"nor a square, whose rows would have {usual:,}. "
            + advice("If it is not data, leave it out with {drop_lines} or {skip}.")
        )
