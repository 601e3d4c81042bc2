"""Finding where a table starts, and whether its first row names the columns."""

import re
from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain, pairwise

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._cells import Row
from pyhclust.files._comments import without_comments
from pyhclust.files._grid import Column, Grid, as_grid
from pyhclust.files._numbers import is_number, is_word
from pyhclust.files._sheets import Dialect
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import counted, listed, shown, warn

# The layout is judged from the first rows: this many, or fewer if they are very long.
_SAMPLED_ROWS, _SAMPLED_CELLS, _LEAST_SAMPLED_ROWS = 200, 20_000, 5
_MOST_LINES_ADVISED = 20
BIOM_CORNERS = ("#OTU ID", "#OTUID", "#ASV ID", "#FeatureID", "#Feature ID", "#SampleID")
# These start a header even if the samples' names are numbers. The last two are HUMAnN's.
_CORNERS = (*BIOM_CORNERS, "# Gene Family", "# Pathway")
_CORNER = re.compile(
    r"(?i)(gene|probe|otu|taxon|species|sample|site|time)?[ _.-]?(id|name|symbol)?"
)


def read_grid(
    rows: Iterator[Row], header: bool | None, missing: Collection[str], dialect: Dialect
) -> Grid:
    """The cells below any titles and header. Without a header the columns are V1, V2, ..., as in R.

    Blank columns are kept, with no name.
    """
    if not dialect.comments:
        rows = (row._replace(is_literal=True) for row in rows)
    opening, width = _opening(rows)

    def is_comment(row: Row) -> bool:
        return row.is_comment or (row.may_be_comment and len(row.cells) != width)

    def may_be_data(row: Row) -> bool:
        is_like_a_row = len(row.cells) == width or not row.is_comment
        return is_like_a_row and any(map(is_number, row.cells[1:]))

    table = [row for row in opening if not is_comment(row)] or opening
    above = [row for row in opening if row.line < table[0].line]
    if above and header is not False and (marked := _as_header(above[-1], table[0], missing)):
        table, header = [marked, *table], True
    first, *sample = table if dialect.skip is not None else _without_titles(table, width)
    kept = width - _ends_in_separators(first, sample, width, dialect.sep)
    names = [""] * (len(first.cells) == kept - 1) + first.cells  # write.table has no corner
    if header is not False:
        names = next(_all_of_width(iter([first._replace(cells=names), *sample]), kept)).cells
        if not sample:
            raise InputError(f"The file has a header, on line {first.line}, but no rows below it.")
    if header is None:
        header = _is_header(first, as_grid(names, _all_of_width(iter(sample), kept)), missing)

    below = (row for row in chain(opening, rows) if row.line > first.line)
    others = chain((row for row in above if row.line != first.line), below)
    data = chain([first] * (not header), without_comments(others, is_comment, may_be_data))
    grid = as_grid(names if header else [""] * kept, _all_of_width(data, kept))
    numbers = iter(range(1, kept + 1))
    numbered = (c if c.is_blank else c._replace(name=f"V{next(numbers)}") for c in grid.columns)
    return grid if header else grid._replace(columns=list(numbered))


def filled_columns(rows: list[Row], header: bool) -> list[Column]:
    """For the small tables that the commands themselves print."""
    return [c for c in read_grid(iter(rows), header, (), Dialect()).columns if not c.is_blank]


