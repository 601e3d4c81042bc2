"""A small picture of a tree for a notebook, which needs no matplotlib."""

from html import escape

import numpy as np

from pyhclust.messages._wording import printable
from pyhclust.trees._coordinates import coordinates_of, first_merge_for, tips_of
from pyhclust.trees._hierarchy import Hierarchy, leaf_level

_MOST_TIPS, _LONGEST_LABEL = 60, 22
# In pixels.
_STEP, _HEIGHT, _LETTER = 12, 130, 6


def sketch_of(hierarchy: Hierarchy, labels: list[str]) -> str:
    """As SVG. Of a large tree it shows the top, where each tip gives the size of its cluster."""
    n, first = hierarchy.n, first_merge_for(hierarchy, _MOST_TIPS)
    tips, sign = tips_of(hierarchy, first), -1 if hierarchy.downward else 1
    if len(tips) > 2 * _MOST_TIPS:  # the root alone has that many children
        return ""
    base = min(
        sign * leaf_level(hierarchy.downward, hierarchy.heights.max()), hierarchy.levels.min()
    )
    levels = np.append(np.full(n + first, base), hierarchy.levels[first:])
    x = _STEP * (coordinates_of(hierarchy, first) + 1)
    y = 2 + _HEIGHT * (levels.max() - levels) / (np.ptp(levels) or 1)
    children = hierarchy.children[hierarchy.offsets[first] :]
    path = "".join(
        f"M{x[child]:.1f} {y[child]:.1f}V{y[parent]:.1f}H{x[parent]:.1f}"
        for child, parent in zip(children, n + hierarchy.parents[children], strict=True)
    )
    names = [labels[tip] if tip < n else f"({hierarchy.layout.sizes[tip]:,})" for tip in tips]
    names = [
        name if len(name) <= _LONGEST_LABEL else f"…{name[1 - _LONGEST_LABEL :]}" for name in names
    ]
    texts = "".join(
        f'<text transform="translate({x[tip] + 3:.1f} {_HEIGHT + 6}) rotate(-90)">'
        f"{escape(printable(name))}</text>"
        for tip, name in zip(tips, names, strict=True)
    )
    width, height = _STEP * (len(tips) + 1), _HEIGHT + 10 + _LETTER * max(map(len, names))
    return (
        f'<svg width="{width}" height="{height}" role="img" aria-label="The dendrogram">'
        f'<path d="{path}" fill="none" stroke="currentColor"/>'
        f'<g fill="currentColor" font-size="10" text-anchor="end">{texts}</g></svg>'
    )
