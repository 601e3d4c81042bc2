"""Finding the column of row labels, and columns of identifiers that only look like data."""

import re

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._advice import way_out
from pyhclust.files._csv import unguarded
from pyhclust.files._grid import END, Column
from pyhclust.files._numbers import is_missing, is_word
from pyhclust.files.tables._values import LEAST_FOR_IDENTIFIER, LOGICALS
from pyhclust.inputs._labels import Index
from pyhclust.runtime._messages import listed, option, shown, warn, worded

# What pandas, R and readr call a column of row labels once they have read it as data.
_NAMELESS = ("", "Unnamed: 0", "...1")
_ID_NAME = re.compile(r"(?i:(.*[ _.])?id)|.*[a-z]I[Dd]")
_IDENTIFIER_NAME = re.compile(
    rf"{_ID_NAME.pattern}|(?i:index|row|rownames?|no\.?|label|name|code|key|sample|site|station|subject)"
)
# Numbers from a database, which may repeat, and may follow a column of names.
_ACCESSION_NAME = re.compile(r"(?i:entrez.*|(gene|tax|taxon|probe|otu)id|id_ref)")
_PADDED = re.compile(rf"(?<![^{END}])0[0-9]+{END}")
_STARTS_WITH_LETTER = re.compile(rf"(?<![^{END}])[^\W\d_]")
# Two whole numbers differ too often by chance.
_LEAST_FOR_A_WARNING = 3


def find_labels(columns: list[Column]) -> int | None:
    """The first column if it will do, or else the only one that will."""
    if columns and (columns[0].name in _NAMELESS or _holds_names(columns[0])):
        return 0
    found = [position for position, column in enumerate(columns) if _holds_names(column)]
    # Beside other text, a short column of distinct words may well be a variable.
    others = (column for position, column in enumerate(columns) if position not in found)
    only_text = len(found) == 1 and not any(is_word(each.first_cells(1)[0]) for each in others)
    return found[0] if only_text else None


def as_row_labels(column: Column) -> Index:
    """Exactly as typed."""
    name = None if column.name in _NAMELESS else column.name
    return pd.Index(list(map(unguarded, column.cells)), dtype=str, name=name)


def is_named_as_identifier(name: str) -> bool:
    return bool(_IDENTIFIER_NAME.fullmatch(name))


def check_identifiers(columns: list[Column], is_first_suspect: bool) -> None:
    """Distinct codes are not measurements, though they may look like them."""
    advice = way_out(
        f"Use {option('labels')} or {option('drop')} for it, or if it is a variable, "
        + worded("--no-labels (labels=False).", "--no-labels."),
        "If it names the samples, give it to --env-labels. If it is another code, delete it. If it "
        "is a variable, rename it and move it to the end.",
    )
    for position, column in enumerate(columns):
        name, is_padded = column.name, bool(_PADDED.search(column.joined))
        is_suspect = position == 0 and is_first_suspect
        may_count = column.first_cells(3) in (["0", "1", "2"], ["1", "2", "3"])
        is_accession = bool(_ACCESSION_NAME.fullmatch(name))
        is_named = is_accession or is_named_as_identifier(name)
        if not (is_suspect or is_padded or may_count or is_named):
            continue
        cells = column.cells
        if not all((cell.isascii() and cell.isdecimal()) or is_missing(cell) for cell in cells):
            continue
        is_distinct = len(set(cells)) == len(cells)
        if is_padded or (_IDENTIFIER_NAME if is_distinct else _ID_NAME).fullmatch(name):
            raise InputError(f"Column {shown(name)} looks like an identifier. {advice}")
        if len(cells) >= LEAST_FOR_IDENTIFIER and counts_rows(column):
            warn(f"Column {shown(name)} only counts the rows, but was kept as data. {advice}")
        elif is_suspect and is_distinct and len(cells) >= _LEAST_FOR_A_WARNING:
            warn(
                f"Column {shown(name)} was kept as data, but it has another whole number in every "
                f"row ({listed(cells[:3])}, ...), as an identifier would. {advice}"
            )
        elif is_accession:
            warn(f"Column {shown(name)} was kept as data, but is named as an identifier. {advice}")


def counts_rows(column: Column) -> bool:
    cells = column.cells
    first = int(cells[0] == "1")
    return all(cell == str(number) for number, cell in enumerate(cells, first))


def _holds_names(column: Column) -> bool:
    is_padded = bool(_PADDED.search(column.joined))
    if not (
        is_padded
        or is_named_as_identifier(column.name)
        or _STARTS_WITH_LETTER.search(column.joined)
    ):
        return False
    cells = column.cells
    if len(set(cells)) < len(cells):
        return False
    # A column of numbers with one slip in it, or with units or currency signs, is not labels.
    named = sum(
        cell[:1].isalpha() and is_word(cell) and cell.lower() not in LOGICALS for cell in cells
    )
    if is_padded or 2 * named > len(cells):
        return True
    return is_named_as_identifier(column.name) and 2 * sum(map(is_word, cells)) > len(cells)
