"""A table that a file holds whole, with the same rules for labels and identifiers as text has."""

from typing import Any

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._grid import Column
from pyhclust.files._sheets import Dialect
from pyhclust.files.tables._choices import Choices, Reading, positions_of
from pyhclust.files.tables._labels import (
    IDENTIFIER_NAME,
    NAMELESS,
    as_row_labels,
    check_identifiers,
    find_labels,
    kind_by_name,
)
from pyhclust.inputs._labels import Series
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import listed


def from_frame(table: pd.DataFrame, dialect: Dialect, choices: Choices) -> Reading:
    if dialect.skip or dialect.drop_lines:
        raise InputError("This file has no lines to leave out. " + advice("Use {drop_rows}."))
    dropped = positions_of(choices.drop, dict(enumerate(table.columns)), "drop")
    table = table.iloc[:, [j for j in range(table.shape[1]) if j not in dropped]]
    if table.empty:
        raise InputError("The file holds a table with no rows, or with no columns.")
    columns = {
        j: Column.of(str(name), map(_as_typed, cells))
        for j, (name, cells) in enumerate(table.items())
        if j == 0 or str(name) == choices.labels or _may_identify(str(name), cells)
    }
    has_labels = not isinstance(table.index, pd.RangeIndex)
    position = _position_of_labels(table, columns, choices.labels, has_labels)
    label_column = "" if has_labels else None
    if position is not None:
        labels = columns.pop(position)
        unused = {position, 0} if str(table.columns[0]) in NAMELESS else {position}
        columns = {j: each for j, each in columns.items() if j not in unused}
        table = table.iloc[:, [j for j in range(table.shape[1]) if j not in unused]]
        table, label_column = table.set_axis(as_row_labels(labels)), labels.name
    if not isinstance(choices.labels, bool):
        is_first_suspect = choices.labels is None and not has_labels and position != 0
        check_identifiers(list(columns.values()), label_column is not None, is_first_suspect)
    return Reading(_without_rows(table, choices.drop_rows), label_column)


def _position_of_labels(
    table: pd.DataFrame, columns: dict[int, Column], given: Any, has_labels: bool
) -> int | None:
    if isinstance(given, str):
        return min(positions_of([given], dict(enumerate(map(str, table.columns))), "labels"))
    if given is True and not has_labels:
        return 0
    found = None if given is False or has_labels else find_labels(list(columns.values()))
    return None if found is None else list(columns)[found]


def _without_rows(table: pd.DataFrame, names: Any) -> pd.DataFrame:
    if not names:
        return table
    is_numbered = isinstance(table.index, pd.RangeIndex)
    labels = (table.index + 1 if is_numbered else table.index).map(str)
    if absent := [name for name in names if name not in labels]:
        raise InputError(
            f"{named('drop_rows')} names {listed(absent)}, which is not a row's label."
        )
    kept = table[~labels.isin(names)]
    return kept.reset_index(drop=True) if is_numbered else kept


def _may_identify(name: str, cells: Series) -> bool:
    """Turning every number into text would take far longer than reading the file."""
    if cells.dtype.kind not in "iuf" or IDENTIFIER_NAME.fullmatch(name) or kind_by_name(name):
        return True
    return cells.iloc[:3].tolist() in ([0, 1, 2], [1, 2, 3])


def _as_typed(cell: Any) -> str:
    is_missing = pd.isna(cell) is True
    return "NA" if is_missing else str(cell).removesuffix(".0" * isinstance(cell, float))
