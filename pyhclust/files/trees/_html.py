"""One self-contained page on which to explore a tree."""

import html
import json
from importlib import resources
from string import Template
from typing import Any

from pyhclust.files._csv import guarded
from pyhclust.trees._coordinates import coordinates_of
from pyhclust.trees._cutree import inversion_in, possible_stops
from pyhclust.trees._hierarchy import Hierarchy, leaf_level
from pyhclust.trees._tree import Tree, label_texts
from pyhclust.validation._describe import MEASURES, describe

_SCRIPTS = ("cut.js", "draw.js", "moving.js", "search.js", "controls.js")


def to_html(tree: Tree, d: Any, raw_labels: bool, opening: dict[str, Any], title: str) -> str:
    """`opening` has the `k`, `h` and `leftToRight` of the cut that the page first shows."""
    hierarchy, labels = tree._hierarchy, label_texts(tree)
    measures = {} if d is None else describe(tree, d).dropna().to_dict()
    spelt_out = {
        f"{MEASURES[str(name)]} ({name})": f"{value:.6g}" for name, value in measures.items()
    }
    data = {
        "title": title,
        "labels": labels,
        "csvLabels": labels if raw_labels else list(map(guarded, labels)),
        "children": hierarchy.children.tolist(),
        "offsets": hierarchy.offsets.tolist(),
        "heights": hierarchy.heights.tolist(),
        "tops": hierarchy.tops.tolist(),
        "base": leaf_level(hierarchy.downward, hierarchy.heights.max()),
        "sign": -1 if hierarchy.downward else 1,
        "slack": tree._slack(),
        "coordinates": coordinates_of(hierarchy).tolist(),
        "sizes": hierarchy.layout.sizes.tolist(),
        "stops": possible_stops(hierarchy).tolist(),
        "inversion": _about_inversions(hierarchy),
        "opening": opening,
        "facts": tree._summary() | spelt_out,
    }
    page = resources.files(__package__) / "page"
    scripts = ((page / name).read_text("utf-8") for name in _SCRIPTS)
    return Template((page / "page.html").read_text("utf-8")).substitute(
        data=json.dumps(data).replace("<", "\\u003c"),  # so that no label can end the script
        title=html.escape(title),
        style=(page / "page.css").read_text("utf-8"),
        script="\n".join(scripts),
    )


def _about_inversions(hierarchy: Hierarchy) -> str:
    problem = inversion_in(hierarchy)
    return problem and f"{problem} Give the number of groups, k, instead."
