"""A large, full square, which pandas parses far more quickly than the careful reader does."""

import io

import numpy as np
import pandas as pd

from pyhclust.files._cells import GAPS, WHITESPACE, Row
from pyhclust.files._csv import unguarded
from pyhclust.files._numbers import EXACT_FLOATS, PANDAS_VERSION, is_word, parse_numbers
from pyhclust.files._sheets import Sheet
from pyhclust.files.distances._matrix_rows import Matrix

WIDE = 200


class _Pieces(io.StringIO):
    """A text to read from, without the copy at four bytes a character that StringIO would make."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text, self._end = text, 0

    def read(self, size: int | None = -1) -> str:
        start = self._end
        self._end = len(self._text) if size is None or size < 0 else start + size
        return self._text[start : self._end]


def read_in_bulk(sheet: Sheet, head: list[Row], decimal: str) -> Matrix | None:
    """None for anything else, or if anything about the square is odd."""
    if sheet.text is None or sheet.text.dropped or len(head) < 2 or len(head[1].cells) < WIDE:
        return None
    width, top = len(head[1].cells), head[0].cells
    has_header = len(top) < width or not top[0] or any(map(is_word, top[1:]))
    try:
        body = pd.read_csv(
            _Pieces(sheet.text.whole),
            sep=r"\s+" if sheet.separator in (WHITESPACE, GAPS) else sheet.separator,
            decimal=decimal,
            skiprows=head[has_header].line - 1,
            header=None,
            dtype={0: str} | dict.fromkeys(range(1, width), np.float64),
            na_filter=False,
            # Blocks are quicker, but older pandas drops a surplus cell in the first line of one.
            low_memory=PANDAS_VERSION >= (3, 1),
            **EXACT_FLOATS,
        )
    except ValueError:
        return None
    n, firsts = len(body), [cell.strip() for cell in body.pop(0)]
    names = list(map(unguarded, top[-n:])) if has_header else None
    if body.shape[1] == n and len(top) >= n:
        return Matrix(body.to_numpy(copy=True), list(map(unguarded, firsts)), names)
    first = parse_numbers(firsts, decimal)
    if body.shape[1] == n - 1 and first is not None and len(top) == n:
        return Matrix(np.column_stack([first, body]), None, names)
    return None
