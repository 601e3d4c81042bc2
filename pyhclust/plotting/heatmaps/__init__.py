"""Heatmaps. `_heatmap` hands its arguments to `_description`, and `_figure` draws the result.

`_values` and `_shading` say what the cells show, and `_margin` draws what stands along a side.
"""
