"""R's result of a call, and a result from Python, in the form in which they are compared."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

import pyhclust as ph
from pyhclust.crosscheck._compare_results import difference
from pyhclust.crosscheck._compare_values import Difference, unlike
from pyhclust.errors import InputError
from pyhclust.inputs._r_values import RValue, as_r_vector, from_r_value, to_r_value
from pyhclust.messages._r_names import r_functions
from pyhclust.porting._recording import Call
from pyhclust.r_objects._from_r import from_any_r_value
from pyhclust.resampling._pvclust import Picked


class Orders(NamedTuple):
    """What a heatmap says about the clusters. A part that is None is not compared."""

    row_order: Any = None
    col_order: Any = None
    row_tree: Any = None
    col_tree: Any = None


class Rotated(NamedTuple):
    """A tree of which the order of the leaves is the point, so that no other rotation is close."""

    leaves: Any
    tree: Any


def expected_of(call: Call) -> Any:
    """None if the call only draws or writes."""
    assert call.result is not None
    if call.entry.python.startswith(("plot", "to_newick")):
        return None
    if call.name in _READERS:
        found = _READERS[call.name](call.result.in_r)
        is_unclustered = isinstance(found, Orders) and all(each is None for each in found)
        return None if is_unclustered else found
    if call.entry.python in ("rotate", "order_leaves", "reorder"):
        return Rotated(call.result.ours.leaves, call.result.ours)
    return call.result.ours


def gives_groups(call: Call) -> bool:
    is_vector = call.result is not None and call.result.in_r.kind != "list"
    return call.entry.python in ("cutree", "cutree_dynamic", "pam", "clara") and is_vector


def difference_from(expected: Any, found: Any, are_groups: bool = False) -> Difference:
    try:
        return difference(expected, found, are_groups)
    except InputError as error:
        return unlike(str(error))


def settling_parts(result: Any) -> Iterator[tuple[str, Any, bool]]:
    """A port may keep only such a part, which could not agree if the rest did not.

    Each has its name, its value, and whether that is groups.
    """
    if isinstance(result, ph.KMeans):
        yield "tot.withinss", result.tot_withinss, False
    if isinstance(result, ph.Pam):
        yield "objective", result.objective["swap"], False
        if result.silinfo:
            yield "mean silhouette width", result.silinfo.avg_width, False
    if isinstance(result, ph.Clara):
        yield "objective", result.objective, False
    if isinstance(result, ph.KMeans | ph.Pam | ph.Clara):
        yield "groups", result.groups, True
    if isinstance(result, ph.Agnes | ph.Diana):
        yield "coefficient", result.ac if isinstance(result, ph.Agnes) else result.dc, False
    if isinstance(result, ph.ClusGap):
        yield "gaps", result.table["gap"], False
    if isinstance(result, ph.Pvclust):
        yield "p-values", result.edges["au"], False
    if isinstance(result, pd.Series) and result.name == "sil_width":
        yield "mean", ph.base.mean(result), False
    if isinstance(result, ph.ClusterStats):
        for name in ("avg_silwidth", "dunn", "ch", "within_cluster_ss"):
            yield name, getattr(result, name), False


def _pheatmap(result: RValue) -> Orders:
    trees = [result.field(name) for name in ("tree_row", "tree_col")]
    row, col = (from_any_r_value(each) if each.kind == "list" else None for each in trees)
    return Orders(row and row.leaves, col and col.leaves, row, col)


def _positions(result: RValue, name: str) -> Any:
    return as_r_vector(result.field(name)) - 1 if len(result.field(name).data) else None


def _heatmap(result: RValue) -> Orders:
    """R lists the rows from the bottom."""
    return Orders(_positions(result, "rowInd")[::-1], _positions(result, "colInd"))


def _lower_trees(result: RValue) -> list[Any]:
    trees: list[Any] = []
    for branch in result.field("lower").data:
        trees.append(None)
        with suppress(InputError):  # a single leaf
            trees[-1] = from_any_r_value(branch)
    return trees


def _criterion(result: RValue) -> Any:
    table = from_r_value(result)
    if "y" in table:
        return table["y"].to_numpy()
    return ph.ClusGap(table[["logW", "E.logW", "gap", "SE.sim"]], "a function", None)  # type: ignore[arg-type]


def _cluster_stats(result: RValue) -> Any:
    fields = r_functions()["cluster.stats"].fields.items()
    return ph.ClusterStats(**{str(ours.name): from_r_value(result.field(r)) for r, ours in fields})


def _consensus(result: RValue) -> list[Any]:
    """R's list has the result for k groups in place k."""
    names = "consensusMatrix", "consensusClass"
    return [[from_r_value(each.field(name)) for name in names] for each in result.data[1:]]


def _clusterboot(result: RValue) -> Any:
    kind = "boot" if len(result.field("bootmean").data) else "subset"
    fields = (as_r_vector(result.field(kind + name)) for name in ("mean", "brd", "recover"))
    groups = pd.Series(from_r_value(result.field("partition")))
    return ph.Clusterboot(groups, *fields, from_r_value(result.field(f"{kind}result")))  # type: ignore[call-arg]


def _anosim(result: RValue) -> Any:
    names = "statistic", "signif", "permutations"
    return ph.Anosim(*(as_r_vector(result.field(name))[0].item() for name in names))


def _simper(result: RValue) -> dict[str, Any]:
    """The columns of our table, here and below."""
    names = ["average", "sd", "ava", "avb", *["p"] * bool(len(result.data[0].field("p").data))]
    orders = [(each, _positions(each, "ord")) for each in result.data]
    return {
        name: np.concatenate([as_r_vector(each.field(name))[order] for each, order in orders])
        for name in names
    }


def _catdes(result: RValue) -> dict[str, Any]:
    by_kind = [result.field(name).data for name in ("quanti", "category")]
    by_group = [
        [pd.DataFrame(from_r_value(table)) for table in tables if len(table.data)]
        for tables in zip_longest(*by_kind, fillvalue=to_r_value(None))
    ]
    sorted_v = [np.sort(pd.concat(each)["v.test"])[::-1] for each in by_group if each]
    return {"v_test": np.concatenate([np.empty(0), *sorted_v])}


def _indval(result: RValue) -> Any:
    unknown: Any = None
    fields = (as_r_vector(result.field(name)) for name in ("maxcls", "indcls", "pval"))
    return ph.Indval(unknown, unknown, unknown, *fields)


_READERS: dict[str, Callable[[RValue], Any]] = {
    "pheatmap": _pheatmap,
    "heatmap": _heatmap,
    "heatmap.2": _heatmap,
    "Heatmap": lambda drawn: Orders(*(_positions(drawn, f"{s}_order") for s in ("row", "column"))),
    "silhouette.default": lambda widths: from_any_r_value(widths)["sil_width"],
    "cut.dendrogram": _lower_trees,
    "fviz_nbclust": _criterion,
    "cluster.stats": _cluster_stats,
    "ConsensusClusterPlus": _consensus,
    "clusterboot": _clusterboot,
    "anosim": _anosim,
    "simper": _simper,
    "indval.default": _indval,
    "catdes": _catdes,
    "pvpick": lambda picked: Picked(None, as_r_vector(picked.field("edges"))),  # type: ignore[arg-type]
    "NbClust": lambda result: from_r_value(result.field("Best.partition")),
    "linkage": lambda result: from_any_r_value(result.field("coph")),
}
