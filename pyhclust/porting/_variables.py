"""Running a port, and finding values among its variables."""

import ast
import io
import sys
import traceback
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import ExitStack, chdir, redirect_stdout
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from itertools import islice
from numbers import Real
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.crosscheck._compare_values import Difference
from pyhclust.errors import InputError
from pyhclust.files._read_from_r import is_rs
from pyhclust.files._source import read_bytes
from pyhclust.porting._expected import difference_from
from pyhclust.porting._views import kind_of, views_like
from pyhclust.porting._workspace import quietly

_DEEPEST, _MOST_ITEMS = 3, 100_000
_HISTORY_OF_A_NOTEBOOK = ("In", "Out")


def variables_of(script: Path, args: Sequence[str]) -> list[tuple[str, Any]]:
    """Every value that a variable or a bare expression had after any top-level statement."""
    source, name = read_bytes(script), str(script.resolve())
    try:
        compile(source, name, "exec", dont_inherit=True)
    except (SyntaxError, ValueError) as error:
        raise InputError(f"Python cannot run {script.name}: {error}") from None
    main = ModuleType("__main__")
    main.__file__ = name
    with ExitStack() as stack:
        for context in (
            quietly(),
            redirect_stdout(io.TextIOWrapper(io.BytesIO(), "utf-8")),
            chdir(Path.cwd()),
        ):
            stack.enter_context(context)
        stack.enter_context(
            patch.multiple(sys, argv=[str(script), *args], path=[str(Path(name).parent), *sys.path])
        )
        stack.callback(sys.modules.__setitem__, "__main__", sys.modules["__main__"])
        sys.modules["__main__"] = main
        if b".show(" in source and find_spec("matplotlib"):  # it would wait for its window
            stack.enter_context(patch("matplotlib.pyplot.show"))
        try:
            return list(_run(ast.parse(source).body, name, vars(main)))
        except (Exception, SystemExit) as error:
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == name]
            problem = traceback.format_exception_only(error)[-1].strip()
            raise InputError(
                f"{script.name} failed at line {frames[-1].lineno}: {problem}"
            ) from error


def _run(statements: list[ast.stmt], name: str, scope: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    seen: dict[str, Any] = {}
    # A __future__ import bears on how the later statements are compiled.
    future = [s for s in statements if isinstance(s, ast.ImportFrom) and s.module == "__future__"]
    for statement in statements:
        has_ended = False
        try:
            if isinstance(statement, ast.Expr):
                value = eval(compile(ast.Expression(statement.value), name, "eval"), scope)
                yield f"line {statement.lineno}", value
            else:
                exec(compile(ast.Module([*future, statement], []), name, "exec"), scope)
        except SystemExit as ending:
            if ending.code:
                raise
            has_ended = True
        for variable, value in list(scope.items()):
            if seen.get(variable, seen) is not value:
                seen[variable] = value
                # It may yet be given a column of groups.
                if isinstance(value, pd.DataFrame) and not is_rs(value):
                    yield variable, value.copy(deep=False)
                yield variable, value
        if has_ended:
            return


@dataclass(frozen=True, eq=False)
class Held:
    name: str  # as it would be typed
    variable: str  # empty if the variable was later given another value
    value: Any
    is_element: bool = False  # one number of a vector or a list


class _Shelf:
    """The values of one kind. Few have any one digest, so a long loop is checked quickly."""

    def __init__(self, held: list[Held]) -> None:
        self.held, self.last_found = held, -1

    @cached_property
    def digests(self) -> Any:
        return np.array([_digest(each.value, False) for each in self.held])

    @cached_property
    def digests_as_groups(self) -> Any:
        return np.array([_digest(each.value, True) for each in self.held])


class Variables:
    def __init__(self, variables: Sequence[tuple[str, Any]]) -> None:
        self.last = dict(variables)
        self._objects = [
            (variable if value is self.last[variable] else "", *each)
            for variable, value in variables
            if not variable.startswith("_") and variable not in _HISTORY_OF_A_NOTEBOOK
            for each in _within(variable, value, _DEEPEST)
        ]
        self._shelves: dict[Hashable, _Shelf] = {}

    def like(self, result: Any) -> list[Held]:
        return self._shelf(result).held

    def agreeing(self, result: Any, are_groups: bool = False) -> Iterator[tuple[Held, Difference]]:
        """Beginning after the last that was found, which in a loop is the right place."""
        shelf = self._shelf(result)
        digests = shelf.digests_as_groups if are_groups else shelf.digests
        hits = np.flatnonzero(np.isclose(digests, _digest(result, are_groups), 1e-6, 1e-300))
        for position in np.roll(hits, -np.searchsorted(hits, shelf.last_found, "right")).tolist():
            held = shelf.held[position]
            if (outcome := difference_from(result, held.value, are_groups)).close:
                shelf.last_found = position
                yield held, outcome

    def _shelf(self, result: Any) -> _Shelf:
        if (kind := kind_of(result)) not in self._shelves:
            held = []
            for variable, name, value in self._objects:
                is_element = isinstance(value, Real) and name.endswith("]") and name[-2] != "'"
                views = views_like(result, value)
                held += [Held(name + path, variable, v, is_element) for path, v in views]
                if isinstance(result, Real):
                    held += [Held(name + p, variable, v, True) for p, v in _elements(value)]
            self._shelves[kind] = _Shelf(held)
        return self._shelves[kind]


def _within(name: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
    if value is None or isinstance(value, ModuleType | type | FunctionType) or is_rs(value):
        return
    yield name, value
    value = (
        getattr(value, "__dict__", {}).get("steps", value)
        if hasattr(type(value), "named_steps")
        else value
    )
    if depth and isinstance(value, Mapping | list | tuple):
        items = value.items() if isinstance(value, Mapping) else enumerate(value)
        for key, item in islice(items, _MOST_ITEMS):
            yield from _within(f"{name}[{key!r}]", item, depth - 1)


def _elements(value: Any) -> Iterator[tuple[str, Any]]:
    """A loop may keep a score from each round in a vector or a table."""
    if (
        isinstance(value, np.ndarray | pd.Series | pd.DataFrame)
        and 0 < value.ndim < 3
        and value.size <= _MOST_ITEMS
    ):
        for name, column in pd.DataFrame(value).select_dtypes("number").items():
            where = f"[{name!r}]" * (value.ndim == 2)
            yield from ((f"{where}[{key!r}]", each) for key, each in column.dropna().items())


@np.errstate(all="ignore")
def _digest(value: Any, as_groups: bool) -> float:
    """One number, which is about the same for values that agree."""
    if isinstance(value, ph.KMeans):
        return value.tot_withinss
    if isinstance(value, ph.Pam):
        return float(value.objective["swap"])
    if isinstance(value, ph.Tree):
        value = value._hierarchy.heights
    if not isinstance(value, np.ndarray | pd.DataFrame | pd.Series | ph.Dist | Real):
        return 0
    if as_groups:
        columns = (column for _, column in pd.DataFrame(value).items())  # type: ignore[arg-type]
        return float(sum(np.sqrt(each.value_counts().to_numpy(float)).sum() for each in columns))
    try:
        numbers = np.abs(np.asarray(value, float))
    except (TypeError, ValueError):
        return 0
    return float(numbers.sum(where=np.isfinite(numbers)))
