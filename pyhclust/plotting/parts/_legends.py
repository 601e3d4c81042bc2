"""Legends and colour bars, in columns beside an Axes, or in rows above or below it."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice
from typing import Any, NamedTuple, Self

import numpy as np

from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, inches_from, ink, mpl, usual_font
from pyhclust.plotting.parts._colours import Colouring
from pyhclust.plotting.parts._labels import PLAIN_TEXT, inches_across, shortened
from pyhclust.plotting.parts._shades import is_pale

MARKERS = "o^sDvP<X>"
_MOST_ENTRIES, _LONGEST_ENTRY = 40, 30
# In units of the font's size.
_LINE, _SWATCH, _BAR_WIDTH, _BAR_HEIGHT, _GAP = 1.5, 1.6, 1.25, 9, 1.4
_LINES_IN_A_ROW = 4.5  # of a legend above or below an Axes


class Swatches(NamedTuple):
    """The legend of a set of groups or categories."""

    title: str
    texts: list[str]
    colours: list[str]
    markers: Sequence[str] = ()

    @classmethod
    def of_groups(cls, colouring: Colouring) -> Self:
        """With each group's size, and with the `MARKERS` in turn."""
        sizes = zip(colouring.texts(), np.bincount(colouring.codes)[1:], strict=True)
        texts = [f"{text} (n = {size:,})" for text, size in sizes]
        return cls("Group", texts, colouring.colours, list(islice(cycle(MARKERS), len(texts))))

    def size(self, room: float) -> tuple[float, float]:
        texts, columns = self._shown_texts(), self._columns(room)
        width = columns * (inches_across(texts, _font()) + _SWATCH * _em()) + (columns - 1) * _em()
        lines = bool(self.title) + math.ceil(len(texts) / columns)
        return max(width, _title_width(self.title)), lines * _LINE * _em()

    def draw(self, ax: Axes, inches: Any, left: float, top: float, room: float) -> None:
        texts = self._shown_texts()
        legend = mpl("legend").Legend(
            ax,
            [self._swatch(at) for at in range(len(texts))],
            ["?"] * len(texts),  # matplotlib would drop a text that starts with an underscore
            title=self.title or None,
            ncols=self._columns(room),
            loc="upper left",
            bbox_to_anchor=(left, top),
            bbox_transform=inches,
            alignment="left",
            frameon=False,
            fontsize=_font(),
            title_fontproperties={"size": _font(), "weight": "bold"},
            handlelength=1.1,
            handleheight=1.1,
            handletextpad=0.5,
            labelspacing=0.3,
            columnspacing=1,
            borderpad=0,
            borderaxespad=0,
        )
        legend.get_title().set(**PLAIN_TEXT)
        for drawn, text in zip(legend.get_texts(), texts, strict=True):
            drawn.set(text=text, **PLAIN_TEXT)
        ax.add_artist(legend).set_clip_on(False)

    def covers(self, other: "Swatches") -> bool:
        return self.texts == other.texts and self.colours[: len(other.colours)] == other.colours

    def _swatch(self, at: int) -> Any:
        colour = self.colours[at] if at < _MOST_ENTRIES else "none"
        outline = 0.5 * (at < _MOST_ENTRIES and is_pale(colour))
        if self.markers:
            looks = {
                "marker": self.markers[at],
                "markeredgecolor": ink(),
                "markeredgewidth": outline,
            }
            return mpl("lines").Line2D([], [], color=colour, linestyle="", **looks)
        return mpl("patches").Patch(facecolor=colour, edgecolor=ink(), linewidth=outline)

    def _shown_texts(self) -> list[str]:
        more = len(self.texts) - _MOST_ENTRIES
        texts = shortened(self.texts[:_MOST_ENTRIES], _LONGEST_ENTRY)
        return texts + [f"and {more:,} more"] * (more > 0)

    def _columns(self, room: float) -> int:
        lines = max(1, int(room / (_LINE * _em())) - 1)
        return math.ceil(min(len(self.texts), _MOST_ENTRIES + 1) / lines)


def _as_text(value: float) -> str:
    return f"{value + 0.0:.6g}".replace("-", "−")


