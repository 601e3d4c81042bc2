"""The figure of a heatmap: cells in the middle, and trees, bars, labels and legends around them."""

import math
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyhclust.errors import InputError
from pyhclust.messages._terms import named
from pyhclust.messages._wording import printable, warn
from pyhclust.plotting.heatmaps._description import Description, Texts
from pyhclust.plotting.heatmaps._margin import Margin
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import PAGE_INCHES, POINTS_PER_INCH, Axes, Size, em, usual_font
from pyhclust.plotting.parts._cells import LEAST_SHAPE_INCHES, draw_cells
from pyhclust.plotting.parts._labels import PLAIN_TEXT, SMALLEST_FONT, inches_across
from pyhclust.plotting.parts._legends import draw_legends, height_of, width_of
from pyhclust.plotting.parts._shades import readable_on
from pyhclust.runtime._arrays import Floats

# In inches.
_LEAST_CELL_WITH_BORDER, _LEAST_SIDE, _PAD = 0.14, 0.5, 0.15
# In units of the usual font.
_TEXT_SHARE, _TITLE, _GAP_TO_LEGENDS = 0.8, 2.2, 1.3
_ENDS = {"x": ("left", "right"), "y": ("bottom", "top")}

_Fixed = dict[str, float]  # the inches of the cells, along each axis for which cell_size sets them


class Drawn(NamedTuple):
    rows: Floats  # the positions of the rows and of the columns, in the order of the figure
    columns: Floats
    axes: dict[str, Axes]
    colorbar: Any


def draw(description: Description, ax: Axes, figsize: Size | None, is_font_chosen: bool) -> Drawn:
    room, sides, texts = canvas.room_of(ax, figsize), description.sides, description.texts
    text_width, text_height = _text_inches(texts, _TEXT_SHARE * usual_font())
    down = Margin(description, "y", 1.4 * text_height, room)
    across = Margin(description, "x", 1.2 * text_width, room)
    around = _Surroundings(description, down, across)
    fixed = {margin.axis: margin.length() for margin in (across, down) if margin.edge.cell}
    if fixed:
        ax = _axes_for_fixed_cells(ax, figsize, around.default_size(), fixed)
    else:
        ax = canvas.given_or_new_axes(ax, around.default_size(), figsize)
    canvas.bare(ax).set(xticks=[], yticks=[])

    # The fonts depend on the size of the cells, which is known once all around them has room.
    width, height = around.make_room(ax, fixed)
    rows, columns = down.positions(height), across.positions(width)
    cell = width / (columns[-1] + 1), height / (rows[-1] + 1)
    cells_of = {"x": (across, cell[0]), "y": (down, cell[1])}
    remedy = _remedy(texts, ax, cells_of, bool(fixed), SMALLEST_FONT)
    for margin, inches in cells_of.values():
        margin.settle_font(ax, inches * margin.count, remedy)
    if is_font_chosen:
        _warn_of_small_labels(
            [down, across], _remedy(None, ax, cells_of, bool(fixed), usual_font())
        )

    order = np.ix_(sides[0].order, sides[1].order)
    cells, axes = description.cells.taking(order), {"cells": ax}
    draw_cells(ax, cells, rows, columns, cell, _border_for(description.border, cell))
    if description.has_frame:
        _frame(ax, np.split(rows, down.gaps), np.split(columns, across.gaps))
    axes |= down.draw(ax, rows, height) | across.draw(ax, columns, width)
    colorbar = around.draw_legends_and_title(ax, width, height)
    if fixed:
        _resize_around(ax, fixed, figsize)
    if texts is not None and (font := _text_font(texts, ax, rows, columns, remedy)):
        _write_in_cells(ax, texts[order], cells.colours(), rows, columns, font)
    return Drawn(rows, columns, axes | ({"colorbar": colorbar.ax} if colorbar else {}), colorbar)


