"""The kind of each column of a mixed table, and its values as numbers."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Series
from pyhclust.inputs._table import column_values
from pyhclust.messages._arguments import as_whole_number, match_choice
from pyhclust.messages._terms import named
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Floats

INTERVAL, ORDINAL, NOMINAL, SYMMETRIC, ASYMMETRIC = "numeric", "ordered", "factor", "symm", "asymm"

# What a caller may declare, and the kind that the column then has.
TYPES = {kind: kind for kind in (ASYMMETRIC, SYMMETRIC, NOMINAL, ORDINAL, INTERVAL)} | {
    "ordratio": ORDINAL,
    "logratio": INTERVAL,
    "integer": INTERVAL,
}


def coded_columns(frame: pd.DataFrame, types: Any) -> tuple[Floats, list[str]]:
    declared = _declared_types(types, frame.columns)
    values, kinds, logical = np.empty(frame.shape), [], []
    for position, (name, column) in enumerate(frame.items()):
        natural = _natural_kind(column)
        given = declared.get(position, natural)
        values[:, position] = _coded(column, natural, given)
        kinds.append(TYPES[given])
        if natural == ASYMMETRIC and position not in declared:
            logical.append(name)
    # R ranks the values of all these columns together, and not each column's on their own.
    ranked = [position for position, given in declared.items() if given == "ordratio"]
    values[:, ranked] = _level_codes(values[:, ranked].ravel()).reshape(len(frame), len(ranked))
    if logical:
        warn(
            f"Boolean column {listed(logical)} was taken as asymmetric, as in R: two rows that are "
            "both false do not count as alike. To count them, make it a column of categories. In "
            "daisy, declaring it 'asymm' or 'symm' silences this."
        )
    return values, kinds


def holds_numbers(column: Series) -> bool:
    return _natural_kind(column) == INTERVAL


def _natural_kind(column: Series) -> str:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return ORDINAL if column.dtype.ordered else NOMINAL
    content = pd.api.types.infer_dtype(column.dropna())
    return {"boolean": ASYMMETRIC, "string": NOMINAL}.get(content, INTERVAL)


def _coded(column: Series, natural: str, given: str) -> Floats:
    is_categories = natural in (NOMINAL, ORDINAL)
    if is_categories and TYPES[given] == INTERVAL:
        raise InputError(
            f"Column {shown(column.name)} holds categories, so it cannot be {given!r}. Convert it "
            "to numbers first."
        )
    values = _codes(column) if is_categories else column_values(column, "x")
    if given in (SYMMETRIC, ASYMMETRIC):
        _check_binary(column, values, is_categories)
    elif given == "logratio":
        return _logarithms(column, values)
    elif given in (NOMINAL, ORDINAL) and not is_categories:
        return _level_codes(values)
    return values


def _level_codes(values: Floats) -> Floats:
    """R makes levels from numbers as it prints them, to 15 digits."""
    return _codes(pd.Series([float(f"{value:.15g}") for value in values], dtype=float))


def _codes(column: Series) -> Floats:
    codes = column.astype("category").cat.codes.to_numpy(np.float64)
    return np.where(codes < 0, np.nan, codes + 1)


def _check_binary(column: Series, values: Floats, is_categories: bool) -> None:
    present = set(values[~np.isnan(values)])
    if len(present) > 2 or not (is_categories or present <= {0, 1}):
        raise InputError(
            f"Column {shown(column.name)} is declared binary, so it must hold 0 and 1, or two "
            f"categories; it holds {listed(column.dropna().unique())}."
        )


def _logarithms(column: Series, values: Floats) -> Floats:
    if (values <= 0).any():
        row = int((values <= 0).argmax())
        raise InputError(
            f"Column {shown(column.name)} is 'logratio', so it must be positive, but row "
            f"{shown(column.index[row])} holds {values[row]:g}."
        )
    return np.array([math.log10(value) for value in values])  # NumPy's differs from R's at times


def _declared_types(types: Any, columns: Index) -> dict[int, str]:
    if types is not None and not isinstance(types, Mapping):
        raise InputError(f"type must be a dict, such as {{'asymm': ['a']}}, not {shown(types)}.")
    declared: dict[int, str] = {}
    for name, chosen in (types or {}).items():
        kind = match_choice(name, TYPES, "type")
        for each in chosen if pd.api.types.is_list_like(chosen) else [chosen]:
            position = _position_of(each, columns)
            if declared.setdefault(position, kind) != kind:
                raise InputError(
                    f"Column {shown(columns[position])} is declared both "
                    f"{declared[position]!r} and {kind!r}."
                )
    return declared


def _position_of(column: Any, columns: Index) -> int:
    if isinstance(column, Real):
        return _numbered_position(column, columns)
    found = [position for position, name in enumerate(columns) if str(name) == str(column)]
    if len(found) != 1:
        raise InputError(
            f"{named('type')} names {shown(column)}, which must be exactly one of the columns "
            f"{listed(columns)}."
        )
    return found[0]


def _numbered_position(number: Any, columns: Index) -> int:
    position = as_whole_number(number, "A column number in type", 1, len(columns)) - 1
    if not isinstance(columns, pd.RangeIndex) and number in columns and columns[position] != number:
        raise InputError(
            f"{named('type')} names {shown(number)}, which is both a column's name and another's "
            f"number. Give names as text: '{number}'."
        )
    return position
