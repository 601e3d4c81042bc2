"""The figure: its size, its style, and the panels that stand beside an Axes."""

import math
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_number
from pyhclust.messages._extras import import_extra
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import shown

Axes = Any
Size = tuple[float, float]

PAGE_INCHES, _SPARE_INCHES = 12.0, 0.08
_LONGEST_INCHES, MOST_SQUARE_INCHES = 2_000, 24_000
POINTS_PER_INCH = 72
DASHES = (0, (3, 2))

LONGEST_IN_A_PDF, _MOST_POINTS = 200, 1000
# In a figure narrower than this, the fonts are smaller.
_INCHES_FOR_FULL_FONT, _LEAST_FONT_SHARE = 6, 0.6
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


def usual_font() -> float:
    """Of labels. Legends, bars and trees take their size from it."""
    return 0.9 * float(style("font.size"))


def em() -> float:
    """The usual font in inches."""
    return usual_font() / POINTS_PER_INCH


def fonts_for(room: Size | None, font: float | None = None) -> AbstractContextManager[None]:
    """Within it the usual font is the one that was asked for, or else one that suits the room.

    Lines are thinner along with it.
    """
    if font is None:
        share = 1 if room is None else (min(room[0], 1.5 * room[1]) / _INCHES_FOR_FULL_FONT) ** 0.5
        font = usual_font() * min(max(share, _LEAST_FONT_SHARE), 1)
    width = style("lines.linewidth") * min(1, font / usual_font())
    settings = {"font.size": font / 0.9, "lines.linewidth": width}
    context: AbstractContextManager[None] = mpl("pyplot").rc_context(settings)
    return context


def room_of(ax: Axes, figsize: Size | None) -> Size | None:
    """The inches that the caller has given a plot, or None if the plot may choose its size."""
    if ax is None:
        return None if figsize is None else _as_size(figsize)
    if not isinstance(ax, mpl("axes").Axes):
        raise InputError(f"ax must be one matplotlib Axes, not {shown(ax)}.")
    if figsize is not None:
        raise InputError("figsize sizes a new figure, so give ax or figsize, not both.")
    width, height = ax.figure.bbox.size / ax.figure.dpi
    return width * _share_of(ax, "x"), height * _share_of(ax, "y")


def _share_of(ax: Axes, axis: str) -> float:
    """Of its figure, along that axis."""
    if (cell := ax.get_subplotspec()) is None:
        return float(ax.get_position().size["xy".index(axis)])
    rows, columns = cell.get_gridspec().get_geometry()
    return float(len(cell.colspan) / columns if axis == "x" else len(cell.rowspan) / rows)


def advice_to_enlarge(ax: Axes, **lacking: float) -> str:
    """For an Axes that lacks so many inches along x or y. Empty if no figure can be so large."""
    size = [math.ceil(each) for each in ax.figure.figure.get_size_inches()]
    sides = []
    for axis, inches in lacking.items():
        if inches > 0:  # with some to spare, since the margins grow too
            at = "xy".index(axis)
            size[at] += math.ceil((1.1 * inches + 1) / _share_of(ax, axis))
            sides.append(f"{size[at]} inches {('wide', 'high')[at]}")
    if max(size) > LONGEST_IN_A_PDF or math.prod(size) > MOST_SQUARE_INCHES:
        return ""
    how = advice(", with {figsize}", figsize=tuple(size))
    return f"To show them, make the figure {' and '.join(sides)}{how}. "


def line_width(rows: Any = 1) -> Any:
    """Two thirds of the style's width, and less where so many lines would run together."""
    return style("lines.linewidth") / 1.5 * np.clip((80 / rows) ** 0.5, 0.35, 1)


def new_axes(size: Size, figsize: Size | None, **grid: Any) -> Any:
    """A figure of the caller's size, or else of ours, as far as that fits a page."""
    chosen = np.minimum(size, PAGE_INCHES) if figsize is None else _as_size(figsize)
    return mpl("pyplot").subplots(figsize=chosen, layout="constrained", **grid)[1]


