"""Finding where a table starts, and whether its first row names the columns."""

from collections import Counter
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._cells import Row
from pyhclust.files._numbers import is_missing, is_number, is_word
from pyhclust.files._source import option
from pyhclust.runtime._messages import counted, listed, shown, warn

_SAMPLED_ROWS = 100


class Column(NamedTuple):
    name: str  # empty above row labels, as R and pandas write them
    cells: tuple[str, ...]


def as_columns(rows: list[Row], header: bool | None, missing: Collection[str]) -> list[Column]:
    """The columns that hold anything. Without a header they are V1, V2, ..., as in R."""
    rows = [row for row in rows if not row.is_comment]
    if not rows:
        raise InputError("The file is empty.")
    # On a tie the later width wins, since titles and short headers come first.
    width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
    first, *body = _without_titles(rows, width)
    body = [row for row in body if not (row.may_be_comment and len(row.cells) != width)]
    if len(first.cells) == width - 1 and not any(any(row.cells[width - 1 :]) for row in body):
        width -= 1  # the header is not short: the rows end in a separator
    names = _names_in(first, width) if header is not False else None
    if names is None:
        body.insert(0, first)
    elif not body:
        raise InputError(f"The file has a header, on line {first.line}, but no rows below it.")
    cells = zip(*(_of_width(row, width) for row in body), strict=True)
    columns = map(Column, names or [""] * width, cells)
    filled = [column for column in columns if column.name or any(column.cells)]

    if names is not None and header is None and len(first.cells) < width:
        _refuse_split_decimals(filled)
    elif names is not None and header is None and not _is_header(filled, first.line, missing):
        return as_columns(rows, False, missing)
    if names is None:
        return [Column(f"V{number}", each.cells) for number, each in enumerate(filled, start=1)]
    return filled


def _is_note(row: Row, width: int) -> bool:
    return width > 1 and (len(row.cells) != width or sum(map(bool, row.cells)) == 1)


def _without_titles(rows: list[Row], width: int) -> list[Row]:
    """A title is a line of words that does not fit the table, above a row that can head it."""
    start = 0
    for row, below in pairwise(rows):
        words = [cell for cell in row.cells if cell]
        if not (_is_note(row, width) and is_word(words[0])):
            break
        may_be_header = len(row.cells) == width - 1 or (
            len(row.cells) == width and not row.cells[0]
        )
        heads = not below.cells[0] or _is_note(below, width) or not any(map(is_number, below.cells))
        is_alone = len(words) == 1 and width > 2
        if not (row.may_be_comment or is_alone or heads) or (
            may_be_header and _is_data(below, width)
        ):
            break
        start += 1
    if start:
        lines = "line 1" if rows[start].line == 2 else f"lines 1 to {rows[start].line - 1}"
        warn(f"Skipped {lines} as a title: {shown(' '.join(rows[0].cells).strip())}.")
    return rows[start:]


def _is_data(row: Row, width: int) -> bool:
    return len(row.cells) == width and bool(row.cells[0]) and any(map(is_number, row.cells))


def _names_in(row: Row, width: int) -> list[str]:
    if len(row.cells) == width - 1:  # write.table has no cell above the row labels
        return ["", *row.cells]
    return _of_width(row, width)


def _of_width(row: Row, width: int) -> list[str]:
    if len(row.cells) < width or any(row.cells[width:]):
        raise InputError(
            f"Line {row.line} has {counted(len(row.cells), 'cell')} where the other rows have "
            f"{width:,}: {listed(row.cells)}. Mend or remove it, or give the separator with "
            f"{option('sep')}."
        )
    return row.cells[:width]


def _refuse_split_decimals(columns: list[Column]) -> None:
    """One column with decimal commas looks like labels and a column under a short header."""
    if len(columns) == 2 and all(cell.isdecimal() for cell in columns[1].cells):
        wholes = columns[0].cells
        if all(map(is_number, wholes)) and wholes != tuple(map(str, range(1, len(wholes) + 1))):
            raise InputError(
                f"{shown(wholes[0])} and {shown(columns[1].cells[0])} may be a label and a value, "
                f"or one number with a decimal comma. For the first, use {option('header')}; for "
                'the second, --sep ";".'
            )


def _is_header(columns: list[Column], line: int, missing: Collection[str]) -> bool:
    numeric = [
        name
        for name, cells in columns
        if not any(is_word(cell, missing) for cell in cells[:_SAMPLED_ROWS])
    ]
    if not columns[0].name or not numeric or any(is_word(name, missing) for name in numeric):
        numbers = list(filter(is_number, numeric))
        if numbers and (columns[0].name or not all(map(str.isdecimal, numbers))):
            warn(
                f"Line {line} was read as the header, though it holds {listed(numbers)}. "
                f"{option('header')} or --no-header settles that."
            )
        return True
    if any(is_missing(name, missing) and name for name in numeric) or not _count_up(numeric):
        warn(
            f"Line {line} was read as data, not as a header, because it holds numbers. "
            f"{option('header')} or --no-header settles that."
        )
        return False
    raise InputError(
        f"Line {line} may be data, or may name the columns {listed(numeric)}. Say which with "
        f"{option('header')} or --no-header."
    )


def _count_up(names: list[str]) -> bool:
    """Whether these look like column numbers or years."""
    if len(names) < 2 or not all(name.isdecimal() and len(name) < 10 for name in names):
        return False
    numbers = list(map(int, names))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return steps == {1} or (min(steps) > 0 and numbers[0] >= 1800 and numbers[-1] <= 2200)
