"""Roux's agglomerative family."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative.roux._criteria import CRITERIA, Clusters, Criterion
from pyhclust.agglomerative.roux._engine import merge_best
from pyhclust.distances._as_dist import non_negative_dist
from pyhclust.distances._own_criterion import OwnCriterion, bound_to, method_name
from pyhclust.inputs._kinds import DistLike
from pyhclust.messages._arguments import as_flag
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._diameters import diameters
from pyhclust.trees._from_gaps import from_banner
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy

_BY_HCLUST = {name: name for name in ("single", "average", "complete")} | {
    "ward": "ward.D2",
    "energy": "ward.D",
}
METHODS = (*_BY_HCLUST, *CRITERIA)


def agglomerate(d: DistLike, method: str | OwnCriterion, *, check_squaring: bool = True) -> Hclust:
    """Build a tree from the bottom up, by one of the nine agglomerative methods of Roux.

    Five are the usual linkages. The other four, which R has no function for, judge a merge by a
    ratio such as Dunn's index or the silhouette. They are mainly of use for comparing methods.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.
    method : str or function
        "single", "average", "complete", "ward" and "energy" give the tree of `hclust`. With "dunn",
        "dunn_variant", "silhouette" and "mollineda", each height is the diameter of the new
        cluster. It may also be a function ``f(d, a, b)`` of the square matrix and the positions of
        two clusters' members, and then the pair with the least value merges.
    check_squaring : bool
        Whether to warn when "ward" gets distances that are squared already.

    Returns
    -------
    Hclust
        The tree.

    See Also
    --------
    divide : Roux's divisive methods.
    rank_methods : Score all of his methods on your data.

    References
    ----------
    Roux, M. (2018). A comparative study of divisive and agglomerative hierarchical clustering
    algorithms. *Journal of Classification*, 35, 345–366. https://doi.org/10.1007/s00357-018-9259-9

    Székely, G. J. and Rizzo, M. L. (2005). Hierarchical clustering via joint between-within
    distances: extending Ward's minimum variance method. *Journal of Classification*, 22(2),
    151–183. https://doi.org/10.1007/s00357-005-0012-9

    Examples
    --------
    >>> ph.agglomerate(ph.dist([0, 1, 7, 3, 5]), "mollineda").height
    array([1., 2., 3., 7.])
    """
    name = method_name(method, METHODS)
    if not callable(method) and name in _BY_HCLUST:
        return hclust(
            d,
            _BY_HCLUST[name],
            check_squaring=as_flag(check_squaring, "check_squaring") and name == "ward",
        )
    d = non_negative_dist(d, "agglomerate")
    criterion = _scored_by(bound_to(method, d)) if callable(method) else CRITERIA[name]
    with np.errstate(divide="ignore", invalid="ignore"):
        pairs = merge_best(d, criterion, unit=int(name == "silhouette"))  # its widths cancel to 0
    merged = Hierarchy.binary(np.sort(pairs), np.zeros(d.size - 1))

    # The merges go in order of height, so that a cut into k groups is a level line.
    joins = merged.layout.joins
    banner = diameters(merged, d.values)[joins]
    hierarchy = from_banner(merged.layout.leaves, banner, np.lexsort((joins, banner)))
    return Hclust(hierarchy, d.labels, d.squared, name, d.method)


def _scored_by(score: Callable[[Ints, Ints], float]) -> Criterion:
    def criterion(clusters: Clusters, a: int, others: Ints) -> Floats:
        pairs = (sorted((a, other)) for other in others.tolist())
        return np.array([score(*map(clusters.members, pair)) for pair in pairs])

    return criterion
