"""From the bytes of a file to its text."""

import math
import re

from charset_normalizer import from_bytes

from pyhclust.errors import InputError
from pyhclust.files._signatures import refuse_foreign_text
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import shown, warn

WESTERN = "cp1252"
# Another alphabet has long runs of high bytes, and damaged UTF-8 has some intact letters.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2-\xc5][\x80-\xbf]")


def detected_encoding(content: bytes) -> str:
    """The first that fits, in our order, since the library can rank tiny UTF-8 as Windows-1252."""
    # Digits leave every other byte of UTF-16 null. Without a mark, the library can swap the two.
    even, odd = content[:4096:2].count(0), content[1:4096:2].count(0)
    unmarked = ["utf_16_be" if even > odd else "utf_16_le"]
    others = unmarked if abs(even - odd) > min(len(content), 4096) / 4 else ["utf_8", WESTERN]
    order = ["utf_32", "utf_16", *others]
    sample = content[:4096] if content.isascii() else content  # the rest would tell it nothing
    matches = from_bytes(sample, threshold=math.inf, cp_isolation=order, preemptive_behaviour=False)
    found = {name for match in matches for name in match.could_be_from_charset}
    return next(filter(found.__contains__, order), order[-1])


def decode(content: bytes, encoding: str | None) -> str:
    name = encoding or detected_encoding(content)
    is_guessed = name == WESTERN and not encoding
    try:
        text = _as_western(content) if is_guessed else content.decode(name)
    except LookupError:
        raise InputError(
            f"Unknown encoding {shown(encoding)}. Try a name such as cp1251."
        ) from None
    except UnicodeError as error:
        raise InputError(
            f"The file is not {'UTF-8 or Windows-1252' if is_guessed else name} text ({error}). "
            + advice("Name its encoding with {encoding}.", "Save the file as UTF-8.")
        ) from None
    if "\0" in text:
        raise InputError(
            "The file is not text: it holds null bytes. Export it as CSV from the program that "
            "wrote it."
        )
    text = text.lstrip("\ufeff").removesuffix("\x1a")  # old programs end a file with Ctrl-Z
    refuse_foreign_text(text)
    return text


def _as_western(content: bytes) -> str:
    if b"\0" in content:
        return "\0"  # no text at all, so advice about encodings would mislead
    start = len(content.decode(errors="replace").partition("\ufffd")[0].encode())
    line, sample = len(content[: start + 1].splitlines()), content[max(0, start - 8) : start + 8]
    if _NOT_WESTERN.search(content):
        raise InputError(
            f"Line {line} is not UTF-8: {shown(sample)}. "
            + advice(
                "Mend it, or name the file's encoding with {encoding}.", "Save the file as UTF-8."
            )
        )
    text = content.decode(WESTERN)
    # No code page changes a number, so a wrong guess can only misspell labels.
    warn(
        f"The file is not UTF-8, and was read as Windows-1252: line {line} has "
        f"{shown(sample.decode(WESTERN))}. If that is misspelt, "
        + advice("use {encoding}.", "save the file as UTF-8.")
    )
    return text
