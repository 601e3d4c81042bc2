"""Where each argument comes from: a literal, an earlier result, a file, a data set, or R."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PureWindowsPath
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.porting._choices import Chooser
from pyhclust.porting._code import NoLiteralError, as_range, filled, literal, typed_value
from pyhclust.porting._plain_steps import Link, PlainStep, link_from
from pyhclust.porting._recording import Call, File, Recording, Source, Statement, Value
from pyhclust.porting._workspace import Line, Workspace

# So that the time grows only in proportion to the number of calls.
_RECENT_RESULTS, _RECENT_CHOOSERS, _TRIES_IN_A_LOOP = 12, 3, 2
_DATA_SETS = {name: f'ph.datasets.load("{name}")' for name in ("USArrests", "iris", "mtcars")} | {
    "UScitiesD": 'ph.as_dist(ph.datasets.load("UScitiesD"))'
}
_WAYS_TO_READ = ("", ", labels=False", ", header=False", ", header=False, labels=False")


class Expression(NamedTuple):
    code: str
    needs: tuple[Line, ...] = ()
    # The same value in full: `start`, after these steps.
    start: str = ""
    steps: tuple[PlainStep, ...] = ()

    def within(self, template: str) -> "Expression":
        return Expression(filled(template, X=self.code), self.needs)


class _Known(NamedTuple):
    expression: Expression
    value: Any


@dataclass(eq=False)
class _Input:
    """A file or a data set. It gets a line and a name only if something is found in it."""

    code: str
    name: str
    statement: Statement | None
    evaluate: Callable[[str], Any]
    known: _Known | None = None

    @cached_property
    def value(self) -> Any:
        with suppress(ph.InputError, ImportError):
            return self.evaluate(self.code)
        return None


@dataclass
class _Loop:
    """How an argument was found in the earlier rounds of its loop."""

    last_source: str | None = None
    failures: int = 0
    saved: Line | None = None
    positions: dict[Value, int] = field(default_factory=dict)


class Sources:
    def __init__(self, recording: Recording, workspace: Workspace, saved_in: str) -> None:
        self._workspace, self._saved_in = workspace, saved_in
        self._known: dict[Value, _Known] = {}
        self._held: dict[str, _Known] = {}  # by R's variable
        self._recent: dict[str, _Known] = {}  # by our variable, the latest last
        self._loops: dict[tuple[Any, str], _Loop] = {}
        self._inputs = [
            *(each for file in recording.files for each in self._readings(file, recording)),
            *(_Input(code, name, None, workspace.evaluate) for name, code in _DATA_SETS.items()),
        ]

    def remember(
        self, value: Value, expression: Expression, ours: Any, held_by: str | None
    ) -> None:
        known = self._known[value] = _Known(expression, ours)
        variable = expression.code.partition("[")[0]
        self._recent.pop(variable, None)
        self._recent[variable] = known
        if held_by:
            self._held[held_by] = known

    def expression(self, call: Call, argument: str, varies: bool) -> Expression:
        """`varies` says that the call is in a loop, with another value in each round."""
        value, source = call.arguments[argument], call.sources.get(argument)
        known, typed = self._known.get(value), None
        with suppress(NoLiteralError):
            as_python = typed_value(value.in_r)
            typed = Expression(literal(as_python))
            if not isinstance(as_python, list) or len(as_python) < 4 or as_range(as_python):
                is_a_result = known and source and self._held.get(source.variable) is known
                return known.expression if known and is_a_result else typed
        if known and not (varies and known.expression.needs[0].saved):
            return known.expression
        loop = self._loops.setdefault((call.site, argument), _Loop()) if varies else _Loop()
        if loop.failures < _TRIES_IN_A_LOOP and (found := self._linked(call, value, source, loop)):
            if not varies and source and found.expression.steps:
                found = self._named(found, source, call)
            if not varies:
                self._known[value] = found
            return found.expression
        loop.failures += loop.last_source is None
        if typed:
            return typed
        if varies:
            return self._saved_in_a_list(call, argument, loop)
        if source:
            return self.saved(value, source, call, is_rs=True)
        name = f"{call.name.removesuffix('.default')}_{argument}"
        expression = self.saved(value, Source(name, None), call)
        expression.needs[0].stands_for = call.argument_code.get(argument, "")
        return expression

    def saved(self, value: Value, source: Source, call: Call, is_rs: bool = False) -> Expression:
        line = self._loading(source, call, is_rs)
        line.saved.append(value.in_r)
        self._workspace.variables[line.variable] = value.ours
        expression = Expression(line.variable, (line,), line.variable)
        self.remember(value, expression, value.ours, source.variable)
        return expression

    def _saved_in_a_list(self, call: Call, argument: str, loop: _Loop) -> Expression:
        if loop.saved is None:
            loop.saved = self._loading(Source(f"{argument}_values", None), call, False)
            loop.saved.stands_for = call.argument_code.get(argument, "")
            loop.saved.is_list = True
            self._workspace.variables[loop.saved.variable] = []
        value, line = call.arguments[argument], loop.saved
        if value not in loop.positions:
            loop.positions[value] = len(line.saved)
            line.saved.append(value.in_r)
            self._workspace.variables[line.variable].append(value.ours)
        return Expression(f"{line.variable}[{loop.positions[value]}]", (line,))

    def _loading(self, source: Source, call: Call, is_rs: bool) -> Line:
        name = self._workspace.new_name(source.variable, is_rs)
        made_by = source.made_by or call.statement
        verb = "made" if source.made_by else "used"
        code = f"{name} = ph.read_rds(HERE / {literal(f'{self._saved_in}/{name}.rds')})"
        comment = f"{name} still comes from R, where {made_by.place} {verb} it: {made_by.code}"
        return self._workspace.add(Line(code, call.statement, comment=comment, variable=name))

    def _named(self, found: _Known, source: Source, call: Call) -> _Known:
        """R has a variable for it, so it gets a line of its own."""
        name, expression = self._workspace.new_name(source.variable), found.expression
        statement = source.made_by or call.statement
        line = Line(f"{name} = {expression.code}", statement, list(expression.needs), variable=name)
        self._workspace.variables[name] = self._workspace.evaluate(expression.code)
        known = _Known(
            expression._replace(code=name, needs=(self._workspace.add(line),)), found.value
        )
        self._recent[name] = self._held[source.variable] = known
        return known

    def _linked(
        self, call: Call, value: Value, source: Source | None, loop: _Loop
    ) -> _Known | None:
        """The shortest way from an earlier value, or else the first from a file or a data set."""
        recent = [
            each
            for _, each in zip(
                range(_RECENT_RESULTS), reversed(self._recent.values()), strict=False
            )
        ]
        statements = [call.statement, *filter(None, [source and source.made_by])]
        named = [self._held[n] for each in statements for n in sorted(each.uses) if n in self._held]
        earlier = {each.expression.code: each for each in [*recent, *named]}
        # Other groups might pick the same rows by chance.
        nearby = (each for each in recent if each.expression.needs[0].statement in statements)
        choosers = list(_choosers([*nearby, *named]))[:_RECENT_CHOOSERS]
        as_before = self._recent.get(loop.last_source or "")
        links = []
        for candidates in ([as_before] if as_before else [], earlier.values()):
            tried = ((link_from(each.value, value.ours, choosers), each) for each in candidates)
            if links := [(link, each) for link, each in tried if link and link.is_exact]:
                break
        if found := min(links, key=lambda pair: len(pair[0].steps), default=None) or (
            self._from_an_input(call, value, choosers, source)
        ):
            loop.last_source = found[1].expression.code.partition("[")[0]
            return _followed(*found)
        return None

    def _from_an_input(
        self, call: Call, value: Value, choosers: list[Chooser], source: Source | None
    ) -> tuple[Link, _Known] | None:
        for each in self._inputs:
            link = None if each.value is None else link_from(each.value, value.ours, choosers)
            if link and not link.is_exact and each.code.startswith("ph.read_table"):
                each = _Input(
                    f"ph.base.as_parsed({each.code})", each.name, each.statement, each.evaluate
                )
                link = link_from(each.value, value.ours, choosers)
            if not (link and link.is_exact):
                continue
            if each.known is None:
                is_whole = source and not link.steps
                name = self._workspace.new_name(
                    source.variable if source and is_whole else each.name
                )
                line = Line(
                    f"{name} = {each.code}", each.statement or call.statement, variable=name
                )
                self._workspace.variables[name] = each.value
                each.known = _Known(
                    Expression(name, (self._workspace.add(line),), name), each.value
                )
                self._recent[name] = self._held[each.name] = each.known
            return link, each.known
        return None

    def _readings(self, file: File, recording: Recording) -> Iterator[_Input]:
        """A recording from another machine may have its files beside it."""
        here = self._workspace.variables["HERE"]
        results = {call.variable for call in recording.calls if call.statement is file.statement}
        own = [name for name in file.statement.assigns if name not in results]
        names = file.path, PureWindowsPath(file.full_path).name
        places = [Path(f, n) for f in (recording.folder, here) for n in names] + [
            Path(file.full_path)
        ]
        for path in dict.fromkeys(each.resolve() for each in places if os.path.isfile(each)):  # noqa: PTH113
            with suppress(ValueError):  # on Windows, no relative path leads to another drive
                path = Path(os.path.relpath(path, here))
            where, name = f"HERE / {literal(path.as_posix())}", [*own, "data"][0]
            codes = [f"ph.read_table({where}{options})" for options in _WAYS_TO_READ]
            for code in [f"ph.read_rds({where})"] if path.suffix.lower() == ".rds" else codes:
                yield _Input(code, name, file.statement, self._workspace.evaluate)


def _choosers(earlier: Any) -> Iterator[Chooser]:
    for known in earlier:
        value, expression = known.value, known.expression
        if isinstance(value, ph.KMeans | ph.Pam):
            value, expression = value.groups, expression.within("X.groups")
        if (
            isinstance(value, np.ndarray | pd.Series)
            and value.ndim == 1
            and value.dtype.kind == "i"
        ):
            yield Chooser(value, expression)


def _followed(link: Link, known: _Known) -> _Known:
    (code, needs, start, steps), value = known.expression, known.value
    for step in link.steps:
        value = step.applied(value, S=link.chooser and link.chooser.value)
        if link.chooser:
            step = step._replace(code=filled(step.code, S=link.chooser.source.code))
        code, steps = filled(step.code, X=code), (*steps, step)
    needs += link.chooser.source.needs if link.chooser else ()
    return _Known(Expression(code, needs, start, steps), value)
