"""What the plots share: figures sized to their labels, and labels that stay text."""

from collections.abc import Sequence
from typing import Any

from pyhclust.runtime._extras import import_extra

Axes = Any

COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#7b3294", "#8c564b")
INK, FAINT = "#333333", "#999999"
# Dollar signs in a label are not mathematics.
PLAIN_TEXT = {"parse_math": False, "usetex": False}

_POINTS_PER_INCH = 72
_LARGEST_FONT, _SMALLEST_FONT, _LINE_SPACING = 9.0, 4.0, 1.25
_MOST_LABELS, _LONGEST_LABEL = 600, 60


def colour_of(group: int) -> str:
    return COLOURS[(group - 1) % len(COLOURS)] if group > 0 else INK


def shortened(labels: Sequence[str]) -> list[str]:
    lines = (" ".join(label.split()) for label in labels)
    return [
        line if len(line) <= _LONGEST_LABEL else f"{line[: _LONGEST_LABEL - 1]}…" for line in lines
    ]


def inches_along(rows: int) -> float:
    """The length of a figure in which this many labels stand side by side, if they can."""
    return min(max(4.0, 1 + 0.16 * rows), 42) if rows <= _MOST_LABELS else 10.0


def inches_across(labels: Sequence[str]) -> float:
    """The room that the longest label needs."""
    font = font_for(inches_along(len(labels)) - 1, len(labels))
    return 0.65 * (font or 0) * max(map(len, labels), default=0) / _POINTS_PER_INCH


def font_for(inches: float, rows: int) -> float | None:
    """The size at which the labels do not touch, or None if that is too small to read."""
    size = min(_LARGEST_FONT, inches * _POINTS_PER_INCH / max(rows, 1) / _LINE_SPACING)
    return size if size >= _SMALLEST_FONT else None


def inches_of(ax: Axes, axis: str) -> float:
    """How long an axis is, or will be once the layout has filled the figure."""
    box = ax.get_subplotspec() if ax.figure.get_layout_engine() else None
    at = "xy".index(axis)
    if box is not None and box.get_geometry()[1 - at] == 1:
        return float(ax.figure.bbox.size[at] / ax.figure.dpi - 1)
    return float(ax.bbox.size[at] / ax.figure.dpi)


def new_axes(width: float, height: float, **grid: Any) -> Any:
    pyplot = import_extra("matplotlib.pyplot", "plot")
    return pyplot.subplots(figsize=(width, height), layout="constrained", **grid)[1]


def label_rows(
    ax: Axes,
    axis: str,
    labels: Sequence[str],
    colours: Sequence[str] = (),
    size: float | None = None,
) -> None:
    """Tick labels at 0, 1, 2, ..., or none if they would not fit."""
    size = size or font_for(inches_of(ax, axis), len(labels))
    shown = labels if size else []
    ticks = getattr(ax, f"{axis}axis")
    ticks.set_ticks(
        range(len(shown)), shown, fontsize=size, rotation=90 * (axis == "x"), **PLAIN_TEXT
    )
    ticks.set_tick_params(length=0)
    for text, colour in zip(ticks.get_ticklabels(), colours, strict=False):
        text.set_color(colour)


def keep_spine(ax: Axes, side: str | None) -> None:
    for name, spine in ax.spines.items():
        spine.set_visible(name == side)


def add_lines(ax: Axes, segments: Any, **style: Any) -> None:
    collections = import_extra("matplotlib.collections", "plot")
    ax.add_collection(collections.LineCollection(segments, **{"linewidths": 1.0} | style))
