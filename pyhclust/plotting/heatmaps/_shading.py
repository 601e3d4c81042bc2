"""From the values of a heatmap's cells to their colours."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._arguments import as_number, as_several
from pyhclust.messages._terms import named
from pyhclust.messages._wording import printable
from pyhclust.plotting.heatmaps._default_colours import COLOURS_LIKE, LIMITS_LIKE
from pyhclust.plotting.heatmaps._values import Values
from pyhclust.plotting.parts._canvas import as_pair, mpl
from pyhclust.plotting.parts._colours import COLOURS, Palette
from pyhclust.plotting.parts._gradients import as_colormap
from pyhclust.plotting.parts._legends import ColourBar
from pyhclust.plotting.parts._shades import as_colour
from pyhclust.plotting.parts._variables import Variable, categories_of, linear_scale
from pyhclust.runtime._arrays import Floats

_EXTENDS = {
    (False, False): "neither",
    (True, False): "min",
    (False, True): "max",
    (True, True): "both",
}
_FALSE_AND_TRUE = ("#e8e8e8", COLOURS[0])
_MOST_TICKS = 11


class Shading(NamedTuple):
    """The arguments of `heatmap` that have these names."""

    like: str
    cmap: Any
    limits: Any
    breaks: Any
    center: Any
    legend_title: str | None

    @property
    def in_lab(self) -> bool:
        """ComplexHeatmap blends colours in CIE Lab, and the others in RGB."""
        return self.like == "ComplexHeatmap"

    def of(self, values: Values, is_scaled: bool) -> Variable:
        given = [name for name in ("limits", "breaks", "center") if getattr(self, name) is not None]
        usual = "z-score" if is_scaled else "" if values.d is None else "distance"
        title = printable(usual if self.legend_title is None else self.legend_title)
        if given and not values.are_numbers:
            raise InputError(f"{named(given[0])} needs numbers, but the table holds categories.")
        if values.categories is not None and not given:
            found = categories_of(
                title, values.categories, self._palette(values.categories.dtype == "boolean")
            )
            cells = Variable.of_categories(title, found)
            return cells._replace(values=cells.values.reshape(values.table.shape))
        if self.breaks is not None and (others := [each for each in given if each != "breaks"]):
            raise InputError(f"breaks sets the whole colour bar, so leave out {others[0]}.")

        numbers = values.table.values
        present = numbers[np.isfinite(numbers)]
        own = COLOURS_LIKE[self.like] if values.d is None else "Blues_r"
        colours = own if self.cmap is None else self.cmap
        if self.breaks is not None:
            bar = self._bar_with_breaks(title, colours)
        else:
            bar = ColourBar(
                title, as_colormap(colours, self.in_lab), self._norm(present, is_scaled)
            )
        beyond = bool((present < bar.norm.vmin).any()), bool((present > bar.norm.vmax).any())
        return Variable.of_numbers(numbers, bar._replace(extend=_EXTENDS[beyond]))

    def _palette(self, is_boolean: bool) -> Palette:
        if not is_boolean or isinstance(self.cmap, Mapping):
            return self.cmap
        ends = _FALSE_AND_TRUE if self.cmap is None else as_colormap(self.cmap)([0.0, 1.0])
        return dict(zip((False, True), map(as_colour, ends), strict=True))

    def _norm(self, present: Floats, is_scaled: bool) -> Any:
        center = None if self.center is None else as_number(self.center, "center")
        usual = LIMITS_LIKE[self.like]
        low, high = usual(present, is_scaled) if self.limits is None else self._limits()
        if center is None:
            return linear_scale(low, high)
        if self.limits is None and np.isfinite(center):
            reach = max(high - center, center - low)
            return linear_scale(center - reach, center + reach)
        if not low < center < high:
            raise InputError(f"center must lie between the limits, {low:g} and {high:g}.")
        return mpl("colors").TwoSlopeNorm(center, low, high)

    def _limits(self) -> tuple[float, float]:
        meaning = "the least and the greatest value, such as -2 and 2"
        low, high = as_pair(self.limits, "limits", meaning)
        if low >= high:
            raise InputError(f"{named('limits')} must be {meaning}, not {low:g} and {high:g}.")
        return low, high

    def _bar_with_breaks(self, title: str, colours: Any) -> ColourBar:
        """Steps, as in pheatmap. For the others, a colour for each break is blended."""
        breaks = np.array([as_number(each, "breaks") for each in as_several(self.breaks, "breaks")])
        if len(breaks) < 2 or not np.isfinite(breaks).all() or (np.diff(breaks) <= 0).any():
            raise InputError(
                "breaks must be two or more finite, rising numbers, such as [0, 1, 10, 100]. "
                "Values beyond them get the end colours."
            )
        colormap, steps = as_colormap(colours, self.in_lab), np.linspace(0, 1, len(breaks))
        ticks = breaks.tolist() if len(breaks) <= _MOST_TICKS else []
        count = len(self.cmap) if isinstance(self.cmap, list | tuple | np.ndarray) else None
        if count == len(breaks) and self.like != "pheatmap":
            there, back = (
                partial(np.interp, xp=breaks, fp=steps),
                partial(np.interp, xp=steps, fp=breaks),
            )
            norm = mpl("colors").FuncNorm((there, back), breaks[0], breaks[-1])
            return ColourBar(title, colormap, norm, ticks=ticks)
        shades = colormap(np.linspace(0, 1, len(breaks) - 1))
        own = list(map(as_colour, self.cmap)) if count in (len(shades), len(breaks)) else shades
        stepped = mpl("colors").ListedColormap(own[: len(shades)]).with_extremes(over=own[-1])
        breaks[1:] = np.nextafter(breaks[1:], np.inf)  # in R a break belongs to the step below
        norm = mpl("colors").BoundaryNorm(breaks, len(shades))
        return ColourBar(title, stepped, norm, ticks=ticks)
