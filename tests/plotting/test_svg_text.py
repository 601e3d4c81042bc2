"""Whatever a label holds, the SVG is well formed and shows it as text."""

import io
from xml.etree import ElementTree

import matplotlib as mpl
import pandas as pd
import pytest

import pyhclust as ph
from tests.generated import communities

ODD = "a\x01<b>\x1b"
X = communities([4, 4], 3).rename(lambda name: ODD + name).add_prefix(ODD)
D = ph.dist(X)
TREE, GROUPS = ph.hclust(D), pd.Series([ODD + "p"] * 4 + [ODD + "q"] * 4, X.index, name=ODD)

FIGURES = {
    "plot": lambda: ph.plot(TREE, groups=GROUPS, annotations=GROUPS, color_by=X.iloc[:, 0]),
    "heatmap": lambda: ph.heatmap(X, row_annotations=GROUPS, title=ODD, legend_title=ODD),
    "linktree": lambda: ph.plot(ph.linktree(D, X, simprof=False)),
    "banner": lambda: ph.plot_banner(ph.agnes(D)),
    "clusters": lambda: ph.plot_clusters(X.iloc[:, :2], GROUPS),
    "silhouette": lambda: ph.plot_silhouette(ph.silhouette(GROUPS, D)),
    "tanglegram": lambda: ph.plot_tanglegram(TREE, TREE)[0],
    "dendrite": lambda: ph.plot_dendrite(ph.dendrite(D))[0],
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FIGURES)
def test_a_control_character_is_spelt_out(name):
    with mpl.rc_context({"svg.fonttype": "none"}):
        FIGURES[name]().figure.savefig(svg := io.BytesIO(), format="svg")
    assert r"a\x01<b>\x1b" in "".join(ElementTree.fromstring(svg.getvalue()).itertext())


def test_so_it_is_in_a_notebooks_sketch():
    html = TREE._repr_html_()
    svg = html[html.index("<svg") : html.index("</svg>")] + "</svg>"
    assert r"a\x01<b>\x1b" in "".join(ElementTree.fromstring(svg).itertext())
