"""Finding where a table starts, and whether its first row names the columns."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, pairwise

import numpy as np

from pyhclust.errors import InputError
from pyhclust.files._advice import way_out
from pyhclust.files._cells import Row
from pyhclust.files._comments import without_comments
from pyhclust.files._grid import Column, Grid, as_grid
from pyhclust.files._numbers import is_number, is_word, parse_numbers
from pyhclust.files._sheets import Dialect
from pyhclust.runtime._messages import counted, listed, option, shown, warn

# The layout is judged from the first rows: this many, or fewer if they are very long.
_SAMPLED_ROWS, _SAMPLED_CELLS, _LEAST_SAMPLED_ROWS = 200, 20_000, 5
# These start a header even if the samples' names are numbers.
BIOM_CORNERS = ("#OTU ID", "#OTUID", "#ASV ID", "#FeatureID", "#Feature ID", "#SampleID")
_HUMANN_CORNERS = ("# Gene Family", "# Pathway")
_NAME_THE_COLUMNS = "Start the file with a line of column names that are not numbers."


def read_grid(
    rows: Iterator[Row], header: bool | None, missing: Collection[str], dialect: Dialect
) -> Grid:
    """The cells below any titles and header. Without a header the columns are V1, V2, ..., as in R.

    Blank columns are kept, with no name.
    """
    if not dialect.comments:
        rows = (row._replace(is_literal=True) for row in rows)
    comments, head = _opening(rows)
    # On a tie the later width wins, since titles and short headers come first.
    width = Counter(len(row.cells) for row in reversed(head)).most_common(1)[0][0]
    marked = _marked_header(comments, head, width, missing) if header is not False else None
    if marked is not None:
        head = [marked, *(row for row in head if row.line > marked.line)]
    elif dialect.skip is None:
        head = _without_titles(head, width, dialect.comments)
    first, *body = head

    def is_comment(row: Row) -> bool:
        return row.is_comment or (row.may_be_comment and len(row.cells) != width)

    def may_be_data(row: Row) -> bool:
        return any(map(is_number, row.cells[1:])) and (
            len(row.cells) == width or not row.is_comment
        )

    sample = [row for row in body if not is_comment(row)]
    kept = width - _ends_in_separators(first, sample, width, dialect.sep)
    names = None if header is False else _names_in(first, kept)
    if names is not None and not sample:
        raise InputError(f"The file has a header, on line {first.line}, but no rows below it.")
    if names is not None and header is None and marked is None:
        names = _if_header(names, first, [_of_width(row, kept) for row in sample], missing)

    others = (row for row in comments if marked is None or row.line != marked.line)
    opening = sorted([*others, *body], key=lambda row: row.line)
    data = chain(
        [first] * (names is None), without_comments(chain(opening, rows), is_comment, may_be_data)
    )
    grid = as_grid(names or [""] * kept, (_of_width(row, kept) for row in data))
    return grid if names is not None else grid._replace(columns=_numbered(grid.columns))


def filled_columns(rows: list[Row], header: bool) -> list[Column]:
    """For the small tables that the commands themselves print."""
    return [
        each for each in read_grid(iter(rows), header, (), Dialect()).columns if not each.is_blank
    ]


def _opening(rows: Iterator[Row]) -> tuple[list[Row], list[Row]]:
    """The comments among the first rows, and the others."""
    comments: list[Row] = []
    head: list[Row] = []
    for row in rows:
        (comments if row.is_comment else head).append(row)
        is_much = (
            sum(len(each.cells) >= _SAMPLED_CELLS // len(head) for each in head) if head else 0
        )
        if len(head) == _SAMPLED_ROWS or (
            2 * is_much > len(head) and is_much >= _LEAST_SAMPLED_ROWS
        ):
            break
    if not head:
        raise InputError("The file is empty, or holds nothing but comments.")
    return comments, head


def _marked_header(
    comments: list[Row], head: list[Row], width: int, missing: Collection[str]
) -> Row | None:
    """A header that starts with #, as HUMAnN and NumPy write it, just above the data."""
    start = next(i for i, row in enumerate(head) if len(row.cells) == width)
    above = [row for row in (*comments, *head[:start]) if row.line < head[start].line]
    last = max(above, key=lambda row: row.line, default=None)
    if last is None or not last.may_be_comment or width < 2:
        return None
    names = last.cells[last.cells[0] == "#" and len(last.cells) > width :]
    numbers = [cell for cell in head[start].cells if is_number(cell)]
    is_above_data = numbers and head[start].cells[0] and not _count_up(numbers)
    is_words = all(names[1:]) and (
        names[0] in _HUMANN_CORNERS or any(is_word(name, missing) for name in names[1:])
    )
    is_only_notes = all(row.may_be_comment for row in head[:start])
    if len(names) == width and is_words and is_above_data and is_only_notes:
        return last._replace(cells=names)
    return None


