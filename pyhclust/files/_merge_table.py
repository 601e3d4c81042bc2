"""A tree as a table with a row for each merge."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyhclust.trees._tree import Tree, hierarchy_of, label_texts, numbered_as_in_r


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
