"""R's `hclust`."""

from __future__ import annotations

from typing import Any

import numpy as np

from pyhclust.agglomerative._linkages import LINKAGES, call_without_matrix, match_method
from pyhclust.agglomerative.pairwise._engine import merge_closest
from pyhclust.agglomerative.pairwise._slink import untied_single_linkage
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable, how_to_silence
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError, SquaringWarning
from pyhclust.inputs._kinds import DistLike, VectorLike
from pyhclust.inputs._labels import name_of
from pyhclust.inputs._per_object import as_vector
from pyhclust.inputs._value_checks import SQUARABLE, warn_if_unsquarable
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy, advice
from pyhclust.messages._wording import warn
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime._memory import OutOfMemoryError
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy

# SLINK saves copying the matrix, but must give up at a tie. Below this size it is not tried.
_LEAST_FOR_SLINK = 400


@with_hints_for_r
def hclust(
    d: DistLike,
    method: str = "complete",
    members: VectorLike | None = None,
    *,
    check_squaring: bool = True,
    overwrite: bool = False,
) -> Hclust:
    """Build a tree by joining the nearest clusters, with the very result of R's ``hclust``.

    Each object starts as a cluster of its own. The two nearest clusters are merged again and again,
    and `method` says what "nearest" means. The ``merge``, ``height`` and ``order`` of the tree
    equal R's to the last bit, also where distances are tied.

    Parameters
    ----------
    d : Dist or condensed vector
        The dissimilarities between the objects, such as `dist` returns. They may be negative, but
        not NaN or infinite.
    method : str
        The linkage: "ward.D", "ward.D2", "single", "complete", "average" (UPGMA), "mcquitty"
        (WPGMA), "median" or "centroid". As in R, a unique prefix will do. "ward.D2" is Ward's
        method on ordinary distances. "ward.D", "median" and "centroid" have their usual meaning
        only on squared distances, ``d ** 2``. "ward" means "ward.D", as in R, and gives a warning.
    members : one positive number for each object, optional
        If the objects are themselves clusters, their sizes. A Series is matched by label. The sizes
        may be fractional.
    check_squaring : bool
        Whether to warn when a method that expects squared distances gets plain ones, or the
        reverse. The tree is the same either way.
    overwrite : bool
        Whether to work in the memory of `d`, which halves the memory needed. `d` is left full of
        NaN. Bad input is refused before `d` is touched.

    Returns
    -------
    Hclust
        The tree.

    See Also
    --------
    cutree : Cut the tree into groups.
    hclust_points : Cluster a table that is too large for a distance matrix.
    ties : Find out whether the tree depends on the order of the rows.

    References
    ----------
    Ward, J. H., Jr. (1963). Hierarchical grouping to optimize an objective function. *Journal of
    the American Statistical Association*, 58(301), 236–244.
    https://doi.org/10.1080/01621459.1963.10500845

    Lance, G. N. and Williams, W. T. (1967). A general theory of classificatory sorting strategies:
    1. Hierarchical systems. *The Computer Journal*, 9(4), 373–380.
    https://doi.org/10.1093/comjnl/9.4.373

    Murtagh, F. and Legendre, P. (2014). Ward's hierarchical agglomerative clustering method: which
    algorithms implement Ward's criterion? *Journal of Classification*, 31(3), 274–295.
    https://doi.org/10.1007/s00357-014-9161-z

    Müllner, D. (2011). Modern hierarchical, agglomerative clustering algorithms. arXiv:1109.2378.

    Sibson, R. (1973). SLINK: an optimally efficient algorithm for the single-link cluster method.
    *The Computer Journal*, 16(1), 30–34. https://doi.org/10.1093/comjnl/16.1.30

    Examples
    --------
    >>> arrests = ph.datasets.load("USArrests")
    >>> ph.hclust(ph.dist(ph.scale(arrests)), "ward.D2")
    Hclust
      objects   50
      method    ward.D2
      distance  euclidean
      heights   distances, from 0.2058539 to 13.51624
    """
    method = match_method(method)
    # Anything else, such as a column of a DataFrame, may share its memory with other data.
    overwrite = as_flag(overwrite, "overwrite") and isinstance(d, Dist | np.ndarray)
    if overwrite and isinstance(d, np.ndarray) and not d.flags.writeable:
        raise InputError("overwrite=True needs a d that can be written to, and this is read-only.")
    d, linkage = borrow_dist(d), LINKAGES[method].linkage
    sizes = np.ones(d.size) if members is None else _as_sizes(members, d)
    if as_flag(check_squaring, "check_squaring"):
        _warn_about_squaring(d, method)
    if linkage.squares_input and abs(d.values[0]) < 1 / SQUARABLE:
        warn_if_unsquarable(d.values, "d")

    found = None
    if overwrite:  # whatever is wrong with d must be found while d is still whole
        check_summable(d, power=1 + linkage.squares_input)
    elif method == "single" and d.size > _LEAST_FOR_SLINK:
        found = untied_single_linkage(d)
    try:
        pairs, heights = found or merge_closest(d, sizes, linkage, overwrite=overwrite)
    except OutOfMemoryError as error:
        raise error.with_remedy(_ways_with_less_memory(d, method, members is None)) from None
    pairs.sort(axis=1)  # objects before clusters, and each kind in order
    hierarchy = Hierarchy.binary(pairs, np.sqrt(heights) if linkage.squares_input else heights)
    return Hclust(hierarchy, d.labels, d.squared, method, d.method)


def _ways_with_less_memory(d: Dist, method: str, starts_from_objects: bool) -> str:
    in_place = advice(
        "With {overwrite}, hclust works in the memory of d and needs no second matrix.",
        overwrite=True,
    )
    metric = None if d.method == "euclidean" and not d._squaring.euclidean else d.method
    call = call_without_matrix(metric, method, is_squared=d.squared)
    if not (in_place and call and starts_from_objects) or d._squaring.times > 1:
        return in_place
    # A Dist keeps the name of its metric through arithmetic, so sqrt(d) or 2 * d look like d here.
    distances = "squared distances" if d.squared else "distances"
    return (
        f"{in_place} If d is just the {distances} between the rows of a table with no missing "
        f"values, {call} needs no matrix at all."
    )


def _as_sizes(members: Any, d: Dist) -> Floats:
    sizes = as_vector(members, d.labels, d.size, "members")
    if sizes.min() <= 0:
        raise InputError(
            f"members are cluster sizes and must be positive, but object "
            f"{name_of(d.labels, sizes.argmin())} has {sizes.min():g}."
        )
    return sizes


def _warn_about_squaring(d: Dist, method: str) -> None:
    unsquared_euclidean = d._squaring.euclidean and not d.squared
    if method == "ward.D2" and d.squared:
        message = (
            "ward.D2 got squared distances and squared them again, so it worked on fourth powers. "
            f"For Ward's method, {Remedy.WARD_ON_SQUARES}."
        )
    elif method == "ward.D" and unsquared_euclidean:
        message = (
            "ward.D got unsquared Euclidean distances, which gives Székely and Rizzo's energy "
            f"method. For Ward's method, {Remedy.WARD_ON_DISTANCES}."
        )
    elif method in ("centroid", "median") and unsquared_euclidean:
        message = (
            f"{method} applied its formula to unsquared Euclidean distances, so the heights are "
            "not distances between cluster centres. For the usual method, "
            f"{Remedy.SQUARE_FIRST.format(method=method)}."
        )
    else:
        return
    warn(f"{message} This result is R's{how_to_silence()}.", SquaringWarning)
