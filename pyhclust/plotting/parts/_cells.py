"""Blocks of coloured cells, for a heatmap and for the bars of known variables."""

from itertools import pairwise, product
from typing import Any

import numpy as np

from pyhclust.plotting.parts._canvas import Axes, paper
from pyhclust.runtime._arrays import Floats

# Up to this many cells are shapes, which stay sharp and can be edited. More make a picture.
_MOST_SHAPES = 5000
# Beyond this, neighbouring rows are averaged: no printer could show each, and a PDF stays small.
MOST_PICTURE_ROWS = 2000


def draw_cells(
    ax: Axes, cells: Floats, rows: Floats, columns: Floats, border: float = 0, **colouring: Any
) -> None:
    """Numbers or RGBA colours, centred on these positions. A jump in position leaves a gap."""
    for down, across in product(_runs(rows), _runs(columns)):
        block, y, x = cells[down, across], _edges(rows[down]), _edges(columns[across])
        if len(rows) * len(columns) <= _MOST_SHAPES:
            # An edge in each cell's own colour hides the seams that PDF viewers show.
            edges = {"edgecolors": paper() if border else "face", "linewidths": border or 0.05}
            ax.pcolormesh(x, y, block, **edges, **colouring)
        else:
            picture = _averaged(_averaged(block, 0, len(rows)), 1, len(columns))
            extent = (x[0], x[-1], y[-1], y[0])
            looks = {"aspect": "auto", "interpolation": "none", "origin": "upper"}
            ax.imshow(picture, extent=extent, **looks, **colouring)
    ax.set(xlim=(columns[0] - 0.5, columns[-1] + 0.5), ylim=(rows[-1] + 0.5, rows[0] - 0.5))


def _runs(positions: Floats) -> list[slice]:
    starts = 1 + np.flatnonzero(np.diff(positions) > 1 + 1e-6)
    return [slice(*ends) for ends in pairwise([0, *starts.tolist(), len(positions)])]


def _edges(positions: Floats) -> Floats:
    return np.append(positions - 0.5, positions[-1] + 0.5)


def _averaged(block: Floats, axis: int, of_whole: int) -> Floats:
    if of_whole <= MOST_PICTURE_ROWS:
        return block
    length = block.shape[axis]
    count = max(1, length * MOST_PICTURE_ROWS // of_whole)
    starts, is_present = np.arange(count) * length // count, ~np.isnan(block)
    sums = np.add.reduceat(np.where(is_present, block, 0), starts, axis)
    with np.errstate(invalid="ignore"):
        means: Floats = sums / np.add.reduceat(is_present, starts, axis, np.int64)
    return means
