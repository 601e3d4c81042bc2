"""Writing a file so that a failure leaves what was there."""

import io
import os
import secrets
import shutil
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, TextIO

from pyhclust.errors import InputError
from pyhclust.files._source import PathLike, as_path


def extension_of(path: PathLike, known: Collection[str]) -> str:
    extension = as_path(path).suffix.lower()
    if extension not in known:
        raise InputError(f"The name {os.fspath(path)!r} must end in one of {' '.join(known)}.")
    return extension


@contextmanager
def replacing(path: PathLike) -> Iterator[IO[bytes]]:
    """Write beside the file, and take its place only once all is written."""
    target = Path(os.path.realpath(as_path(path)))  # pathlib's raises on a loop of links
    draft = target.with_name(f".{secrets.token_hex(6)}.part")
    try:
        with suppress(FileNotFoundError):
            target.stat()
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"Cannot write {os.fspath(path)!r}: it is not a writable file.")
        with draft.open("xb") as file:
            yield file
        if target.exists():
            shutil.copymode(target, draft)
        _put_in_place(draft, target)
    except OSError as error:
        raise InputError(f"Cannot write {os.fspath(path)!r}: {error.strerror}.") from None
    finally:
        if draft.exists():
            draft.unlink()


@contextmanager
def replacing_text(path: PathLike) -> Iterator[TextIO]:
    with replacing(path) as file, io.TextIOWrapper(file, "utf-8", newline="") as text:
        yield text


def _put_in_place(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except PermissionError as error:  # Windows replaces no file that is open
        advice = "If another program, such as Excel, has it open, close it there"
        raise PermissionError(error.errno, f"{error.strerror}. {advice}") from None
