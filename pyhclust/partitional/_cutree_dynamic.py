"""R's `dynamicTreeCut::cutreeDynamic`."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import carries_its_pairs
from pyhclust.distances._checks import check_summable
from pyhclust.distances._subset import block_of
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, TableLike
from pyhclust.inputs._labels import Series, as_index, positions_in
from pyhclust.messages._arguments import as_flag, as_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import Remedy, named
from pyhclust.messages._wording import warn
from pyhclust.partitional.dynamic._branches import NONE, Block, Thresholds, find_branches
from pyhclust.partitional.dynamic._leftovers import Rules, assign_leftovers
from pyhclust.partitional.dynamic._profile import cut_by_profile
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.trees._cutree import cutree
from pyhclust.trees._hclust import Hclust, as_hclust
from pyhclust.trees._tree import AnyTree

# For deep_split from 0 to 4.
_CORE_SCATTERS = np.array([0.64, 0.73, 0.82, 0.91, 0.95])
_GAPS = (1 - _CORE_SCATTERS) * 3 / 4


@with_hints_for_r
def cutree_dynamic(
    tree: AnyTree,
    d: DistLike | TableLike | None = None,
    method: str = "hybrid",
    deep_split: float | bool | None = None,
    min_cluster_size: float = 20,
    cut_height: float | None = None,
    *,
    max_core_scatter: float | None = None,
    min_gap: float | None = None,
    min_split_height: float | None = None,
    max_abs_core_scatter: float | None = None,
    min_abs_gap: float | None = None,
    min_abs_split_height: float | None = None,
    pam_stage: bool = True,
    pam_respects_dendro: bool = True,
    use_medoids: bool = False,
    max_pam_dist: float | None = None,
    respect_small_clusters: bool = True,
) -> Series:
    """Cut a tree by the shape of its branches, with the labels of R's ``cutreeDynamic``.

    A cut at one height cannot separate both tight and loose clusters. The dynamic cut judges each
    branch by itself, and leaves out the objects that belong to none. WGCNA finds its modules of
    genes in this way.

    Parameters
    ----------
    tree : Tree
        A tree of any type, such as `hclust` returns.
    d : Dist, condensed vector or square matrix
        The dissimilarities behind the tree, which R calls ``distM``. Matched by label.
    method : {"hybrid", "tree"}
        The variant. "tree" uses the tree alone, and "hybrid" the dissimilarities too. Without `d`,
        "hybrid" warns and works as "tree", as in R.
    deep_split : number or bool, optional
        How readily branches are split. For "hybrid" it is from 0 to 4, and by default 1; True means
        3. For "tree" it is True or False, and by default False.
    min_cluster_size : float
        The least number of objects in a cluster.
    cut_height : float, optional
        No cluster reaches above this. By default it is just below the root.
    max_core_scatter, min_gap, min_split_height : float, optional
        The greatest mean dissimilarity among a cluster's earliest members; the least gap between
        that and the height at which it joins another; and the height below which branches always
        merge. Each is a share of the range of heights. The first two follow from `deep_split`.
    max_abs_core_scatter, min_abs_gap, min_abs_split_height : float, optional
        The same three in the units of the heights. They take precedence.
    pam_stage : bool
        Whether the objects that are left over are offered to the nearest cluster.
    pam_respects_dendro : bool
        Offer an object only the clusters of the branch that it hangs on.
    use_medoids : bool
        Measure to a cluster's medoid, and not to its members on average.
    max_pam_dist : float, optional
        An object joins a cluster that is nearer than this, or than the cluster's own radius. By
        default it is the height of the cut.
    respect_small_clusters : bool
        A branch that was only too small to be a cluster moves as a whole.

    Returns
    -------
    Series
        Clusters are numbered from 1 by falling size. 0 marks an object that is in none.

    See Also
    --------
    cutree : A cut at one height.

    References
    ----------
    Langfelder, P., Zhang, B. and Horvath, S. (2008). Defining clusters from a hierarchical cluster
    tree: the Dynamic Tree Cut package for R. *Bioinformatics*, 24(5), 719–720.
    https://doi.org/10.1093/bioinformatics/btm563

    Examples
    --------
    >>> d = ph.dist(ph.datasets.load("iris").iloc[:, :4])
    >>> ph.cutree_dynamic(ph.hclust(d, "average"), d, min_cluster_size=5).value_counts().tolist()
    [64, 50, 24, 12]
    """
    method, tree = match_choice(method, ["hybrid", "tree"], "method"), as_hclust(tree)
    hierarchy, heights = tree._hierarchy, tree.height
    if hierarchy.downward:
        raise InputError("The dynamic cut needs a tree of dissimilarities, not of similarities.")
    least_size = as_number(min_cluster_size, "min_cluster_size")
    if not 1 <= least_size < np.inf:
        raise InputError(f"{named('min_cluster_size')} must be 1 or more, not {least_size:g}.")
    top = float(heights.max())
    if method == "hybrid" and d is None:
        warn(
            f"The hybrid cut needs the dissimilarities, {named('d')}. As in R, method 'tree' was "
            "used instead."
        )
        method, deep_split = "tree", True if deep_split is None else deep_split
    if method == "tree":
        cut = _or(cut_height, "cut_height", np.inf)
        static = cutree(tree, h=0.99 * top if cut > top else cut).to_numpy()
        is_deep = deep_split is not None and _depth(deep_split, np.inf) != 0
        return _by_size(cut_by_profile(hierarchy, static, least_size, is_deep), tree)

    # The range of heights starts at the merge that is 5% of the way up.
    base = float(heights[max(1, round(len(heights) * 0.05)) - 1])
    reach = _or(cut_height, "cut_height", 0.99 * (top - base) + base)
    cut, depth = min(reach, top), 1 if deep_split is None else _depth(deep_split, 4)
    scatter = _or(max_core_scatter, "max_core_scatter", _between(_CORE_SCATTERS, depth))
    gap = _or(min_gap, "min_gap", _between(_GAPS, depth))
    split = _or(min_split_height, "min_split_height", 0)
    limits = Thresholds(
        cut,
        least_size,
        _or(max_abs_core_scatter, "max_abs_core_scatter", base + scatter * (cut - base)),
        _or(min_abs_gap, "min_abs_gap", gap * (cut - base)),
        _or(min_abs_split_height, "min_abs_split_height", base + split * (cut - base)),
    )
    rules = Rules(
        _or(max_pam_dist, "max_pam_dist", reach),
        as_flag(pam_respects_dendro, "pam_respects_dendro"),
        as_flag(respect_small_clusters, "respect_small_clusters"),
        as_flag(use_medoids, "use_medoids"),
    )
    block, groups = _reader_of(d, tree), np.full(hierarchy.n, NONE)
    if np.count_nonzero(heights <= cut) >= least_size:
        branches = find_branches(hierarchy, block, limits)
        for number, cluster in enumerate(branches.clusters):
            groups[cluster.objects] = number
        if as_flag(pam_stage, "pam_stage"):
            groups = assign_leftovers(groups, branches, block, rules)
    return _by_size(groups, tree)


def _or(given: Any, argument: str, default: float) -> float:
    return default if given is None else as_number(given, argument)


def _depth(deep_split: Any, most: float) -> float:
    if isinstance(deep_split, bool | np.bool_):
        return 3.0 * bool(deep_split)
    depth = as_number(deep_split, "deep_split")
    if not 0 <= depth <= most:
        raise InputError(
            f"{named('deep_split')} must be from 0 to 4, or {Remedy.TRUE_OR_FALSE}, not {depth:g}."
        )
    return depth


def _between(table: Floats, depth: float) -> float:
    """R goes from the nearest entry along the line to the next, even when that is backwards."""
    nearest = round(depth + 1)
    share = depth + 1 - nearest
    if nearest == len(table):
        return float(table[-1])
    return float(table[nearest - 1] * (1 - share) + table[nearest] * share)


def _reader_of(given: Any, tree: Hclust) -> Block:
    shape: tuple[int, ...] = getattr(given, "shape", ())
    if len(shape) == 2 and shape[0] != shape[1] and not carries_its_pairs(given):
        raise InputError(
            "d must be the dissimilarities that the tree was built from, but it is a table of "
            f"{shape[0]:,} × {shape[1]:,}. If the tree came from dist(x), pass that."
        )
    d, n = given_dist(given, diss=True), len(tree.leaves)
    assert d is not None
    if d.size != n:
        raise InputError(f"The tree has {n:,} objects, but d has {d.size:,}.")
    check_summable(d)
    order = positions_in(d.labels, tree.labels, "d", "the tree")
    where = np.arange(n) if order is None else order
    return lambda rows, columns: block_of(d.values, n, where[rows], where[columns])


def _by_size(groups: Ints, tree: Hclust) -> Series:
    """Among clusters of one size, the one with the lower number comes first."""
    sizes = np.bincount(groups[groups != NONE])
    if len(sizes) == 0:
        warn(
            "The dynamic cut found no cluster, so every object has the label 0. Try a smaller "
            f"{named('min_cluster_size')}, or a greater {named('cut_height')}."
        )
    largest_first = np.argsort(-sizes, kind="stable")
    labels = np.append(np.argsort(largest_first) + 1, 0)
    found: Series = pd.Series(labels[groups], as_index(tree.labels, len(groups)), name="group")
    found.attrs["unassigned"] = 0  # so that a plot draws no box around it
    found.attrs["_found_as"] = tuple(largest_first.tolist())  # for the names of R's result
    return found
