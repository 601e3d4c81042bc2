"""Reading a table of observations."""

from collections.abc import Sequence
from typing import Any

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._cells import Text
from pyhclust.files._frames import holds_a_frame, parse_frame
from pyhclust.files._grid import Column, Grid
from pyhclust.files._header import read_grid
from pyhclust.files._sections import naming_sections
from pyhclust.files._separators import quoted_columns
from pyhclust.files._sheets import Dialect, open_workbook, split_text, text_of
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.files.tables._choices import Choices, Reading, positions_of
from pyhclust.files.tables._formats import (
    Format,
    format_of_header,
    format_of_text,
    with_levels_evened,
)
from pyhclust.files.tables._from_frame import from_frame
from pyhclust.files.tables._labels import NAMELESS, as_row_labels, check_identifiers, find_labels
from pyhclust.files.tables._suspects import (
    warn_of_suspect_columns,
    warn_of_suspect_rows,
    without_descriptions,
)
from pyhclust.files.tables._values import parse_columns
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import counted, listed, warn


def read_table(
    path: PathLike,
    *,
    labels: str | bool | None = None,
    drop: str | Sequence[str] = (),
    header: bool | None = None,
    na: str | Sequence[str] = (),
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int | None = None,
    drop_rows: str | Sequence[str] = (),
    drop_lines: int | Sequence[int] = (),
    comments: bool = True,
) -> pd.DataFrame:
    """Read a table from CSV or other text, Excel, R's ``.rds``, Parquet or Feather.

    It does the work of R's ``read.csv(path, row.names = 1)``, and finds the separator, the decimal
    mark, the header and the labels by itself. A warning says where that is in doubt, and names the
    option that settles it. It also knows GCT, GEO's series matrix, and the tables of mothur, BIOM,
    featureCounts and Cluster 3.0.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input.
    labels : str or False, optional
        The name of the column of row labels, which stay as typed. False makes every column a
        variable.
    drop : str or sequence of str
        The names of columns to leave out.
    header : bool, optional
        Whether the first row names the columns.
    na : str or sequence of str
        Further spellings of a missing value, such as "-999".
    sep : str, optional
        The character between the cells, or "tab" or "space".
    decimal : {".", ","}, optional
        The decimal mark.
    encoding : str, optional
        The encoding of the text, such as "cp1251". Unicode is recognised without it.
    sheet : str, optional
        The name of the sheet to read from an Excel workbook.
    skip : int, optional
        How many lines to skip at the top. With any number, even 0, no other line is taken for a
        title.
    drop_rows : str or sequence of str
        Rows to leave out, by their label or their first cell.
    drop_lines : int or sequence of int
        Lines of the file to leave out, counted from 1.
    comments : bool
        Whether to skip the lines that start with #.

    Returns
    -------
    DataFrame
        The table, with the labels of its rows as the index.

    See Also
    --------
    read_dist : Read a matrix of distances.

    Examples
    --------
    >>> _ = Path("sites.csv").write_text("site;pH\\n007;6,5\\nNA;7,25\\n")
    >>> ph.read_table("sites.csv")["pH"].to_dict()
    {'007': 6.5, 'NA': 7.25}
    """
    dialect = Dialect(
        sep, decimal, encoding, sheet, skip, drop_lines, as_flag(comments, "comments")
    )
    choices = Choices.of(labels=labels, drop=drop, drop_rows=drop_rows, header=header, na=na)
    return parse_table(read_bytes(path), dialect, choices).table


def parse_table(content: bytes, dialect: Dialect, choices: Choices) -> Reading:
    if holds_a_frame(content):
        return from_frame(parse_frame(content), dialect, choices)
    source = text_of(content, dialect) or content
    del content  # each of these may be the last reference, and is as large as the table
    with naming_sections(source):
        grid, separator, known = _read_cells(source, dialect, choices)
    del source
    grid, still_to_drop = _without_rows(grid, grid.columns[0], choices.drop_rows)
    known = known or (format_of_header(grid) if choices.labels is not False else None)
    if known is not None:
        grid, _ = _without_rows(grid, grid.columns[0], known.annotation_rows)
    labels, columns = _labels_and_variables(grid, known, choices)
    if still_to_drop:
        grid, still_to_drop = _without_rows(grid, labels or grid.columns[0], still_to_drop)
        if still_to_drop:
            raise InputError(
                f"{named('drop_rows')} names {listed(still_to_drop)}, which is not a row's label."
            )
        labels, columns = _labels_and_variables(grid, known, choices)
    if (below := without_descriptions(grid, columns, choices.na)) is not grid:
        labels, columns = _labels_and_variables(grid := below, known, choices)

    if not isinstance(choices.labels, bool):
        is_first_suspect = (
            known is None and choices.labels is None and _stands_first(columns, grid, labels)
        )
        check_identifiers(columns, labels is not None, is_first_suspect)
    if labels is None and grid.follows_blank[1:].any():
        warn("Empty lines among the rows were skipped, and are not counted in the rows' numbers.")
    index = pd.RangeIndex(len(grid.lines)) if labels is None else as_row_labels(labels)
    is_from_r = labels is not None and labels.is_quoted and not labels.name
    parsed = parse_columns(columns, index, separator, dialect.decimal, choices.na, is_from_r)
    warn_of_suspect_rows(grid, parsed, labels, dialect.comments)
    warn_of_suspect_columns(grid.columns, columns)
    return Reading(parsed.table, None if labels is None else labels.name, known and known.name)


