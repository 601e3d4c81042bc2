"""Clustering points without their distance matrix."""

from __future__ import annotations

import math

import numpy as np

from pyhclust.agglomerative.common._union_find import merges_along
from pyhclust.agglomerative.vectors._boruvka import spanning_edges
from pyhclust.agglomerative.vectors._centres import merge_centres
from pyhclust.agglomerative.vectors._duplicates import distinct_rows
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import check_observations
from pyhclust.runtime._arguments import match_choice
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.extended._pairs import two_sum
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy

METHODS = ("ward.D2", "single", "centroid", "median")
# Scaled by a power of two to about this, both the greatest squares and tiny ones are in range.
_GREATEST_EXPONENT = 480


def hclust_points(x: TableLike, method: str = "ward.D2") -> Hclust:
    """Cluster rows by Euclidean distance, in memory proportional to the table.

    Without ties this is `hclust`'s tree, with heights equal to a relative 1e-9. It is not
    bit-identical to R, and may break ties differently.

    Parameters
    ----------
    x : DataFrame, array or nested list
        With no missing values.
    method : {"ward.D2", "single", "centroid", "median"}
        The last two are as `hclust` gives them for squared distances, with the heights rooted.

    Examples
    --------
    >>> x = ph.scale(ph.datasets.load("USArrests"))
    >>> ph.compare(ph.hclust_points(x), ph.hclust(ph.dist(x), "ward.D2")).same_topology
    True
    """
    if isinstance(method, str) and method in ("ward", "ward.D"):
        raise InputError(f"{method!r} in R is not Ward's method on points. Use 'ward.D2'.")
    method = match_choice(method, METHODS, "method")
    table = as_table(x)
    check_observations(table)
    if cell := table.first_cell(~np.isfinite(table.values)):
        raise InputError(f"The value in {cell} is missing or infinite. Only dist can skip those.")
    if len(table.values) < 2:
        raise InputError("At least two objects are needed, and x has one row.")

    exponent = math.frexp(np.abs(table.values).max())[1] - _GREATEST_EXPONENT
    points, sizes, repeat_merges, nodes = distinct_rows(np.ldexp(table.values, -exponent))
    pairs, squares = _merge(points, sizes, method)
    n = len(table.values)
    nodes = np.concatenate([nodes, np.arange(n + len(repeat_merges), 2 * n - 1)])
    with np.errstate(over="ignore"):
        heights = np.concatenate(
            [np.zeros(len(repeat_merges)), np.ldexp(np.sqrt(squares), exponent)]
        )
    if np.isinf(heights.max()):
        raise InputError("The distances between clusters overflow. Scale x down.")
    hierarchy = Hierarchy.binary(np.sort(np.concatenate([repeat_merges, nodes[pairs]])), heights)
    return Hclust(hierarchy, table.labels, squared=False, method=method, dist_method="euclidean")


def _merge(points: Floats, sizes: Floats, method: str) -> tuple[Ints, Floats]:
    if len(points) == 1:
        return np.empty((0, 2), np.int64), np.empty(0)
    if method == "single":
        edges, squares = spanning_edges(points.T)
        return merges_along(edges[:, 0], edges[:, 1], squares)
    # Far from the origin a centre has few bits to spare. What this shift rounds away is kept.
    centres, remainders = two_sum(points, -np.median(points, axis=0))
    return merge_centres(centres.T, remainders, sizes, method)
