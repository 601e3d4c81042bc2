"""Files that hold a whole data frame or matrix, types and all: `.rds`, Parquet and Feather."""

import io
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._rds import ANY_RESULT, parse_rds
from pyhclust.files._signatures import arrow_format, is_rds
from pyhclust.inputs._r_values import RValue, from_r_value
from pyhclust.messages._extras import import_extra
from pyhclust.messages._terms import Remedy


def holds_a_frame(content: bytes) -> bool:
    return is_rds(content) or arrow_format(content) is not None


def parse_frame(content: bytes) -> pd.DataFrame:
    """Rows without labels are numbered from 0."""
    if is_rds(content):
        return parse_rds(content, r_frame)
    kind = arrow_format(content)
    import_extra("pyarrow", "files")
    try:
        frame: pd.DataFrame = getattr(pd, f"read_{kind}")(io.BytesIO(content))
    except Exception as error:  # a damaged file fails in many ways
        raise InputError(f"The file cannot be read as {kind}: {error!r}.") from None
    return frame


def r_frame(value: RValue) -> pd.DataFrame:
    is_table = value.kind not in ("list", "S4") or "data.frame" in value.classes
    given: Any = from_r_value(value) if is_table and "dist" not in value.classes else None
    if not isinstance(given, pd.DataFrame | pd.Series | np.ndarray):
        remedy = (
            f"To cluster those distances, {Remedy.READ_AS_DISTANCES}."
            if "dist" in value.classes
            else "In R, save the table itself, and not an object that holds it or was made from "
            f"it. {ANY_RESULT}"
        )
        got = ", ".join(value.classes) or value.kind
        raise InputError(f"The file holds R's {got}, and not a data frame or a matrix. {remedy}")
    frame = pd.DataFrame(given)
    return frame.reset_index(drop=True) if isinstance(frame.index, pd.RangeIndex) else frame
