"""Known variables, such as a sample's treatment, as bars of colour with their legends."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series
from pyhclust.inputs._per_object import per_object
from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, beside, mpl
from pyhclust.plotting.parts._cells import draw_cells
from pyhclust.plotting.parts._colours import MISSING, Colouring, Palette, as_colormap, colours_for
from pyhclust.plotting.parts._labels import PLAIN_TEXT, shortened, usual_font
from pyhclust.plotting.parts._legends import ColourBar, Legend, Swatches
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._messages import listed

_GRADIENTS = ("Greens", "Purples", "Oranges", "Blues", "RdPu", "YlGnBu")
_MOST_NUMBERED_GROUPS, _LONGEST_NAME = 100, 24
_BETWEEN_BARS, _MARGIN = 0.15, 0.05


class Variable(NamedTuple):
    name: str
    colours: Floats  # RGBA for each object
    legend: Legend
    has_missing: bool


def as_annotations(given: Any, labels: Labels, n: int, argument: str) -> pd.DataFrame:
    """A column for each variable, and a row for each object."""
    if given is None:
        return pd.DataFrame(index=range(n))
    frame = per_object(given, labels, n, argument)
    if frame.columns.name in ("k", "h"):  # the cuts of cutree
        frame = frame.add_prefix(f"{frame.columns.name} = ")
    return frame.infer_objects()


class Painter:
    """Colours one variable after another, so that no two share their default colours."""

    def __init__(
        self,
        palettes: Any,
        frames: Sequence[pd.DataFrame],
        groups: Colouring | None = None,
        colours_used: int = 0,
    ):
        """A variable that repeats the `groups` of the branches gets their colours."""
        self._groups = groups
        self._palettes = {} if palettes is None else palettes
        self._colours_used, self._gradients_used = colours_used, 0
        self._painted: list[tuple[Series, Variable]] = []
        if not isinstance(self._palettes, Mapping):
            raise InputError(
                "annotation_colors must be a dict with a palette for each variable, such as "
                "{'sex': {'f': 'teal', 'm': 'gold'}, 'age': 'Greys'}."
            )
        names = [name for frame in frames for name in frame.columns]
        if unknown := [name for name in self._palettes if name not in names]:
            raise InputError(
                f"annotation_colors names {listed(unknown)}, but the variables are "
                f"{listed(names) or 'none'}."
            )

    def variables(self, frame: pd.DataFrame, palette: Palette = None) -> list[Variable]:
        return [
            self._once(column, self._palettes.get(name, palette)) for name, column in frame.items()
        ]

    def legends(self) -> list[Legend]:
        return [variable.legend for _, variable in self._painted]

    def has_missing(self) -> bool:
        return any(variable.has_missing for _, variable in self._painted)

    def _once(self, column: Series, palette: Palette) -> Variable:
        """A variable that is shown twice, as on both sides of a square, has one legend."""
        for earlier, variable in self._painted:
            if earlier.name == column.name and earlier.equals(column):
                return variable
        name = shortened([column.name], _LONGEST_NAME)[0]
        is_measured = _is_measurement(column) and not isinstance(palette, Mapping)
        colours, legend = (self._gradient if is_measured else self._distinct)(name, column, palette)
        self._painted.append((column, Variable(name, colours, legend, bool(column.isna().any()))))
        return self._painted[-1][1]

    def _distinct(self, name: str, column: Series, palette: Palette) -> tuple[Floats, Legend]:
        found = Colouring.of(column, palette, skipped=self._colours_used)
        if palette is None and self._groups and self._groups.has_the_groups_of(found):
            found = self._groups
        elif palette is None:
            self._colours_used += len(found.names)
            found = _in_their_own_colours(found)
        rgba = mpl("colors").to_rgba_array([MISSING, *found.colours])
        return rgba[found.codes], Swatches(
            name, found.texts() or ["no values"], [*found.colours, MISSING]
        )

    def _gradient(self, name: str, column: Series, palette: Palette) -> tuple[Floats, Legend]:
        if palette is None:
            gradient = as_colormap(_GRADIENTS[self._gradients_used % len(_GRADIENTS)])
            palette = gradient(np.linspace(0.15, 0.95, 9))  # its palest would be lost on white
            self._gradients_used += 1
        values = column.to_numpy(np.float64, na_value=np.nan)
        finite = values[np.isfinite(values)]
        colormap, norm = as_colormap(palette), linear_scale(finite.min(), finite.max())
        return colormap(norm(values)), ColourBar(name, colormap, norm)


def linear_scale(low: float, high: float) -> Any:
    margin = 0 if low < high else abs(low) / 2 or 1
    return mpl("colors").Normalize(low - margin, high + margin)


def missing_legend(colour: Any = MISSING) -> Legend:
    return Swatches("", ["missing"], [colour])


def inches_for_bars(variables: Sequence[Variable]) -> float:
    """The thickness of all the bars, with their distance from the Axes."""
    return len(variables) * 1.35 * usual_font() / POINTS_PER_INCH + _MARGIN * bool(variables)


def draw_bars(
    ax: Axes,
    side: str,
    variables: Sequence[Variable],
    order: Ints,
    positions: Floats,
    names_at: str,
) -> None:
    """A bar for each variable along one side of the Axes, whose limits must be set already."""
    if not variables:
        return
    panel = beside(ax, side, _MARGIN, inches_for_bars(variables) - _MARGIN)
    cells = np.stack([variable.colours[order] for variable in variables])
    bars = np.arange(len(variables), dtype=np.float64) * (1 + _BETWEEN_BARS)
    if side in ("top", "bottom"):
        draw_cells(panel, cells, bars, positions)
        panel.set_xlim(ax.get_xlim())
    else:
        draw_cells(panel, cells.swapaxes(0, 1), positions, bars)
        panel.set_ylim(ax.get_ylim())
    names = panel.yaxis if side in ("top", "bottom") else panel.xaxis
    names.set_ticks_position(names_at)
    looks = {"fontsize": 0.9 * usual_font(), "rotation": 90 * (names is panel.xaxis)}
    names.set_ticks(bars, [variable.name for variable in variables], **looks, **PLAIN_TEXT)
    names.set_tick_params(length=0)


def _is_measurement(column: Series) -> bool:
    """Numbers are, unless they run 1, 2, 3, ... or 0, 1, 2, ..., as the groups of a cut do."""
    if column.dtype.kind not in "iuf":
        return False
    values = column.dropna().to_numpy(np.float64)
    distinct = np.unique(values)
    if not np.isfinite(distinct).any():
        return False
    are_few = len(distinct) <= min(_MOST_NUMBERED_GROUPS, len(values) - 1)
    return not (are_few and distinct[0] in (0, 1) and (np.diff(distinct) == 1).all())


def _in_their_own_colours(found: Colouring) -> Colouring:
    """WGCNA names its modules after their colours, of which matplotlib knows most."""
    known = mpl("colors").CSS4_COLORS
    own = [
        text if re.fullmatch("#[0-9a-fA-F]{6}", text) else known.get(text) for text in found.texts()
    ]
    if 2 * own.count(None) >= len(own):
        return found
    mixed = [mine or default for mine, default in zip(own, found.colours, strict=True)]
    return found._replace(colours=colours_for(found.names, mixed))
