"""Groups on the plane that shows most of the data's spread."""

from __future__ import annotations

from itertools import cycle, product
from typing import Any

import numpy as np

from pyhclust.inputs._groups import as_groups
from pyhclust.inputs._kinds import DistLike, GroupsLike, LabelsLike, TableLike
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import POINTS_PER_INCH, Axes, Size, usual_font
from pyhclust.plotting.parts._colours import Colouring, Palette
from pyhclust.plotting.parts._labels import PLAIN_TEXT, chosen_texts, inches_across, shortened
from pyhclust.plotting.parts._legends import MARKERS, Swatches, draw_legends, width_of
from pyhclust.plotting.parts._plane import plane_of
from pyhclust.plotting.parts._shades import is_pale, readable
from pyhclust.runtime._arrays import Floats

_MOST_LABELLED, _LONGEST_LABEL = 60, 24
_WIDTH, _HEIGHT = 6.5, 5.2
# More points than this are a picture inside a PDF, which would otherwise be slow to open.
_MOST_SHAPES = 5000


@with_hints_for_r
def plot_clusters(
    x: TableLike | DistLike,
    groups: GroupsLike,
    ax: Axes = None,
    *,
    stand: bool = False,
    palette: Palette = None,
    hulls: bool = True,
    ellipses: bool = False,
    labels: bool | LabelsLike | None = None,
    figsize: Size | None = None,
) -> Axes:
    """Draw the groups on the first two principal components, as factoextra's ``fviz_cluster`` does.

    Each axis says how much of the total variance it shows. If the two together show little of it,
    groups that overlap here may still be well apart.

    Parameters
    ----------
    x : table or Dist
        A `Dist` is drawn on its first two principal coordinates, as R's ``cmdscale`` finds them,
        and the shares are of the sum of the absolute eigenvalues. A table of two columns is drawn
        as it is.
    groups : one entry for each object, or the result of `kmeans` or `pam`
        A Series is matched by label.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure.
    stand : bool
        Standardise the columns first. ``fviz_cluster`` does so by default, while this function
        shows the table as it was clustered.
    palette : list of colours, name of a colormap, or dict, optional
        The colours of the groups.
    hulls : bool
        Shade the convex hull of each group. Group 0 of the dynamic cut is no cluster, and has none.
    ellipses : bool
        In place of its hull, draw the ellipse that holds 95% of a normal distribution fitted to
        each group, as ``fviz_cluster`` does with ``ellipse.type = "norm"``.
    labels : bool, or one label for each object, optional
        Whether to label the points. By default they are labelled if there are at most 60.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        The Axes that holds the points.

    See Also
    --------
    plot_silhouette : How well each object fits its group.

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.plot_clusters(x, ph.kmeans(x, 4, nstart=25, seed=123)).get_xlabel()
    'PC1 (62.0%)'
    """
    points, own_labels, titles = plane_of(x, as_flag(stand, "stand"))
    n, hulls = len(points), as_flag(hulls, "hulls")
    outline_of = _ellipse_of if as_flag(ellipses, "ellipses") else _hull_of if hulls else None
    colouring = Colouring.of(as_groups(groups, own_labels, n), palette).warn_if_shared(palette)
    texts = chosen_texts(n <= _MOST_LABELLED if labels is None else labels, own_labels, n, "labels")
    legends = [Swatches.of_groups(colouring)]
    ax = canvas.given_or_new_axes(ax, (_WIDTH + width_of(legends, _HEIGHT - 1), _HEIGHT), figsize)

    looks = {
        "s": np.clip(3000 / n**0.85, 2, 24),
        "edgecolors": canvas.ink(),
        "rasterized": n > _MOST_SHAPES,
    }
    for code, (colour, marker) in enumerate(zip(colouring.colours, cycle(MARKERS)), 1):
        members = points[colouring.codes == code]
        ax.scatter(
            *members.T,
            color=colour,
            marker=marker,
            zorder=2,
            linewidths=0.4 * is_pale(colour),
            **looks,
        )
        if outline_of and colouring.is_cluster(code):
            edge = {"edgecolor": colour, "linewidth": 0.8 * canvas.line_width()}
            ax.fill(*outline_of(members).T, facecolor=(colour, 0.13), zorder=1, **edge)
    ax.set_xlabel(titles[0], **PLAIN_TEXT)
    ax.set_ylabel(titles[1], **PLAIN_TEXT)
    canvas.bare(ax, "left", "bottom").margins(0.09 if texts else 0.04)
    draw_legends(ax, legends, canvas.settled_inches(ax)["y"])
    if texts:
        _label_points(
            ax, points, shortened(texts, _LONGEST_LABEL), colouring.of_codes(colouring.codes)
        )
    return ax


def _hull_of(points: Floats) -> Floats:
    from scipy.spatial import ConvexHull, QhullError

    try:
        corners: Floats = points[ConvexHull(points).vertices]
    except QhullError:  # the points lie on one line, so the hull is its two ends
        corners = points[np.lexsort(points.T)[[0, -1]]]
    return corners


def _ellipse_of(points: Floats) -> Floats:
    """As ggplot2's `stat_ellipse`, which takes its radius from F. Under four points get a hull."""
    from scipy.special import fdtri

    if len(points) < 4:
        return _hull_of(points)
    variances, axes = np.linalg.eigh(np.cov(points.T))
    radii = np.sqrt(2 * fdtri(2, len(points) - 1, 0.95) * np.maximum(variances, 0))
    angles = np.linspace(0, 2 * np.pi, 120)
    around: Floats = np.column_stack([np.cos(angles), np.sin(angles)]) * radii @ axes.T
    around += points.mean(axis=0)
    return around


def _label_points(ax: Axes, points: Floats, texts: list[str], colours: Any) -> None:
    """Each label takes the place around its point at which it covers least."""
    font, scale = 0.8 * usual_font(), POINTS_PER_INCH / ax.figure.dpi
    canvas.settled_inches(ax)
    ax.autoscale_view()
    centres, frame = ax.transData.transform(points) * scale, ax.bbox.get_points() * scale
    taken = np.stack([centres - 3, centres + 3], axis=1)
    sides = np.array([each for each in product((0, 1, -1), (1, -1, 0)) if any(each)])
    for point, centre, text, colour in zip(points, centres, texts, colours, strict=True):
        half = np.array([inches_across([text], font) * POINTS_PER_INCH, font]) / 2
        offsets = sides * (half + 3)
        boxes = np.stack([centre + offsets - half, centre + offsets + half], axis=1)
        covered = _shared_area(boxes, taken) - _shared_area(boxes, frame[np.newaxis])
        best = covered.round(6).argmin()
        taken = np.concatenate([taken, boxes[best : best + 1]])
        looks = {
            "ha": "center",
            "va": "center",
            "fontsize": font,
            "color": readable(colour),
            **PLAIN_TEXT,
        }
        label = ax.annotate(text, point, offsets[best], textcoords="offset points", **looks)
        label.set_in_layout(False)


def _shared_area(boxes: Floats, others: Floats) -> Floats:
    lows = np.maximum(boxes[:, np.newaxis, 0], others[:, 0])
    highs = np.minimum(boxes[:, np.newaxis, 1], others[:, 1])
    areas: Floats = np.maximum(highs - lows, 0).prod(axis=2).sum(axis=1)
    return areas
