"""Checking the values of a table before they are measured."""

from typing import Any

import numpy as np

from pyhclust.arithmetic._rounding import rounding_at
from pyhclust.errors import InputError, InputWarning
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._sparse import AnyTable
from pyhclust.inputs._table import Table, as_table
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime._arrays import Floats

# Up to this size, and down to its inverse, a sum of squares neither overflows nor vanishes.
SQUARABLE = 1e150


def checked_spreads(spreads: Floats, table: Table) -> Floats:
    columns = as_index(table.columns, len(spreads))
    if np.isinf(spreads).any():
        raise InputError(
            f"The spread of column {listed(columns[np.isinf(spreads)])} overflows. Divide it by a "
            "constant first."
        )
    if (spreads == 0).any():
        warn(
            f"Scaling divides column {listed(columns[spreads == 0])} by a spread of 0. As in R, "
            "a constant column becomes NaN, which distances skip and make up for by scaling the "
            "other columns up. Drop it to avoid that."
        )
    return spreads


def refuse_infinite(table: AnyTable) -> None:
    if cell := table.first_cell(np.isinf(table.values)):
        raise InputError(f"The value in {cell} is infinite. Correct it, or make it missing (NaN).")


def warn_if_unsquarable(values: Floats, argument: str = "x") -> None:
    greatest = max(
        np.fmax.reduce(values, None, initial=0), -np.fmin.reduce(values, None, initial=0)
    )
    if 0 < greatest < np.inf and not 1 / SQUARABLE < greatest < SQUARABLE:
        size = "large" if greatest > 1 else "small"
        warn(
            f"The greatest value of {named(argument)}, {greatest:.3g}, is too {size} to square. "
            "As in R, what is made of its squares will be infinite, 0 or NaN. Multiply it by a "
            "constant."
        )


class LooksLikeDistancesWarning(InputWarning):
    """A table of observations is square and symmetric."""


def refuse_empty(table: AnyTable) -> None:
    rows, columns = table.shape
    if rows == 0 or columns == 0:
        raise InputError(f"The table is empty: it has {rows:,} rows and {columns:,} columns.")


def check_observations(table: AnyTable) -> None:
    """Check that a table has something to measure, and is not a distance matrix already."""
    refuse_empty(table)
    if isinstance(table, Table) and looks_like_distances(table.values):
        warn(
            "The table looks like a distance matrix: it is symmetric, with zeros on its diagonal. "
            "Its rows were treated as observations, as in R. If it holds distances, "
            f"use {Remedy.AS_DIST.format(matrix='x')}.",
            LooksLikeDistancesWarning,
        )


def looks_like_distances(values: Floats) -> bool:
    rows, columns = values.shape
    if not rows == columns > 1:
        return False
    rounding = rounding_at(0.0, greatest_finite(values))
    with np.errstate(over="ignore"):
        return bool(
            (np.abs(values.diagonal()) <= rounding).all()
            and values.any()
            and np.allclose(values, values.T, rtol=1e-6, atol=rounding, equal_nan=True)
        )


def greatest_finite(matrix: Floats) -> float:
    """In size. Line by line, so that no copy of the matrix is made."""
    lines = matrix.T if matrix.flags.f_contiguous else matrix
    return float(max(np.abs(line).max(where=np.isfinite(line), initial=0) for line in lines))


def complete_values(table: Table, function: str, argument: str = "x") -> Floats:
    """A copy in C order, for a method that sums squares and has no way to skip a gap."""
    if cell := table.first_cell(~np.isfinite(table.values)):
        raise InputError(
            f"The value of {named(argument)} in {cell} is missing or infinite, and {function} "
            "needs every value. Fill it in, or drop that row."
        )
    if cell := table.first_cell(np.abs(table.values) > SQUARABLE):
        raise InputError(
            f"The value of {named(argument)} in {cell} is too large to square. Divide the table "
            "by a constant."
        )
    warn_if_unsquarable(table.values, argument)
    return np.array(table.values, order="C")


def as_abundances(x: Any, function: str) -> Table:
    refuse_empty(table := as_table(x))
    refuse_infinite(table)
    if cell := table.first_cell(np.isnan(table.values)):
        raise InputError(f"The value in {cell} is missing. For an absent species, write 0.")
    if cell := table.first_cell(table.values < 0):
        raise InputError(f"The value in {cell} is negative, but {function} needs abundances.")
    if table.values.max() > SQUARABLE:
        raise InputError("The values are too large to sum or square. Scale them down.")
    return table
