"""Drawing on matplotlib Axes.

Each public plot has a file, and `heatmaps/` a folder. They share the figure (`_canvas`), its text
(`_labels`), its colours (`_colours`), the bars of known variables (`_variables`, `_cells`) and
their legends (`_legends`). Whatever stands beside an Axes is placed in inches from its edge, so a
figure keeps its layout when it is resized, and a plot can be one panel of a larger figure.
"""
