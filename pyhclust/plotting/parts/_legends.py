"""Legends and colour bars, stacked in columns beside an Axes."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, inches_from, mpl
from pyhclust.plotting.parts._labels import PLAIN_TEXT, inches_across, shortened, usual_font

_MOST_ENTRIES, _LONGEST_ENTRY = 40, 30
_BAR_WIDTH, _BAR_HEIGHT, _GAP = 0.14, 1.0, 0.16
# In units of the font's size.
_LINE, _SWATCH = 1.5, 1.6


class Swatches(NamedTuple):
    """The legend of a set of groups or categories."""

    title: str
    texts: list[str]
    colours: list[str]
    markers: Sequence[str] = ()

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
        if self.markers:
            return mpl("lines").Line2D([], [], color=colour, marker=self.markers[at], linestyle="")
        return mpl("patches").Patch(facecolor=colour, linewidth=0)

    def _shown_texts(self) -> list[str]:
        more = len(self.texts) - _MOST_ENTRIES
        texts = shortened(self.texts[:_MOST_ENTRIES], _LONGEST_ENTRY)
        return texts + [f"and {more:,} more"] * (more > 0)

    def _columns(self, room: float) -> int:
        lines = max(1, int(room / (_LINE * _em())) - 1)
        return math.ceil(min(len(self.texts), _MOST_ENTRIES + 1) / lines)


class ColourBar(NamedTuple):
    """The legend of a numeric variable. `extend` names the ends that some values lie beyond."""

    title: str
    colormap: Any
    norm: Any
    extend: str = "neither"

    def size(self, room: float) -> tuple[float, float]:
        ticks = _tick_locator().tick_values(self.norm.vmin, self.norm.vmax)
        width = _BAR_WIDTH + 0.1 + inches_across(map(_tick_text, ticks), _font())
        return max(width, _title_width(self.title)), self._heading() + _BAR_HEIGHT

    def draw(self, ax: Axes, inches: Any, left: float, top: float, room: float) -> None:
        bottom = top - self._heading() - _BAR_HEIGHT
        panel = ax.inset_axes((left, bottom, _BAR_WIDTH, _BAR_HEIGHT), transform=inches)
        bar = ax.figure.colorbar(
            mpl("cm").ScalarMappable(self.norm, self.colormap),
            cax=panel,
            extend=self.extend,
            ticks=_tick_locator(),
            format=mpl("ticker").FuncFormatter(lambda value, _: _tick_text(value)),
        )
        bar.outline.set_linewidth(0.4)
        panel.tick_params(labelsize=_font(), length=2, width=0.4, pad=2)
        looks = {"fontsize": _font(), "fontweight": "bold", "va": "top", **PLAIN_TEXT}
        ax.text(left, top, self.title, transform=inches, **looks)

    def _heading(self) -> float:
        return 1.2 * _LINE * _em() * bool(self.title)


Legend = Swatches | ColourBar


def width_of(legends: Sequence[Legend], room: float) -> float:
    """In inches, when each column of legends may be `room` high."""
    return max((left + width for _, left, _, width in _stacked(legends, room)), default=0.0)


def draw_legends(
    ax: Axes, legends: Sequence[Legend], room: float, side: str = "right", offset: float = 0
) -> None:
    inches = inches_from(ax, (1, 1) if side == "right" else (0, 1))
    start = offset if side == "right" else -offset - width_of(legends, room) - _GAP
    for legend, left, top, _ in _stacked(legends, room):
        legend.draw(ax, inches, start + left, -top, room)


def _stacked(
    legends: Sequence[Legend], room: float
) -> Iterator[tuple[Legend, float, float, float]]:
    left, top, widest = _GAP, 0.0, 0.0
    for legend in legends:
        width, height = legend.size(room)
        if top and top + height > room:
            left, top, widest = left + widest + _GAP, 0.0, 0.0
        yield legend, left, top, width
        top, widest = top + height + _GAP, max(widest, width)


def _font() -> float:
    return 0.9 * usual_font()


def _em() -> float:
    return _font() / POINTS_PER_INCH


def _title_width(title: str) -> float:
    return inches_across([title], 1.15 * _font())  # bold letters are wider


def _tick_locator() -> Any:
    return mpl("ticker").MaxNLocator(5, steps=[1, 2, 5, 10])


def _tick_text(value: float) -> str:
    return f"{value + 0.0:.6g}".replace("-", "−")
