"""How a Python object, ours or another library's, can stand for one of R's results."""

from collections.abc import Iterator
from contextlib import suppress
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.crosscheck._compare_results import as_linkage
from pyhclust.inputs._kinds import Partition
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.porting._expected import Orders, Rotated

# The code that leads from the object to the view, such as ".labels_", and the view.
_Views = Iterator[tuple[str, Any]]


def kind_of(result: Any) -> tuple[Any, Any]:
    """Results of one kind have the same views."""
    if isinstance(result, ph.Tree):
        return "tree", len(result.leaves)
    if isinstance(result, Rotated):
        return Rotated, len(result.leaves)
    if isinstance(result, ph.Dist):
        return "distances", result.size
    if isinstance(result, dict):
        return dict, tuple(map(np.shape, result.values()))
    if isinstance(result, Partition):
        return type(result), len(result.groups)
    if _is_array(result) or isinstance(result, Real):
        return "array", np.shape(result)
    return type(result), len(result) if isinstance(result, list) else None


def views_like(result: Any, given: Any) -> _Views:
    """Those of the same kind and size as the result."""
    kind = kind_of(result)
    with suppress(ph.InputError, TypeError, ValueError):  # a variable can hold anything
        yield from ((path, view) for path, view in _views(result, given) if kind_of(view) == kind)


def _is_array(given: Any) -> bool:
    return isinstance(given, np.ndarray | pd.DataFrame | pd.Series | pd.Categorical)


def _views(result: Any, given: Any) -> _Views:
    if isinstance(result, ph.Tree):
        yield from _trees(given)
    elif isinstance(result, Rotated):
        yield from ((path, Rotated(tree.leaves, tree)) for path, tree in _trees(given) if tree)
    elif isinstance(result, ph.Dist):
        yield from _distances(given, result)
    elif isinstance(result, Orders):
        yield from _orders(given)
    elif _is_array(result):
        yield from _arrays(given, result.shape)
    elif isinstance(result, ph.KMeans) and hasattr(given, "inertia_"):
        unknown: Any = None
        groups, centres = pd.Series(given.labels_), pd.DataFrame(given.cluster_centers_)
        yield (
            "",
            ph.KMeans(groups, centres, unknown, unknown, float(given.inertia_), *[unknown] * 4),
        )
    elif isinstance(result, list) and isinstance(given, ph.Consensus):
        yield "", [[given[k].consensus_matrix, given[k].consensus_class] for k in given.table.index]
    elif isinstance(result, dict) and isinstance(given, pd.DataFrame):
        if result.keys() <= set(given.columns):
            yield "", {name: given[name].to_numpy() for name in result}
    elif not isinstance(given, bool) and (not _is_array(given) or np.ndim(given) == 0):
        yield "", given


def _trees(given: Any) -> _Views:
    if isinstance(given, ph.Tree):
        yield "", given
    elif isinstance(given, np.ndarray | pd.DataFrame) and given.shape[1:] == (4,):
        yield "", as_linkage(given)
    elif hasattr(given, "children_") and hasattr(given, "distances_"):
        sizes = [1] * (len(given.children_) + 1)
        for first, second in given.children_.tolist():
            sizes.append(sizes[first] + sizes[second])
        merged = sizes[len(given.children_) + 1 :]
        yield "", as_linkage(np.column_stack([given.children_, given.distances_, merged]))
    elif isinstance(getattr(given, "tree_", None), ph.Tree):
        yield ".tree_", given.tree_


def _distances(given: Any, like: ph.Dist) -> _Views:
    if isinstance(given, ph.Dist):
        yield "", given
    elif isinstance(given, ph.Multidendrogram):  # R's is compared by its cophenetic distances
        yield "", ph.cophenetic(given)
    elif _is_array(given) and given.shape == (len(like),):
        yield "", ph.Dist(np.array(given, float))
    elif _is_array(given) and given.shape == (like.size, like.size):
        labels = given.index if isinstance(given, pd.DataFrame) else None
        yield "", ph.Dist(np.asarray(given, float).T[np.triu_indices(like.size, 1)], labels)


def _orders(given: Any) -> _Views:
    if isinstance(given, ph.Heatmap):
        yield "", Orders(given.row_order, given.col_order, given.row_tree, given.col_tree)
    elif hasattr(given, "dendrogram_row") and hasattr(given, "data2d"):  # seaborn's clustermap
        sides = zip((given.dendrogram_row, given.dendrogram_col), given.data2d.shape, strict=True)
        yield "", Orders(*(np.array(tree.reordered_ind if tree else range(n)) for tree, n in sides))


def _arrays(given: Any, shape: tuple[int, ...]) -> _Views:
    if isinstance(given, Partition):
        yield ".groups", given.groups
    elif isinstance(given, ph.NbClust):
        yield ".best_partition", given.best_partition
    elif isinstance(getattr(given, "labels_", None), np.ndarray):
        yield ".labels_", given.labels_
    elif isinstance(given, list | tuple | dict):
        items = list(given.values() if isinstance(given, dict) else given)
        if len(items) == shape[0] and not any(map(_is_array, items)):
            array = np.array(items)
            yield "", array if array.dtype.kind in "biufU" else None
        elif len(items) == shape[-1] and all(_is_array(each) and each.ndim == 1 for each in items):
            yield "", np.column_stack(items)
    elif _is_array(given := as_pandas(given)):
        yield "", given
        if given.ndim == 1:
            yield "", pd.DataFrame(given)
        elif given.ndim == 2 and shape == (len(given),):
            yield from ((f"[{name!r}]", column) for name, column in pd.DataFrame(given).items())
        elif given.shape == shape[::-1] != shape:  # as after R's t(scale(t(x)))
            yield ".T", given.T
