"""Reading a table of observations."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._header import Column, as_columns
from pyhclust.files._numbers import find_decimal_mark
from pyhclust.files._rds import is_rds, parse_rds
from pyhclust.files._sheets import Dialect, open_sheet
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.files.tables._columns import (
    positions_of,
    refuse_identifiers,
    take_labels,
    typed_values,
)
from pyhclust.inputs._r_values import from_r_value
from pyhclust.runtime._messages import warn


def read_table(
    path: PathLike,
    *,
    labels: str | bool | None = None,
    drop: str | Sequence[str] = (),
    header: bool | None = None,
    na: str | Sequence[str] = (),
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a table from delimited text, xlsx or ``.rds``, as people save them.

    Whatever is not given is found from the file. Where it is ambiguous, the error names the option
    that settles it.

    Parameters
    ----------
    path : path, or "-" for standard input
    labels : str or False, optional
        The column of row labels, which stay as typed; or False for none.
    drop : str or sequence of str
        Columns to leave out.
    header : bool, optional
    na : str or sequence of str
        Further spellings of a missing value.
    sep, decimal, encoding, sheet : str, optional

    Examples
    --------
    >>> _ = Path("sites.csv").write_text("site;pH\\n007;6,5\\nNA;7,25\\n")
    >>> ph.read_table("sites.csv")["pH"].to_dict()
    {'007': 6.5, 'NA': 7.25}
    """
    dialect = Dialect(sep, decimal, encoding, sheet)
    return parse_table(read_bytes(path), dialect, labels, drop, header, na)


def parse_table(
    content: bytes,
    dialect: Dialect,
    labels: str | bool | None,
    drop: str | Sequence[str],
    header: bool | None,
    na: str | Sequence[str],
) -> pd.DataFrame:
    drop = [drop] if isinstance(drop, str) else list(drop)
    if is_rds(content):
        return _from_rds(content, labels, drop)
    missing = {na} if isinstance(na, str) else set(map(str, na))
    sheet = open_sheet(content, dialect)
    rows = list(sheet.rows)
    columns = as_columns(rows, header, missing)

    dropped = positions_of(drop, [column.name for column in columns], "drop")
    columns = [column for position, column in enumerate(columns) if position not in dropped]
    index, columns = take_labels(columns, labels)
    if not columns:
        raise InputError("The file has no column of data besides its labels.")
    if labels is not False:
        refuse_identifiers(columns)
    if isinstance(index, pd.RangeIndex) and rows[-1].line - rows[-len(index)].line >= len(index):
        warn("Empty lines among the rows were skipped, and are not counted in the rows' numbers.")

    cells = chain.from_iterable(column.cells for column in columns)
    decimal = find_decimal_mark(cells, sheet.separator, dialect.decimal)
    values = {at: typed_values(column, decimal, missing) for at, column in enumerate(columns)}
    return pd.DataFrame(values, index=index).set_axis([column.name for column in columns], axis=1)


def _from_rds(content: bytes, labels: str | bool | None, drop: list[str]) -> pd.DataFrame:
    value = parse_rds(content)
    given = from_r_value(value)
    if "dist" in value.classes or not isinstance(given, pd.DataFrame | pd.Series | np.ndarray):
        got = ", ".join(value.classes) or value.kind
        raise InputError(f"The file holds R's {got}, and not a data frame or a matrix.")
    table = pd.DataFrame(given)
    if isinstance(table.index, pd.RangeIndex):
        table = table.reset_index(drop=True)
    positions_of(drop, table.columns.tolist(), "drop")
    table = table.drop(columns=drop)
    columns = [Column(str(name), tuple(map(_as_typed, cells))) for name, cells in table.items()]
    if isinstance(labels, str) or isinstance(table.index, pd.RangeIndex):
        index, others = take_labels(columns, labels)
        table = table.iloc[:, [column in others for column in columns]].set_axis(index)
        columns = others
    if labels is not False:
        refuse_identifiers(columns)
    return table


def _as_typed(cell: Any) -> str:
    return "NA" if pd.isna(cell) else str(cell).removesuffix(".0" * isinstance(cell, float))
