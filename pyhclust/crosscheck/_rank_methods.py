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
from pyhclust.validation._goodman_kruskal import goodman_kruskal


def rank_methods(d: DistLike, *, seed_pairs: int | None = None, seed: Seed = None) -> pd.DataFrame:
    """Build a tree by each of Roux's 21 methods, and score them alike.

    Parameters
    ----------
    d : Dist or condensed vector
    seed_pairs, seed : int, optional
        As for `divide`, for the nine methods that try pairs of seeds.

    Returns
    -------
    DataFrame
        Best first: ``function``, ``method``, ``gamma`` (Goodman and Kruskal's, by nesting alone),
        ``cor`` (the cophenetic correlation) and ``seconds``.

    Examples
    --------
    >>> ph.rank_methods(ph.dist(ph.scale(ph.datasets.load("mtcars")))).shape
    (21, 5)
    """
    d = non_negative_dist(d, "rank_methods")
    sample = {"seed_pairs": seed_pairs, "seed": seed}
    jobs: list[tuple[Any, str, dict[str, Any]]] = [
        *((_agglomerate.agglomerate, name, {}) for name in _agglomerate.METHODS),
        *((_divide.divide, name, sample if name in CRITERIA else {}) for name in _divide.ROUXS),
    ]
    rows = []
    with Progress("Trying methods", len(jobs)) as progress:
        for function, method, options in jobs:
            start = time.perf_counter()
            tree = function(d, method, **options)
            seconds = time.perf_counter() - start
            with np.errstate(all="ignore"):
                correlation = fit_measures(tree._hierarchy, d.values)["cor"]
            gamma = goodman_kruskal(tree, d, levels=False).gamma
            rows.append((function.__name__, method, gamma, correlation, seconds))
            progress.advance()
    table = pd.DataFrame(rows, columns=["function", "method", "gamma", "cor", "seconds"])
    return table.sort_values("gamma", ascending=False, kind="stable", ignore_index=True)