def _opening(rows: Iterator[Row]) -> tuple[list[Row], int]:
    """The first rows, and their commonest width. On a tie the later wins: titles come first."""
    opening, widths = [], Counter[int]()
    for row in rows:
        opening.append(row)
        widths[len(row.cells)] += not row.is_comment
        width, count = max(reversed(widths.items()), key=lambda item: item[1])
        if count >= max(_LEAST_SAMPLED_ROWS, min(_SAMPLED_ROWS, _SAMPLED_CELLS // width)):
            break
    if not widths.total():
        raise InputError("The file is empty, or holds nothing but comments.")
    return opening, width


def _as_header(comment: Row, below: Row, missing: Collection[str]) -> Row | None:
    """A comment that names each column of a row of data, as HUMAnN and NumPy write it."""
    names = comment.cells[comment.cells[0] == "#" and len(comment.cells) > len(below.cells) :]
    numbers = list(filter(is_number, below.cells))
    is_data = numbers and below.cells[0] and not _count_up(numbers)
    are_names = names[0] in _CORNERS or any(is_word(name, missing) for name in names[1:])
    fits = len(names) == len(below.cells) and all(names[1:])
    return Row(comment.line, names, is_literal=True) if fits and is_data and are_names else None


def _without_titles(rows: list[Row], width: int) -> list[Row]:
    start = next((i for i in range(len(rows) - 1) if not _is_title(rows[i:], width)), len(rows) - 1)
    # A spreadsheet pads a comment with empty cells.
    if not all(row.may_be_comment and not any(row.cells[1:]) for row in rows[:start]):
        lines = "line 1" if rows[start].line == 2 else f"lines 1 to {rows[start].line - 1}"
        is_table = sum(any(map(is_number, row.cells[1:])) for row in rows[:start]) > 1
        sections = (
            f"They hold rows of numbers, so the file may have sections, from lines {rows[0].line} "
            f"and {rows[start].line}, of which only the second was read. "
        )
        warn_of_title(lines, rows[0], sections * is_table)
    return rows[start:]


def _is_title(rows: list[Row], width: int) -> bool:
    """The first is, if it is words that do not fit the table, above a row that can head it."""
    row, below, *others = rows
    words = [cell for cell in row.cells if cell]
    if not (_is_note(row, width) and is_word(words[0])):
        return False
    if len(row.cells) + bool(row.cells[0]) == width == len(below.cells) and below.cells[0]:
        # It may be a header without a corner. A row of data has a value, or repeats one.
        is_data = not all(map(is_word, below.cells)) or any(
            r.cells[1:] == below.cells[1:] for r in others
        )
        names_all = len(words) == width - 1 and (len(row.cells) > 1 or row.is_literal)
        if is_data or (names_all and not any(any(map(is_number, r.cells)) for r in others)):
            return False
    heads = not below.cells[0] or _is_note(below, width) or not any(map(is_number, below.cells))
    return heads or row.may_be_comment or (len(words) == 1 and width > 2)


def _is_note(row: Row, width: int) -> bool:
    return width > 1 and (len(row.cells) != width or sum(map(bool, row.cells)) == 1)


def warn_of_title(lines: str, first: Row, doubt: str = "") -> None:
    warn(
        f"Skipped {lines} as a title: {shown(' '.join(first.cells).strip())}. {doubt}"
        + advice(
            "{skip} says how many lines to skip, which may be 0.",
            "If it belongs to the table, give it a cell for each column.",
        )
    )


def _ends_in_separators(first: Row, rows: list[Row], width: int, separator: str | None) -> bool:
    """Under a header that lacks a cell, an empty last column may be a stray separator or data."""
    if len(first.cells) != width - 1 or any(any(row.cells[width - 1 :]) for row in rows):
        return False
    if separator != "," or first.is_literal:  # write.csv never leaves that cell out
        warn(
            f"Line {first.line} has one cell fewer than the rows, which all end in an empty cell, "
            f"so {shown(first.cells[0])} was read as the name of column {1 + first.is_literal}. If "
            "the line names the empty column too, start it with a separator. Else end it with one."
        )
    return not first.is_literal


def _all_of_width(rows: Iterator[Row], width: int) -> Iterator[Row]:
    def is_odd(row: Row) -> bool:
        return len(row.cells) < width or any(row.cells[width:])

    for row in rows:
        if is_odd(row):
            lines = [row.line, *(each.line for each in rows if is_odd(each))]
            raise InputError(
                f"Line {row.line} has {counted(len(row.cells), 'cell')} where the other rows have "
                f"{width:,}: {listed(row.cells)}. {advice_on_lines(lines)}"
                + advice(" If the cells were not told apart, give the separator with {sep}.")
            )
        yield row if len(row.cells) == width else row._replace(cells=row.cells[:width])


def advice_on_lines(lines: list[int]) -> str:
    """For all the lines with one fault, so that following it does not just lead to the next."""
    which, others = ("them", f"Line {listed(lines[1:])} is like it. ") if lines[1:] else ("it", "")
    choices = [f"Mend {which}, or if that is not data, leave {which} out with {{drop_lines}}."]
    choices *= len(lines) <= _MOST_LINES_ADVISED
    return others + advice(*choices, f"Mend {which}, or delete {which}.", drop_lines=lines)


def _is_header(first: Row, sample: Grid, missing: Collection[str]) -> bool:
    """It is if it has an empty corner, or a word above a column of numbers."""
    columns = [each for each in sample.columns if not each.is_blank]
    numeric = [each for each in columns if not any(is_word(c, missing) for c in each.cells)]
    tops, line = [each.name for each in numeric], f"Line {first.line}"
    remedy = advice(
        "{header} settles that.",
        "Start the file with a line of column names that are not numbers.",
    )
    # One column with decimal commas looks like labels and a column under a short header.
    is_split = len(first.cells) == 1 and len(numeric) == 2 and not first.is_literal
    is_numbered = is_split and numeric[0].counts_rows and numeric[0].cells[0] == "1"
    if is_split and not is_numbered and all(map(str.isdecimal, numeric[1].cells)):
        raise InputError(
            f"Line {sample.lines[0]} may be a label and a value, or a number with a decimal comma. "
            + advice(
                "For the first, use {header}; for the second, {sep}.",
                "Give each column a name, and write numbers with a decimal point.",
                header=True,
                sep=";",
            )
        )
    if columns[0].name in _CORNERS or len(first.cells) < len(columns):
        return True
    if columns[0].name and not tops and _is_like_the_rows(columns):
        raise InputError(
            f"{line} may be data, or may name the columns {listed(first.cells)}. {remedy}"
        )
    if not columns[0].name or not tops or any(is_word(top, missing) for top in tops):
        numbers = list(filter(is_number, tops))
        if numbers and (columns[0].name or not all(map(str.isdecimal, numbers))):
            warn(f"{line} was read as the header, though it holds {listed(numbers)}. {remedy}")
        return True
    if _CORNER.fullmatch(columns[0].name) or _count_up(tops) or _stand_out(numeric):
        raise InputError(f"{line} may be data, or may name the columns {listed(tops)}. {remedy}")
    warn(f"{line} was read as data, not as a header, because it holds numbers. {remedy}")
    return False


def _is_like_the_rows(columns: list[Column]) -> bool:
    """A header's cell does not recur in its column, nor differ from all of it only in digits."""
    shapes = {re.sub(r"\d+", "0", cell) for cell in (columns[0].name, *columns[0].cells)}
    recurs = [each.name in each.cells for each in columns]
    is_repeated_header = all(recurs) and any(is_number(c) for each in columns for c in each.cells)
    return len(shapes) == 1 or (any(recurs) and not is_repeated_header)


def _count_up(names: list[str]) -> bool:
    """Whether these look like column numbers or years."""
    if len(names) < 2 or not all(name.isdecimal() and len(name) < 10 for name in names):
        return False
    steps = {int(later) - int(earlier) for earlier, later in pairwise(names)}
    return steps == {1} or (min(steps) > 0 and int(names[0]) >= 1800 and int(names[-1]) <= 2200)


def _stand_out(columns: list[Column]) -> bool:
    """Whether the first row, unlike most, is whole numbers, or rises as times and doses do."""
    cells = pd.DataFrame([each.name, *each.cells] for each in columns).replace(",", ".", regex=True)
    rises = cells.apply(pd.to_numeric, errors="coerce").diff().iloc[1:].gt(0).all()
    traits = (rises, cells.map(str.isdecimal).all())
    return len(columns) > 2 and any(has[0] and has.mean() <= 0.5 for has in traits)
