"""Finding what separates the cells of a text, from the number of cells that each line would have.

1. A tab, `;`, `|` or `,` that fits is the separator. If several fit, the reader asks.
2. Otherwise it is spaces, if they fit.
3. Otherwise some line is a title or is broken. The mark that splits the most lines is taken, so
   that the reader can name that line.
"""

import re
from itertools import pairwise

from pyhclust.errors import InputError
from pyhclust.files._cells import GAPS, LINE, SINGLE_QUOTED, WHITESPACE, Text, cells_of
from pyhclust.files._numbers import is_number, is_word
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import shown

_MARKS = ("\t", ";", "|", ",")
_NAMES = {"tab": "\t", "\\t": "\t", "space": WHITESPACE}
_SAMPLED_LINES, _SAMPLED_CHARACTERS, _LEAST_SAMPLED_LINES = 200, 2**16, 5
_QUOTED_CELL = re.compile(
    r'(?<![^\s;|,])"(?:(?:\\"|[^"])*+|(?:[^"]|"")*+)(?:"(?![^\s;|,])|\Z)'
    rf"|(?<![^\s;|,]){SINGLE_QUOTED}(?![^\s;|,])"
)
_QUOTED = "\0"  # no text that was read has this character


def find_separator(text: Text, given: str | None, of_distances: bool = False) -> str:
    comment, lines = _sample(text)
    separator = _by_structure(lines, comment, of_distances) if given is None else given
    separator = _NAMES.get(separator, separator)
    if not isinstance(separator, str) or len(separator) != 1 or separator in '"\r\n':
        raise InputError(
            f"{named('sep')} must be one character, 'tab' or 'space', not {shown(given)}."
        )
    return GAPS if separator == WHITESPACE and _is_lined_up(lines) else separator


def quoted_columns(text: Text, separator: str) -> set[int] | None:
    """The columns of text, if a file quotes its names and text but not its numbers, as R does."""
    names, *rows = [cells_of(line.strip("\r\n"), separator) for line in _sample(text)[1]] or [[]]
    if set(names) != {_QUOTED} or not any(any(map(is_number, row)) for row in rows):
        return None
    columns = enumerate(zip(*rows, strict=False))
    is_header = len(rows[0]) - len(names) in (0, 1)
    return {j for j, cells in columns if {*cells} <= {_QUOTED, "", "NA"}} if is_header else None


def _sample(text: Text) -> tuple[str, list[str]]:
    """The comment that may be a header, and the first lines, with `_QUOTED` for a quoted cell."""
    comment, sample, size = "", list[str](), 0
    for _, line in text.lines():
        if line.startswith("#"):
            comment = comment if sample else line
        elif line.strip():
            sample.append(line)
            size += len(line) * (len(sample) >= _LEAST_SAMPLED_LINES)
        if len(sample) == _SAMPLED_LINES or size > _SAMPLED_CHARACTERS:
            break
    return comment, LINE.findall(_QUOTED_CELL.sub(_QUOTED, "".join(sample) or comment))


def _by_structure(lines: list[str], comment: str, of_distances: bool) -> str:
    def fits(separator: str, lines: list[str] = lines) -> bool:
        return _fits(_widths(lines, separator), may_be_triangle=of_distances)

    marks = _MARKS[:-1] if _has_decimal_commas(lines) else _MARKS
    if found := list(filter(fits, marks)):
        found = [mark for mark in found if {*_cells(lines, mark, _QUOTED)} <= {_QUOTED}] or found
        found = [mark for mark in found if fits(mark, [comment, *lines])] or found
        if of_distances:  # whatever the labels hold, a distance must be a number
            spaces = [WHITESPACE] * (fits(WHITESPACE) and _leaves_numbers(lines, WHITESPACE))
            found = [mark for mark in found if _leaves_numbers(lines, mark)] or spaces or found
    else:
        split = {mark: [line for line in lines if mark in line] for mark in marks}
        nearest = [m for m in marks if len(split[m]) == max(map(len, split.values()))]
        found = [mark for mark in nearest if fits(mark, split[mark])] or nearest[:1]
        # Spaces also fit by chance, when a title has as many words as the labels below it.
        lead = _count_numbers(lines, " ") - _count_numbers(lines, found[0]) - (found[0] == "\t")
        is_rare = 2 * len(split[found[0]]) < max(1, len(lines) - 1)
        if is_rare or (lead >= 0 and fits(WHITESPACE, lines[lead > 0 :])):
            return WHITESPACE
    if len(found) > 1:
        raise InputError(
            f"Both {shown(found[0])} and {shown(found[1])} split the lines into equal numbers of "
            "cells. "
            + advice(
                "Say which is the separator with {sep}.",
                "Put double quotes around the cells that hold the other one.",
            )
        )
    return found[0]


def _cells(lines: list[str], separator: str, holding: str) -> list[str]:
    return [cell.strip() for line in lines for cell in line.split(separator) if holding in cell]


def _count_numbers(lines: list[str], separator: str) -> int:
    return sum(is_number(c.strip()) for line in lines[1:] for c in line.split(separator)[1:])


def _leaves_numbers(lines: list[str], separator: str) -> bool:
    rows = (cells_of(line, separator) for line in lines[1:])
    return not any(is_word(cell.strip()) for row in rows for cell in row[2:] or row[1:])


def _widths(lines: list[str], separator: str) -> list[int]:
    return [len(cells_of(line, separator)) for line in lines]


def _fits(widths: list[int], may_be_triangle: bool) -> bool:
    """Every row has as many cells as the header, or one more. A triangle's rows differ by one."""
    steps = {later - earlier for earlier, later in pairwise(widths[len(widths) > 3 :])}
    if may_be_triangle and len(widths) > 2 and steps in ({1}, {-1}):
        return True
    header, *rows = widths or [0]
    return header > 1 and set(rows) in (set(), {header}, {header + 1})


def _has_decimal_commas(lines: list[str]) -> bool:
    """Whether another separator leaves every comma in a number or in prose: `depth, m;1,5`."""
    lines = [line for each in lines if "," in (line := each.replace(", ", " "))]
    # With just one such number in a line, `Pond 1,5` is more likely a label and a value.
    return any(
        any(other in line and len(_cells([line], other, ",")) > (other == " ") for line in lines)
        and all(map(is_number, _cells(lines, other, ",")))
        for other in (*_MARKS[:-1], WHITESPACE)
    )


def _is_lined_up(lines: list[str]) -> bool:
    """Whether only wide gaps split every line alike. R indents a header that lacks a cell."""
    by_gaps, by_spaces = (set(_widths(lines, each)) for each in (GAPS, WHITESPACE))
    return len(by_gaps) == 1 < len(by_spaces) and by_gaps != {1} and not lines[0][0].isspace()
