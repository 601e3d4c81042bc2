"""Dissimilarities as lines of `label label value`, perhaps with row numbers and further columns."""

import re
from collections import Counter
from itertools import compress
from typing import Any

import pandas as pd

from pyhclust.distances._by_label import Square, square_of_pairs
from pyhclust.errors import InputError
from pyhclust.files._header import advice_on_lines
from pyhclust.files._numbers import is_number, is_word, parse_numbers
from pyhclust.files.distances._lines import WIDEST_LIST, Line, not_a_number
from pyhclust.messages._arguments import as_whole_number
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn

_VALUE_NAME = re.compile(r"dist|dissim|^value$|^d$", re.IGNORECASE)
_SHARED_HASHES = re.compile(r"[0-9]+/[0-9]+")


def may_be_list(lines: list[Line]) -> bool:
    """The header may lack a cell above the row numbers."""
    extents = {line.extent for line in lines[1:]} or {lines[0].extent}
    is_even = len(extents) == 1 or {line.width for line in lines} == {3}
    return is_even and all(
        3 <= line.width <= WIDEST_LIST and line.cells[0] and line.cells[1]
        for line in lines[1:] or lines
    )


def refuse_broken_list(lines: list[Line]) -> None:
    """Read as a matrix, a list with one odd line would have its first pair blamed instead."""
    if may_be_list(lines):
        return
    body = lines[1:]
    is_pair = [
        3 <= line.width <= WIDEST_LIST
        and line.rest is None
        and is_word(line.cells[1])
        and is_number(line.cells[2])
        for line in body
    ]
    if sum(is_pair) < 3 or 2 * sum(is_pair) <= len(body):
        return
    extent = Counter(line.extent for line in compress(body, is_pair)).most_common(1)[0][0]
    odd = [
        line for line in body if line.extent != extent or line.width < 3 or not all(line.cells[:2])
    ]
    if odd:
        raise InputError(
            f"The file looks like a list of pairs, but line {odd[0].number}, "
            f"{listed(odd[0].cells)}, does not have two labels and a value in {extent} cells, as "
            "the others do. " + advice_on_lines([line.number for line in odd])
        )


def list_as_square(lines: list[Line], decimal: str, value: Any) -> Square:
    width = max(line.width for line in lines)
    rows = [line.cells + [""] * (width - line.width) for line in lines]
    if lines[0].extent == width - 1:  # as write.table writes it
        rows[0] = ["", *lines[0].cells]
    first = int(_has_row_numbers(rows))
    names = rows[0] if _is_header(rows, first, value) else None
    lines, rows = lines[names is not None :], rows[names is not None :]
    if not rows:
        raise InputError("The file has a header, but no pairs below it.")
    column = _value_column(rows, names, first + 2, value)
    values = parse_numbers([row[column] for row in rows], decimal)
    if values is None:
        odd = [i for i, row in enumerate(rows) if parse_numbers([row[column]], decimal) is None]
        labels = {
            cell
            for i, row in enumerate(rows)
            if i not in odd[:99]
            for cell in row[first : first + 2]
        }
        are_spare = len(odd) < len(rows) and not labels >= set(rows[odd[0]][first : first + 2])
        raise not_a_number([lines[i].number for i in odd], rows[odd[0]][column], are_spare)
    firsts, seconds = (pd.Index([row[j] for row in rows]) for j in (first, first + 1))
    return square_of_pairs(firsts, seconds, values, "The file", [line.number for line in lines])


def _has_row_numbers(rows: list[list[str]]) -> bool:
    """Among four or more objects some label must repeat, and a row's number or name never does."""
    firsts = [row[0] for row in rows[1:]]
    is_distinct = len(set(firsts)) == len(firsts)
    names_objects = {row[1] for row in rows[1:]} & {row[2] for row in rows[1:]}
    return len(rows[0]) > 3 and is_distinct and (not rows[0][0] or bool(names_objects))


def _is_header(rows: list[list[str]], first: int, value: Any) -> bool:
    top = rows[0]
    if value in top[first + 2 :] or not top[0]:
        return True
    is_label = any(top[first] in row[first : first + 2] for row in rows[1:])
    return all(map(is_word, top[first + 2 :])) and not is_label


def _value_column(rows: list[list[str]], names: list[str] | None, start: int, given: Any) -> int:
    width = len(rows[0])
    if names is not None and given in names[start:]:
        return names.index(given, start)
    if isinstance(given, str) and not given.isdecimal():
        known = (
            f"its columns are {listed(names)}" if names else "it has no header, so give a number"
        )
        raise InputError(f"value names {shown(given)}, but {known}.")
    if given is not None:
        number = int(given) if isinstance(given, str) else given
        return as_whole_number(number, "The number of the value column", start + 1, width) - 1
    if names is None and width == 5 and all(_SHARED_HASHES.fullmatch(row[4]) for row in rows):
        return 2  # mash dist, whose other number is a p-value
    numeric = [
        j
        for j in range(start, width)
        if 2 * sum(is_word(row[j]) for row in rows[:100]) < len(rows[:100])
    ]
    named = [j for j in numeric if names and _VALUE_NAME.search(names[j])]
    chosen = [*named, *numeric, start][0]
    if len(numeric) > 1:
        others = [names[j] if names else j + 1 for j in numeric if j != chosen]
        warn(
            f"The values of the pairs were taken from column "
            f"{shown(names[chosen] if names else chosen + 1)}, though column {listed(others)} has "
            "numbers too. " + advice("{value} names the column, or gives its number.")
        )
    return chosen
