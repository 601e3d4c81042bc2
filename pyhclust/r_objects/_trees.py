"""A `Dist` or a tree as the object that R has for it, and back."""

from dataclasses import replace
from typing import Any

import numpy as np

from pyhclust.arithmetic._rounding import IN_DOUBLES
from pyhclust.distances._as_dist import from_r_dist
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._r_values import (
    RValue,
    as_r_labels,
    as_r_vector,
    from_r_value,
    metric_of,
    text_of,
    to_r_value,
)
from pyhclust.trees._banner import Agnes, BannerTree, Diana
from pyhclust.trees._checking import checked_hierarchy
from pyhclust.trees._clusters import least_below
from pyhclust.trees._hclust import Hclust, as_hclust
from pyhclust.trees._hierarchy import Hierarchy
from pyhclust.trees._multidendrogram import Multidendrogram
from pyhclust.trees._tree import AnyTree, Tree, numbered_as_nodes, tree_in

R_CLASSES = ("dist", "hclust", "agnes", "diana")
_WAYS_OUT = {
    "dendrogram": " In R, convert it with as.hclust(x).",
    "phylo": " In R, write it as Newick with ape::write.tree(x, path).",
    "pvclust": " In R, take its tree, x$hclust.",
    "pheatmap": " In R, take one of its trees, x$tree_row or x$tree_col.",
}
# If the heights of such a tree fall toward its root, they have been turned into similarities.
_NEVER_FALLING = ("single", "complete", "average", "mcquitty", "ward.D", "ward.D2")
_MULTIDENDROGRAM_SETTINGS = ("digits", "par_method", "weighted", "square")


def to_r_object(obj: Any) -> RValue:
    if isinstance(obj, Dist):
        attributes = {"Size": obj.size, "Labels": obj.labels, "Diag": False, "Upper": False}
        return to_r_value(obj.values, attributes | {"method": obj.method, "class": "dist"})
    if isinstance(obj, BannerTree):
        return _to_twins(obj)
    if not isinstance(obj, AnyTree):
        raise InputError(f"Expected a Dist or a tree, but got {type(obj).__name__}.")
    obj, tree = tree_in(obj), as_hclust(obj)
    fields = {
        name: getattr(tree, name) for name in ("merge", "height", "order", "labels", "method")
    }
    fields |= {"call": None, "dist.method": tree.dist_method}
    if isinstance(obj, Multidendrogram):
        names = ("merger", "height", "range", "binary", "type_prox", *_MULTIDENDROGRAM_SETTINGS)
        whole = {name.replace("_", "."): getattr(obj, name) for name in names}
        fields["multidendrogram"] = whole | {"rounds": obj._hierarchy.rounds}
    elif obj._hierarchy.rounds is not None:
        fields["rounds"] = obj._hierarchy.rounds
    return to_r_value(fields | obj._r_extras(), {"class": "hclust"})


def from_r_object(value: RValue) -> Dist | Tree:
    if not is_r_object(value):
        got = ", ".join(value.classes) or value.kind
        way_out = next((_WAYS_OUT[name] for name in value.classes if name in _WAYS_OUT), "")
        raise InputError(
            f"Expected R's dist, hclust, agnes or diana object, but got {got}.{way_out}"
        )
    if "dist" in value.classes:
        return from_r_dist(value)
    return _from_hclust(value) if "hclust" in value.classes else _from_twins(value)


def is_r_object(value: RValue) -> bool:
    return any(name in value.classes for name in R_CLASSES)


def _to_twins(tree: BannerTree) -> RValue:
    kind, coefficient = ("agnes", "ac") if isinstance(tree, Agnes) else ("diana", "dc")
    fields = {"order": tree.order, "height": tree.height, coefficient: getattr(tree, coefficient)}
    fields |= {"merge": tree.merge, "diss": None, "call": None}
    optional = {"method": tree.method, "order.lab": tree.order_lab}
    fields |= {name: value for name, value in optional.items() if value is not None}
    return to_r_value(fields, {"class": [kind, "twins"]})


def _from_hclust(value: RValue) -> Tree:
    whole = value.field("multidendrogram")
    described = _description(value.field("method"), value.field("dist.method"))
    if whole.kind != "list":
        hierarchy = _binary_hierarchy(value)
        falls, rounding = np.diff(hierarchy.heights), IN_DOUBLES * np.abs(hierarchy.heights).max()
        if described["method"] in _NEVER_FALLING and (falls <= 0).all() and falls.sum() < -rounding:
            hierarchy = replace(hierarchy, downward=True)
        return Hclust(hierarchy, as_r_labels(value.field("labels"), hierarchy.n), **described)
    merger = [_numbers(each) for each in whole.field("merger").data]
    hierarchy = checked_hierarchy(
        numbered_as_nodes(np.concatenate([[], *merger])),
        np.array([len(each) for each in merger]),
        _numbers(whole.field("height")),
        "The multidendrogram",
        bands=_numbers(whole.field("range")),
        rounds=_numbers(whole.field("rounds")),
        downward=text_of(whole.field("type.prox")) == "similarity",
    )
    settings = {
        name: from_r_value(whole.field(name.replace("_", ".")))
        for name in _MULTIDENDROGRAM_SETTINGS
    }
    labels = as_r_labels(value.field("labels"), hierarchy.n)
    return Multidendrogram(hierarchy, labels, **described, **settings)


def _from_twins(value: RValue) -> Tree:
    in_banner_order = _binary_hierarchy(value)
    layout = in_banner_order.layout
    hierarchy = replace(in_banner_order, heights=in_banner_order.heights[np.argsort(layout.joins)])
    labels = as_r_labels(value.field("order.lab"), hierarchy.n)
    labels = None if labels is None else labels[layout.starts[: hierarchy.n]]
    described = _description(value.field("method"), value.field("diss").attribute("Metric"))
    return (Agnes if "agnes" in value.classes else Diana)(hierarchy, labels, **described)


def _binary_hierarchy(value: RValue) -> Hierarchy:
    merge, heights, order = (_numbers(value.field(name)) for name in ("merge", "height", "order"))
    if len(merge) != 2 * len(heights) or len(order) != len(heights) + 1:
        raise InputError("R's object is not a tree: merge, height and order differ in length.")
    rounds = _numbers(value.field("rounds")) if len(value.field("rounds").data) else None
    nodes = numbered_as_nodes(merge.reshape(2, -1).T.ravel())
    hierarchy = checked_hierarchy(
        nodes, np.full(len(heights), 2), heights, "R's object", rounds=rounds
    )
    # Some packages rotate branches by changing only the order.
    hierarchy = hierarchy.with_children_sorted(least_below(hierarchy, np.argsort(order)))
    if not np.array_equal(hierarchy.layout.leaves + 1, order):
        raise InputError("R's object is not a tree: its order would make branches cross.")
    return hierarchy


def _description(method: RValue, metric: RValue) -> dict[str, Any]:
    """R's objects do not record whether their heights are squared."""
    return {"squared": False, "method": text_of(method), "dist_method": metric_of(metric)}


def _numbers(value: RValue) -> Any:
    if value.kind not in ("double", "integer"):
        raise InputError(f"R's object is not a tree: it has {value.kind} where numbers belong.")
    return np.array(as_r_vector(value), np.float64)
