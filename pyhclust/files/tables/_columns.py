"""Deciding what each column of a file is: labels, numbers, logicals or text."""

import re
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._csv import unguarded
from pyhclust.files._header import Column
from pyhclust.files._numbers import MISSING_TEXT, is_missing, is_number, is_word, parse_numbers
from pyhclust.files._source import option
from pyhclust.inputs._labels import Index
from pyhclust.runtime._messages import listed, shown, warn

# What pandas, R and readr call a column of row labels once they have read it as data.
_NAMELESS = ("", "Unnamed: 0", "...1")
_ID_NAME = re.compile(r"(?i:(.*[ _.])?id)|.*[a-z]I[Dd]")
_IDENTIFIER_NAME = re.compile(
    rf"{_ID_NAME.pattern}|(?i:index|row|rownames?|no\.?|label|name|code|key|sample|site|station|subject)"
)
_PADDED = re.compile(r"0[0-9]+")
_SUMMARY_LABEL = re.compile(r"(grand )?total|sum|mean|average", re.IGNORECASE)
_LOGICALS = {"true": True, "false": False}
# Fewer distinct words, or a shorter count from 1, can well be a variable.
_LEAST_FOR_IDENTIFIER = 5


def take_labels(columns: list[Column], given: str | bool | None) -> tuple[Index, list[Column]]:
    """The row labels, exactly as typed, and the other columns."""
    if given is None:
        position = _find_labels(columns)
    else:
        position = (
            None
            if given is False
            else positions_of([given], [each.name for each in columns], "labels")[0]
        )
    if position is None:
        return pd.RangeIndex(len(columns[0].cells) if columns else 0), columns
    name, cells = columns[position]
    if _SUMMARY_LABEL.fullmatch(cells[-1]):
        warn(f"The last row, {shown(cells[-1])}, was read as an object like the others.")
    labels = pd.Index(
        list(map(unguarded, cells)), dtype=str, name=None if name in _NAMELESS else name
    )
    return labels, columns[:position] + columns[position + 1 :]


def positions_of(names: Sequence[Any], known: list[Any], argument: str) -> list[int]:
    for name in names:
        if name not in known:
            raise InputError(
                f"{argument} names {shown(name)}, but the columns are {listed(known)}."
            )
    return [position for position, name in enumerate(known) if name in names]


def refuse_identifiers(columns: list[Column]) -> None:
    """Distinct codes are not measurements, though they may look like them."""
    for name, cells in columns:
        if not all(cell.isdecimal() or is_missing(cell) for cell in cells):
            continue
        way_out = f"Use {option('labels')} or --drop for it, or --no-labels if it is a variable."
        is_distinct = len(set(cells)) == len(cells)
        is_called_so = (_IDENTIFIER_NAME if is_distinct else _ID_NAME).fullmatch(name)
        if is_called_so or any(map(_PADDED.fullmatch, cells)):
            raise InputError(f"Column {shown(name)} looks like an identifier. {way_out}")
        counts = (tuple(map(str, range(first, first + len(cells)))) for first in (0, 1))
        if len(cells) >= _LEAST_FOR_IDENTIFIER and cells in counts:
            warn(f"Column {shown(name)} only counts the rows, but was kept as data. {way_out}")


def typed_values(column: Column, decimal: str, missing: Collection[str]) -> Any:
    name, cells = column
    numbers = parse_numbers(cells, decimal, missing)
    if numbers is not None:
        return numbers
    if all(cell.lower() in _LOGICALS or is_missing(cell, missing) for cell in cells):
        return pd.array([_LOGICALS.get(cell.lower()) for cell in cells], dtype="boolean")
    present = [cell for cell in cells if cell not in MISSING_TEXT and cell not in missing]
    words = [cell for cell in present if not is_number(cell, decimal)]
    if 2 * len(words) <= len(present):
        warn(
            f"Column {shown(name)} was read as text because of {listed(dict.fromkeys(words))} "
            f"among its numbers. For a missing value, use {option('na')}."
        )
    elif len(set(words)) == len(cells) >= _LEAST_FOR_IDENTIFIER:
        warn(
            f"Column {shown(name)} has another text in every row, but was kept as data. If it is "
            f"an identifier, use {option('labels')} or --drop for it."
        )
    kept = set(present)
    return np.array([cell if cell in kept else None for cell in cells], dtype=object)


def _find_labels(columns: list[Column]) -> int | None:
    """The first column if it will do, or else the only one that will."""
    if columns and (columns[0].name in _NAMELESS or _holds_names(columns[0])):
        return 0
    found = [position for position, column in enumerate(columns) if _holds_names(column)]
    # Beside other text, a short column of distinct words may well be a variable.
    others = [column for position, column in enumerate(columns) if position not in found]
    only_text = len(found) == 1 and not any(is_word(column.cells[0]) for column in others)
    return found[0] if only_text else None


def _holds_names(column: Column) -> bool:
    name, cells = column
    if len(set(cells)) < len(cells):
        return False
    # A column of numbers with one slip in it, or with units or currency signs, is not labels.
    named = sum(
        cell[:1].isalpha() and is_word(cell) and cell.lower() not in _LOGICALS for cell in cells
    )
    is_called_so = _IDENTIFIER_NAME.fullmatch(name) and 2 * sum(map(is_word, cells)) > len(cells)
    return 2 * named > len(cells) or bool(is_called_so) or any(map(_PADDED.fullmatch, cells))
