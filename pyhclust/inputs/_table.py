"""Turning what a caller passes into numbers, or saying why that cannot be done."""

import os
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series, name_of
from pyhclust.inputs._other_libraries import as_categories_if_arrow, as_pandas
from pyhclust.inputs._r_values import NA_INTEGER
from pyhclust.inputs._rpy2_values import is_from_rpy2, is_r_dist
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import shown, warn
from pyhclust.runtime._arrays import Bools, Floats

_NUMERIC_KINDS = "biuf"


class Pairwise:
    """The base of `Dist`, by which this layer can tell that one is not a table."""


class Table(NamedTuple):
    """Rows are objects, and a missing value is NaN. `values` may be the caller's own array."""

    values: Floats
    labels: Labels
    columns: Labels

    @property
    def shape(self) -> tuple[int, ...]:
        return self.values.shape

    def first_cell(self, where: Bools) -> str | None:
        """The first cell for which `where` holds, as a message names it."""
        if not where.any():
            return None
        row, column = np.unravel_index(where.argmax(), where.shape)
        return f"row {name_of(self.labels, row)}, column {name_of(self.columns, column)}"

    def over_each_row(self, operation: np.ufunc, cells: Floats) -> Floats:
        """Such as the sum of each row, starting from 0. `cells` is laid out as `values` is."""
        return np.asarray(operation.reduce(cells, axis=1, initial=0))

    def for_each_cell(self, of_rows: NDArray[Any]) -> NDArray[Any]:
        return of_rows[:, np.newaxis]

    def like_input(self, values: Floats) -> pd.DataFrame | Floats:
        if self.labels is None:
            return values
        return pd.DataFrame(values, index=self.labels, columns=self.columns)


def as_table(x: Any, argument: str = "x", text_in_r: str = "") -> Table:
    """A table of numbers. A vector is one column.

    Where R's function accepts a column of text, `text_in_r` says how to get R's result.
    """
    data = as_frame_or_array(x, argument)
    if isinstance(data, pd.DataFrame):
        return Table(
            _frame_values(data, argument, text_in_r), data.index.copy(), data.columns.copy()
        )
    if data.dtype.kind in _NUMERIC_KINDS:
        return Table(_as_floats(data), None, None)
    return Table(_frame_values(pd.DataFrame(data), argument), None, None)


def as_frame_or_array(x: Any, argument: str) -> pd.DataFrame | NDArray[Any]:
    """Two dimensions, with the type of each column still as it came."""
    if isinstance(x, Pairwise) or is_r_dist(x):
        raise InputError(f"This needs a table with a row for each object, and not {Remedy.A_DIST}.")
    x = as_pandas(x)
    if isinstance(x, pd.Series | pd.DataFrame):
        return _with_plain_columns(x.to_frame() if isinstance(x, pd.Series) else x, argument)
    array = as_array(x, argument)
    if array.ndim not in (1, 2):
        got = f"{array.ndim} dimensions" if array.ndim else type(x).__name__
        way_out = (
            " Convert it with .toarray(), or pass it to dist or vegdist."
            if hasattr(x, "toarray")
            else ""
        )
        if isinstance(x, str | os.PathLike):
            way_out = " To read a file, use read_table or read_dist."
        raise InputError(
            f"{argument} must be a DataFrame, an array or a list of rows; got {got}.{way_out}"
        )
    if array.dtype.names:
        return pd.DataFrame(array)
    return array if array.ndim == 2 else array[:, np.newaxis]


def as_array(given: Any, argument: str) -> NDArray[Any]:
    if is_from_rpy2(given):  # np.asarray would turn a data frame on its side, and NA into a number
        given = as_pandas(given)
    if isinstance(given, np.ma.MaskedArray):  # np.asarray would reveal what the mask hides
        return np.where(np.ma.getmaskarray(given), np.nan, as_array(given.data, argument))
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"The rows of {argument} must all have the same length.") from None
    # One piece of text in a list would turn every number into text too.
    return np.asarray(given, dtype=object) if array.dtype.kind in "SU" else array


def _with_plain_columns(frame: pd.DataFrame, argument: str) -> pd.DataFrame:
    kinds = set(frame.dtypes)
    if any(isinstance(kind, pd.SparseDtype) and pd.isna(kind.fill_value) for kind in kinds):
        warn(
            f"{argument} has sparse columns whose cells that are not stored are missing (NaN), and "
            f"not 0. If they are zeros, pass {argument}.fillna(0)."
        )
    if not any(isinstance(kind, pd.ArrowDtype) for kind in kinds):
        return frame
    columns = [as_categories_if_arrow(column).array for _, column in frame.items()]
    return pd.DataFrame(dict(enumerate(columns)), frame.index).set_axis(frame.columns, axis=1)


def _as_floats(numbers: NDArray[Any]) -> Floats:
    """R's NA is a signalling NaN, which upsets `np.fmin` and others: swap it for NumPy's."""
    with np.errstate(invalid="ignore"):
        values = numbers.astype(np.float64, copy=False)
        least = values.min(initial=0)
    if np.isnan(least):
        values = np.where(np.isnan(values), np.nan, values)
    if not least > NA_INTEGER:
        warn_of_r_na(values)
    return values


def warn_of_r_na(values: Any) -> None:
    if (values == NA_INTEGER).any():
        warn(
            f"The value {NA_INTEGER} was used as it is, but it is how reticulate hands over R's "
            "integer NA. If it is one, convert the column with as.numeric() in R first."
        )


def _frame_values(frame: pd.DataFrame, argument: str, text_in_r: str = "") -> Floats:
    if all(isinstance(kind, np.dtype) and kind.kind in _NUMERIC_KINDS for kind in frame.dtypes):
        return _as_floats(frame.to_numpy(np.float64))
    values = np.empty(frame.shape)
    for position, (_, column) in enumerate(frame.items()):
        values[:, position] = column_values(column, argument, text_in_r)
    return values


def column_values(column: Series, argument: str, text_in_r: str = "") -> Floats:
    if column.dtype.kind in _NUMERIC_KINDS:
        return _as_floats(column.to_numpy(np.float64, na_value=np.nan))
    if isinstance(column.dtype, pd.CategoricalDtype):
        raise _not_numeric(column, argument, "it is categorical", text_in_r)
    for label, cell in column.dropna().items():
        if not isinstance(cell, Real | Decimal | np.bool_):
            reason = f"row {shown(label)} holds {shown(cell)}"
            raise _not_numeric(column, argument, reason, text_in_r * isinstance(cell, str))
    return np.array([np.nan if pd.isna(cell) else float(cell) for cell in column])


def _not_numeric(column: Series, argument: str, reason: str, in_r: str) -> InputError:
    return InputError(
        f"Column {shown(column.name)} of {named(argument)} is not numeric: {reason}. Convert the "
        "column, drop it, make it the index if it holds labels, or use daisy for mixed columns."
        + in_r.replace("COLUMN", repr(column.name))
    )
