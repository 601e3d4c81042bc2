"""What is marked on a dendrogram: hanging labels, groups, the cut and p-values."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import DASHES, POINTS_PER_INCH, Axes, mpl
from pyhclust.plotting.parts._colours import COLOURS, Colouring, Palette, readable_on
from pyhclust.plotting.parts._labels import PLAIN_TEXT, font_for, usual_font
from pyhclust.plotting.parts._legends import Legend, Swatches
from pyhclust.plotting.parts._tree_groups import Groups

ON_A_BRANCH = {"ha": "center", "va": "center", "zorder": 4, **PLAIN_TEXT}

_HANGING: dict[str, tuple[tuple[int, int], dict[str, Any]]] = {
    "top": ((0, -3), {"rotation": 90, "ha": "center", "va": "top"}),
    "bottom": ((0, 3), {"rotation": 90, "ha": "center", "va": "bottom"}),
    "left": ((3, 0), {"ha": "left", "va": "center"}),
    "right": ((-3, 0), {"ha": "right", "va": "center"}),
}
_P_VALUE_COLOURS = {"au": COLOURS[1], "bp": COLOURS[2]}
# A longer name than this would hide the branches, so its group goes in a legend.
_LONGEST_ON_A_STEM = 3
_BOX_COLOUR = COLOURS[0]  # unlike those of the p-values
P_VALUE_LEGEND: Legend = Swatches("Support (%)", ["AU", "BP"], list(_P_VALUE_COLOURS.values()))


def hang_labels(
    ax: Axes, branches: Branches, texts: list[str], colours: Iterable[str], size: float
) -> None:
    offset, looks = _HANGING[branches.root_at]
    looks = looks | PLAIN_TEXT | {"textcoords": "offset points", "fontsize": size}
    points = branches.points(branches.coordinates[branches.tips], branches.heights[branches.tips])
    for text, point, colour in zip(texts, points, colours, strict=False):
        ax.annotate(text, point, offset, color=colour, **looks)


class ColouredGroups:
    """The groups of a dendrogram: the colours of their branches, their numbers and their boxes."""

    def __init__(self, branches: Branches, groups: Groups, palette: Palette) -> None:
        self.branches, self._cut, self._are_picked = branches, groups.cut, groups.are_picked
        if groups.of_objects is None:
            self.colouring = Colouring.none(branches.hierarchy.n)
        elif groups.are_picked:
            palette = [_BOX_COLOUR] if palette is None else palette
            self.colouring = Colouring.of(groups.of_objects, palette)
        else:
            leaves = branches.hierarchy.layout.leaves
            self.colouring = Colouring.of(groups.of_objects, palette, leaves)
        self._of_nodes = branches.node_groups(self.colouring.codes)
        self._tops = branches.group_tops(self._of_nodes)
        self._fit_on_stems = len(self._tops) <= len(self.colouring.names) and all(
            len(text) <= _LONGEST_ON_A_STEM for text in self.colouring.texts()
        )

    def node_colours(self) -> Any:
        return self.colouring.of_codes(self._of_nodes * (not self._are_picked))

    def legends(self, others: list[Legend]) -> list[Legend]:
        """Empty if the names stand on the stems, or if one of the `others` says the same."""
        ours = Swatches("Group", self.colouring.texts(), self.colouring.colours)
        is_repeated = any(isinstance(each, Swatches) and each.covers(ours) for each in others)
        return [] if self._fit_on_stems or is_repeated else [ours]

    def draw_numbers(self, ax: Axes, inches: float) -> None:
        """On the stem above each group, as large as the group's width allows."""
        if self._are_picked or not self._fit_on_stems:
            return
        branches, hierarchy, texts = self.branches, self.branches.hierarchy, self.colouring.texts()
        tops = self._tops[self._tops < len(hierarchy.parents)]  # the root has no stem
        gaps = np.diff(branches.coordinates[tops], prepend=-np.inf, append=np.inf)
        for node, gap in zip(tops, np.minimum(gaps[:-1], gaps[1:]), strict=True):
            text, colour = texts[self._of_nodes[node] - 1], self._colour_of(node)
            letters = len(text) if branches.leaf_axis == "x" else 1
            if size := font_for(gap * inches / len(branches.tips), letters):
                height = (branches.heights[node] + hierarchy.heights[hierarchy.parents[node]]) / 2
                point = branches.points(branches.coordinates[node], height)
                box = {"boxstyle": "round,pad=0.15", "fc": colour, "lw": 0}
                ax.annotate(
                    text, point, fontsize=size, color=readable_on(colour), bbox=box, **ON_A_BRANCH
                )

    def draw_boxes(self, ax: Axes) -> None:
        """Up to the cut as by R's `rect.hclust`, or with no one cut, a third up a stem."""
        branches, hierarchy, cut = self.branches, self.branches.hierarchy, self._cut
        starts, sizes = hierarchy.layout.starts, hierarchy.layout.sizes
        tip_starts = starts[branches.tips]
        bottom = branches.sign * (branches.sign * branches.heights[branches.tips]).min()
        above = np.append(hierarchy.heights[hierarchy.parents], hierarchy.heights[-1])
        for node in self._tops:
            first, stop = np.searchsorted(tip_starts, [starts[node], starts[node] + sizes[node]])
            top = (2 * branches.heights[node] + above[node]) / 3 if cut is None else cut
            near, far = branches.points([first - 0.4, stop - 0.6], [bottom, top])
            colour = self._colour_of(node)
            looks = {"fc": (colour, 0.08), "ec": colour, "lw": canvas.line_width()}
            ax.add_patch(mpl("patches").Rectangle(near, *(far - near), **looks))

    def _colour_of(self, node: int) -> str:
        return str(self.colouring.colours[self._of_nodes[node] - 1])


