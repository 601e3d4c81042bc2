"""The one way in for anything that has a value for each object: groups, weights, labels and so on.

1. A list or an array goes by position, in silence.
2. A Series or a DataFrame goes by its index.
3. If it has only the default index while the objects have other labels, and exactly one of its
   columns holds those labels, it goes by that column, which is then left out.
4. Otherwise it goes by position, with a warning.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._labels import (
    Index,
    Labels,
    Series,
    as_labels,
    comparable,
    is_default,
    name_of,
    row_numbers,
)
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import as_table
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import counted, listed, shown, warn, worded


def per_object(
    given: Any, labels: Labels, n: int, argument: str, each: str = "object"
) -> pd.DataFrame:
    """A column for each variable, and a row for each of the n objects, in their order."""
    if isinstance(given, Mapping) and any(map(_has_labels, given.values())):
        columns = {name: one_per_object(v, labels, n, argument, each) for name, v in given.items()}
        return pd.DataFrame({name: column.array for name, column in columns.items()})
    frame, has_index = _as_frame(given, argument, each)
    if labels is None:
        _warn_if_reordered(frame.index, argument)
    elif not (has_index and frame.index.equals(labels)):
        frame = _matched(frame, has_index, labels, argument, each)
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
    return isinstance(as_pandas(given), Partition | Mapping | pd.Series | pd.DataFrame)


def _as_frame(given: Any, argument: str, each: str) -> tuple[pd.DataFrame, bool]:
    """Also whether its index is its own. That of a list, or of a table of polars, is made up."""
    given = given.groups if isinstance(given, Partition) else given
    if isinstance(given, Mapping) and not any(map(pd.api.types.is_list_like, given.values())):
        given = pd.Series(dict(given))
    values = as_pandas(given)
    try:
        if not pd.api.types.is_list_like(values, allow_sets=False):
            raise TypeError
        if not isinstance(values, Mapping) and np.ndim(values) == 1 and not _has_fields(values):
            values = values if isinstance(values, pd.Series) else pd.Series(values)
            values = values.to_frame("" if values.name is None else values.name)
        frame = pd.DataFrame(dict(values) if isinstance(values, Mapping) else values)
    except (TypeError, ValueError):
        raise InputError(
            f"{argument} needs one value for each {each}, as a vector or as the columns of a "
            f"table; got {shown(given)}."
        ) from None
    is_own = isinstance(given, pd.Series | pd.DataFrame) or getattr(given, "indexes", None)
    return frame, bool(is_own) or not isinstance(frame.index, pd.RangeIndex)


def _has_fields(values: Any) -> bool:
    return isinstance(values, np.ndarray) and values.dtype.names is not None


def _matched(
    frame: pd.DataFrame, has_index: bool, labels: Index, argument: str, each: str
) -> pd.DataFrame:
    if not is_default(frame.index):
        return _by_index(frame, labels, argument)
    # Labels such as 0, 0, 1, 1 are not row numbers, unless the table is of some other length.
    may_be_rows = (
        has_index and labels.nlevels == 1 and (labels.is_unique or len(labels) != len(frame))
    )
    are_rows = may_be_rows and labels.astype(object).isin(frame.index).all()
    if (position := _column_of_labels(frame, labels)) is not None:
        name, index = frame.columns[position], pd.Index(frame.iloc[:, position])
        others = frame.iloc[:, np.arange(frame.shape[1]) != position].set_axis(index)
        if are_rows and not is_default(index):
            warn(
                f"{argument} was matched by its column {shown(name)}, though its index has the "
                f"{each}s' labels too. To say so, pass {argument}.set_index({shown(name)}). To "
                f"match by the index, leave that column out."
            )
        return _by_index(others, labels, argument)
    if are_rows:
        return _by_index(frame, labels, argument)
    if has_index and len(frame) == len(labels) and not labels.equals(row_numbers(len(labels))):
        _warn_of_positions(frame, labels, argument, each)
    return frame


def _column_of_labels(frame: pd.DataFrame, labels: Index) -> int | None:
    if frame.shape[1] < 2 or is_default(labels) or not labels.is_unique:
        return None
    columns = (pd.Index(column) for _, column in frame.items())
    found = [j for j, cells in enumerate(columns) if _holds(cells, labels)]
    return found[0] if len(found) == 1 else None


def _holds(cells: Index, labels: Index) -> bool:
    if cells.dtype.kind == "f" and labels.dtype.kind not in "iuf":
        return False  # spelling out every measurement of a wide table would be slow
    cells, wanted = comparable(cells, labels)
    return bool(wanted.isin(cells).all())


def _by_index(frame: pd.DataFrame, labels: Index, argument: str) -> pd.DataFrame:
    index, wanted = comparable(frame.index, labels)
    if index.equals(wanted):
        return frame
    is_wanted = index.isin(wanted)
    if len(absent := labels[~wanted.isin(index)]):
        problem = f"has nothing for {listed(absent)}"
    elif not index[is_wanted].is_unique:
        problem = f"repeats {listed(index[is_wanted & index.duplicated()].unique())}"
    else:
        return frame[is_wanted].iloc[index[is_wanted].get_indexer(wanted)]
    advice = worded(f" To match by position, pass {_by_position(frame, argument)}.", "")
    raise InputError(f"{_named(argument)} is matched by label, and {problem}.{advice}")


def _warn_of_positions(frame: pd.DataFrame, labels: Index, argument: str, each: str) -> None:
    how = worded(
        f"If the order is right, pass {_by_position(frame, argument)}. If not, give it an index of "
        "those labels, for example with set_index.",
        "To match by label, give the file a first column of those labels.",
    )
    warn(
        f"{_named(argument)} was matched by position, because neither its index nor exactly one of "
        f"its columns has all the {each}s' labels ({listed(labels)}). {how}"
    )


def _warn_if_reordered(index: Index, argument: str) -> None:
    """It had a default index, before its rows were sorted or shuffled."""
    if index.dtype.kind == "i" and not is_default(index) and is_default(index.sort_values()):
        warn(
            f"The index of {argument} has the row numbers in another order, but the objects have "
            f"no labels, so it was matched by position. Pass {argument}.sort_index() if those "
            f"numbers are the objects', or {argument}.to_numpy() if the order is right."
        )


def _by_position(frame: pd.DataFrame, argument: str) -> str:
    return f"{argument}.to_numpy()" if frame.shape[1] == 1 else f"{argument}.to_dict('list')"


def _named(argument: str) -> str:
    return worded(argument, f"--{argument.replace('_', '-')}")
