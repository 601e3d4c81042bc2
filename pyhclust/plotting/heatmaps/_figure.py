"""The figure of a heatmap: cells in the middle, and trees, bars, labels and legends around them."""

import math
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
from pyhclust.plotting.parts._legends import draw_legends, width_of
from pyhclust.plotting.parts._shades import readable_on
from pyhclust.runtime._arrays import Floats

# In inches.
_LEAST_CELL_WITH_BORDER, _LEAST_SIDE, _PAD = 0.14, 0.5, 0.15
_TEXT_SHARE = 0.8  # of the usual font

_Fixed = dict[str, float]  # the inches of the cells, along each axis for which cell_size sets them


class Drawn(NamedTuple):
    rows: Floats  # the positions of the rows and of the columns, in the order of the figure
    columns: Floats
    axes: dict[str, Axes]
    colorbar: Any


def draw(description: Description, ax: Axes, figsize: Size | None) -> Drawn:
    room, sides, edges = canvas.room_of(ax, figsize), description.sides, description.edges
    texts, legends = description.texts, description.legends
    text_width, text_height = _text_inches(texts, _TEXT_SHARE * usual_font())
    left = Margin("left", sides[0], edges[0], 1.4 * text_height, room)
    top = Margin("top", sides[1], edges[1], 1.2 * text_width, room)
    fixed = {margin.axis: margin.length() for margin in (top, left) if margin.edge.cell}
    size, right, below = _default_size(description, left, top)
    if fixed:
        ax = _axes_for_fixed_cells(ax, figsize, size, fixed)
    else:
        ax = canvas.given_or_new_axes(ax, size, figsize)
    _prepare(description.title, ax, top)

    # The fonts depend on the size of the cells, which is known once all around them has room.
    width, height = _inches_for_cells(description, ax, left, top, (right, below), fixed)
    rows, columns = left.positions(height), top.positions(width)
    cell = width / (columns[-1] + 1), height / (rows[-1] + 1)
    remedy = _remedy(texts, ax, {"x": (top, cell[0]), "y": (left, cell[1])}, bool(fixed))
    row_font = left.label_font(ax, cell[1] * len(rows), remedy)
    col_font = top.label_font(ax, cell[0] * len(columns), remedy)

    order = np.ix_(sides[0].order, sides[1].order)
    cells, axes = description.cells.taking(order), {"cells": ax}
    draw_cells(ax, cells, rows, columns, cell, _border_for(description.border, cell))
    axes |= left.draw(ax, rows, height, row_font) | top.draw(ax, columns, width, col_font)
    bars = draw_legends(ax, legends, height + below, offset=left.label_inches(row_font, top.bars))
    if fixed:
        _resize_around(ax, fixed, figsize)
    if texts is not None and (font := _text_font(texts, ax, rows, columns, remedy)):
        _write_in_cells(ax, texts[order], cells.colours(), rows, columns, font)
    if description.cells.is_discrete or not legends:
        return Drawn(rows, columns, axes, None)
    return Drawn(rows, columns, axes | {"colorbar": bars[0].ax}, bars[0])


def _inches_for_cells(
    description: Description, ax: Axes, left: Margin, top: Margin, labels: Size, fixed: _Fixed
) -> Size:
    """`labels` are the inches that those take on the right and below."""
    above = top.inches() if description.title is None else 0  # a title has made that room already
    height = canvas.inches_left(ax, "y", above + labels[1])
    # The legends may reach down beside the columns' labels.
    legends = width_of(description.legends, fixed.get("y", max(height, _LEAST_SIDE)) + labels[1])
    width = canvas.inches_left(ax, "x", left.inches() + labels[0] + legends)
    if min(width, height) < _LEAST_SIDE and not fixed:
        warn(
            "The trees, labels and legends leave almost no room for the cells. Give a larger "
            f"{named('figsize')}, or fewer annotations."
        )
    return fixed.get("x", max(width, _LEAST_SIDE)), fixed.get("y", max(height, _LEAST_SIDE))


def _remedy(texts: Texts, ax: Axes, cells: dict[str, tuple[Margin, float]], is_fixed: bool) -> str:
    """One size at which all the labels and the texts fit. `cells` has a cell's inches."""
    if is_fixed:
        return "To show them, give a greater cell_size. "
    needed = dict(zip("xy", _text_inches(texts, SMALLEST_FONT), strict=True))
    lacking = {
        axis: 1.1 * max(side.names.least_inches(), side.count * needed[axis]) - side.count * inches
        for axis, (side, inches) in cells.items()
    }
    return canvas.advice_to_enlarge(ax, **lacking)


def _default_size(description: Description, left: Margin, top: Margin) -> tuple[Size, float, float]:
    """The figure's size, and the inches that the labels take on the right and below."""
    right = left.label_inches(left.edge.font or left.names.default_font(), top.bars)
    below = top.label_inches(top.edge.font or top.names.default_font(), left.bars)
    above = top.inches() + 2.8 * em() * (description.title is not None)
    height = left.length() if left.edge.cell else min(left.length(), PAGE_INCHES - above - below)
    width = left.inches() + top.length() + right + width_of(description.legends, height + below)
    return (width + _PAD, above + height + below + _PAD), right, below


def _prepare(title: str | None, ax: Axes, top: Margin) -> None:
    canvas.bare(ax).set(xticks=[], yticks=[])
    ax.yaxis.tick_right()
    ax.yaxis.set_label_position("right")
    if title is not None:
        # A fixed y keeps matplotlib from raising the title above the tree once more.
        place = {"y": 1, "pad": 6 + top.inches() * POINTS_PER_INCH}
        ax.set_title(printable(title), fontsize=1.3 * usual_font(), **place, **PLAIN_TEXT)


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
