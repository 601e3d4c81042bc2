"""Matching a tree's leaves to the objects of something else."""

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, positions_in
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of


def matched_hierarchy(tree: Tree, labels: Labels, n: int, other: str) -> Hierarchy:
    """The tree with its objects numbered as in `other`: by label, if both have labels."""
    hierarchy = hierarchy_of(tree)
    if hierarchy.n != n:
        raise InputError(f"The tree has {hierarchy.n:,} objects, but {other} has {n:,}.")
    positions = positions_in(labels, tree.labels, other, "the tree")
    return hierarchy if positions is None else hierarchy.renumbered(positions)
