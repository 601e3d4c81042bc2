"""The similarity profile of SIMPROF."""

from __future__ import annotations

import numpy as np

from pyhclust.errors import InputError
from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._canvas import Axes, Size
from pyhclust.plotting.parts._colours import COLOURS, FAINT
from pyhclust.primer._simprof import Simprof

_MOST_PROFILE_POINTS = 5000


def plot_simprof(result: Simprof, ax: Axes = None, *, figsize: Size | None = None) -> Axes:
    """Draw the observed profile of all the samples against those of their permutations.

    The profile is the dissimilarities in rising order. Samples with structure have more very small
    and very large ones than chance gives, so their profile leaves the grey envelope. PRIMER draws
    the same plot with similarities.

    Parameters
    ----------
    result : Simprof
        The result of `simprof`.
    ax : matplotlib Axes, optional
        Draw here. By default the plot gets a new figure.
    figsize : pair of floats, optional
        The width and height of the new figure, in inches.

    Returns
    -------
    matplotlib Axes
        The Axes that holds the profiles, with π and its p-value as the title.

    See Also
    --------
    simprof : Run the test.
    plot : Draw a tree with its tests.

    References
    ----------
    Clarke, K. R., Somerfield, P. J. and Gorley, R. N. (2008). Testing of null hypotheses in
    exploratory community analyses: similarity profiles and biota-environment linkage. *Journal of
    Experimental Marine Biology and Ecology*, 366, 56–69.
    https://doi.org/10.1016/j.jembe.2008.07.009

    Examples
    --------
    >>> ph.plot_simprof(ph.simprof(ph.datasets.load("mtcars"), seed=0)).get_xlabel()
    'Rank'
    """
    if not isinstance(result, Simprof):
        raise InputError(f"Expected the result of simprof, but got {type(result).__name__}.")
    ax = canvas.bare(canvas.given_or_new_axes(ax, (6, 4), figsize), "left", "bottom")
    pairs = len(result.observed)
    ranks = np.unique(np.linspace(0, pairs - 1, _MOST_PROFILE_POINTS).round().astype(int))
    ax.plot(ranks + 1, result.observed[ranks], color=COLOURS[0], label="Observed", zorder=3)
    looks = {"color": canvas.ink(), "linewidth": canvas.line_width()}
    ax.plot(ranks + 1, result.mean_profile[ranks], "--", label="Mean of permutations", **looks)
    if (envelope := result.envelope) is not None:
        looks = {"color": FAINT, "alpha": 0.4, "linewidth": 0, "label": "99% of permutations"}
        ax.fill_between(envelope.index, envelope["lower"], envelope["upper"], **looks)
    title = f"π = {result.pi:.3g}, p = {result.p_value:.3g}"
    ax.set(xlabel="Rank", ylabel="Dissimilarity", title=title)
    ax.legend(frameon=False, loc="lower right")
    return ax
