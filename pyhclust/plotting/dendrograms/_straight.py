"""What stands around a dendrogram whose leaves are in a row: its axis, bars, labels and legends."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pyhclust.plotting.dendrograms._split_key import Split, draw_key, inches_for_key
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._bars import draw_bars, inches_for_bars
from pyhclust.plotting.parts._branches import OPPOSITE, Branches
from pyhclust.plotting.parts._canvas import DASHES, POINTS_PER_INCH, Axes, Size
from pyhclust.plotting.parts._labels import PLAIN_TEXT, AxisLabels, inches_across, inches_along
from pyhclust.plotting.parts._legends import Legend, draw_legends, width_of
from pyhclust.plotting.parts._shades import readable
from pyhclust.plotting.parts._variables import Variable

_INCHES_OF_TREE, _INCHES_OF_MARGIN = 4.0, 0.8
_HANGING: dict[str, tuple[tuple[int, int], dict[str, Any]]] = {
    "top": ((0, -3), {"rotation": 90, "ha": "center", "va": "top"}),
    "bottom": ((0, 3), {"rotation": 90, "ha": "center", "va": "bottom"}),
    "left": ((3, 0), {"ha": "left", "va": "center"}),
    "right": ((-3, 0), {"ha": "right", "va": "center"}),
}


class HeightAxis(NamedTuple):
    title: str
    limits: tuple[float, float] | None
    ticks: list[float] | None
    cut: float | None


@dataclass(frozen=True)
class Straight:
    branches: Branches
    heights: HeightAxis
    names: AxisLabels
    label_size: float | None
    bars: list[Variable]
    legends: list[Legend]
    splits: list[Split]

    def axes(self, ax: Axes, figsize: Size | None) -> Axes:
        along = _INCHES_OF_MARGIN + inches_along(len(self.branches.tips))
        labels = self.names.inches_across(self.label_size)
        across = _INCHES_OF_TREE + labels + inches_for_bars(self.bars) + 0.3
        is_upright = self.branches.leaf_axis == "x"
        width, height = (along, across) if is_upright else (across, along)
        width = max(width, 6) if self.splits else width
        key = inches_for_key(self.splits, min(width, canvas.PAGE_INCHES) - _INCHES_OF_MARGIN)
        room = _INCHES_OF_TREE if is_upright else min(height, canvas.PAGE_INCHES) - 1
        size = width + width_of(self.legends, room), height + key
        return canvas.given_or_new_axes(ax, size, figsize)

    def draw_around(self, ax: Axes, colours: list[str]) -> tuple[float, float]:
        """Returns the inches along the leaves, and the height at which a box begins."""
        branches, axis = self.branches, self.branches.leaf_axis
        self._draw_height_axis(ax)
        positions = np.arange(len(branches.tips), dtype=float)
        side, names_at = OPPOSITE[branches.root_at], "left" if axis == "x" else "top"
        draw_bars(
            ax,
            side,
            self.bars,
            positions,
            canvas.settled_inches(ax)[axis] if self.bars else 0,
            names_at,
        )
        ax.tick_params(axis, pad=3 + inches_for_bars(self.bars) * POINTS_PER_INCH)
        getattr(ax, f"{axis}axis").labelpad += inches_for_bars(self.bars) * POINTS_PER_INCH

        inches, are_hanging = canvas.settled_inches(ax), branches.is_hanging and not self.bars
        labelled = 0 if are_hanging else self.names.inches_across(self.label_size)
        width, height = (inches[each] - labelled * (each != axis) for each in "xy")
        draw_key(ax, branches, self.splits, inches["x"] if branches.root_at == "left" else width)
        side = "left" if branches.root_at == "left" else "right"
        draw_legends(ax, self.legends, height - inches_for_key(self.splits, width), side)
        inches = canvas.settled_inches(ax) if self.splits or self.legends else inches

        share = len(positions) / np.ptp(getattr(ax, f"get_{axis}lim")())
        size = self.label_size or self.names.font(ax, axis, inches[axis] * share)
        floor = branches.sign * (branches.sign * branches.heights[branches.tips]).min()
        if size and self.names.written and are_hanging:
            floor = self._hang_labels(ax, colours, size, inches[branches.height_axis])
        else:
            self.names.draw(ax, axis, size, colours)
        if size and self.names.written:
            getattr(ax, f"{axis}axis").labelpad = canvas.style("axes.labelpad")
        return inches[axis], floor

    def _draw_height_axis(self, ax: Axes) -> None:
        branches, (title, limits, ticks, cut) = self.branches, self.heights
        branches.frame(ax, title, limits, cut)
        if ticks is not None:
            getattr(ax, f"{branches.height_axis}axis").set_ticks(ticks)
        if cut is not None:
            across = ax.axhline if branches.leaf_axis == "x" else ax.axvline
            across(cut, color=canvas.ink(), linestyle=DASHES, linewidth=0.8 * canvas.line_width())

    def _hang_labels(self, ax: Axes, colours: list[str], size: float, inches: float) -> float:
        """The axis grows to hold them, so that boxes and titles go around. Returns its end."""
        branches, (offset, looks) = self.branches, _HANGING[self.branches.root_at]
        looks = looks | PLAIN_TEXT | {"textcoords": "offset points", "fontsize": size}
        heights = branches.heights[branches.tips]
        points = branches.points(branches.coordinates[branches.tips], heights)
        for text, point, colour in zip(self.names.texts, points, colours, strict=True):
            ax.annotate(text, point, offset, color=readable(colour), **looks)

        lengths = np.array([inches_across([text], size) for text in self.names.texts])
        shares = np.minimum((1.05 * lengths + 9 / POINTS_PER_INCH) / inches, 0.9)
        leaves, root = self.heights.limits or branches.limits(self.heights.cut)
        ends = (heights - shares * root) / (1 - shares)
        floor = branches.sign * min((branches.sign * ends).min(), branches.sign * leaves)
        axis = getattr(ax, f"{branches.height_axis}axis")
        low, high = sorted((leaves, root))
        ticks = [tick for tick in axis.get_ticklocs() if low <= tick <= high]
        if self.heights.limits is None:
            branches.frame(ax, self.heights.title, (floor - (root - floor) / 200, root))
            axis.set_ticks(self.heights.ticks or ticks)
            ax.spines["left" if branches.leaf_axis == "x" else "bottom"].set_bounds(low, high)
        return float(floor)
