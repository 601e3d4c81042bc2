"""Seven measures of a tree, as in MultiDendrograms and mdendro."""

from __future__ import annotations

import numpy as np
import pandas as pd

from pyhclust.arithmetic._powers import squared
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_summable
from pyhclust.distances._condensed import row_span
from pyhclust.errors import SquaringWarning
from pyhclust.inputs._kinds import DistLike
from pyhclust.inputs._labels import Series
from pyhclust.messages._wording import listed, warn
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime._threads import map_rows
from pyhclust.runtime.jit._kernels import Kernel
from pyhclust.trees._cophenetic import find_shared_merges
from pyhclust.trees._hierarchy import Hierarchy, Layout, leaf_level
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import AnyTree, tree_in

MEASURES = {
    "cor": "cophenetic correlation",
    "nmse": "normalised mean squared error",
    "nmae": "normalised mean absolute error",
    "sdr": "space distortion ratio",
    "ac": "agglomerative coefficient",
    "cc": "chaining coefficient",
    "tb": "tree balance",
}


def describe(tree: AnyTree, d: DistLike) -> Series:
    """Seven measures of how faithful a tree is to the distances, and of what shape it has.

    They are the measures of R's ``mdendro::linkage`` and of the program MultiDendrograms, here for
    a tree of any type. The best known is the cophenetic correlation, which is 1 if the tree keeps
    all the distances.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    d : Dist or condensed vector
        The dissimilarities between the objects. They are matched to the tree's leaves by label.

    Returns
    -------
    Series
        The cophenetic correlation (``cor``), the normalised mean squared and absolute errors
        (``nmse``, ``nmae``), the space distortion ratio (``sdr``), the agglomerative coefficient
        (``ac``), the chaining coefficient (``cc``) and the tree balance (``tb``).

    See Also
    --------
    goodman_kruskal : A measure of fit that uses only the order of the distances.
    cophenetic : The distances that a tree implies.

    Notes
    -----
    Here d is the distance between two objects, and u is the height at which they first share a
    cluster. In a multidendrogram that is the merge's ``height``, and not the top of its band.

    - ``cor`` is Pearson's correlation of d and u.
    - ``nmse`` is ``sum((d - u)^2) / sum(d^2)``, and ``nmae`` is ``sum(|d - u|) / sum(|d|)``. Both
      are 0 if the heights equal the distances.
    - ``sdr`` is the range of u over that of d. Below 1 the linkage contracts the distances.
    - ``ac`` is 1 minus the mean height of each object's first merge, as a share of the root's. Near
      1, the structure is clear. In a tree of similarities s, the height is 1 - s, or for
      percentages 100 - s.
    - ``cc`` sums the size of each merge's largest part less that of its smallest, and divides by
      (n - 1)(n - 2)/2. It is 1 if the tree adds one object at a time.
    - ``tb`` is the entropy of the sizes of each merge's parts, as a share of the greatest possible,
      averaged over the merges. It is 1 if every merge joins equal parts.

    A measure that would divide by 0 is NaN, with a warning. No matrix of u is stored.

    References
    ----------
    Fernández, A. and Gómez, S. (2020). Versatile linkage: a family of space-conserving strategies
    for agglomerative hierarchical clustering. *Journal of Classification*, 37, 584–597.
    https://doi.org/10.1007/s00357-019-09339-z

    Examples
    --------
    >>> d = ph.dist([0, 1, 7, 3, 5])
    >>> ph.describe(ph.hclust(d, "average"), d).round(3).to_dict()
    {'cor': 0.735, 'nmse': 0.097, 'nmae': 0.25, 'sdr': 0.611, 'ac': 0.636, 'cc': 0.333,
     'tb': 0.972}
    """
    d = borrow_dist(d)
    check_summable(d)
    tree = tree_in(tree)
    hierarchy = matched_hierarchy(tree, d.labels, d.size, "d")
    if tree.squared != d.squared:
        warn(
            f"{'The heights are' if tree.squared else 'd is'} squared and the other not, and they "
            "were compared as they are. Use to_squared() or to_unsquared() to match the tree to d.",
            SquaringWarning,
        )
    with np.errstate(all="ignore"):
        measures = pd.Series(
            fit_measures(hierarchy, d.values) | _shape_measures(hierarchy, d.values)
        )
    if not np.isfinite(measures).all():
        undefined = measures.index[~np.isfinite(measures)]
        warn(f"{listed(undefined)} would divide by 0 for this tree, and so came out as NaN.")
    return measures.where(np.isfinite(measures))


def fit_measures(hierarchy: Hierarchy, values: Floats) -> dict[str, float]:
    n, heights, pairs = hierarchy.n, hierarchy.heights, hierarchy.pairs_joined
    least, greatest = values.min(), values.max()
    unit = max(greatest, -least) or 1.0  # keeps squares of very large or small values in range
    scaled, mean = heights / unit, values.mean() / unit
    centred = scaled - np.average(scaled, weights=pairs)
    add_rows = _add_rows.for_work(len(values))

    def sums_of_rows(first: int, stop: int) -> tuple[float, ...]:
        shared = np.empty(n, np.int64)
        return add_rows(hierarchy.layout, scaled, centred, values, unit, mean, shared, first, stop)

    covariance, spread, squared_error, error, size = np.sum(
        map_rows(sums_of_rows, n, len(values)), 0
    )
    is_flat = least == greatest or np.ptp(heights) == 0
    return {
        "cor": np.nan
        if is_flat
        else np.clip(covariance / np.sqrt(spread * (pairs @ centred**2)), -1, 1),
        "nmse": squared_error / (spread + len(values) * mean**2),
        "nmae": error / size,
        "sdr": np.ptp(heights) / (greatest - least),
    }


def _shape_measures(hierarchy: Hierarchy, values: Floats) -> dict[str, float]:
    n, heights, starts = hierarchy.n, hierarchy.heights, hierarchy.offsets[:-1]
    base = leaf_level(hierarchy.downward, values.max())
    sizes = hierarchy.layout.sizes[hierarchy.children]
    shares = sizes / np.repeat(hierarchy.layout.sizes[n:], hierarchy.arities)
    imbalance = np.maximum.reduceat(sizes, starts) - np.minimum.reduceat(sizes, starts)
    entropies = -np.add.reduceat(shares * np.log(shares), starts)
    return {
        "ac": 1 - np.mean(heights[hierarchy.parents[:n]] - base) / (heights[-1] - base),
        "cc": imbalance.sum() / ((n - 1) * (n - 2) / 2),
        "tb": np.mean(entropies / np.log(hierarchy.arities)),
    }


@Kernel
def _add_rows(
    layout: Layout,
    heights: Floats,
    centred: Floats,
    values: Floats,
    unit: float,
    mean: float,
    shared: Ints,
    first: int,
    stop: int,
) -> tuple[float, ...]:
    covariance = spread = squared_error = error = size = 0.0
    for i in range(first, stop):
        find_shared_merges(layout, i, shared)
        row, positions = values[row_span(len(shared), i)], layout.starts[i + 1 :]
        for j in range(len(row)):
            value, merge = row[j] / unit, shared[positions[j]]
            covariance += (value - mean) * centred[merge]
            spread += squared(value - mean)
            squared_error += squared(value - heights[merge])
            error += abs(value - heights[merge])
            size += abs(value)
    return covariance, spread, squared_error, error, size
