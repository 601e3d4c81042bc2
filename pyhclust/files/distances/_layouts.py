"""Recognising how delimited dissimilarities are laid out, before they are read."""

import re
from itertools import pairwise

import numpy as np

from pyhclust.distances._by_label import disagree, empty_square, is_filled_below
from pyhclust.files._cells import Row
from pyhclust.files._numbers import is_number, is_word
from pyhclust.files.distances._bulk import WIDE
from pyhclust.files.distances._lines import WIDEST_LIST, Line, is_run_of_numbers
from pyhclust.files.distances._matrix_rows import take_header
from pyhclust.files.distances._pair_list import may_be_list
from pyhclust.inputs._value_checks import greatest_finite

_LABEL_AND_NUMBER = re.compile(r"\S+ +[-+.0-9eE]+")


def is_pair_list(lines: list[Line]) -> bool:
    if not may_be_list(lines) or _is_small_matrix(lines):
        return False
    return max(line.width for line in lines) == 3 or _repeats_labels(lines)


def _is_small_matrix(lines: list[Line]) -> bool:
    """The pairs of three or four objects have the shape of a square, but not its symmetry."""
    body = take_header(lines)[1]
    n, widest = len(body), max(line.width for line in body)
    is_labelled = widest > n or any(line.first is None for line in body)
    has_rows_of_its_own = not is_labelled or len({line.cells[0] for line in body}) == n
    if n < 2 or abs(widest - n) > 1 or not has_rows_of_its_own:
        return False
    square = empty_square(n)
    for row, line in zip(square, body, strict=True):
        if line.rest is None:
            return False
        values = np.concatenate([[] if is_labelled else line.first, line.rest])
        row[: len(values)] = values
    if widest < n and lines[0] is body[0]:  # with no header, only a square has so few lines
        return False
    is_triangle = not (is_filled_below(square) and is_filled_below(square.T))
    return is_triangle or not disagree(square, square.T, greatest_finite(square)).any()


def _repeats_labels(lines: list[Line]) -> bool:
    """Whether two neighbouring columns at the left name the same few objects, as in a list."""
    first, second, third = ({line.cells[j] for line in lines[1:]} for j in range(3))
    # Under a word in the first column, numbers in the next two are a matrix's values.
    may_be_numbered = not any(map(is_word, first)) or any(map(is_word, second))
    neighbours = [(first, second), (second, third)][: 1 + may_be_numbered]
    return any(a & b and len(a | b) ** 2 <= 4 * len(lines) + 1 for a, b in neighbours)


def mixes_separators(head: list[Row]) -> bool:
    """Whether splitting at one separator has left a cell with several values, such as `1.5 2`."""
    top, *body = [row.cells[:WIDE] for row in head] or [[]]
    runs = {j for row in body for j, c in enumerate(row) if is_run_of_numbers(c) and c not in top}
    if not runs:
        return _joins_label_and_value(head)
    # A label can look like that too, in the first column of a matrix or anywhere in a list.
    widths = [len(row) for row in body]
    is_triangle = {b - a for a, b in pairwise([len(top), *widths])} in ({1}, {-1})
    if runs == {0} and (is_triangle or min(widths) > len(head)):
        return False
    if not 3 <= min(widths) == max(widths) <= WIDEST_LIST:
        return True
    columns = [set(each) for each in zip(*body, *[top] * (len(top) == widths[0]), strict=True)]
    first = int(widths[0] > 3 and not columns[0] & columns[1])  # after the rows' numbers, if any
    shared = columns[first] & columns[first + 1]
    if runs & {first, first + 1}:
        shared = set(filter(is_run_of_numbers, shared))
    return first + 2 in runs or first - 1 in runs or not (shared or len(body) == 1)


def _joins_label_and_value(rows: list[Row]) -> bool:
    """A label may be "Pond 3" too, in a list of three pairs or a triangle without its diagonal."""
    return len(rows) > 1 and all(
        len(row.cells) == len(rows)
        and _LABEL_AND_NUMBER.fullmatch(row.cells[0])
        and all(map(is_number, row.cells[1:]))
        for row in rows
    )
