"""Clustering in many dimensions, where every search must look at every cluster.

**Costs.** A cluster is known by its centre, its size and its *spread*, which is the mean squared
distance of its points from the centre. Ward's cost of a merge is the squared distance between the
centres times 2st/(s + t). The mean squared distance between two clusters' points is that between
their centres plus both spreads. For rows of length 1, a squared distance is twice 1 - cosine, so
that is average linkage under Pearson, Spearman and cosine.

**Searching** (`_search`). Many clusters search at once, by a matrix product in single precision.
Each cell of the product is lowered by a bound on its rounding error (`_screen`), so it is never
above the true squared distance. It can therefore only rule a cluster out. Whatever it lets through
is measured in double precision (`_scan`, `_clusters`), and that alone decides.

**Shortlists.** A search keeps the few nearest clusters, and a *bound*: the least that any other can
cost. These linkages are *reducible* (Müllner 2011): when two clusters that are each other's
nearest merge, the result is no nearer to a third than the nearer of the two was. So the bound stays
true for every later cluster that holds nothing from the shortlist. When a neighbour merges, it is
enough to measure what the shortlisted clusters have become, and only a shortlist that runs empty
needs another search. A new cluster inherits both shortlists, and Lance and Williams's formula turns
the two bounds into its own.

**Chains** (`_chains`). Reducibility also means that any two clusters that are each other's nearest
may merge at once, in any order, and the tree is the same. They are found by going from a cluster to
its nearest neighbour, and on. One *main chain* is never abandoned: after a merge it goes on from
its last link that is still a cluster. That is the classic nearest-neighbour chain, which ends
within 3n searches. But it asks for one search at a time, and a product is fast only for many. So
in each *round* many short *side chains* are followed too, each until it needs a search, and then
all those searches are made together. A merge can make their results useless, so their steps are
rationed by the number of merges in the last round. Even when all clusters crowd around one hub,
there are then O(n) searches in all, and the time is O(n²p).

Single linkage (`_spanning`) is Borůvka's algorithm on the same shortlists.

In 50 dimensions, Ward's method computes about 1.3 n² distances. Half of its time goes on the matrix
products, a third on checking them against the shortlists, and a tenth on the merges, which run on
one thread. In groups that are only 1e-9 wide, single precision rules nothing out, and the time is
some six times as long, though still quadratic.
"""
