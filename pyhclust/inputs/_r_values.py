"""R's values in a neutral form, shared by rpy2, the reticulate bridge and `.rds` files."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_labels
from pyhclust.messages._wording import warn

NA_INTEGER = np.iinfo(np.int32).min
NA_REAL = np.uint64(0x7FF00000000007A2).view(np.float64)
STORAGE = {"double": np.float64, "integer": np.int32, "logical": np.int32}
_TIMES = {"Date": "days", "POSIXct": "seconds"}


class RValue(NamedTuple):
    kind: str  # R's typeof: NULL, double, integer, logical, character or list
    data: Any  # a flat array as R stores it, a list of text or None, or a list of RValue
    attributes: Mapping[str, "RValue"]

    @property
    def classes(self) -> list[str]:
        return list(self.attribute("class").data)

    def attribute(self, name: str) -> "RValue":
        return self.attributes.get(name, NULL)

    def field(self, name: str) -> "RValue":
        names = self.attribute("names").data
        value: RValue = self.data[names.index(name)] if name in names else NULL
        return value


NULL = RValue("NULL", [], {})


def to_r_value(value: Any, attributes: Mapping[str, Any] | None = None) -> RValue:
    """Plain data: None, numbers, text, arrays, dicts, tuples (R's lists) and DataFrames."""
    given = {
        name: to_r_value(each) for name, each in (attributes or {}).items() if each is not None
    }
    if value is None or isinstance(value, RValue):
        return value or NULL
    if isinstance(value, pd.DataFrame):
        columns = tuple(column.to_numpy() for _, column in value.items())  # names may repeat
        names, rows = (np.array(list(map(str, each)), object) for each in value.axes[::-1])
        return to_r_value(columns, {"names": names, "class": "data.frame", "row.names": rows})
    if isinstance(value, dict):
        fields = [to_r_value(each) for each in value.values()]
        return RValue("list", fields, {"names": to_r_value(list(value)), **given})
    if isinstance(value, tuple):
        return RValue("list", [to_r_value(each) for each in value], given)

    array = np.asarray(value, dtype=object if isinstance(value, pd.Index) else None)
    flat = array.ravel(order="F")
    if array.ndim == 2:
        given = {"dim": to_r_value(list(array.shape)), **given}
    if array.dtype.kind == "f":
        has_gaps = np.isnan(flat.min(initial=0))
        return RValue(
            "double", np.where(np.isnan(flat), NA_REAL, flat) if has_gaps else flat, given
        )
    if array.dtype.kind in "biu":
        return RValue(
            "logical" if array.dtype.kind == "b" else "integer", flat.astype(np.int32), given
        )
    return RValue(
        "character", [None if pd.isna(each) is True else str(each) for each in flat], given
    )


def from_r_value(value: RValue) -> Any:
    """Vectors become arrays, Series or scalars; matrices and data frames become tables."""
    names = value.attribute("names").data
    if value.kind == "NULL":
        return None
    if "data.frame" in value.classes:
        return _from_data_frame(value)
    if value.kind == "list":
        items = [from_r_value(each) for each in value.data]
        return dict(zip(names, items, strict=True)) if names else items
    vector, shape = as_r_vector(value), value.attribute("dim").data
    row_names, column_names = [*value.attribute("dimnames").data, NULL, NULL][:2]
    if len(shape) > 2:
        raise InputError(
            f"Expected a vector or a matrix, but the array has {len(shape)} dimensions."
        )
    if len(shape) == 2:
        return _from_matrix(vector, tuple(shape), row_names.data, column_names.data)
    if names or row_names.data:
        return pd.Series(vector, names or row_names.data)
    return pd.Series(vector).tolist()[0] if len(vector) == 1 else vector


def as_r_vector(value: RValue) -> Any:
    """The elements, with R's NA of any type as pandas's or NumPy's."""
    if "integer64" in value.classes:  # the package bit64 keeps its integers in the bytes of doubles
        integers = value.data.view(np.int64)
        return np.where(integers == np.iinfo(np.int64).min, np.nan, integers)
    if value.kind == "double":
        return value.data
    if value.kind not in STORAGE:
        return np.array(value.data, dtype=object)
    is_missing = value.data == NA_INTEGER
    if "factor" in value.classes:
        codes, levels = np.where(is_missing, 0, value.data) - 1, value.attribute("levels").data
        levels = pd.Index(["NA" if level is None else level for level in levels])
        return pd.Categorical.from_codes(codes, levels, ordered="ordered" in value.classes)
    if not is_missing.any():
        return value.data.astype(bool if value.kind == "logical" else np.int64)
    if value.kind == "logical":
        return pd.arrays.BooleanArray(value.data != 0, is_missing)
    return np.where(is_missing, np.nan, value.data)


def as_r_labels(value: RValue, n: int) -> Labels:
    return as_labels(pd.Index(as_r_vector(value)).infer_objects(), n) if len(value.data) else None


def text_of(value: RValue) -> str | None:
    return value.data[0] if value.kind == "character" and value.data else None


def metric_of(value: RValue) -> str | None:
    """The package cluster has words of its own for an unknown metric, and for Gower's."""
    return {"unspecified": None, "mixed": "gower"}.get(text_of(value) or "", text_of(value))


def _from_matrix(vector: Any, shape: tuple[int, ...], rows: list[str], columns: list[str]) -> Any:
    cells = np.asarray(vector, dtype=None if isinstance(vector, np.ndarray) else object)
    matrix = cells.reshape(shape, order="F")
    has_gaps_in_logicals = isinstance(vector, pd.arrays.BooleanArray)
    if not (rows or columns or has_gaps_in_logicals):
        return matrix
    frame = pd.DataFrame(matrix, rows or None, columns or None, copy=False)
    return frame.astype("boolean") if has_gaps_in_logicals else frame


def _from_data_frame(value: RValue) -> pd.DataFrame:
    named = list(_columns_of(value))
    frame = pd.DataFrame(dict(enumerate(column for _, column in named)))
    frame, rows = frame.set_axis([name for name, _ in named], axis=1), value.attribute("row.names")
    # R abbreviates the row names 1 to n as (NA, -n).
    is_automatic = rows.kind == "integer" and len(rows.data) == 2 and rows.data[0] == NA_INTEGER
    if is_automatic:
        return frame.set_axis(pd.RangeIndex(1, len(frame) + 1))
    # What is left of them after dropping rows becomes text, so that it cannot pass for positions.
    names = as_r_vector(rows)
    return frame.set_axis(list(map(str, names)) if rows.kind == "integer" else names)


def _columns_of(frame: RValue) -> Iterator[tuple[str, Any]]:
    """A column that is a matrix, as `scale` returns, is spread out and named as by `as.matrix`."""
    for name, column in zip(frame.attribute("names").data, frame.data, strict=True):
        shape, vector = column.attribute("dim").data, as_r_vector(column)
        if column.kind in ("list", "NULL") or len(shape) > 2:
            raise InputError(f"Column {name!r} is not a vector or a matrix. Remove it in R.")
        if kind := next((each for each in column.classes if each in _TIMES), None):
            warn(f"Column {name!r} is R's {kind}, and was read as {_TIMES[kind]} since 1970.")
        if len(shape) < 2 or shape[1] == 1:
            yield name, vector
            continue
        parts = [*column.attribute("dimnames").data, NULL, NULL][1].data or range(1, shape[1] + 1)
        for j, part in enumerate(parts):
            yield f"{name}.{part}", vector[j * shape[0] : (j + 1) * shape[0]]
