"""R's values in a neutral form, shared by rpy2, the reticulate bridge and `.rds` files."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError

NA_INTEGER = np.iinfo(np.int32).min
NA_REAL = np.uint64(0x7FF00000000007A2).view(np.float64)
STORAGE = {"double": np.float64, "integer": np.int32, "logical": np.int32}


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
        frame = {"class": "data.frame", "row.names": [str(label) for label in value.index]}
        return to_r_value({str(name): column.to_numpy() for name, column in value.items()}, frame)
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
        cells = np.asarray(vector, dtype=None if isinstance(vector, np.ndarray) else object)
        matrix = cells.reshape(tuple(shape), order="F")
        if not (row_names.data or column_names.data):
            return matrix
        return pd.DataFrame(matrix, row_names.data or None, column_names.data or None, copy=False)
    if names or row_names.data:
        return pd.Series(vector, names or row_names.data)
    return pd.Series(vector).tolist()[0] if len(vector) == 1 else vector


def as_r_vector(value: RValue) -> Any:
    """The elements, with R's NA of any type as pandas's or NumPy's."""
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


def _from_data_frame(value: RValue) -> pd.DataFrame:
    rows, names = value.attribute("row.names"), value.attribute("names").data
    for name, column in zip(names, value.data, strict=True):
        if column.kind == "list" or len(column.attribute("dim").data) > 1:
            raise InputError(
                f"Column {name!r} is itself a list or a matrix. Spread it over columns."
            )
    frame = pd.DataFrame(dict(enumerate(map(as_r_vector, value.data)))).set_axis(names, axis=1)
    # R abbreviates the row names 1 to n as (NA, -n).
    is_automatic = rows.kind == "integer" and len(rows.data) == 2 and rows.data[0] == NA_INTEGER
    return frame.set_axis(pd.RangeIndex(1, len(frame) + 1) if is_automatic else as_r_vector(rows))
