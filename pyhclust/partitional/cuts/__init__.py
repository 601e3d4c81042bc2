"""The engine of `dendrite`: the best k − 1 cuts of a minimum spanning tree.

Caliński and Harabasz (1974) try every set of edges to cut, and keep the one that leaves the least
sum of squares within groups. The *spread* is twice that sum. `_subtrees` numbers the nodes so that
each subtree is a run, and keeps cumulative sums, so that a candidate costs O(k) and not O(n²).

`_search.exchange` finds a good answer by swapping one cut at a time. `_search.search` then proves
or improves it by branch and bound, placing cuts in rising order. The nodes before the next cut are
*settled*: no later cut can take them from their group. A group can only lose nodes, so its settled
sum over its present size is a lower bound on its spread, and a branch is left once those bounds
reach the best spread so far. At worst it tries all (n − 1 choose k − 1) candidates, so it has a
budget. The memory is one square matrix.
"""
