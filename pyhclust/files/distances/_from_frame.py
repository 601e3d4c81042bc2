"""Dissimilarities in a file that holds a whole data frame: a square, or a list of pairs."""

from typing import Any

import pandas as pd

from pyhclust.distances._by_label import Square
from pyhclust.errors import InputError
from pyhclust.files._cells import Row
from pyhclust.files.distances._lines import WIDEST_LIST, parsed
from pyhclust.files.distances._matrix_rows import Matrix, as_square
from pyhclust.files.distances._pair_list import list_as_square
from pyhclust.inputs._table import as_table


def frame_as_square(frame: pd.DataFrame, value: Any) -> Square:
    frame = frame.reset_index() if frame.index.nlevels == 2 else frame
    rows, width = frame.shape
    is_numeric = [pd.api.types.is_numeric_dtype(kind) for kind in frame.dtypes]
    if rows and 3 <= width <= WIDEST_LIST and (rows > width or not is_numeric[1]):
        texts = [[str(name) for name in frame.columns], *frame.map(_as_typed).to_numpy().tolist()]
        lines = [parsed(Row(i, cells), ".", is_near_the_top=True) for i, cells in enumerate(texts)]
        return list_as_square(lines, ".", value)
    if width > 1 and not is_numeric[0]:  # a tibble or a Feather file has no row names
        frame = frame.set_index(frame.columns[0])
    if len(frame) != frame.shape[1] or frame.empty:
        raise InputError("The file holds neither a dist, a square matrix nor a list of pairs.")
    names = [
        None if isinstance(each, pd.RangeIndex) else list(map(str, each)) for each in frame.axes
    ]
    return as_square(Matrix(as_table(frame, "the file").values, *names))


def _as_typed(cell: Any) -> str:
    return "NA" if pd.isna(cell) is True or cell == "" else str(cell)
