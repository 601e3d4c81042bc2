"""The ANOSIM statistic R."""

from __future__ import annotations

from functools import partial
from typing import Any

import numpy as np

from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._condensed import row_span
from pyhclust.inputs._groups import check_group_count, group_codes, refuse_groups_second
from pyhclust.inputs._kinds import DistLike, GroupsLike
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._threads import interruptibly
from pyhclust.runtime.jit._kernels import helper


@with_hints_for_r
def anosim_r(groups: GroupsLike, d: DistLike) -> float:
    """The ANOSIM statistic R of a partition, as R's ``vegan::anosim`` computes it.

    It compares the ranks of the dissimilarities between groups with those within groups. It is 1 if
    every pair within a group is nearer than every pair between groups, and about 0 if the groups
    mean nothing. There is no p-value here, since groups that were found by clustering would always
    pass.

    Parameters
    ----------
    groups : one entry for each object
        The group of each sample, under any names. A Series is matched by label.
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.

    Returns
    -------
    float
        The statistic, from -1 to 1.

    See Also
    --------
    krcluster : Find the groups with the greatest R.
    simprof : Test groups that were found by clustering.

    References
    ----------
    Clarke, K. R. (1993). Non-parametric multivariate analyses of changes in community structure.
    *Australian Journal of Ecology*, 18(1), 117–143.
    https://doi.org/10.1111/j.1442-9993.1993.tb00438.x

    Examples
    --------
    >>> ph.anosim_r(["a", "a", "b", "b"], ph.dist([0, 1, 5, 7]))
    1.0
    """
    refuse_groups_second(groups, d, "anosim_r")
    d = borrow_dist(d)
    check_finite(d)
    codes = group_codes(groups, d.labels, d.size)
    check_group_count(codes.max() + 1, d.size)
    ranks, is_within = mean_ranks(d.values), np.empty(len(d), bool)
    for i in range(d.size):
        is_within[row_span(d.size, i)] = codes[i + 1 :] == codes[i]
    between, within = (float(refined_means(ranks[side])) for side in (~is_within, is_within))
    return (between - within) / (len(d) / 2)


def mean_ranks(values: Floats) -> Floats:
    """From 1. Tied values share their mean rank, so every sum of ranks is exact."""
    sort = partial(np.unique, values, return_inverse=True, return_counts=True)
    _, kinds, counts = interruptibly(sort, len(values))
    ranks: Floats = (np.cumsum(counts) - (counts - 1) / 2)[kinds]
    return ranks


@helper
def r_from_sums(within: Any, within_pairs: Any, pairs: int) -> Any:
    """From the sum and the number of the ranks within groups."""
    between = (pairs * (pairs + 1) / 2 - within) / (pairs - within_pairs)
    return (between - within / within_pairs) / (pairs / 2)
