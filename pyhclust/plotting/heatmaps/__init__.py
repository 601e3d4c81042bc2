"""Heatmaps in the order of R's four heatmap functions.

`_conventions` says how each of them scales, clusters and reorders. `_heatmap` follows those steps:
`_values` and `_shading` say what the cells show, `_sides` what is asked of the rows and the
columns, and `_ordering` puts those in order. `_figure` draws the result, with a `_margin` along two
sides.

The conventions were learnt by running the R functions, and `tests/conformance/test_heatmaps.py`
holds the orders equal to theirs.
"""
