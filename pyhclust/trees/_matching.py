"""Matching a tree's leaves to the objects of something else."""

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Index, Labels, as_plain_text, positions_in
from pyhclust.messages._wording import listed
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of


def matched_hierarchy(tree: Tree, labels: Labels, n: int, other: str) -> Hierarchy:
    """The tree with its objects numbered as in `other`: by label, if both have labels."""
    hierarchy = hierarchy_of(tree)
    if hierarchy.n != n:
        lacking = "" if labels is None or tree.labels is None else _lacking(tree.labels, labels)
        raise InputError(f"The tree has {hierarchy.n:,} objects, but {other} has {n:,}.{lacking}")
    positions = positions_in(labels, tree.labels, other, "the tree")
    return hierarchy if positions is None else hierarchy.renumbered(positions)


def _lacking(in_tree: Index, others: Index) -> str:
    first, second = as_plain_text(in_tree), as_plain_text(others)
    absent = {"first": others[~second.isin(first)], "second": in_tree[~first.isin(second)]}
    return "".join(f" The {who} lacks {listed(each)}." for who, each in absent.items() if len(each))
