"""The engine of `divide`: the divisive methods that Roux (2018) compares.

A method is a *procedure* that splits one cluster in two (`_procedures`). `_divide` applies it to
the cluster with the greatest *diameter*, or dissimilarity between two members, and gives the split
that diameter as its height. A part is never wider than the whole, so there are no inversions.

Most methods share one procedure. Every pair of objects serves as *seeds*, each object joins the
nearer seed, and a *criterion* (`_criteria`) picks the best of those candidate splits. A batch of
candidates is a matrix of 0 and 1 (`_splits`), so the sums that criteria need are matrix products.
One split of m objects takes O(m⁴) time, or O(m³) for `single` and `complete`, which need only the
edges of the minimum or the maximum spanning tree. Products round differently from one machine to
the next, so scores within rounding of each other count as equal, and the first wins.
"""
