"""The type of tree that R's `hclust` returns."""

from dataclasses import dataclass

from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.runtime._arrays import Floats
from pyhclust.trees._tree import AnyTree, BinaryTree, hierarchy_of, tree_in


@dataclass(frozen=True, eq=False, repr=False)
class Hclust(BinaryTree):
    """A tree of two-way merges, with the fields of R's class ``hclust`` and those of `Tree`.

    Attributes
    ----------
    merge : ndarray of shape (n - 1, 2)
        What each step joins: -j is object j, and +j the cluster made at step j. Both count from 1.
    height : ndarray of shape (n - 1,)
        The height of each step, which is the distance between the two clusters that it joins.
    """

    @property
    def height(self) -> Floats:
        return self._hierarchy.heights


@with_hints_for_r
def as_hclust(tree: AnyTree) -> Hclust:
    """Convert any tree to an `Hclust` with the same leaf order, as R's ``as.hclust`` does.

    Each merge keeps its own height. R sorts the heights of ``agnes`` instead, which gives them to
    the wrong merges in a tree with inversions. A multifurcation becomes several merges at one
    height.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `agnes` or `multidendrogram` returns.

    Returns
    -------
    Hclust
        The same clusters, with the ``merge`` and ``height`` of R's ``hclust``.

    See Also
    --------
    to_linkage : Convert a tree for SciPy.

    Examples
    --------
    >>> tree = ph.agnes(ph.dist([0, 1, 7, 3, 5]))
    >>> tree.height, ph.as_hclust(tree).height
    (array([1. , 4.5, 3. , 2. ]), array([1. , 2. , 3. , 4.5]))
    """
    tree = tree_in(tree)
    pairs = hierarchy_of(tree).as_pairs()
    return Hclust(pairs, tree.labels, tree.squared, tree.method, tree.dist_method)
