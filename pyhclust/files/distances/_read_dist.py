"""Reading dissimilarities: by the file's signature if it has one, and otherwise by its layout."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import Any

import numpy as np

from pyhclust.distances._as_dist import from_r_dist
from pyhclust.distances._by_label import Square, from_either_triangle
from pyhclust.distances._dist import Dist
from pyhclust.distances._similarities import as_dissimilarities
from pyhclust.errors import InputError
from pyhclust.files._cells import Row, Text
from pyhclust.files._frames import holds_a_frame, parse_frame, r_frame
from pyhclust.files._numbers import find_decimal_mark, is_word
from pyhclust.files._rds import parse_rds
from pyhclust.files._sections import naming_sections
from pyhclust.files._sheets import Dialect, Sheet, open_workbook, split_text, text_of
from pyhclust.files._signatures import is_rds
from pyhclust.files._source import PathLike, read_bytes
from pyhclust.files.distances._bulk import WIDE, read_in_bulk
from pyhclust.files.distances._clustal import is_clustal, parse_clustal
from pyhclust.files.distances._from_frame import frame_as_square
from pyhclust.files.distances._layouts import is_pair_list, mixes_separators
from pyhclust.files.distances._lines import (
    SAMPLED_ROWS,
    Line,
    parsed,
    split_at_any_separator,
    without_notes,
)
from pyhclust.files.distances._matrix_rows import (
    DoubtfulDiagonalError,
    as_square,
    is_table,
    rows_as_matrix,
)
from pyhclust.files.distances._mega import is_mega, parse_mega
from pyhclust.files.distances._pair_list import list_as_square, may_be_list, refuse_broken_list
from pyhclust.files.distances._phylip import parse_phylip, stated_count, without_count
from pyhclust.files.distances._plink import is_plink, parse_plink
from pyhclust.inputs._labels import as_index
from pyhclust.inputs._r_values import RValue
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._terms import Remedy, advice, named
from pyhclust.messages._wording import warn

_SOURCE = "The file"
# Each is known by how it starts. Its parser also gets the argument `value`.
_FORMATS = {is_clustal: parse_clustal, is_mega: parse_mega, is_plink: parse_plink}


def read_dist(
    path: PathLike,
    *,
    diagonal: bool | None = None,
    sep: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    skip: int | None = None,
    drop_lines: int | Sequence[int] = (),
    comments: bool = True,
    value: str | int | None = None,
    similarities: bool | None = None,
) -> Dist:
    """Read distances from text, Excel, R's ``.rds``, Parquet or Feather.

    It does the work of R's ``as.dist(read.csv(path, row.names = 1))``, for many layouts. It also
    knows the files of PHYLIP, MEGA, Clustal and PLINK.

    Parameters
    ----------
    path : str or path
        The file, or "-" for standard input. It may hold a square or triangular matrix, with or
        without labels, lines of ``label label value``, or R's ``dist``. A pair that is given twice
        must have the same value.
    diagonal : bool, optional
        Whether a triangle without labels includes the diagonal.
    sep, decimal, encoding, sheet, skip, drop_lines, comments
        These say how the file is written, and which lines to leave out, as in `read_table`.
    value : str or int, optional
        In a list of pairs with several columns of numbers, the name of the one to use, or its
        number counted from 1.
    similarities : bool, optional
        True converts similarities to distances, as `as_dist` does. False takes the values as they
        are, with no warning.

    Returns
    -------
    Dist
        The distances, with their labels.

    See Also
    --------
    read_table : Read a table of observations.

    Examples
    --------
    >>> _ = Path("pairs.txt").write_text("a b 1.5\\na c 2\\nc b 4\\n")
    >>> ph.read_dist("pairs.txt").values
    array([1.5, 2. , 4. ])
    """
    dialect = Dialect(
        sep, decimal, encoding, sheet, skip, drop_lines, as_flag(comments, "comments")
    )
    return parse_dist(read_bytes(path), dialect, diagonal, value, similarities)


def parse_dist(
    content: bytes, dialect: Dialect, diagonal: bool | None, value: Any, similarities: bool | None
) -> Dist:
    if is_rds(content):
        d, square = parse_rds(content, lambda found: _from_r_value(found, value))
    elif holds_a_frame(content):
        d, square = _with_dist(frame_as_square(parse_frame(content), value))
    elif (text := text_of(content, dialect)) is None:
        d, square = _from_sheet(open_workbook(content, dialect), dialect, diagonal, value)
    else:
        with naming_sections(text):
            d, square = _from_text(text, dialect, diagonal, value)
    if diagonal is not None and (square is None or not _may_be_triangle(square)):
        warn(f"{named('diagonal')} was ignored, since the file does not hold a triangle.")
    return as_dissimilarities(d, None if square is None else square.values, similarities)


def _may_be_triangle(square: Square) -> bool:
    corners = square.values[[0, -1], [-1, 0]]
    return square.zeros_can_be_filler and bool(np.isnan(corners).any())


def _with_dist(square: Square) -> tuple[Dist, Square]:
    return from_either_triangle(square, _SOURCE), square


def _from_r_value(found: RValue, value: Any) -> tuple[Dist, Square | None]:
    if "dist" in found.classes:
        return from_r_dist(found), None
    return _with_dist(frame_as_square(r_frame(found), value))


def _from_text(
    text: Text, dialect: Dialect, diagonal: bool | None, value: Any
) -> tuple[Dist, Square]:
    for recognises, parse in _FORMATS.items():
        if recognises(text):
            return _with_dist(parse(text, value))
    if text.whole.lstrip()[:6].upper() == "#NEXUS":
        raise InputError(
            "The file is NEXUS, whose distances pyhclust does not read. Export them as PHYLIP or "
            "CSV, for example in R with write.csv(as.matrix(phangorn::read.nexus.dist(path)), out)."
        )
    square = parse_phylip(text)
    # A bare triangle of whole numbers can look like one with a count and with numbers for names.
    if square is not None and (diagonal is None or any(map(is_word, as_index(square.labels, 0)))):
        return _with_dist(square)
    count = stated_count(text) if diagonal is None else None
    try:
        found = _from_sheet(split_text(text, dialect, of_distances=True), dialect, diagonal, value)
    except InputError as error:
        if count is None or isinstance(error, DoubtfulDiagonalError):
            raise
        raise InputError(
            f"The first line counts {count:,} objects, as in a PHYLIP matrix, but the lines below "
            "it are not that many rows of one square or triangle. If the file is cut short or "
            "holds several matrices, mend it. " + advice("If only the count is wrong, use {skip}.")
        ) from None
    labels = found[0].labels
    if count is not None and labels is not None and str(count) in labels and is_word(labels[1]):
        warn(
            f"The first line, {count}, was read as the label of an object. If it is PHYLIP's count "
            + advice("of the objects, which the file does not bear out, leave it out with {skip}.")
        )
    return found


def _from_sheet(
    sheet: Sheet, dialect: Dialect, diagonal: bool | None, value: Any
) -> tuple[Dist, Square]:
    rows = without_notes(sheet.rows, dialect)
    head = list(islice(rows, SAMPLED_ROWS))
    if sheet.text is not None and dialect.sep is None and mixes_separators(head):
        head, rows = [], without_notes(split_at_any_separator(sheet.text), dialect)
    decimal = find_decimal_mark([_values_in(head)], sheet.separator, dialect.decimal)
    if (matrix := read_in_bulk(sheet, head, decimal)) is not None:
        return _with_dist(as_square(matrix))
    lines = [parsed(row, decimal, i < SAMPLED_ROWS) for i, row in enumerate(chain(head, rows))]
    if not lines:
        raise InputError("The file is empty.")
    lines = without_count(lines, may_have_title=dialect.skip is None)
    try:
        return _from_lines(lines, decimal, diagonal, value)
    except InputError as error:
        if not is_table(lines):
            raise
        raise InputError(
            "The file looks like a table of observations, since its columns are not named after "
            f"its rows. If so, {Remedy.READ_AS_TABLE}. If it does "
            f"hold distances: {error}"
        ) from None


def _values_in(rows: list[Row]) -> Iterator[str]:
    """The cells that are not labels, which may look like numbers as 1,2 does."""
    firsts = {row.cells[0] for row in rows}
    labels = firsts if any(map(is_word, firsts)) else ()
    body = rows[bool(rows) and not rows[0].cells[0] :]
    return (cell for row in body for cell in row.cells[1:WIDE] if cell not in labels)


def _from_lines(
    lines: list[Line], decimal: str, diagonal: bool | None, value: Any
) -> tuple[Dist, Square]:
    refuse_broken_list(lines)
    if value is not None and not may_be_list(lines):
        raise InputError(f"{named('value')} applies to a list of pairs, and the file is not one.")
    if value is not None or is_pair_list(lines):
        return _with_dist(list_as_square(lines, decimal, value))
    return _with_dist(as_square(rows_as_matrix(lines, diagonal)))
