"""Legends and colour bars, stacked in columns beside an Axes."""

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

    def size(self, room: float) -> tuple[float, float]:
        width = (_BAR_WIDTH + 0.9) * _em() + inches_across(
            map(self.text_of, self._ticks()), _font()
        )
        return max(width, _title_width(self.title)), self._heading() + self._height(room)

    def draw(self, ax: Axes, inches: Any, left: float, top: float, room: float) -> Any:
        bottom, height = top - self._heading() - self._height(room), self._height(room)
        panel = ax.inset_axes((left, bottom, _BAR_WIDTH * _em(), height), transform=inches)
        bar = ax.figure.colorbar(
            mpl("cm").ScalarMappable(self.norm, self.colormap),
            cax=panel,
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

    def _height(self, room: float) -> float:
        return float(np.clip(room - self._heading(), _BAR_HEIGHT * _em() / 2, _BAR_HEIGHT * _em()))

    def _heading(self) -> float:
        return 1.2 * _LINE * _em() * bool(self.title)


Legend = Swatches | ColourBar


def width_of(legends: Sequence[Legend], room: float) -> float:
    """In inches, when each column of legends may be `room` high."""
    return max((left + width for _, left, _, width in _stacked(legends, room)), default=0.0)


def draw_legends(
    ax: Axes, legends: Sequence[Legend], room: float, side: str = "right", offset: float = 0
) -> list[Any]:
    """Returns matplotlib's colorbar for each `ColourBar`, and None for the others."""
    inches = inches_from(ax, (1, 1) if side == "right" else (0, 1))
    start = offset if side == "right" else -offset - width_of(legends, room) - _GAP * _em()
    return [
        legend.draw(ax, inches, start + left, -top, room)
        for legend, left, top, _ in _stacked(legends, room)
    ]


def _stacked(
    legends: Sequence[Legend], room: float
) -> Iterator[tuple[Legend, float, float, float]]:
    gap = _GAP * _em()
    left, top, widest = gap, 0.0, 0.0
    for legend in legends:
        width, height = legend.size(room)
        if top and top + height > room:
            left, top, widest = left + widest + gap, 0.0, 0.0
        yield legend, left, top, width
        top, widest = top + height + gap, max(widest, width)


def _font() -> float:
    return 0.9 * usual_font()


def _em() -> float:
    return _font() / POINTS_PER_INCH


def _title_width(title: str) -> float:
    return inches_across([title], 1.15 * _font())  # bold letters are wider
