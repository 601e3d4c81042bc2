"""A square matrix that a caller passes: which objects it is about, and which triangle counts."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
from pandas.api.types import is_numeric_dtype

from pyhclust.distances._by_label import (
    Square,
    are_out_of_step,
    disagree,
    is_filled_below,
    square_by_label,
)
from pyhclust.distances._checks import pair_name
from pyhclust.distances._condensed import allocate_condensed, row_span
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, as_plain_text
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import greatest_finite
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Floats


def as_square(m: Any) -> Square:
    if isinstance(m, pd.DataFrame) and m.shape[1] == 3 and not is_numeric_dtype(m.iloc[:, 1]):
        first, second, value = map(shown, m.columns)
        raise InputError(
            f"m must be a square matrix of numbers. If it is a list of pairs, pass "
            f"m.set_index([{first}, {second}])[{value}]."
        )
    values, rows, columns = as_table(m, "m")
    if rows is not None and columns is not None and _must_go_by_label(values, rows, columns):
        return square_by_label(values, rows, columns, "m")
    if values.shape[0] != values.shape[1] or len(values) == 0:
        raise InputError(
            f"m must be a square matrix, not {len(values):,} × {values.shape[1]:,}. For a table of "
            "observations, use dist(x)."
        )
    if rows is None or columns is None:
        return Square(values, None)
    has_only_column_names = _are_positions(rows) and not columns.isin(rows).all()
    return Square(values, columns if has_only_column_names else rows)


def _must_go_by_label(values: Floats, rows: Index, columns: Index) -> bool:
    if not are_out_of_step(rows, columns):
        return False
    if len(rows) != len(columns):  # a table of observations may have row and column numbers
        return not (isinstance(rows, pd.RangeIndex) or isinstance(columns, pd.RangeIndex))
    if set(as_plain_text(rows)) == set(as_plain_text(columns)):
        return True
    # A pivot has dissimilarities on its diagonal. Here one side's labels are merely wrong.
    if np.nan_to_num(values.diagonal()).any() and not np.allclose(values, values.T):
        return not (isinstance(rows, pd.RangeIndex) and isinstance(columns, pd.RangeIndex))
    if not (_are_positions(rows) or _are_positions(columns)):
        warn(
            f"The rows of m ({listed(rows)}) are not its columns ({listed(columns)}). It was read "
            "by position, with the labels of its rows."
        )
    return False


def _are_positions(labels: Index) -> bool:
    return labels.tolist() == list(range(len(labels)))


def gives_each_pair_once(matrix: Floats) -> bool:
    """Whether the lower triangle lacks values that the upper has, and no pair is in both."""
    lacks = False
    for i in range(len(matrix)):
        has_upper, has_lower = ~np.isnan(matrix[i, i + 1 :]), ~np.isnan(matrix[i + 1 :, i])
        if (has_upper & has_lower).any():
            return False
        lacks |= bool(has_upper.any())
    return lacks


def lower_triangle(square: Square) -> Dist:
    matrix, n = square.values, len(square.values)
    values = allocate_condensed(n)
    for i in range(n):
        values[row_span(n, i)] = matrix[i + 1 :, i]
    d = Dist(values, square.labels)
    if is_filled_below(matrix.T):
        _warn_if_asymmetric(matrix, d)
    return d


def _warn_if_asymmetric(matrix: Floats, d: Dist) -> None:
    n, greatest = d.size, greatest_finite(matrix)
    for i in range(n):
        lower, upper = d.values[row_span(n, i)], matrix[i, i + 1 :]
        if (
            differs := disagree(lower, upper, greatest) | (np.isnan(lower) != np.isnan(upper))
        ).any():
            j = int(differs.argmax())
            warn(
                f"m is not symmetric: {pair_name(d, row_span(n, i).start + j)} have {lower[j]} "
                f"below the diagonal and {upper[j]} above it. The lower triangle was used, as in "
                "R; for the upper one, pass m.T."
            )
            return
