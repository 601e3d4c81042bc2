"""SciPy's linkage matrices."""

from typing import Any

import numpy as np

from pyhclust.distances._labels import as_labels
from pyhclust.distances._table import as_table
from pyhclust.errors import InputError
from pyhclust.runtime._arguments import as_flag
from pyhclust.runtime._arrays import Bools, Floats
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._tree import Tree, hierarchy_of


def to_linkage(tree: Tree) -> Floats:
    """The tree as a SciPy linkage matrix, which SciPy and seaborn draw in the same leaf order.

    A merge of more than two clusters becomes several at one height. Similarities are subtracted
    from the least power of ten that is not below any, since SciPy needs distances.

    Examples
    --------
    >>> ph.to_linkage(ph.hclust(ph.dist([0, 2, 10]), "average"))
    array([[0., 1., 2., 2.],
           [2., 3., 9., 3.]])
    """
    hierarchy = hierarchy_of(tree).as_pairs()
    sizes = hierarchy.layout.sizes[hierarchy.n :]
    return np.column_stack([hierarchy.children.reshape(-1, 2), hierarchy.depths, sizes])


def from_linkage(z: Any, labels: Any = None, *, squared: bool = False) -> Hclust:
    """The tree that a SciPy linkage matrix describes, with the same leaf order.

    Parameters
    ----------
    z : array of shape (n - 1, 4)
    labels : sequence, optional
    squared : bool
        Declares that the heights are squared distances.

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
    n, pairs = len(matrix) + 1, matrix[:, :2]
    _refuse_rows(~np.isfinite(matrix).all(axis=1), "holds a missing or infinite value")
    exists = (pairs == np.floor(pairs)) & (pairs >= 0) & (pairs < np.arange(n, 2 * n - 1)[:, None])
    _refuse_rows(~exists.all(axis=1), "names a cluster that does not exist by then")
    repeated = np.ones(pairs.size, bool)
    repeated[np.unique(pairs, return_index=True)[1]] = False
    _refuse_rows(repeated.reshape(-1, 2).any(axis=1), "merges a cluster for the second time")

    hierarchy = Hierarchy.binary(pairs.astype(np.int64), matrix[:, 2].copy())
    _refuse_rows(hierarchy.layout.sizes[n:] != matrix[:, 3], "miscounts its cluster's objects")
    return Hclust(hierarchy, as_labels(labels, n), as_flag(squared, "squared"), None, None)


def _refuse_rows(is_wrong: Bools | np.bool_, problem: str) -> None:
    if is_wrong.any():
        raise InputError(f"z is not a linkage matrix: row {is_wrong.argmax()} {problem}.")
