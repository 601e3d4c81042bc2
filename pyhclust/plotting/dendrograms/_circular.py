"""A dendrogram with its root in the middle, its leaves on a circle, and its bars as rings.

It is drawn on ordinary square Axes, on which the leaves are at radius 1. They run clockwise from a
gap at the top, which holds the scale of heights and the names of the rings.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.plotting.dendrograms._split_key import draw_key, inches_for_key
from pyhclust.plotting.dendrograms._straight import HeightAxis, Straight
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import (
    DASHES,
    PAGE_INCHES,
    POINTS_PER_INCH,
    Axes,
    Size,
    em,
    mpl,
    usual_font,
)
from pyhclust.plotting.parts._colours import FAINT
from pyhclust.plotting.parts._labels import (
    PLAIN_TEXT,
    SMALLEST_FONT,
    font_for,
    inches_across,
    spread,
)
from pyhclust.plotting.parts._legends import draw_legends, width_of
from pyhclust.plotting.parts._shades import readable
from pyhclust.plotting.parts._variables import Variable
from pyhclust.runtime._arrays import Floats

_GAP, _ARC_STEP = np.radians([16, 1.5])
_SCALE = "#777777"
_INNERMOST, _LEAST_RADIUS = 0.03, 1.6
_RING_EMS, _BETWEEN_EMS, _ROOM_FOR_RINGS = 1.2, 0.3, 0.2
_USUAL_INCHES, _USUAL_RADIUS, _LEAST_SHARE_OF_TREE = 6.0, 2.5, 0.35


class Circle(Branches):
    """`ends` are the heights at the rim and in the middle."""

    def __init__(self, straight: Branches, heights: HeightAxis, bars: list[Variable]) -> None:
        super().__init__(straight.hierarchy, straight.root_at, None, straight.first_merge)
        self.heights, self.ends = straight.heights, heights.limits or straight.limits(heights.cut)
        if (self.radii(self.heights[-1]) < _INNERMOST / 2).any():
            raise InputError(
                "A circular tree has its root in the middle, so limits must reach its height."
            )
        # The gap must hold the names of the rings, even on a small circle.
        names = inches_across([bar.name for bar in bars], 0.9 * usual_font())
        self.step = (2 * np.pi - max(_GAP, min((names + em()) / _LEAST_RADIUS, np.pi / 3))) / len(
            self.tips
        )

    def angles(self, coordinates: Any) -> Any:
        return -np.pi / 2 - self.step * (coordinates - (len(self.tips) - 1) / 2)

    def radii(self, heights: Any) -> Any:
        rim, middle = self.ends
        return np.clip(1 - (1 - _INNERMOST) * (heights - rim) / (middle - rim), 0, 1)

    def at(self, coordinates: Any, radii: Any) -> Floats:
        angles = self.angles(coordinates)
        return np.stack(
            np.broadcast_arrays(radii * np.cos(angles), radii * np.sin(angles)), axis=-1
        )

    def points(self, coordinates: Any, heights: Any) -> Floats:
        return self.at(coordinates, self.radii(heights))

    def lines(self, *ends: Any) -> list[Floats]:
        """Each is a ray or an arc."""
        lines = list(super().lines(*ends))
        first, height, last, _ = ends
        for at in np.flatnonzero(np.abs(last - first) * self.step > _ARC_STEP):
            count = 2 + int(abs(last[at] - first[at]) * self.step / _ARC_STEP)
            lines[at] = self.points(np.linspace(first[at], last[at], count), height[at])
        return lines

    def box(self, left: float, low: float, right: float, high: float, **looks: Any) -> Any:
        return mpl("patches").Polygon(self.outline(left, low, right, high), **looks)


@dataclass(frozen=True)
class Circular(Straight):
    branches: Circle

    def axes(self, ax: Axes, figsize: Size | None) -> Axes:
        """The caller may have made a polar Axes, whose coordinates would bend our arcs."""
        if getattr(ax, "name", None) == "polar":
            ax.set_axis_off()
            ax = ax.inset_axes((0, 0, 1, 1))
        font = self.label_size or self.names.default_font() or SMALLEST_FONT
        rim = 1.25 * self.names.lines() * max(font, 6) / POINTS_PER_INCH / self._arc()
        side = max(_USUAL_INCHES, 2 * (max(rim, _USUAL_RADIUS) + self.names.inches_across(font)))
        side = min(side, PAGE_INCHES - 2 * bool(self.legends))
        key = inches_for_key(self.splits, side)
        size = side + width_of(self.legends, side), side + key
        return canvas.given_or_new_axes(ax, size, figsize)

    def draw_around(self, ax: Axes, colours: list[str]) -> tuple[float, float]:
        canvas.bare(ax).set(xticks=[], yticks=[], xlim=(-1, 1), ylim=(-1, 1))
        inches = canvas.settled_inches(ax)
        draw_key(ax, self.branches, self.splits, inches["x"])
        draw_legends(ax, self.legends, min(inches.values()))
        half = min(canvas.settled_inches(ax).values()) / 2
        ax.set_aspect("equal")

        ems = len(self.bars) * (_RING_EMS + _BETWEEN_EMS) + _BETWEEN_EMS
        rings = min(ems * em(), _ROOM_FOR_RINGS * half)
        size = self._font(ax, half, rings)
        labels = self.names.inches_across(size) if size else 0
        radius = max(half - rings - labels, _LEAST_SHARE_OF_TREE * half)
        ax.set(xlim=(-half / radius, half / radius), ylim=(-half / radius, half / radius))
        self._draw_scale(ax)
        self._draw_rings(ax, rings / ems / radius, 0.9 * rings / ems * POINTS_PER_INCH)
        if size and self.names.written:
            self._write_labels(ax, colours, size, 1 + rings / radius, radius)
        return 0.7 * radius * self._arc(), self.branches.ends[0]

    def _arc(self) -> float:
        return float(self.branches.step * len(self.branches.tips))

    def _font(self, ax: Axes, half: float, rings: float) -> float | None:
        """Smaller labels leave a longer rim, so the greatest size that fits is searched for."""
        if self.label_size or not self.names.written:
            return self.label_size
        width = self.names.inches_across(SMALLEST_FONT) / SMALLEST_FONT
        for size in np.linspace(usual_font(), SMALLEST_FONT, 23):
            rim = half - width * size
            fitting = font_for(rim * self._arc(), self.names.lines()) or 0
            if fitting >= size and rim - rings >= _LEAST_SHARE_OF_TREE * half:
                return float(size)
        needed = (
            max(self.names.least_inches() / self._arc(), rings + 1, width * SMALLEST_FONT)
            + width * SMALLEST_FONT
        )
        lacking = max(2 * (needed - half), 1)
        remedy = canvas.advice_to_enlarge(ax, x=lacking, y=lacking)
        self.names.warn_of_crowding(2 * half, remedy)
        return None

    def _draw_scale(self, ax: Axes) -> None:
        circle, (_, _, ticks, cut) = self.branches, self.heights
        low, high = sorted(circle.ends)
        if ticks is None:
            ticks = mpl("ticker").MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high)
            ticks = [tick for tick in ticks if 0.3 < circle.radii(tick) < 0.97]
        looks = {"ha": "center", "va": "center", "fontsize": 0.75 * usual_font(), "color": _SCALE}
        for tick in ticks:
            ax.text(0, circle.radii(tick), f"{tick:g}", **looks)
        canvas.add_lines(
            ax, self._circles(ticks), colors=FAINT, alpha=0.25, linewidths=0.4, zorder=0
        )
        if cut is not None:
            width = 0.8 * canvas.line_width()
            canvas.add_lines(
                ax, self._circles([cut]), colors=canvas.ink(), linestyles=DASHES, linewidths=width
            )

    def _circles(self, heights: list[float]) -> list[Floats]:
        around = np.linspace(-0.5, len(self.branches.tips) - 0.5, 240)
        return [self.branches.points(around, height) for height in heights]

    def _draw_rings(self, ax: Axes, em_in_radii: float, font: float) -> None:
        """Each cell is cut into pieces that are short enough to pass for an arc."""
        pieces = 1 + int(self.branches.step / _ARC_STEP)
        edges = np.arange(len(self.branches.tips) * pieces + 1) / pieces - 0.5
        for at, bar in enumerate(self.bars):
            inner = _BETWEEN_EMS + at * (_RING_EMS + _BETWEEN_EMS)
            radii = 1 + em_in_radii * np.array([[inner], [inner + _RING_EMS]])
            x, y = np.moveaxis(self.branches.at(edges, radii), -1, 0)
            values = np.repeat(bar.values, pieces)[np.newaxis]
            ax.pcolormesh(
                x, y, values, cmap=bar.colormap, norm=bar.norm, edgecolors="face", linewidths=0.05
            )
            looks = {"ha": "center", "va": "center", "fontsize": font, **PLAIN_TEXT}
            ax.text(0, radii.mean(), bar.name, **looks)

    def _write_labels(
        self, ax: Axes, colours: list[str], size: float, rim: float, radius: float
    ) -> None:
        """Each reads outward, and on the left is turned so as not to stand on its head."""
        circle, written = self.branches, np.flatnonzero(self.names.texts)
        gap = 1.2 * size / POINTS_PER_INCH / (rim * radius * circle.step)
        places = written.astype(float)
        if gap > 1 and len(written) < len(circle.tips):
            places, outer = spread(places, gap, 0, len(circle.tips) - 1), rim + 1.6 * em() / radius
            leaders = np.stack([circle.at(written, rim), circle.at(places, outer)], axis=1)
            canvas.add_lines(ax, leaders, colors=canvas.ink(), linewidths=0.5)
            rim = outer
        looks = {"va": "center", "rotation_mode": "anchor", "in_layout": False, **PLAIN_TEXT}
        for at, place in zip(written, places, strict=True):
            angle = np.degrees(circle.angles(place)) % 360
            is_left = 90 < angle < 270
            turned = {"rotation": angle - 180 * is_left, "ha": "right" if is_left else "left"}
            text, colour = self.names.texts[at], readable(colours[at])
            ax.text(*circle.at(place, rim), text, fontsize=size, color=colour, **turned, **looks)