def _ends_in_separators(first: Row, rows: list[Row], width: int, separator: str | None) -> bool:
    """Under a header that lacks a cell, an empty last column may be a stray separator or data."""
    if len(first.cells) != width - 1 or any(any(row.cells[width - 1 :]) for row in rows):
        return False
    if separator != "," or first.is_literal:  # only write.table leaves that cell out
        warn(
            f"Line {first.line} has one cell fewer than the rows, which all end in an empty cell, "
            f"so {shown(first.cells[0])} was read as the name of column {1 + first.is_literal}. If "
            "the line names the empty column too, start it with a separator. If not, end it with one."
        )
    return not first.is_literal


def _numbered(columns: list[Column]) -> list[Column]:
    numbers = iter(range(1, len(columns) + 1))
    return [each if each.is_blank else each._replace(name=f"V{next(numbers)}") for each in columns]


def _if_header(
    names: list[str], first: Row, sample: list[Row], missing: Collection[str]
) -> list[str] | None:
    columns = [each for each in as_grid(names, sample).columns if not each.is_blank]
    if len(first.cells) < len(names):
        _refuse_split_decimals(columns)
        return names
    return names if _is_header(columns, first.line, missing) else None


def _without_titles(rows: list[Row], width: int, comments: bool) -> list[Row]:
    start, has_numbers = 0, any(_is_data(row, width) for row in rows)
    while start + 1 < len(rows) and _is_title(*rows[start : start + 2], width, has_numbers):
        start += 1
    # MetaPhlAn's #mpa_v30 is a comment, and has nothing that could be a name or a value.
    if not all(comments and row.may_be_comment and not any(row.cells[1:]) for row in rows[:start]):
        lines = "line 1" if rows[start].line == 2 else f"lines 1 to {rows[start].line - 1}"
        warn_of_title(lines, rows[0])
    return rows[start:]


def _is_title(row: Row, below: Row, width: int, has_numbers: bool) -> bool:
    """A title is a line of words that does not fit the table, above a row that can head it."""
    words = [cell for cell in row.cells if cell]
    if not (_is_note(row, width) and is_word(words[0])):
        return False
    if len(row.cells) == width - 1 or (len(row.cells) == width and not row.cells[0]):
        # In a sample sheet with no numbers, the first row looks as much like a header as any.
        names_all = len(words) == width - 1 and (len(row.cells) > 1 or row.is_literal)
        is_sheet = not has_numbers and names_all and below.cells[0] and not row.may_be_comment
        if is_sheet or _is_data(below, width):
            return False
    heads = not below.cells[0] or _is_note(below, width) or not any(map(is_number, below.cells))
    return heads or row.may_be_comment or (len(words) == 1 and width > 2)


def _is_note(row: Row, width: int) -> bool:
    return width > 1 and (len(row.cells) != width or sum(map(bool, row.cells)) == 1)


