"""Rousseeuw's silhouette plot."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.inputs._labels import labels_behind
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.partitional._pam import Pam
from pyhclust.partitional.medoids._description import Silinfo
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import DASHES, Axes, Size, usual_font
from pyhclust.plotting.parts._colours import Colouring, Palette
from pyhclust.plotting.parts._labels import (
    PLAIN_TEXT,
    AxisLabels,
    chosen_texts,
    inches_along,
    shortened,
    spread,
)
from pyhclust.plotting.parts._shades import readable

_MOST_LABELLED = 60
_LONGEST_NAME = 20


@with_hints_for_r
def plot_silhouette(
    widths: pd.DataFrame | Pam,
    ax: Axes = None,
    *,
    palette: Palette = None,
    labels: bool | LabelsLike | None = None,
    figsize: Size | None = None,
) -> Axes:
    """Draw each object's silhouette width, as R's ``plot`` of a silhouette does.

    A width near 1 means that the object lies well inside its group, and a negative width that it is
    nearer to another group. The dashed line is the mean of all the widths. Each group's size and
    mean stand on the right.

    Parameters
    ----------
    widths : DataFrame or Pam
        The result of `silhouette` for one partition, or the result of `pam`.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure.
    palette : list of colours, name of a colormap, or dict, optional
        The colours of the groups.
    labels : bool, or one label for each object, optional
        Whether to label the bars. By default they are labelled if there are at most 60.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        The Axes that holds the bars.

    See Also
    --------
    silhouette, pam : Compute the widths.

    References
    ----------
    Rousseeuw, P. J. (1987). Silhouettes: a graphical aid to the interpretation and validation of
    cluster analysis. *Journal of Computational and Applied Mathematics*, 20, 53–65.
    https://doi.org/10.1016/0377-0427(87)90125-7

    Examples
    --------
    >>> d = ph.dist(ph.scale(ph.datasets.load("USArrests")))
    >>> widths = ph.silhouette(ph.cutree(ph.hclust(d, "ward.D2"), k=4), d)
    >>> ph.plot_silhouette(widths).get_title()
    'Mean silhouette width 0.34'
    """
    table = _as_widths(widths)
    n, values = len(table), table["sil_width"].to_numpy(np.float64)
    by_group = np.argsort(Colouring.of(table["cluster"], None).codes)
    groups = Colouring.of(table["cluster"], palette, by_group).warn_if_shared(palette)
    order = np.lexsort((-values, groups.codes))
    own = labels_behind(table)
    texts = chosen_texts(n <= _MOST_LABELLED if labels is None else labels, own, n, "labels")
    names = AxisLabels.of(texts, order)
    height = 1 + (
        inches_along(n + len(groups.names)) if texts else max(4, 0.25 * len(groups.names))
    )
    ax = canvas.given_or_new_axes(ax, (6 + names.inches_across(), height), figsize)

    gap = max(1, n / 60) * min(1, 10 / len(groups.names))
    rows, middles, summaries = np.arange(n) + gap * (groups.codes[order] - 1), [], []
    for code, name in enumerate(shortened(groups.texts(), _LONGEST_NAME), 1):
        is_member = groups.codes[order] == code
        bars, at = values[order][is_member], rows[is_member]
        edges = np.append(at - 0.5, at[-1] + 0.5)
        ax.stairs(bars, edges, orientation="horizontal", fill=True, color=groups.colours[code - 1])
        middles.append(at.mean())
        summaries.append(f"{name}: n = {len(bars):,}, mean {bars.mean():.2f}")
    looks = {"color": canvas.ink(), "linewidth": 0.8 * canvas.line_width()}
    ax.axvline(values.mean(), linestyle=DASHES, **looks)
    canvas.bare(ax, "bottom").set(
        xlim=(min(0, values.min() - 0.02), 1),
        ylim=(rows[-1] + 0.5 + gap / 2, -0.5 - gap / 2),
        yticks=[],
        xlabel="Silhouette width",
        title=f"Mean silhouette width {values.mean():.2f}",
    )
    inches = canvas.settled_inches(ax)["y"]
    right = canvas.beside(ax, "right", 0, 0.01)
    right.set_ylim(ax.get_ylim())
    right.yaxis.tick_right()
    places = spread(np.array(middles), 1.2 * canvas.em() * rows[-1] / inches, 0, rows[-1])
    right.set_yticks(places, summaries, fontsize=usual_font(), **PLAIN_TEXT)
    right.tick_params(length=0)
    for text, colour in zip(right.get_yticklabels(), groups.colours, strict=True):
        text.set_color(readable(colour))
    names.draw(ax, "y", names.font(ax, "y", inches * n / (rows[-1] + 1 + gap)), positions=rows)
    return ax


def _as_widths(given: Any) -> pd.DataFrame:
    """In the order of the input, which is the order in which a caller lists labels."""
    if isinstance(given, Pam):
        if given.silinfo is None:
            raise InputError("This result of pam has one group, so it has no silhouette.")
        given = given.silinfo
    table = given.widths.iloc[np.argsort(given.order)] if isinstance(given, Silinfo) else given
    if not isinstance(table, pd.DataFrame) or not {"cluster", "sil_width"} <= set(table.columns):
        raise InputError(
            "plot_silhouette needs the result of silhouette(groups, d) for one partition, or the "
            "result of pam."
        )
    if table.empty:
        raise InputError("The table of silhouette widths has no rows.")
    return table
