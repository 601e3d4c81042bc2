"""The arguments of `heatmap` that say where its parts stand, and how its slices are marked."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._wording import counted, listed, shown, text_of, warn
from pyhclust.plotting.parts._branches import OPPOSITE

_BESIDE, _ABOVE_OR_BELOW = ("left", "right"), ("top", "bottom")
# Each part with the sides on which it may stand.
_CHOICES = {
    **{f"row_{part}": _BESIDE for part in ("labels", "tree", "annotations", "titles")},
    **{f"col_{part}": _ABOVE_OR_BELOW for part in ("labels", "tree", "annotations", "titles")},
    "row_annotation_names": _ABOVE_OR_BELOW,
    "col_annotation_names": _BESIDE,
    "legends": (*_BESIDE, *_ABOVE_OR_BELOW),
}
_USUAL = {
    **{"row_labels": "right", "row_tree": "left", "row_annotations": "left", "row_titles": "left"},
    **{"col_labels": "bottom", "col_tree": "top", "col_annotations": "top", "col_titles": "top"},
    "legends": "right",
}


def places_of(sides: Any, has_both_bars: bool) -> dict[str, str]:
    """The side of each part. The names of the bars keep clear of the other axis's bars."""
    if not isinstance(sides := {} if sides is None else sides, Mapping):
        raise InputError(
            f"sides must be a dict, such as {{'row_labels': 'left'}}, not {shown(sides)}."
        )
    places = dict(_USUAL)
    for name, side in sides.items():
        part = match_choice(name, _CHOICES, "part in sides")
        places[part] = match_choice(side, _CHOICES[part], f"side for {part}")
    clear = {
        "row_annotation_names": OPPOSITE[places["col_annotations"]],
        "col_annotation_names": OPPOSITE[places["row_annotations"]],
    }
    places = clear | places
    if has_both_bars and not clear.items() & places.items():
        warn("The names of the rows' and the columns' bars share a corner, so they may overlap.")
    return places


def for_each_side(given: Any, argument: str, usual: Any) -> tuple[Any, Any]:
    """One value for the rows and the columns alike, or a dict by "row" and "col"."""
    if not isinstance(given, Mapping):
        return given, given
    by_side = {match_choice(key, ("row", "col"), f"key of {argument}"): given[key] for key in given}
    return by_side.get("row", usual), by_side.get("col", usual)


def slice_titles_of(names: list[Any], given: Any) -> list[str]:
    """`names` are those of the slices, in the order of the figure."""
    texts = list(map(text_of, names))
    if given is None or isinstance(given, bool):
        return [] if given is False else texts
    if isinstance(given, str):
        if "{}" not in given:
            raise InputError(
                f"slice_titles needs {{}} where each slice's name goes, as in 'Cluster {{}}', but "
                f"is {shown(given)}. For one title along a side, use xlabel or ylabel."
            )
        return [given.replace("{}", text) for text in texts]
    if isinstance(given, Mapping):
        by_text = {text_of(name): str(title) for name, title in given.items()}
        if unknown := [name for name in by_text if name not in texts]:
            warn(f"slice_titles names {listed(unknown)}, but the slices are {listed(texts)}.")
        return [by_text.get(text, text) for text in texts]
    if not pd.api.types.is_list_like(given) or len(given := list(given)) != len(names):
        raise InputError(
            f"slice_titles must be False, a format such as 'Cluster {{}}', or a title for each of "
            f"{counted(len(names), 'slice')}, not {shown(given)}."
        )
    return list(map(text_of, given))
