"""Values with the colours that show them: a heatmap's cells, or a known variable such as sex."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series, spelt_alike
from pyhclust.inputs._per_object import per_object
from pyhclust.messages._wording import counted, listed, shown, text_of, warn
from pyhclust.plotting.parts._canvas import mpl
from pyhclust.plotting.parts._colours import Colouring, Palette, listed_colours
from pyhclust.plotting.parts._gradients import as_colormap
from pyhclust.plotting.parts._labels import shortened
from pyhclust.plotting.parts._legends import ColourBar, Legend, Swatches
from pyhclust.plotting.parts._r_colors import CODE, r_codes
from pyhclust.plotting.parts._shades import as_colour, distance_to
from pyhclust.runtime._arrays import Floats

_GRADIENTS = ("Greens", "Purples", "Oranges", "Blues", "RdPu", "YlGnBu")
_MOST_NUMBERED_GROUPS, LONGEST_NAME = 100, 24
# Missing values get the first of these that is far enough from every other colour of the figure.
_FOR_MISSING, _FAR = ("#bbbbbb", "#777777", "#000000", "#ffffff", "#ff00ff", "#00ff00"), 0.25


class Variable(NamedTuple):
    name: str
    values: Floats  # numbers, or the codes of categories, from 0. NaN is missing.
    colormap: Any
    norm: Any
    legend: Legend | None
    chart: str | None = None  # "bar" or "points", for numbers that are drawn without colours

    @classmethod
    def of_numbers(cls, values: Floats, bar: ColourBar) -> Self:
        return cls(bar.title, values, bar.colormap, bar.norm, bar)

    @classmethod
    def of_categories(cls, name: str, found: Colouring) -> Self:
        """Codes of colours explain nothing, and so get no legend."""
        colours, texts = found.colours or ["none"], found.texts()
        legend = None if all(map(CODE.fullmatch, texts)) else Swatches(name, texts, colours)
        values = np.where(found.codes > 0, found.codes - 1, np.nan)
        colormap, norm = (
            mpl("colors").ListedColormap(colours),
            linear_scale(-0.5, len(colours) - 0.5),
        )
        return cls(name, values, colormap, norm, legend)

    @classmethod
    def of_chart(cls, column: Series, style: str) -> Self:
        if column.dtype.kind not in "iuf":
            raise InputError(
                f"The style {style!r} needs numbers, but {shown(column.name)} has none."
            )
        values = column.to_numpy(float, na_value=np.nan)
        return cls(shortened([column.name], LONGEST_NAME)[0], values, None, None, None, style)

    @property
    def is_discrete(self) -> bool:
        return not isinstance(self.legend, ColourBar)

    def colours(self) -> Floats:
        """RGBA for each value."""
        rgba: Floats = self.colormap(
            self.norm(np.ma.masked_where(np.isnan(self.values), self.values))
        )
        return rgba

    def taking(self, index: Any) -> Self:
        return self._replace(values=self.values[index])


class Missing(NamedTuple):
    """The one colour of a figure's missing values."""

    colour: str
    is_used: bool

    @classmethod
    def among(
        cls, variables: Sequence[Variable], given: Any = None, others: Sequence[str] = ()
    ) -> Self:
        is_used = any(np.isnan(each.values).any() for each in variables)
        if given is not None or not is_used:
            return cls(as_colour(_FOR_MISSING[0] if given is None else given), is_used)
        maps = [each.colormap for each in variables]
        taken = [*others, *(colour for each in maps for colour in each(np.arange(each.N)))]
        return cls(max(_FOR_MISSING, key=lambda c: min(distance_to(c, taken), _FAR)), is_used)

    def shown_in(self, variables: Sequence[Variable]) -> list[Variable]:
        return [v._replace(colormap=v.colormap.with_extremes(bad=self.colour)) for v in variables]

    def legends(self) -> list[Legend]:
        return [Swatches("", ["missing"], [self.colour])] if self.is_used else []


def as_annotations(given: Any, labels: Labels, n: int, argument: str) -> pd.DataFrame:
    """A column for each variable, and a row for each object."""
    if given is None:
        return pd.DataFrame(index=range(n))
    if isinstance(given, list) and given and all(map(_is_rgb, given)):
        given = list(map(as_colour, given))
    frame = per_object(given, labels, n, argument)
    if frame.columns.name in ("k", "h"):  # the cuts of cutree
        frame = frame.add_prefix(f"{frame.columns.name} = ")
    frame = frame.infer_objects()
    frame.attrs = given.attrs if isinstance(given, pd.Series) else {}
    return frame


