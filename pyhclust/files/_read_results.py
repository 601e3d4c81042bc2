"""Reading back the tables that the commands print: merges and groups."""

from typing import Any
from unicodedata import normalize

import numpy as np
import pandas as pd

from pyhclust.distances._labels import Series
from pyhclust.errors import InputError
from pyhclust.files._cells import find_separator, split_rows
from pyhclust.files._csv import unguarded
from pyhclust.files._header import Column, as_columns
from pyhclust.files._numbers import find_decimal_mark, is_number, parse_numbers
from pyhclust.files._source import PathLike, decode, read_bytes
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import listed
from pyhclust.trees._checking import checked_hierarchy, plain_tree
from pyhclust.trees._linkage import from_linkage
from pyhclust.trees._tree import Tree, numbered_as_nodes


def parse_merge_table(text: str) -> Tree:
    """Either form of our merge table, or a SciPy linkage matrix as `np.savetxt` writes it."""
    separator = find_separator(text, None)
    rows = list(split_rows(text, separator))
    if rows and all(map(is_number, rows[0].cells)):
        columns = as_columns(rows, False, ())
        return from_linkage(np.transpose([_numbers(column, separator) for column in columns]))

    named = {column.name.lower(): column for column in as_columns(rows, True, ())}
    is_downward = "similarity" in named
    named |= {"height": named["similarity"]} if is_downward else {}
    sides = ("child",) if "child" in named else ("left", "right")
    if absent := [name for name in ("step", *sides, "height") if name not in named]:
        raise InputError(f"This is not a merge table: it has no column {listed(absent)}.")
    steps, heights, *children = (_numbers(named[n], separator) for n in ("step", "height", *sides))
    order = np.argsort(steps, kind="stable")
    _, firsts, counts = np.unique(steps[order], return_index=True, return_counts=True)
    nodes = numbered_as_nodes(np.transpose(children)[order].ravel())
    bands = _numbers(named["range"], separator)[order][firsts] if "range" in named else None
    hierarchy = checked_hierarchy(
        nodes,
        counts * len(sides),
        heights[order][firsts],
        "The merge table",
        bands=bands,
        downward=is_downward,
    )
    names = [named.get("label" if side == "child" else f"{side}_label") for side in sides]
    labels = None
    if all(names):
        cells = np.array([each.cells for each in names if each], dtype=object).T[order].ravel()
        labels = pd.Index(map(unguarded, cells[np.argsort(nodes)[: hierarchy.n]]))
    return plain_tree(hierarchy, labels)


def read_groups(path: PathLike, encoding: str | None) -> Series:
    return parse_groups(decode(read_bytes(path), encoding))


def parse_groups(text: str) -> Series:
    """A column of groups, with or without a column of labels."""
    rows = list(split_rows(text, find_separator(text, None)))
    lasts = [row.cells[-1] for row in rows]
    columns = as_columns(rows, not (rows and (is_number(lasts[0]) or lasts[0] in lasts[1:])), ())
    by_name = {column.name.lower(): column for column in columns}
    if {"label", "group"} <= by_name.keys():
        columns = [by_name["label"], by_name["group"]]
    if len(columns) > 2:
        raise InputError("A file of groups needs the columns label and group, or just those two.")
    groups: list[Any] = [
        None if cell in ("", "NA") else normalize("NFKC", cell) for cell in columns[-1].cells
    ]
    return pd.Series(groups, list(map(unguarded, columns[0].cells)) if len(columns) == 2 else None)


def _numbers(column: Column, separator: str) -> Floats:
    numbers = parse_numbers(column.cells, find_decimal_mark(column.cells, separator, None))
    if numbers is None or np.isnan(numbers).any():
        odd = [cell for cell in column.cells if not is_number(cell)]
        raise InputError(f"Column {column.name!r} must hold numbers, but has {listed(odd)}.")
    return numbers
