"""The colours of groups and of categories."""

import colorsys
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.plotting.parts._canvas import ink, mpl
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._messages import listed, printable, shown

# A list of colours, a matplotlib colormap or its name, or a colour for each group by name.
Palette: TypeAlias = str | Sequence[Any] | Mapping[Any, Any] | Any

# The first eight can be told apart by colour-blind readers, and all show on white and on black.
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#8f4bab", "#8c564b"),
    *("#8fb032", "#e6194b", "#17becf", "#f5a623", "#5e6ad2", "#2e7d32", "#f28fb1", "#607d8b"),
)
FAINT, MISSING = "#999999", "#bbbbbb"

_GOLDEN_TURN = 0.618034
# A colormap with no more colours than this is a list of distinct ones, and not a gradient.
_MOST_LISTED = 32


class Colouring(NamedTuple):
    """Groups are coded from 1 in the order of their names. Code 0 is for no group."""

    codes: Ints
    names: list[Hashable]
    colours: list[str]

    @classmethod
    def of(
        cls, groups: Series, palette: Palette, order: Ints | None = None, skipped: int = 0
    ) -> Self:
        """With the `order` in which objects stand, groups side by side get different colours."""
        codes, names = _sorted_codes(groups)
        colours = colours_for(names, palette, skipped)
        if order is not None and not isinstance(palette, Mapping):
            colours = _unlike_their_neighbours(colours, codes[order])
        return cls(codes + 1, names, colours)

    @classmethod
    def none(cls, n: int) -> Self:
        return cls(np.zeros(n, np.int64), [], [])

    def has_the_groups_of(self, other: "Colouring") -> bool:
        return self.names == other.names and np.array_equal(self.codes, other.codes)

    def of_codes(self, codes: Ints) -> Any:
        return np.array([ink(), *self.colours])[codes]

    def texts(self) -> list[str]:
        """A whole number that was read from a file as 2.0 is shown as 2."""
        return [
            f"{name:.15g}" if isinstance(name, float) else printable(name) for name in self.names
        ]


def colours_for(names: list[Hashable], palette: Palette, skipped: int = 0) -> list[str]:
    if isinstance(palette, Mapping):
        by_text = {str(name): colour for name, colour in palette.items()}
        found = [palette.get(name, by_text.get(str(name))) for name in names]
        if absent := [name for name, each in zip(names, found, strict=True) if each is None]:
            raise InputError(f"The palette has no colour for {listed(absent)}.")
        return [as_colour(each) for each in found]
    if palette is not None:
        colours = _listed_colours(palette, len(names))
        return [colours[at % len(colours)] for at in range(len(names))]
    # Group 0 of the dynamic cut holds the objects in no cluster, which R draws in grey.
    greys = [FAINT] * (len(names) > 2 and type(names[0]) in (int, float) and names[0] == 0)
    return greys + [_default_colour(skipped + at) for at in range(len(names) - len(greys))]


def as_colour(given: Any) -> str:
    colours = mpl("colors")
    if not colours.is_color_like(given):
        raise InputError(
            f"{shown(given)} is not a colour that matplotlib knows. Use a name such as 'navy', or "
            "a code such as '#1b9e77'."
        )
    return str(colours.to_hex(given, keep_alpha=colours.to_rgba(given)[3] < 1))


def as_colormap(given: Any) -> Any:
    """From a colormap, its name, or the colours to blend. Missing values are grey."""
    colours, known = mpl("colors"), mpl("pyplot").colormaps
    if isinstance(given, str):
        if given not in known:
            raise InputError(
                f"{shown(given)} is not one of matplotlib's colormaps, such as 'viridis', 'RdBu_r' "
                "or 'Set2'."
            )
        given = known[given]
    elif not isinstance(given, colours.Colormap):
        if isinstance(given, Mapping) or not np.iterable(given) or len(given := list(given)) < 2:
            raise InputError(
                f"Numbers need a colormap's name or two or more colours, not {shown(given)}."
            )
        given = colours.LinearSegmentedColormap.from_list("blend", list(map(as_colour, given)))
    return given if given.get_bad()[3] else given.with_extremes(bad=MISSING)


def readable_on(colour: str) -> str:
    brightness = np.dot(mpl("colors").to_rgb(colour), (0.299, 0.587, 0.114))
    return "black" if brightness > 0.65 else "white"


def _sorted_codes(groups: Series) -> tuple[Ints, list[Hashable]]:
    try:
        codes, names = pd.factorize(groups, sort=True)
    except TypeError:  # names of several types have no order
        codes, names = pd.factorize(groups)
    return codes.astype(np.int64), names.tolist()


def _default_colour(at: int) -> str:
    if at < len(COLOURS):
        return COLOURS[at]
    return as_colour(colorsys.hls_to_rgb(at * _GOLDEN_TURN % 1, (0.4, 0.55, 0.68)[at % 3], 0.6))


def _listed_colours(palette: Palette, count: int) -> list[str]:
    if isinstance(palette, str | mpl("colors").Colormap):
        colormap = as_colormap(palette)
        is_list = colormap.N <= _MOST_LISTED
        palette = colormap(np.arange(colormap.N) if is_list else np.linspace(0.1, 0.9, count))
    if not np.iterable(palette) or not (colours := list(palette)):
        raise InputError(
            "A palette must be a list of colours, the name of a colormap, or a dict with a colour "
            f"for each group, not {shown(palette)}."
        )
    return [as_colour(each) for each in colours]


def _unlike_their_neighbours(colours: list[str], row: Ints) -> list[str]:
    """From the left, each group keeps its colour unless a neighbour has it already."""
    available = list(dict.fromkeys(colours))
    if len(available) == len(colours):
        return colours
    neighbours: list[set[int]] = [set() for _ in colours]
    for left, right in np.unique(np.column_stack([row[:-1], row[1:]]), axis=0).tolist():
        neighbours[left].add(right)
        neighbours[right].add(left)
    chosen: dict[int, str] = {}
    for group in pd.unique(row).tolist():
        taken = {chosen.get(other) for other in neighbours[group]}
        free = (each for each in [colours[group], *available] if each not in taken)
        chosen[group] = next(free, colours[group])
    return [chosen[group] for group in range(len(colours))]
