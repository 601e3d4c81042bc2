"""Roux's divisive family: a splitting procedure, a criterion, and diameters as levels."""

from __future__ import annotations

import heapq
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from pyhclust.distances._as_dist import non_negative_dist
from pyhclust.distances._checks import warn_if_squared_again
from pyhclust.distances._condensed import pair_count
from pyhclust.distances._dist import Dist
from pyhclust.distances._own_criterion import OwnCriterion, bound_to, method_name
from pyhclust.distances._subset import among
from pyhclust.divisive.roux import _procedures as procedures
from pyhclust.divisive.roux._criteria import CRITERIA, silhouette
from pyhclust.divisive.roux._exhaustive import MOST_OBJECTS, by_every_bipartition
from pyhclust.divisive.roux._splits import Cluster
from pyhclust.errors import InputError, LongRunWarning
from pyhclust.inputs._kinds import DistLike, Seed
from pyhclust.messages._arguments import as_seed, as_whole_number
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Bools, without_negative_zero
from pyhclust.runtime._processors import matrix_product_threads
from pyhclust.trees._from_gaps import from_splits
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy

_Procedure = Callable[[Cluster], Bools]

_PROCEDURES: dict[str, _Procedure] = {
    "macnaughton_smith": procedures.by_splinter_group,
    "pddp": procedures.by_principal_coordinate,
    "pddp_transfer": procedures.by_principal_coordinate_and_transfers,
}
ROUXS = (*CRITERIA, *_PROCEDURES)
METHODS = (*ROUXS, "edwards_cavalli_sforza")

# A rough pace for two cores, in objects or pairs of objects looked at in a second.
_PRODUCTS_PER_SECOND, _COMPARISONS_PER_SECOND = 2e10, 1e9
_LONG_RUN_IN_HOURS = 0.5


def divide(
    d: DistLike,
    method: str | OwnCriterion,
    *,
    k: int | None = None,
    seed_pairs: int | None = None,
    seed: Seed = None,
    singleton_width: int = 1,
    check_squaring: bool = True,
) -> Hclust:
    """Build a tree from the top down, by one of the divisive methods of Roux.

    Most of them try every pair of objects as seeds, give each other object to the nearer seed, and
    keep the split that a criterion likes best. R has only one divisive method, `diana`. Trying
    every pair is slow beyond a few hundred objects.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.
    method : str or function
        The criteria "single", "average", "complete", "ward", "energy", "dunn", "dunn_variant",
        "silhouette" and "mollineda" try every pair of seeds. So does a function ``f(d, a, b)`` of
        the square matrix and the positions on the two sides, whose greatest value wins. The other
        methods are "macnaughton_smith", "pddp", "pddp_transfer", and "edwards_cavalli_sforza",
        which tries every split of at most 30 objects.
    k : int, optional
        Stop at this many clusters. The widest cluster is always split first. Each is closed at the
        height of its diameter, so `cutree` cannot give more groups by k, and a cut at a lower
        height leaves its members single.
    seed_pairs : int, optional
        To save time, try a random sample of at most this many pairs of seeds for each split.
    seed : int or numpy.random.Generator, optional
        The random seed for that sample.
    singleton_width : {1, 0}
        The silhouette width of an object on its own: Roux's 1, or Rousseeuw's 0.
    check_squaring : bool
        Whether to warn when "ward" or "pddp" gets distances that are squared already.

    Returns
    -------
    Hclust
        The tree. Each height is the diameter of the cluster that was split.

    See Also
    --------
    diana : R's divisive method.
    agglomerate : Roux's agglomerative methods.
    rank_methods : Score all of his methods on your data.

    References
    ----------
    Roux, M. (2018). A comparative study of divisive and agglomerative hierarchical clustering
    algorithms. *Journal of Classification*, 35, 345–366. https://doi.org/10.1007/s00357-018-9259-9

    Macnaughton-Smith, P., Williams, W. T., Dale, M. B. and Mockett, L. G. (1964). Dissimilarity
    analysis: a new technique of hierarchical sub-division. *Nature*, 202, 1034–1035.
    https://doi.org/10.1038/2021034a0

    Edwards, A. W. F. and Cavalli-Sforza, L. L. (1965). A method for cluster analysis. *Biometrics*,
    21, 362–375.

    Examples
    --------
    >>> tree = ph.divide(ph.dist([0, 1, 7, 3, 5]), "dunn_variant")
    >>> tree.height, ph.cutree(tree, 2).tolist()
    (array([1., 2., 3., 7.]), [1, 1, 2, 1, 2])
    """
    name = method_name(method, METHODS)
    d = non_negative_dist(d, "divide")
    k = d.size if k is None else as_whole_number(k, "k", 1, d.size)
    squares = name in ("ward", "pddp", "pddp_transfer")
    warn_if_squared_again(d, name if squares else None, check_squaring)
    if callable(method) or name in CRITERIA:
        own = bound_to(method, d) if callable(method) else None
        procedure = _seed_pair_procedure(d.size, name, own, seed_pairs, seed, singleton_width)
    elif seed_pairs is not None:
        raise InputError(
            f"{named('seed_pairs')} does not apply to {name!r}, which has no seeds to sample."
        )
    elif name not in _PROCEDURES:
        procedure = _exhaustive_procedure(d)
    else:
        procedure = _PROCEDURES[name]
    with matrix_product_threads():
        return Hclust(_split_widest_first(d, procedure, k), d.labels, d.squared, name, d.method)


