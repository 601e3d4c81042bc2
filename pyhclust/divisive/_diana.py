"""R's `cluster::diana`."""

from __future__ import annotations

import numpy as np

from pyhclust.distances._checks import check_summable
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana
from pyhclust.divisive._splinter import splinter_hierarchy
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.trees._banner import Diana
from pyhclust.trees._diameters import diameters
from pyhclust.trees._from_gaps import from_banner


@with_hints_for_r
def diana(
    x_or_d: TableLike | DistLike,
    metric: str = "euclidean",
    stand: bool = False,
    *,
    diss: bool | None = None,
) -> Diana:
    """Build a tree from the top down, with the very result of R's ``cluster::diana``.

    All objects start in one cluster. The widest cluster is split again and again: its most remote
    member starts a splinter group, and the members that are nearer to that group follow. It suits a
    search for a few large groups.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        A numeric table with a row for each object, which may have missing values, or the objects'
        dissimilarities. For a table with mixed columns, pass ``daisy(x)``.
    metric, stand, diss
        These say how the input is taken, and how a table's rows are compared, as in `agnes`.

    Returns
    -------
    Diana
        The tree, with its divisive coefficient ``dc``. Each height is the diameter of the cluster
        that was split.

    See Also
    --------
    agnes : The agglomerative counterpart.
    divide : Other divisive methods.
    plot_banner : Draw the banner of the tree.

    Notes
    -----
    As in R, ``merge`` is derived from the banner, so clusters with equal diameters can be grouped
    in another way than they were split.

    R adds up every sum afresh at each move. This function keeps running sums with a bound on their
    error, and repeats R's sums only where that bound leaves the choice open. So the time grows with
    the square of the number of objects, and with the cube only where nearly all are tied at every
    move.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Macnaughton-Smith, P., Williams, W. T., Dale, M. B. and Mockett, L. G. (1964). Dissimilarity
    analysis: a new technique of hierarchical sub-division. *Nature*, 202, 1034–1035.
    https://doi.org/10.1038/2021034a0

    Examples
    --------
    >>> ph.diana(ph.dist([0, 1, 7, 3, 5])).height
    array([1., 3., 7., 2.])
    """
    d, _ = dist_for_agnes_or_diana(x_or_d, metric, stand, diss)
    check_summable(d)
    splits = splinter_hierarchy(d)
    levels = diameters(splits, d.values)
    # R gives a cluster a diameter of at least 0, except that a pair gets its own distance.
    is_searched = splits.layout.sizes[d.size :] > 2
    levels[is_searched] = np.maximum(levels[is_searched], 0)

    # R forgets the splits and reads the merges off the banner: the lowest, and rightmost, first.
    banner = levels[splits.layout.joins]
    gaps = np.lexsort((-np.arange(len(banner)), banner))
    hierarchy = from_banner(splits.layout.leaves, banner, gaps)
    return Diana(hierarchy, d.labels, d.squared, method=None, dist_method=d.method)
