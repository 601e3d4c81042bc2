"""Merge the pair of clusters with the least score until one is left."""

import sys

import numpy as np

from pyhclust.agglomerative.roux._criteria import Clusters, Criterion
from pyhclust.arithmetic._first_best import as_good_as
from pyhclust.distances._dist import Dist
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._memory import allocate
from pyhclust.runtime._progress import Progress


def merge_best(d: Dist, criterion: Criterion, unit: float) -> Ints:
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
