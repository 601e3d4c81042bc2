"""Reading numbers as they are written in different places, without guessing."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import shown
from pyhclust.runtime._arrays import Floats

# These mean a missing value among words too; the next ones only among numbers.
MISSING_TEXT = frozenset({"", "NA", "N/A", "n/a", "NaN", "nan", "#N/A", "<NA>", "NULL"})
_MISSING_NUMBER = frozenset(map(str.lower, MISSING_TEXT | {"None", "n.a.", "#NA", ".", "?", "\\N"}))

# Options for pandas's own reader, which is exact by default from 3.1 on.
_PANDAS_VERSION = tuple(map(int, pd.__version__.split(".")[:2]))
EXACT_FLOATS: dict[str, Any] = (
    {} if _PANDAS_VERSION >= (3, 1) else {"float_precision": "round_trip"}
)


def _number_pattern(decimal: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(?:[0-9]+|[1-9][0-9]{{0,2}}(?:[{grouping} '\u2019\xa0\u202f][0-9]{{3}})+)"
    digits = rf"(?:{whole}(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:e[-+\u2212]?[0-9]+)?"
    return re.compile(rf"[-+\u2212]?(?:{digits}|inf|infinity)", re.IGNORECASE | re.ASCII)


_NUMBER = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_AS_PYTHON_WRITES = {
    decimal: str.maketrans(f"{decimal}\u2212", ".-", f"{grouping} '\u2019\xa0\u202f")
    for decimal, grouping in (".,", ",.")
}
_PLAIN_CHARACTERS = {decimal: f"0123456789eE+-{decimal}\n".encode() for decimal in ".,"}


def is_number(cell: str, decimals: str = ".,") -> bool:
    return any(_NUMBER[decimal].fullmatch(cell) for decimal in decimals)


def is_missing(cell: str, also: Collection[str] = ()) -> bool:
    return cell.lower() in _MISSING_NUMBER or cell in also


def is_word(cell: str, missing: Collection[str] = ()) -> bool:
    return not (is_number(cell) or is_missing(cell, missing))


def parse_numbers(
    cells: Sequence[str], decimal: str, missing: Collection[str] = ()
) -> Floats | None:
    """Each cell's correctly rounded value, or None if any is neither a number nor missing."""
    if not missing and (plain := _parse_plain(cells, decimal)) is not None:
        return plain
    values = np.empty(len(cells))
    for position, cell in enumerate(cells):
        if is_missing(cell, missing):
            values[position] = np.nan
        elif is_number(cell, decimal):
            values[position] = float(cell.translate(_AS_PYTHON_WRITES[decimal]))
        else:
            return None
    return values


def _parse_plain(cells: Sequence[str], decimal: str) -> Floats | None:
    """The fast way, for cells with nothing in them that `float` would misread."""
    text = "\n".join(cells)
    others = text.encode(errors="replace").translate(None, _PLAIN_CHARACTERS[decimal])
    if others.replace(b"NA", b""):
        return None
    pieces = cells if decimal == "." else text.replace(",", ".").split("\n")
    if others or "" in pieces:
        pieces = ["nan" if piece in ("", "NA") else piece for piece in pieces]
    try:
        return np.fromiter(map(float, pieces), float) if len(pieces) == len(cells) else None
    except ValueError:
        return None


def find_decimal_mark(
    columns: Iterable[Iterable[str]], separator: str | None, given: str | None
) -> str:
    """The mark that these columns of numbers prove. "1,234" alone proves nothing."""
    if given is not None:
        if given not in (".", ","):
            raise InputError(f"{named('decimal')} must be '.' or ',', not {shown(given)}.")
        return given
    proof: dict[str, str] = {}
    unclear: dict[str, str] = {}
    for cells in columns:
        own: dict[str, str] = {}
        for cell in cells:
            if ("," in cell and "," not in own) or ("." in cell and "." not in own):
                readings = [decimal for decimal in ".," if is_number(cell, decimal)]
                if len(readings) == 1:
                    own.setdefault(readings[0], cell)
                elif readings:
                    unclear.setdefault("," if "," in cell else ".", cell)
        proof = own | proof
        # Between commas, a column such as "1,2" beside a column such as 0.5 is text.
        if len(own if separator == "," else proof) == 2:
            raise InputError(
                f"The file has both a decimal point, in {shown(proof['.'])}, and a decimal comma, "
                f"in {shown(proof[','])}. Make them all the same"
                + advice(", or if one is text, name the other with {decimal}.", ".")
            )
    if proof:
        return "." if "." in proof else ","
    # Where semicolons separate the cells, a point often groups thousands.
    doubtful = unclear.get(",") or (separator == ";" and unclear.get("."))
    if doubtful:
        raise InputError(
            f"{shown(doubtful)} may hold a decimal mark or a thousands separator. "
            + advice(
                "Give the decimal mark with {decimal}.",
                "Save the file with commas between cells, decimal points and no such separators.",
            )
        )
    return "."
