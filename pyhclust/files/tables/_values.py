"""Deciding whether each column holds numbers, logicals or text, and parsing it."""

from collections.abc import Collection
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.files._advice import way_out
from pyhclust.files._grid import Column
from pyhclust.files._numbers import (
    MISSING_TEXT,
    find_decimal_mark,
    is_missing,
    is_number,
    parse_numbers,
)
from pyhclust.inputs._labels import Index
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._messages import listed, option, shown, warn

LOGICALS = {"true": True, "false": False}
# Fewer distinct words, or a shorter count from 1, can well be a variable.
LEAST_FOR_IDENTIFIER = 5


class Parsed(NamedTuple):
    table: pd.DataFrame
    rows_of_words: Ints  # such as units, or a factor, across columns of numbers


def parse_columns(
    columns: list[Column],
    index: Index,
    separator: str | None,
    decimal: str | None,
    missing: Collection[str],
) -> Parsed:
    marked = (each for each in columns if "," in each.joined or "." in each.joined)
    chunks = chain.from_iterable(map(Column.chunks, marked))
    decimal = find_decimal_mark(chain.from_iterable(chunks), separator, decimal)
    numbers = np.full((len(index), len(columns)), np.nan, order="F")
    others: dict[int, Any] = {}
    slips: dict[int, Bools] = {}  # the words in each column that is mostly numbers
    for position, column in enumerate(columns):
        if (parsed := _as_numbers(column, decimal, missing)) is not None:
            numbers[:, position] = parsed
            continue
        cells = column.cells
        if all(cell.lower() in LOGICALS or is_missing(cell, missing) for cell in cells):
            others[position] = pd.array([LOGICALS.get(c.lower()) for c in cells], dtype="boolean")
        else:
            others[position], is_word = _as_text(column.name, cells, decimal, missing)
            if 2 * is_word.sum() <= pd.notna(others[position]).sum():
                slips[position] = is_word

    is_of_words = _rows_of_words(numbers, others, slips)
    for position, is_word in slips.items():
        if len(words := others[position][is_word & ~is_of_words]):
            warn(
                f"Column {shown(columns[position].name)} was read as text because of "
                f"{listed(dict.fromkeys(words))} among its numbers. For a missing value, use "
                f"{option('na')}."
            )
    if others:
        table = pd.DataFrame({j: others.get(j, numbers[:, j]) for j in range(len(columns))}, index)
    else:
        table = pd.DataFrame(numbers, index, copy=False)
    table.columns = pd.Index([column.name for column in columns])
    return Parsed(table, np.flatnonzero(is_of_words))


def _as_numbers(column: Column, decimal: str, missing: Collection[str]) -> Floats | None:
    parts = []
    for cells in column.chunks():
        if (parsed := parse_numbers(cells, decimal, missing)) is None:
            return None
        parts.append(parsed)
    return np.concatenate(parts)


def _as_text(
    name: str, cells: list[str], decimal: str, missing: Collection[str]
) -> tuple[Any, Bools]:
    """The cells, with None for a missing one, and which of them are not numbers."""
    texts = [None if cell in MISSING_TEXT or cell in missing else cell for cell in cells]
    is_word = np.array([text is not None and not is_number(text, decimal) for text in texts])
    if is_word.all() and len(set(texts)) == len(texts) >= LEAST_FOR_IDENTIFIER:
        warn(
            f"Column {shown(name)} has another text in every row, but was kept as data. If it is "
            "an identifier, "
            + way_out(f"use {option('labels')} or {option('drop')} for it.", "delete it.")
        )
    return np.array(texts, dtype=object), is_word


def _rows_of_words(numbers: Any, others: dict[int, Any], slips: dict[int, Bools]) -> Bools:
    """The rows that have words in the columns of numbers, and no number or only a few."""
    if not slips:
        return np.zeros(len(numbers), bool)
    words = np.sum(list(slips.values()), axis=0)
    filled = (~np.isnan(numbers)).sum(axis=1) + sum(pd.notna(others[j]) for j in slips)
    has_several_columns = numbers.shape[1] - len(others) + len(slips) > 1
    is_of_words: Bools = (2 * words > filled) & has_several_columns
    return is_of_words
