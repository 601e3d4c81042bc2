"""The order in which each of R's four heatmap functions puts a table's rows and columns.

`_conventions` says how each of them scales, clusters and rotates. `_sides` has what is asked of the
rows and of the columns, and `_clustering` puts those in order. `_order_leaves` has the orders that
a caller can ask for instead, and `_optimal` the engine of the best one. Nothing here draws.

The conventions were learnt by running the R functions, and `tests/conformance/test_heatmaps.py`
holds the orders equal to theirs.
"""
