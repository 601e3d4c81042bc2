"""MEGA's distance files: a list of names, and then a triangle without its diagonal."""

import re

import numpy as np
import pandas as pd

from pyhclust.distances._by_label import Square, empty_square
from pyhclust.distances._condensed import pair_count
from pyhclust.errors import InputError
from pyhclust.files._cells import Text
from pyhclust.files._numbers import parse_numbers
from pyhclust.messages._wording import counted

_COMMENT_OR_STATEMENT = re.compile(r"\[[^\[\]]*\]|![^;!]*;|^\s*title\b.*", re.I | re.MULTILINE)
_NAME = re.compile(r"#(\S+)")


def is_mega(text: Text) -> bool:
    return bool(re.match(r"\s*#mega\b", text.whole, re.IGNORECASE))


def parse_mega(text: Text, _: object) -> Square:
    body = _COMMENT_OR_STATEMENT.sub(" ", text.whole.lstrip()[len("#mega") :])
    names, numbers = _NAME.findall(body), _NAME.sub(" ", body)
    values = parse_numbers(numbers.split(), "," if "," in numbers else ".")
    n = len(names)
    if values is None or len(values) != pair_count(n):
        raise InputError(
            f"This MEGA file names {counted(n, 'object')}, but does not hold their "
            f"{counted(pair_count(n), 'distance')} and nothing else. If it is an alignment, "
            "compute pairwise distances in MEGA first. Export them in MEGA's format or as CSV."
        )
    is_upper = re.search(r"DataFormat\s*=\s*Upper", text.whole, re.IGNORECASE)
    square = empty_square(n)
    square[np.triu_indices(n, 1) if is_upper else np.tril_indices(n, -1)] = values
    return Square(square, pd.Index(names))
