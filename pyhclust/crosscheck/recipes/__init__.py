"""`identify`: which of the usual recipes gives what a paper shows?

A recipe is a transformation and a metric (`_distances`), then a power of the distances, a linkage,
a convention for the heights and a rotation of the branches (`_methods`). Each link carries its
call in Python and in R. `_search` builds the trees, `_evidence` tests them, and `_summary` says how
much the matches show.

Recipes that are the same in theory, such as `hclust` and `agnes` by average linkage, are all run,
since they break ties in other ways. Work is shared only where every bit is the same: many
transformations give one matrix of distances, and ward.D2 is ward.D on the squares.
"""
