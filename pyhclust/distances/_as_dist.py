"""Making a `Dist` from dissimilarities that were computed elsewhere."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from pyhclust.distances._checks import condensed_values, pair_name
from pyhclust.distances._condensed import (
    allocate_condensed,
    row_span,
)
from pyhclust.distances._dist import Dist
from pyhclust.distances._squaring import Squaring
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, LabelsLike, TableLike
from pyhclust.inputs._labels import Labels, as_labels
from pyhclust.inputs._table import Table, as_array, as_table
from pyhclust.runtime._arguments import as_flag
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import listed, warn


def as_dist(
    m: TableLike | DistLike, labels: LabelsLike | None = None, squared: bool = False
) -> Dist:
    """Make a `Dist` from a square matrix or a condensed vector, as R's ``as.dist`` does.

    Parameters
    ----------
    m : DataFrame, array, nested list or Dist
        Of a square matrix, only the lower triangle is used. A warning says when a filled upper
        triangle disagrees with it. The values are copied.
    labels : sequence, optional
        By default the index of a DataFrame, or its columns when only they are named.
    squared : bool
        Declares that the values are squares already. Nothing is squared.

    Examples
    --------
    >>> ph.as_dist([[0, 3, 7], [3, 0, 4], [7, 4, 0]], labels=["a", "b", "c"]).to_frame()
         a    b    c
    a  0.0  3.0  7.0
    b  3.0  0.0  4.0
    c  7.0  4.0  0.0
    """
    if isinstance(m, Dist):
        d = replace(m, values=m.values.copy())
    elif as_array(m, "m").ndim == 1:
        d = Dist(condensed_values(m, "m").copy())
    else:
        d = _lower_triangle(as_table(m, "m"))
    declared = as_flag(squared, "squared") and not d.squared
    return Dist(
        d.values,
        d.labels if labels is None else as_labels(labels, d.size),
        d.method,
        Squaring(times=1) if declared else d._squaring,
    )


def _lower_triangle(table: Table) -> Dist:
    matrix = table.values
    n = len(matrix)
    if matrix.shape != (n, n) or n == 0:
        raise InputError(
            f"m must be a square matrix, not {n:,} × {matrix.shape[1]:,}. For a table of "
            "observations, use dist(x)."
        )
    labels = _matrix_labels(table)
    values = allocate_condensed(n)
    for i in range(n):
        values[row_span(n, i)] = matrix[i + 1 :, i]
    d = Dist(values, labels)
    _warn_if_asymmetric(matrix, d)
    return d


def _matrix_labels(table: Table) -> Labels:
    rows, columns = table.labels, table.columns
    if rows is None or columns is None:
        return None
    if rows.tolist() == list(range(len(rows))) and not columns.isin(rows).all():
        return columns
    row_names, column_names = rows.map(str).tolist(), columns.map(str).tolist()
    if row_names != column_names and sorted(row_names) == sorted(column_names):
        raise InputError(
            f"The rows of m ({listed(rows)}) and its columns ({listed(columns)}) are in different "
            "orders. Use m[m.index] to put them in the same one."
        )
    return rows


def symmetry_tolerance(matrix: Floats) -> float:
    """Two triangles computed separately differ by rounding, which is no disagreement."""
    lines = matrix.T if matrix.flags.f_contiguous else matrix
    return 1e-12 * float(
        max(np.abs(line).max(where=np.isfinite(line), initial=0) for line in lines)
    )


def _warn_if_asymmetric(matrix: Floats, d: Dist) -> None:
    n = d.size
    if not any(np.nan_to_num(matrix[i, i + 1 :]).any() for i in range(n)):
        return
    tolerance = symmetry_tolerance(matrix)
    for i in range(n):
        lower, upper = d.values[row_span(n, i)], matrix[i, i + 1 :]
        agree = np.isclose(lower, upper, rtol=0, atol=tolerance, equal_nan=True)
        if not agree.all():
            j = int(agree.argmin())
            warn(
                f"m is not symmetric: {pair_name(d, row_span(n, i).start + j)} have {lower[j]} "
                f"below the diagonal and {upper[j]} above it. The lower triangle was used, as in "
                "R; for the upper one, pass m.T."
            )
            return