class ColourBar(NamedTuple):
    """The legend of a numeric variable. `extend` names the ends that some values lie beyond."""

    title: str
    colormap: Any
    norm: Any
    extend: str = "neither"
    ticks: Sequence[float] = ()  # by default, a few round numbers
    text_of: Callable[[float], str] = _as_text
    is_level: bool = False

    def size(self, room: float) -> tuple[float, float]:
        if self.is_level:
            height = self._heading() + (_BAR_WIDTH + _LINE) * _em()
            return max(self._length(), _title_width(self.title)), height
        width = (_BAR_WIDTH + 0.9) * _em() + inches_across(
            map(self.text_of, self._ticks()), _font()
        )
        return max(width, _title_width(self.title)), self._heading() + self._height(room)

    def draw(self, ax: Axes, inches: Any, left: float, top: float, room: float) -> Any:
        thickness = _BAR_WIDTH * _em()
        size = (self._length(), thickness) if self.is_level else (thickness, self._height(room))
        panel = ax.inset_axes((left, top - self._heading() - size[1], *size), transform=inches)
        bar = ax.figure.colorbar(
            mpl("cm").ScalarMappable(self.norm, self.colormap),
            cax=panel,
            orientation="horizontal" if self.is_level else "vertical",
            extend=self.extend,
            ticks=self._ticks(),
            spacing="uniform" if self.ticks else "proportional",
            format=mpl("ticker").FuncFormatter(lambda value, _: self.text_of(value)),
        )
        bar.outline.set_linewidth(0.4)
        panel.minorticks_off()
        panel.tick_params(labelsize=_font(), length=2, width=0.4, pad=2)
        looks = {"fontsize": _font(), "fontweight": "bold", "va": "top", **PLAIN_TEXT}
        ax.text(left, top, self.title, transform=inches, **looks)
        return bar

    def _ticks(self) -> list[float]:
        low, high = self.norm.vmin, self.norm.vmax
        ticks = (
            mpl("ticker").MaxNLocator(6, min_n_ticks=3, steps=[1, 2, 5, 10]).tick_values(low, high)
        )
        slack = 1e-9 * (high - low)
        return list(self.ticks or ticks[(ticks >= low - slack) & (ticks <= high + slack)])

    def _length(self) -> float:
        """Of a level bar, under which the ticks' texts stand side by side."""
        widest = inches_across(map(self.text_of, ticks := self._ticks()), _font())
        return max(_BAR_HEIGHT * _em(), len(ticks) * (widest + _em() / 2))

    def _height(self, room: float) -> float:
        return float(np.clip(room - self._heading(), _BAR_HEIGHT * _em() / 2, _BAR_HEIGHT * _em()))

    def _heading(self) -> float:
        return 1.2 * _LINE * _em() * bool(self.title)


Legend = Swatches | ColourBar


def width_of(legends: Sequence[Legend], room: float) -> float:
    """In inches, when each column of legends may be `room` high."""
    return max((left + width for _, left, _, width in _stacked(legends, room)), default=0.0)


def height_of(legends: Sequence[Legend], room: float) -> float:
    """In inches, when they stand in rows that may be `room` wide."""
    return max((top + height for _, _, top, height in _in_rows(legends, room)), default=0.0)


def draw_legends(
    ax: Axes, legends: Sequence[Legend], room: float, side: str = "right", offset: float = 0
) -> list[Any]:
    """`room` is their length along that side.

    Returns matplotlib's colorbar for each `ColourBar`, and None for the others.
    """
    inches = inches_from(ax, (int(side == "right"), int(side != "bottom")))
    if side in ("top", "bottom"):
        start = -offset if side == "bottom" else offset + height_of(legends, room) + _GAP * _em()
        return [
            legend.draw(ax, inches, left, start - top, _row_height())
            for legend, left, top, _ in _in_rows(legends, room)
        ]
    start = offset if side == "right" else -offset - width_of(legends, room) - _GAP * _em()
    return [
        legend.draw(ax, inches, start + left, -top, room)
        for legend, left, top, _ in _stacked(legends, room)
    ]


def _in_rows(
    legends: Sequence[Legend], room: float
) -> Iterator[tuple[Legend, float, float, float]]:
    level = [
        each._replace(is_level=True) if isinstance(each, ColourBar) else each for each in legends
    ]
    sizes = [legend.size(_row_height()) for legend in level]
    for legend, (top, left), (_, height) in zip(level, _flowed(sizes, room), sizes, strict=True):
        yield legend, left, top, height


def _row_height() -> float:
    return _LINES_IN_A_ROW * _LINE * _em()


def _stacked(
    legends: Sequence[Legend], room: float
) -> Iterator[tuple[Legend, float, float, float]]:
    sizes = [legend.size(room)[::-1] for legend in legends]
    for legend, (left, top), (_, width) in zip(legends, _flowed(sizes, room), sizes, strict=True):
        yield legend, left, top, width


def _flowed(sizes: Sequence[tuple[float, float]], room: float) -> Iterator[tuple[float, float]]:
    """From each legend's length and thickness, how far out and how far along the side it starts."""
    gap = _GAP * _em()
    out, along, thickest = gap, 0.0, 0.0
    for length, thickness in sizes:
        if along and along + length > room:
            out, along, thickest = out + thickest + gap, 0.0, 0.0
        yield out, along
        along, thickest = along + length + gap, max(thickest, thickness)


def _font() -> float:
    return 0.9 * usual_font()


def _em() -> float:
    return _font() / POINTS_PER_INCH


def _title_width(title: str) -> float:
    return inches_across([title], 1.15 * _font())  # bold letters are wider