def _exhaustive_procedure(d: Dist) -> _Procedure:
    if d.size > MOST_OBJECTS:
        raise InputError(
            f"edwards_cavalli_sforza tries every bipartition, and so takes at most {MOST_OBJECTS} "
            f"objects; d has {d.size:,}. Method 'ward' has the same criterion and tries fewer."
        )
    return partial(by_every_bipartition, is_squared=d.squared)


def _seed_pair_procedure(
    n: int, name: str, own: Any, seed_pairs: int | None, seed: Seed, singleton_width: int
) -> _Procedure:
    most = None if seed_pairs is None else as_whole_number(seed_pairs, "seed_pairs", 1)
    alone = float(as_whole_number(singleton_width, "singleton_width", 0, 1))
    criterion = CRITERIA[name] if own is None else procedures.scored_by(own)
    if criterion is silhouette:
        criterion = partial(silhouette, singleton_width=alone)

    pairs = min(pair_count(n), most or pair_count(n))
    each = (
        n / _COMPARISONS_PER_SECOND
        if name in ("single", "complete")
        else n**2 / _PRODUCTS_PER_SECOND
    )
    if (hours := pairs * each / 3600) > _LONG_RUN_IN_HOURS:
        warn(
            f"Trying {pairs:,} pairs of seeds will take roughly {hours:,.1f} hours for the "
            "first split alone. "
            + advice("{seed_pairs} tries a sample of them")
            + advice(", and {k} stops at that many clusters.", "."),
            LongRunWarning,
        )
    return partial(
        procedures.by_seed_pairs,
        criterion=criterion,
        unit=1 if own is None else 0,
        seed_pairs=most,
        random=np.random.default_rng(as_seed(seed)),
    )


def _split_widest_first(d: Dist, procedure: _Procedure, k: int) -> Hierarchy:
    n = d.size
    leaves, banner = np.arange(n), np.empty(n - 1)
    opened: list[int] = []
    waiting = [(-d.values.max(), 0, n)]  # negated, so that the heap gives the widest first
    while waiting and len(opened) < k - 1:
        diameter, start, end = heapq.heappop(waiting)
        members = leaves[start:end].copy()
        if diameter == 0 or len(members) == 2:  # all splits are alike, so the second member leaves
            is_first = members != members[1]
        else:
            in_a = procedure(Cluster(members, among(d.values, n, members)))
            is_first = in_a == in_a[0]
        leaves[start:end] = np.concatenate([members[is_first], members[~is_first]])
        middle = start + int(is_first.sum())
        banner[middle - 1] = without_negative_zero(-diameter)
        opened.append(middle - 1)
        for first, stop in ((start, middle), (middle, end)):
            if stop - first > 1:
                width = diameter and among(d.values, n, leaves[first:stop]).max()
                heapq.heappush(waiting, (-width, first, stop))

    for diameter, start, end in waiting:
        banner[start : end - 1] = without_negative_zero(-diameter)
    return from_splits(leaves, banner, np.array(opened, np.int64))
