"""Finding the character that separates the cells of a text."""

import re
from contextlib import suppress
from functools import partial
from itertools import islice

from pyhclust.errors import InputError
from pyhclust.files._cells import WHITESPACE, Text, split_rows
from pyhclust.files._numbers import is_number, is_word
from pyhclust.runtime._messages import shown

# The rarer a character is inside a cell, the earlier it comes. On a tie, the earlier wins.
_SEPARATORS = ("\t", ";", "|", ",", WHITESPACE)
_SEPARATOR_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}
_SAMPLED_ROWS, _SAMPLED_CELLS, _SAMPLED_CHARACTERS = 50, 50, 2000


def find_separator(text: Text, given: str | None) -> str:
    if given is None:
        return max(_SEPARATORS, key=partial(_fit, _opening(text)))
    separator = _SEPARATOR_NAMES.get(given, given)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InputError(f"sep must be one character, 'tab' or 'space', not {shown(given)}.")
    return separator


def _opening(text: Text) -> Text:
    """The start of the first lines. Comments are prose, so they are judged only if all else is."""
    lines = (line for _, line in text.lines() if line.strip())
    sample = list(islice((line for line in lines if not line.startswith("#")), _SAMPLED_ROWS))
    if len(sample) < 2:
        sample = [line for _, line in islice(text.lines(), _SAMPLED_ROWS)]
    return Text("".join(map(_shortened, sample)))


def _shortened(line: str) -> str:
    start = line[:_SAMPLED_CHARACTERS]
    if len(start) == len(line):
        return line
    return start[: start.rfind('"') if start.count('"') % 2 else None] + "0\n"


def _fit(text: Text, separator: str) -> tuple[bool, float]:
    """Whether a separator splits most rows, and what share of the rows it leaves clean."""
    rows: list[list[str]] = []
    with suppress(InputError):  # if this separator wins, reading will meet the error again
        for row in split_rows(text, separator):
            rows.append(row.cells[:_SAMPLED_CELLS])
    split = [cells for cells in rows if len(cells) > 1]
    if not split or len(split) < len(rows) - len(split) - 1:
        return False, 0
    # Spaces split a title or a note as well as they split data, so those must not count for them.
    # But where commas leave the header whole and split only numbers, they are decimal commas.
    may_be_decimal = separator == "," and _ends_in_its_only_number(split[0])
    if separator != WHITESPACE and len(split) > 1 and not may_be_decimal:
        rows = [cells for cells in rows if len(cells) > 1 or _has_several_numbers(cells[0])]
    return True, sum(_is_clean(cells, separator) for cells in rows) / len(rows)


def _ends_in_its_only_number(cells: list[str]) -> bool:
    return len(cells) == 2 and is_number(cells[1])


def _has_several_numbers(line: str) -> bool:
    """Whether a line that was left whole looks like data, and not like prose."""
    words = re.split(r"[\s;|,]+", line)
    return 2 * sum(map(is_number, words)) >= len(words) > 2


def _is_clean(cells: list[str], separator: str) -> bool:
    """Whether a row was split into several cells, with no run of numbers left unsplit."""
    others = re.escape("".join(_SEPARATORS).replace(separator, ""))
    unsplit = re.compile(rf"[0-9][{others}]+(?:[-+]?[0-9]|$)|^[{others}]")
    if len(cells) < 2:
        return False
    return not any(
        (is_word(cell) or " " in cell) and unsplit.search(cell) for cell in cells[1:]
    ) and (separator != WHITESPACE or not any(cell.endswith((",", ";")) for cell in cells))
