"""The results other than trees, as the fields of R's lists.

They have the shapes that R has them in, but lack the names that R takes from the input.
"""

from functools import singledispatch
from typing import Any

import numpy as np

from pyhclust.crosscheck._compare import Comparison
from pyhclust.crosscheck._ties import Ties
from pyhclust.messages._r_names import r_functions
from pyhclust.partitional._dendrite import Dendrite
from pyhclust.partitional._kmeans import KMeans
from pyhclust.partitional._pam import Pam
from pyhclust.primer._krcluster import KRCluster
from pyhclust.primer._simprof import Simprof
from pyhclust.r_objects._trees import to_r_object
from pyhclust.resampling._clus_gap import ClusGap
from pyhclust.resampling._consensus import Consensus
from pyhclust.resampling._pvclust import Pvclust

Fields = dict[str, Any]


@singledispatch
def r_fields(result: Any) -> Fields:
    """A result with no rule of its own, as a `Difference`, gives its fields and what it prints."""
    fields = {name: each for name, each in vars(result).items() if not name.startswith("_")}
    return fields | {"report": repr(result)}


@r_fields.register
def _comparison(result: Comparison) -> Fields:
    fields = r_fields.dispatch(object)(result)
    for name in ("only_in_a", "only_in_b"):
        if fields[name] is not None:
            fields[name] = np.add(fields[name], 1) if result._is_unlabelled else list(fields[name])
    return fields


@r_fields.register
def _kmeans(result: KMeans) -> Fields:
    return {name: np.asarray(each) for name, each in _named(result, "kmeans").items()}


@r_fields.register
def _pam(result: Pam) -> Fields:
    fields = _named(result, "pam") | {"medoids": None}
    fields["clusinfo"] = result.clusinfo.to_numpy(float)
    if result.silinfo is not None:
        widths, by_cluster, overall, fields["listed"] = result.silinfo
        fields["silinfo"] = {
            "widths": widths.to_numpy(float),
            "clus.avg.widths": by_cluster,
            "avg.width": overall,
        }
    return fields


@r_fields.register
def _clus_gap(result: ClusGap) -> Fields:
    return _named(result, "clusGap") | {"Tab": result.table.to_numpy()}


@r_fields.register
def _pvclust(result: Pvclust) -> Fields:
    return _named(result, "pvclust") | {"hclust": to_r_object(result.hclust)}


@r_fields.register
def _consensus(result: Consensus) -> Fields:
    by_k = tuple(
        {
            "consensusMatrix": result[k].consensus_matrix.to_numpy().T,  # symmetric, so no copy
            "consensusTree": to_r_object(result[k].consensus_tree),
            "consensusClass": result[k].consensus_class,
        }
        for k in result.table.index
    )
    of_clusters = result.cluster_consensus.rename(columns={"cluster_consensus": "clusterConsensus"})
    of_items = result.item_consensus.rename(columns={"item_consensus": "itemConsensus"})
    summaries = {"clusterConsensus": of_clusters, "itemConsensus": of_items}
    return {"by_k": by_k, "summaries": {"table": result.table.reset_index(), **summaries}}


@r_fields.register
def _ties(result: Ties) -> Fields:
    names = "order_dependent", "proven", "orders_tried", "partitions", "counts"
    fields = {name: getattr(result, name) for name in names}
    order = None if result.row_order is None else result.row_order + 1
    return fields | {"row_order": order, "report": str(result)}


@r_fields.register
def _simprof(result: Simprof) -> Fields:
    names = "pi", "p_value", "observed", "mean_profile", "groups"
    tests = None if result.tests is None else result.tests.reset_index()
    return {name: getattr(result, name) for name in names} | {"tests": tests}


@r_fields.register
def _krcluster(result: KRCluster) -> Fields:
    sizes = np.bincount(result.groups)[1:]
    return {"cluster": result.groups, "size": sizes, "r": result.r, "report": repr(result)}


@r_fields.register
def _dendrite(result: Dendrite) -> Fields:
    return {
        "best_k": result.best_k,
        "groups": result.groups.to_numpy(),
        "table": result.table.reset_index(),
        "edges": result.edges,
    }


def _named(result: Any, function: str) -> Fields:
    fields = r_functions()[function].fields.items()
    return {theirs: getattr(result, ours.name) for theirs, ours in fields if ours.name}
