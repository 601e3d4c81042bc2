"""Labels that stay text, stay distinct, and are never left out in silence."""

import math
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from pyhclust.inputs._labels import Labels, as_index
from pyhclust.inputs._per_object import relabelled
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import printable, warn
from pyhclust.plotting.parts._canvas import (
    PAGE_INCHES,
    POINTS_PER_INCH,
    Axes,
    add_lines,
    advice_to_enlarge,
    beside,
    em,
    ink,
    mpl,
    settled_inches,
    usual_font,
)
from pyhclust.plotting.parts._shades import readable
from pyhclust.runtime._arrays import Floats

# Dollar signs in a label are not mathematics.
PLAIN_TEXT = {"parse_math": False, "usetex": False}
LONGEST_LABEL = 50

SMALLEST_FONT, _LINE_SPACING = 3.5, 1.2
_LEADER_EMS = 1.8
# Text in pixels is a little wider than its outline, because each letter is fitted to the grid.
_HINTING = 1.05


def font_for(inches: float, rows: int) -> float | None:
    """The size at which the labels do not touch, or None if that is too small to read."""
    size = min(usual_font(), inches * POINTS_PER_INCH / max(rows, 1) / _LINE_SPACING)
    return size if size >= SMALLEST_FONT else None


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
    if isinstance(label, tuple):
        return ", ".join(map(str, label))
    return "" if pd.isna(label) is True else str(label)


def spread(places: Floats, gap: float, low: float, high: float) -> Floats:
    """The nearest places, in the same rising order, that are a gap apart and within these ends."""
    from scipy.optimize import isotonic_regression

    steps = np.arange(len(places)) * min(gap, (high - low) / max(len(places) - 1, 1))
    moved: Floats = np.clip(isotonic_regression(places - steps).x, low, high - steps[-1]) + steps
    return moved


class AxisLabels(NamedTuple):
    """The labels along one axis, in the order in which they are drawn. Some may be blank."""

    texts: list[str]
    noun: str = "objects"
    argument: str = "labels"  # the one with which a caller can leave them out
    angle: float = 90  # between a label and the axis

    @classmethod
    def of(cls, texts: Sequence[Any], order: Iterable[int], *about: Any) -> Self:
        return cls(shortened(texts[each] for each in order) if any(texts) else [], *about)

    @property
    def written(self) -> int:
        return len(self.texts) - self.texts.count("")

    def lines(self) -> int:
        """As many upright labels would take the same room along the axis."""
        sine, cosine = self._slant()
        if cosine < 0.01:
            return self.written
        side_by_side = (inches_across(self.texts, POINTS_PER_INCH) + 0.5) / _LINE_SPACING / cosine
        return math.ceil(self.written * min(side_by_side, 1 / (sine or 1e-9)))

    def default_font(self) -> float | None:
        return font_for(min(inches_along(self.lines()), PAGE_INCHES - 1), self.lines())

    def inches_across(self, size: float | None = None) -> float:
        """The room that they need at this size, or else on a figure of the default size."""
        size, (sine, cosine) = size or self.default_font(), self._slant()
        if size is None or not self.written:
            return 0.0
        leaders = _LEADER_EMS * em() * (self.written < len(self.texts))
        width = inches_across(filter(None, self.texts), size)
        return leaders + sine * width + cosine * _LINE_SPACING * size / POINTS_PER_INCH

    def font(self, ax: Axes, axis: str, inches: float, remedy: str | None = None) -> float | None:
        """The size that fits. If none does, the axis says so, and a warning says what to do."""
        size = font_for(inches, self.lines())
        if size is None and self.written:
            getattr(ax, f"set_{axis}label")(f"{self.written:,} {self.noun}", fontsize=usual_font())
            if remedy is None:
                remedy = advice_to_enlarge(ax, **{axis: self.least_inches() - inches})
            self.warn_of_crowding(inches, remedy)
        return size

    def least_inches(self, font: float = SMALLEST_FONT) -> float:
        return self.lines() * _LINE_SPACING * font / POINTS_PER_INCH

    def warn_of_crowding(self, inches: float, remedy: str) -> None:
        hide = advice(f"{{{self.argument}}}", **{self.argument: False})
        warn(
            f"The labels of {self.written:,} {self.noun} do not fit in {inches:.1f} inches, so "
            f"they were left out. {remedy}To leave them out without this warning, give {hide}."
        )

    def draw(
        self,
        ax: Axes,
        axis: str,
        size: float | None,
        colours: Sequence[str] = (),
        positions: Any = None,
    ) -> None:
        """As tick labels, at 0, 1, 2, ... unless they have other positions."""
        ticks = getattr(ax, f"{axis}axis")
        ticks.set_tick_params(length=0)
        if not (size and self.written):
            ticks.set_ticks([])
            return
        drawn = np.flatnonzero(self.texts)
        places = np.asarray(drawn if positions is None else np.take(positions, drawn), float)
        if len(drawn) < len(self.texts):
            places = self._moved_apart(ax, axis, places, size)
        looks = PLAIN_TEXT | (
            self._turned(ticks.get_ticks_position() == "top") if axis == "x" else {}
        )
        ticks.set_ticks(places, [self.texts[at] for at in drawn], fontsize=size, **looks)
        for text, at in zip(
            ticks.get_ticklabels(), drawn.tolist() if colours else (), strict=False
        ):
            text.set_color(readable(colours[at]))

    def _slant(self) -> tuple[float, float]:
        radians = math.radians(self.angle)
        return abs(math.sin(radians)), abs(math.cos(radians))

    def _turned(self, is_above: bool) -> dict[str, Any]:
        """A slanted label has one end at its column."""
        if self.angle % 90 == 0:
            return {"rotation": self.angle}
        end = "right" if (self.angle % 360 < 180) != is_above else "left"
        return {"rotation": self.angle, "ha": end, "va": "center", "rotation_mode": "anchor"}

    def _moved_apart(self, ax: Axes, axis: str, places: Floats, size: float) -> Floats:
        """Where a label is wider than its row, a leader line joins the two."""
        ticks, limits = getattr(ax, f"{axis}axis"), getattr(ax, f"get_{axis}lim")()
        low, high = sorted(limits)
        inches = _LINE_SPACING * size / POINTS_PER_INCH * self.lines() / self.written
        gap = inches * (high - low) / settled_inches(ax)[axis]
        if gap <= 1:
            return places
        moved, side = spread(places, gap, low + gap / 2, high - gap / 2), ticks.get_ticks_position()
        side = {"default": "bottom" if axis == "x" else "left"}.get(side, side)
        pad = ticks.get_major_ticks(1)[0].get_pad()
        panel = beside(ax, side, max(pad - 3.5, 0) / POINTS_PER_INCH, _LEADER_EMS * em())
        ticks.set_tick_params(pad=pad + _LEADER_EMS * usual_font())
        along = np.column_stack([places, places, moved, moved])
        across = np.broadcast_to([0, 0.25, 0.75, 1], along.shape)
        points = np.stack((along, across) if axis == "x" else (across, along), axis=-1)
        add_lines(panel, points, colors=ink(), linewidths=0.5, clip_on=False)
        outward = (0, 1) if side in ("right", "top") else (1, 0)
        panel.set(xlim=outward, ylim=outward, frame_on=False)
        panel.set(**{f"{axis}lim": limits})
        return moved
