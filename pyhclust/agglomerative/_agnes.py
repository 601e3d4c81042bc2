"""R's `cluster::agnes`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np

from pyhclust.agglomerative.pairwise import _lance_williams as formulas
from pyhclust.agglomerative.pairwise._engine import merge_closest
from pyhclust.agglomerative.pairwise._lance_williams import Linkage
from pyhclust.distances._checks import warn_if_squared_again, without_negatives
from pyhclust.distances.metrics._table_or_dist import dist_for_agnes_or_diana
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.messages._arguments import as_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import named
from pyhclust.messages._wording import shown, warn
from pyhclust.trees._banner import Agnes
from pyhclust.trees._hierarchy import Hierarchy

FORMULAS = {
    "average": formulas.AGNES_AVERAGE,
    "single": formulas.SINGLE,
    "complete": formulas.COMPLETE,
    "ward": formulas.AGNES_WARD,
    "weighted": formulas.MCQUITTY,
    "flexible": formulas.FLEXIBLE,
    "gaverage": formulas.FLEXIBLE_AVERAGE,
}


@with_hints_for_r
def agnes(
    x_or_d: TableLike | DistLike,
    metric: str = "euclidean",
    stand: bool = False,
    method: str = "average",
    par_method: float | Iterable[float] | None = None,
    *,
    diss: bool | None = None,
    check_squaring: bool = True,
) -> Agnes:
    """Build a tree by agglomerative nesting, with the very result of R's ``cluster::agnes``.

    Like `hclust`, it merges the two nearest clusters again and again. It also takes a table, has
    the flexible linkages, and gives the agglomerative coefficient, which is near 1 for a clear
    structure. It breaks ties and rounds differently from `hclust`, so the two often build different
    trees.

    Parameters
    ----------
    x_or_d : table, Dist or condensed vector
        A numeric table with a row for each object, which may have missing values, or the objects'
        dissimilarities. For a table with mixed columns, pass ``daisy(x)``.
    metric : {"euclidean", "manhattan"}
        The distance between the rows of a table.
    stand : bool
        Whether to standardise each column of a table by its mean absolute deviation.
    method : {"average", "single", "complete", "ward", "weighted", "flexible", "gaverage"}
        The linkage. "ward" is the "ward.D2" of `hclust`, and "weighted" is its "mcquitty".
    par_method : 1, 3 or 4 numbers, optional
        The coefficients of Lance and Williams: alpha 1, alpha 2, beta and gamma. A single number is
        alpha for "flexible", where 0.625 is usual, and beta for "gaverage", where the default is
        -0.1. For "flexible" a single a means (a, a, 1 - 2a, 0). For "gaverage" a single b means
        (1 - b, 1 - b, b, 0), and each alpha is weighted by its cluster's share of the members.
        Coefficients that drive a dissimilarity below 0 are an error.
    diss : bool, optional
        Whether the input holds dissimilarities, which is usually clear from its type. With True it
        may also be a square matrix. Without it, a plain vector is one column, unless a condensed
        matrix can have its length, such as 3, 6 or 10. It is then read as dissimilarities, with a
        warning.
    check_squaring : bool
        Whether to warn when "ward" gets distances that are squared already.

    Returns
    -------
    Agnes
        The tree, with its agglomerative coefficient ``ac``.

    See Also
    --------
    hclust : R's other function for agglomerative clustering.
    diana : The divisive counterpart.
    plot_banner : Draw the banner of the tree.

    References
    ----------
    Kaufman, L. and Rousseeuw, P. J. (1990). *Finding Groups in Data: An Introduction to Cluster
    Analysis*. Wiley, New York. https://doi.org/10.1002/9780470316801

    Lance, G. N. and Williams, W. T. (1967). A general theory of classificatory sorting strategies:
    1. Hierarchical systems. *The Computer Journal*, 9(4), 373–380.
    https://doi.org/10.1093/comjnl/9.4.373

    Examples
    --------
    >>> ph.agnes(ph.datasets.load("USArrests"), stand=True, method="ward")
    Agnes
      objects   50
      method    ward
      distance  euclidean
      ac        0.934098
      heights   distances, from 0.2619577 to 16.32138
    """
    method = match_choice(method, FORMULAS, "method")
    weights = _weights(method, par_method)
    linkage = Linkage(FORMULAS[method], last_tie_wins=True, weights=weights)
    d, is_ours = dist_for_agnes_or_diana(x_or_d, metric, stand, diss)
    if method == "ward":
        d = without_negatives(d, "Ward's method")
    warn_if_squared_again(d, "ward" if method == "ward" else None, check_squaring)
    must_stay_positive = any(weights) and (is_ours or d.values.min() >= 0)
    pairs, heights = merge_closest(d, np.ones(d.size), linkage, overwrite=is_ours)
    if must_stay_positive and heights.min() < 0:
        step = int((heights < 0).argmax())
        raise InputError(
            f"{named('par_method')} {shown(par_method)} makes the recurrence invalid: merge "
            f"{step + 1} is at a negative dissimilarity, {heights[step]:.7g}. Choose alphas of 0 "
            "or more that add up to at least 1 with beta. For 'flexible', a single number is "
            "alpha, which is (1 - beta) / 2: for a beta of -0.25, give 0.625."
        )
    return Agnes(Hierarchy.binary(pairs, heights), d.labels, d.squared, method, d.method)


def _weights(method: str, par_method: Any) -> tuple[float, float, float, float]:
    if method not in ("flexible", "gaverage"):
        if par_method is not None:
            warn(
                f"{named('par_method')} was ignored, as in R: method {method!r} has no parameters."
            )
        return 0.0, 0.0, 0.0, 0.0
    if par_method is None and method == "flexible":
        raise InputError(
            f"Method 'flexible' needs {named('par_method')}. A common choice is 0.625."
        )
    given = -0.1 if par_method is None else par_method
    numbers = [as_number(each, "par_method") for each in (given if np.iterable(given) else [given])]
    match numbers if np.isfinite(numbers).all() else None:
        case [alpha] if method == "flexible":
            return alpha, alpha, 1 - 2 * alpha, 0.0
        case [beta]:
            return 1 - beta, 1 - beta, beta, 0.0
        case [alpha1, alpha2, beta]:
            return alpha1, alpha2, beta, 0.0
        case [alpha1, alpha2, beta, gamma]:
            return alpha1, alpha2, beta, gamma
    raise InputError(
        f"{named('par_method')} must be 1, 3 or 4 finite numbers, not {shown(par_method)}."
    )
