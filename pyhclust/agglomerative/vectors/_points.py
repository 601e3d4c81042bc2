"""The one working copy of a table, filled a block of rows at a time."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances.metrics._correlations import ranks_of
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_index
from pyhclust.inputs._sparse import check_sparse_table
from pyhclust.inputs._table import Table, as_frame_or_array, as_table
from pyhclust.inputs._value_checks import check_observations
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed
from pyhclust.runtime._arrays import Floats, row_blocks, without_negative_zero
from pyhclust.runtime._memory import allocate

# Scaled by a power of two to about this, both the greatest squares and tiny ones are in range.
GREATEST_EXPONENT = 480


class Points(NamedTuple):
    """Under a correlation or the cosine, each row has length 1 before it is scaled."""

    values: Floats  # with one more row, of zeros
    exponent: int  # the values are the true ones divided by 2 to this power
    labels: Labels


def as_points(x: Any, metric: str) -> Points:
    source, read = _source_of(x)
    (n, p), is_frame = source.shape, isinstance(source, pd.DataFrame)
    labels, columns = (source.index.copy(), source.columns) if is_frame else (None, None)
    memory = allocate((n + 1) * p, f"A working copy of {n:,} × {p:,} values")
    values = memory.reshape(n + 1, p)
    values[n] = 0
    for rows in row_blocks(n, p):
        values[rows] = read(rows)
    table = Table(values[:n], labels, columns)
    check_observations(table)
    if n < 2:
        raise InputError("At least two objects are needed, and the table has one row.")
    if not np.isfinite([values.min(), values.max()]).all():
        cell = table.first_cell(~np.isfinite(table.values))
        raise InputError(
            f"The value in {cell} is missing or infinite. To skip it, {Remedy.WITH_MATRIX}."
        )
    if metric != "euclidean":
        _refuse_rows_without_direction(table, metric)
        for rows in row_blocks(n, p):
            values[rows] = _directions(values[rows], metric)
    exponent = math.frexp(max(values.max(), -values.min()))[1] - GREATEST_EXPONENT
    for rows in row_blocks(n, p):
        values[rows] = without_negative_zero(np.ldexp(values[rows], -exponent))
    return Points(values, exponent, labels)


def _source_of(x: Any) -> tuple[Any, Callable[[slice], Any]]:
    """The table in its own type, which may be on disk or sparse, and how to read some rows."""
    if hasattr(x, "tocsr"):
        check_sparse_table(x)
        matrix = (x.reshape(-1, 1) if x.ndim == 1 else x).tocsr()
        return matrix, lambda rows: matrix[rows].toarray()
    source = as_frame_or_array(x, "x")
    if isinstance(source, pd.DataFrame):
        return source, lambda rows: as_table(source.iloc[rows]).values
    numbers = source if source.dtype.kind in "biuf" else as_table(source).values
    return numbers, numbers.__getitem__


def _refuse_rows_without_direction(table: Table, metric: str) -> None:
    least, greatest = table.values.min(axis=1), table.values.max(axis=1)
    is_flat = (least == greatest) & ((least == 0) | (metric != "cosine"))
    if is_flat.any():
        rows = listed(as_index(table.labels, len(least))[is_flat])
        problem = (
            "is all zeros, so it has no direction"
            if metric == "cosine"
            else "has one value throughout, so it has no correlations"
        )
        if is_flat.sum() > 1:
            raise InputError(f"Each of the rows {rows} {problem}. Drop them.")
        raise InputError(f"Row {rows} {problem}. Drop it.")


def _directions(rows: Floats, metric: str) -> Floats:
    """The dot product of two of these is the rows' correlation, or their cosine."""
    rows = ranks_of(rows.T).T if metric == "spearman" else rows
    # A power of two changes no angle, and keeps the squares in range.
    rows = np.ldexp(rows, -np.frexp(np.abs(rows).max(axis=1, keepdims=True))[1], order="C")
    for _ in range(0 if metric == "cosine" else 2):  # the second pass corrects the first one's mean
        rows -= rows.mean(axis=1, keepdims=True)
    directions: Floats = rows / np.linalg.norm(rows, axis=1, keepdims=True)
    return directions
