"""The lines of a draft, and the variables that running them has made."""

import warnings
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from sys import modules
from typing import Any

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.inputs._r_values import RValue
from pyhclust.messages._terms import Terms, in_terms
from pyhclust.porting._code import as_identifier
from pyhclust.porting._recording import Statement

MODULES = {"np": np, "pd": pd, "ph": ph}


@dataclass(eq=False)
class Line:
    code: str
    statement: Statement
    needs: list["Line"] = field(default_factory=list)
    comment: str = ""
    saved: list[RValue] = field(default_factory=list)  # what it loads, if that comes from R
    is_list: bool = False  # whether that is a list of values, or the one value
    variable: str = ""
    stands_for: str = ""  # R's code for it, if R has no variable


class Workspace:
    def __init__(self, folder: Path, names_in_r: Iterable[str]) -> None:
        self.lines: list[Line] = []
        self.variables: dict[str, Any] = MODULES | {"HERE": folder}
        self._of_r = {as_identifier(name).lower() for name in names_in_r}
        self._taken: set[str] = set()
        self._uses: Counter[str] = Counter()

    def new_name(self, wanted: str, is_rs: bool = True) -> str:
        """Nothing is overwritten, so R's second tree is tree_2.

        Names may become those of files, so they differ by more than their case.
        """
        name = stem = as_identifier(wanted)
        while name.lower() in self._taken or (
            name.lower() in self._of_r and not (is_rs and name == stem)
        ):
            self._uses[stem] += 1
            name = f"{stem}_{self._uses[stem] + 1}"
        self._taken.add(name.lower())
        return name

    def add(self, line: Line) -> Line:
        self.lines.append(line)
        return line

    def evaluate(self, code: str) -> Any:
        return eval(code, self.variables)


def needed_by(lines: Iterable[Line]) -> set[Line]:
    """The lines, and all that they need."""
    found, waiting = set(), list(lines)
    while waiting:
        if (line := waiting.pop()) not in found:
            found.add(line)
            waiting += line.needs
    return found


@contextmanager
def quietly() -> Iterator[None]:
    """For running a port: its warnings and figures are not ours to show."""

    def figures() -> set[int]:
        return set(
            modules["matplotlib.pyplot"].get_fignums() if "matplotlib.pyplot" in modules else ()
        )

    before = figures()
    try:
        with warnings.catch_warnings(action="ignore"), in_terms(Terms()):
            yield
    finally:
        for number in figures() - before:
            modules["matplotlib.pyplot"].close(number)
