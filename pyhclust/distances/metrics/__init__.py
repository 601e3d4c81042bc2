"""From a table to dissimilarities or correlations, with R's order of operations.

`_dist`, `_daisy`, `_vegdist` and `_cor` each hold the public function of that name. A metric
is a *step*, which adds one column to a pair's running *tally*, and a *finish*, which turns
the tally into the dissimilarity. `_dist_formulas` has those of `dist`, and `_vegdist_methods` lists
those of `vegdist`. `_over_pairs` runs any metric over all pairs in O(n²·p) time. It vectorises
across pairs and never across columns, so each pair still adds its columns in order, as R does, and
gets R's last bit. It has the plain form itself, and the compiled forms are in `_tiles` and, for a
table that is mostly zeros, in `_sparse_rows`.
"""
