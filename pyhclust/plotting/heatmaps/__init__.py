"""Heatmaps in the order of R's four heatmap functions.

`_conventions` says how each of them scales, clusters and reorders, `_heatmap` follows those steps,
and `_figure` draws the result. The conventions were learnt by running the R functions, and
`tests/conformance/test_heatmaps.py` holds the orders equal to theirs.
"""
