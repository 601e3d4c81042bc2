"""The result of checking a port."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

import pandas as pd

from pyhclust.messages._wording import counted
from pyhclust.porting._code import one_line

AGREEING = ("identical", "close")
COLUMNS = ["line", "r", "python", "verdict", "reason", "variable", "file", "fails"]
_WIDTH, _WIDTH_OF_R = 100, 48


@dataclass(frozen=True, eq=False, repr=False)
class PortReport:
    """The result of `check_port` or `port`. Printed, it names the first step that differs, and why.

    Attributes
    ----------
    steps : DataFrame
        A row for each of R's calls that has a result, and for each of R's errors. ``file`` and
        ``line`` give its place, ``r`` its code, and ``python`` the line of pyhclust for it.
        ``verdict`` is "identical", "close", "differs", "not found", "not covered" or "failed in
        R", and ``reason`` explains it. ``variable`` is where the port holds the result, and
        ``fails`` says whether this row makes the check fail.
    ok : bool
        Whether something was compared, every final result was found and agrees, and no step
        differs. The commands then have the exit status 0.
    left : list of str
        From `port`, what is left to do by hand: the values that still come from R, and the calls,
        arguments and figures that were not ported. It is empty only for a whole port.
    code : str or None
        From `port`, the script.
    """

    steps: pd.DataFrame
    left: list[str] = field(default_factory=list)
    code: str | None = None
    _remarks: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return bool(self.steps["verdict"].isin(AGREEING).any() and not self.steps["fails"].any())

    def __bool__(self) -> bool:
        """So that `assert check_port(...)` cannot pass for a port that differs."""
        return self.ok

    def __repr__(self) -> str:
        parts = [self._table(), *map(_wrapped, self._remarks), self._conclusion()]
        if self.left:
            items = (_wrapped(each, "- ", "  ") for each in self.left)
            parts.append("\n".join(["This is not a whole port. Left to do by hand:", *items]))
        return "\n\n".join(filter(None, parts))

    def _table(self) -> str:
        """The rounds of a loop share a row."""
        rows = [("line", "R", "verdict", "in Python")]
        has_several_files = self.steps["file"].nunique() > 1
        for (file, line), steps in groupby(self.steps.itertuples(), lambda s: (s.file, s.line)):
            alike: dict[Any, list[Any]] = {}
            for step in steps:
                alike.setdefault((step.r, step.verdict), []).append(step)
            for (code, verdict), (first, *others) in alike.items():
                code = one_line(code)
                code = code if len(code) <= _WIDTH_OF_R else f"{code[: _WIDTH_OF_R - 3]}..."
                times = f" ({len(others) + 1:,} times)" if others else ""
                place = f"{one_line(str(file))}:{line}" if has_several_files else str(line)
                rows.append((place, code, verdict + times, one_line(first.variable)))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
        return "\n".join(lines) if len(rows) > 1 else ""

    def _conclusion(self) -> str:
        return "\n".join(self._sentences())

    def _sentences(self) -> Iterator[str]:
        steps, verdicts = self.steps, self.steps["verdict"]
        for error in steps[verdicts == "failed in R"].itertuples():
            yield _wrapped(f"R failed at line {error.line}: {error.reason}")
        faults = steps[steps["fails"] & (verdicts != "failed in R")]
        if len(faults):
            differing = faults[faults["verdict"] == "differs"]
            first = (differing if len(differing) else faults).iloc[0]
            opening = "R and Python first part at" if len(differing) else "The check fails at"
            yield _wrapped(f"{opening} line {first.line}: {first.r}")
            yield _wrapped(first.reason, "  ", "  ")
            if first.python and self.code is None:
                yield f"  With pyhclust, the step is: {one_line(first.python)}"
        elif steps["fails"].any():
            yield "The check fails, since R's errors left results missing. Mend them in R first."
        elif not self.ok:
            yield "The check fails, since nothing was compared."
        else:
            counts = [(verdicts == each).sum() for each in AGREEING]
            if counts[1]:
                first = steps[verdicts == "close"].iloc[0]
                yield _wrapped(f"Line {first.line} is close, and not identical. {first.reason}")
            close = f", and {counts[1]:,} close" if counts[1] else ""
            yield f"Python gives R's results: {counted(counts[0], 'step')} identical{close}."


def _wrapped(text: str, first: str = "", others: str = "") -> str:
    return textwrap.fill(
        one_line(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=others,
        break_long_words=False,
        break_on_hyphens=False,
    )
