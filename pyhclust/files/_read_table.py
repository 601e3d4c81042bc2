"""Reading a table of observations."""

from collections.abc import Sequence
from itertools import chain

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._cells import find_separator, split_rows
from pyhclust.files._columns import positions_of, refuse_identifiers, take_labels, typed_values
from pyhclust.files._header import as_columns
from pyhclust.files._numbers import find_decimal_mark
from pyhclust.files._source import PathLike, decode, read_bytes


def read_table(
    path: PathLike,
    *,
    labels: str | bool | None = None,
    drop: str | Sequence[str] = (),
    header: bool | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    na: str | Sequence[str] = (),
    encoding: str | None = None,
) -> pd.DataFrame:
    missing = {na} if isinstance(na, str) else set(map(str, na))
    text = decode(read_bytes(path), encoding)
    separator = find_separator(text, sep)
    columns = as_columns(list(split_rows(text, separator)), header, missing)

    dropped = positions_of([drop] if isinstance(drop, str) else drop, columns, "drop")
    columns = [column for position, column in enumerate(columns) if position not in dropped]
    index, columns = take_labels(columns, labels)
    if not columns:
        raise InputError("The file has no column of data besides its labels.")
    if labels is not False:
        refuse_identifiers(columns)

    cells = chain.from_iterable(column.cells for column in columns)
    decimal = find_decimal_mark(cells, separator, decimal)
    values = {at: typed_values(column, decimal, missing) for at, column in enumerate(columns)}
    return pd.DataFrame(values, index=index).set_axis([column.name for column in columns], axis=1)
