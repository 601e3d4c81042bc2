"""Getting the bytes and the text of a file."""

import codecs
import importlib
import io
import os
import re
import sys
from itertools import islice
from pathlib import Path
from typing import TypeAlias

from pyhclust.errors import InputError
from pyhclust.runtime._messages import shown, warn

PathLike: TypeAlias = str | os.PathLike[str]

MOST_BYTES = 2**31
_PIECE = 2**24
_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh9": "bz2", b"\xfd7zXZ": "lzma"}

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Another alphabet has long runs of high bytes, and damaged UTF-8 has some intact letters.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2-\xc5][\x80-\xbf]")


def option(name: str) -> str:
    """How a message names an option that the commands and the functions share."""
    return f"--{name.replace('_', '-')} ({name}= in Python)"


def as_path(path: PathLike) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file, but got {type(path).__name__}.")
    return Path(os.path.expanduser(path))  # noqa: PTH111 - pathlib's fails on a name such as ~x.csv


def read_bytes(path: PathLike) -> bytes:
    """The content of a file, or of standard input for "-", decompressed."""
    file = as_path(path)
    try:
        if path == "-":
            content = sys.stdin.buffer.read(MOST_BYTES + 1)
        elif file.stat().st_size > MOST_BYTES:
            raise too_large()
        elif file.is_file():
            content = file.read_bytes()
        else:  # a pipe, whose length is not known
            with file.open("rb") as pipe:
                content = pipe.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)!r}: {error.strerror}.") from None
    content = _decompressed(content)
    if len(content) > MOST_BYTES:
        raise too_large()
    return content


def _decompressed(content: bytes) -> bytes:
    """saveRDS compresses in any of three ways. No more than the limit is ever unpacked."""
    for mark, module in _COMPRESSIONS.items():
        if content.startswith(mark):
            try:
                with importlib.import_module(module).open(io.BytesIO(content)) as file:
                    pieces = islice(iter(lambda: file.read(_PIECE), b""), MOST_BYTES // _PIECE + 1)
                    return b"".join(pieces)
            except Exception as error:  # each module has errors of its own
                raise InputError(f"The compressed file is damaged: {error}.") from None
    return content


def too_large() -> InputError:
    return InputError(
        f"The file holds more than the limit of {MOST_BYTES // 2**30} GiB. Load it into "
        "an array some other way, and pass that."
    )


def decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or _marked_encoding(content)
    try:
        text = _decode_unmarked(content) if encoding is None else content.decode(encoding)
    except LookupError:
        raise InputError(f"Unknown encoding {shown(encoding)}.") from None
    except UnicodeError as error:
        raise InputError(
            f"The file is not {encoding or 'UTF-8 or Windows-1252'} text ({error}). Name its "
            f"encoding with {option('encoding')}."
        ) from None
    if "\0" in text:
        raise InputError("The file is not text: it holds null bytes.")
    # Old programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 null.
    head = content[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if abs(even - odd) > len(head) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode_unmarked(content: bytes) -> str:
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        sample = content[max(0, error.start - 8) : error.start + 8]
    if _NOT_WESTERN.search(content):
        raise InputError(
            f"Line {line} is not UTF-8: {shown(sample)}. Mend it, or name the file's encoding "
            f"with {option('encoding')}."
        )
    text = content.decode("cp1252")
    # No code page changes a number, so a wrong guess can only misspell labels.
    warn(
        f"The file is not UTF-8, and was read as Windows-1252: line {line} has "
        f"{shown(sample.decode('cp1252'))}. If that is misspelt, use {option('encoding')}."
    )
    return text
