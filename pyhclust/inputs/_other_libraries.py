"""Turning the objects of other libraries into pandas's, so that none loses its labels."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.inputs._labels import Series
from pyhclust.inputs._r_values import from_r_value
from pyhclust.inputs._rpy2_values import is_from_rpy2, read_rpy2

# Those of xarray, polars and Arrow; of scikit-bio; and of AnnData.
_CONVERTERS = ("to_pandas", "to_data_frame", "to_df")


def as_pandas(given: Any) -> Any:
    """A Series or a DataFrame, if the object can give one. Anything else is returned as it is."""
    if isinstance(given, pd.Series | pd.DataFrame | np.ndarray):
        return given
    if is_from_rpy2(given):
        return from_r_value(read_rpy2(given))
    converter = next((name for name in _CONVERTERS if hasattr(given, name)), None)
    return given if converter is None else getattr(given, converter)()


def as_labelled_vector(given: Any) -> Any:
    """A Series if the vector carries labels, and otherwise something to take by position."""
    if isinstance(given, Mapping):
        return pd.Series(dict(given))
    converted = as_pandas(given)
    if isinstance(converted, pd.DataFrame) and converted.shape[1] == 1:
        converted = converted.iloc[:, 0]
    if not isinstance(converted, pd.Series) or isinstance(given, pd.Series | pd.DataFrame):
        return converted
    # The index of a polars column, or of an xarray without coordinates, was made up just now.
    is_made_up = isinstance(converted.index, pd.RangeIndex) and not getattr(given, "indexes", None)
    return converted.array if is_made_up else converted


def as_categories_if_arrow(column: Series) -> Series:
    """Arrow's dictionary type is its factor, which pandas does not take for a categorical."""
    arrow_type = getattr(column.dtype, "pyarrow_dtype", None)
    if not hasattr(arrow_type, "ordered"):
        return column
    categories = column.array.__arrow_array__().to_pandas()  # type: ignore[attr-defined]
    return pd.Series(categories.array, column.index, name=column.name)
