"""The methods of the PRIMER software, after Clarke, Somerfield and Gorley (2008, 2016).

All rest on two tools. ANOSIM's R (`_anosim`) measures a partition by the ranks of the
dissimilarities between groups and within them. `_greatest_r` looks for the partition that maximises
it, by trying all when there are few, and otherwise by moving single samples from random starts.
Sums of ranks are exact, so a move updates R in O(n) with no drift, and a climb always ends.

SIMPROF (`_profiles`) tests a set of samples for any structure. Its *profile* is its sorted
dissimilarities, which is compared with the profiles of tables whose columns are each permuted. One
permutation of n samples and p species takes O(n²·p + n² log n) time.

`unctree` and `linktree` split by R from the top down (`_rank_splits`), `krcluster` makes k groups
at once, and when given the table each can use SIMPROF to say where to stop. Every batch of
permutations or starts has a seed of its own, so a result does not depend on the number of workers.

`anosim` and `simper` judge groups that are given. They follow vegan, and draw from R's stream
(`_permutations`). Each takes many permutations at once, as one product of matrices.
"""