def _read_cells(
    source: Text | bytes, dialect: Dialect, choices: Choices
) -> tuple[Grid, str | None, Format | None]:
    """The cells, their separator, and the format if it is known. Bytes are those of a workbook."""
    known, header = None, choices.header
    if isinstance(source, Text) and dialect.skip is None and (found := format_of_text(source)):
        (known, source), header = found, True
        separator = dialect.sep or known.separator
        dialect = dialect._replace(sep=separator, skip=source.skip, comments=False)
    sheet = (
        split_text(source, dialect) if isinstance(source, Text) else open_workbook(source, dialect)
    )
    quoted = quoted_columns(sheet.text, sheet.separator) if sheet.text and sheet.separator else None
    header = True if header is None and quoted is not None else header
    rows = with_levels_evened(sheet.rows, choices.drop_rows)
    grid = read_grid(rows, header, choices.na, dialect._replace(sep=sheet.separator))
    for j in (quoted or set()).intersection(range(len(grid.columns))):
        grid.columns[j] = grid.columns[j]._replace(is_quoted=True)
    while len(grid.columns) > 1 and grid.columns[0].is_blank:  # a margin
        del grid.columns[0]
    if known and known.stated_rows not in (None, len(grid.lines)) and not dialect.drop_lines:
        warn(
            f"This {known.name} file says that it has {known.stated_rows:,} rows, but it has "
            f"{counted(len(grid.lines), 'row')}. It may have been cut short."
        )
    return grid, sheet.separator, known


def _without_rows(grid: Grid, by: Column, names: Sequence[str]) -> tuple[Grid, list[str]]:
    """Also returns the names that no row has."""
    if not names or not (is_dropped := (cells := as_row_labels(by)).isin(names)).any():
        return grid, list(names)
    if is_dropped.all():
        raise InputError(f"Without the rows {listed(names)}, the table has none left.")
    return grid.rows_where(~is_dropped), [name for name in names if name not in cells]


def _labels_and_variables(
    grid: Grid, known: Format | None, choices: Choices
) -> tuple[Column | None, list[Column]]:
    filled = {j: column for j, column in enumerate(grid.columns) if not column.is_blank}
    names = {j: column.name for j, column in filled.items()}
    dropped = positions_of(choices.drop, names, "drop")
    kept = {j: column for j, column in filled.items() if j not in dropped}
    position: Any = None
    if isinstance(choices.labels, str):
        position = min(positions_of([choices.labels], {j: names[j] for j in kept}, "labels"))
    elif choices.labels is True:
        position = min(kept, default=None)
    elif choices.labels is None and known is not None and known.labels in kept:
        position = known.labels
    elif choices.labels is None and (found := find_labels(list(kept.values()))) is not None:
        position = list(kept)[found]
    labels = kept.pop(position, None)
    if labels is not None and grid.columns[0].name in NAMELESS:
        kept.pop(0, None)  # R's or pandas' row numbers
    if known is not None and known.is_by_region and position == 0 and choices.labels is None:
        regions = map("{}:{}-{}".format, *(each.cells for each in grid.columns[:3]))
        labels = Column.of("region", regions)
    if known is not None and choices.labels is not False:
        unused = () if choices.keeps_descriptions else known.descriptions
        others = {known.labels, *known.annotations}
        kept = {j: each for j, each in kept.items() if j not in others and each.name not in unused}
    if not kept:
        raise InputError(
            "The file has no column of data besides its labels. If its cells were not told apart, "
            + advice("give the separator with {sep}.", "save it as CSV.")
        )
    return labels, list(kept.values())


def _stands_first(columns: list[Column], grid: Grid, labels: Column | None) -> bool:
    """Whether the first variable stands where a table would have its identifiers."""
    if labels is None or columns[0] is grid.columns[0]:
        return True
    # R and pandas put row numbers in front of it. After those, whole numbers are suspect only if
    # the name says so, or if they stand out from the measurements.
    stands_out = len(columns) > 1 and all("." in each.joined for each in columns[1:])
    return (
        not labels.name and (stands_out or "id" in columns[0].name.lower()) and labels.counts_rows
    )
