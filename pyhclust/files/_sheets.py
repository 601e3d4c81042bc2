"""A file of any kind as rows of cells, or as an R value."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any, NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._cells import Row, find_separator, split_rows
from pyhclust.files._source import MOST_BYTES, decode, option, too_large
from pyhclust.runtime._extras import import_extra
from pyhclust.runtime._messages import listed, shown

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 50_000_000


class Dialect(NamedTuple):
    """What a caller has said about a file. Whatever is None is found from the file."""

    sep: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


class Sheet(NamedTuple):
    rows: Iterator[Row]
    text: str | None  # neither of these two for a workbook
    separator: str | None


def open_sheet(content: bytes, dialect: Dialect) -> Sheet:
    if content.startswith(_XLS):
        raise InputError(
            "This is an old Excel workbook, or an encrypted one. Save it as xlsx or CSV."
        )
    if content.startswith(_XLSX):
        return Sheet(iter(_workbook_rows(content, dialect.sheet)), None, None)
    text = decode(content, dialect.encoding)
    separator = find_separator(text, dialect.sep)
    return Sheet(split_rows(text, separator), text, separator)


def _workbook_rows(content: bytes, name: str | None) -> list[Row]:
    openpyxl = import_extra("openpyxl", "files")
    try:
        if (
            sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).filelist)
            > MOST_BYTES
        ):
            raise too_large()
        values, formulas = (
            openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
            for data_only in (True, False)
        )
        name = _choose_sheet(values, name)
        return _rows_of(values[name], formulas[name])
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in many ways
        raise InputError(f"The file cannot be read as an xlsx workbook: {error!r}.") from None


def _choose_sheet(workbook: Any, name: str | None) -> str:
    for sheet in workbook.worksheets:
        sheet.reset_dimensions()  # some programs record the wrong ones
    filled = [sheet.title for sheet in workbook.worksheets if any(map(any, sheet.values))]
    if name is None and len(filled) < 2:
        return str((filled or workbook.sheetnames)[0])
    if name not in workbook.sheetnames:
        raise InputError(
            f"The workbook has the sheets {listed(filled)}. Name one with {option('sheet')}."
        )
    return str(name)


def _rows_of(values: Any, formulas: Any) -> list[Row]:
    formulas.reset_dimensions()
    rows, width = [], 0
    for line, (cells, sources) in enumerate(zip(values.values, formulas.values, strict=True), 1):
        for value, source in zip(cells, sources, strict=True):
            if value is None and source is not None and '""' not in str(source):
                raise InputError(
                    f"Row {line} has a formula that was never worked out, {shown(source)}. Open "
                    "the workbook in a spreadsheet program and save it again."
                )
        texts = ["" if value is None else str(value).strip() for value in cells]
        if any(texts):
            rows.append(Row(line, texts))
            width = max(width, len(texts))
        if len(rows) * width > _MOST_CELLS:
            raise InputError(f"The sheet has more than the limit of {_MOST_CELLS:,} cells.")
    return [Row(line, cells + [""] * (width - len(cells))) for line, cells in rows]
