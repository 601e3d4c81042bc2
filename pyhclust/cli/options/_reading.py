"""Telling a person what was read, and from which file, so that a misread shows at once."""

import warnings
from collections.abc import Callable
from typing import TypeVar

import click

from pyhclust.cli._terms import FurtherFileTerms
from pyhclust.errors import InputError
from pyhclust.files._encodings import WESTERN, detected_encoding
from pyhclust.files._source import UnreadableError, read_bytes
from pyhclust.files.tables._choices import Reading
from pyhclust.messages._terms import in_terms
from pyhclust.messages._wording import counted, shown, warn
from pyhclust.runtime._progress import is_watched

NUMBERED = "no labels, so they are numbered from 1"

_Result = TypeVar("_Result")


def read_further(
    path: str, parse: Callable[[bytes, str | None], _Result], encoding: str | None
) -> _Result:
    """A file other than FILE. Messages name it, and advise none of the options for FILE."""
    name = "standard input" if path == "-" else path
    try:
        with warnings.catch_warnings(record=True) as caught, in_terms(FurtherFileTerms()):
            content = read_bytes(path)
            # What a command has printed is UTF-8, whichever encoding FILE has.
            result = parse(content, encoding if detected_encoding(content) == WESTERN else None)
    except UnreadableError:
        raise
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    for each in caught:
        warn(f"{name}: {each.message}", each.category)
    return result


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
