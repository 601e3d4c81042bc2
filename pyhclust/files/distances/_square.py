"""The one square form that every layout of dissimilarities is brought to."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import symmetry_tolerance
from pyhclust.distances._checks import pair_name
from pyhclust.distances._condensed import allocate_condensed, allocate_square, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.runtime._arrays import Floats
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
    elif rows and columns and any(a != b and b in rows for a, b in zip(rows, columns, strict=True)):
        raise InputError(f"The rows, {listed(rows)}, are not the columns, {listed(columns)}.")
    d = Dist(values := allocate_condensed(n), None if names is None else pd.Index(names))
    has_upper, has_lower = (
        not zeros_can_be_filler or any(np.nan_to_num(side[i, :i]).any() for i in range(n))
        for side in (square.T, square)
    )
    tolerance = symmetry_tolerance(square)
    for i in range(n):
        span, upper, lower = row_span(n, i), square[i, i + 1 :], square[i + 1 :, i]
        values[span] = np.where(np.isnan(lower) | (has_upper and not has_lower), upper, lower)
        with np.errstate(invalid="ignore"):
            differs = np.abs(upper - lower) > tolerance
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


def empty_square(n: int) -> Floats:
    square = allocate_square(n)
    square.fill(np.nan)
    return square


def _pair(d: Dist, position: int) -> str:
    return pair_name(
        Dist(d.values, pd.RangeIndex(1, d.size + 1)) if d.labels is None else d, position
    )


def not_a_number(line: Line, cell: str) -> InputError:
    return InputError(f"Line {line.number} has {shown(cell)} where a number belongs.")
