"""One self-contained page on which to explore a tree."""

import json
from importlib import resources
from string import Template
from typing import Any

from pyhclust.files._csv import guarded
from pyhclust.trees._coordinates import coordinates_of
from pyhclust.trees._hierarchy import leaf_level
from pyhclust.trees._tree import Tree, label_texts
from pyhclust.validation._describe import describe


def to_html(tree: Tree, d: Any, raw_labels: bool) -> str:
    hierarchy, labels = tree._hierarchy, label_texts(tree)
    measures = {} if d is None else describe(tree, d).dropna().to_dict()
    data = {
        "labels": labels,
        "csvLabels": labels if raw_labels else list(map(guarded, labels)),
        "children": hierarchy.children.tolist(),
        "offsets": hierarchy.offsets.tolist(),
        "heights": hierarchy.heights.tolist(),
        "tops": hierarchy.tops.tolist(),
        "base": leaf_level(hierarchy.downward, hierarchy.heights.max()),
        "sign": -1 if hierarchy.downward else 1,
        "coordinates": coordinates_of(hierarchy).tolist(),
        "sizes": hierarchy.layout.sizes.tolist(),
        "facts": tree._summary() | {name: f"{value:.6g}" for name, value in measures.items()},
    }
    page = resources.files(__package__) / "page"
    return Template((page / "page.html").read_text("utf-8")).substitute(
        data=json.dumps(data).replace("<", "\\u003c"),  # so that no label can end the script
        style=(page / "page.css").read_text("utf-8"),
        script=(page / "page.js").read_text("utf-8"),
    )
