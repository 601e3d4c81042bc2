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
    has_headings = _HEADING.match(next((line for _, line in text.lines()), ""))
    headings = {n: line for n, line in text.lines() if _HEADING.match(line)} if has_headings else {}
    if any(not line.rstrip().endswith("]") for line in headings.values()):
        _refuse(text, list(headings))  # padded by a spreadsheet, they would pass for rows
    try:
        yield
    except InputError:
        _refuse(text, list(headings) or _starts_of_sections(text))
        raise


def _starts_of_sections(text: Text) -> list[int]:
    """One starts with words after a blank line, or like the first line, and has numbers."""
    starts, counts, first, follows_blank = list[int](), list[int](), None, False
    for number, line in text.lines():
        if cells := _CELL.findall(line):
            numbers = is_number(cells[-1]) or 2 * sum(map(is_number, cells)) >= len(cells)
            repeats = first is not None and _starts_alike(cells, first, follows_blank)
            if not starts or (counts[-1] > 1 and (repeats or (follows_blank and not numbers))):
                starts, counts, first = [*starts, number], [*counts, 0], first or cells
            counts[-1] += numbers
        follows_blank = not cells
    return [start for start, count in zip(starts, counts, strict=True) if count > 1]


def _starts_alike(cells: list[str], first: list[str], follows_blank: bool) -> bool:
    """As PHYLIP's counts do, or the first rows of two squares, or a header and its repetition."""
    if len(cells) == len(first) == 1 and (cells[0] + first[0]).isdecimal():
        return True
    if is_number(first[0]):
        return follows_blank and cells[0] == first[0] and len(cells) == len(first)
    return cells == first and (follows_blank or not any(map(is_number, cells)))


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
