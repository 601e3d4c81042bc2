"""One link of a recipe."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple


def unchanged(value: Any) -> Any:
    return value


class Step(NamedTuple):
    """In the two calls, {0} stands for the previous link. `r` is None if R has no such call."""

    choices: dict[str, Any]
    python: str
    r: str | None
    run: Callable[[Any], Any] = unchanged

    def then(self, step: "Step") -> "Step":
        """The two as one. `run` is the later one's alone, to be given the earlier one's result."""
        r = _within(step.r, self.r) if self.r and step.r else None
        return Step(self.choices | step.choices, step.python.format(self.python), r, step.run)


def _within(call: str, argument: str) -> str:
    """In R. Two transpositions cancel."""
    if transposed := re.fullmatch(r"t\((.*)\)", argument):
        return re.sub(r"\bt\(\{0\}\)", "{1}", call).format(argument, transposed[1])
    return call.format(argument)
