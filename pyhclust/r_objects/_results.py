"""The results other than trees, as the fields of R's lists."""

from typing import Any

import numpy as np

from pyhclust.crosscheck._ties import Ties
from pyhclust.messages._r_names import r_functions
from pyhclust.partitional._kmeans import KMeans
from pyhclust.partitional._pam import Pam
from pyhclust.r_objects._trees import to_r_object
from pyhclust.resampling._clus_gap import ClusGap
from pyhclust.resampling._pvclust import Pvclust


def r_fields(result: KMeans | Pam | ClusGap | Pvclust | Ties) -> dict[str, Any]:
    """In the shapes that R has them, but without the names that R takes from the input."""
    match result:
        case KMeans():
            return {name: np.asarray(each) for name, each in _named(result, "kmeans").items()}
        case Pam():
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
        case ClusGap():
            return _named(result, "clusGap") | {"Tab": result.table.to_numpy()}
        case Pvclust():
            return _named(result, "pvclust") | {"hclust": to_r_object(result.hclust)}
    names = "order_dependent", "proven", "orders_tried", "partitions", "counts"
    fields = {name: getattr(result, name) for name in names}
    order = None if result.row_order is None else result.row_order + 1
    return fields | {"row_order": order, "report": str(result)}


def _named(result: Any, function: str) -> dict[str, Any]:
    fields = r_functions()[function].fields.items()
    return {theirs: getattr(result, ours.name) for theirs, ours in fields if ours.name}
