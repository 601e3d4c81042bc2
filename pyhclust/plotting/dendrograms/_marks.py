"""What is marked on a dendrogram: groups, the colours of its leaves, and p-values."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.messages._terms import named
from pyhclust.messages._wording import counted, warn
from pyhclust.plotting.dendrograms._tree_groups import Groups
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, mpl, usual_font
from pyhclust.plotting.parts._colours import (
    COLOURS,
    FAINT,
    P_VALUE_COLOURS,
    Colouring,
    Palette,
    listed_colours,
)
from pyhclust.plotting.parts._labels import PLAIN_TEXT, font_for
from pyhclust.plotting.parts._legends import Legend, Swatches
from pyhclust.plotting.parts._shades import is_pale, readable_on
from pyhclust.plotting.parts._variables import Variable

ON_A_BRANCH = {"ha": "center", "va": "center", "zorder": 4, **PLAIN_TEXT}

# A longer name than this would hide the branches, so its group goes in a legend.
_LONGEST_ON_A_STEM = 3
_BOX_COLOUR = COLOURS[0]  # unlike those of the p-values
P_VALUE_LEGEND = Swatches(
    "Support (%)", ["AU", "BP", "edge number"], [*P_VALUE_COLOURS.values(), FAINT]
)


class Drawing(NamedTuple):
    """What `plot` leaves on its Axes, so that `plot_boxes` can add to it."""

    branches: Branches
    floor: float  # the height at which a box begins

    @classmethod
    def on(cls, ax: Axes) -> "Drawing":
        if not isinstance(found := getattr(ax, "_pyhclust_drawing", None), cls):
            raise InputError("ax must be the Axes that plot returned, as in ax = plot(tree).")
        return found

    def leave_on(self, ax: Axes) -> None:
        ax._pyhclust_drawing = self


class ColouredGroups:
    """The groups of a dendrogram: the colours of their branches, their numbers and their boxes."""

    def __init__(
        self,
        branches: Branches,
        groups: Groups,
        palette: Palette,
        box_colours: Any,
        taken: Sequence[str],
    ) -> None:
        """With `box_colours`, only the boxes are coloured, from the left, as by `rect.hclust`."""
        self.branches, self._cut, self._are_picked = branches, groups.cut, groups.are_picked
        self._are_black = groups.are_picked or box_colours is not None
        leaves = branches.hierarchy.layout.leaves
        if groups.of_objects is None:
            self.colouring = Colouring.none(branches.hierarchy.n)
        elif box_colours is not None:
            is_one = mpl("colors").is_color_like(box_colours) or not pd.api.types.is_list_like(
                box_colours
            )
            colours = cycle(listed_colours([box_colours] if is_one else box_colours, 0))
            names = groups.of_objects.iloc[leaves].dropna().unique().tolist()
            self.colouring = Colouring.of(
                groups.of_objects, dict(zip(names, colours, strict=False))
            )
            if not is_one:
                self.colouring.warn_if_shared(box_colours)
        elif groups.are_picked:
            palette = [_BOX_COLOUR] if palette is None else palette
            self.colouring = Colouring.of(groups.of_objects, palette)
        else:
            self.colouring = Colouring.of(groups.of_objects, palette, leaves, taken)
            self.colouring.warn_if_shared(palette)
        self._of_nodes = branches.node_groups(self.colouring.codes)
        self._tops = branches.group_tops(self._of_nodes)
        self._fit_on_stems = len(self._tops) <= len(self.colouring.names) and all(
            len(text) <= _LONGEST_ON_A_STEM for text in self.colouring.texts()
        )

    def node_colours(self) -> Any:
        return self.colouring.of_codes(self._of_nodes * (not self._are_black))

    def legends(self, others: list[Legend]) -> list[Legend]:
        """Empty if the names stand on the stems, or if one of the `others` says the same."""
        ours = Swatches("Group", self.colouring.texts(), self.colouring.colours)
        is_repeated = any(isinstance(each, Swatches) and each.covers(ours) for each in others)
        is_one_colour = self._are_black and len(set(ours.colours)) < 2
        return [] if self._fit_on_stems or is_repeated or is_one_colour else [ours]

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
                    text,
                    point,
                    fontsize=size,
                    color=readable_on(colour, enough=3),
                    bbox=box,
                    **ON_A_BRANCH,
                )

    def draw_boxes(self, ax: Axes, floor: float) -> None:
        """Up to the cut as by R's `rect.hclust`, or with no one cut, a third up a stem."""
        branches, hierarchy, cut = self.branches, self.branches.hierarchy, self._cut
        starts, sizes = hierarchy.layout.starts, hierarchy.layout.sizes
        tip_starts = starts[branches.tips]
        above = np.append(hierarchy.heights[hierarchy.parents], hierarchy.heights[-1])
        reach = 0.47 if branches.is_hanging else 0.4  # hanging labels are inside the boxes
        for node in self._tops[self.colouring.is_cluster(self._of_nodes[self._tops])]:
            first, stop = np.searchsorted(tip_starts, [starts[node], starts[node] + sizes[node]])
            top = (2 * branches.heights[node] + above[node]) / 3 if cut is None else cut
            colour = self._colour_of(node)
            looks = {
                "fc": (colour, 0.08 * (not self._are_black)),
                "ec": colour,
                "lw": canvas.line_width(),
            }
            ax.add_patch(branches.box(first - reach, floor, stop - 1 + reach, top, **looks))

    def _colour_of(self, node: int) -> str:
        return str(self.colouring.colours[self._of_nodes[node] - 1])


