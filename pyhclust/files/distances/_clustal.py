"""Clustal's matrix of percent identities: a number, a name and a full row on each line."""

import re

import numpy as np
import pandas as pd

from pyhclust.distances._by_label import Square
from pyhclust.errors import InputError
from pyhclust.files._cells import Text
from pyhclust.files._numbers import parse_numbers

_START = re.compile(r"\s*+(?:#[^\r\n]*+\s++)*+1: +\S+ +100\b")


def is_clustal(text: Text) -> bool:
    return bool(_START.match(text.whole))


def parse_clustal(text: Text, _: object) -> Square:
    rows = [line.split() for _, line in text.lines() if line.strip() and line.lstrip()[0] != "#"]
    values = [parse_numbers(row[2:], ".", ["-nan"]) for row in rows]
    if any(each is None or len(each) != len(rows) for each in values):
        raise InputError(
            f"This matrix of Clustal's has {len(rows):,} rows, but they do not all have a name and "
            "that many numbers. It may have been cut short."
        )
    return Square(np.array(values), pd.Index([row[1] for row in rows]))
