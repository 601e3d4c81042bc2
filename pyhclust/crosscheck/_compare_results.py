"""Comparing any two results of one kind."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from typing import Any, overload

import numpy as np
import pandas as pd

from pyhclust.crosscheck._compare import Comparison, compare_trees
from pyhclust.crosscheck._compare_values import (
    IDENTICAL,
    RENUMBERED,
    Difference,
    alignment,
    compare_dists,
    compare_tables,
    nearly,
    unlike,
    worst,
)
from pyhclust.distances._as_dist import as_dist
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike, Partition
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import as_array
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._wording import counted
from pyhclust.trees._editing import refuse_other_leaves, with_shared_leaves
from pyhclust.trees._linkage import TreeLike, as_tree, from_linkage
from pyhclust.trees._tree import AnyTree, HoldsTree, Tree

# R's results do not say how they were made in the same words.
_DESCRIPTIONS = {"method"}


@overload
def compare(
    a: AnyTree, b: TreeLike, d: DistLike | None = None, *, shared: bool = False
) -> Comparison: ...
@overload
def compare(a: Any, b: Any, d: DistLike | None = None, *, shared: bool = False) -> Any: ...
@with_hints_for_r
def compare(
    a: TreeLike | Any, b: TreeLike | Any, d: DistLike | None = None, *, shared: bool = False
) -> Comparison | Difference:
    """Say whether two results are identical, and otherwise where and by how much they differ.

    Use it to check one step of a port, or to see how much a change of method matters. For trees it
    does the work of ``all.equal``, ``dist.dendlist``, ``cor_cophenetic``, ``cor_bakers_gamma`` and
    ``entanglement`` in R's package dendextend.

    Parameters
    ----------
    a, b : two results of one kind
        Trees or SciPy's linkage matrices, distances, tables, vectors, groups, the results of a
        function such as `kmeans`, `pam`, `clus_gap` or `pvclust`, or lists or dicts of these. A
        vector of integers, categories or text counts as groups. Objects are matched by label if
        both have the same labels, and otherwise by position. Trees with other labels are refused,
        unless `shared` is true.
    d : Dist or condensed vector, optional
        The dissimilarities behind two trees. With them, the result says whether a tie explains the
        first difference.
    shared : bool
        Whether to `prune` two trees to the leaves that both have, and compare what is left.

    Returns
    -------
    Comparison or Difference
        The first for trees and for `pvclust`, and the second for all else. Either has
        ``identical``, and prints as a few sentences.

    See Also
    --------
    check_port : Compare every step of a script with R's.
    read_rds : Read a result that R saved.
    plot_tanglegram : Draw two trees face to face.
    identify : Find the recipe behind a published tree.

    Examples
    --------
    >>> d = ph.dist([6, 7, 14, 20, 24])
    >>> ph.compare(ph.hclust(d, "ward.D2"), ph.hclust(d**2, "ward.D"))
    The trees have the same clusters.
    The second's heights are the squares of the first's.
    Their cophenetic correlation is 0.9864.
    >>> ph.compare([1, 1, 2], [1, 1, 0])
    The groups are the same, and are only numbered otherwise.
    """
    if not any(isinstance(each, AnyTree) for each in (a, b)) and not all(map(as_linkage, (a, b))):
        if d is not None or shared:
            raise InputError(f"{'shared' if d is None else 'd'} is for two trees, so leave it out.")
        return difference(a, b)
    for other in (a, b):
        if not isinstance(other, AnyTree) and _kind(other) not in ("a table", "a list"):
            raise _other_kinds(a, b)
    if as_flag(shared, "shared"):
        if d is not None:
            raise InputError(
                "No tie in d can explain a pruned tree, so give d or shared, not both."
            )
        a, b = with_shared_leaves(as_tree(a), as_tree(b))
    refuse_other_leaves(as_tree(a), as_tree(b))
    found = compare_trees(a, b, d)
    if found.identical and isinstance(a, HoldsTree) and isinstance(b, HoldsTree):
        rest = difference(a, b)
        return (
            found
            if rest.identical
            else replace(found, identical=False, _beside_the_trees=str(rest))
        )
    return found


def as_linkage(given: Any) -> Tree | None:
    """The tree, if this is a valid linkage matrix."""
    with suppress(InputError):
        return from_linkage(given)
    return None


def difference(a: Any, b: Any, are_groups: bool | None = None) -> Difference:
    """None stands for a part that is not known, and agrees with anything."""
    a, b = _as_comparable(a, b), _as_comparable(b, a)
    if a is None or b is None:
        return IDENTICAL
    kinds = {_kind(a), _kind(b)}
    if kinds <= {"a table", "a vector"}:
        if are_groups is None:
            are_groups = _could_be_groups(a) and _could_be_groups(b)
        return compare_tables(a, b, are_groups)
    if len(kinds) > 1 and not ("a dict" in kinds and _fields(a) and _fields(b)):
        raise _other_kinds(a, b)
    if isinstance(a, Tree):
        return _compare_trees(a, b)
    return compare_dists(a, b) if isinstance(a, Dist) else _compare_parts(a, b)


def _as_comparable(given: Any, other: Any) -> Any:
    if isinstance(given, Partition) and not isinstance(other, Partition | Mapping):
        return given.groups
    if _kind(given) not in ("a table", "a vector") or given is None:
        return given
    if isinstance(other, Dist):
        return as_dist(given)
    given = as_pandas(given)
    return given if hasattr(given, "dtype") or hasattr(given, "dtypes") else as_array(given, "a")


def _kind(given: Any) -> str:
    if isinstance(given, Tree):
        return "a tree"
    if is_dataclass(given) or hasattr(given, "_asdict"):
        return f"a {type(given).__name__}"
    if isinstance(given, Mapping):
        return "a dict"
    if isinstance(given, list | tuple):
        is_plain = all(np.isscalar(each) for each in given)
        return "a vector" if is_plain else "a list"
    return "a table" if len(getattr(given, "shape", ())) > 1 else "a vector"


def _other_kinds(a: Any, b: Any) -> InputError:
    return InputError(f"compare needs two results of one kind, and got {_kind(a)} and {_kind(b)}.")


def _could_be_groups(given: Any) -> bool:
    return np.ndim(given) == 1 and given.dtype.kind != "f" and not pd.Index(given).is_unique


def _fields(given: Any) -> dict[Any, Any]:
    if is_dataclass(given):
        names = (each.name for each in fields(given) if each.name not in _DESCRIPTIONS)
        return {name: getattr(given, name) for name in names if not name.startswith("_")}
    if hasattr(given, "_asdict"):
        return dict(given._asdict())
    return dict(given) if isinstance(given, Mapping) else {}


def _compare_parts(a: Any, b: Any) -> Difference:
    first, second = (
        dict(enumerate(each)) if _kind(each) == "a list" else _fields(each) for each in (a, b)
    )
    if _kind(a) == _kind(b) and first.keys() != second.keys():
        return unlike(f"They have other parts: {list(first)} against {list(second)}.")
    found = []
    if isinstance(a, Partition) and isinstance(b, Partition):
        found.append(difference(a.groups, b.groups, are_groups=True))
        if found[0] == RENUMBERED:
            first, second = (
                _in_any_numbering(each, a.groups.nunique()) for each in (first, second)
            )
    for name in [name for name in first if name in second]:
        is_listed = _kind(a) in ("a list", "a dict") and _kind(a) == _kind(b)
        part = difference(first[name], second[name], None if is_listed else False)
        found.append(replace(part, _text=f"{name}: {part}") if not part.identical else part)
    return worst(*found)


def _in_any_numbering(parts: dict[Any, Any], k: int) -> dict[Any, Any]:
    """The single numbers, and sorted, those of which there is one for each group."""
    kept: dict[Any, Any] = {name: each for name, each in parts.items() if isinstance(each, float)}
    for name, each in parts.items():
        is_by_group = isinstance(each, np.ndarray) or isinstance(
            getattr(each, "index", 0), pd.RangeIndex
        )
        if is_by_group and each.shape == (k,) and each.dtype.kind in "iuf":
            kept[name] = np.sort(each)
    return kept


def _compare_trees(a: Tree, b: Tree) -> Difference:
    if (n := len(a.leaves)) != len(b.leaves):
        return unlike(f"The first has {counted(n, 'object')}, and the second {len(b.leaves):,}.")
    positions, of_labels = alignment(a.labels, b.labels)
    theirs = b._hierarchy if positions is None else b._hierarchy.renumbered(np.argsort(positions))
    if a._hierarchy == theirs:
        return of_labels
    b = replace(b, _hierarchy=theirs, labels=a.labels)
    # R's dendrogram, which has no method, does not say in which order its merges were made.
    if None in (a.method, b.method) and all(map(np.array_equal, _as_drawn(a), _as_drawn(b))):
        return of_labels
    found = compare_trees(a, b)
    is_close = found.same_topology and found.height_relation == "equal"
    return (nearly if is_close else unlike)(" ".join(str(found).splitlines()))


def _as_drawn(tree: Tree) -> tuple[Any, ...]:
    hierarchy = tree._hierarchy
    joins = hierarchy.layout.joins
    return tree.leaves, hierarchy.heights[joins], hierarchy.layout.sizes[hierarchy.n + joins]
