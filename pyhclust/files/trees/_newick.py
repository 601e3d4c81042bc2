"""The Newick format."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._numbers import parse_numbers
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import shown, warn
from pyhclust.trees._checking import checked_hierarchy, plain_tree
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, label_texts, tree_in

_NEEDS_NO_QUOTES = re.compile(r"[^\s()\[\]':;,\"]+")
# ape leaves an apostrophe in a label unquoted, and many scripts leave spaces so.
_BARE = r"[^\s()\[\]':;,](?: *+[^\s()\[\]:;,])*+"
_TOKEN = re.compile(rf"\s+|\[[^\]]*\]|'((?:[^']|'')*+)'|([(),:;])|({_BARE})|(.)", re.DOTALL)
# Branch lengths are often printed to a few digits, so the leaves are only nearly level.
_LEVEL_TOLERANCE = 1e-3


@with_hints_for_r
def to_newick(tree: AnyTree, *, halve: bool = True) -> str:
    """Write a tree as text in Newick format, as R's ``ape::write.tree(as.phylo(tree))`` does.

    Viewers such as iTOL and FigTree read this format.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    halve : bool
        Whether to halve the heights, as ape does, so that the path between two leaves is their
        cophenetic distance. The program MultiDendrograms does not.

    Returns
    -------
    str
        The tree on one line, ending with a semicolon.

    See Also
    --------
    write_tree : Write it to a file.

    Examples
    --------
    >>> ph.to_newick(ph.hclust(ph.dist(pd.Series({"a": 0, "b": 2, "c": 10})), "average"))
    '(c:4.5,(a:1,b:1):3.5);'
    """
    tree = tree_in(tree)
    hierarchy = hierarchy_of(tree)
    n, children, offsets = hierarchy.n, hierarchy.children.tolist(), hierarchy.offsets.tolist()
    depths = np.concatenate([np.zeros(n), hierarchy.depths]) / (2 if as_flag(halve, "halve") else 1)
    lengths = (depths[n + hierarchy.parents] - depths[:-1]).tolist()
    endings = [*(f":{length!r}".removesuffix(".0") for length in lengths), ";"]
    labels, pieces = label_texts(tree), []
    waiting: list[int | str] = [len(children)]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            pieces.append(item)
        elif item < n:
            pieces.append(_quoted(labels[item]) + endings[item])
        else:
            pieces.append("(")
            waiting.append(")" + endings[item])
            for child in reversed(children[offsets[item - n] : offsets[item - n + 1]]):
                waiting += [child, ","]
            waiting.pop()
    return "".join(pieces)


def _quoted(label: str) -> str:
    return label if _NEEDS_NO_QUOTES.fullmatch(label) else "'" + label.replace("'", "''") + "'"


@dataclass(eq=False)
class _Node:
    children: list[int] = field(default_factory=list)
    label: str | None = None
    length: float = math.nan


def parse_newick(text: str, halve: bool) -> Tree:
    """The objects are numbered from left to right. Labels of inner nodes are ignored."""
    nodes = _parse_nodes(text)
    has_lengths = [not math.isnan(node.length) for node in nodes[:-1]]
    if not any(has_lengths):
        warn("The tree has no branch lengths, so its heights only count the levels.")
    elif not all(has_lengths):
        raise InputError("Some branches of the tree have a length, and some have none.")

    heights, highest_below, unevenness = [0.0] * len(nodes), [-math.inf] * len(nodes), 0.0
    for i, node in enumerate(nodes):
        if node.children:
            lengths = (
                nodes[c].length * (1 + halve) if has_lengths[c] else 1 for c in node.children
            )
            reached = [
                heights[c] + length for c, length in zip(node.children, lengths, strict=True)
            ]
            heights[i], unevenness = max(reached), max(unevenness, max(reached) - min(reached))
            highest_below[i] = max(heights[i], *(highest_below[c] for c in node.children))
    if any(has_lengths) and unevenness > _LEVEL_TOLERANCE * max(map(abs, heights)):
        raise InputError(
            f"The tree is not a dendrogram: its leaves are up to {unevenness:.7g} from being "
            "level. A tree from neighbour joining or maximum likelihood has no heights to cut at."
        )

    order = sorted(range(len(nodes)), key=lambda i: (bool(nodes[i].children), highest_below[i]))
    numbers, merges = np.argsort(order), [i for i in order if nodes[i].children]
    hierarchy = checked_hierarchy(
        numbers[[child for i in merges for child in nodes[i].children]],
        np.array([len(nodes[i].children) for i in merges]),
        np.array(heights)[merges],
        "The Newick text",
    )
    return plain_tree(
        hierarchy, pd.Index([node.label or "" for node in nodes if not node.children])
    )


def _parse_nodes(text: str) -> list[_Node]:
    """Children come before their parents."""
    nodes: list[_Node] = []
    open_nodes: list[_Node] = []
    node, tokens = _Node(), _tokens(text)
    for position, mark, word in tokens:
        is_bare = node.label is None and math.isnan(node.length)
        if mark == "(" and is_bare and not node.children:
            open_nodes.append(node)
            node = _Node()
        elif mark in (",", ")") and open_nodes:
            open_nodes[-1].children.append(len(nodes))
            nodes.append(node)
            node = _Node() if mark == "," else open_nodes.pop()
        elif mark == ":" and math.isnan(node.length):
            length = parse_numbers([next(tokens, (0, "", ""))[2]], ".")
            if length is None or not np.isfinite(length[0]):
                raise _unexpected(text, position)
            node.length = float(length[0])
        elif mark == ";" and node.children and not open_nodes:
            if next(tokens, None) is not None:
                raise InputError(
                    "The file goes on after the end of its first tree. Save one tree in a file by "
                    "itself."
                )
            return [*nodes, node]
        elif not mark and is_bare:
            node.label = word
        else:
            raise _unexpected(text, position)
    raise InputError("The Newick text stops before its closing brackets and semicolon.")


def _tokens(text: str) -> Iterator[tuple[int, str, str]]:
    for match in _TOKEN.finditer(text):
        quoted, mark, word, stray = match.groups()
        if stray is not None:
            raise _unexpected(text, match.start())
        if match.lastindex:
            yield match.start(), mark or "", word or (quoted or "").replace("''", "'")


def _unexpected(text: str, position: int) -> InputError:
    return InputError(
        f"The Newick text is broken at character {position + 1:,}: "
        f"{shown(text[position : position + 20])}."
    )
