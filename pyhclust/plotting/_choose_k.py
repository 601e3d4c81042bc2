"""The curves by which a number of groups is chosen."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.crosscheck.nbclust._nb_clust import NbClust
from pyhclust.errors import InputError
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import DASHES, Axes, Size
from pyhclust.plotting.parts._colours import COLOURS
from pyhclust.resampling._clus_gap import ClusGap

_TITLES = {
    "wss": "Sum of squares within groups",
    "silhouette": "Mean silhouette width",
    "calinski_harabasz": "Caliński-Harabasz index",
    "gap": "Gap statistic",
    "votes": "Number of indices that pick it",
}
_MOST_TICKS = 15


@with_hints_for_r
def plot_choose_k(
    result: pd.DataFrame | ClusGap | NbClust,
    ax: Any = None,
    *,
    rule: str = "firstSEmax",
    figsize: Size | None = None,
) -> Any:
    """Draw each criterion against the number of groups, as factoextra's ``fviz_nbclust`` does.

    A dashed line marks the k that a criterion chooses. The sum of squares chooses none: look for
    the "elbow" at which it stops falling steeply. A gap statistic is drawn with its standard
    errors, as by ``fviz_gap_stat``.

    Parameters
    ----------
    result : DataFrame, ClusGap or NbClust
        The result of `choose_k`, `clus_gap` or `nb_clust`, whose votes are drawn as bars. Select
        columns to draw only some criteria, as in ``result[["wss"]]``, or join the first two, as in
        ``result.join(gap.table)``.
    ax : matplotlib Axes, or one for each criterion, optional
        Draw here. By default the plot gets a new figure.
    rule : str
        The rule by which the gap statistic chooses, as for `ClusGap.best_k`.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes, or an array of them
        One Axes for each criterion.

    See Also
    --------
    choose_k, clus_gap : Compute the criteria.

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> [ax.get_title() for ax in ph.plot_choose_k(ph.choose_k(x))]
    ['', 'best k = 2', 'best k = 2']
    """
    table: Any = result.votes if isinstance(result, NbClust) else result
    table = table.table if isinstance(table, ClusGap) else table
    table = table.to_frame() if isinstance(table, pd.Series) else table
    names = [name for name in _TITLES if name in getattr(table, "columns", ())]
    if not names:
        raise InputError(
            "Expected the result of choose_k, clus_gap or nb_clust, but got "
            f"{type(result).__name__}."
        )
    axes = _axes_for(len(names), ax, figsize)
    for each, name in zip(axes, names, strict=True):
        _draw_criterion(each, table, name, rule)
    return axes if len(axes) > 1 else axes[0]


def _axes_for(count: int, given: Any, figsize: Size | None) -> Any:
    if given is None:
        rows, columns = (2, 2) if count == 4 else (1, count)
        size = 1.5 + 2.9 * columns, 3.2 * rows
        return canvas.new_axes(size, figsize, nrows=rows, ncols=columns, squeeze=False).ravel()
    axes = np.ravel(given)
    if len(axes) != count:
        raise InputError(
            f"ax needs one Axes for each of the {count} criteria. To draw just one, select its "
            "column, as in result[['silhouette']]."
        )
    return np.array([canvas.given_or_new_axes(each, (0, 0), figsize) for each in axes])


def _draw_criterion(ax: Axes, table: pd.DataFrame, name: str, rule: str) -> None:
    values, errors = table[name], table.get("SE.sim") if name == "gap" else None
    if name == "votes":
        ax.bar(table.index, values, color=COLOURS[0])
        ax.yaxis.get_major_locator().set_params(integer=True)
    else:
        looks = {"color": COLOURS[0], "marker": "o", "markersize": 4, "capsize": 2}
        ax.errorbar(table.index, values, errors, **looks)
    canvas.bare(ax, "left", "bottom").set(xlabel="Number of groups, k", ylabel=_TITLES[name])
    if len(table) <= _MOST_TICKS:
        ax.set_xticks(table.index)
    else:
        ax.xaxis.get_major_locator().set_params(integer=True)
    if (best := _best_k(table, name, rule)) is not None:
        ax.axvline(best, color=COLOURS[1], linestyle=DASHES, linewidth=canvas.line_width())
        ax.set_title(f"best k = {best}", fontsize="medium")


def _best_k(table: pd.DataFrame, name: str, rule: str) -> Any:
    if name == "gap":
        gap = ClusGap(table, "", 0)
        return (
            table.index[gap.best_k(rule) - 1] if "SE.sim" in table and gap._can_choose() else None
        )
    return None if name == "wss" or not table[name].any() else table[name].idxmax()
