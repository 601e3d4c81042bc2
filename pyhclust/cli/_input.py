"""From a command's file to a table or a `Dist`."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import click
import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.cli._options import argument, option
from pyhclust.distances._by_name import CORRELATIONS, METRIC_NAMES, measure
from pyhclust.distances._cor import USES
from pyhclust.distances._kinds import TYPES
from pyhclust.distances._table import as_table
from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word
from pyhclust.files._read_table import read_table
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._messages import shown

# The metrics that each of these options applies to.
_METRIC_OPTIONS = {
    "p": ("minkowski",),
    "binary": ("bray", "jaccard"),
    "use": CORRELATIONS,
    "type": ("gower",),
    "weights": ("gower",),
}
_TRANSFORMS: dict[str, Callable[[Floats], Floats]] = {
    "square-root": np.sqrt,
    "fourth-root": lambda x: np.float_power(x, 0.25),  # as R's x^0.25
    "log": np.vectorize(math.log1p),  # NumPy's differs from R's at times
    "presence": np.sign,
}


def metric_option(default: str) -> Any:
    return option(
        "--metric",
        default=default,
        show_default=True,
        metavar="NAME",
        callback=lambda _, __, name: match_choice(name, METRIC_NAMES, "metric"),
        help=f"{', '.join(METRIC_NAMES)}. The last two are 1 - correlation.",
    )


@dataclass(frozen=True)
class TableFile:
    file: str = argument()
    labels: str | None = option("--labels", metavar="COLUMN", help="The column of row labels.")
    no_labels: bool = option("--no-labels", is_flag=True, help="Every column is a variable.")
    drop: tuple[str, ...] = option(
        "--drop", multiple=True, metavar="COLUMN", help="Leave a column out. Repeatable."
    )
    header: bool | None = option(
        "--header/--no-header", default=None, help="Whether the first row names the columns."
    )
    sep: str | None = option("--sep", metavar="MARK", help="One character, 'tab' or 'space'.")
    decimal: str | None = option("--decimal", metavar="MARK", help="'.' or ','.")
    na: tuple[str, ...] = option(
        "--na", multiple=True, metavar="TEXT", help="Also means a missing value. Repeatable."
    )
    encoding: str | None = option("--encoding", metavar="NAME", help="Such as cp1251.")

    transpose: bool = option("--transpose", is_flag=True, help="The objects are in columns.")

    def table(self) -> pd.DataFrame:
        if self.labels is not None and self.no_labels:
            raise click.UsageError("Give --labels or --no-labels, not both.")
        table = read_table(
            self.file,
            labels=False if self.no_labels else self.labels,
            drop=self.drop,
            header=self.header,
            sep=self.sep,
            decimal=self.decimal,
            na=self.na,
            encoding=self.encoding,
        )
        if isinstance(table.index, pd.RangeIndex):
            table.index = (table.index + 1).map(str)  # as R names rows
        if self.transpose:
            _refuse_text(table)
            return table.astype(float).T
        return table


@dataclass(frozen=True)
class Input(TableFile):
    metric: str = metric_option("euclidean")
    transform: str | None = option(
        "--transform",
        type=click.Choice(list(_TRANSFORMS)),
        help="Of abundances; log is log(1 + x).",
    )
    scale: bool = option("--scale", is_flag=True, help="Standardise columns, as R's scale does.")
    p: float | None = option("-p", type=float, metavar="POWER", help="For minkowski; 2 by default.")
    binary: bool | None = option(
        "--binary", is_flag=True, default=None, help="For bray and jaccard: presence only."
    )
    use: str | None = option("--use", metavar="RULE", help=f"For correlations: {', '.join(USES)}.")
    type: tuple[tuple[str, str], ...] = option(
        "--type",
        nargs=2,
        multiple=True,
        metavar="COLUMN KIND",
        help=f"For gower: {', '.join(TYPES)}. Repeatable.",
    )
    weights: tuple[tuple[str, float], ...] = option(
        "--weights",
        type=(str, float),
        multiple=True,
        metavar="COLUMN WEIGHT",
        help="For gower; 1 by default. Repeatable.",
    )

    def __post_init__(self) -> None:
        for name in self._given_metric_options():
            if self.metric not in _METRIC_OPTIONS[name]:
                flag = "-p" if name == "p" else f"--{name}"
                raise click.UsageError(
                    f"{flag} needs --metric {' or '.join(_METRIC_OPTIONS[name])}."
                )

    def observations(self) -> pd.DataFrame:
        table = self.table()
        if self.metric != "gower" or self.scale or self.transform:
            _refuse_text(table)
        if self.transform:
            numbers = as_table(table)
            if cell := numbers.first_cell(numbers.values < 0):
                raise InputError(f"--transform needs abundances, but {cell} is negative.")
            table = pd.DataFrame(numbers.like_input(_TRANSFORMS[self.transform](numbers.values)))
        return pd.DataFrame(ph.scale(table)) if self.scale else table

    def dist(self) -> "ph.Dist":
        table, options = self.observations(), self._given_metric_options()
        if self.type:
            kinds = {kind for _, kind in self.type}
            options["type"] = {kind: [c for c, k in self.type if k == kind] for kind in kinds}
        if self.weights:
            given = dict(self.weights)
            for unknown in given.keys() - set(table.columns):
                raise InputError(f"--weights names {shown(unknown)}, which is not a column.")
            options["weights"] = [given.get(name, 1) for name in table.columns]
        return measure(table, self.metric, **options)

    def _given_metric_options(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in _METRIC_OPTIONS}
        return {name: value for name, value in values.items() if value not in (None, ())}


def _refuse_text(table: pd.DataFrame) -> None:
    for name, column in table.select_dtypes(exclude=["number", "boolean"]).items():
        cells = column.dropna()
        label, cell = max(cells.items(), key=lambda item: is_word(item[1]))
        raise InputError(
            f"Column {shown(name)} is not numeric: row {shown(label)} holds {shown(cell)}. Use "
            "--drop or --labels for the column, --na for a missing value, or --metric gower."
        )
