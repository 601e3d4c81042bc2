"""A digest of everything that goes into a kernel's machine code, so that stale code is never used.

numba bakes in each helper that a kernel calls, each constant that it reads and the order of the
fields of each NamedTuple, wherever they are defined. Its own cache notices none of that. The digest
is taken from the objects in memory and not from the source files, which an upgrade may have
replaced since they were imported.
"""

import hashlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np

# These change only with their version, which the cache records.
_LIBRARIES = {"numpy", "numba", "llvmlite", *sys.stdlib_module_names}
_PLAIN = (type(None), type(...), int, float, str, bytes, slice, np.generic)


class Fingerprint:
    """`digest` covers `root` and all that it refers to. `functions` has those met on the way."""

    def __init__(self, root: Any) -> None:
        self.functions: list[FunctionType] = []
        self.digest = digest_of(self._described(root))

    def _described(self, value: Any) -> Any:
        if isinstance(value, _PLAIN):
            return value
        if isinstance(value, np.ndarray):
            return value.dtype.descr, value.shape, value.tobytes()
        if isinstance(value, tuple):
            return getattr(value, "_fields", None), [self._described(each) for each in value]
        if isinstance(value, dict):
            return self._described(tuple(value.items()))
        if isinstance(value, frozenset):
            return sorted(repr(self._described(each)) for each in value)
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames, value.co_freevars, value.co_argcount
            return value.co_code, names, self._described(value.co_consts)
        if _is_from_a_library(value):
            origin = type(value).__name__, getattr(value, "__module__", None)
            return origin, getattr(value, "__name__", None) or repr(value)
        if isinstance(value, FunctionType):
            return self._described_function(value)
        if isinstance(value, type) and hasattr(value, "_field_defaults"):  # a NamedTuple
            return vars(value)["_fields"], self._described(value._field_defaults)
        raise TypeError(f"A kernel refers to {value!r}, and a change to that would go unnoticed.")

    def _described_function(self, function: FunctionType) -> Any:
        if function in self.functions:
            return self.functions.index(function)
        self.functions.append(function)
        names = sorted(set(_names_in(function.__code__)))
        enclosed = tuple(cell.cell_contents for cell in function.__closure__ or ())
        used = tuple(_looked_up(names, function.__globals__, ()))
        return self._described((function.__code__, function.__defaults__, enclosed, used))


def digest_of(plain_data: Any) -> str:
    return hashlib.sha256(repr(plain_data).encode()).hexdigest()[:16]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _looked_up(
    names: list[str], namespace: dict[str, Any], entered: tuple[ModuleType, ...]
) -> Iterator[tuple[str, Any]]:
    """The value of each name, also where it is an attribute of a module, as in `formulas.WARD`."""
    for name in filter(namespace.__contains__, names):
        value = namespace[name]
        if not isinstance(value, ModuleType) or _is_from_a_library(value):
            yield name, value
        elif value not in entered:
            yield name, tuple(_looked_up(names, vars(value), (*entered, value)))


def _is_from_a_library(value: Any) -> bool:
    if isinstance(value, ModuleType):
        return value.__name__.partition(".")[0] in _LIBRARIES
    owner = value if callable(value) and hasattr(value, "__module__") else type(value)
    return callable(value) and str(owner.__module__).partition(".")[0] in _LIBRARIES
