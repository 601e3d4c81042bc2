"""Which objects were read from R's files, so that `check_port` does not take them for a port's."""

from contextlib import suppress
from dataclasses import is_dataclass
from typing import Any, TypeVar
from weakref import WeakValueDictionary

_Value = TypeVar("_Value")
_BY_IDENTITY: WeakValueDictionary[int, Any] = WeakValueDictionary()


def noted_as_rs(value: _Value) -> _Value:
    with suppress(TypeError):  # a number or a list cannot be referred to weakly
        _BY_IDENTITY[id(value)] = value
    parts = vars(value) if is_dataclass(value) else value
    if isinstance(parts, dict | list):
        for each in parts.values() if isinstance(parts, dict) else parts:
            noted_as_rs(each)
    return value


def is_rs(value: Any) -> bool:
    return id(value) in _BY_IDENTITY
