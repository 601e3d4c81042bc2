"""Single linkage: Borůvka's minimum spanning tree, from shortlists."""

import numpy as np

from pyhclust.agglomerative.common._union_find import connect
from pyhclust.agglomerative.vectors.products._clusters import NONE, Shortlists, new_clusters
from pyhclust.agglomerative.vectors.products._screen import new_screen
from pyhclust.agglomerative.vectors.products._search import searching
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._progress import Progress

# The searches of all rounds together are seldom more than this many for each point.
_SEARCHES_EXPECTED = 3


def spanning_edges_by_products(points: Floats, slots: Ints) -> tuple[Ints, Floats]:
    """The two ends of each edge, numbered as in `slots`, and its squared length."""
    rows, n = len(points) - 1, len(slots)
    clusters, lists = new_clusters(points, np.ones(rows), by_ward=False)
    screen, components = new_screen(clusters, slots), np.arange(rows)
    edges, squares = [], []
    progress = Progress("Merging", _SEARCHES_EXPECTED * n)
    with progress, searching(screen, clusters, lists) as searcher:
        searcher.search_all(progress, n / 2)
        while (sizes := np.bincount(components[slots])).max() < n:
            # The largest component would cost most, and can wait for another to come to it.
            seekers = slots[components[slots] != sizes.argmax()]
            _, nearest = _nearest_outside(lists, components, seekers)
            shortest = np.full(rows, np.inf)
            np.minimum.at(shortest, components[seekers], nearest)
            may_be_nearer = lists.bounds[seekers] < shortest[components[seekers]]
            searcher.search(seekers[may_be_nearer], n, progress, may_be_nearer.sum())

            neighbours, nearest = _nearest_outside(lists, components, seekers)
            order = np.argsort(nearest, kind="stable")
            exits = order[np.unique(components[seekers[order]], return_index=True)[1]]
            found = np.column_stack([seekers[exits], neighbours[exits]])
            is_new = connect(components, found)
            edges.append(found[is_new])
            squares.append(nearest[exits][is_new])
            screen.components[:] = components[slots]
    return screen.places[np.concatenate(edges)], np.concatenate(squares)


def _nearest_outside(lists: Shortlists, components: Ints, slots: Ints) -> tuple[Ints, Floats]:
    """The first on each shortlist that is in another component. With none, the cost is infinite."""
    listed = lists.nodes[slots]
    is_outside = (listed != NONE) & (components[listed] != components[slots, np.newaxis])
    first = np.arange(len(slots)), is_outside.argmax(axis=1)
    return listed[first], np.where(is_outside[first], lists.costs[slots, first[1]], np.inf)
