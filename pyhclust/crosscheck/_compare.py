"""Comparing two trees."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.agglomerative.pairwise._lance_williams import CENTROID, MEDIAN, Linkage
from pyhclust.crosscheck._compare_values import TOLERANCE, are_close
from pyhclust.crosscheck._overlap import ABSENT, counterparts, entanglement, unrooted_distance
from pyhclust.crosscheck._rivals import find_rivals
from pyhclust.distances._as_dist import borrow_dist
from pyhclust.distances._checks import check_finite
from pyhclust.distances._dist import Dist
from pyhclust.inputs._kinds import DistLike
from pyhclust.inputs._labels import Labels, as_index
from pyhclust.messages._wording import counted
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._clusters import members
from pyhclust.trees._cophenetic import cophenetic
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._linkage import TreeLike, as_tree
from pyhclust.trees._matching import matched_hierarchy
from pyhclust.trees._tree import Tree, cluster_text
from pyhclust.validation._describe import fit_measures

# SciPy's centroid and median square their input.
_EXPLANATIONS = [
    *(each.linkage for each in LINKAGES.values()),
    Linkage(CENTROID, squares_input=True),
    Linkage(MEDIAN, squares_input=True),
]
_RELATIONS = {
    "equal": "Their heights are equal.",
    "squared": "The second's heights are the squares of the first's.",
    "square root": "The second's heights are the square roots of the first's.",
    "scaled": "The second's heights are {factor:.7g} times the first's.",
    "monotone": "Their heights differ, but rank the clusters alike.",
    "different": "Their heights are different.",
}


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found of two trees. Printed, it reads as a few sentences.

    Attributes
    ----------
    identical : bool
        Whether the trees have the same merges, heights and leaf order, bit for bit. Two results of
        `pvclust` must also have the same counts and p-values.
    same_topology : bool
        Whether the trees have the same clusters, however their branches are rotated.
    height_relation : str
        The second's heights are "equal" to the first's, "squared", their "square root", "scaled",
        "monotone" or "different", to a relative 1e-9. Where the clusters differ, the sorted heights
        are compared.
    height_factor : float or None
        The factor between the heights, if they are "scaled".
    robinson_foulds, robinson_foulds_unrooted : int
        The Robinson-Foulds distance: how many clusters, or how many bipartitions, only one tree
        has.
    cophenetic_correlation : float
        The correlation between the two trees' cophenetic distances. It is NaN if either tree has
        only one height.
    only_in_a, only_in_b : tuple or None
        The labels of the first cluster of each tree that the other lacks. Objects without labels
        are counted from 0 here, and from 1 in print, as in plots and files.
    tie_explains : bool or None
        Whether those two clusters were tied. None without `d`, without a difference, or if no
        method of `hclust` gives either tree's heights from `d`.
    entanglement : float
        How far the two orders of the leaves differ, as dendextend's ``entanglement`` measures it: 0
        for the same order and 1 for the opposite order. Rotating a branch changes it.
    bakers_gamma : float
        The rank correlation between the two trees of the step at which each pair of objects is
        joined, as dendextend's ``cor_bakers_gamma`` finds it. It takes no notice of the heights.
    """

    identical: bool
    same_topology: bool
    height_relation: str
    height_factor: float | None
    robinson_foulds: int
    robinson_foulds_unrooted: int
    cophenetic_correlation: float
    only_in_a: tuple[Any, ...] | None
    only_in_b: tuple[Any, ...] | None
    tie_explains: bool | None
    _is_unlabelled: bool = field(default=False, compare=False)
    entanglement: float = field(default=np.nan, compare=False)  # older pickles have none
    _beside_the_trees: str = field(default="", compare=False)
    bakers_gamma: float = field(default=np.nan, compare=False)

    def __repr__(self) -> str:
        if self._beside_the_trees:
            return f"The trees are identical.\n{self._beside_the_trees}"
        return "The trees are identical." if self.identical else "\n".join(self._sentences())

    def _sentences(self) -> Iterator[str]:
        if self.same_topology:
            yield "The trees have the same clusters."
        else:
            yield f"The trees differ in {counted(self.robinson_foulds, 'cluster')}."
        yield _RELATIONS[self.height_relation].format(factor=self.height_factor)
        if self.same_topology and self.height_relation == "equal":
            yield "They differ only in rounding, or in the order of their leaves or merges."
            return
        if not np.isnan(self.cophenetic_correlation):
            yield f"Their cophenetic correlation is {self.cophenetic_correlation:.4f}."
        if self.entanglement > 0:
            yield f"The entanglement of their leaf orders is {self.entanglement:.4f}."
        for which, cluster in (("first", self.only_in_a), ("second", self.only_in_b)):
            if cluster is not None:
                names = cluster_text(cluster, self._is_unlabelled)
                yield f"The earliest cluster that only the {which} has is {names}."
        if self.tie_explains:
            yield "A tie explains this difference: the two merges were equally good."
        elif self.tie_explains is not None:
            yield "No tie explains this difference."


