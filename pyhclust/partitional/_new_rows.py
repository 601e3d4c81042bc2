"""Assigning new rows to the nearest centre of `kmeans`, or the nearest medoid of `pam`."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Series, as_index, comparable, is_default, name_of
from pyhclust.inputs._table import Table, as_frame_or_array, as_table
from pyhclust.inputs._value_checks import refuse_infinite
from pyhclust.messages._wording import counted, listed
from pyhclust.runtime._arrays import Floats, Ints


class Measure(NamedTuple):
    """How a fit compared two rows."""

    metric: str = "euclidean"
    centres: Floats | float = 0.0
    spreads: Floats | float = 1.0


def new_rows(x: Any, fitted: Index) -> Table:
    """With the columns of the fit: by name if both have names, and otherwise by position."""
    data = as_frame_or_array(x, "x")
    if isinstance(data, pd.DataFrame) and not data.columns.equals(fitted):
        columns, wanted = comparable(data.columns, fitted)
        absent = fitted[~wanted.isin(columns)]
        if len(absent) and not (is_default(fitted) or is_default(data.columns)):
            raise InputError(
                f"Columns are matched by name, and x lacks {listed(absent)}. To match them by "
                "position, pass x.to_numpy()."
            )
        if not len(absent):
            if not (wanted.is_unique and columns[columns.isin(wanted)].is_unique):
                raise InputError("A name is repeated, so the columns cannot be matched by name.")
            data = data.iloc[:, columns.get_indexer_for(wanted)]
    table = as_table(data)
    if table.shape[1] != len(fitted):
        raise InputError(
            f"x has {counted(table.shape[1], 'column')}, but the fit had {len(fitted):,}. For one "
            "new object, pass a table of one row, such as x.iloc[[0]]."
        )
    refuse_infinite(table)
    return table


@np.errstate(all="ignore")
def nearest(table: Table, centres: Floats, numbers: Ints, measure: Measure) -> Series:
    """The number of each row's nearest centre, or of the first on a tie, by `pam`'s arithmetic."""
    rows, centres = ((each - measure.centres) / measure.spreads for each in (table.values, centres))
    least, found = np.full(len(rows), np.inf), np.zeros(len(rows), np.int64)
    for number, centre in zip(numbers, centres, strict=True):
        terms = np.abs(rows - centre) ** (2 if measure.metric == "euclidean" else 1)
        used = (~np.isnan(terms)).sum(axis=1)
        sums = np.nancumsum(terms, axis=1)[:, -1] * (len(centre) / used)
        distances = np.sqrt(sums) if measure.metric == "euclidean" else sums
        found[distances < least], least = number, np.fmin(least, distances)
    if not found.all():
        raise InputError(
            f"Row {name_of(table.labels, found.argmin())} has no distance to any cluster, because "
            "its values are missing or too large to square."
        )
    return pd.Series(found, as_index(table.labels, len(found)), name="group")
