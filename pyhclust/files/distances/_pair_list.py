"""Dissimilarities as lines of `label label value`."""

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._numbers import is_word, parse_numbers
from pyhclust.files.distances._square import Line, Matrix, empty_square, not_a_number
from pyhclust.runtime._messages import listed


def list_as_matrix(lines: list[Line], decimal: str) -> Matrix:
    has_header = is_word(lines[0].cells[2]) and not any(
        lines[0].cells[0] in line.cells for line in lines[1:]
    )
    pairs = lines[has_header:]
    values = parse_numbers([line.cells[2] for line in pairs], decimal)
    if values is None:
        odd = next(line for line in pairs if parse_numbers(line.cells[2:], decimal) is None)
        raise not_a_number(odd, odd.cells[2])
    codes, names = pd.factorize(np.array([line.cells[:2] for line in pairs], dtype=object).ravel())
    if len(names) ** 2 > 1000 * len(pairs) + 1000:
        raise InputError(f"{len(pairs):,} lines cannot give every pair of {len(names):,} objects.")
    square, (i, j) = empty_square(len(names)), codes.reshape(-1, 2).T
    square[i, j] = values
    if (was_overwritten := (square[i, j] != values) & ~np.isnan(values) & (i != j)).any():
        at = was_overwritten.argmax()
        raise InputError(
            f"The file gives two values for {listed(pairs[at].cells[:2])}: {values[at]}, on line "
            f"{pairs[at].number}, and {square[i[at], j[at]]}."
        )
    return Matrix(square, names.tolist(), None, zeros_can_be_filler=False)
