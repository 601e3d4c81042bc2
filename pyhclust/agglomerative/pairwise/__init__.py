"""The engine of `hclust` and `agnes`: merge the closest two clusters until one is left.

It keeps a list of nearest neighbours and repairs it lazily, much as the "generic" algorithm of
Müllner (2011, arXiv:1109.2378) does. Distances to a new cluster come from the formulas of Lance and
Williams (1967). It takes O(n²) time in practice, O(n³) at worst, and one condensed matrix. The
words slot, neighbour and tournament are explained in `agglomerative.common`.

Read `_plain` first: it is the whole algorithm on NumPy arrays, and runs the jobs of ordinary size.
`_engine` and `_update` take the same steps compiled. Both use the formulas in `_lance_williams`.

R's rule
--------
In `hclust`, each slot remembers a neighbour. A *search* of its row finds the first slot at the
row's least distance. A step merges the first slot a whose neighbour b is nearest, and writes the
union's distances into slot a. A slot k < a then switches to a only if that is *strictly* nearer
than the neighbour it remembers. Last, slot a and every slot whose neighbour is a or b search again.
So R's neighbour is always at the row's least distance, but it need not be the first such slot: the
choice among ties depends on history.

Those searches take cubic time when many rows share a neighbour, so we mark the neighbour UNKNOWN
and put the search off. `nearest`, the distance to the neighbour, keeps its old value. Every row is
searched at the start, so this holds for every live slot then, and it is the invariant:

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
  searches. If z > m, or a comes after j, then j is still first. In all these cases (2) holds,
  and `nearest` stays a bound because z is not below it.

One case is left: z = m with a before j, where R keeps j and a later search would find a. Since j
was first, that needs x > m, and the distance to b was at least m too. We do not know m, but we can
see that z is below x, not above the distance to b, and not below `nearest`.
`_update._must_search_first` tests for that, and the row is then searched while b is still live and
before z is written. By (2) such a search is always harmless. It makes j known, so that one of the
first two cases applies. Every change to a `nearest`, up or down, is replayed in the tournament
before the next step.

`agnes` has no history: of all the pairs at the least distance, it takes the one with the greatest
a, and then the greatest b. So with `last_tie_wins`, searches and the tournament prefer the last,
and the invariant is simply that a known neighbour is the last slot at its row's least distance. A
row whose new distance equals its `nearest` becomes UNKNOWN, to keep that so.

Packing the matrix keeps the slots in order, so it changes no tie.

`tests/agglomerative/plain.py` states R's rule in twenty lines, and property tests hold this engine
equal to it. Random inputs seldom meet the last case, so `tests/conformance/test_hclust.py` has two
that do. Large single linkage with no ties has no choice to make, and unless it is to overwrite its
input, it takes a shortcut in `_slink`.
"""
