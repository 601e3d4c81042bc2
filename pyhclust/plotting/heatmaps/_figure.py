"""The figure of a heatmap: cells in the middle, and trees, bars, labels and legends around them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pyhclust.plotting.heatmaps._ordering import Side
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import PAGE_INCHES, POINTS_PER_INCH, Axes, Size
from pyhclust.plotting.parts._cells import MOST_PICTURE_ROWS, draw_cells
from pyhclust.plotting.parts._labels import (
    PLAIN_TEXT,
    AxisLabels,
    font_for,
    inches_across,
    inches_along,
    usual_font,
)
from pyhclust.plotting.parts._legends import ColourBar, Legend, draw_legends, width_of
from pyhclust.plotting.parts._variables import Variable, draw_bars, inches_for_bars
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._messages import printable, warn
from pyhclust.runtime._terms import named

# In inches.
_TREE, _NUMBERS, _BETWEEN, _GAP, _LEAST_CELL_WITH_BORDER = 0.75, 0.16, 0.04, 0.05, 0.14
_LEAST_SIDE = 0.5
_ROOM_FOR_GAPS = 0.1  # of a side's length


class Margin(NamedTuple):
    """All that is drawn along the rows, or along the columns."""

    side: Side
    bars: list[Variable]
    names: AxisLabels

    def inches(self) -> float:
        """The thickness of the tree and the bars."""
        return self._up_to_the_tree() + _TREE * (self.side.drawn is not None)

    def length(self) -> float:
        """Of the cells, in a figure of the default size."""
        count = len(self.side.order)
        inches = max(inches_along(count), min(0.3 * count, 4.5))
        return inches if self.names.texts else min(inches, 7)

    def positions(self, inches: float) -> Floats:
        """Where each row stands: one step apart, and further at a gap."""
        steps = np.arange(len(self.side.order), dtype=float)
        if self.side.groups is None:
            return steps
        gaps = np.cumsum(np.diff(self.side.groups.to_numpy()[self.side.order], prepend=0) != 0) - 1
        share = min(_GAP / inches, _ROOM_FOR_GAPS / max(1, gaps[-1]))
        positions: Floats = steps + gaps * share * len(steps)
        return positions

    def draw(self, ax: Axes, at: str, positions: Floats, inches: float) -> None:
        draw_bars(
            ax, at, self.bars, self.side.order, positions, "right" if at == "top" else "bottom"
        )
        if (hierarchy := self.side.drawn) is None:
            return
        panel = canvas.beside(ax, at, self._up_to_the_tree(), _TREE)
        branches = Branches(hierarchy, at)
        branches.move_tips_to(positions)
        colours = np.full(len(branches.coordinates), canvas.ink())
        branches.draw(panel, colours, finest=max(1, hierarchy.n // MOST_PICTURE_ROWS))
        branches.frame(panel, "")
        panel.set(**{f"{branches.leaf_axis}lim": getattr(ax, f"get_{branches.leaf_axis}lim")()})
        panel.set_axis_off()
        if self.side.groups is not None:
            self._number_groups(
                ax, at, self.side.groups.to_numpy()[self.side.order], positions, inches
            )

    def _up_to_the_tree(self) -> float:
        return inches_for_bars(self.bars) + _BETWEEN + _NUMBERS * (self.side.groups is not None)

    def _number_groups(
        self, ax: Axes, at: str, groups: Ints, positions: Floats, inches: float
    ) -> None:
        """Between the tree and the cells, as large as each group's width allows."""
        panel = canvas.beside(ax, at, inches_for_bars(self.bars) + _BETWEEN / 2, _NUMBERS)
        panel.set(**({"xlim": ax.get_xlim()} if at == "top" else {"ylim": ax.get_ylim()}))
        panel.set_axis_off()
        for group in np.unique(groups):
            members, text = positions[groups == group], str(group)
            room = _GAP + inches * len(members) / (positions[-1] + 1)
            if size := font_for(room, len(text) if at == "top" else 1):
                point = (members.mean(), 0.45) if at == "top" else (0.5, members.mean())
                looks = {"ha": "center", "va": "center", "fontweight": "bold"}
                panel.text(*point, text, fontsize=0.9 * size, **looks)


def draw_heatmap(
    cells: Floats,
    left: Margin,
    top: Margin,
    bar: ColourBar,
    legends: Sequence[Legend],
    title: str | None,
    ax: Axes,
    figsize: Size | None,
) -> Axes:
    size, right, below = _default_size(left, top, legends, title)
    ax = canvas.bare(canvas.given_or_new_axes(ax, size, figsize))
    ax.set(xticks=[], yticks=[])
    ax.yaxis.tick_right()
    ax.yaxis.set_label_position("right")
    if title is not None:  # a fixed y keeps matplotlib from raising it above the tree once more
        ax.set_title(printable(title), y=1, pad=6 + top.inches() * POINTS_PER_INCH, **PLAIN_TEXT)

    # The fonts depend on the size of the cells, which is known once all around them has its room.
    height = canvas.inches_left(ax, "y", top.inches() * (title is None) + below)
    room = max(height, _LEAST_SIDE) + below  # legends may reach down beside the column labels
    width = canvas.inches_left(ax, "x", left.inches() + right + width_of(legends, room))
    if min(width, height) < _LEAST_SIDE:
        warn(
            "The trees, labels and legends leave almost no room for the cells. Give a larger "
            f"{named('figsize')}, or fewer annotations."
        )
    width, height = max(width, _LEAST_SIDE), max(height, _LEAST_SIDE)
    rows, columns = left.positions(height), top.positions(width)
    row_font = left.names.font(ax, "y", 0.98 * height * len(rows) / (rows[-1] + 1))
    col_font = top.names.font(ax, "x", 0.98 * width * len(columns) / (columns[-1] + 1))

    has_borders = min(height / len(rows), width / len(columns)) >= _LEAST_CELL_WITH_BORDER
    draw_cells(ax, cells, rows, columns, 0.5 * has_borders, cmap=bar.colormap, norm=bar.norm)
    left.draw(ax, "left", rows, height)
    top.draw(ax, "top", columns, width)
    left.names.draw(ax, "y", row_font, positions=rows)
    top.names.draw(ax, "x", col_font, positions=columns)
    draw_legends(ax, legends, room, offset=_inches_of(left.names, row_font, top.bars))
    return ax


def _default_size(
    left: Margin, top: Margin, legends: Sequence[Legend], title: str | None
) -> tuple[Size, float, float]:
    """The figure's size, and the inches that the labels take on the right and below."""
    right = _inches_of(left.names, left.names.default_font(), top.bars)
    below = _inches_of(top.names, top.names.default_font(), left.bars)
    above = top.inches() + 0.35 * (title is not None)
    height = min(left.length(), PAGE_INCHES - above - below)
    width = left.inches() + top.length() + right + width_of(legends, height + below)
    return (width + 0.15, above + height + below + 0.15), right, below


def _inches_of(names: AxisLabels, font: float | None, bars: list[Variable]) -> float:
    """The room for one side's labels, and for the names of the other side's bars next to them."""
    line = 1.5 * usual_font() / POINTS_PER_INCH  # says how many labels did not fit
    labels = inches_across(names.texts, font) if font else line * bool(names.texts)
    return _BETWEEN + max(labels, inches_across([bar.name for bar in bars], 0.9 * usual_font()))
