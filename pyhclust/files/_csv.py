"""Writing CSV in which numbers are exact and text stays text."""

import csv
import math
import re
from collections.abc import Iterable
from typing import Any, TextIO

import pandas as pd

# Also after apostrophes, so that a label which begins with one comes back with it.
_FORMULA = re.compile(r"'*(?:\s*[=+\-@]|[\t\r])")
# The module quotes only the line ending that it writes, and readers split at a lone CR too. They
# also take single quotes away, unless those stand inside double ones.
_NEEDS_QUOTES = re.compile(r"\r|^#?'.*'\Z", re.DOTALL)
_SIGNED_NUMBER = re.compile(r"[-+][0-9]+(\.[0-9]+)?")


def write_csv(frame: pd.DataFrame, file: TextIO, *, raw_labels: bool = False) -> None:
    """Write the header and the columns, but not the index."""
    write_rows([frame.columns], file, raw_labels=raw_labels)
    write_rows(frame.itertuples(index=False, name=None), file, raw_labels=raw_labels)


def write_rows(rows: Iterable[Iterable[Any]], file: TextIO, *, raw_labels: bool = False) -> None:
    plain = csv.writer(file, lineterminator="\n")
    quoted = csv.writer(file, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    for row in rows:
        cells = [_cell(value, raw_labels) for value in row]
        is_awkward = any(isinstance(cell, str) and _NEEDS_QUOTES.search(cell) for cell in cells)
        (quoted if is_awkward else plain).writerow(cells)


def guarded(text: str) -> str:
    """A spreadsheet would run some text as a formula, unless an apostrophe marks it as text."""
    return f"'{text}" if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text) else text


def unguarded(cell: str) -> str:
    """A label without the apostrophe that was written to keep it from being a formula."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell[1:]) else cell


def _cell(value: Any, raw_labels: bool) -> Any:
    if isinstance(value, float):
        return "" if math.isnan(value) else float(value)
    if not isinstance(value, str):
        return "" if value is None or value is pd.NA else value
    return value if raw_labels else guarded(value)
