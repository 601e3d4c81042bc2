"""The choices of rows and columns that might turn one table into another, as code."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.inputs._labels import is_default, simplified
from pyhclust.porting._code import literal

_MOST_LISTED, _MOST_DROPPED = 50, 3
_ROWS, _COLUMNS = 0, 1
# The code, in which X is the table, and the words for what it does.
_Choice = tuple[str, str]
_COMPLETE = ("X.dropna()", "cleared of rows with missing values")


class Chooser(NamedTuple):
    """An earlier vector that could pick rows: groups, or a sample of row numbers."""

    value: Any
    source: Any


def choices(
    table: Any, goal: Any, choosers: Sequence[Chooser]
) -> Iterator[tuple[list[_Choice], Chooser | None]]:
    """Those that say why a row is chosen come before those that list the rows."""
    if table.shape == goal.shape:
        yield [], None
    if not isinstance(table, pd.DataFrame | pd.Series | np.ndarray):
        return
    frame, wanted = pd.DataFrame(table), pd.DataFrame(goal)
    columns = _positions(frame, wanted, _COLUMNS) if table.ndim == 2 else np.zeros(1, int)
    if columns is None or (of_columns := _listed(table, columns, _COLUMNS)) is None:
        return
    if of_columns and len(frame) == len(wanted):
        yield of_columns, None
    if len(wanted) < len(frame):
        yield [*of_columns, _COMPLETE], None
        yield [_COMPLETE, *of_columns], None
    for chooser in choosers:
        for code in _by_chooser(table, len(wanted), chooser.value):
            yield [(code, "cut down to some rows"), *of_columns], chooser
    rows = _positions(frame.iloc[:, columns], wanted, _ROWS)
    if rows is not None and (of_rows := _listed(table, rows, _ROWS)):
        yield [*of_rows, *of_columns], None


def _by_chooser(table: Any, count: int, vector: Any) -> Iterator[str]:
    indexer = "" if isinstance(table, np.ndarray) else ".iloc"
    if isinstance(vector, np.ndarray) and len(vector) == count:
        yield f"X{indexer}[S - 1]"
    elif isinstance(vector, np.ndarray) and len(vector) == len(table) - count and indexer:
        yield "X.drop(X.index[S - 1])"
    elif isinstance(vector, pd.Series) and len(vector) == len(table) > count:
        sizes = vector.value_counts()
        yield from (f"X[S == {literal(group)}]" for group in sizes.index[sizes == count])


def _positions(table: pd.DataFrame, goal: pd.DataFrame, axis: int) -> Any:
    """Where the goal's rows or columns are in the table: by name, or else by content."""
    ours, theirs = table.axes[axis], goal.axes[axis]
    if not isinstance(theirs, pd.RangeIndex):
        names = simplified(ours + 1 if is_default(ours) else ours)
        if (found := _places(names, simplified(theirs))) is not None:
            return found
    if table.shape[1 - axis] == goal.shape[1 - axis]:
        with suppress(TypeError, ValueError):
            lines = (
                each if axis == _ROWS else each.T for each in (_numbers(table), _numbers(goal))
            )
            if (found := _places(*([row.tobytes() for row in each] for each in lines))) is not None:
                return found
    return np.arange(len(ours)) if len(ours) == len(theirs) else None


def _numbers(table: pd.DataFrame) -> Any:
    numeric = [each.kind in "biuf" for each in table.dtypes]
    values = np.full(table.shape, np.nan)
    values[:, numeric] = table.loc[:, numeric].to_numpy(float)
    return np.where(np.isnan(values), np.nan, values)


def _places(present: list[Any], wanted: list[Any]) -> Any:
    """Of equal ones, the next after the last that was found."""
    places: dict[Any, list[int]] = {}
    for position, key in enumerate(present):
        places.setdefault(key, []).append(position)
    found = [-1]
    for key in wanted:
        if key not in places:
            return None
        found.append(next((each for each in places[key] if each > found[-1]), places[key][0]))
    return np.array(found[1:], int)


def _listed(table: Any, positions: Any, axis: int) -> list[_Choice] | None:
    """Nothing if all are chosen, and None if there are too many to list."""
    length = table.shape[axis] if axis < table.ndim else 1
    if np.array_equal(positions, np.arange(length)):
        return []
    words = f"cut down to some {'columns' if axis else 'rows'}"
    is_pandas, before = not isinstance(table, np.ndarray), ":, " * axis
    labels = table.axes[axis] if is_pandas and table.axes[axis].is_unique else None
    dropped = np.setdiff1d(np.arange(length), positions)
    is_in_order = (np.diff(positions) > 0).all()
    if labels is not None and is_in_order and len(dropped) <= min(_MOST_DROPPED, len(positions)):
        names = literal(labels[dropped].tolist())
        return [(f"X.drop({'columns' if axis else 'index'}={names})", words)]
    if (np.diff(positions) == 1).all():
        stop = "" if positions[-1] == length - 1 else positions[-1] + 1
        return [(f"X{'.iloc' * is_pandas}[{before}{positions[0] or ''}:{stop}]", words)]
    if len(positions) > _MOST_LISTED:
        return None
    if labels is None:
        return [(f"X{'.iloc' * is_pandas}[{before}{positions.tolist()}]", words)]
    return [(f"X{'.loc' * (axis == _ROWS)}[{literal(labels[positions].tolist())}]", words)]
