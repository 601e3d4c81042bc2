"""The colours of groups and of categories."""

import colorsys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import listed, shown, text_of, warn
from pyhclust.plotting.parts._canvas import ink, mpl
from pyhclust.plotting.parts._gradients import as_colormap
from pyhclust.plotting.parts._shades import as_colour, distance_to
from pyhclust.runtime._arrays import Ints

# A list of colours, a matplotlib colormap or its name, or a colour for each group by name.
Palette: TypeAlias = str | Sequence[Any] | Mapping[Any, Any] | Any

# The first eight stay as far apart for each kind of colour-blind reader as Okabe and Ito's do, and
# all show on white and on black.
COLOURS = (
    *("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e6ab02", "#66bbff", "#7744ee", "#882255"),
    *("#8fb032", "#e6194b", "#17becf", "#8c564b", "#5e6ad2", "#2e7d32", "#f28fb1", "#607d8b"),
)
P_VALUE_COLOURS = {"au": COLOURS[1], "bp": COLOURS[2]}
FAINT = "#999999"

_GOLDEN_TURN = 0.618034
_ALIKE = 0.15
_GREYS = (FAINT, "#555555", "#cccccc")  # for objects in no cluster
# A colormap with no more colours than this is a list of distinct ones, and not a gradient.
_MOST_LISTED = 32


class Colouring(NamedTuple):
    """Groups are coded from 1 in the order of their names. Code 0 is for no group."""

    codes: Ints
    names: list[Hashable]
    colours: list[str]
    unassigned: int = 0  # so many of the first groups hold objects that are in no cluster
    unused: Mapping[Hashable, str] = {}  # the colours of a Categorical's absent levels

    @classmethod
    def of(
        cls, groups: Series, palette: Palette, order: Ints | None = None, taken: Sequence[str] = ()
    ) -> Self:
        """The levels take the palette's colours in turn. The default ones skip those `taken`.

        If a list is too short, groups that stand side by side in this `order` still differ.
        """
        (codes, names), levels = _sorted_codes(groups), levels_of(groups)
        if isinstance(palette, Mapping):
            by_name = _named_colours(levels, names, palette)
        elif palette is None:
            by_name = _default_colours(levels, _unassigned_among(levels, groups), taken)
        elif len(own := listed_colours(palette, len(levels))) >= len(levels):
            by_name = dict(zip(levels, own, strict=False))
        else:
            by_name = {name: own[at % len(own)] for at, name in enumerate(names)}
        colours = [by_name.pop(name) for name in names]
        if order is not None and not isinstance(palette, Mapping):
            colours = _unlike_their_neighbours(colours, codes[order])
        return cls(codes + 1, names, colours, _unassigned_among(names, groups), by_name)

    @classmethod
    def none(cls, n: int) -> Self:
        return cls(np.zeros(n, np.int64), [], [])

    @property
    def by_name(self) -> dict[Hashable, str]:
        return {**dict(zip(self.names, self.colours, strict=True)), **self.unused}

    def warn_if_shared(self, palette: Palette) -> Self:
        """A dict that gives two groups one colour does so on purpose."""
        if not isinstance(palette, Mapping) and len(set(self.colours)) < len(self.colours):
            warn(
                f"The palette has too few colours for {len(self.names):,} groups, so some share "
                "one. Give a colour for each, or leave the palette out."
            )
        return self

    def has_the_groups_of(self, other: "Colouring") -> bool:
        return self.names == other.names and np.array_equal(self.codes, other.codes)

    def is_cluster(self, codes: Any) -> Any:
        return codes > self.unassigned

    def of_codes(self, codes: Ints) -> Any:
        return np.array([ink(), *self.colours])[codes]

    def texts(self) -> list[str]:
        return list(map(text_of, self.names))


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


def levels_of(groups: Series) -> list[Hashable]:
    """The names of the groups in order, with a Categorical's unused ones."""
    return (
        groups.cat.categories.tolist() if groups.dtype == "category" else _sorted_codes(groups)[1]
    )


def _unassigned_among(names: list[Hashable], groups: Series) -> int:
    """scikit-learn gives noise a negative label. 0 is a cluster, unless the dynamic cut made it."""
    least = 1 if "unassigned" in groups.attrs else 0
    are_noise = [type(name) in (int, float) and name < least for name in names]  # type: ignore[operator]
    return [*are_noise, False].index(False)


def _named_colours(
    levels: list[Hashable], needed: list[Hashable], palette: Mapping[Any, Any]
) -> dict[Hashable, str]:
    """The names of a vector in R are text, so "1" serves for 1 and 1.0, and "TRUE" for True."""
    by_text = {text_of(name): colour for name, colour in palette.items()}
    by_text |= {text.title(): by_text[text] for text in ("TRUE", "FALSE") if text in by_text}
    found = {n: palette.get(n, by_text.get(text_of(n), by_text.get(str(n)))) for n in levels}
    if absent := [name for name in needed if found[name] is None]:
        raise InputError(f"The palette has no colour for {listed(absent)}.")
    return {name: as_colour(each) for name, each in found.items() if each is not None}


def _default_colours(
    levels: list[Hashable], unassigned: int, taken: Sequence[str]
) -> dict[Hashable, str]:
    used = set(taken)

    def fresh(colours: Iterable[str]) -> Iterator[str]:
        for colour in colours:
            if colour not in used:
                used.add(colour)
                yield colour

    usual = fresh(chain((c for c in COLOURS if distance_to(c, taken) > _ALIKE), _further_colours()))
    greys = chain(fresh(_GREYS), usual)
    return {name: next(greys if at < unassigned else usual) for at, name in enumerate(levels)}


def _further_colours() -> Iterator[str]:
    """Hue, lightness and saturation each turn at an irrational rate, so they never run out."""
    for at in count(len(COLOURS)):
        lightness, saturation = 0.38 + 0.32 * (at * 2**0.5 % 1), 0.5 + 0.3 * (at * 3**0.5 % 1)
        yield as_colour(colorsys.hls_to_rgb(at * _GOLDEN_TURN % 1, lightness, saturation))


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
