"""Reading a recording, which docs/stored-format.md describes. It is data, and no code is run."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._rds import parse_rds
from pyhclust.files._signatures import is_rds
from pyhclust.files._source import PathLike, as_path, read_bytes
from pyhclust.inputs._r_values import RValue, from_r_value, text_of
from pyhclust.messages._r_names import RFunction, r_functions
from pyhclust.messages._wording import without_warnings
from pyhclust.r_objects._from_r import from_any_r_value

VERSION = 1
_NOTICES = {
    "skipped": "{} was skipped.",
    "order": "Two arguments of {} drew random numbers. Recording evaluates arguments in the order "
    "of the function's definition, so R alone may give another result. Assign them first.",
    "copy": "{} is a copy of a function from before the recording began, so its calls were missed.",
    "fault": "The recorder failed, so a call may be missing: {}",
}
_IN_OTHER_PROCESSES = {
    *("mclapply", "mcmapply", "parLapply", "parSapply", "clusterApply", "%dopar%"),
    *("future_lapply", "future_sapply", "future_map", "bplapply"),
}


@dataclass(frozen=True, eq=False)
class Statement:
    """A top-level expression of R."""

    file: str
    line: int
    code: str
    assigns: list[str]
    uses: set[str]
    draws: bool
    error: str | None

    @property
    def place(self) -> str:
        return f"line {self.line} of {'the console' if self.file == 'console' else self.file}"


@dataclass(frozen=True, eq=False)
class Value:
    """Equal values of R's are one and the same `Value`."""

    in_r: RValue

    @cached_property
    def ours(self) -> Any:
        with without_warnings():
            return from_any_r_value(self.in_r)

    @property
    def function_name(self) -> str | None:
        """It is empty for a function of the user's own, and None for what is no function."""
        return text_of(self.in_r) if "function" in self.in_r.classes else None


class Source(NamedTuple):
    variable: str
    made_by: Statement | None


@dataclass(frozen=True, eq=False)
class Seed:
    number: int | None
    statement: Statement
    within: str | None  # the function that set it for itself


class File(NamedTuple):
    statement: Statement
    path: str
    full_path: str


@dataclass(frozen=True, eq=False)
class Call:
    name: str
    package: str
    statement: Statement
    code: str
    by_package: bool
    arguments: dict[str, Value]
    sources: dict[str, Source]  # of the arguments that a variable held
    argument_code: dict[str, str]  # of the others
    within: list["Call"]  # those that were made to compute its arguments
    helpers: dict[str, dict[str, Any]]  # those that a function among its arguments made
    result: Value | None  # None if it failed
    variable: str | None
    list_variable: str | None
    generator: Value | None  # the state before it, if it drew random numbers
    seed: Seed | None

    @property
    def entry(self) -> RFunction:
        return r_functions()[self.name]

    @property
    def is_draw(self) -> bool:
        return self.entry.python.startswith("RRandom.")

    @property
    def is_figure(self) -> bool:
        return self.entry.python.startswith(("plot", "heatmap"))

    @property
    def is_seeded(self) -> bool:
        return self.seed is not None and self.seed.number is not None

    @property
    def site(self) -> tuple[Statement, str, str]:
        """What the calls of one loop have in common."""
        return self.statement, self.name, self.code


class Recording(NamedTuple):
    folder: Path
    versions: dict[str, str]
    platform: str
    statements: list[Statement]
    calls: list[Call]
    files: list[File]
    notices: list[tuple[Statement, str]]

    def remarks(self) -> Iterator[str]:
        """Whatever makes the recording less than the whole analysis, apart from R's errors."""
        found = list(self.notices)
        for statement in self.statements:
            for name in sorted(statement.uses & _IN_OTHER_PROCESSES):
                found.append((statement, f"The calls within {name} were not recorded. Use lapply."))
        unseeded = (c for c in self.calls if c.generator and not c.is_seeded and not c.by_package)
        if call := next(unseeded, None):
            problem = "drew random numbers with no seed, so no port can match it"
            found.append((call.statement, f"{call.code} {problem}. Call set.seed before it."))
        yield from dict.fromkeys(f"At {statement.place}: {text}" for statement, text in found)
        if not self.platform.startswith("x86_64"):
            yield f"R ran on {self.platform}, where its last bits are not those of R on x86-64."


