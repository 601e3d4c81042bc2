"""The colours of groups and of categories."""

import colorsys
import zlib
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import listed, shown, text_of
from pyhclust.plotting.parts._canvas import ink, mpl
from pyhclust.plotting.parts._shades import as_colour, distance_to
from pyhclust.runtime._arrays import Ints

# A list of colours, a matplotlib colormap or its name, or a colour for each group by name.
Palette: TypeAlias = str | Sequence[Any] | Mapping[Any, Any] | Any

# The first eight can be told apart by colour-blind readers, and all show on white and on black.
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#b8860b", "#56b4e9", "#8f4bab", "#8c564b"),
    *("#8fb032", "#e6194b", "#17becf", "#f5a623", "#5e6ad2", "#2e7d32", "#f28fb1", "#607d8b"),
)
P_VALUE_COLOURS = {"au": COLOURS[1], "bp": COLOURS[2]}
FAINT = "#999999"

_GOLDEN_TURN = 0.618034
_ALIKE = 0.15
_TINTS = (0, 0.25, 0.45)  # shares of white
# A colormap with no more colours than this is a list of distinct ones, and not a gradient.
_MOST_LISTED = 32


class Colouring(NamedTuple):
    """Groups are coded from 1 in the order of their names. Code 0 is for no group."""

    codes: Ints
    names: list[Hashable]
    colours: list[str]
    has_unassigned: bool = False  # then code 1 is the dynamic cut's group 0, which is no cluster

    @classmethod
    def of(
        cls, groups: Series, palette: Palette, order: Ints | None = None, taken: Sequence[str] = ()
    ) -> Self:
        """With the `order` in which objects stand, groups side by side get different colours.

        The default colours are unlike those that are `taken`.
        """
        codes, names = _sorted_codes(groups)
        has_unassigned = _has_unassigned(groups, names)
        levels = groups.cat.categories.tolist() if groups.dtype == "category" else None
        if isinstance(palette, Mapping):
            colours = _named_colours(names, palette)
        elif levels and len(own := _colours_of_levels(groups.name, levels, palette)) >= len(levels):
            colours = [FAINT] * (has_unassigned and palette is None)
            colours += [own[at] for at in pd.Index(levels).get_indexer(names[len(colours) :])]
        elif palette is None:
            greys = [FAINT] * has_unassigned
            colours = greys + _default_colours(len(names) - len(greys), taken)
        else:
            own = listed_colours(palette, len(names))
            colours = [own[at % len(own)] for at in range(len(names))]
        if order is not None and not isinstance(palette, Mapping):
            colours = _unlike_their_neighbours(colours, codes[order])
        return cls(codes + 1, names, colours, has_unassigned)

    @classmethod
    def none(cls, n: int) -> Self:
        return cls(np.zeros(n, np.int64), [], [])

    def has_the_groups_of(self, other: "Colouring") -> bool:
        return self.names == other.names and np.array_equal(self.codes, other.codes)

    def is_cluster(self, codes: Any) -> Any:
        return codes > self.has_unassigned

    def of_codes(self, codes: Ints) -> Any:
        return np.array([ink(), *self.colours])[codes]

    def texts(self) -> list[str]:
        return list(map(text_of, self.names))


def as_colormap(given: Any) -> Any:
    """From a colormap, its name, or the colours to blend."""
    colours, known = mpl("colors"), mpl("pyplot").colormaps
    if isinstance(given, colours.Colormap):
        return given
    if isinstance(given, str):
        if given not in known:
            raise InputError(
                f"{shown(given)} is not one of matplotlib's colormaps, such as 'viridis', 'RdBu_r' "
                "or 'Set2'."
            )
        return known[given]
    if isinstance(given, Mapping) or not np.iterable(given) or len(given := list(given)) < 2:
        raise InputError(
            f"Numbers need a colormap's name or two or more colours, not {shown(given)}."
        )
    return colours.LinearSegmentedColormap.from_list("blend", list(map(as_colour, given)))


def listed_colours(palette: Palette, wanted: int) -> list[str]:
    """A list's own colours, however many, or as many as are wanted from along a gradient."""
    if isinstance(palette, str | mpl("colors").Colormap):
        colormap = as_colormap(palette)
        is_list = colormap.N <= _MOST_LISTED
        palette = colormap(np.arange(colormap.N) if is_list else np.linspace(0.1, 0.9, wanted or 1))
    if not np.iterable(palette) or not (colours := list(palette)):
        raise InputError(
            "A palette must be a list of colours, the name of a colormap, or a dict with a colour "
            f"for each group, not {shown(palette)}."
        )
    return [as_colour(each) for each in colours]


def _sorted_codes(groups: Series) -> tuple[Ints, list[Hashable]]:
    try:
        codes, names = pd.factorize(groups, sort=True)
    except TypeError:  # names of several types have no order
        codes, names = pd.factorize(groups)
    return codes.astype(np.int64), names.tolist()


def _has_unassigned(groups: Series, names: list[Hashable]) -> bool:
    """Of just two groups, 0 and 1 usually mean no and yes, unless the dynamic cut made them."""
    has_zero = bool(names) and type(names[0]) in (int, float) and names[0] == 0
    return has_zero and (len(names) > 2 or "unassigned" in groups.attrs)


def _named_colours(names: list[Hashable], palette: Mapping[Any, Any]) -> list[str]:
    """The names of a vector in R are text, so "1" serves for 1 and 1.0, and "TRUE" for True."""
    by_text = {text_of(name): colour for name, colour in palette.items()}
    by_text |= {text.title(): by_text[text] for text in ("TRUE", "FALSE") if text in by_text}
    found = [
        palette.get(name, by_text.get(text_of(name), by_text.get(str(name)))) for name in names
    ]
    if absent := [name for name, each in zip(names, found, strict=True) if each is None]:
        raise InputError(f"The palette has no colour for {listed(absent)}.")
    return [as_colour(each) for each in found]


def _colours_of_levels(name: Hashable, levels: list[Hashable], palette: Palette) -> list[str]:
    """They depend on a Categorical's name and levels alone, and so are the same in every figure.

    Those choose the first colour and its tint, so that two variables seldom have one in common.
    """
    if palette is not None:
        return listed_colours(palette, len(levels))
    usual = len(COLOURS) - len(P_VALUE_COLOURS)
    colours = _default_colours(max(usual, len(levels)), list(P_VALUE_COLOURS.values()))
    digest = zlib.crc32(ascii([text_of(each) for each in (name or "", *levels)]).encode())
    start, white = digest % usual, _TINTS[digest // usual % len(_TINTS)]
    rgb = mpl("colors").to_rgba_array(colours[start:usual] + colours[:start] + colours[usual:])
    return list(map(as_colour, white + (1 - white) * rgb[:, :3]))


def _default_colours(wanted: int, taken: Sequence[str]) -> list[str]:
    colours = [each for each in COLOURS if distance_to(each, taken) > _ALIKE]
    further = range(len(COLOURS) + len(taken), len(COLOURS) + len(taken) + wanted - len(colours))
    return colours[:wanted] + [
        as_colour(colorsys.hls_to_rgb(at * _GOLDEN_TURN % 1, (0.4, 0.55, 0.68)[at % 3], 0.6))
        for at in further
    ]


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
