"""SciPy's linkage matrices."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pyhclust.errors import InputError
from pyhclust.inputs._kinds import LabelsLike
from pyhclust.inputs._per_object import relabelled
from pyhclust.inputs._table import as_table
from pyhclust.messages._arguments import as_flag
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._checking import checked_hierarchy
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._tree import AnyTree, Tree, hierarchy_of, tree_in

# A tree, or a SciPy linkage matrix.
TreeLike: TypeAlias = AnyTree | ArrayLike


def to_linkage(tree: AnyTree) -> Floats:
    """Convert a tree to a SciPy linkage matrix, which SciPy and seaborn draw in the same order.

    A multifurcation becomes several merges at one height. SciPy needs distances, so the heights of
    a tree of similarities are subtracted from a power of ten: from 1 if they are at most 1, and
    from 100 if they are percentages.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.

    Returns
    -------
    array of shape (n - 1, 4)
        A row for each merge, with its two clusters, its height and its size.

    See Also
    --------
    from_linkage : The other way round.

    Examples
    --------
    >>> ph.to_linkage(ph.hclust(ph.dist([0, 2, 10]), "average"))
    array([[0., 1., 2., 2.],
           [2., 3., 9., 3.]])
    """
    hierarchy = hierarchy_of(tree).as_pairs()
    sizes = hierarchy.layout.sizes[hierarchy.n :]
    return np.column_stack([hierarchy.children.reshape(-1, 2), hierarchy.depths, sizes])


def from_linkage(
    z: ArrayLike, labels: LabelsLike | None = None, *, squared: bool = False
) -> Hclust:
    """Convert a SciPy linkage matrix to a tree, with the same leaf order.

    Parameters
    ----------
    z : array of shape (n - 1, 4)
        The matrix, as ``scipy.cluster.hierarchy.linkage`` returns it.
    labels : sequence, optional
        A label for each object, since a linkage matrix has none.
    squared : bool
        Whether the heights are squared distances.

    Returns
    -------
    Hclust
        The tree.

    See Also
    --------
    to_linkage : The other way round.
    compare : Say how SciPy's tree differs from R's.

    Examples
    --------
    >>> ph.from_linkage([[0, 1, 2, 2], [3, 2, 9, 3]]).merge
    array([[-1, -2],
           [ 1, -3]])
    """
    matrix = as_table(z, "z").values
    if matrix.shape[1] != 4 or len(matrix) == 0:
        raise InputError(
            "z must be a linkage matrix, with 4 columns and a row for each merge; got "
            f"{len(matrix):,} × {matrix.shape[1]:,}."
        )
    n, children = len(matrix) + 1, matrix[:, :2].ravel()
    hierarchy = checked_hierarchy(children, np.full(n - 1, 2), matrix[:, 2], "z")
    if (is_miscounted := hierarchy.layout.sizes[n:] != matrix[:, 3]).any():
        merge = is_miscounted.argmax() + 1
        raise InputError(f"z is not a valid tree: merge {merge} miscounts its cluster's objects.")
    return Hclust(
        hierarchy,
        relabelled(labels, None, n),
        as_flag(squared, "squared"),
        method=None,
        dist_method=None,
    )


def as_tree(given: TreeLike) -> Tree:
    return tree_in(given) if isinstance(given, AnyTree) else from_linkage(given)
