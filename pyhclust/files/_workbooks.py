"""The rows of an xlsx workbook, through openpyxl."""

import io
import threading
import warnings
import zipfile
from collections.abc import Sequence
from itertools import islice
from typing import Any

from pyhclust.errors import InputError
from pyhclust.files._cells import Row
from pyhclust.files._source import MOST_BYTES, too_large
from pyhclust.messages._extras import import_extra
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown

_MOST_CELLS = 50_000_000
# Two threads that overlap in `catch_warnings` leave its filter in place for good.
_ONE_AT_A_TIME = threading.Lock()


def workbook_rows(content: bytes, name: str | None) -> list[Row]:
    openpyxl = import_extra("openpyxl", "files")
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).filelist
        if sum(each.file_size for each in members) > MOST_BYTES:
            raise too_large()
        with _ONE_AT_A_TIME, warnings.catch_warnings():
            # It warns of styles and extensions that it would lose if it saved the workbook.
            warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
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
            f"The workbook has the sheets {listed(filled)}. "
            + advice("Name one with {sheet}.", "Save one in a file by itself.")
        )
    return str(name)


def _rows_of(values: Any, formulas: Any) -> list[Row]:
    formulas.reset_dimensions()
    rows, width, filled = [], 0, 0
    for line, (cells, sources) in enumerate(zip(values.values, formulas.values, strict=True), 1):
        cells = cells[: _extent(sources)]
        for value, source in zip(cells, sources, strict=False):
            if value is None and source is not None and '""' not in str(source):
                raise InputError(
                    f"Row {line} has a formula that was never worked out, {shown(source)}. Open "
                    "the workbook in a spreadsheet program and save it again."
                )
        texts = ["" if value is None else str(value).strip() for value in cells]
        rows.append(Row(line, texts, is_literal=True))
        width, filled = max(width, len(texts)), filled + any(texts)
        if filled * width > _MOST_CELLS:
            raise InputError(f"The sheet has more than the limit of {_MOST_CELLS:,} cells.")
    return [
        row._replace(cells=row.cells + [""] * (width - len(row.cells))) if any(row.cells) else row
        for row in rows
    ]


def _extent(cells: Sequence[Any]) -> int:
    """How far the values reach. A mere format in the last column makes a row 16,384 cells long."""
    filled = len(cells) - cells.count(None)
    positions = (position for position, cell in enumerate(cells, 1) if cell is not None)
    return next(islice(positions, filled - 1, None)) if filled else 0
