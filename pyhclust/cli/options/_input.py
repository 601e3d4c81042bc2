"""From a command's file to a table or a `Dist`."""

from dataclasses import dataclass
from typing import Any

import click
import pandas as pd

import pyhclust as ph
from pyhclust.cli._help import METRIC
from pyhclust.cli.options._declaring import flag, is_given, option
from pyhclust.cli.options._file import File, refuse_text
from pyhclust.distances.metrics._by_name import (
    CORRELATIONS,
    METRIC_NAMES,
    OF_VEGDIST,
    match_metric,
    measure,
)
from pyhclust.distances.metrics._column_kinds import TYPES
from pyhclust.distances.metrics._cor import USES
from pyhclust.errors import InputError
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._wording import shown
from pyhclust.transforms._by_name import OF_ABUNDANCES, OF_VEGAN

# The metrics that each of these options applies to.
_METRIC_OPTIONS = {
    "p": ("minkowski",),
    "binary": OF_VEGDIST,
    "use": CORRELATIONS,
    "type": ("gower",),
    "weights": ("gower",),
}


def metric_option(default: str) -> Any:
    return option(
        "--metric",
        default=default,
        metavar="NAME",
        callback=lambda _, __, name: match_metric(name),
        help=f"Compare the rows by this metric: {', '.join(METRIC_NAMES)}. The last three are 1 "
        "- correlation.",
    )


@dataclass(frozen=True)
class Transformed(File):
    HEADING = METRIC

    transform: str | None = option(
        type=click.Choice(list(OF_ABUNDANCES)),
        metavar="NAME",
        help="Transform the abundances first: by square-root, fourth-root, log for log(1 + x), "
        "presence, wisconsin, or a method of vegan's decostand, whose log is called vegan-log: "
        f"{', '.join(OF_VEGAN)}.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.refuse_with_proximities("transform")

    def transformed(self) -> pd.DataFrame:
        table = self.table()
        if not self.transform:
            return table
        refuse_text(table)
        return pd.DataFrame(OF_ABUNDANCES[self.transform].run(table))


@dataclass(frozen=True)
class Input(Transformed):
    metric: str = metric_option("euclidean")
    scale: bool = flag(
        "Standardise each column to mean 0 and standard deviation 1, as R's scale does."
    )
    p: float | None = option(
        "-p",
        type=float,
        metavar="POWER",
        help="Use this power in the minkowski metric. The default is 2.",
    )
    binary: bool | None = option(
        is_flag=True,
        default=None,
        help="Use only presence and absence, in a metric of vegan such as bray or jaccard.",
    )
    use: str | None = option(
        metavar="RULE",
        callback=lambda _, __, name: name if name is None else match_choice(name, USES, "use"),
        help="Say how a correlation treats missing values, by one of R's rules: "
        f"{', '.join(USES)}.",
    )
    type: tuple[tuple[str, str], ...] = option(
        nargs=2,
        multiple=True,
        metavar="COLUMN KIND",
        help=f"For the gower metric, declare the kind of a column: {', '.join(TYPES)}. Repeat "
        "the option for more columns.",
    )
    weights: tuple[tuple[str, float], ...] = option(
        type=(str, float),
        multiple=True,
        metavar="COLUMN WEIGHT",
        help="For the gower metric, give a column this weight instead of 1. Repeat the option "
        "for more columns.",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        self.refuse_with_proximities("scale")
        if is_given("metric"):
            self.refuse_with_proximities("metric")
        for name in self.metric_options():
            if self.metric not in _METRIC_OPTIONS[name]:
                flag = "-p" if name == "p" else f"--{name}"
                raise click.UsageError(
                    f"{flag} needs --metric {' or '.join(_METRIC_OPTIONS[name])}."
                )

    @property
    def may_use_text(self) -> bool:
        return self.metric == "gower" and not self.transpose

    def observations(self, takes_any_metric: bool = True) -> pd.DataFrame:
        table = self.transformed()
        if self.metric != "gower" or self.scale:
            refuse_text(table, may_use_gower=takes_any_metric and self.metric != "gower")
        return pd.DataFrame(ph.scale(table)) if self.scale else table

    def table_or_dist(self, stand: bool) -> tuple[Any, str]:
        """For R's package cluster, which makes up for a table's missing values in its own way."""
        if self.is_table and self.metric in ("euclidean", "manhattan"):
            return self.observations(), self.metric
        if stand:
            raise click.UsageError("--stand needs a table, and --metric euclidean or manhattan.")
        return self.dist(), "euclidean"

    def dist(self) -> "ph.Dist":
        if not self.is_table:
            return self.proximities()
        table, options = self.observations(), self.metric_options()
        if self.type:
            kinds = {kind for _, kind in self.type}
            options["type"] = {kind: [c for c, k in self.type if k == kind] for kind in kinds}
        if self.weights:
            given = dict(self.weights)
            if unknown := [name for name in given if name not in table.columns]:
                raise InputError(f"--weights names {shown(unknown[0])}, which is not a column.")
            options["weights"] = [given.get(name, 1) for name in table.columns]
        return measure(table, self.metric, **options)

    def metric_options(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in _METRIC_OPTIONS}
        return {name: value for name, value in values.items() if value not in (None, ())}
