"""From the bytes of a file to its text."""

import codecs
import re

from pyhclust.errors import InputError
from pyhclust.files._signatures import refuse_foreign_text
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import shown, warn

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
_SAVE_AGAIN = "Save the file as UTF-8."


def decode(content: bytes, encoding: str | None) -> str:
    encoding = encoding or _marked_encoding(content)
    try:
        text = _decode_unmarked(content) if encoding is None else content.decode(encoding)
    except LookupError:
        raise InputError(
            f"Unknown encoding {shown(encoding)}. Try a name such as cp1251."
        ) from None
    except UnicodeError as error:
        raise InputError(
            f"The file is not {encoding or 'UTF-8 or Windows-1252'} text ({error}). "
            + advice("Name its encoding with {encoding}.", _SAVE_AGAIN)
        ) from None
    if "\0" in text:
        raise InputError(
            "The file is not text: it holds null bytes. Export it as CSV from the program that "
            "wrote it."
        )
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # old programs end a file with Ctrl-Z
    refuse_foreign_text(text)
    return text


def shows_its_encoding(content: bytes) -> bool:
    """Text in a code page is hardly ever valid UTF-8 by chance."""
    try:
        return bool(_marked_encoding(content) or content.decode("utf-8"))
    except UnicodeDecodeError:
        return False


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
        line = len(content[: error.start + 1].splitlines())
        sample = content[max(0, error.start - 8) : error.start + 8]
    if b"\0" in content:
        return "\0"  # no text at all, so advice about encodings would mislead
    if _NOT_WESTERN.search(content):
        raise InputError(
            f"Line {line} is not UTF-8: {shown(sample)}. "
            + advice("Mend it, or name the file's encoding with {encoding}.", _SAVE_AGAIN)
        )
    text = content.decode("cp1252")
    # No code page changes a number, so a wrong guess can only misspell labels.
    warn(
        f"The file is not UTF-8, and was read as Windows-1252: line {line} has "
        f"{shown(sample.decode('cp1252'))}. If that is misspelt, "
        + advice("use {encoding}.", "save the file as UTF-8.")
    )
    return text
