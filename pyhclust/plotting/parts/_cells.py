"""Blocks of coloured cells, for a heatmap and for the bars of known variables."""

from itertools import pairwise, product

import numpy as np

from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, Size
from pyhclust.plotting.parts._variables import Variable
from pyhclust.runtime._arrays import Floats

# Up to this many cells are shapes, which stay sharp and can be edited. More make a picture, and so
# do cells that are smaller than this, since a shape could fall between two pixels.
_MOST_SHAPES, LEAST_SHAPE_INCHES = 5000, 2 / POINTS_PER_INCH
# Beyond this, a PDF gets the means of neighbouring rows. No printer could show each of them.
MOST_PICTURE_ROWS = 2000


def draw_cells(
    ax: Axes, cells: Variable, rows: Floats, columns: Floats, cell: Size, border: str | None = None
) -> None:
    """Centred on these positions, each about `cell` inches large. A jump leaves a gap."""
    from pyhclust.plotting.parts._picture import Picture

    are_shapes = border or (cells.values.size <= _MOST_SHAPES and min(cell) >= LEAST_SHAPE_INCHES)
    for down, across in product(_runs(rows), _runs(columns)):
        block, y, x = cells.taking((down, across)), _edges(rows[down]), _edges(columns[across])
        if are_shapes:
            # An edge in each cell's own colour hides the seams that PDF viewers show.
            width = min(0.5, 0.1 * min(cell) * POINTS_PER_INCH) if border else 0.05
            edges = {"edgecolors": border or "face", "linewidths": width}
            ax.pcolormesh(x, y, block.values, cmap=block.colormap, norm=block.norm, **edges)
        else:
            most = np.multiply(block.values.shape, MOST_PICTURE_ROWS) // cells.values.shape
            ax.add_image(Picture(ax, block, tuple(most), (x[0], x[-1], y[-1], y[0])))
    ax.set(xlim=(columns[0] - 0.5, columns[-1] + 0.5), ylim=(rows[-1] + 0.5, rows[0] - 0.5))


def _runs(positions: Floats) -> list[slice]:
    starts = 1 + np.flatnonzero(np.diff(positions) > 1 + 1e-6)
    return [slice(*ends) for ends in pairwise([0, *starts.tolist(), len(positions)])]


def _edges(positions: Floats) -> Floats:
    return np.append(positions - 0.5, positions[-1] + 0.5)
