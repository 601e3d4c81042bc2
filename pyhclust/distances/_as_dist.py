"""Making a `Dist` from dissimilarities that were computed elsewhere."""

import sys
from typing import Any

import numpy as np

from pyhclust.distances._condensed import (
    allocate_condensed,
    object_count,
    pair_count,
    pairs_at,
    row_span,
)
from pyhclust.distances._dist import Dist
from pyhclust.distances._labels import Labels, as_labels, name_of
from pyhclust.distances._squaring import Squaring
from pyhclust.distances._table import Table, as_array, as_table
from pyhclust.errors import InputError
from pyhclust.runtime._arguments import as_flag
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import counted, listed, warn

# Two triangles computed separately differ by rounding, which is no disagreement.
SYMMETRY_TOLERANCE = 1e-12


def as_dist(m: Any, labels: Any = None, squared: bool = False) -> Dist:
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
        d = m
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


def borrow_dist(d: Any) -> Dist:
    """The `d` of a public function as a `Dist` of two or more objects, without a copy."""
    if not isinstance(d, Dist) and len(shape := as_array(d, "d").shape) != 1:
        got = " × ".join(map(str, shape)) + " matrix" if shape else type(d).__name__
        raise InputError(
            f"d must be a Dist or a condensed vector, not a {got}. Use as_dist(m) for a square "
            "matrix of dissimilarities, or dist(x) for a table of observations."
        )
    borrowed = d if isinstance(d, Dist) else Dist(condensed_values(d, "d"))
    if len(borrowed) == 0:
        raise InputError("At least two objects are needed, and d has no pair of them.")
    return borrowed


def check_finite(d: Dist) -> None:
    """Name the first dissimilarity that is missing or infinite, if there is one."""
    if np.isfinite(d.values.min()) and np.isfinite(d.values.max()):
        return
    finite = np.isfinite(d.values)
    if len(d) > 1 and np.isnan(d.values).all():
        raise InputError(
            "Every dissimilarity is missing (NaN). Either no two rows share a usable column, or "
            "hclust has used up these distances with overwrite=True."
        )
    position, others = int(finite.argmin()), len(finite) - np.count_nonzero(finite) - 1
    if np.isnan(d.values[position]):
        state, cause = "missing (NaN)", "no column has a usable value in both rows"
    else:
        state, cause = "infinite", "one of the rows holds an infinite or enormous value"
    also = f" ({counted(int(others), 'other pair')} also not finite)" if others else ""
    raise InputError(
        f"The dissimilarity between {pair_name(d, position)} is {state}{also}. The usual cause is "
        f"that {cause}. Drop one of them, or correct the data."
    )


def check_summable(d: Dist, power: int = 1) -> None:
    """Check that the sum of all the dissimilarities, raised to this power, is sure to be finite."""
    limit = (sys.float_info.max / (4 * len(d))) ** (1 / power)
    if not (-limit < d.values.min() and d.values.max() < limit):
        check_finite(d)
        raise overflow_error(d)


def overflow_error(d: Dist) -> InputError:
    position = max(d.values.argmin(), d.values.argmax(), key=lambda at: abs(d.values[at]))
    return InputError(
        "The distances between clusters overflow. The greatest dissimilarity, between "
        f"{pair_name(d, int(position))}, is {d.values[position]:.7g}. Scale them all down."
    )


def refuse_negative(d: Dist, needed_by: str) -> None:
    if d.values.min() < 0:
        position = int(d.values.argmin())
        raise InputError(
            f"{needed_by} is not defined for negative values, and {pair_name(d, position)} have "
            f"{d.values[position]:.7g}."
        )


def pair_name(d: Dist, position: int) -> str:
    i, j = map(int, pairs_at(d.size, position))
    return f"rows {name_of(d.labels, i)} and {name_of(d.labels, j)}"


def condensed_values(vector: Any, argument: str) -> Floats:
    is_ready = type(vector) is np.ndarray and vector.dtype == np.float64  # saves a pass over it
    values = np.ascontiguousarray(vector if is_ready else as_table(vector, argument).values[:, 0])
    n = object_count(len(values))
    if pair_count(n) != len(values):
        raise InputError(
            f"{argument} has {len(values):,} values, which no condensed matrix has: {n:,} objects "
            f"give {pair_count(n):,}, and {n + 1:,} give {pair_count(n + 1):,}. If they are "
            "observations, use dist(x)."
        )
    return values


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


def _warn_if_asymmetric(matrix: Floats, d: Dist) -> None:
    n = d.size
    if not any(np.nan_to_num(matrix[i, i + 1 :]).any() for i in range(n)):
        return
    magnitudes = (np.abs(row[np.isfinite(row)]).max(initial=0) for row in matrix)
    tolerance = SYMMETRY_TOLERANCE * max(magnitudes)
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
