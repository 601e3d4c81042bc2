"""A tree as indented text, like MultiDendrograms' details."""

from collections.abc import Iterator

import numpy as np

from pyhclust.trees._tree import Tree, label_texts

# A chain would otherwise take space by the square of its length.
_DEEPEST_INDENT = 60


def detail_lines(tree: Tree) -> Iterator[str]:
    """A cluster is `+ size [height, top of its band]`, and an object is `* label`."""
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
