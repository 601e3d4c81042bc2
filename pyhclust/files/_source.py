"""Getting the bytes of a file, out of any compression."""

import importlib
import io
import os
import re
import sys
import zipfile
from itertools import islice
from pathlib import Path
from typing import IO, TypeAlias

from pyhclust.errors import InputError
from pyhclust.files._signatures import is_workbook, refuse_foreign_bytes
from pyhclust.messages._wording import listed

PathLike: TypeAlias = str | os.PathLike[str]

MOST_BYTES = 2**31
_PIECE = 2**24
_COMPRESSIONS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
    "lzma": re.compile(rb"\xfd7zXZ"),
    "zip": re.compile(rb"PK\x03\x04"),
}
# Such as an .rds, which is compressed, inside a zip.
_MOST_LAYERS = 3


class UnreadableError(InputError):
    """The system would not give the file's bytes. The message names the file."""


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, but got {type(path).__name__}.")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - pathlib's fails on a name such as ~x.csv


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for "-", decompressed."""
    content = _read(path)
    for _ in range(_MOST_LAYERS):
        kind = next((kind for kind, mark in _COMPRESSIONS.items() if mark.match(content)), None)
        if kind is None or is_workbook(content):
            break
        content = _decompressed(content, kind)
    refuse_foreign_bytes(content)
    return content


def too_large() -> InputError:
    return InputError(
        f"The file holds more than the limit of {MOST_BYTES // 2**30} GiB. Load it into "
        "an array some other way, and pass that."
    )


def _read(path: PathLike) -> bytes:
    file = as_path(path)
    try:
        if path == "-":
            if sys.stdin is None or sys.stdin.closed:
                raise UnreadableError("Cannot read standard input, because it is closed.")
            return _up_to_the_limit(sys.stdin.buffer)
        if file.stat().st_size > MOST_BYTES:
            raise too_large()
        if file.is_file():
            return file.read_bytes()
        with file.open("rb") as pipe:  # its length is not known
            return _up_to_the_limit(pipe)
    except OSError as error:
        name = "standard input" if path == "-" else repr(os.fspath(path))
        raise UnreadableError(f"Cannot read {name}: {error.strerror or error}.") from None


def _up_to_the_limit(file: IO[bytes]) -> bytes:
    content = io.BytesIO()
    content.writelines(islice(iter(lambda: file.read(_PIECE), b""), MOST_BYTES // _PIECE + 1))
    if content.tell() > MOST_BYTES:
        raise too_large()
    return content.getvalue()


def _decompressed(content: bytes, kind: str) -> bytes:
    try:
        opener = _only_member if kind == "zip" else importlib.import_module(kind).open
        with opener(io.BytesIO(content)) as file:
            return _up_to_the_limit(file)
    except InputError:
        raise
    except MemoryError:
        raise InputError(
            f"The compressed file, of {len(content):,} bytes, is too large for memory once "
            "unpacked."
        ) from None
    except Exception as error:  # each module has errors of its own
        raise InputError(f"The compressed file is damaged: {error}.") from None


def _only_member(content: IO[bytes]) -> IO[bytes]:
    archive = zipfile.ZipFile(content)
    names = [name for name in archive.namelist() if not re.search(r"/$|__MACOSX/|\.DS_Store", name)]
    if "content.xml" in names or "xl/workbook.bin" in names:
        raise InputError(
            "This is an OpenDocument or binary Excel workbook. Save it as xlsx or CSV."
        )
    if len(names) != 1:
        raise InputError(
            f"This is a zip archive of {listed(names) or 'nothing'}. Unzip it, and name one file."
        )
    return archive.open(names[0])