class _Surroundings(NamedTuple):
    """The room that the two margins, the legends and the title take around the cells."""

    description: Description
    down: Margin
    across: Margin

    def default_size(self) -> Size:
        width, height = self.across.length(), self.down.length()
        if not self.across.edge.cell and not self._are_legends_beside():
            width = min(width, PAGE_INCHES - self._taken("x", 0))
        if not self.down.edge.cell:
            height = min(height, PAGE_INCHES - self._taken("y", width))
        return width + self._taken("x", height) + _PAD, height + self._taken("y", width) + _PAD

    def make_room(self, ax: Axes, fixed: _Fixed) -> Size:
        """Returns the width and the height of the cells. The legends' own axis is settled last."""
        inches, other = {}, 0.0
        for axis in "yx" if self._are_legends_beside() else "xy":
            canvas.shrink_to_fit(ax, axis, [self._inches_at(at, other) for at in _ENDS[axis]])
            inches[axis] = fixed.get(axis) or canvas.inches_left(ax, axis, self._taken(axis, other))
            other = max(inches[axis], _LEAST_SIDE)
        if min(inches.values()) < _LEAST_SIDE + 1e-6 and not fixed:
            warn(
                "The trees, labels and legends leave almost no room for the cells. Give a larger "
                f"{named('figsize')}, or fewer annotations."
            )
        width, height = (fixed.get(axis, max(inches[axis], _LEAST_SIDE)) for axis in "xy")
        return width, height

    def draw_legends_and_title(self, ax: Axes, width: float, height: float) -> Any:
        """Returns the colour bar of the cells, if there is one."""
        description, at = self.description, self.description.places["legends"]
        room = self._room_for_legends(height if self._are_legends_beside() else width)
        bars = draw_legends(ax, description.legends, room, at, self._margins_at(at))
        if description.title is not None:
            # A fixed y keeps matplotlib from raising the title above the tree once more.
            under = self._inches_at("top", width) - _TITLE * em()
            looks = {"y": 1, "pad": 6 + under * POINTS_PER_INCH, "fontsize": 1.3 * usual_font()}
            ax.set_title(printable(description.title), **looks, **PLAIN_TEXT)
        pairs = zip(description.legends, bars, strict=True)
        return next((bar for legend, bar in pairs if legend is description.cells.legend), None)

    def _taken(self, axis: str, other: float) -> float:
        """At both ends of this axis, if the cells are so many inches long on the other."""
        return sum(self._inches_at(at, other) for at in _ENDS[axis])

    def _inches_at(self, at: str, along: float) -> float:
        inches, description = self._margins_at(at), self.description
        if at == description.places["legends"] and description.legends:
            measure = width_of if self._are_legends_beside() else height_of
            inches += measure(description.legends, self._room_for_legends(along))
            inches += _GAP_TO_LEGENDS * em() * (at == "top")
        return inches + _TITLE * em() * (at == "top" and description.title is not None)

    def _margins_at(self, at: str) -> float:
        return max(self.down.inches_at(at), self.across.inches_at(at))

    def _are_legends_beside(self) -> bool:
        return self.description.places["legends"] in _ENDS["x"]

    def _room_for_legends(self, cells: float) -> float:
        """They may reach on past the cells, as far as the margin there does."""
        return cells + self._margins_at("bottom" if self._are_legends_beside() else "right")


def _remedy(
    texts: Texts, ax: Axes, cells: dict[str, tuple[Margin, float]], is_fixed: bool, font: float
) -> str:
    """One size at which all the labels and the texts fit. `cells` has a cell's inches."""
    if is_fixed:
        return "To show them, give a greater cell_size. "
    needed = dict(zip("xy", _text_inches(texts, font), strict=True))
    lacking = {
        axis: 1.1 * max(side.names.least_inches(font), side.count * needed[axis])
        - side.count * inches
        for axis, (side, inches) in cells.items()
    }
    return canvas.advice_to_enlarge(ax, **lacking)


def _warn_of_small_labels(margins: list[Margin], remedy: str) -> None:
    for each in margins:
        if (
            each.names.written
            and each.font
            and not each.edge.font
            and each.font < 0.9 * usual_font()
        ):
            warn(
                f"The labels of the {each.names.noun} do not fit at this font_size, so they have "
                f"{each.font:.2g} points. {remedy}To set their size, give "
                f"{each.names.noun[:3]}_font_size."
            )


