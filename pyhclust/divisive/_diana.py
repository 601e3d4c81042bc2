"""R's `cluster::diana`."""

from __future__ import annotations

import numpy as np

from pyhclust.distances._checks import check_summable
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana
from pyhclust.divisive._splinter import splinter_hierarchy
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.trees._banner import Diana
from pyhclust.trees._diameters import diameters
from pyhclust.trees._from_gaps import from_banner


def diana(
    x_or_d: TableLike | DistLike,
    metric: str = "euclidean",
    stand: bool = False,
    *,
    diss: bool | None = None,
) -> Diana:
    """Divisive analysis with the same result as R's ``cluster::diana``, bit for bit.

    Parameters
    ----------
    x_or_d : Dist, condensed vector or table
        A table must be numeric, and may have missing values. For mixed columns pass ``daisy(x)``.
    metric : {"euclidean", "manhattan"}
    stand : bool
        Divide each column of a table by its mean absolute deviation.
    diss : bool, optional
        Whether the input is dissimilarities. True also takes a square matrix.

    Examples
    --------
    >>> ph.diana(ph.dist([0, 1, 7, 3, 5])).height
    array([1., 3., 7., 2.])
    """
    d, _ = dist_for_agnes_or_diana(x_or_d, metric, stand, diss)
    check_summable(d)
    splits = splinter_hierarchy(d)
    levels = diameters(splits, d.values)
    # R's search for a diameter starts from 0, but a pair has no need of one.
    is_searched = splits.layout.sizes[d.size :] > 2
    levels[is_searched] = np.maximum(levels[is_searched], 0)

    # R forgets the splits and reads the merges off the banner: the lowest, and rightmost, first.
    banner = levels[splits.layout.joins]
    gaps = np.lexsort((-np.arange(len(banner)), banner))
    hierarchy = from_banner(splits.layout.leaves, banner, gaps)
    return Diana(hierarchy, d.labels, d.squared, method=None, dist_method=d.method)
