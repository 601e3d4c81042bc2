"""A tree as a table with a row for each merge, and back."""

import re

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.files._cells import Text, split_rows
from pyhclust.files._csv import unguarded
from pyhclust.files._grid import Column
from pyhclust.files._header import filled_columns
from pyhclust.files._numbers import find_decimal_mark, is_number, parse_numbers
from pyhclust.files._separators import find_separator
from pyhclust.messages._wording import listed
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._checking import checked_hierarchy, plain_tree
from pyhclust.trees._linkage import from_linkage
from pyhclust.trees._tree import (
    Tree,
    hierarchy_of,
    label_texts,
    numbered_as_in_r,
    numbered_as_nodes,
)

# The name of one of our columns, or a line of nothing but numbers.
_MAY_BE_ONE = re.compile(r"(?im)\b(step|left|right|child|height)\b|^[-+.0-9e,;|\t ]+\r?$|\A\s*\Z")
# The header that pandas gives a linkage matrix. It is no merge: two objects cannot make three.
_FROM_PANDAS = ["0", "1", "2", "3"]


def merge_table(tree: Tree) -> pd.DataFrame:
    """`left` and `right` are R's `merge`. A label is given where they name an object."""
    hierarchy = hierarchy_of(tree)
    if hierarchy.bands is not None or not hierarchy.is_binary:
        return _table_of_children(tree)
    n, pairs = hierarchy.n, hierarchy.children.reshape(-1, 2)
    merge = numbered_as_in_r(pairs, n)
    names = _node_names(tree)
    return pd.DataFrame(
        {
            "step": np.arange(1, n),
            "left": merge[:, 0],
            "right": merge[:, 1],
            "height": hierarchy.heights,
            "size": hierarchy.layout.sizes[n:],
            "left_label": names[pairs[:, 0]],
            "right_label": names[pairs[:, 1]],
        }
    )


def _table_of_children(tree: Tree) -> pd.DataFrame:
    """A row for each child, since a merge may have any number."""
    hierarchy = hierarchy_of(tree)
    n, merges = hierarchy.n, hierarchy.parents[hierarchy.children]
    bands = np.zeros(len(hierarchy.heights)) if hierarchy.bands is None else hierarchy.bands
    return pd.DataFrame(
        {
            "step": merges + 1,
            "child": numbered_as_in_r(hierarchy.children, n),
            "similarity" if hierarchy.downward else "height": hierarchy.heights[merges],
            "range": bands[merges],
            "size": hierarchy.layout.sizes[n + merges],
            "label": _node_names(tree)[hierarchy.children],
        }
    )


def _node_names(tree: Tree) -> NDArray[np.object_]:
    return np.array(label_texts(tree) + [""] * len(tree._hierarchy.heights), dtype=object)


def parse_merge_table(text: str) -> Tree:
    """Either form of our merge table, or a SciPy linkage matrix as NumPy or pandas saves it."""
    # Whatever else is wrong with a file of another kind is beside the point.
    if not _MAY_BE_ONE.search(text):
        raise _not_a_tree(["step", "left", "right", "height"])
    separator = find_separator(Text(text), None)
    rows = list(split_rows(Text(text), separator))
    first = next((row.cells for row in rows if not row.is_comment), [])
    if (is_numbered := first in (_FROM_PANDAS, ["", *_FROM_PANDAS])) or (
        first and all(map(is_number, first))
    ):
        columns = [each for each in filled_columns(rows, header=is_numbered) if each.name]
        return from_linkage(np.transpose([_numbers(column, separator) for column in columns]))

    columns = filled_columns(rows, header=True)
    named = {column.name.lower(): column for column in columns}
    is_downward = "similarity" in named
    named |= {"height": named["similarity"]} if is_downward else {}
    sides = ("child",) if "child" in named else ("left", "right")
    if absent := [name for name in ("step", *sides, "height") if name not in named]:
        raise _not_a_tree(absent)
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


def _not_a_tree(absent: list[str]) -> InputError:
    return InputError(
        f"The file is not JSON, Newick or NEXUS, and not a merge table, which would have the "
        f"column {listed(absent)}. A table of observations or distances must be clustered first."
    )


def _numbers(column: Column, separator: str) -> Floats:
    numbers = parse_numbers(column.cells, find_decimal_mark([column.cells], separator, None))
    if numbers is None or np.isnan(numbers).any():
        odd = [cell for cell in column.cells if not is_number(cell)]
        raise InputError(f"Column {column.name!r} must hold numbers, but has {listed(odd)}.")
    return numbers