def _frame(ax: Axes, row_runs: list[Floats], column_runs: list[Floats]) -> None:
    looks = {"fill": False, "color": canvas.ink(), "linewidth": canvas.line_width(), "zorder": 3}
    for rows, columns in product(row_runs, column_runs):
        corner = columns[0] - 0.5, rows[0] - 0.5
        box = canvas.mpl("patches").Rectangle(corner, len(columns), len(rows), **looks)
        ax.add_patch(box).set(clip_on=False, in_layout=False)


def _border_for(border: str | bool | None, cell: Size) -> str | None:
    if border is None:
        return canvas.paper() if min(cell) >= _LEAST_CELL_WITH_BORDER else None
    if border and min(cell) < LEAST_SHAPE_INCHES:
        warn("The cells are so small that borders would hide them, so none were drawn.")
        return None
    return str(border) if border else None


def _text_inches(texts: Texts, font: float) -> Size:
    """The width and the height that the text of any cell needs."""
    if texts is None:
        return 0, 0
    distinct = set(texts.flat)
    lines = sorted({line for text in distinct for line in text.split("\n")}, key=len)
    height = 1.15 * (1 + max(text.count("\n") for text in distinct)) * font / POINTS_PER_INCH
    return 1.1 * inches_across(lines[-50:], font), height


def _text_font(texts: Texts, ax: Axes, rows: Floats, columns: Floats, remedy: str) -> float | None:
    inches = np.array([*canvas.settled_inches(ax).values()])
    for_one_point = np.multiply(_text_inches(texts, 1), [columns[-1] + 1, rows[-1] + 1])
    size = min(_TEXT_SHARE * usual_font(), *(inches / np.maximum(for_one_point, 1e-9)))
    if size < SMALLEST_FONT:
        warn(f"The texts do not fit in the cells, so they were left out. {remedy}".strip())
        return None
    return float(size)


def _write_in_cells(
    ax: Axes, texts: NDArray[Any], colours: Floats, rows: Floats, columns: Floats, font: float
) -> None:
    looks = {"ha": "center", "va": "center_baseline", "in_layout": False, **PLAIN_TEXT}
    for i, j in np.argwhere(texts != ""):
        ink = readable_on(colours[i, j])
        ax.text(columns[j], rows[i], texts[i, j], fontsize=font, color=ink, **looks)


def _axes_for_fixed_cells(ax: Axes, figsize: Size | None, size: Size, fixed: _Fixed) -> Axes:
    if ax is not None:
        raise InputError("cell_size sizes a new figure, so give ax or cell_size, not both.")
    if max(size) > canvas.LONGEST_IN_A_PDF or math.prod(size) > canvas.MOST_SQUARE_INCHES:
        raise InputError(
            f"With this cell_size, the figure would be {size[0]:,.0f} by {size[1]:,.0f} inches. "
            "Give a smaller one, in points, or leave it out."
        )
    free = np.minimum(size, PAGE_INCHES) if figsize is None else figsize
    width, height = (size[at] if axis in fixed else free[at] for at, axis in enumerate("xy"))
    return canvas.new_axes(size, (width, height))


def _resize_around(ax: Axes, fixed: _Fixed, figsize: Size | None) -> None:
    """The figure gets the size at which the cells have theirs. A larger `figsize` adds margins."""
    figure = ax.figure
    for _ in range(3):
        now = canvas.settled_inches(ax)
        figure.set_size_inches(
            figure.get_size_inches() + [fixed.get(a, now[a]) - now[a] for a in "xy"]
        )
    if figsize is not None:
        needed = figure.get_size_inches().copy()
        if (needed > figsize).any():
            warn(
                f"Cells of this size need {needed[0]:.1f} by {needed[1]:.1f} inches, so the figure "
                "is larger than figsize."
            )
        figure.set_size_inches(np.maximum(needed, figsize))
        shares = needed / figure.get_size_inches()
        figure.get_layout_engine().set(rect=(*(1 - shares) / 2, *shares))
