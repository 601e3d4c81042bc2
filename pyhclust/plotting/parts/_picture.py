"""A picture of more cells than there are pixels, in which no row is lost and no colour invented.

This module imports matplotlib, so it is imported only when it is needed.
"""

from typing import Any

import numpy as np
from matplotlib.image import AxesImage

from pyhclust.plotting.parts._variables import Variable
from pyhclust.runtime._arrays import Floats, Ints

# A category is rare if a pixel for each of its rows would fill no more of the picture than this.
_RARE = 0.1


class Picture(AxesImage):
    """matplotlib would skip rows. This shrinks the cells to the pixels whenever it is drawn."""

    def __init__(self, ax: Any, cells: Variable, most: tuple[int, int], extent: Any) -> None:
        """A PDF or an SVG has no pixels, and gets at `most` so many rows and columns."""
        looks = {"interpolation": "none", "origin": "upper", "extent": extent}
        super().__init__(ax, cmap=cells.colormap, norm=cells.norm, **looks)
        self._cells, self._are_categories, self._most = cells.values, cells.is_discrete, most
        self._shown: tuple[int, ...] = ()
        self._shrink_to(most)

    def draw(self, renderer: Any) -> None:
        width, height = np.abs(self.get_window_extent(renderer).size).astype(int)
        self._shrink_to(self._most if renderer.option_scale_image() else (height - 1, width - 1))
        super().draw(renderer)

    def _shrink_to(self, shape: tuple[int, int]) -> None:
        rows, columns = np.clip(shape, 1, self._cells.shape)
        if self._shown != (rows, columns):
            self._shown = rows, columns
            self.set_data(self._shrunk(self._shrunk(self._cells, rows).T, columns).T)

    def _shrunk(self, cells: Floats, rows: int) -> Floats:
        if rows == len(cells):
            return cells
        bounds, is_missing = np.arange(rows + 1) * len(cells) // rows, np.isnan(cells)
        if self._are_categories:
            codes = _picked(np.where(is_missing, 0, cells + 1).astype(np.int64), bounds)
            return np.where(codes > 0, codes - 1, np.nan)
        if not is_missing.any():
            return np.asarray(np.add.reduceat(cells, bounds[:-1]) / np.diff(bounds)[:, np.newaxis])
        sums = np.add.reduceat(np.where(is_missing, 0, cells), bounds[:-1])
        counts = np.add.reduceat(~is_missing, bounds[:-1], dtype=np.int64)
        return sums / np.where(_picked(is_missing.astype(np.int64), bounds), np.nan, counts)


def _picked(codes: Ints, bounds: Ints) -> Ints:
    """One of the categories between each two bounds, so that all keep their share of a column.

    What a category is owed from one pixel is carried to the next, as in dithering. A rare category
    is picked wherever it occurs.
    """
    columns, kinds = np.arange(codes.shape[1]), codes.max() + 1

    def counts_in(rows: Ints) -> Ints:
        cells = (rows + kinds * columns).ravel()
        return np.bincount(cells, minlength=kinds * len(columns)).reshape(-1, kinds)

    picked = np.empty((len(bounds) - 1, len(columns)), np.int64)
    owed = np.where(counts_in(codes) <= _RARE * len(picked), float(len(codes)), 0)
    for pixel, rows in enumerate(np.split(codes, bounds[1:-1])):
        shares = counts_in(rows) / len(rows)
        owed += shares
        picked[pixel] = np.where(shares > 0, owed, -np.inf).argmax(axis=1)
        owed[columns, picked[pixel]] -= 1
    return picked
