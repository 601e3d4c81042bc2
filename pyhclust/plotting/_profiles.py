"""The mean of each group in each variable."""

from __future__ import annotations

from itertools import cycle

import numpy as np
import pandas as pd

from pyhclust.distances.metrics._column_kinds import holds_numbers
from pyhclust.errors import InputError
from pyhclust.inputs._groups import groups_of_rows
from pyhclust.inputs._kinds import GroupsLike, TableLike
from pyhclust.inputs._table import as_frame_or_array
from pyhclust.messages._wording import listed, warn, without_warnings
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import Axes, Size
from pyhclust.plotting.parts._colours import FAINT, Colouring, Palette
from pyhclust.plotting.parts._labels import AxisLabels, chosen_texts, inches_along
from pyhclust.plotting.parts._legends import MARKERS, Swatches, draw_legends, width_of
from pyhclust.transforms._scale import scale

_HEIGHT, _LEAST_WIDTH, _MOST_MARKED = 3.8, 5.0, 60


def plot_profiles(
    x: TableLike,
    groups: GroupsLike,
    ax: Axes = None,
    *,
    palette: Palette = None,
    labels: bool = True,
    figsize: Size | None = None,
) -> Axes:
    """Draw a line for each group through its standardised means, to show what sets it apart.

    Each variable is scaled to mean 0 and standard deviation 1, so a point at 1 means that the group
    lies one standard deviation above the mean of all objects.

    Parameters
    ----------
    x : DataFrame, array or nested list
        A row for each object. Missing values are skipped. Columns of categories and constant
        columns are left out, with a warning.
    groups : one entry for each object, or the result of `kmeans` or `pam`
        A Series is matched by label.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure.
    palette : list of colours, name of a colormap, or dict, optional
        The colours of the groups.
    labels : bool
        False leaves out the names of the variables.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        The Axes that holds the lines.

    See Also
    --------
    catdes : The same comparison as a table, with categories too.

    Examples
    --------
    >>> x = ph.datasets.load("USArrests")
    >>> ph.plot_profiles(x, ph.pam(x, 3, stand=True)).figure.savefig("profiles.png")
    """
    data = as_frame_or_array(x, "x")
    frame, has_names = pd.DataFrame(data), isinstance(data, pd.DataFrame)
    groups = groups_of_rows(groups, frame.index if has_names else None, frame.columns, len(frame))
    colouring = Colouring.of(groups, palette).warn_if_shared(palette)
    texts = chosen_texts(labels, frame.columns if has_names else None, frame.shape[1], "labels")
    is_drawn = np.array([holds_numbers(each) and each.nunique() > 1 for _, each in frame.items()])
    if not is_drawn.any():
        raise InputError("The table has no column of numbers that vary, so it has no profiles.")
    if not is_drawn.all():
        warn(f"Column {listed(frame.columns[~is_drawn])} is constant or no number, so is left out.")
    with without_warnings():
        means = pd.DataFrame(scale(frame.loc[:, is_drawn])).groupby(colouring.codes).mean()
    names = AxisLabels.of(texts, np.flatnonzero(is_drawn), "variables", "labels", 45)
    legend = Swatches.of_groups(colouring)
    width = max(_LEAST_WIDTH, inches_along(names.lines())) + width_of([legend], _HEIGHT - 1)
    ax = canvas.given_or_new_axes(ax, (width, _HEIGHT + names.inches_across()), figsize)
    size = 5 if means.shape[1] <= _MOST_MARKED else 0
    for profile, colour, marker in zip(means.to_numpy(), colouring.colours, cycle(MARKERS)):
        ax.plot(profile, color=colour, marker=marker, markersize=size)
    ax.axhline(0, color=FAINT, linewidth=canvas.line_width(), zorder=1)
    canvas.bare(ax, "left", "bottom").set_ylabel("Mean, in standard deviations")
    draw_legends(ax, [legend], canvas.settled_inches(ax)["y"])
    names.draw(ax, "x", names.font(ax, "x", canvas.settled_inches(ax)["x"]))
    return ax
