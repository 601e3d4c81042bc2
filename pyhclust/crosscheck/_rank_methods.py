"""Roux's comparison of his 21 methods, on the caller's data."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.agglomerative import _agglomerate
from pyhclust.distances._as_dist import non_negative_dist
from pyhclust.divisive.roux import _divide
from pyhclust.divisive.roux._criteria import CRITERIA
from pyhclust.inputs._kinds import DistLike, Seed
from pyhclust.runtime._progress import Progress
from pyhclust.validation._describe import fit_measures
from pyhclust.validation._goodman_kruskal import PairsInOrder


def rank_methods(d: DistLike, *, seed_pairs: int | None = None, seed: Seed = None) -> pd.DataFrame:
    """Build a tree by each of Roux's 21 methods, and score how faithful each is to the distances.

    Use it to see whether the choice of method matters for your data. R has no such function.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns.
    seed_pairs : int, optional
        To save time, let the nine methods that try pairs of seeds try a sample of only this many.
    seed : int or numpy.random.Generator, optional
        The random seed for that sample.

    Returns
    -------
    DataFrame
        A row for each ``function`` and ``method``, sorted by ``gamma``, which is Goodman and
        Kruskal's gamma by the nesting of the clusters alone. ``roux_gamma`` is the score of Roux's
        paper, ``cor`` is the cophenetic correlation, and ``seconds`` is the time that the tree
        took.

    See Also
    --------
    goodman_kruskal : The score of one tree.
    divide, agglomerate : The methods.

    Notes
    -----
    Roux's score leaves out the comparisons between nested clusters of equal height. A tree whose
    heights are diameters can have very many of those, and is then judged only on its easiest
    comparisons. So a method can be first by ``roux_gamma`` and last by ``gamma``.

    References
    ----------
    Roux, M. (2018). A comparative study of divisive and agglomerative hierarchical clustering
    algorithms. *Journal of Classification*, 35, 345–366. https://doi.org/10.1007/s00357-018-9259-9

    Goodman, L. A. and Kruskal, W. H. (1954). Measures of association for cross classifications.
    *Journal of the American Statistical Association*, 49(268), 732–764.
    https://doi.org/10.1080/01621459.1954.10501231

    Examples
    --------
    >>> ph.rank_methods(ph.dist(ph.scale(ph.datasets.load("mtcars")))).shape
    (21, 6)
    """
    d = non_negative_dist(d, "rank_methods")
    sample = {"seed_pairs": seed_pairs, "seed": seed}
    jobs: list[tuple[Any, str, dict[str, Any]]] = [
        *((_agglomerate.agglomerate, name, {}) for name in _agglomerate.METHODS),
        *((_divide.divide, name, sample if name in CRITERIA else {}) for name in _divide.ROUXS),
    ]
    rows, pairs = [], PairsInOrder.of(d, are_similarities=False)
    with Progress("Trying methods", len(jobs)) as progress:
        for function, method, options in jobs:
            start = time.perf_counter()
            tree = function(d, method, **options)
            seconds = time.perf_counter() - start
            with np.errstate(all="ignore"):
                correlation = fit_measures(tree._hierarchy, d.values)["cor"]
            gamma, rouxs = (each.gamma for each in pairs.scores(tree, tree._hierarchy, True))
            rows.append((function.__name__, method, gamma, correlation, seconds, rouxs))
            progress.advance()
    table = pd.DataFrame(
        rows, columns=["function", "method", "gamma", "cor", "seconds", "roux_gamma"]
    )
    return table.sort_values("gamma", ascending=False, kind="stable", ignore_index=True)
