"""The colours and the legends of a heatmap's annotations."""

from collections.abc import Hashable, Mapping, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.messages._arguments import as_flag, match_choice
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import listed, shown
from pyhclust.plotting.heatmaps._shading import Shading
from pyhclust.plotting.parts._colours import Colouring
from pyhclust.plotting.parts._legends import Legend, Swatches
from pyhclust.plotting.parts._painter import Painted, paint
from pyhclust.plotting.parts._variables import Missing, Variable

_STYLES = ("color", "bar", "points")


class Decoration(NamedTuple):
    """The arguments of `heatmap` that have these names."""

    na_color: Any
    annotation_colors: Any
    border_color: Any
    frame: bool
    cell_text: Any
    legend: Any
    title: str | None
    sides: Any
    annotation_styles: Any


def with_colours(
    cells: Variable, frames: list[pd.DataFrame], decoration: Decoration, shading: Shading
) -> tuple[Variable, list[list[Variable]], list[Legend], Painted]:
    """The cells and the bars of both sides, with their missing values coloured, and the legends."""
    charts = _as_charts(decoration.annotation_styles, frames)
    coloured = [frame.loc[:, ~frame.columns.isin(charts)] for frame in frames]
    taken = cells.colormap.colors if cells.is_discrete else ()
    painted = paint(coloured, decoration.annotation_colors, taken, in_lab=shading.in_lab)
    na_color = decoration.na_color
    if na_color is None and (own := cells.colormap.get_bad())[3]:
        na_color = own
    missing = Missing.among([cells, *chain(*painted.variables)], na_color)
    bars = []
    for frame, variables in zip(frames, painted.variables, strict=True):
        in_turn = iter(missing.shown_in(variables))
        bars.append(
            [
                Variable.of_chart(column, charts[name]) if name in charts else next(in_turn)
                for name, column in frame.items()
            ]
        )
    legends = _chosen_legends(decoration.legend, cells, painted)
    legends += missing.legends() * bool(legends or decoration.legend is True)
    return missing.shown_in([cells])[0], bars, legends, painted


def _as_charts(styles: Any, frames: list[pd.DataFrame]) -> dict[Hashable, str]:
    if not isinstance(styles := {} if styles is None else styles, Mapping):
        raise InputError(
            f"annotation_styles must be a dict, such as {{'age': 'bar'}}, not {shown(styles)}."
        )
    names = [name for frame in frames for name in frame]
    if unknown := [name for name in styles if name not in names]:
        raise InputError(
            f"annotation_styles names {listed(unknown)}, but the annotations are "
            f"{listed(names) or 'empty'}."
        )
    chosen = {name: match_choice(styles[name], _STYLES, "annotation style") for name in styles}
    return {name: style for name, style in chosen.items() if style != "color"}


def _chosen_legends(given: Any, cells: Variable, painted: Painted) -> list[Legend]:
    own: list[Legend] = [cells.legend] if cells.legend else []
    if not (isinstance(given, str) or pd.api.types.is_list_like(given)):
        return [*own, *chain(*painted.legends.values())] * as_flag(given, "legend")
    known = {"cells": own, cells.name or "cells": own, **painted.legends}
    names = [given] if isinstance(given, str) else list(dict.fromkeys(given))
    if unknown := [name for name in names if name not in known]:
        raise InputError(
            f"legend names {listed(unknown)}, but the legends are {listed(known)}. To show all or "
            f"none, let it be {Remedy.TRUE_OR_FALSE}."
        )
    return [legend for name in names for legend in known[name]]


def as_its_bar(groups: Series, bars: Sequence[Variable]) -> Colouring | None:
    """The colours of the annotation that shows these very groups, if there is one."""
    plain = Colouring.of(groups, None)
    for bar in bars:
        is_same = isinstance(bar.legend, Swatches) and bar.legend.texts == plain.texts()
        if is_same and np.array_equal(bar.values, plain.codes - 1):
            return plain._replace(colours=list(bar.colormap.colors))
    return None
