"""Matching a tree's leaves to the objects of something else."""

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_plain_text, positions_in
from pyhclust.messages._wording import listed
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of


def matched_hierarchy(tree: Tree, labels: Labels, n: int, other: str) -> Hierarchy:
    """The tree with its objects numbered as in `other`: by label, if both have labels."""
    hierarchy = hierarchy_of(tree)
    if hierarchy.n != n:
        lacking = _lacking(tree.labels, labels, other)
        raise InputError(f"The tree has {hierarchy.n:,} objects, but {other} has {n:,}.{lacking}")
    positions = positions_in(labels, tree.labels, other, "the tree")
    return hierarchy if positions is None else hierarchy.renumbered(positions)


def _lacking(in_tree: Labels, others: Labels, other: str) -> str:
    if in_tree is None or others is None:
        return ""
    first, second = as_plain_text(in_tree), as_plain_text(others)
    absent = {"the tree": others[~second.isin(first)], other: in_tree[~first.isin(second)]}
    lacks = [f"{who} lacks {listed(each)}" for who, each in absent.items() if len(each)]
    return f" By their labels, {', and '.join(lacks)}." * bool(lacks)
