"""Checking each key of a stored tree. Python would take "false" for True, and "1.5" for 1.5."""

from collections.abc import Callable, Collection
from typing import Any, TypeAlias

import pandas as pd

from pyhclust.errors import InputError

_Test: TypeAlias = Callable[[Any], bool]


def _of_type(*types: type) -> _Test:
    return lambda value: type(value) in types


def _list_of(test: _Test) -> _Test:
    return lambda value: isinstance(value, list) and all(map(test, value))


def _or_null(test: _Test) -> _Test:
    return lambda value: value is None or test(value)


def _is_index(value: Any) -> bool:
    if not isinstance(value, dict):
        return False
    if "levels" in value:
        return bool(value["levels"]) and _list_of(_is_index)(value["levels"])
    has_values = isinstance(value.get("values"), list)
    return has_values and "name" in value and isinstance(value.get("dtype"), str)


_is_flag, _is_whole, _is_number = _of_type(bool), _of_type(int), _of_type(int, float)
_FLAG, _TEXT = (_is_flag, "true or false"), (_or_null(_of_type(str)), "text or null")

# For each key, its test, and what that asks for.
_OF_EVERY_TREE: dict[str, tuple[_Test, str]] = {
    "merges": (_list_of(_list_of(_is_whole)), "a list of lists of whole numbers"),
    "heights": (_list_of(_is_number), "a list of numbers"),
    "bands": (_or_null(_list_of(lambda x: _is_number(x) and x >= 0)), "null, or widths from 0 up"),
    "rounds": (_or_null(_list_of(_is_whole)), "null, or a list of whole numbers"),
    "labels": (_or_null(_is_index), "null, or an index"),
    **{"similarities": _FLAG, "squared": _FLAG, "method": _TEXT, "dist_method": _TEXT},
}
_BY_TYPE: dict[str, dict[str, tuple[_Test, str]]] = {
    "Multidendrogram": {
        "digits": (
            _or_null(lambda x: _is_whole(x) and x >= 0),
            "null, or a whole number from 0 up",
        ),
        "par_method": (lambda x: _is_number(x) or x in ("inf", "-inf"), "a number"),
        **{"weighted": _FLAG, "square": _FLAG},
    },
    "SplitTree": {
        "splits": (lambda x: isinstance(x, dict) and all(map(_is_index, x.values())), "a table")
    },
}
_SPLITS = {"left_size": "i", "right_size": "i", "merge": "i", "supported": "b"} | dict.fromkeys(
    ["r", "b_percent", "pi", "p_value"], "f"
)


def damaged(key: str, expected: str) -> InputError:
    return InputError(f"The saved tree is damaged: its key {key!r} must hold {expected}.")


def check_keys(record: dict[str, Any], types: Collection[str]) -> None:
    if not (isinstance(record.get("type"), str) and record["type"] in types):
        raise damaged("type", f"one of {', '.join(types)}")
    for key, (test, expected) in (_OF_EVERY_TREE | _BY_TYPE.get(record["type"], {})).items():
        if key not in record or not test(record[key]):
            raise damaged(key, expected)


def checked_splits(splits: pd.DataFrame, merges: int) -> pd.DataFrame:
    for name, kind in ({"letter": "O"} | _SPLITS).items():
        if name not in splits or splits[name].dtype.kind != kind:
            raise damaged("splits", f"a column {name!r} of the right type")
    if not (splits["merge"].between(1, merges).all() and splits["merge"].is_unique):
        raise damaged("splits", f"distinct merges from 1 to {merges:,}")
    return splits
