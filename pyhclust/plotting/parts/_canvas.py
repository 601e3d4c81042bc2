"""The figure: its size, its style, and the panels that stand beside an Axes."""

from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.runtime._arguments import as_number
from pyhclust.runtime._extras import import_extra
from pyhclust.runtime._messages import shown
from pyhclust.runtime._terms import named

Axes = Any
Size = tuple[float, float]

PAGE_INCHES = 12.0
LONGEST_INCHES, _MOST_SQUARE_INCHES = 2_000, 24_000
POINTS_PER_INCH = 72
DASHES = (0, (3, 2))

_CORNERS = {"left": (0, 0), "bottom": (0, 0), "right": (1, 0), "top": (0, 1)}


def mpl(module: str) -> Any:
    """A module of matplotlib, which only the extra `plot` installs."""
    return import_extra(f"matplotlib.{module}", "plot")


def style(name: str) -> Any:
    return import_extra("matplotlib", "plot").rcParams[name]


def ink() -> str:
    """The colour of text in the present style, which is sure to show on its background."""
    return str(mpl("colors").to_hex(style("text.color")))


def paper() -> Any:
    return style("axes.facecolor")


def line_width(rows: Any = 1) -> Any:
    """Two thirds of the style's width, and less where so many lines would run together."""
    return style("lines.linewidth") / 1.5 * np.clip((80 / rows) ** 0.5, 0.35, 1)


def new_axes(size: Size, figsize: Size | None, **grid: Any) -> Any:
    """A figure of the caller's size, or else of ours, as far as that fits a page."""
    chosen = np.minimum(size, PAGE_INCHES) if figsize is None else _as_size(figsize)
    return mpl("pyplot").subplots(figsize=chosen, layout="constrained", **grid)[1]


def given_or_new_axes(ax: Axes, size: Size, figsize: Size | None) -> Axes:
    if ax is None:
        return new_axes(size, figsize)
    if not isinstance(ax, mpl("axes").Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {shown(ax)}.")
    if figsize is not None:
        raise InputError("figsize sizes a new figure, so give ax or figsize, not both.")
    return ax


def settled_inches(ax: Axes) -> dict[str, float]:
    """The length of each axis, once the layout has made room for all that is drawn so far."""
    figure = ax.figure.figure  # the whole figure, if ax is in a subfigure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    return dict(zip("xy", (ax.bbox.size / figure.dpi).tolist(), strict=True))


def inches_left(ax: Axes, axis: str, taken: float) -> float:
    """The length of an axis once the layout has made room for so many more inches beside it."""
    now, cell, engines = settled_inches(ax)[axis], ax.get_subplotspec(), mpl("layout_engine")
    moving = engines.ConstrainedLayoutEngine | engines.TightLayoutEngine
    if cell is None or not isinstance(ax.figure.figure.get_layout_engine(), moving):
        return now
    rows, columns = cell.get_gridspec().get_geometry()
    share = len(cell.colspan) / columns if axis == "x" else len(cell.rowspan) / rows
    # Panels along the axis share the loss. Those abreast share margins, which may be wide already.
    abreast = rows if axis == "x" else columns
    least_loss = share * taken if abreast == 1 else 0
    if_all_alike = share * ax.figure.bbox.size["xy".index(axis)] / ax.figure.dpi - taken
    return float(np.clip(if_all_alike, now - taken, now - least_loss))


def inches_from(ax: Axes, corner: tuple[int, int]) -> Any:
    """Coordinates in inches, counted from a corner of the Axes wherever that may move."""
    return ax.figure.dpi_scale_trans + mpl("transforms").ScaledTranslation(*corner, ax.transAxes)


def beside(ax: Axes, side: str, offset: float, thickness: float) -> Axes:
    """An empty panel along one side of the Axes, so many inches away and so many thick."""
    inches, blend = inches_from(ax, _CORNERS[side]), mpl("transforms").blended_transform_factory
    start = offset if side in ("right", "top") else -offset - thickness
    if side in ("left", "right"):
        panel = ax.inset_axes((start, 0, thickness, 1), transform=blend(inches, ax.transAxes))
    else:
        panel = ax.inset_axes((0, start, 1, thickness), transform=blend(ax.transAxes, inches))
    panel.set(xticks=[], yticks=[])
    return bare(panel)


def bare(ax: Axes, *spines: str) -> Axes:
    """Without a grid, and with only these sides of the frame."""
    ax.grid(False)
    ax.minorticks_off()
    for name, spine in ax.spines.items():
        spine.set_visible(name in spines)
    return ax


def add_lines(ax: Axes, segments: Any, **looks: Any) -> None:
    looks = {"linewidths": line_width()} | looks
    ax.add_collection(mpl("collections").LineCollection(segments, **looks))


def as_pair(given: Any, argument: str, meaning: str) -> tuple[float, float]:
    values = [] if isinstance(given, str) or not np.iterable(given) else list(given)
    numbers = [as_number(each, f"Each of {named(argument)}") for each in values]
    if len(numbers) != 2 or not np.isfinite(numbers).all():
        raise InputError(f"{named(argument)} must be {meaning}, not {shown(given)}.")
    return numbers[0], numbers[1]


def _as_size(given: Any) -> Size:
    meaning = "a width and a height in inches, such as (7, 5)"
    size = as_pair(given, "figsize", meaning)
    if min(size) <= 0:
        raise InputError(f"{named('figsize')} must be {meaning}, not {shown(given)}.")
    if max(size) > LONGEST_INCHES or size[0] * size[1] > _MOST_SQUARE_INCHES:
        raise InputError(
            f"{named('figsize')} must be in inches, and not in pixels. {size[0]:g} by {size[1]:g} "
            f"is beyond the limits of {LONGEST_INCHES:,} inches for a side and "
            f"{_MOST_SQUARE_INCHES:,} square inches."
        )
    return size
