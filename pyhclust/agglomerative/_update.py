"""Bringing distances and neighbours up to date when slot b joins slot a.

R searches a row again as soon as its neighbour merges, which takes cubic time when many rows share
a neighbour. We mark the neighbour UNKNOWN instead, and search only when the row might hold the next
merge. That is sound while this holds: *where ours is UNKNOWN, R's neighbour is the one that a
search would find now.*
"""

from pyhclust.agglomerative._formulas import Linkage, Merge, distance_to_union
from pyhclust.agglomerative._neighbours import refresh_neighbour
from pyhclust.agglomerative._slots import UNKNOWN, Slots
from pyhclust.agglomerative._tournament import replay
from pyhclust.distances._condensed import LOOKAHEAD, row_offset, row_span
from pyhclust.runtime._arrays import Ints
from pyhclust.runtime._kernels import helper, prefetch


@helper
def update_before(slots: Slots, linkage: Linkage, merge: Merge, rows: Ints) -> None:
    """Slots k < a, which hold both of their distances in their own row."""
    matrix, n, a, b = slots.matrix, len(slots.size), merge.a, merge.b
    for i in range(len(rows)):
        ahead = row_offset(n, rows[min(i + LOOKAHEAD, len(rows) - 1)])
        prefetch(matrix, ahead + a)
        prefetch(matrix, ahead + b)
        k = rows[i]
        offset = row_offset(n, k)
        x, y = matrix[offset + a], matrix[offset + b]
        distance = distance_to_union(linkage, merge, x, y, slots.size[k])
        if _may_tie_unseen(slots, linkage, k, x, y, distance):
            refresh_neighbour(slots, k, False)
        matrix[offset + a] = distance
        _revise_neighbour(slots, linkage, merge, k, distance)


@helper
def update_between(slots: Slots, linkage: Linkage, merge: Merge, rows: Ints) -> None:
    """Slots a < k < b: along row a and down column b."""
    matrix, n, b = slots.matrix, len(slots.size), merge.b
    offset = row_offset(n, merge.a)
    for i in range(len(rows)):
        prefetch(matrix, row_offset(n, rows[min(i + LOOKAHEAD, len(rows) - 1)]) + b)
        k = rows[i]
        x, y = matrix[offset + k], matrix[row_offset(n, k) + b]
        matrix[offset + k] = distance_to_union(linkage, merge, x, y, slots.size[k])
        if slots.neighbour[k] == b:
            slots.neighbour[k] = UNKNOWN


@helper
def update_after(slots: Slots, linkage: Linkage, merge: Merge) -> None:
    """Slots k > b: along rows a and b. Vacant slots come too, so that the loop vectorises."""
    n = len(slots.size)
    x = slots.matrix[row_span(n, merge.a)][merge.b - merge.a :]
    y = slots.matrix[row_span(n, merge.b)]
    size = slots.size[merge.b + 1 :]
    for k in range(len(y)):
        x[k] = distance_to_union(linkage, merge, x[k], y[k], size[k])


@helper
def _may_tie_unseen(
    slots: Slots, linkage: Linkage, k: int, x: float, y: float, distance: float
) -> bool:
    """Whether the distance to a may be falling to exactly the least of a row not yet searched.

    `hclust` would then keep its old neighbour, where a later search would find a.
    """
    unsearched: bool = (slots.neighbour[k] == UNKNOWN) & (distance >= slots.nearest[k])
    return unsearched & (distance < x) & (distance <= y) & (not linkage.last_tie_wins)


@helper
def _revise_neighbour(
    slots: Slots, linkage: Linkage, merge: Merge, k: int, distance: float
) -> None:
    neighbour, nearest = slots.neighbour[k], slots.nearest[k]
    if distance < nearest:
        slots.neighbour[k], slots.nearest[k] = merge.a, distance
        replay(slots.tournament, slots.nearest, k, linkage.last_tie_wins)
    elif neighbour in (merge.a, merge.b) or (linkage.last_tie_wins and distance == nearest):
        slots.neighbour[k] = UNKNOWN
