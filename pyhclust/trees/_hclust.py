"""The type of tree that R's `hclust` returns."""

from dataclasses import dataclass

from pyhclust.runtime._arrays import Floats
from pyhclust.trees._tree import BinaryTree, Tree, hierarchy_of


@dataclass(frozen=True, eq=False, repr=False)
class Hclust(BinaryTree):
    """A tree of two-way merges, with the fields of R's class ``hclust`` and those of `Tree`.

    Attributes
    ----------
    merge : ndarray of shape (n - 1, 2)
        What each step joins: -j is object j, and +j the cluster made at step j. Both count from 1.
    height : ndarray of shape (n - 1,)
    """

    @property
    def height(self) -> Floats:
        return self._hierarchy.heights


def as_hclust(tree: Tree) -> Hclust:
    """Any tree as an `Hclust`, with the same leaf order.

    Each merge keeps its own height. R's ``as.hclust`` sorts the heights of ``agnes`` instead, which
    gives them to the wrong merges where they reverse. A merge of more than two clusters becomes
    several at one height.

    Examples
    --------
    >>> tree = ph.agnes(ph.dist([0, 1, 7, 3, 5]))
    >>> tree.height, ph.as_hclust(tree).height
    (array([1. , 4.5, 3. , 2. ]), array([1. , 2. , 3. , 4.5]))
    """
    pairs = hierarchy_of(tree).as_pairs()
    return Hclust(pairs, tree.labels, tree.squared, tree.method, tree.dist_method)
