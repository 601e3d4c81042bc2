"""The option by which a command that finds groups also says what marks them."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

import pyhclust as ph
from pyhclust.cli._help import OUTPUT, Option
from pyhclust.cli._paths import OutputPath
from pyhclust.cli.options._declaring import ignored
from pyhclust.cli.options._file import File
from pyhclust.cli.options._output import Output
from pyhclust.files._csv import write_csv
from pyhclust.files._target import replacing_text
from pyhclust.inputs._labels import Series


def profiles_option(
    of_columns: bool = False,
) -> Callable[[Callable[..., Series | None]], Callable[..., None]]:
    """For a command that returns its groups, or None if its options ask for none."""

    def decorate(command: Callable[..., Series | None]) -> Callable[..., None]:
        @click.option(
            "--profiles",
            cls=Option,
            heading=OUTPUT,
            type=OutputPath([".csv", ".txt"]),
            help="Write the variables that mark each group to this CSV file, as FactoMineR's "
            "catdes finds them. It describes the values in FILE, before any scaling or transform.",
        )
        @wraps(command)
        def described(source: File, output: Output, profiles: str | None, **given: Any) -> None:
            if profiles and not source.is_table:
                raise click.UsageError(
                    "--profiles needs a table, since distances have no variables."
                )
            groups = command(source=source, output=output, **given)
            if groups is None:
                ignored("profiles", since="the other options ask for no groups")
            elif profiles:
                table = source.table().T if of_columns else source.table()
                markers = ph.catdes(table, groups.to_numpy())
                with replacing_text(profiles) as file:
                    write_csv(markers, file, raw_labels=output.raw_labels)

        return described

    return decorate
