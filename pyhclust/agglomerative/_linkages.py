"""The linkages of `hclust`, each with what other functions may assume of it."""

from collections.abc import Callable
from typing import NamedTuple

from pyhclust.agglomerative.pairwise import _lance_williams as formulas
from pyhclust.agglomerative.pairwise._lance_williams import Linkage
from pyhclust.distances._without_matrix import USUAL_METHODS, tree_without_matrix
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._terms import Remedy
from pyhclust.messages._wording import warn

_EUCLIDEAN, _ANGLES = ("euclidean",), ("pearson", "spearman", "cosine")


class Traits(NamedTuple):
    """None has a default, because a wrong one would void a proof in `pvclust` or in `ties`."""

    linkage: Linkage
    # A distance between clusters of n objects is a weighted sum of distances between objects. The
    # sizes of the weights come to at most this, so an error in those distances grows no more.
    error_growth: Callable[[int], int]
    # Whether a merge never brings a third cluster nearer, and the distance between two clusters
    # does not depend on which was made first. If not, even the order of separate ties can matter.
    is_free_of_order: bool
    # The metrics on which `hclust_points` can work from the clusters' centres.
    from_centres: tuple[str, ...]


LINKAGES = {
    "ward.D": Traits(Linkage(formulas.WARD), lambda n: n, True, _ANGLES),
    "ward.D2": Traits(Linkage(formulas.WARD, squares_input=True), lambda n: n, True, _EUCLIDEAN),
    "single": Traits(Linkage(formulas.SINGLE), lambda n: 2, True, _EUCLIDEAN + _ANGLES),
    "complete": Traits(Linkage(formulas.COMPLETE), lambda n: 2, True, ()),
    "average": Traits(Linkage(formulas.AVERAGE), lambda n: 2, True, _ANGLES),
    "mcquitty": Traits(Linkage(formulas.MCQUITTY), lambda n: 2, True, _ANGLES),
    "median": Traits(Linkage(formulas.MEDIAN), lambda n: 2, False, _EUCLIDEAN + _ANGLES),
    "centroid": Traits(Linkage(formulas.CENTROID), lambda n: 2, False, _EUCLIDEAN + _ANGLES),
}


def match_method(method: str, argument: str = "method") -> str:
    if isinstance(method, str) and method == "ward":
        warn(
            "Method 'ward' means 'ward.D', as in R. What SciPy and agnes call 'ward' is 'ward.D2'. "
            "Name one of the two to silence this."
        )
        return "ward.D"
    return match_choice(method, LINKAGES, argument)


def methods_without_matrix(metric: str) -> list[str]:
    return [name for name, traits in LINKAGES.items() if metric in traits.from_centres]


def call_without_matrix(
    metric: str | None, method: str, table: str = "x", *, is_squared: bool = False
) -> str:
    """The call that gives the very tree of `hclust` from the table, if there is one."""
    # On Euclidean distances, hclust_points squares for these methods, and hclust does not.
    needs_squares = metric == "euclidean" and method in ("ward.D", "centroid", "median")
    fits_squares = needs_squares or (metric, method) == ("euclidean", "single")
    if is_squared and fits_squares:
        return f"hclust_points({table}, {method.replace('ward.D', 'ward.D2')!r}).to_squared()"
    if is_squared or needs_squares or metric not in LINKAGES[method].from_centres:
        return ""
    return Remedy.WITHOUT_MATRIX.format(table=table, method=method, metric=metric)


def advice_on_memory(metric: str | None, method: str, table: str = "x") -> str:
    """How to get the tree of these distances between the rows of `table`, or a similar one."""
    if metric not in USUAL_METHODS:
        return ""
    if call := call_without_matrix(metric, method, table):
        return f"If no value is missing, {call} gives this tree with no matrix."
    possible = ", ".join(map(repr, methods_without_matrix(metric)))
    return f"{tree_without_matrix(metric, table)} Its methods for this metric are {possible}."
