"""PLINK's pairs of individuals, as in a .genome or a .kin0 file."""

import re
from typing import Any

from pyhclust.distances._by_label import Square
from pyhclust.errors import InputError
from pyhclust.files._cells import Row, Text
from pyhclust.files.distances._lines import parsed
from pyhclust.files.distances._pair_list import list_as_square
from pyhclust.messages._terms import advice

_START = re.compile(r"\s*#?FID1\s+I?ID1\s+FID2\s+I?ID2\s")


def is_plink(text: Text) -> bool:
    return bool(_START.match(text.whole))


def parse_plink(text: Text, value: Any) -> Square:
    """An individual is named by its IID, and if that recurs in another family, by its FID too."""
    rows = {number: line.split() for number, line in text.lines() if line.strip()}
    names = rows.pop(min(rows))
    if odd := [number for number, cells in rows.items() if len(cells) != len(names)]:
        raise InputError(f"Line {odd[0]} of this file of PLINK's lacks a cell for some column.")
    value = names[int(value) - 1] if str(value) in map(str, range(5, len(names) + 1)) else value
    if value not in names[4:]:
        raise InputError(
            f"This file of PLINK's has the columns {', '.join(names[4:])}. "
            + advice("Name the one to use with {value}.")
        )
    people = {(cells[j], cells[j + 1]) for cells in rows.values() for j in (0, 2)}
    start = int(len({individual for _, individual in people}) == len(people))
    column = names.index(value)
    pairs = (
        Row(number, ["_".join(cells[start:2]), "_".join(cells[2 + start : 4]), cells[column]])
        for number, cells in rows.items()
    )
    header = Row(0, ["first", "second", value])
    return list_as_square([parsed(row, ".", True) for row in (header, *pairs)], ".", value)
