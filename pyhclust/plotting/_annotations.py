"""The text inside a dendrogram: hanging labels, group numbers, and the key to its splits."""

import textwrap
from typing import Any

import numpy as np

from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._branches import Branches
from pyhclust.plotting._canvas import PLAIN_TEXT, Axes
from pyhclust.runtime._arrays import Ints
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import Tree

_MOST_LETTERED, _KEY_WIDTH = 12, 44

_ON_A_BRANCH = {"ha": "center", "va": "center", "zorder": 4, **PLAIN_TEXT}


def hang_labels(
    ax: Axes, branches: Branches, names: list[str], colours: list[str], size: float | None
) -> None:
    size = size or canvas.font_for(canvas.inches_of(ax, branches.leaf_axis), len(names))
    by_side: dict[str, tuple[tuple[int, int], dict[str, Any]]] = {
        "top": ((0, -3), {"rotation": 90, "ha": "center", "va": "top"}),
        "bottom": ((0, 3), {"rotation": 90, "ha": "center", "va": "bottom"}),
        "left": ((3, 0), {"ha": "left", "va": "center"}),
        "right": ((-3, 0), {"ha": "right", "va": "center"}),
    }
    offset, style = by_side[branches.root_at]
    points = branches.points(branches.coordinates[branches.tips], branches.heights[branches.tips])
    for name, point, colour in zip(names if size else (), points, colours, strict=False):
        ax.annotate(
            name,
            point,
            offset,
            textcoords="offset points",
            fontsize=size,
            color=colour,
            **style,
            **PLAIN_TEXT,
        )


def number_groups(ax: Axes, branches: Branches, node_groups: Ints) -> None:
    """On the stem above each group, as large as the group's width allows."""
    hierarchy = branches.hierarchy
    above = hierarchy.n + hierarchy.parents
    is_top = (
        (node_groups[:-1] > 0) & (node_groups[above] == 0) & ~np.isnan(branches.coordinates[:-1])
    )
    tops = np.flatnonzero(is_top)[np.argsort(branches.coordinates[:-1][is_top])]
    gaps = np.diff(branches.coordinates[tops], prepend=-np.inf, append=np.inf)
    inches_per_tip = canvas.inches_of(ax, branches.leaf_axis) / len(branches.tips)
    for node, gap in zip(tops, np.minimum(gaps[:-1], gaps[1:]), strict=True):
        number = str(node_groups[node])
        if size := canvas.font_for(
            gap * inches_per_tip, len(number) if branches.leaf_axis == "x" else 1
        ):
            height = (branches.heights[node] + branches.heights[above[node]]) / 2
            box = {"boxstyle": "round,pad=0.15", "fc": canvas.colour_of(node_groups[node]), "lw": 0}
            point = branches.points(branches.coordinates[node], height)
            ax.annotate(number, point, fontsize=size, color="white", bbox=box, **_ON_A_BRANCH)


def key_of(tree: Tree, branches: Branches) -> list[tuple[int, str, str]]:
    """LINKTREE's largest supported splits: the node, the letter and the inequalities."""
    if not isinstance(tree, SplitTree) or "inequalities" not in tree.splits:
        return []
    splits = tree.splits[tree.splits["supported"] & (tree.splits["merge"] > branches.first_merge)]
    largest = (splits["left_size"] + splits["right_size"]).nlargest(_MOST_LETTERED).index
    chosen = splits.loc[largest].sort_index()[["merge", "letter", "inequalities"]]
    return [
        (
            branches.hierarchy.n + merge - 1,
            letter,
            textwrap.fill(f"{letter}: {text}", _KEY_WIDTH, subsequent_indent="    ", max_lines=3),
        )
        for merge, letter, text in chosen.itertuples(index=False)
    ]


def add_key(ax: Axes, branches: Branches, key: list[tuple[int, str, str]]) -> None:
    if not key:
        return
    box = {"boxstyle": "circle,pad=0.12", "fc": "white", "ec": canvas.INK, "lw": 0.5}
    for node, letter, _ in key:
        point = branches.points(branches.coordinates[node], branches.heights[node])
        ax.annotate(letter, point, fontsize=7, bbox=box, **_ON_A_BRANCH)
    lines = [f"On the {'left' if branches.leaf_axis == 'x' else 'upper'} side (and on the other):"]
    ax.set_title(
        "\n".join(lines + [text for _, _, text in key]), loc="left", fontsize=8, **PLAIN_TEXT
    )
