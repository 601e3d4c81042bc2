"""Dendrograms. `_plot` draws the branches and `_marks`, in a `_straight` or `_circular` frame."""