def compare_trees(a: TreeLike, b: TreeLike, d: DistLike | None = None) -> Comparison:
    a, b = as_tree(a), as_tree(b)
    d = None if d is None else borrow_dist(d)
    sources: list[Tree | Dist] = [a, b] if d is None else [d, a, b]
    labels = next((each.labels for each in sources if each.labels is not None), None)
    n, other = (len(a.leaves), "the other") if d is None else (d.size, "d")
    first, second = (matched_hierarchy(tree, labels, n, other) for tree in (a, b))

    in_second, in_first = counterparts(first, second), counterparts(second, first)
    differing = [np.flatnonzero(found == ABSENT) for found in (in_second, in_first)]
    is_same = not any(map(len, differing))
    if is_same:
        relation, factor = _relation(first.heights, second.heights[in_second], are_paired=True)
    else:
        relation, factor = _relation(
            np.sort(first.heights), np.sort(second.heights), are_paired=False
        )
    return Comparison(
        identical=first == second,
        same_topology=is_same,
        height_relation=relation,
        height_factor=factor,
        robinson_foulds=sum(map(len, differing)),
        robinson_foulds_unrooted=unrooted_distance(first, second),
        cophenetic_correlation=_correlation(first, second),
        only_in_a=_earliest(first, differing[0], labels),
        only_in_b=_earliest(second, differing[1], labels),
        tie_explains=None if d is None or is_same else _is_tie(d, first, second),
        _is_unlabelled=labels is None,
        entanglement=entanglement(first, second),
        bakers_gamma=_correlation(_ranked(first), _ranked(second)),
    )


@np.errstate(all="ignore")
def _correlation(first: Hierarchy, second: Hierarchy) -> float:
    distances = cophenetic(Tree(first, None, False, None, None))
    return float(fit_measures(second, distances.values)["cor"])


def _ranked(tree: Hierarchy) -> Hierarchy:
    """With the mean rank of its pairs as the height of each merge. Those of one round are tied."""
    steps = np.arange(len(tree.heights)) if tree.rounds is None else tree.rounds
    pairs = np.bincount(steps, tree.pairs_joined)
    return Hierarchy(tree.children, tree.offsets, (pairs.cumsum() - pairs / 2)[steps])


def _relation(first: Floats, second: Floats, are_paired: bool) -> tuple[str, float | None]:
    if len(first) != len(second):
        return "different", None
    with np.errstate(all="ignore"):
        factor = float(np.abs(second).max() / np.abs(first).max())
        candidates = {"equal": first, "squared": first**2, "square root": np.sqrt(first)}
        for name, expected in candidates.items():
            if are_close(expected, second):
                return name, None
        if factor > 0 and are_close(first * factor, second):
            return "scaled", factor
    in_order = second[np.lexsort((second, first))]
    rises = (np.diff(in_order) >= -TOLERANCE * np.abs(in_order[1:])).all()
    return "monotone" if are_paired and rises else "different", None


def _earliest(hierarchy: Hierarchy, merges: Ints, labels: Labels) -> tuple[Any, ...] | None:
    if len(merges) == 0:
        return None
    objects = hierarchy.layout.leaves[members(hierarchy, hierarchy.n + merges[0])]
    return tuple(as_index(labels, hierarchy.n)[np.sort(objects)].tolist())


def _is_tie(d: Dist, first: Hierarchy, second: Hierarchy) -> bool | None:
    """Find a method that gives one tree's heights, and ask it about the other tree's merge."""
    check_finite(d)
    verdict = None
    for reference, other in ((first, second), (second, first)):
        our_steps = np.flatnonzero(counterparts(reference, other) == ABSENT)
        if not (reference.is_binary and len(our_steps)):
            continue
        for linkage in _EXPLANATIONS:
            ours = find_rivals(d, reference, linkage)
            scales = (ours.heights, np.sqrt(np.abs(ours.heights)), ours.heights**2)
            if not any(are_close(heights, reference.heights) for heights in scales):
                continue
            if not other.is_binary:  # a multifurcation has no one distance
                return bool(ours.counts[our_steps[0]])
            their_step = np.flatnonzero(counterparts(other, reference) == ABSENT)[0]
            theirs = find_rivals(d, other, linkage).heights[their_step]
            if verdict := are_close(ours.heights[our_steps[0]], theirs):
                return True
    return verdict
