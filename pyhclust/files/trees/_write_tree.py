"""Writing a tree in any format."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.files._csv import write_csv, write_rows
from pyhclust.files._rds import rds_bytes
from pyhclust.files._source import PathLike
from pyhclust.files._target import extension_of, replacing, replacing_text
from pyhclust.files.trees._html import to_html
from pyhclust.files.trees._json import to_json
from pyhclust.files.trees._merge_table import merge_table
from pyhclust.files.trees._newick import to_newick
from pyhclust.inputs._kinds import DistLike
from pyhclust.messages._arguments import as_flag
from pyhclust.r_objects._trees import to_r_object
from pyhclust.trees._cophenetic import cophenetic
from pyhclust.trees._cutree import cutree
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, label_texts, tree_in

NEWICK = (".nwk", ".newick", ".tre")
EXTENSIONS = (".json", ".rds", *NEWICK, ".csv", ".txt", ".html")
# A chain would otherwise take space by the square of its length.
_DEEPEST_INDENT = 60


def write_tree(
    tree: AnyTree,
    path: PathLike,
    *,
    d: DistLike | None = None,
    k: int | None = None,
    h: float | None = None,
    left_to_right: bool = False,
    title: str | None = None,
    halve: bool = True,
    raw_labels: bool = False,
) -> None:
    """Save a tree, in the format that the file's extension names.

    If the writing fails, a file that was there before stays as it was.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    path : str or path
        The file. ``.json`` keeps everything, and ``.rds`` is R's own object, for ``readRDS``.
        ``.nwk``, ``.newick`` and ``.tre`` are Newick, ``.csv`` is the table of merges, and ``.txt``
        is indented text. ``.html`` is a page on which to explore the tree in a browser.
    d : Dist, optional
        The dissimilarities behind the tree. With them, the page lists the measures of `describe`.
    k, h, left_to_right : optional
        The cut at which the page opens, and how it numbers the groups, as for `cutree`. The other
        formats hold the whole tree and no cut.
    title : str, optional
        The name of the data, for the page's title and its download. The default is the file's name.
    halve : bool
        Whether to halve the heights in Newick, as R's ape does.
    raw_labels : bool
        Whether to write the labels in a CSV file exactly. By default, one that a spreadsheet would
        run as a formula gets an apostrophe in front.

    See Also
    --------
    read_tree : Read the tree again.

    Examples
    --------
    >>> tree = ph.diana(ph.datasets.load("USArrests"))
    >>> ph.write_tree(tree, "tree.json")
    >>> ph.read_tree("tree.json") == tree
    True
    """
    tree = tree_in(tree)
    hierarchy_of(tree)
    extension = extension_of(path, EXTENSIONS)
    if extension == ".rds":
        with replacing(path) as binary:
            binary.write(rds_bytes(to_r_object(tree)))
        return
    with replacing_text(path) as file:
        match extension:
            case ".json":
                file.write(to_json(tree))
            case ".csv":
                write_csv(merge_table(tree), file, raw_labels=raw_labels)
            case ".txt":
                file.writelines(detail_lines(tree))
            case ".html":
                title = Path(path).stem if title is None else str(title)
                file.write(to_html(tree, d, raw_labels, _opening(tree, k, h, left_to_right), title))
            case _:
                assert extension in NEWICK, f"{extension} has no writer"
                file.write(to_newick(tree, halve=halve) + "\n")


def _opening(tree: Tree, k: Any, h: Any, left_to_right: Any) -> dict[str, Any]:
    if (k is not None or h is not None) and cutree(tree, k, h).ndim != 1:
        raise InputError("A page opens at one cut, so k or h must be a single number.")
    return {
        "k": None if k is None else int(k),
        "h": None if h is None else float(np.nan_to_num(h)),  # JSON has no infinity
        "leftToRight": as_flag(left_to_right, "left_to_right"),
    }


def write_cophenetic(tree: Tree, path: PathLike, raw_labels: bool) -> None:
    """As a square CSV, the way that R's write.csv lays one out."""
    labels, square = label_texts(tree), cophenetic(tree).to_frame().to_numpy()
    with replacing_text(path) as file:
        write_rows([["", *labels]], file, raw_labels=raw_labels)
        rows = ([label, *row.tolist()] for label, row in zip(labels, square, strict=True))
        write_rows(rows, file, raw_labels=raw_labels)


def detail_lines(tree: Tree) -> Iterator[str]:
    """As MultiDendrograms' details: `+ size [height, top of its band]`, or `* label`."""
    hierarchy, labels = tree._hierarchy, label_texts(tree)
    n, layout, tops = hierarchy.n, hierarchy.layout, hierarchy.tops
    depths = np.zeros(len(layout.sizes), np.int64)
    for node in np.lexsort((-layout.sizes, layout.starts)).tolist():
        if node < len(hierarchy.parents):
            depths[node] = depths[n + hierarchy.parents[node]] + 1
        indent = "  " * min(depths[node], _DEEPEST_INDENT)
        indent += f"({depths[node]}) " * int(depths[node] > _DEEPEST_INDENT)
        if node < n:
            label = labels[node]
            yield f"{indent}* {label if label.isprintable() else repr(label)}\n"
        else:
            extent = f"[{hierarchy.heights[node - n]:.15g}, {tops[node - n]:.15g}]"
            yield f"{indent}+ {layout.sizes[node]}  {extent}\n"
