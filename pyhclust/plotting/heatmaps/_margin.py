"""All that stands along the rows or the columns of a heatmap: trees, titles, bars and labels."""

from dataclasses import replace
from functools import cached_property
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.messages._wording import printable, warn
from pyhclust.plotting.heatmaps._description import Description
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._bars import draw_bars, inches_for_bars
from pyhclust.plotting.parts._branches import OPPOSITE, Branches
from pyhclust.plotting.parts._canvas import (
    DASHES,
    PAGE_INCHES,
    POINTS_PER_INCH,
    Axes,
    Size,
    em,
    usual_font,
)
from pyhclust.plotting.parts._cells import MOST_PICTURE_ROWS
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
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._hierarchy import Hierarchy

# In units of the font's size.
_TREE, _TITLES, _BETWEEN, _GAP, _USUAL_CELL, _SCALE = 6, 1.6, 0.3, 0.4, 2.4, 2.5
# As shares of a side's length.
_ROOM_FOR_GAPS, _ROOM_FOR_CHOSEN_GAPS, _ROOM_FOR_TREE = 0.2, 0.7, 0.11
_LONGEST_TITLE = 30
_TITLE = {"ha": "center", "va": "center", "fontweight": "bold", **PLAIN_TEXT}


class Margin:
    def __init__(self, description: Description, axis: str, least_cell: float, room: Size | None):
        """`axis` is "y" for the rows, and "x" for the columns."""
        self.axis, self._prefix = axis, "row" if axis == "y" else "col"
        side, edge = description.sides[axis == "x"], description.edges[axis == "x"]
        self.side, self.edge, self.count = side, edge, len(side.order)
        self._places, self._least_cell, self._room = description.places, least_cell, room
        noun, argument = "rows" if axis == "y" else "columns", f"{self._prefix}_labels"
        self.names = AxisLabels.of(edge.texts, side.order, noun, argument, edge.angle)
        self.font = edge.font or self.names.default_font()  # until the cells have their size
        self._bars = [bar.taking(side.order) for bar in edge.bars]
        groups: Any = [] if side.groups is None else side.groups.iloc[side.order]
        codes, names = pd.factorize(pd.Series(groups))
        self._titles = shortened(edge.slice_titles, _LONGEST_TITLE)
        self._slices = [np.flatnonzero(codes == code) for code in range(len(names))]
        self.gaps = np.union1d(edge.gaps, 1 + np.flatnonzero(np.diff(codes))).astype(int)

    def inches_at(self, at: str) -> float:
        """How far its parts reach out from that side of the cells, or its bars' names along it."""
        if self._at("annotation_names") == at:
            names = [bar.name for bar in self._bars]
            return _BETWEEN * em() + inches_across(names, 0.9 * usual_font())
        if self._at("annotation_names") == OPPOSITE[at]:
            return _SCALE * em() * any(bar.chart for bar in self._bars)
        return self._offset(at, None)

    def _at(self, part: str) -> str:
        return self._places[f"{self._prefix}_{part}"]

    def _offset(self, at: str, wanted: str | None) -> float:
        """The parts of a side stand in this order from the cells outward."""
        beyond_the_labels = ["titles", "tree"] if self._has_numbers() else ["tree", "titles"]
        thicknesses = {
            "annotations": inches_for_bars(self._bars),
            "labels": self._label_inches(),
            "titles": self._title_inches(),
            "tree": self._tree_inches(),
        }
        parts = takewhile(
            lambda part: part != wanted, ["annotations", "labels", *beyond_the_labels]
        )
        return _BETWEEN * em() + sum(thicknesses[part] for part in parts if self._at(part) == at)

    def length(self) -> float:
        """Of the cells and their gaps, if the figure may be as large as they need."""
        gaps = len(self.gaps) * self._gap_inches()
        if self.edge.cell:
            cells = self.count * self.edge.cell / POINTS_PER_INCH
            return cells + min(gaps, cells * self._room_for_gaps() / (1 - self._room_for_gaps()))
        usual = max(min(_USUAL_CELL * em() * self.count, 4.5), inches_along(self.count))
        labels = inches_along(self.names.lines()) * (self.edge.font or usual_font()) / usual_font()
        inches = (
            max(usual, labels) if self.names.written == self.count else max(min(usual, 6), labels)
        )
        return max(inches, self.count * self._least_cell + gaps)

    def positions(self, inches: float) -> Floats:
        """Where each row stands: one step apart, and further at a gap."""
        gap = min(self._gap_inches(), self._room_for_gaps() * inches / max(1, len(self.gaps)))
        if self.edge.gap and gap < 0.99 * self._gap_inches():
            warn("Gaps of this gap_size would leave too little for the cells, so they are smaller.")
        steps = np.arange(self.count)
        in_steps = gap * self.count / (inches - gap * len(self.gaps))
        positions: Floats = steps + np.searchsorted(self.gaps, steps, "right") * in_steps
        return positions

    def settle_font(self, ax: Axes, inches: float, remedy: str) -> None:
        """For rows that together are so many inches long."""
        self.font = self.edge.font or self.names.font(ax, self.axis, 0.98 * inches, remedy)

    def draw(self, ax: Axes, positions: Floats, inches: float) -> dict[str, Axes]:
        """Returns the panels that it has drawn."""
        at, names_at = self._at("annotations"), self._at("annotation_names")
        panels = {
            "annotations": draw_bars(ax, at, self._bars, positions, inches, names_at),
            "tree": self._draw_trees(ax, positions),
            "titles": self._write_titles(ax, positions, inches),
        }
        ticks, at = getattr(ax, f"{self.axis}axis"), self._at("labels")
        ticks.set_ticks_position(at)
        ticks.set_label_position(at)
        under = (self._offset(at, "labels") - _BETWEEN * em()) * POINTS_PER_INCH
        ticks.set_tick_params(pad=canvas.style(f"{self.axis}tick.major.pad") + under)
        self.names.draw(ax, self.axis, self.font, positions=positions)
        ticks.labelpad += under * (not (self.font and self.names.written))
        if self.edge.title is not None:
            ticks.set_label_text(printable(self.edge.title), fontsize=usual_font(), **PLAIN_TEXT)
        return {f"{self._prefix}_{name}": each for name, each in panels.items() if each is not None}

    def _label_inches(self) -> float:
        labels = self.names.inches_across(self.font) if self.font else 0
        has_title = self.edge.title is not None or (self.names.written and not self.font)
        is_between = labels and self._at("labels") in (self._at("tree"), self._at("titles"))
        # Without a title, the same place says how many labels did not fit.
        return labels + (1.7 * bool(has_title) + 0.4 * bool(is_between)) * em()

    def _gap_inches(self) -> float:
        return _GAP * em() if self.edge.gap is None else self.edge.gap / POINTS_PER_INCH

    def _room_for_gaps(self) -> float:
        return _ROOM_FOR_GAPS if self.edge.gap is None else _ROOM_FOR_CHOSEN_GAPS

    def _tree_inches(self) -> float:
        if not self.side.drawn:
            return 0
        if self.edge.tree is not None:
            return self.edge.tree / POINTS_PER_INCH
        across = np.inf if self._room is None else self._room[self.axis == "x"]
        return min(_TREE * em(), _ROOM_FOR_TREE * across)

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
            inches = room if self._room is None else 0.6 * self._room[self.axis == "y"]
        return all(
            len(title) < 3 or inches_across([title], usual_font()) < inches * len(rows) / self.count
            for title, rows in zip(self._titles, self._slices, strict=False)
        )

    def _panel(self, ax: Axes, part: str, thickness: float) -> Axes:
        panel = canvas.beside(ax, at := self._at(part), self._offset(at, part), thickness)
        panel.set_axis_off()
        return panel

    def _draw_trees(self, ax: Axes, positions: Floats) -> Axes:
        """The trees of all the slices are on one scale."""
        if not self._tree_inches():
            return None
        panel, roots = self._panel(ax, "tree", self._tree_inches()), {}
        finest = max(1, self.count // MOST_PICTURE_ROWS)
        for hierarchy, first in sorted(self.side.drawn, key=lambda each: each[0].heights.max()):
            branches = Branches(hierarchy, self._at("tree"))
            branches.move_tips_to(positions[first : first + hierarchy.n])
            branches.draw(
                panel, self._colours_of(branches, first), None, finest, self.count / hierarchy.n
            )
            roots[first] = branches.coordinates[-1], hierarchy.heights[-1]
        branches.frame(panel, "")
        if self.side.of_slices is not None:
            tips = [roots.get(rows[0], (positions[rows[0]], 0)) for rows in self._slices]
            self._join_slices(panel, self.side.of_slices, *np.transpose(tips))
        panel.set(**{f"{self.axis}lim": getattr(ax, f"get_{self.axis}lim")()})
        return panel

    def _colours_of(self, branches: Branches, first: int) -> Any:
        if (colouring := self.edge.branches) is None:
            return _in_ink(branches)
        codes = colouring.codes[self.side.order][first:][branches.hierarchy.layout.starts]
        return colouring.of_codes(branches.node_groups(codes[: branches.hierarchy.n]))

    def _join_slices(
        self, panel: Axes, hierarchy: Hierarchy, places: Floats, roots: Floats
    ) -> None:
        """The tree of the slices' means has a scale of its own, so a dashed line sets it off."""
        floor, shares = 1.1 * roots.max() or 1, hierarchy.heights / (hierarchy.heights.max() or 1)
        raised = replace(hierarchy, heights=floor * (1.05 + 0.35 * shares))
        branches = Branches(raised, self._at("tree"))
        branches.move_tips_to(places)
        branches.heights[branches.tips] = roots
        branches.draw(panel, _in_ink(branches), crowding=self.count / hierarchy.n)
        branches.frame(panel, "", (0, 1.45 * floor))
        across = panel.axhline if self.axis == "x" else panel.axvline
        across(floor, color=FAINT, linestyle=DASHES, linewidth=0.5)

    def _write_titles(self, ax: Axes, positions: Floats, inches: float) -> Axes:
        """Those of thin slices are moved apart."""
        if not self._titles:
            return None
        panel = self._panel(ax, "titles", self._title_inches())
        panel.set(**{f"{self.axis}lim": getattr(ax, f"get_{self.axis}lim")()})
        is_turned = self._titles_run_along == (self.axis == "y") and not self._has_numbers()
        size = 0.9 * (font_for(inches, len(self._titles)) or SMALLEST_FONT)
        places = np.array([positions[rows].mean() for rows in self._slices])
        gap = 1.1 * size / POINTS_PER_INCH * (positions[-1] + 1) / inches
        if (np.diff(places) < gap).any():
            places = spread(places, gap, 0, positions[-1])
        for title, place in zip(self._titles, places, strict=True):
            point = (place, 0.5) if self.axis == "x" else (0.5, place)
            panel.text(*point, title, fontsize=size, rotation=90 if is_turned else 0, **_TITLE)
        return panel


def _in_ink(branches: Branches) -> Any:
    return np.full(len(branches.coordinates), canvas.ink())
