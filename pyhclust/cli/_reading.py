"""Telling a person at a terminal what was read, so that a misread shows at once."""

import click

from pyhclust.files.tables._choices import Reading
from pyhclust.runtime._messages import counted, shown
from pyhclust.runtime._progress import is_watched

NUMBERED = "no labels, so they are numbered from 1"


def say_read(path: str, what: str) -> None:
    """Once for each file, though a command may read it again."""
    said = click.get_current_context().meta.setdefault(__name__, set())
    if is_watched() and path not in said:
        said.add(path)
        click.echo(f"pyhclust: read {what} ({'standard input' if path == '-' else path})", err=True)


def description_of(reading: Reading, is_transposed: bool) -> str:
    objects, variables = reading.table.shape[:: -1 if is_transposed else 1]
    if is_transposed:
        origin = "labels from the header"
    elif reading.label_column is None:
        origin = NUMBERED
    else:
        column = (
            f"column {shown(reading.label_column)}" if reading.label_column else "the row names"
        )
        origin = f"labels from {column}"
    kind = f" as {reading.format}" if reading.format else ""
    return f"{counted(objects, 'object')} and {counted(variables, 'variable')}{kind}, with {origin}"
