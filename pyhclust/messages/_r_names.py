"""What R's functions, arguments and fields are called here, as `r_names.toml` lists them."""

import inspect
import re
from collections import defaultdict
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, NamedTuple, ParamSpec, TypeVar

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Counterpart(NamedTuple):
    """Of an argument or a field. With neither a name nor a note, R's has no effect."""

    name: str | None = None
    note: str = ""
    conversion: str = "{}"

    def hint(self, theirs: str) -> str:
        if self.name:
            return f"For {theirs}, use {self.name}. {self.note}".strip()
        if self.note:
            return f"There is no counterpart of {theirs}. {self.note}"
        return f"Leave out {theirs}, which does not affect the result."


class RFunction(NamedTuple):
    package: str
    python: str
    defaults: dict[str, str]
    masked_by: list[str]
    only_ours: list[str]
    not_in_formals: list[str]
    arguments: dict[str, Counterpart]
    fields: dict[str, Counterpart]


@cache
def r_functions() -> dict[str, RFunction]:
    import tomllib

    return {
        name: RFunction(
            entry["package"],
            entry["python"],
            entry.get("defaults", {}),
            *(entry.get(key, "").split() for key in ("masked_by", "only_ours", "not_in_formals")),
            *(_counterparts(**entry.get(key, {})) for key in ("arguments", "fields")),
        )
        for name, entry in tomllib.loads(
            Path(__file__).with_name("r_names.toml").read_text()
        ).items()
    }


def _counterparts(
    same: str = "", renamed: Any = (), no_effect: str = "", unsupported: Any = ()
) -> dict[str, Counterpart]:
    found = {name: Counterpart(with_underscores(name)) for name in same.split()}
    for names, ours in dict(renamed).items():
        found |= dict.fromkeys(names.split(), Counterpart(*[ours] if type(ours) is str else ours))
    for names, why in [*dict(unsupported).items(), (no_effect, "")]:
        found |= dict.fromkeys(names.split(), Counterpart(None, why))
    return found


def with_underscores(name: str) -> str:
    """K.max is k_max, and minClusterSize is min_cluster_size."""
    return re.sub(r"\.|(?<=[a-z])(?=[A-Z])", "_", name).lower()


def with_hints_for_r(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """An argument of R's that the function lacks gets a TypeError that says what to do."""

    @wraps(function)
    def hinted(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        try:
            return function(*arguments, **keywords)
        except TypeError:
            name = function.__qualname__.removesuffix(".__init__")
            ours = list(inspect.signature(function).parameters)
            unbound = [each for each in keywords if each not in ours[len(arguments) :]]
            if hints := {each: hint for each in unbound if (hint := _hint(name, each))}:
                problem = f"{name}() has no argument {next(iter(hints))!r}."
                raise TypeError(" ".join([problem, *hints.values()])) from None
            raise

    return hinted


def _hint(function: str, given: str) -> str:
    """Several of R's functions may share one of ours, and mean different things by a name."""
    owners = defaultdict(list)
    for owner, entry in r_functions().items():
        for theirs, ours in entry.arguments.items():
            if (entry.python, _letters(theirs)) == (
                function,
                _letters(given),
            ) and ours.name != given:
                owners[theirs, ours].append(owner)
    return " ".join(
        ours.hint(f"{theirs} of {' or '.join(names)}" if len(owners) > 1 else f"R's {theirs}")
        for (theirs, ours), names in owners.items()
    )


def _letters(name: str) -> str:
    return re.sub(r"[._]", "", name).lower()
