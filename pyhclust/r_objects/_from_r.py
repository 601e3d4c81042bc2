"""Whatever R has, as our type for it."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.arithmetic._r_random import RRandom
from pyhclust.errors import InputError
from pyhclust.inputs._labels import as_index, remembering
from pyhclust.inputs._r_values import RValue, as_r_labels, as_r_vector, from_r_value, text_of
from pyhclust.partitional._clara import Clara
from pyhclust.partitional._kmeans import KMeans
from pyhclust.partitional._pam import ROW_NUMBERS, Pam
from pyhclust.partitional.medoids._description import Silinfo
from pyhclust.r_objects._dendrogram import from_r_dendrogram, unflattened
from pyhclust.r_objects._trees import from_r_object, is_r_object
from pyhclust.resampling._clus_gap import ClusGap
from pyhclust.resampling._pvclust import Pvclust

# The first of the 626 numbers in `.Random.seed`, for the default generators and each sample.kind.
_MERSENNE_TWISTER = (403, 10403)


def from_any_r_value(value: RValue) -> Any:
    """A list of no known class becomes a list, or a dict if its elements have distinct names."""
    if known := [name for name in value.classes if name in _BY_CLASS]:
        return _BY_CLASS[known[0]](value)
    if is_r_object(value):
        return from_r_object(value)
    if _is_random_seed(value):
        return RRandom._from_r(value.data)
    if value.kind == "S4":
        raise InputError(
            f"R's {value.classes[0]} is an S4 object, which only R can open. In R, save the table "
            "or the tree that it holds."
        )
    if value.kind != "list" or "data.frame" in value.classes:
        return from_r_value(value)
    names, items = value.attribute("names").data, list(map(from_any_r_value, value.data))
    return dict(zip(names, items, strict=True)) if 0 < len(set(names)) == len(items) else items


def _is_random_seed(value: RValue) -> bool:
    is_shaped = value.kind == "integer" and len(value.data) == 626 and not value.attributes
    return is_shaped and value.data[0] in _MERSENNE_TWISTER and 0 <= value.data[1] <= 624


def _vector(value: RValue, name: str) -> Any:
    return as_r_vector(value.field(name))


def _number(value: RValue, name: str) -> Any:
    return _vector(value, name)[0].item()


def _groups(value: RValue) -> "pd.Series[Any]":
    groups = as_r_vector(value)
    labels = as_r_labels(value.attribute("names"), len(groups))
    return pd.Series(groups, as_index(labels, len(groups)), name="group")


def _numbered(value: RValue, name: str | None = None) -> pd.DataFrame:
    """A table with a row for each cluster, edge or k, which count from 1."""
    table = pd.DataFrame(from_r_value(value))
    return table.set_axis(pd.RangeIndex(1, len(table) + 1, name=name))


def _kmeans(value: RValue) -> KMeans:
    return KMeans(
        _groups(value.field("cluster")),
        _numbered(value.field("centers")),
        _vector(value, "size"),
        _vector(value, "withinss"),
        _number(value, "tot.withinss"),
        _number(value, "totss"),
        _number(value, "betweenss"),
        _number(value, "iter"),
        _number(value, "ifault") if len(value.field("ifault").data) else 0,
    )


def _silhouette(value: RValue) -> pd.DataFrame:
    table = pd.DataFrame(from_r_value(value)).astype({"cluster": int, "neighbor": int})
    return remembering(None if isinstance(table.index, pd.RangeIndex) else table.index, table)


def _pam(value: RValue) -> Pam:
    groups, positions = _groups(value.field("clustering")), _vector(value, "id.med")
    medoids: Any = groups.index[positions - 1]
    if len(value.field("medoids").attribute("dim").data):
        medoids = pd.DataFrame(from_r_value(value.field("medoids"))).set_axis(medoids)
    elif isinstance(groups.index, pd.RangeIndex):
        medoids = pd.Index(positions, name=ROW_NUMBERS)
    info = _numbered(value.field("clusinfo")).astype({"size": int})
    return Pam(
        groups,
        positions,
        medoids,
        from_r_value(value.field("objective")).rename("objective"),
        info,
        pd.Series(list(_vector(value, "isolation")), info.index, name="isolation"),
        _silinfo(value.field("silinfo"), groups.index) if len(info) > 1 else None,
    )


def _clara(value: RValue) -> Clara:
    """R gives the sample by its rows' names, if they have any."""
    groups, positions = _groups(value.field("clustering")), _vector(value, "i.med")
    sample, medoids = _vector(value, "sample"), None
    if value.field("sample").kind == "character":
        sample = groups.index.get_indexer(sample) + 1 if groups.index.is_unique else None
    if len(value.field("medoids").data):
        medoids = pd.DataFrame(from_r_value(value.field("medoids")))
        medoids.index = groups.index[positions - 1]
    info = _numbered(value.field("clusinfo")).astype({"size": int})
    return Clara(groups, medoids, positions, sample, _number(value, "objective"), info)  # type: ignore[arg-type]


def _silinfo(value: RValue, labels: "pd.Index[Any]") -> Silinfo:
    """R says by name, or by row number, which object each width belongs to."""
    widths = _silhouette(value.field("widths"))
    order: Any = None  # repeated names do not tell
    if isinstance(labels, pd.RangeIndex):
        order = np.array(widths.index, int)
        widths = remembering(None, widths.set_axis(order - 1))
    elif labels.is_unique:
        order = labels.get_indexer(widths.index) + 1
    return Silinfo(widths, _vector(value, "clus.avg.widths"), _number(value, "avg.width"), order)


def _clus_gap(value: RValue) -> ClusGap:
    method = text_of(value.field("FUNcluster")) or "a function"
    return ClusGap(_numbered(value.field("Tab"), "k"), method, int(_number(value, "B")))


def _pvclust(value: RValue) -> Pvclust:
    tree: Any = from_r_object(value.field("hclust"))
    edges, count = (_numbered(value.field(name), "edge") for name in ("edges", "count"))
    return Pvclust(
        tree, edges, count.astype(int), _vector(value, "r"), int(_number(value, "nboot"))
    )


_BY_CLASS: dict[str, Callable[[RValue], Any]] = {
    "dendrogram": from_r_dendrogram,
    "flat_dendrogram": lambda value: from_r_dendrogram(unflattened(value)),
    "kmeans": _kmeans,
    "pam": _pam,
    "clara": _clara,
    "silhouette": _silhouette,
    "clusGap": _clus_gap,
    "pvclust": _pvclust,
}
