"""Deciding whether each column holds numbers, logicals or text, and parsing it."""

import re
from collections.abc import Collection
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.files._csv import unguarded
from pyhclust.files._grid import Column
from pyhclust.files._numbers import (
    MISSING_TEXT,
    find_decimal_mark,
    is_missing,
    is_number,
    is_word,
    parse_numbers,
)
from pyhclust.inputs._labels import Index
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Bools, Floats, Ints

LOGICALS = {"true": True, "false": False}


class Parsed(NamedTuple):
    table: pd.DataFrame
    rows_of_words: Ints  # such as units, or a factor, across columns of numbers


def parse_columns(
    columns: list[Column],
    index: Index,
    separator: str | None,
    decimal: str | None,
    missing: Collection[str],
    is_from_r: bool,
) -> Parsed:
    voters = [each for each in columns if "," in each.joined and _holds_numbers(each, missing)]
    given = decimal
    if decimal is None and is_from_r and separator != ",":  # R never groups thousands
        given = "," if voters else "."
    elif voters or separator == ";":  # otherwise a point can only be a decimal point
        voters += [each for each in columns if "." in each.joined and _holds_numbers(each, missing)]
    mark = find_decimal_mark((chain.from_iterable(c.chunks()) for c in voters), separator, given)
    quotes_mean_text = decimal is None and mark != separator
    numbers = np.full((len(index), len(columns)), np.nan, order="F")
    others: dict[int, Any] = {}
    slips: dict[int, Bools] = {}  # the words in each column that is mostly numbers
    for position, column in enumerate(columns):
        # Like R's read.csv, this takes a quoted "12" for a number, but not "1,2" or "1 200".
        is_text = column.is_quoted and quotes_mean_text and re.search("[, ']", column.joined)
        if not is_text and (parsed := _as_numbers(column, mark, missing)) is not None:
            numbers[:, position] = parsed
            continue
        cells = column.cells
        if all(cell.lower() in LOGICALS or is_missing(cell, missing) for cell in cells):
            others[position] = pd.array([LOGICALS.get(c.lower()) for c in cells], dtype="boolean")
        else:
            texts = [None if c in MISSING_TEXT or c in missing else unguarded(c) for c in cells]
            others[position] = np.array(texts, dtype=object)
            has_word = np.array([text is not None and not is_number(text) for text in texts])
            if 2 * has_word.sum() <= pd.notna(others[position]).sum():
                slips[position] = has_word

    is_of_words = _rows_of_words(numbers, others, slips)
    for position, has_word in slips.items():
        if len(words := others[position][has_word & ~is_of_words]):
            warn(
                f"Column {shown(columns[position].name)} was read as text because of "
                f"{listed(dict.fromkeys(words))} among its numbers. "
                + advice("For a missing value, use {na}.")
            )
    if others:
        table = pd.DataFrame({j: others.get(j, numbers[:, j]) for j in range(len(columns))}, index)
    else:
        table = pd.DataFrame(numbers, index, copy=False)
    table.columns = pd.Index([unguarded(column.name) for column in columns])
    return Parsed(table, np.flatnonzero(is_of_words))


def _holds_numbers(column: Column, missing: Collection[str]) -> bool:
    cells = chain.from_iterable(map(set, column.chunks()))
    return not (column.is_quoted or any(is_word(cell, missing) for cell in cells))


def _as_numbers(column: Column, decimal: str, missing: Collection[str]) -> Floats | None:
    parts = []
    for cells in column.chunks():
        if (parsed := parse_numbers(cells, decimal, missing)) is None:
            return None
        parts.append(parsed)
    return np.concatenate(parts)


def _rows_of_words(numbers: Any, others: dict[int, Any], slips: dict[int, Bools]) -> Bools:
    """The rows that have words in the columns of numbers, and no number or only a few."""
    if not slips:
        return np.zeros(len(numbers), bool)
    words = np.sum(list(slips.values()), axis=0)
    filled = (~np.isnan(numbers)).sum(axis=1) + sum(pd.notna(others[j]) for j in slips)
    has_several_columns = numbers.shape[1] - len(others) + len(slips) > 1
    is_of_words: Bools = (2 * words > filled) & has_several_columns
    return is_of_words
