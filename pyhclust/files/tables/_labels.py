"""Finding the column of row labels, and columns of identifiers that only look like data."""

import re

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._csv import unguarded
from pyhclust.files._grid import END, Column
from pyhclust.files._numbers import is_number, is_word
from pyhclust.files.tables._values import LOGICALS
from pyhclust.inputs._labels import Index
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, shown, warn

# What pandas, R and readr call a column of row labels once they have read it as data.
NAMELESS = ("", "Unnamed: 0", "...1")
_ID_NAME = re.compile(r"(?i:(.*[ _.-]|sample)?id)|.*[a-z]I[Dd]")
# Without a point, NO is nitric oxide.
IDENTIFIER_NAME = re.compile(
    rf"{_ID_NAME.pattern}|[Nn]o|(?i:no\.|index|row|rownames?|label|name|code|key"
    r"|(sample|site|station|subject)([ _.-]?(name|no|number|code))?)"
)
# The names of columns that hold numbers, but no measurements. They match in any case, and with
# any of space, _ . and - between their words.
_NOT_MEASURED = {
    "an identifier": r"entrez.*|(gene|tax|taxon|probe|otu|family|patient|f|i|s)_?id|id_ref|pmid"
    r"|unnamed:_0(_\d+)?|___1",
    "a genome coordinate": r"chr|chrom|chromosome|seqnames?|strand|bp|pos|position"
    r"|(chrom|tx|cds|gene)?_?(start|end|stop)(_?pos(ition)?)?",
    "the statistic of a fit": r"(adj(usted)?_?)?[pq]_?val(ue)?(_?adj)?|p_?adj(ust)?|fdr|correlation"
    r"|rmse|r_?squared|aic|bic|base_?mean|ave_?expr|log2?_?(fc|fold_?change)|lfc_?se",
}
_NAME_OF = {kind: re.compile(names, re.IGNORECASE) for kind, names in _NOT_MEASURED.items()}
_PADDED = re.compile(rf"(?<![^{END}])0[0-9]+{END}")
_WHOLE = re.compile(rf"(?:(?:[0-9]*|N/?A|NaN|nan){END})*+")
# Such as 12 mg/l, 5%, $1,200 or <0.1.
_AMOUNT = re.compile(r"[<>≤≥~=$€£¥ ]*([-+0-9.,]+)\s*((?:[^\W\d_]|[%‰°$€£/^ ])*(?:(?<=m)[23])?)")
_IDENTIFIES = "looks like an identifier"
# Two whole numbers differ too often by chance, and a short count from 1 can well be a variable.
_LEAST_DISTINCT, _LEAST_COUNTED = 3, 5


def find_labels(columns: list[Column]) -> int | None:
    """The first column if it holds names, or else the only column of text, if that does."""
    if columns and (columns[0].name in NAMELESS or _holds_names(columns[0])):
        return 0
    tops = [column.first_cells(1)[0] for column in columns]
    texts = [j for j, top in enumerate(tops) if is_word(top) or _PADDED.match(top + END)]
    # Further along the row, what starts with a digit is more likely a date than a name.
    if len(texts) == 1 and _holds_names(column := columns[texts[0]]):
        is_named = tops[texts[0]][0].isalpha() or IDENTIFIER_NAME.fullmatch(column.name)
        return texts[0] if is_named or _PADDED.search(column.joined) else None
    return None


def as_row_labels(column: Column) -> Index:
    """Exactly as typed."""
    name = None if column.name in NAMELESS else column.name
    return pd.Index(list(map(unguarded, column.cells)), dtype=str, name=name)


def check_identifiers(columns: list[Column], has_labels: bool, is_first_suspect: bool) -> None:
    """Codes are not measurements, though they may look like them. With labels, this only warns."""
    remedy = advice(
        "If it names the objects, give it to {labels}. If it is another code, give it to {drop}.",
        "If it is a code, delete it.",
    )
    if not has_labels:
        remedy += advice(
            " If it is a variable, use {labels}.",
            " If it is a variable, rename it and move it to the end.",
            labels=False,
        )
    leave_out = advice("If it is no measurement, give it to {drop}.", "If so, delete it.")
    for position, column in enumerate(columns):
        doubt = _doubt_about(column, position == 0 and is_first_suspect, has_labels)
        if doubt == _IDENTIFIES and not has_labels:
            raise InputError(f"Column {shown(column.name)} {doubt}. {remedy}")
        if doubt:
            may_be_labels = kind_by_name(column.name) in (None, "an identifier")
            way_out = remedy if may_be_labels else leave_out
            warn(f"Column {shown(column.name)} was kept as data, but {doubt}. {way_out}")


def _doubt_about(column: Column, is_first: bool, has_labels: bool) -> str | None:
    name, count, top = column.name, column.joined.count(END), column.first_cells(3)
    is_whole = bool(_WHOLE.fullmatch(column.joined))
    is_id = _ID_NAME.fullmatch(name) or (IDENTIFIER_NAME.fullmatch(name) and _is_distinct(column))
    if is_id and (is_whole or (is_first and not any(map(is_word, column.cells)))):
        return _IDENTIFIES
    if (kind := kind_by_name(name)) and not (is_word(top[0]) or _PADDED.search(column.joined)):
        return f"is named as {kind}"
    if not is_whole:
        is_unused = not has_labels and is_word(top[0]) and _holds_names(column)
        return "has another text in every row" if is_unused and count >= _LEAST_COUNTED else None
    if _PADDED.search(column.joined):
        return _IDENTIFIES
    if count >= _LEAST_COUNTED and top[1] in ("1", "2") and column.counts_rows:
        return "only counts the rows"
    if is_first and count >= _LEAST_DISTINCT and _is_distinct(column):
        return f"has another whole number in every row ({listed(top)}, ...), as an identifier would"
    return None


def kind_by_name(name: str) -> str | None:
    """What a column is, if its name shows that it is no measurement."""
    words = re.sub(r"[ .-]", "_", name.lstrip("#"))
    return next((kind for kind, names in _NAME_OF.items() if names.fullmatch(words)), None)


def _is_distinct(column: Column) -> bool:
    return len(set(cells := column.cells)) == len(cells)


def _holds_names(column: Column) -> bool:
    """Distinct text does, unless it is mostly numbers, or numbers with one and the same unit."""
    words = [cell for cell in column.cells if is_word(cell) and cell.lower() not in LOGICALS]
    units = {m[2] if m and is_number(m[1]) else None for m in map(_AMOUNT.fullmatch, words)}
    is_text = 2 * len(words) > column.joined.count(END) and (None in units or len(units - {""}) > 1)
    return (is_text or bool(_PADDED.search(column.joined))) and _is_distinct(column)
