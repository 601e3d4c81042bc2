import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_hex

import pyhclust as ph
from tests.plotting.drawn import assert_fits_a_page, expression, legends_of, pixels_at
from tests.trees_of_every_type import BUILDERS

X, GENES, _ = expression(30)
TREE = ph.hclust(ph.dist(X), "average")


def labels_of(ax):
    return [text for text in ax.texts if text.get_text().startswith("gene")]


@pytest.mark.parametrize("projection", [None, "rectilinear", "polar"])
def test_labels_read_outward_beside_their_own_colour_on_the_ring(projection):
    looks = {"figsize": (7, 6), "layout": "constrained", "subplot_kw": {"projection": projection}}
    given = projection and plt.subplots(**looks)[1]
    ax = ph.plot(TREE, 3, given, annotations=GENES["kind"][::-1], orientation="circular")
    labels = labels_of(ax)
    assert [text.get_text() for text in labels] == TREE.labels[TREE.leaves].tolist()
    x, y = np.transpose([text.get_position() for text in labels])
    assert (np.diff(np.arctan2(x, y) % (2 * np.pi)) > 0).all()  # clockwise from the top
    turns = np.radians([text.get_rotation() for text in labels])
    assert np.cos(turns) * np.sign(x) == pytest.approx(x / np.hypot(x, y))
    on_ring = np.column_stack([x, y]) * (1 + 1 / np.hypot(x, y)[0]) / 2
    assert (
        pixels_at(ax, on_ring)
        == GENES["kind"].iloc[TREE.leaves].map(legends_of(ax)["kind"]).tolist()
    )
    assert len({to_hex(text.get_color()) for text in labels}) == 3
    assert_fits_a_page(ax.figure)


def test_each_merge_is_an_arc_whose_radius_falls_with_its_height():
    ax = ph.plot(TREE, orientation="circular")
    radii = [np.hypot(*arc.T) for arc in ax.collections[0].get_segments()[-29:]]
    assert max(map(np.ptp, radii)) < 1e-12
    assert np.corrcoef([each[0] for each in radii], TREE.height)[0, 1] == pytest.approx(-1)
    assert len(radii[-1]) > 20


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Glyph .* missing from")
@pytest.mark.parametrize("name", BUILDERS)
def test_every_kind_of_tree_fits(name):
    ax = ph.plot(BUILDERS[name](), orientation="circular", marker="o", title="Round", hang=0.1)
    assert len(ax.collections[0].get_segments()) > 0
    assert_fits_a_page(ax.figure)


@pytest.mark.slow
def test_advice_on_size_works():
    tree = ph.hclust(ph.dist(expression(300)[0]))
    with pytest.warns(ph.InputWarning, match="labels of 300 objects") as caught:
        ph.plot(tree, orientation="circular", figsize=(3, 3))
    size = eval(re.search(r"figsize=(\(.*?\))", str(caught[0].message))[1])
    assert len(labels_of(ph.plot(tree, orientation="circular", figsize=size))) == 300


def test_a_polar_axes_needs_a_circular_tree():
    with pytest.raises(ph.InputError, match="orientation='circular'"):
        ph.plot(TREE, ax=plt.subplots(subplot_kw={"projection": "polar"})[1])


def test_rings_leave_room_for_the_tree_in_a_small_figure():
    known = GENES.assign(more=GENES["length"], most=GENES["kind"])
    ax = ph.plot(TREE, annotations=known, orientation="circular", figsize=(3.4, 3.4), legend=False)
    assert ax.get_xlim()[1] < 3  # in radii of the tree


def test_limits_may_not_cut_off_the_root():
    with pytest.raises(ph.InputError, match="limits must reach"):
        ph.plot(TREE, orientation="circular", limits=(0, TREE.height[-1] / 2))