def warn_of_title(lines: str, first: Row) -> None:
    warn(
        f"Skipped {lines} as a title: {shown(' '.join(first.cells).strip())}. "
        + way_out(
            f"{option('skip')} says how many lines to skip, which may be 0.",
            "If it belongs to the table, give it a cell for each column.",
        )
    )


def _is_data(row: Row, width: int) -> bool:
    return len(row.cells) == width and bool(row.cells[0]) and any(map(is_number, row.cells))


def _names_in(row: Row, width: int) -> list[str]:
    if len(row.cells) == width - 1:  # write.table has no cell above the row labels
        return ["", *row.cells]
    return _of_width(row, width).cells


def _of_width(row: Row, width: int) -> Row:
    if len(row.cells) == width:
        return row
    if len(row.cells) < width or any(row.cells[width:]):
        raise InputError(
            f"Line {row.line} has {counted(len(row.cells), 'cell')} where the other rows have "
            f"{width:,}: {listed(row.cells)}. "
            + way_out(
                f"Mend it, leave it out with {option('drop_lines')} or {option('skip')}, or give "
                f"the separator with {option('sep')}.",
                "Mend it, or delete it.",
            )
        )
    return row._replace(cells=row.cells[:width])


def _refuse_split_decimals(columns: list[Column]) -> None:
    """One column with decimal commas looks like labels and a column under a short header."""
    if len(columns) == 2 and all(cell.isdecimal() for cell in columns[1].cells):
        wholes = columns[0].cells
        if all(map(is_number, wholes)) and wholes != list(map(str, range(1, len(wholes) + 1))):
            raise InputError(
                f"{shown(wholes[0])} and {shown(columns[1].cells[0])} may be a label and a value, "
                "or one number with a decimal comma. "
                + way_out(
                    f'For the first, use {option("header")}; for the second, --sep ";".',
                    "Give each column a name, and write numbers with a decimal point.",
                )
            )


def _is_header(columns: list[Column], line: int, missing: Collection[str]) -> bool:
    numeric = [each for each in columns if not any(is_word(c, missing) for c in each.cells)]
    tops = [each.name for each in numeric]
    advice = way_out(f"{option('header')} or --no-header settles that.", _NAME_THE_COLUMNS)
    if columns[0].name in BIOM_CORNERS:
        return True
    if not columns[0].name or not tops or any(is_word(top, missing) for top in tops):
        numbers = list(filter(is_number, tops))
        if numbers and (columns[0].name or not all(map(str.isdecimal, numbers))):
            warn(f"Line {line} was read as the header, though it holds {listed(numbers)}. {advice}")
        return True
    if _count_up(tops) or _stand_out(numeric):
        raise InputError(
            f"Line {line} may be data, or may name the columns {listed(tops)}. {advice}"
        )
    warn(f"Line {line} was read as data, not as a header, because it holds numbers. {advice}")
    return False


def _count_up(names: list[str]) -> bool:
    """Whether these look like column numbers or years."""
    if len(names) < 2 or not all(name.isdecimal() and len(name) < 10 for name in names):
        return False
    numbers = list(map(int, names))
    steps = {later - earlier for earlier, later in pairwise(numbers)}
    return steps == {1} or (min(steps) > 0 and numbers[0] >= 1800 and numbers[-1] <= 2200)


def _stand_out(columns: list[Column]) -> bool:
    """Whether the first row alone is whole numbers, or is in order as times and doses are."""
    rows = list(zip(*([each.name, *each.cells] for each in columns), strict=True))
    for has_trait in (lambda row: all(map(str.isdecimal, row)), _is_in_order):
        if len(columns) > 2 and has_trait(rows[0]) and 2 * sum(map(has_trait, rows)) <= len(rows):
            return True
    return False


def _is_in_order(cells: Sequence[str]) -> bool:
    numbers = parse_numbers([cell.replace(",", ".") for cell in cells], ".")
    return numbers is not None and bool((np.diff(numbers) > 0).all())
