"""Clustering points without their distance matrix."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from pyhclust.agglomerative._linkages import LINKAGES, methods_without_matrix
from pyhclust.agglomerative.common._union_find import merges_along
from pyhclust.agglomerative.vectors._boruvka import spanning_edges
from pyhclust.agglomerative.vectors._centres import merge_centres
from pyhclust.agglomerative.vectors._kd_tree import beats_products
from pyhclust.agglomerative.vectors._points import as_points
from pyhclust.agglomerative.vectors.products._chains import merge_along_chains
from pyhclust.agglomerative.vectors.products._spanning import spanning_edges_by_products
from pyhclust.arithmetic.extended._pairs import two_sum
from pyhclust.distances._without_matrix import USUAL_METHODS
from pyhclust.distances.metrics._by_name import match_metric
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.messages._arguments import match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._equal_rows import equal_rows_together
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy


@with_hints_for_r
def hclust_points(x: TableLike, method: str = "ward.D2", *, metric: str = "euclidean") -> Hclust:
    """Cluster the rows of a table without their distance matrix, for hundreds of thousands of rows.

    It does the work of R's ``hclust(dist(x), method)``, or of fastcluster's ``hclust.vector``, in
    memory proportional to the table. Without ties it gives the tree of `hclust`, with heights equal
    to a relative 1e-9. It is not bit-identical to R, and may break ties differently.

    Parameters
    ----------
    x : DataFrame, array, memory map, nested list or SciPy sparse matrix
        A row for each object, with no missing values.
    method : str
        With Euclidean distance: "ward.D2", "single", "centroid" or "median". The last two are as
        `hclust` gives them for squared distances, with the roots of its heights. With the other
        metrics: "average", "mcquitty", "single", "ward.D", "centroid" or "median", each as `hclust`
        gives it. Any other method needs the matrix.
    metric : {"euclidean", "pearson", "spearman", "cosine"}
        The last three are 1 minus the correlation between two rows, or 1 minus their cosine.

    Returns
    -------
    Hclust
        The tree, for `cutree` and all that takes the result of `hclust`.

    See Also
    --------
    hclust : The same tree from a distance matrix, bit for bit as in R.

    Notes
    -----
    It needs about 12 bytes of memory for each cell of the table. Zeros count too, so reduce a
    wide sparse table to its principal components first.

    In up to about six dimensions, a k-d tree finds the neighbours, and the time grows little faster
    than the number of rows. In more, it grows with its square. Matrix products in single precision
    then rule out most neighbours, and double precision decides among the rest, so groups that are
    very tight beside the distances between them take longer. "centroid" and "median" cannot merge
    many pairs at once, so in many dimensions they are several times slower, and keep a few more
    copies of the table.

    For those two, and in the k-d tree, two neighbours that differ by less than about 1e-16 of the
    data's range count as tied. A distance below about 1e-300 of the table's largest value counts as
    0. Ties are broken in the same way on every processor, and on any number of threads.

    References
    ----------
    Müllner, D. (2011). Modern hierarchical, agglomerative clustering algorithms. arXiv:1109.2378.

    Ward, J. H., Jr. (1963). Hierarchical grouping to optimize an objective function. *Journal of
    the American Statistical Association*, 58(301), 236–244.
    https://doi.org/10.1080/01621459.1963.10500845

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.compare(ph.hclust_points(x), ph.hclust(ph.dist(x), "ward.D2")).same_topology
    True
    >>> ph.hclust_points(x, "average", metric="pearson").height[-2:].round(2)
    array([0.87, 1.53])
    """
    method, metric = _checked_choices(method, metric)
    points = as_points(x, metric)
    n, distinct = len(points.values) - 1, merge_equal_rows(points.values[:-1])
    pairs, squares = _merge(points.values, distinct, "ward" if "ward" in method else method)
    with np.errstate(over="ignore"):
        if metric == "euclidean":
            heights = np.ldexp(np.sqrt(squares), points.exponent)
        else:  # between rows of length 1, a squared distance is twice 1 - cosine
            heights = np.ldexp(squares, 2 * points.exponent - 1)
    if np.isinf(heights).any():
        raise InputError("The distances between clusters overflow. Scale the table down.")
    nodes = np.concatenate([distinct.nodes, np.arange(n + len(distinct.merges), 2 * n - 1)])
    sides = np.concatenate([distinct.merges, nodes[pairs]]).T
    hierarchy = Hierarchy.binary(
        np.column_stack([np.minimum(*sides), np.maximum(*sides)]),
        np.concatenate([np.zeros(len(distinct.merges)), heights]),
    )
    return Hclust(hierarchy, points.labels, squared=False, method=method, dist_method=metric)


def _checked_choices(method: Any, metric: Any) -> tuple[str, str]:
    metric = match_metric(metric)
    if metric not in USUAL_METHODS:
        raise InputError(
            f"The metric {metric!r} does not follow from the clusters' centres. Use 'euclidean', "
            f"'pearson', 'spearman' or 'cosine', or else {Remedy.WITH_MATRIX}."
        )
    possible = methods_without_matrix(metric)
    if isinstance(method, str) and method == "ward":
        wards = next(each for each in possible if each.startswith("ward"))
        raise InputError(f"'ward' is ambiguous in R. Use {wards!r} for Ward's method.")
    method = match_choice(method, LINKAGES, "method", older=[possible])
    if method in possible:
        return method, metric
    if method == "complete":
        reason = "Complete linkage depends on the farthest two members of two clusters"
    elif metric != "euclidean":
        reason = (
            f"The {metric} distance is already a square, so on it 'ward.D' is Ward's method. "
            "'ward.D2' squares it again, and then depends on every pair of two clusters' members"
        )
    else:
        reason = f"On Euclidean distances, {method!r} depends on every pair of members"
    raise InputError(
        f"{reason}, so it cannot be done from the clusters' centres. Use "
        f"{', '.join(map(repr, possible))}, or else {Remedy.WITH_MATRIX}."
    )


def _merge(values: Floats, distinct: Distinct, method: str) -> tuple[Ints, Floats]:
    """The merges of the distinct rows, and their costs as squared distances."""
    rows = distinct.rows
    if len(rows) == 1:
        return np.empty((0, 2), np.int64), np.empty(0)
    has_few_dimensions = beats_products(len(rows), values.shape[1])
    if method == "single":
        edges, squares = (
            spanning_edges(values.take(rows, axis=0).T)
            if has_few_dimensions
            else spanning_edges_by_products(values, rows)
        )
        return merges_along(edges[:, 0], edges[:, 1], squares)
    if method in ("average", "mcquitty") or (method == "ward" and not has_few_dimensions):
        sizes = np.zeros(len(values) - 1)
        sizes[rows] = distinct.sizes
        return merge_along_chains(values, sizes, rows, method)
    # Far from the origin a centre has few bits to spare. What this shift rounds away is kept.
    centres, remainders = two_sum(points := values[rows], -np.median(points, axis=0))
    return merge_centres(centres.T, remainders, distinct.sizes, method)


class Distinct(NamedTuple):
    rows: Ints  # the first of each set of equal rows
    sizes: Floats  # of each set
    merges: Ints  # the nodes that each merge of equal rows joins
    nodes: Ints  # the node that holds each set


def merge_equal_rows(values: Floats) -> Distinct:
    """They are merged first, so that no search has to choose among them."""
    n, (order, is_repeat) = len(values), equal_rows_together(values)
    # The node that holds each row, together with the equal rows before it.
    nodes = np.where(is_repeat, n - 1 + np.cumsum(is_repeat), order)
    repeats, firsts = np.flatnonzero(is_repeat), np.flatnonzero(~is_repeat)
    ends = np.append(firsts[1:], n)
    merges = np.column_stack([nodes[repeats - 1], order[repeats]])
    return Distinct(order[firsts], (ends - firsts).astype(float), merges, nodes[ends - 1])
