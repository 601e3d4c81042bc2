"""The one way in for anything that has a value for each object: groups, weights, labels and so on.

1. A list or an array goes by position, in silence.
2. A Series or a DataFrame goes by its index.
3. If it has only the default index while the objects have other labels, and exactly one of its
   columns holds those labels, it goes by that column, which is then left out.
4. Otherwise it goes by position, with a warning.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._labels import Index, Labels, Series, as_labels, is_default, name_of
from pyhclust.inputs._matching import Matching
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import as_table
from pyhclust.messages._wording import counted, listed, shown, warn
from pyhclust.runtime._arrays import Floats


def per_object(
    given: Any, labels: Labels, n: int, argument: str, each: str = "object"
) -> pd.DataFrame:
    """A column for each variable, and a row for each of the n objects, in their order."""
    if isinstance(given, Mapping) and any(map(_has_labels, given.values())):
        columns = {name: one_per_object(v, labels, n, argument, each) for name, v in given.items()}
        return pd.DataFrame({name: column.array for name, column in columns.items()})
    frame = _as_frame(given, argument, each)
    if labels is None:
        _warn_if_reordered(frame.index, argument)
    elif _has_labels(given) and not frame.index.equals(labels):
        frame = Matching(given, frame, labels, argument, each).rows()
    if len(frame) != n:
        raise InputError(
            f"{argument} needs one value for each {each}, {n:,} in all; got {len(frame):,}."
        )
    return frame


def one_per_object(
    given: Any, labels: Labels, n: int, argument: str, each: str = "object"
) -> Series:
    frame = per_object(given, labels, n, argument, each)
    if frame.shape[1] != 1:
        raise InputError(
            f"{argument} takes one value for each {each}, but it has "
            f"{counted(frame.shape[1], 'column')}: {listed(frame.columns)}. Pass one of them."
        )
    column = frame.iloc[:, 0]
    return column.rename(None) if column.name == "" else column


def as_vector(given: Any, labels: Labels, n: int, argument: str, each: str = "object") -> Floats:
    """One finite number for each of n things."""
    vector = as_table(one_per_object(given, labels, n, argument, each), argument).values[:, 0]
    if not np.isfinite(vector).all():
        position = np.isfinite(vector).argmin()
        raise InputError(
            f"{argument} must be finite, but is {vector[position]} for {each} "
            f"{name_of(labels, position)}."
        )
    return vector.copy()


def relabelled(given: Any, labels: Labels, n: int, argument: str = "labels") -> Labels:
    """The labels that a caller gives in place of the objects' own."""
    if given is None:
        return labels
    return as_labels(one_per_object(given, labels, n, argument) if _has_labels(given) else given, n)


def _has_labels(given: Any) -> bool:
    """Or may have them in a column. A list has none, and nor has a dict of lists."""
    if isinstance(given, Mapping):
        return not any(map(pd.api.types.is_list_like, given.values()))
    return isinstance(as_pandas(given), Partition | pd.Series | pd.DataFrame)


def _as_frame(given: Any, argument: str, each: str) -> pd.DataFrame:
    values = given.groups if isinstance(given, Partition) else as_pandas(given)
    if isinstance(given, Mapping):
        values = pd.Series(dict(given)) if _has_labels(given) else dict(given)
    with suppress(TypeError, ValueError):
        if pd.api.types.is_list_like(values, allow_sets=False):
            is_record = isinstance(values, np.ndarray) and values.dtype.names
            if np.ndim(values) != 1 or is_record:
                return pd.DataFrame(values)
            vector = pd.Series(values)
            return vector.to_frame("" if vector.name is None else vector.name)
    raise InputError(
        f"{argument} needs one value for each {each}, as a vector or as the columns of a table; "
        f"got {shown(given)}."
    )


def _warn_if_reordered(index: Index, argument: str) -> None:
    """It had a default index, before its rows were sorted or shuffled."""
    if index.dtype.kind == "i" and not is_default(index) and is_default(index.sort_values()):
        warn(
            f"The index of {argument} has the row numbers in another order, but the objects have "
            f"no labels, so it was matched by position. Pass {argument}.sort_index() if those "
            f"numbers are the objects', or {argument}.to_numpy() if the order is right."
        )
