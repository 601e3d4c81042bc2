"""The types of the options that name a file. They keep a command from writing over its input."""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from pyhclust.files._source import as_path
from pyhclust.files._target import extension_of
from pyhclust.messages._extras import import_extra

IMAGES = (".png", ".jpg", ".jpeg", ".svg", ".pdf", ".eps")


class InputPath(click.types.StringParamType):
    name = "file"


class OutputPath(click.types.StringParamType):
    """It finds what is wrong with a path before any work is done."""

    name = "path"

    def __init__(self, extensions: Sequence[str]) -> None:
        self.extensions = extensions

    def convert(self, value: Any, param: Any, ctx: Any) -> str:
        if extension_of(value, self.extensions) in IMAGES:
            import_extra("matplotlib", "plot").use("agg")
        if not as_path(value).parent.is_dir():
            raise click.UsageError(f"Cannot write {value!r}: there is no such folder.")
        return str(value)


def is_image(path: str) -> bool:
    return Path(path).suffix.lower() in IMAGES


def given_paths(kind: type[InputPath | OutputPath]) -> list[str]:
    """Those that the running command got for its options of this type."""
    context = click.get_current_context()
    paths: list[str] = []
    for each in context.command.params:
        if isinstance(each.type, kind) and (given := context.params[str(each.name)]):
            paths += given if each.multiple else [given]
    return paths


def refuse_overwriting() -> None:
    taken = set(map(_identity, given_paths(InputPath)))
    for path in given_paths(OutputPath):
        if _identity(path) in taken:
            raise click.UsageError(
                f"{path!r} is already in use here, and will not be written over."
            )
        taken.add(_identity(path))


def _identity(path: str) -> object:
    """On a Mac, data.csv and DATA.csv are one file, though their resolved paths differ."""
    with suppress(OSError, ValueError, AttributeError):  # standard input may be closed
        status = os.fstat(sys.stdin.fileno()) if path == "-" else as_path(path).stat()
        if status.st_ino:  # some network drives number no file
            return status.st_dev, status.st_ino
    return os.path.realpath(as_path(path))