def default_gradient(earlier: int) -> list[str]:
    """For a figure that has so many already. The palest shades would be lost on white."""
    gradient = as_colormap(_GRADIENTS[earlier % len(_GRADIENTS)])
    return list(map(as_colour, gradient(np.linspace(0.15, 0.95, 9))))


def gradient_of(name: str, column: Series, palette: Palette, in_lab: bool) -> Variable:
    dates = _as_dates(column)
    values = column.to_numpy(float, na_value=np.nan) if dates is None else _seconds(dates)
    low, high = np.min(finite := values[np.isfinite(values)]), np.max(finite)
    bar = ColourBar(name, as_colormap(palette, in_lab), linear_scale(low, high))
    if dates is not None:
        has_times = (dates.dropna() != dates.dropna().normalize()).any()
        form = "%Y-%m-%d %H:%M" if has_times else "%Y-%m-%d"
        ends = {low: dates.min().strftime(form), high: dates.max().strftime(form)}
        bar = bar._replace(ticks=list(ends), text_of=lambda value: ends.get(value, ""))
    return Variable.of_numbers(values, bar)


def has_own_colours(column: Series) -> bool:
    return all(map(_own_colour, column.dropna().drop_duplicates()))


def _own_colour(value: Any) -> str | None:
    if _is_rgb(value):
        return as_colour(value)
    text = text_of(value)
    return text if CODE.fullmatch(text) else None if text.isdigit() else r_codes().get(text)


def categories_of(
    name: str, column: Series, palette: Palette, taken: Sequence[str] = ()
) -> Colouring:
    """Each in a colour of its own. If all of them are colours, as WGCNA's modules are, in that."""
    if column.dtype == object:
        column = column.map(lambda value: as_colour(value) if _is_rgb(value) else value)
    found = Colouring.of(column, palette, taken=taken)
    texts = found.texts()
    if _is_too_short(palette, len(texts)):
        raise InputError(
            f"{shown(name) if name else 'The variable'} has {len(texts):,} categories, "
            f"{listed(found.names)}, but its palette has "
            f"{counted(len(set(found.colours)), 'colour')}. Give a colour for each."
        )
    if palette is None and has_own_colours(column):
        return found._replace(colours=[as_colour(_own_colour(n)) for n in found.names], unused={})
    _warn_of_slips(name, texts)
    return found


def linear_scale(low: float, high: float) -> Any:
    margin = 0 if low < high else abs(low) / 2 or 1
    return mpl("colors").Normalize(low - margin, high + margin)


def is_measurement(column: Series, palette: Palette) -> bool:
    """Dates are. So are numbers, unless they count from 1, 0 or -1 and each has a colour."""
    if isinstance(palette, Mapping) or column.isna().all():
        return False
    if column.dtype.kind not in "iuf":
        return _as_dates(column) is not None
    values = column.dropna().to_numpy(np.float64)
    distinct = np.unique(values)
    are_few = len(distinct) <= min(_MOST_NUMBERED_GROUPS, len(values) - 1)
    are_groups = are_few and distinct[0] in (-1, 0, 1) and (np.diff(distinct) == 1).all()
    return bool(np.isfinite(distinct).any()) and (
        not are_groups or _is_too_short(palette, len(distinct))
    )


def _is_too_short(palette: Palette, wanted: int) -> bool:
    is_listed = palette is not None and not isinstance(palette, Mapping)
    return is_listed and len(listed_colours(palette, wanted)) < wanted


def _is_rgb(value: Any) -> bool:
    is_tuple = isinstance(value, tuple) and len(value) in (3, 4)
    return is_tuple and all(isinstance(each, Real) and 0 <= float(each) <= 1 for each in value)


def _as_dates(column: Series) -> pd.DatetimeIndex | None:
    kind = pd.api.types.infer_dtype(column)
    if kind == "period":
        return pd.PeriodIndex(column).to_timestamp()
    return pd.DatetimeIndex(column) if kind in ("datetime64", "datetime", "date") else None


def _seconds(dates: pd.DatetimeIndex) -> Floats:
    return np.asarray((dates - dates.min()).total_seconds())


def _warn_of_slips(name: str, texts: list[str]) -> None:
    for alike in spelt_alike(texts)[:1]:
        warn(
            f"The categories {listed(alike)}{f' of {shown(name)}' * bool(name)} differ only in "
            "case or in their last point, and got different colours. If they are one category, "
            "spell them alike."
        )
