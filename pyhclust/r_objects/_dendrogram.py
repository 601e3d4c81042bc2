"""R's `dendrogram`: lists within lists, with each node's height and label in its attributes."""

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._r_values import RValue, as_r_vector, to_r_value
from pyhclust.trees._checking import checked_hierarchy, plain_tree
from pyhclust.trees._tree import Tree


def from_r_dendrogram(root: RValue) -> Tree:
    """Objects and merges are numbered as in the result of R's `as.hclust`."""
    nodes, children = _from_the_top(root)
    leaves = [i for i, below in enumerate(children) if not below]
    heights = {i: _height(nodes[i]) for i in reversed(range(len(nodes))) if children[i]}
    if not heights:
        raise InputError("R's dendrogram is a single leaf, and a tree needs at least two objects.")
    # A merge must follow its children, even where an inversion puts it lower than they are.
    highest: dict[int, float] = {}
    for i, height in heights.items():
        highest[i] = max(height, *(highest.get(child, height) for child in children[i]))
    merges = sorted(heights, key=highest.__getitem__)
    # A branch cut from a larger tree keeps that tree's numbers, so only their order counts.
    objects = sorted(leaves, key=lambda i: _number(nodes[i]))
    hierarchy = checked_hierarchy(
        np.argsort(objects + merges)[[child for i in merges for child in children[i]]],
        np.array([len(children[i]) for i in merges]),
        np.array([heights[i] for i in merges]),
        "R's dendrogram",
    )
    labels = [as_r_vector(nodes[i].attribute("label")) for i in objects]
    is_labelled = all(map(len, labels))
    return plain_tree(
        hierarchy, pd.Index([str(each[0]) for each in labels]) if is_labelled else None
    )


def unflattened(flat: RValue) -> RValue:
    """A recording lists the nodes, each before its children, since deep lists cannot be read."""
    names = "children", "height", "object", "label"
    finished: list[RValue] = []
    for count, height, number, label in zip(
        *(flat.field(n).data[::-1] for n in names), strict=True
    ):
        attributes = {"height": [height], "label": label and [label], "class": "dendrogram"}
        children = tuple(finished.pop() for _ in range(count))
        finished.append(to_r_value(children or [number], attributes))
    (root,) = finished
    return root


def _from_the_top(root: RValue) -> tuple[list[RValue], list[list[int]]]:
    """Each node before its children, from left to right, and the positions of its children."""
    nodes: list[RValue] = []
    children: list[list[int]] = []
    waiting: list[tuple[RValue, list[int]]] = [(root, [])]
    while waiting:
        node, siblings = waiting.pop()
        siblings.append(len(nodes))
        nodes.append(node)
        children.append([])
        if node.kind == "list" and not any(node.attribute("leaf").data):
            waiting += [(child, children[-1]) for child in reversed(node.data)]
    return nodes, children


def _height(node: RValue) -> float:
    height = node.attribute("height")
    return float(as_r_vector(height)[0]) if height.kind in ("double", "integer") else np.nan


def _number(leaf: RValue) -> float:
    """The leaves of the upper part of a cut have no numbers."""
    return float(leaf.data[0]) if leaf.kind in ("double", "integer") and len(leaf.data) else np.inf
