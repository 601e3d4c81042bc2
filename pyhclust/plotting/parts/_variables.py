"""Values with the colours that show them: a heatmap's cells, or a known variable such as sex."""

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from numbers import Real
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, Series, spelt_alike
from pyhclust.inputs._per_object import per_object
from pyhclust.messages._wording import counted, listed, shown, warn
from pyhclust.plotting.parts._canvas import mpl
from pyhclust.plotting.parts._colours import Colouring, Palette, as_colormap, listed_colours
from pyhclust.plotting.parts._labels import shortened
from pyhclust.plotting.parts._legends import ColourBar, Legend, Swatches
from pyhclust.plotting.parts._r_colors import CODE, r_codes
from pyhclust.plotting.parts._shades import as_colour, distance_to
from pyhclust.runtime._arrays import Floats

_GRADIENTS = ("Greens", "Purples", "Oranges", "Blues", "RdPu", "YlGnBu")
_MOST_NUMBERED_GROUPS, _LONGEST_NAME = 100, 24
# Missing values get the first of these that is far enough from every other colour of the figure.
_FOR_MISSING, _FAR = ("#bbbbbb", "#777777", "#000000", "#ffffff", "#ff00ff", "#00ff00"), 0.25
_NEARLY_THE_SAME = 0.65


class Variable(NamedTuple):
    name: str
    values: Floats  # numbers, or the codes of categories, from 0. NaN is missing.
    colormap: Any
    norm: Any
    legend: Legend | None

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
    return frame.infer_objects()


class Painter:
    """Colours one variable after another, so that no two share their default colours."""

    def __init__(
        self,
        palettes: Any,
        frames: Sequence[pd.DataFrame],
        groups: Colouring | None = None,
        taken: Sequence[str] = (),
    ):
        """A variable that repeats the `groups` of the branches gets their colours."""
        self._groups, self._taken, self._gradients_used = groups, list(taken), 0
        self._palettes = {} if palettes is None else palettes
        self._painted: list[tuple[Series, Variable]] = []
        if not isinstance(self._palettes, Mapping):
            raise InputError(
                "annotation_colors must be a dict with a palette for each variable, such as "
                "{'sex': {'f': 'teal', 'm': 'gold'}, 'age': 'Greys'}."
            )
        _warn_of_idle_palettes(self._palettes, [name for frame in frames for name in frame])
        for name, column in (each for frame in frames for each in frame.items()):
            if column.dtype == "category" and self._palettes.get(name) is None:  # it cannot yield
                self._taken += Colouring.of(column, None).colours

    def variables(self, frame: pd.DataFrame, palette: Palette = None) -> list[Variable]:
        return [
            self._once(column, self._palettes.get(name, palette)) for name, column in frame.items()
        ]

    def legends(self) -> list[Legend]:
        return [variable.legend for _, variable in self._painted if variable.legend]

    def _once(self, column: Series, palette: Palette) -> Variable:
        """A variable that is shown twice, as on both sides of a square, has one legend."""
        for earlier, variable in self._painted:
            if earlier.name == column.name and earlier.equals(column):
                return variable
        name = shortened([column.name], _LONGEST_NAME)[0]
        paint = self._gradient if _is_measurement(column, palette) else self._distinct
        self._painted.append((column, paint(name, column, palette)))
        return self._painted[-1][1]

    def _distinct(self, name: str, column: Series, palette: Palette) -> Variable:
        found = categories_of(name, column, palette, self._taken)
        is_free = palette is None and column.dtype != "category"
        if is_free and self._groups and self._groups.has_the_groups_of(found):
            found = self._groups
        self._taken += found.colours
        return Variable.of_categories(name, found)

    def _gradient(self, name: str, column: Series, palette: Palette) -> Variable:
        if palette is None:
            gradient = as_colormap(_GRADIENTS[self._gradients_used % len(_GRADIENTS)])
            palette = gradient(np.linspace(0.15, 0.95, 9))  # its palest would be lost on white
            self._gradients_used += 1
        dates = _as_dates(column)
        values = column.to_numpy(float, na_value=np.nan) if dates is None else _seconds(dates)
        low, high = np.min(finite := values[np.isfinite(values)]), np.max(finite)
        bar = ColourBar(name, as_colormap(palette), linear_scale(low, high))
        if dates is not None:
            form = (
                "%Y-%m-%d %H:%M"
                if (dates.dropna() != dates.dropna().normalize()).any()
                else "%Y-%m-%d"
            )
            ends = {low: dates.min().strftime(form), high: dates.max().strftime(form)}
            bar = bar._replace(ticks=list(ends), text_of=lambda value: ends.get(value, ""))
        return Variable.of_numbers(values, bar)


def _warn_of_idle_palettes(palettes: Mapping[Any, Any], variables: list[Any]) -> None:
    """A dict may serve several figures, so a name is suspect only if it is nearly a variable's."""
    idle = [name for name in palettes if name not in variables]
    unserved = {str(name).casefold(): name for name in variables if name not in palettes}
    for name in idle:
        if near := get_close_matches(str(name).casefold(), unserved, 1, _NEARLY_THE_SAME):
            warn(f"annotation_colors names {shown(name)}. Was {shown(unserved[near[0]])} meant?")
            return
    if variables and idle and len(idle) == len(palettes):
        warn(
            f"annotation_colors was ignored, since it names {listed(idle)}, and none of the "
            f"variables {listed(variables)}. It needs a palette for each variable, as in "
            f"{{{shown(variables[0])}: palette}}."
        )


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
    own = [text if CODE.fullmatch(text) else r_codes().get(text) for text in texts]
    if palette is None and all(own) and not any(map(str.isdigit, texts)):
        return found._replace(colours=list(map(as_colour, own)))
    _warn_of_slips(name, texts)
    return found


def linear_scale(low: float, high: float) -> Any:
    margin = 0 if low < high else abs(low) / 2 or 1
    return mpl("colors").Normalize(low - margin, high + margin)


def _is_measurement(column: Series, palette: Palette) -> bool:
    """Dates are. So are numbers, unless they run 1, 2, 3 or 0, 1, 2 and each can have a colour."""
    if isinstance(palette, Mapping) or column.isna().all():
        return False
    if column.dtype.kind not in "iuf":
        return _as_dates(column) is not None
    values = column.dropna().to_numpy(np.float64)
    distinct = np.unique(values)
    are_few = len(distinct) <= min(_MOST_NUMBERED_GROUPS, len(values) - 1)
    are_groups = are_few and distinct[0] in (0, 1) and (np.diff(distinct) == 1).all()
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
