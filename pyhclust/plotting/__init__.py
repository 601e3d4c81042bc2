"""Drawing on matplotlib Axes.

Each public plot has a file, and `heatmaps/` a folder. What they share is in `parts/`. Whatever
stands beside an Axes is placed in inches from its edge, so a figure keeps its layout when it is
resized, and a plot can be one panel of a larger figure.
"""