def draw_cut(ax: Axes, branches: Branches, h: float) -> None:
    across = ax.axhline if branches.leaf_axis == "x" else ax.axvline
    across(h, color=canvas.ink(), linestyle=DASHES, linewidth=0.8 * canvas.line_width())


def write_p_values(ax: Axes, branches: Branches, edges: pd.DataFrame, inches: float) -> int:
    """AU and BP on either side of each cluster's stem. Returns how many clusters had no room."""
    hierarchy, n = branches.hierarchy, branches.hierarchy.n
    room = 0.55 * inches * POINTS_PER_INCH / len(branches.tips)
    size = float(np.clip(room, 5.5, 0.8 * usual_font()))
    is_upright, is_forward = branches.leaf_axis == "x", branches.root_at in ("top", "right")
    extent = size * np.array((3.6, 0.9) if is_upright else (1.9, 2.2))
    merges = np.arange(branches.first_merge, n - 2)  # the root is in every replicate
    placed = np.empty((0, 2))
    for merge in merges[np.argsort(-hierarchy.layout.sizes[n + merges], kind="stable")]:
        point = branches.points(branches.coordinates[n + merge], hierarchy.heights[merge])
        on_paper = ax.transData.transform(point) * POINTS_PER_INCH / ax.figure.dpi
        if (np.abs(placed - on_paper) < extent).all(axis=1).any():
            continue
        placed = np.vstack([placed, on_paper])
        for (name, colour), side in zip(_P_VALUE_COLOURS.items(), (-1, 1), strict=True):
            rootward = 1 if is_forward else -1
            x, y = (side, rootward) if is_upright else (rootward, -side)
            ax.annotate(
                f"{100 * edges[name].iloc[merge]:.0f}",
                point,
                (1.5 * x, 0.8 * y),
                textcoords="offset points",
                ha="left" if x > 0 else "right",
                va="bottom" if y > 0 else "top",
                fontsize=size,
                color=colour,
                bbox={"boxstyle": "square,pad=0", "fc": canvas.paper(), "alpha": 0.75, "lw": 0},
            )
    return len(merges) - len(placed)
