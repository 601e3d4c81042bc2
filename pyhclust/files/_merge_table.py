"""A tree as a table with a row for each merge."""

import numpy as np
import pandas as pd

from pyhclust.trees._tree import Tree, hierarchy_of, numbered_as_in_r


def merge_table(tree: Tree) -> pd.DataFrame:
    """`left` and `right` are R's `merge`. A label is given where they name an object."""
    hierarchy = hierarchy_of(tree).as_pairs()
    n, pairs = hierarchy.n, hierarchy.children.reshape(-1, 2)
    merge = numbered_as_in_r(pairs, n)
    names = np.full(2 * n - 1, "", dtype=object)
    names[:n] = label_texts(tree)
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


def label_texts(tree: Tree) -> list[str]:
    """The labels as text. Objects without one are numbered from 1, as R shows them."""
    labels = range(1, len(tree.leaves) + 1) if tree.labels is None else tree.labels
    return [str(label) for label in labels]
