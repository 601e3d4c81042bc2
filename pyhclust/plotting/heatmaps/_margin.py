"""All that stands along the rows or the columns of a heatmap: trees, titles, bars and labels."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.messages._wording import printable, text_of
from pyhclust.ordering._sides import Side
from pyhclust.plotting.heatmaps._description import Edge
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import Branches
from pyhclust.plotting.parts._canvas import (
    DASHES,
    PAGE_INCHES,
    POINTS_PER_INCH,
    Axes,
    Size,
    em,
    usual_font,
)
from pyhclust.plotting.parts._cells import MOST_PICTURE_ROWS, draw_bars, inches_for_bars
from pyhclust.plotting.parts._colours import FAINT
from pyhclust.plotting.parts._labels import (
    PLAIN_TEXT,
    SMALLEST_FONT,
    AxisLabels,
    font_for,
    inches_across,
    inches_along,
    shortened,
    spread,
)
from pyhclust.plotting.parts._variables import Variable
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._hierarchy import Hierarchy

# In units of the font's size.
_TREE, _TITLES, _BETWEEN, _GAP, _USUAL_CELL = 6, 1.6, 0.3, 0.4, 2.4
# As shares of a side's length.
_ROOM_FOR_GAPS, _ROOM_FOR_TREE = 0.2, 0.11
_LONGEST_TITLE = 30
_TITLE = {"ha": "center", "va": "center", "fontweight": "bold", **PLAIN_TEXT}


class Margin:
    def __init__(self, at: str, side: Side, edge: Edge, least_cell: float, room: Size | None):
        """`at` is "left" for the rows, and "top" for the columns."""
        self.at, self.axis = at, "y" if at == "left" else "x"
        self.side, self.edge, self.count = side, edge, len(side.order)
        self._least_cell, self._room = least_cell, room
        noun, argument = ("rows", "row_labels") if at == "left" else ("columns", "col_labels")
        self.names = AxisLabels.of(edge.texts, side.order, noun, argument, edge.angle)
        self.bars = [bar.taking(side.order) for bar in edge.bars]
        groups: Any = [] if side.groups is None else side.groups.iloc[side.order]
        codes, names = pd.factorize(pd.Series(groups))
        self._titles = shortened(map(text_of, names), _LONGEST_TITLE)
        self._slices = [np.flatnonzero(codes == code) for code in range(len(names))]
        self._gaps = np.union1d(edge.gaps, 1 + np.flatnonzero(np.diff(codes))).astype(int)

    def inches(self) -> float:
        """The thickness of the trees, the titles and the bars."""
        return self._up_to_the_bars() + self._title_inches() + self._tree_inches()

    def length(self) -> float:
        """Of the cells and their gaps, if the figure may be as large as they need."""
        gaps = len(self._gaps) * _GAP * em()
        if self.edge.cell:
            cells = self.count * self.edge.cell / POINTS_PER_INCH
            return cells + min(gaps, cells * _ROOM_FOR_GAPS / (1 - _ROOM_FOR_GAPS))
        usual = max(min(_USUAL_CELL * em() * self.count, 4.5), inches_along(self.count))
        labels = inches_along(self.names.lines()) * (self.edge.font or usual_font()) / usual_font()
        inches = (
            max(usual, labels) if self.names.written == self.count else max(min(usual, 6), labels)
        )
        return max(inches, self.count * self._least_cell + gaps)

    def positions(self, inches: float) -> Floats:
        """Where each row stands: one step apart, and further at a gap."""
        gap = min(_GAP * em(), _ROOM_FOR_GAPS * inches / max(1, len(self._gaps)))
        steps = np.arange(self.count)
        in_steps = gap * self.count / (inches - gap * len(self._gaps))
        positions: Floats = steps + np.searchsorted(self._gaps, steps, "right") * in_steps
        return positions

    def label_font(self, ax: Axes, inches: float, remedy: str) -> float | None:
        """For rows that together are so many inches long."""
        return self.edge.font or self.names.font(ax, self.axis, 0.98 * inches, remedy)

    def label_inches(self, font: float | None, bars: list[Variable]) -> float:
        """The room for the labels, and for the names of the other side's `bars` next to them."""
        labels = self.names.inches_across(font) if font else 0
        has_title = self.edge.title is not None or (self.names.written and not font)
        labels += 1.7 * em() * bool(has_title)  # which otherwise says how many did not fit
        names = inches_across([bar.name for bar in bars], 0.9 * usual_font())
        return _BETWEEN * em() + max(labels, names)

    def draw(
        self, ax: Axes, positions: Floats, inches: float, font: float | None
    ) -> dict[str, Axes]:
        """Returns the panels that it has drawn."""
        side, names_at = ("row", "bottom") if self.at == "left" else ("col", "right")
        panels = {
            f"{side}_annotations": draw_bars(ax, self.at, self.bars, positions, inches, names_at),
            f"{side}_tree": self._draw_trees(ax, positions),
            f"{side}_titles": self._write_titles(ax, positions, inches),
        }
        self.names.draw(ax, self.axis, font, positions=positions)
        if self.edge.title is not None:
            looks = {"fontsize": usual_font(), **PLAIN_TEXT}
            getattr(ax, f"set_{self.axis}label")(printable(self.edge.title), **looks)
        return {name: panel for name, panel in panels.items() if panel is not None}

    def _tree_inches(self) -> float:
        if not self.side.drawn:
            return 0
        if self.edge.tree is not None:
            return self.edge.tree / POINTS_PER_INCH
        across = np.inf if self._room is None else self._room[self.at == "top"]
        return min(_TREE * em(), _ROOM_FOR_TREE * across)

    def _up_to_the_bars(self) -> float:
        return inches_for_bars(self.bars) + _BETWEEN * em()

    def _has_numbers(self) -> bool:
        """They stand between the tree and the cells, while longer titles stand beyond the tree."""
        return all(len(title) < 3 for title in self._titles)

    def _title_inches(self) -> float:
        if self._titles_run_along:
            return _TITLES * em() * bool(self._titles)
        return inches_across(self._titles, usual_font()) + _BETWEEN * em()

    @cached_property
    def _titles_run_along(self) -> bool:
        """Whether each is shorter than its slice. If not, all stand across the side."""
        inches = self.length()
        if not self.edge.cell:  # a guess at what the margins will leave
            room = min(inches, 0.8 * PAGE_INCHES)
            inches = room if self._room is None else 0.6 * self._room[self.at == "left"]
        return all(
            len(title) < 3 or inches_across([title], usual_font()) < inches * len(rows) / self.count
            for title, rows in zip(self._titles, self._slices, strict=True)
        )

    def _panel(self, ax: Axes, offset: float, thickness: float) -> Axes:
        panel = canvas.beside(ax, self.at, offset, thickness)
        panel.set_axis_off()
        return panel

    def _draw_trees(self, ax: Axes, positions: Floats) -> Axes:
        """The trees of all the slices are on one scale."""
        if not self._tree_inches():
            return None
        offset = self._up_to_the_bars() + self._title_inches() * self._has_numbers()
        panel, roots = self._panel(ax, offset, self._tree_inches()), {}
        finest = max(1, self.count // MOST_PICTURE_ROWS)
        for hierarchy, first in sorted(self.side.drawn, key=lambda each: each[0].heights.max()):
            branches = Branches(hierarchy, self.at)
            branches.move_tips_to(positions[first : first + hierarchy.n])
            branches.draw(panel, _in_ink(branches), None, finest, self.count / hierarchy.n)
            roots[first] = branches.coordinates[-1], hierarchy.heights[-1]
        branches.frame(panel, "")
        if self.side.of_slices is not None:
            tips = [roots.get(rows[0], (positions[rows[0]], 0)) for rows in self._slices]
            self._join_slices(panel, self.side.of_slices, *np.transpose(tips))
        panel.set(**{f"{self.axis}lim": getattr(ax, f"get_{self.axis}lim")()})
        return panel

    def _join_slices(
        self, panel: Axes, hierarchy: Hierarchy, places: Floats, roots: Floats
    ) -> None:
        """The tree of the slices' means has a scale of its own, so a dashed line sets it off."""
        floor, shares = 1.1 * roots.max() or 1, hierarchy.heights / (hierarchy.heights.max() or 1)
        branches = Branches(replace(hierarchy, heights=floor * (1.05 + 0.35 * shares)), self.at)
        branches.move_tips_to(places)
        branches.heights[branches.tips] = roots
        branches.draw(panel, _in_ink(branches), crowding=self.count / hierarchy.n)
        branches.frame(panel, "", (0, 1.45 * floor))
        across = panel.axhline if self.at == "top" else panel.axvline
        across(floor, color=FAINT, linestyle=DASHES, linewidth=0.5)

    def _write_titles(self, ax: Axes, positions: Floats, inches: float) -> Axes:
        """Those of thin slices are moved apart."""
        if not self._titles:
            return None
        offset = self._up_to_the_bars() + (0 if self._has_numbers() else self._tree_inches())
        panel = self._panel(ax, offset, self._title_inches())
        panel.set(**{f"{self.axis}lim": getattr(ax, f"get_{self.axis}lim")()})
        is_turned = self._titles_run_along == (self.at == "left") and not self._has_numbers()
        size = 0.9 * (font_for(inches, len(self._titles)) or SMALLEST_FONT)
        places = np.array([positions[rows].mean() for rows in self._slices])
        gap = 1.1 * size / POINTS_PER_INCH * (positions[-1] + 1) / inches
        if (np.diff(places) < gap).any():
            places = spread(places, gap, 0, positions[-1])
        for title, place in zip(self._titles, places, strict=True):
            point = (place, 0.5) if self.at == "top" else (0.5, place)
            panel.text(*point, title, fontsize=size, rotation=90 if is_turned else 0, **_TITLE)
        return panel


def _in_ink(branches: Branches) -> Any:
    return np.full(len(branches.coordinates), canvas.ink())
