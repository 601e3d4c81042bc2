"""Files that hold several tables or matrices, one below another."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from pyhclust.errors import InputError
from pyhclust.files._cells import Text
from pyhclust.files._numbers import is_number
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed

_CELL = re.compile(r'[^\s,;|"]+')
# As in Illumina's sample sheets: a line with only a name in square brackets.
_HEADING = re.compile(r"\[[^\W\d][^\]\r\n]*\](?=[ \t,;]*(?:[\r\n]|\Z))")


@contextmanager
def naming_sections(source: Text | bytes) -> Iterator[None]:
    """Whatever a reader then stumbles over, the cause is that there are several sections."""
    text = source if isinstance(source, Text) else Text("")
    if "[" in text.whole and _HEADING.search(text.whole):
        _refuse(text, [number for number, line in text.lines() if _HEADING.match(line)])
    try:
        yield
    except InputError:
        _refuse(text, _starts_of_sections(text))
        raise


def _starts_of_sections(text: Text) -> list[int]:
    """One starts with words after a blank line, or with the first line again, and has numbers."""
    starts, counts, first, follows_blank = list[int](), list[int](), None, False
    for number, line in text.lines():
        if cells := _CELL.findall(line):
            numbers = any(map(is_number, cells))
            repeats = cells == first and (follows_blank or not numbers or len(cells) == 1)
            if not starts or (counts[-1] > 1 and (repeats or (follows_blank and not numbers))):
                starts, counts, first = [*starts, number], [*counts, 0], first or cells
            counts[-1] += numbers
        follows_blank = not cells
    return [start for start, count in zip(starts, counts, strict=True) if count > 1]


def _refuse(text: Text, starts: list[int]) -> None:
    if len(starts) < 2:
        return
    top = next(line for number, line in text.lines() if number == starts[-1])
    is_title = bool(_HEADING.match(top)) or (
        len(cells := _CELL.findall(top)) == 1 and not is_number(cells[0])
    )
    raise InputError(
        f"The file holds {len(starts):,} sections or matrices, which start at the lines "
        f"{listed(starts)}. Save the one that you want in a file of its own"
        + advice(", or read the last with {skip}.", ".", skip=starts[-1] - 1 + is_title)
    ) from None
