"""The similarity profile of SIMPROF."""

import numpy as np

from pyhclust.errors import InputError
from pyhclust.plotting import _canvas as canvas
from pyhclust.plotting._canvas import Axes
from pyhclust.primer._simprof import Simprof

_MOST_PROFILE_POINTS = 5000


def plot_simprof(result: Simprof, ax: Axes = None) -> Axes:
    """Draw the observed profile of all the samples, and the mean profile of their shuffles.

    Examples
    --------
    >>> ph.plot_simprof(ph.simprof(ph.datasets.load("mtcars"), seed=0)).get_xlabel()
    'Rank'
    """
    if not isinstance(result, Simprof):
        raise InputError(f"Expected the result of simprof, but got {type(result).__name__}.")
    ax = canvas.new_axes(6, 4) if ax is None else ax
    pairs = len(result.observed)
    ranks = np.unique(np.linspace(0, pairs - 1, _MOST_PROFILE_POINTS).round().astype(int))
    ax.plot(ranks + 1, result.observed[ranks], color=canvas.COLOURS[0], label="Observed")
    ax.plot(ranks + 1, result.mean_profile[ranks], "--", color=canvas.INK, label="Mean of shuffles")
    ax.set(
        xlabel="Rank",
        ylabel="Dissimilarity",
        title=f"π = {result.pi:.3g}, p = {result.p_value:.3g}",
    )
    ax.legend(frameon=False)
    return ax
