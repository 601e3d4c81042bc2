"""The engine of `hclust` and `agnes`: merge the closest two clusters until one is left.

It keeps a list of nearest neighbours and repairs it lazily, much as the "generic" algorithm of
Müllner (2011, arXiv:1109.2378) does. Distances to a new cluster come from the formulas of Lance and
Williams (1967). It takes O(n²) time in practice, O(n³) at worst, and one condensed matrix. The
words slot, neighbour and tournament are explained in `agglomerative.common`.

R's rule
--------
In `hclust`, each slot remembers a neighbour. A *search* of its row finds the first slot at the
row's least distance. A step merges the first slot a whose neighbour b is nearest, and writes the
union's distances into slot a. A slot k < a then switches to a only if that is *strictly* nearer
than the neighbour it remembers. Last, slot a and every slot whose neighbour is a or b search again.
So R's neighbour is always at the row's least distance, but it need not be the first such slot: the
choice among ties depends on history.

Those searches take cubic time when many rows share a neighbour, so we mark the neighbour UNKNOWN
and put the search off. `nearest` keeps its old value. The invariant for every live slot is:

1. If its neighbour is known, it is R's neighbour, and `nearest` is the distance to it.
2. If it is UNKNOWN, R's neighbour is the one that a search would find now, and `nearest` is at most
   the distance to that one.

Why the same pair merges
------------------------
The tournament gives the first slot with the least `nearest`. If its neighbour is UNKNOWN, we
search, which by (2) finds R's, and ask again. If it is known, its distance is exact. Every earlier
slot has a greater bound and every later one has no smaller, so it is the slot that R takes, and by
(1) it has R's neighbour.

Why a merge keeps the invariant
-------------------------------
Slot a is searched at once, and the rows after b do not change. A row between a and b loses only b.
If b was R's neighbour, R searches, so UNKNOWN is right. If not, R's neighbour stays, and is still
first if it was first. A row k < a loses b, and its distance to a changes from x to z:

- If z < `nearest`, then a is strictly the nearest. R takes it, and so do we.
- If not, and the neighbour is known, we do as R does: keep it, or if it was a or b, give it up for
  what a search finds. No distance in the row is below `nearest`, so that stays a bound.
- If not, and it is UNKNOWN, let j be R's neighbour, at distance m. If j is a or b, or if z < m, R
  searches. If z > m, or a comes after j, then j is still first. In all these cases (2) holds.

One case is left: z = m with a before j, where R keeps j and a later search would find a. Since j
was first, that needs x > m, and the distance to b was at least m too. So z < x, and z is not above
the distance to b. `_update._may_tie_unseen` tests for just that, and the row is then searched
*before* z is written. That makes j known, and the case becomes the second one above.

`agnes` takes the *last* of the tied pairs in the whole matrix, and has no history. With
`last_tie_wins`, searches and the tournament prefer the last, and a row whose new distance ties with
its `nearest` becomes UNKNOWN. Compacting the matrix keeps the slots in order, so it changes no tie.

`tests/agglomerative/plain.py` states R's rule in twenty lines, and property tests hold this engine
equal to it. Single linkage with no ties has no choice to make, so it takes a shortcut in `_slink`.
"""