def given_or_new_axes(ax: Axes, size: Size, figsize: Size | None) -> Axes:
    room_of(ax, figsize)
    if ax is not None and ax.name != "rectilinear":
        raise InputError(
            f"This plot cannot be drawn on a {ax.name} Axes. For a round tree, give plot "
            "orientation='circular'."
        )
    return new_axes(size, figsize) if ax is None else ax


def settled_inches(ax: Axes) -> dict[str, float]:
    """The length of each axis, once the layout has made room for all that is drawn so far."""
    figure = ax.figure.figure  # the whole figure, if ax is in a subfigure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    return dict(zip("xy", (ax.bbox.size / figure.dpi).tolist(), strict=True))


def shrink_to_fit(ax: Axes, axis: str, needed: list[float]) -> None:
    """Leave so many inches free before and after the Axes, where no layout engine will do that."""
    if _moves_by_itself(ax) or ax.get_axes_locator():
        return
    at, figure, box = "xy".index(axis), ax.figure, ax.get_position().get_points().copy()
    low, high, inches = 0.0, 1.0, figure.bbox.size[at] / figure.dpi
    for other in (_allotted(each).get_points() for each in figure.axes if each is not ax):
        if other[0, 1 - at] < box[1, 1 - at] and other[1, 1 - at] > box[0, 1 - at]:  # it is abreast
            # Each of two neighbours may use half of the room between them.
            if other[1, at] <= box[0, at]:
                low = max(low, (other[1, at] + box[0, at]) / 2)
            elif other[0, at] >= box[1, at]:
                high = min(high, (other[0, at] + box[1, at]) / 2)
    start = max(box[0, at], low + (needed[0] + _SPARE_INCHES) / inches)
    stop = min(box[1, at], high - (needed[1] + _SPARE_INCHES) / inches)
    box[:, at] = start, max(stop, start + _SPARE_INCHES / inches)
    ax.set_position(mpl("transforms").Bbox(box))
    ax.set_in_layout(True)  # so that a later tight_layout still moves it


def _allotted(ax: Axes) -> Any:
    """Its place in the grid, even if it has shrunk within that."""
    return (
        ax.get_subplotspec().get_position(ax.figure) if ax.get_subplotspec() else ax.get_position()
    )


def _moves_by_itself(ax: Axes) -> bool:
    engines = mpl("layout_engine")
    moving = engines.ConstrainedLayoutEngine | engines.TightLayoutEngine
    is_in_a_grid = ax.get_subplotspec() is not None
    return is_in_a_grid and isinstance(ax.figure.figure.get_layout_engine(), moving)


def inches_left(ax: Axes, axis: str, taken: float) -> float:
    """The length of an axis once the layout has made room for so many more inches beside it."""
    now = settled_inches(ax)[axis]
    if not _moves_by_itself(ax):
        return now
    rows, columns = ax.get_subplotspec().get_gridspec().get_geometry()
    share = _share_of(ax, axis)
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


def as_points(given: Any, argument: str, may_be_zero: bool = False) -> float | None:
    """The size of a font, a cell or a tree. None stays None."""
    if given is None:
        return None
    points = as_number(given, argument)
    if not (0 < points < _MOST_POINTS or (may_be_zero and points == 0)):
        raise InputError(
            f"{named(argument)} must be a size in points, such as 8, not {shown(given)}."
        )
    return points


def _as_size(given: Any) -> Size:
    meaning = "a width and a height in inches, such as (7, 5)"
    size = as_pair(given, "figsize", meaning)
    if min(size) <= 0:
        raise InputError(f"{named('figsize')} must be {meaning}, not {shown(given)}.")
    if max(size) > _LONGEST_INCHES or size[0] * size[1] > MOST_SQUARE_INCHES:
        raise InputError(
            f"{named('figsize')} must be in inches, and not in pixels. {size[0]:g} by {size[1]:g} "
            f"is beyond the limits of {_LONGEST_INCHES:,} inches for a side and "
            f"{MOST_SQUARE_INCHES:,} square inches."
        )
    return size
