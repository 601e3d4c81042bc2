"""Labels that stay text, stay distinct, and are never left out in silence."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from pyhclust.inputs._labels import Labels, as_index
from pyhclust.inputs._per_object import relabelled
from pyhclust.plotting.parts._canvas import (
    LONGEST_INCHES,
    PAGE_INCHES,
    POINTS_PER_INCH,
    Axes,
    mpl,
    style,
)
from pyhclust.runtime._messages import printable, warn
from pyhclust.runtime._terms import advice, named

# Dollar signs in a label are not mathematics.
PLAIN_TEXT = {"parse_math": False, "usetex": False}
LONGEST_LABEL = 50

_SMALLEST_FONT, _LINE_SPACING = 3.5, 1.2
# Text in pixels is a little wider than its outline, because each letter is fitted to the grid.
_HINTING = 1.05


def usual_font() -> float:
    return 0.9 * float(style("font.size"))


def font_for(inches: float, rows: int) -> float | None:
    """The size at which the labels do not touch, or None if that is too small to read."""
    size = min(usual_font(), inches * POINTS_PER_INCH / max(rows, 1) / _LINE_SPACING)
    return size if size >= _SMALLEST_FONT else None


def inches_along(rows: int) -> float:
    """The length of an axis that holds this many labels, if a page can hold them."""
    if font_for(PAGE_INCHES - 1, rows) is None:
        return 8.0
    return max(3.0, 1.3 * usual_font() * rows / POINTS_PER_INCH)


def inches_across(texts: Iterable[str], font: float | None) -> float:
    """The width of the widest text."""
    if font is None:
        return 0.0
    measure = mpl("textpath").text_to_path.get_text_width_height_descent
    properties = mpl("font_manager").FontProperties(size=font)
    widest = max((measure(text, properties, ismath=False)[0] for text in texts), default=0)
    return float(_HINTING * widest / POINTS_PER_INCH)


def shortened(labels: Iterable[Any], longest: int = LONGEST_LABEL) -> list[str]:
    """Each on one line of limited length, cut so that labels that differ still differ."""
    lines = [printable(" ".join(str(label).split())) for label in labels]
    too_long = [line for line in dict.fromkeys(lines) if len(line) > longest]
    if not too_long:
        return lines
    # A lineage ends with its most telling part, and other long names may differ anywhere.
    shared, head = len(os.path.commonprefix(too_long)), longest // 4  # noqa: RUF071
    start = max(0, shared - head)
    ways = (
        [f"{line[:head]}…{line[head + 1 - longest :]}" for line in too_long],
        [f"{line[: longest - 1]}…" for line in too_long],
        [f"…{line[start : start + longest - 2]}…" for line in too_long],
    )
    cut = max(ways, key=lambda way: len(set(way)))
    counts, seen, short = Counter(cut), Counter[str](), {}
    for line, text in zip(too_long, cut, strict=True):
        seen[text] += 1
        short[line] = text if counts[text] == 1 else f"{text} [{seen[text]}]"
    return [short.get(line, line) for line in lines]


def chosen_texts(given: Any, labels: Labels, n: int, argument: str) -> list[str]:
    """For an argument that is True for the objects' own labels, False for none, or other labels."""
    if isinstance(given, bool | np.bool_):
        own = range(1, n + 1) if labels is None else labels
        return list(map(_text_of, own)) if given else []
    return list(map(_text_of, as_index(relabelled(given, labels, n, argument), n)))


def _text_of(label: Any) -> str:
    """The levels of a MultiIndex come as a tuple, whose brackets and quotes are only Python's."""
    return ", ".join(map(str, label)) if isinstance(label, tuple) else str(label)


class AxisLabels(NamedTuple):
    """The labels along one axis, in the order in which they are drawn."""

    texts: list[str]
    noun: str = "objects"
    argument: str = "labels"  # the one with which a caller can leave them out

    @classmethod
    def of(cls, texts: Sequence[Any], order: Iterable[int], *about: str) -> Self:
        return cls(shortened(texts[each] for each in order) if len(texts) else [], *about)

    def default_font(self) -> float | None:
        return font_for(min(inches_along(len(self.texts)), PAGE_INCHES - 1), len(self.texts))

    def inches_across(self, size: float | None = None) -> float:
        """The room that they need on a figure of the default size."""
        return inches_across(self.texts, size or self.default_font())

    def font(self, ax: Axes, axis: str, inches: float) -> float | None:
        """The size that fits. If none does, the axis says so, and a warning says what to do."""
        count = len(self.texts)
        size = font_for(inches, count)
        if size is None and count:
            getattr(ax, f"set_{axis}label")(f"{count:,} {self.noun}", fontsize=usual_font())
            needed = math.ceil(count * _LINE_SPACING * 1.2 * _SMALLEST_FONT / POINTS_PER_INCH + 5)
            hide = advice(f"{{{self.argument}}}", **{self.argument: False})
            side = "wide" if axis == "x" else "high"
            show = (
                f"To show them, make the figure {needed:,} inches {side} with {named('figsize')}. "
            )
            warn(
                f"The labels of {count:,} {self.noun} do not fit in {inches:.1f} inches, so they "
                f"were left out. {show * (needed <= LONGEST_INCHES)}To leave them out without "
                f"this warning, give {hide}."
            )
        return size

    def draw(
        self,
        ax: Axes,
        axis: str,
        size: float | None,
        colours: Iterable[str] = (),
        positions: Iterable[float] | None = None,
    ) -> None:
        """As tick labels, at 0, 1, 2, ... unless they have other positions."""
        texts, ticks = self.texts if size else [], getattr(ax, f"{axis}axis")
        at = list(range(len(texts)) if positions is None or not texts else positions)
        ticks.set_ticks(at, texts, fontsize=size, rotation=90 * (axis == "x"), **PLAIN_TEXT)
        ticks.set_tick_params(length=0)
        for text, colour in zip(ticks.get_ticklabels(), colours, strict=False):
            text.set_color(colour)