def dot_the_leaves(ax: Axes, branches: Branches, variable: Variable) -> list[str]:
    """Returns the colours of the labels. A gradient would be hard to make out in text."""
    is_leaf, colours = branches.tips < branches.hierarchy.n, variable.colours()
    leaves = branches.tips[is_leaf]
    points = branches.points(branches.coordinates[leaves], branches.heights[leaves])
    area = float(np.clip(500 / len(branches.tips), 2, 5)) ** 2
    looks = {"edgecolors": canvas.ink(), "zorder": 3, "clip_on": False}
    ax.scatter(
        *points.T, s=area, c=colours[leaves], linewidths=0.3 * is_pale(colours[leaves]), **looks
    )
    return [
        mpl("colors").to_hex(colours[tip]) if is_own and variable.is_discrete else canvas.ink()
        for tip, is_own in zip(branches.tips, is_leaf, strict=True)
    ]


def write_p_values(ax: Axes, branches: Branches, edges: pd.DataFrame, inches: float) -> None:
    """AU and BP on either side of each cluster's stem, and its number on the side of the leaves."""
    hierarchy, n = branches.hierarchy, branches.hierarchy.n
    room = 0.55 * inches * POINTS_PER_INCH / len(branches.tips)
    size = float(np.clip(room, 5.5, 0.8 * usual_font()))
    is_upright, rootward = (
        branches.leaf_axis == "x",
        1 if branches.root_at in ("top", "right") else -1,
    )
    extent = size * np.array((3.6, 0.9) if is_upright else (1.9, 2.2))
    merges = np.arange(branches.first_merge, n - 2)  # the root is in every replicate
    canvas.settled_inches(ax)
    ax.apply_aspect()
    placed = np.empty((0, 2))
    for merge in merges[np.argsort(-hierarchy.layout.sizes[n + merges], kind="stable")]:
        point = branches.points(branches.coordinates[n + merge], hierarchy.heights[merge])
        on_paper = ax.transData.transform(point) * POINTS_PER_INCH / ax.figure.dpi
        if (np.abs(placed - on_paper) < extent).all(axis=1).any():
            continue
        placed = np.vstack([placed, on_paper])
        texts = [
            *(f"{100 * edges[name].iloc[merge]:.0f}" for name in P_VALUE_COLOURS),
            f"{merge + 1}",
        ]
        places = (-1, rootward), (1, rootward), (0, -rootward)
        for text, colour, (side, toward) in zip(texts, P_VALUE_LEGEND.colours, places, strict=True):
            x, y = (side, toward) if is_upright else (toward, -side)
            ax.annotate(
                text,
                point,
                (1.5 * x, 1.2 * y),
                textcoords="offset points",
                ha=("center", "left", "right")[x],
                va=("center", "bottom", "top")[y],
                fontsize=size,
                color=colour,
                zorder=3 + abs(side),
                bbox={
                    "boxstyle": "square,pad=0",
                    "fc": canvas.paper(),
                    "alpha": 0.75 * abs(side),
                    "lw": 0,
                },
            )
    if left_out := len(merges) - len(placed):
        warn(
            f"The p-values of {counted(left_out, 'small cluster')} would overlap others, so they "
            f"were left out. A larger {named('figsize')} shows more of them."
        )
