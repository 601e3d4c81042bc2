"""Dissimilarities whose rows and columns, or pairs, are known by their labels.

`as_dist` and the readers of files both come here, so an object and its file give the same `Dist`.
`source` is how a message names the input, such as "The file".
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from pyhclust.arithmetic._rounding import rounding_at
from pyhclust.distances._checks import pair_name
from pyhclust.distances._condensed import allocate_condensed, allocate_square, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Labels, as_plain_text
from pyhclust.inputs._value_checks import greatest_finite
from pyhclust.messages._wording import counted, listed
from pyhclust.runtime._arrays import Bools, Floats

# A list with fewer than one in this many of the pairs is refused before its matrix is allocated.
_SPARSEST = 1000


class Square(NamedTuple):
    """A matrix whose rows and columns are the same objects, in the same order."""

    values: Floats  # NaN where nothing was given
    labels: Labels
    zeros_can_be_filler: bool = True  # a triangle of nothing else is then an empty one


def empty_square(n: int) -> Floats:
    square = allocate_square(n)
    square.fill(np.nan)
    return square


def square_of_pairs(
    first: Index, second: Index, values: Floats, source: str, lines: Sequence[int] = ()
) -> Square:
    """The objects are in the order in which they are first named."""
    in_turn = np.arange(2 * len(first)).reshape(2, -1).T.ravel()
    codes, labels = first.append(second)[in_turn].factorize(use_na_sentinel=False)
    if len(labels) ** 2 > _SPARSEST * (len(values) + 1):
        raise InputError(
            f"{source} lists {counted(len(values), 'pair')}, which cannot be every pair of its "
            f"{len(labels):,} objects."
        )
    square, (i, j) = empty_square(len(labels)), codes.reshape(-1, 2).T
    is_given = ~np.isnan(values)
    square[i[is_given], j[is_given]] = values[is_given]
    if (was_overwritten := (square[i, j] != values) & is_given & (i != j)).any():
        at = int(was_overwritten.argmax())
        raise InputError(
            f"{source} gives two values for {listed([first[at], second[at]])}: {values[at]}"
            f"{f', on line {lines[at]},' if lines else ''} and {square[i[at], j[at]]}."
        )
    return Square(square, pd.Index(labels), zeros_can_be_filler=False)


def are_out_of_step(rows: Index, columns: Index) -> bool:
    """Whether some object has one position among the rows, and another among the columns.

    Labels that are only spelt otherwise, as R's `New.York` beside `New York`, are not.
    """
    row_names, column_names = as_plain_text(rows), as_plain_text(columns)
    pairs = zip(row_names, column_names, strict=False)
    known = set(row_names)
    return any(row != column and column in known for row, column in pairs) or (
        len(rows) != len(columns) and bool(column_names.isin(row_names).any())
    )


def square_by_label(values: Floats, rows: Index, columns: Index, source: str) -> Square:
    """Put each cell where its labels say. A pivot of pairs lacks one object on each side."""
    row_names, column_names = as_plain_text(rows), as_plain_text(columns)
    for names in (row_names, column_names):
        if not names.is_unique:
            raise InputError(
                f"{source} has its rows and columns in different orders, and they cannot be "
                f"matched by label because {listed(names[names.duplicated()].unique())} is "
                "repeated."
            )
    extra = columns[~column_names.isin(row_names)]
    if len(extra) == 0:
        labels = rows
    else:  # a lower triangle's first object is a column only, and an upper one's last
        labels = rows.append(extra) if column_names[0] in row_names else extra.append(rows)
    names, square = as_plain_text(labels), empty_square(len(labels))
    square[np.ix_(names.get_indexer(row_names), names.get_indexer(column_names))] = values
    return Square(square, labels)


def from_either_triangle(square: Square, source: str) -> Dist:
    """Take each pair from whichever triangle has it. The diagonal does not matter."""
    matrix, labels, zeros_can_be_filler = square
    n, greatest = len(matrix), greatest_finite(matrix)
    if n < 2:
        raise InputError(f"{source} has no pair of objects.")
    values = allocate_condensed(n)
    named = Dist(values, pd.RangeIndex(1, n + 1) if labels is None else labels)
    has_upper, has_lower = (
        not zeros_can_be_filler or is_filled_below(side) for side in (matrix.T, matrix)
    )
    for i in range(n):
        span, upper, lower = row_span(n, i), matrix[i, i + 1 :], matrix[i + 1 :, i].copy()
        if np.array_equal(upper, lower):
            values[span] = lower
            continue
        values[span] = np.where(np.isnan(lower) | (has_upper and not has_lower), upper, lower)
        if has_upper and has_lower and (differs := disagree(upper, lower, greatest)).any():
            j = int(differs.argmax())
            raise InputError(
                f"{source} gives two values for {pair_name(named, span.start + j)}: {upper[j]} and "
                f"{lower[j]}. Make them agree, for example by taking their mean."
            )
    if len(absent := np.flatnonzero(np.isnan(values))):
        others = f", nor for {counted(len(absent) - 1, 'other pair')}" * (len(absent) > 1)
        raise InputError(f"{source} gives no value for {pair_name(named, int(absent[0]))}{others}.")
    return Dist(values, labels)


def is_filled_below(matrix: Floats) -> bool:
    return any(np.nan_to_num(matrix[i, :i]).any() for i in range(len(matrix)))


def disagree(first: Floats, second: Floats, greatest: float) -> Bools:
    """Two triangles that were computed separately differ by rounding, which is no disagreement."""
    with np.errstate(invalid="ignore"):
        size = np.minimum(np.abs(first), np.abs(second))
        differs: Bools = np.abs(first - second) > rounding_at(size, greatest)
    return differs
