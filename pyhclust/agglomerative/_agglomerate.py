"""Roux's agglomerative family."""

import sys
from collections.abc import Callable
from typing import Any

import numpy as np

from pyhclust.agglomerative._hclust import hclust
from pyhclust.agglomerative._ratios import CRITERIA, Clusters, Criterion
from pyhclust.distances._criterion import OwnCriterion, bound_to, checked_dist, method_name
from pyhclust.distances._dist import Dist
from pyhclust.runtime._arguments import as_flag
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._first_best import as_good_as
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._progress import Progress
from pyhclust.trees._banner import from_banner
from pyhclust.trees._diameters import diameters
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy

_BY_HCLUST = {name: name for name in ("single", "average", "complete")} | {
    "ward": "ward.D2",
    "energy": "ward.D",
}
METHODS = (*_BY_HCLUST, *CRITERIA)


def agglomerate(d: Any, method: str | OwnCriterion, *, check_squaring: bool = True) -> Hclust:
    """Agglomerative clustering by one of Roux's methods.

    Parameters
    ----------
    d : Dist or condensed vector
    method : str or function
        "single", "average", "complete", "ward" and "energy" give `hclust`'s tree. "dunn",
        "dunn_variant", "silhouette" and "mollineda" have diameters as heights. So does a function
        ``f(d, a, b)`` of the square matrix and the positions in two clusters; its least value wins.
    check_squaring : bool
        False silences the `SquaringWarning` that "ward" gives for squared distances.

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
    d = checked_dist(d, "agglomerate")
    criterion = _scored_by(bound_to(method, d)) if callable(method) else CRITERIA[name]
    with np.errstate(divide="ignore", invalid="ignore"):
        pairs = _merge_best(d, criterion, unit=int(name == "silhouette"))  # its widths cancel to 0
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


def _merge_best(d: Dist, criterion: Criterion, unit: float) -> Ints:
    """A score depends on its own two clusters alone, so a merge changes only those of the union."""
    n, clusters = d.size, Clusters(d.values)
    scores = allocate(n * n, f"The scores of {n:,} objects").reshape(n, n)
    scores.fill(np.inf)  # for vacant slots; a criterion's own infinity is stored as just below
    live, nodes, pairs = np.arange(n), np.arange(n), []

    def score(a: int, others: Ints) -> None:
        scores[a, others] = scores[others, a] = np.minimum(
            criterion(clusters, a, others), sys.float_info.max
        )

    with Progress("Merging", 2 * n) as progress:
        for a in range(n - 1 if n > 2 else 0):
            score(a, live[a + 1 :])
            progress.advance()
        least = scores.min(axis=1)
        while len(live) > 2:
            limit = min(-as_good_as(-float(least.min()), unit), sys.float_info.max)
            a = int((least <= limit).argmax())
            b = int((scores[a] <= limit).argmax())
            pairs.append((nodes[a], nodes[b]))
            nodes[a], live = n + len(pairs) - 1, live[live != b]
            clusters.merge(a, b)

            outdated = live[
                (scores[a, live] == least[live]) | (scores[b, live] == least[live]) | (live == a)
            ]
            scores[b] = scores[:, b] = least[b] = np.inf
            if len(live) > 2:
                score(a, live[live != a])
            least = np.minimum(least, scores[a])
            least[outdated] = scores[outdated].min(axis=1)
            progress.advance()
    return np.array([*pairs, nodes[live]])  # the last merge is forced
