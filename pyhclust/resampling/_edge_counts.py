"""Counting the bootstrap replicates in which each cluster of a tree appears."""

from typing import NamedTuple

import numpy as np

from pyhclust.agglomerative._linkages import Traits
from pyhclust.agglomerative.pairwise._engine import merge_closest
from pyhclust.agglomerative.pairwise._lance_williams import Linkage
from pyhclust.distances._dist import Dist
from pyhclust.resampling._column_distances import BY_CORRELATION, ColumnDistance
from pyhclust.resampling._sure_trees import Shortcut
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._hierarchy import Hierarchy

# The shortcut's merging is cubic in the columns, and repays that only with enough rows.
_COLUMNS_PER_ROW, _FEW_COLUMNS = 2, 150
# Values beyond this, or below its inverse, may overflow or vanish in R, which the shortcut would
# miss.
_ORDINARY_SIZE = 1e100


class EdgeCounter(NamedTuple):
    """An *edge* is the set of columns under one merge. In the tree's leaf order, each is a run."""

    x: Floats
    distance: ColumnDistance
    linkage: Linkage
    positions: list[int]  # of each column among the leaves
    edges: dict[tuple[int, int, int], int]  # by their first position, last position and size
    shortcut: Shortcut | None

    @classmethod
    def of(
        cls, x: Floats, distance: ColumnDistance, traits: Traits, tree: Hierarchy
    ) -> "EdgeCounter":
        (n, p), layout = x.shape, tree.layout
        runs = zip(layout.starts[p:].tolist(), layout.sizes[p:].tolist(), strict=True)
        edges = {(first, first + size - 1, size): edge for edge, (first, size) in enumerate(runs)}
        sizes = np.abs(x[np.abs(x) > 0])
        is_ordinary = ((sizes > 1 / _ORDINARY_SIZE) & (sizes < _ORDINARY_SIZE)).all()
        pays = distance.method in BY_CORRELATION and p <= max(_FEW_COLUMNS, _COLUMNS_PER_ROW * n)
        shortcut = Shortcut.of(x, distance, traits) if pays and is_ordinary else None
        return cls(x, distance, traits.linkage, layout.starts[:p].tolist(), edges, shortcut)

    def count_edges(self, rows: Ints, count: int) -> Ints:
        """For each edge, how many of these replicates have it. Every usable one has the root."""
        rows, found = rows.reshape(count, -1), []
        is_sure = np.zeros(count, bool)
        if self.shortcut is not None:
            trees, is_sure = self.shortcut.trees(rows)
            for pairs in trees[is_sure]:
                found += self._edges_in(pairs)
        for each in rows[~is_sure]:
            values = self.distance.between_columns(self.x[each])
            if np.isfinite(values).all():
                ones = np.ones(len(self.positions))
                found += self._edges_in(
                    merge_closest(Dist(values, None, None), ones, self.linkage)[0]
                )
        return np.bincount(np.array(found, np.int64), minlength=len(self.edges))

    def _edges_in(self, pairs: Ints) -> list[int]:
        spans = [(position, position, 1) for position in self.positions]
        for a, b in pairs.tolist():
            (first_a, last_a, size_a), (first_b, last_b, size_b) = spans[a], spans[b]
            spans.append((min(first_a, first_b), max(last_a, last_b), size_a + size_b))
        return [self.edges[span] for span in spans[len(self.positions) :] if span in self.edges]