def read_recording(path: PathLike) -> Recording:
    name, content = repr(str(path)), read_bytes(path)
    advice = "Make it again with pyhclust record, or in R with stop_recording."
    if not is_rds(content):
        raise InputError(
            f"{name} is not a recording, and its name does not end in .R, .Rmd or .qmd. {advice}"
        )
    try:
        whole = parse_rds(content, lambda value: value)
    except InputError:
        raise InputError(f"The recording {name} is damaged or cut short. {advice}") from None
    if whole.kind != "list" or text_of(whole.field("format")) != "pyhclust-recording":
        raise InputError(
            f"{name} holds an object of R's, and not a recording. To compare that with a result, "
            "use read_rds and compare in Python."
        )
    try:
        if (version := from_r_value(whole.field("version"))) > VERSION:
            raise InputError(
                f"The recording {name} has format version {version}, and this pyhclust reads up "
                f"to version {VERSION}. Upgrade pyhclust."
            )
        return _recording(whole, as_path(path).resolve().parent)
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError):
        raise InputError(f"The recording {name} is damaged. {advice}") from None


def _recording(whole: RValue, folder: Path) -> Recording:
    """R numbers the rows of each table from 1."""

    def rows(table: str) -> Iterator[tuple[int, RValue]]:
        return enumerate(whole.data[whole.attribute("names").data.index(table)].data, 1)

    statements = {number: _statement(row) for number, row in rows("statements")}
    values = {number: Value(row) for number, row in rows("values")}

    def statement_of(row: RValue) -> Statement:
        return statements[_one(row, "statement")]

    seeds = {
        number: Seed(_one(row, "seed"), statement_of(row), _one(row, "within"))
        for number, row in rows("seeds")
    }
    calls: dict[int, Call] = {}
    for number, row in rows("calls"):
        if _text(row, "name") not in r_functions():
            raise InputError(
                f"The recording has a call of {_one(row, 'name')!r}, which this pyhclust does not "
                "know. Upgrade pyhclust."
            )
        random, sources = _named(row.field("random")), _named(row.field("sources"))
        calls[number] = Call(
            _text(row, "name"),
            _text(row, "package"),
            statement_of(row),
            _text(row, "code"),
            bool(_one(row, "by_package")),
            {name: values[each] for name, each in _named(row.field("arguments")).items()},
            {
                name: Source(_text(each, "variable"), statements.get(_one(each, "statement")))
                for name, each in sources.items()
                if _one(each, "variable")
            },
            {name: _text(each, "code") for name, each in sources.items() if _one(each, "code")},
            [calls[each] for each in row.field("within").data],
            {name: from_r_value(each) or {} for name, each in _named(row.field("helpers")).items()},
            values[_one(row, "result")] if _one(row, "result") else None,
            text_of(row.field("variable")),
            text_of(row.field("list")),
            values[random["before"]] if random else None,
            seeds.get(random.get("seed", 0)),
        )
    return Recording(
        folder,
        _named(whole.field("versions")),
        _text(whole, "platform"),
        list(statements.values()),
        list(calls.values()),
        [File(statement_of(r), _text(r, "path"), _text(r, "full_path")) for _, r in rows("files")],
        [
            (statement_of(row), _NOTICES[_one(row, "kind")].format(_one(row, "text")))
            for _, row in rows("notices")
        ],
    )


def _statement(row: RValue) -> Statement:
    return Statement(
        _text(row, "file"),
        int(_one(row, "line")),
        _text(row, "code"),
        list(map(str, row.field("assigns").data)),
        set(row.field("uses").data),
        bool(_one(row, "draws")),
        text_of(row.field("error")),
    )


def _one(row: RValue, name: str) -> Any:
    return next(iter(row.field(name).data), None)


def _text(row: RValue, name: str) -> str:
    return str(row.field(name).data[0])


def _named(value: RValue) -> dict[str, Any]:
    return dict(zip(value.attribute("names").data, value.data, strict=True))
