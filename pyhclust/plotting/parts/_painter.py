"""Colouring the known variables of a figure, so that no two categories share a colour."""

from collections.abc import Hashable, Mapping, Sequence
from difflib import get_close_matches
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import listed, shown, warn
from pyhclust.plotting.parts._colours import Colouring, Palette, levels_of
from pyhclust.plotting.parts._labels import shortened
from pyhclust.plotting.parts._legends import Legend
from pyhclust.plotting.parts._variables import (
    LONGEST_NAME,
    Variable,
    categories_of,
    default_gradient,
    gradient_of,
    has_own_colours,
    is_measurement,
)

_NEARLY_THE_SAME = 0.65


class Painted(NamedTuple):
    variables: list[list[Variable]]  # for each table
    legends: dict[Hashable, list[Legend]]  # by the names of their variables
    palettes: dict[Hashable, Palette]  # which would give the same colours again
    taken: list[str]


class _Task(NamedTuple):
    """One variable, which may stand in several places."""

    columns: list[Series]
    palette: Palette
    is_measurement: bool

    def is_same(self, other: "_Task") -> bool:
        """A name is enough. Without one, the values must be the same."""
        first, second = self.columns[0], other.columns[0]
        is_named = isinstance(first.name, str) and first.name != ""
        is_alike = first.name == second.name and (is_named or first.equals(second))
        return is_alike and self.is_measurement == other.is_measurement


def paint(
    frames: Sequence[pd.DataFrame],
    palettes: Any,
    taken: Sequence[str] = (),
    *,
    groups: Colouring | None = None,
    first_palette: Palette = None,
    in_lab: bool = False,
) -> Painted:
    """The variables take the default colours in turn, level by level, skipping all chosen ones.

    One that repeats the `groups` of the branches gets their colours. `first_palette` is for the
    variables of the first table that `palettes` does not name.
    """
    palettes = _checked(palettes, [name for frame in frames for name in frame])
    tasks, places = _tasks(frames, palettes, first_palette)
    columns = [_joined(task.columns) for task in tasks]
    names = [shortened([column.name], LONGEST_NAME)[0] for column in columns]
    taken, found, used = list(taken), dict[int, Variable](), dict[Hashable, Palette]()
    are_free = [
        t.palette is None and not has_own_colours(c) for t, c in zip(tasks, columns, strict=True)
    ]
    for at in np.argsort(are_free, kind="stable").tolist():
        name, column, palette = names[at], columns[at], tasks[at].palette
        if tasks[at].is_measurement:
            earlier = sum(not each.is_discrete for each in found.values())
            palette = default_gradient(earlier) if palette is None else palette
            found[at] = gradient_of(name, column, palette, in_lab)
        else:
            colouring = categories_of(name, column, palette, taken)
            if are_free[at] and groups and groups.has_the_groups_of(colouring):
                colouring = groups
            found[at], palette = Variable.of_categories(name, colouring), colouring.by_name
            taken += colouring.by_name.values()
        used[column.name] = palette
    legends: dict[Hashable, list[Legend]] = {column.name: [] for column in columns}
    for at, column in enumerate(columns):
        legends[column.name] += filter(None, [found[at].legend])
    variables = [[found[at].taking(rows) for at, rows in each] for each in places]
    return Painted(variables, legends, used, taken)


def _tasks(
    frames: Sequence[pd.DataFrame], palettes: Mapping[Any, Palette], first_palette: Palette
) -> tuple[list[_Task], list[list[tuple[int, slice]]]]:
    """Also returns, for each column of each table, its task and its rows within that."""
    tasks: list[_Task] = []
    places: list[list[tuple[int, slice]]] = [[] for _ in frames]
    for frame, of_frame in zip(frames, places, strict=True):
        for name, column in frame.items():
            palette = palettes.get(name, first_palette if frame is frames[0] else None)
            task = _Task([column], palette, is_measurement(column, palette))
            at = next((at for at, each in enumerate(tasks) if each.is_same(task)), len(tasks))
            if at == len(tasks):
                tasks.append(task._replace(columns=[]))
            start = sum(map(len, tasks[at].columns))
            tasks[at].columns.append(column)
            of_frame.append((at, slice(start, start + len(column))))
    return tasks, places


def _joined(columns: list[Series]) -> Series:
    if len(columns) > 1 and any(each.dtype == "category" for each in columns):
        levels = list(dict.fromkeys(level for each in columns for level in levels_of(each)))
        columns = [each.astype(object).astype(pd.CategoricalDtype(levels)) for each in columns]
    return pd.concat(columns, ignore_index=True)


def _checked(palettes: Any, variables: list[Any]) -> Mapping[Any, Palette]:
    """A dict may serve several figures, so a name is suspect only if it is nearly a variable's."""
    if not isinstance(palettes := {} if palettes is None else palettes, Mapping):
        raise InputError(
            "annotation_colors must be a dict with a palette for each variable, such as "
            "{'sex': {'f': 'teal', 'm': 'gold'}, 'age': 'Greys'}."
        )
    idle = [name for name in palettes if name not in variables]
    unserved = {str(name).casefold(): name for name in variables if name not in palettes}
    for name in idle:
        if near := get_close_matches(str(name).casefold(), unserved, 1, _NEARLY_THE_SAME):
            warn(f"annotation_colors names {shown(name)}. Was {shown(unserved[near[0]])} meant?")
            return palettes
    if variables and idle and len(idle) == len(palettes):
        warn(
            f"annotation_colors was ignored, since it names {listed(idle)}, and none of the "
            f"variables {listed(variables)}. It needs a palette for each variable, as in "
            f"{{{shown(variables[0])}: palette}}."
        )
    return palettes
