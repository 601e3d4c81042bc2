"""Help that lists the commands, and each command's options, under headings."""

from collections.abc import Callable
from typing import Any

import click

from pyhclust.cli._paths import refuse_overwriting

METHOD, METRIC, CUT = "The method", "Comparing the objects", "Cutting the tree"
OUTPUT, PLOT, READING = "Printing and saving", "The plot", "Reading FILE"
_ORDER = (METHOD, METRIC, CUT, OUTPUT, PLOT, READING)

_SECTIONS = {
    "Port an R script": ("check", "port", "record"),
    "Build a tree": ("hclust", "agnes", "diana", "multidendrogram", "divide", "agglomerate"),
    "Find groups": ("kmeans", "pam", "dendrite", "choose-k", "pvclust", "consensus"),
    "Draw": ("heatmap",),
    "Community ecology": ("simprof", "unctree", "linktree", "krcluster", "anosim"),
    "Check a result": ("compare", "identify", "ties", "rank"),
    "Other commands": ("dataset", "compile"),
}


class Option(click.Option):
    def __init__(self, *arguments: Any, heading: str | None, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        self.heading = heading


class Command(click.Command):
    """An option with no heading of its own is one of the method's."""

    def __init__(self, *arguments: Any, **settings: Any) -> None:
        super().__init__(*arguments, **settings)
        for each in self.params:
            if isinstance(each, click.Option) and not each.is_flag:
                each.show_default = True

    def invoke(self, ctx: click.Context) -> Any:
        refuse_overwriting()
        return super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {heading: [] for heading in _ORDER}
        for each in self.params:
            if isinstance(each, click.Option) and (record := each.get_help_record(ctx)):
                sections[getattr(each, "heading", None) or METHOD].append(record)
        for heading, records in sections.items():
            if records:
                with formatter.section(heading):
                    formatter.write_dl(records, col_max=24)


class Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for heading, names in _SECTIONS.items():
            with formatter.section(heading):
                formatter.write_dl([(name, _summary(self.commands[name])) for name in names])


def _summary(command: click.Command) -> str:
    """The first line, whole. click would cut it off to fit."""
    return (command.help or "").partition("\n")[0]


def command(name: str | None = None, **settings: Any) -> Callable[[Callable[..., None]], Command]:
    return click.command(name, cls=Command, **settings)
