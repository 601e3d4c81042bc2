"""The key to LINKTREE's splits: a letter on each, and its inequalities beside the tree."""

import re
from typing import NamedTuple

from pyhclust.messages._wording import printable
from pyhclust.plotting.dendrograms._marks import ON_A_BRANCH
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, usual_font
from pyhclust.plotting.parts._labels import PLAIN_TEXT, inches_across
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import Tree

_MOST_LETTERED, _MOST_LINES_EACH, _LINE_SPACING = 12, 4, 1.25
_INDENT = "     "


class Split(NamedTuple):
    node: int
    letter: str
    inequalities: list[str]


def lettered_splits(tree: Tree, branches: Branches) -> list[Split]:
    """The largest supported splits of a `linktree`. Any other tree has none."""
    if not isinstance(tree, SplitTree) or "inequalities" not in tree.splits:
        return []
    splits = tree.splits[tree.splits["supported"] & (tree.splits["merge"] > branches.first_merge)]
    largest = (splits["left_size"] + splits["right_size"]).nlargest(_MOST_LETTERED).index
    chosen = splits.loc[largest].sort_index()[["merge", "letter", "inequalities"]]
    return [
        # Every inequality ends with a bracket, while a variable's name may contain " or ".
        Split(branches.hierarchy.n + merge - 1, letter, re.split(r"(?<=\)) or ", printable(text)))
        for merge, letter, text in chosen.itertuples(index=False)
    ]


def inches_for_key(splits: list[Split], width: float) -> float:
    lines = sum(len(_lines(split, width)) for split in splits) + bool(splits)
    return lines * _LINE_SPACING * _font() / POINTS_PER_INCH


def draw_key(ax: Axes, branches: Branches, splits: list[Split], width: float) -> None:
    if not splits:
        return
    box = {"boxstyle": "circle,pad=0.12", "fc": canvas.paper(), "ec": canvas.ink(), "lw": 0.5}
    for node, letter, _ in splits:
        point = branches.points(branches.coordinates[node], branches.heights[node])
        ax.annotate(letter, point, fontsize=0.8 * usual_font(), bbox=box, **ON_A_BRANCH)
    side = "left" if branches.leaf_axis == "x" else "upper"
    lines = [f"On the {side} side of each split (and on the other side):"]
    lines += [line for split in splits for line in _lines(split, width)]
    looks = {"fontsize": _font(), "linespacing": _LINE_SPACING, **PLAIN_TEXT}
    ax.set_title("\n".join(lines), loc="left", **looks)


def _lines(split: Split, width: float) -> list[str]:
    """Broken only between two inequalities, since half of one would mislead."""
    first, *others = split.inequalities
    lines = [f"{split.letter}: {first}"]
    for count, inequality in enumerate(others):
        if _fits(longer := f"{lines[-1]} or {inequality}", width):
            lines[-1] = longer
        elif len(lines) < _MOST_LINES_EACH - 1 or count == len(others) - 1:
            lines.append(f"{_INDENT}or {inequality}")
        else:
            return [*lines, f"{_INDENT}or {len(others) - count} more, listed in the tree's splits"]
    return lines


def _fits(line: str, width: float) -> bool:
    return inches_across([line], _font()) <= width


def _font() -> float:
    return 0.85 * usual_font()
