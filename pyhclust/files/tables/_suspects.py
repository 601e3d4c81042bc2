"""Saying which rows and columns were kept as data, though they may only describe the others."""

import re
from collections.abc import Collection, Iterator
from itertools import takewhile

import numpy as np
import pandas as pd

from pyhclust.files._grid import END, Column, Grid
from pyhclust.files._numbers import is_number, is_word
from pyhclust.files.tables._values import Parsed
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.runtime._arrays import Ints

_SUMMARY = r"(?:grand |column |row )?(?:totals?|sum|mean|average)"
# HTSeq and STAR count the reads that belong to no gene in rows of their own.
_SUMMARY_ROW = re.compile(
    rf"{_SUMMARY}:?|__[a-z_]+|N_(?:unmapped|multimapping|noFeature|ambiguous)", re.I
)
_TOTAL_COLUMN = re.compile(r"(?:grand |row )?(?:totals?|sum)", re.IGNORECASE)
_MARKED_OUT = re.compile(rf"(?<![^{END}])#[^\W\d]")
# Further lines of a header, and rows of totals, are among the first or last so many.
_EDGE = 5
_DELETE = "If it is not data, delete it from the file."


def without_descriptions(grid: Grid, columns: list[Column], missing: Collection[str]) -> Grid:
    """Without the rows of units, types or descriptions that stand straight under the header."""
    tops = []
    for column in columns:
        cells = column.first_cells(2 * _EDGE)
        if is_number(cells[0]):
            return grid
        above = list(takewhile(lambda cell: not is_number(cell), cells))
        if len(cells) - len(above) > 1 and not any(
            is_word(c, missing) for c in cells[len(above) :]
        ):
            tops.append(above)  # a column of numbers
    rows = list(
        takewhile(
            lambda row: all(not c or is_word(c, missing) for c in row), zip(*tops, strict=False)
        )
    )
    is_described = len(tops) > 1 or not grid.columns[0].first_cells(1)[0]
    if not (rows and is_described and 2 * sum(map(bool, rows[0])) > len(tops)):
        return grid
    warn(
        f"Line {listed(grid.lines[: len(rows)])}, under the header, was left out, since it has "
        f"words such as {shown(max(rows[0], key=len))} where the other rows have numbers. "
        + advice("If it is an object whose values are missing, give those words to {na}.")
    )
    return grid.rows_where(np.arange(len(grid.lines)) >= len(rows))


def warn_of_suspect_rows(grid: Grid, parsed: Parsed, labels: Column | None, comments: bool) -> None:
    """Each row is named once, for the first reason that fits it."""
    firsts = None
    is_named = np.zeros(len(grid.lines), bool)
    for rows, reason in _suspect_rows(grid, parsed, labels, comments):
        if len(rows := rows[~is_named[rows]]):
            is_named[rows] = True
            firsts = firsts or (labels or grid.columns[0]).cells
            names = [firsts[row] for row in rows]
            which = f"Row {listed(names)}, on line" if all(names) else "Line"
            ways = "{drop_rows} or {drop_lines}" if all(names) else "{drop_lines}"
            warn(
                f"{which} {listed(grid.lines[rows])}{',' * all(names)} was read as an object like "
                f"the others, but {reason}. " + advice(f"Leave it out with {ways}.", _DELETE)
            )


def warn_of_suspect_columns(in_file: list[Column], kept: list[Column]) -> None:
    """`in_file` has every column, the blank ones too."""
    is_blank = [column.is_blank for column in in_file]
    gaps = [j for j in range(1, len(in_file)) if is_blank[j - 1] and not is_blank[j]]
    gaps = [j for j in gaps if not all(is_blank[:j])]
    names = {column.name for column in kept}
    suspects = {
        "it stands after a blank column, as PRIMER's factors do": (
            [column.name for column in in_file[gaps[0] :] if column.name in names]
            if len(gaps) == 1 and is_blank[: gaps[0]].count(False) > 1
            else []
        ),
        "it may be the total of the others": [
            column.name for column in kept[2:][-1:] if _TOTAL_COLUMN.fullmatch(column.name)
        ],
    }
    for reason, found in suspects.items():
        if found:
            warn(
                f"Column {listed(found)} was read as a variable like the others, but {reason}. "
                + advice("Leave it out with {drop}.", _DELETE)
            )


def _suspect_rows(
    grid: Grid, parsed: Parsed, labels: Column | None, comments: bool
) -> Iterator[tuple[Ints, str]]:
    n = len(grid.lines)
    if all(f"{END}{each.name}{END}" in each.joined for each in grid.columns if each.name):
        is_header = [np.array(each.cells) == each.name for each in grid.columns]
        yield np.flatnonzero(np.all(is_header, 0)), "it repeats the header, as a second table would"
    gaps = np.flatnonzero(grid.follows_blank[1:]) + 1
    if len(gaps) == 1 and n - gaps[0] <= gaps[0] and n > 2:
        yield np.arange(gaps[0], n), "it stands below a blank row, as PRIMER's factors do"
    yield np.arange(_further_header_lines(parsed.table, labels)), "it may be part of the header"
    yield parsed.rows_of_words, "it has words, such as units, where the others have numbers"
    if labels is not None:
        edges = np.union1d(np.arange(min(n, _EDGE)), np.arange(max(0, n - _EDGE), n))
        is_summary = [bool(_SUMMARY_ROW.fullmatch(name)) for name in parsed.table.index[edges]]
        yield edges[is_summary], "it may be a summary of them"
        if parsed.table.shape[1] > 1 and n > 2:
            others = [each for each in grid.columns if each is not labels]
            is_bare = all(each.joined.endswith(END * 2) for each in others)
            yield np.arange(n - is_bare, n), "it is last and has no values, as a footnote would be"
        if comments and _MARKED_OUT.search(labels.joined):
            rows = np.flatnonzero([name.startswith("#") for name in labels.cells])
            yield rows[: len(rows) * (2 * len(rows) < n)], "it starts with #, as a comment does"


def _further_header_lines(table: pd.DataFrame, labels: Column | None) -> int:
    """As pandas writes for columns of several levels, and people do for groups of samples."""
    top = table.iloc[:_EDGE]
    is_empty = top.isna().all(axis=1).to_numpy()
    has_repeats = not table.columns.is_unique or "" in table.columns
    if len(table) < 3 or table.shape[1] < 2:
        return 0
    if labels is not None and is_empty[1:3].any() and not table.iloc[3:].isna().all(axis=1).any():
        return 1 + int(is_empty[1:].argmax()) + 1  # pandas names the index on a line of its own
    if labels is not None and top.index[0] == "" and "" not in top.index[_EDGE - 1 :]:
        return int(np.cumprod(top.index == "").sum())
    if not has_repeats:
        return 0
    first = top.iloc[0]
    is_code = all(isinstance(cell, str) or cell % 1 == 0 for cell in first.dropna())
    is_distinct = len(set(zip(table.columns, first, strict=True))) == len(first)
    return int(is_code and (is_distinct or "" in table.columns))
