"""The engine of `multidendrogram`: the variable-group algorithm of Fernández and Gómez (2008).

A *proximity* is a distance, of which the least is the *best*, or a similarity, of which the
greatest is. A *round* finds the best proximity, rounded to the chosen number of decimals: its
*level*. It links every two clusters at that level. Each connected set of them is a *supercluster*,
and merges into one node, whose *children* they are. The *band* of that node reaches from the level
to the worst proximity between two children. A supercluster's *root* is its first slot, which the
union keeps. The words slot and neighbour are explained in `agglomerative.common`.

The tree does not depend on the order of the rows, for two reasons. Connected sets do not depend on
the order in which links are found. And the proximity between two new clusters is a symmetric
function of the proximities from before the round, summed in twice the precision and rounded once.

Read `_plain` first: it is the whole algorithm on a square matrix, and runs the jobs of ordinary
size. `_engine` and `_update` take the same steps compiled. Both use `_formulas`.

In the compiled form neighbours are repaired lazily, as in `agglomerative.pairwise`, but the
invariant is simpler, since no tie is ever broken: `nearest` is never above the least value in its
row. So a row whose `nearest` is past the level holds no link, and is not read.

Each child costs one pass over the live slots, so its time is O(n²) in practice, and its memory is
one condensed matrix.
"""
