import io
from itertools import pairwise

import numpy as np
import pytest

import pyhclust as ph
from tests.generated import communities
from tests.trees_of_every_type import BUILDERS, D, X, chain

ORIENTATIONS = ["top", "bottom", "left", "right"]

pytestmark = pytest.mark.filterwarnings("ignore:Glyph .* missing from")


def texts_of(ax):
    return [text.get_text() for text in ax.texts]


def assert_fit(figure, labels, axis):
    """No label is clipped, and none overlaps its neighbour."""
    figure.canvas.draw()
    boxes = [label.get_window_extent() for label in labels]
    assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())
    spans = sorted(getattr(box, f"interval{axis}").tolist() for box in boxes)
    assert all(first[1] <= second[0] + 0.5 for first, second in pairwise(spans))


@pytest.mark.parametrize("hang", [None, 0.1])
@pytest.mark.parametrize("orientation", ORIENTATIONS)
@pytest.mark.parametrize(
    ("n", "label"), [(5, "a very long name for a site, " * 3 + "{}"), (50, "{}")]
)
def test_labels_fit(orientation, hang, n, label):
    x = communities([n]).set_axis([label.format(i) for i in range(n)])
    ax = ph.plot(ph.hclust(ph.dist(x)), orientation=orientation, hang=hang)
    axis = "x" if orientation in ("top", "bottom") else "y"
    labels = getattr(ax, f"get_{axis}ticklabels")() if hang is None else ax.texts
    assert len(labels) == n
    assert_fit(ax.figure, labels, axis)


def test_groups_are_numbered_as_cutree_numbers_them():
    ax = ph.plot(ph.hclust(ph.dist([10, 0, 30, 11, 2])), k=3)
    assert [text.get_text() for text in ax.get_xticklabels()] == list("31425")
    assert texts_of(ax) == ["3", "1", "2"]
    assert len({text.get_color() for text in ax.get_xticklabels()}) == 3


def test_bands_markers_and_the_axis():
    tree = ph.multidendrogram(ph.dist([0, 1, 2, 7]), method="complete")
    ax = ph.plot(tree, marker="o", limits=(0, 10), ticks=[0, 5], labels=list("wxyz"))
    _, band, nodes = ax.collections
    assert band.get_paths()[0].get_extents().bounds == (1, 1, 2, 1)
    assert (len(nodes.get_offsets()), ax.get_ylim(), list(ax.get_yticks())) == (6, (0, 10), [0, 5])
    assert [text.get_text() for text in ax.get_xticklabels()] == list("zwxy")


@pytest.mark.parametrize(
    "option", [{"marker": "blob"}, {"ticks": 5}, {"ticks": ["low"]}, {"limits": 3}], ids=str
)
def test_a_bad_option_is_named(option):
    with pytest.raises(ph.InputError, match=next(iter(option))):
        ph.plot(ph.hclust(ph.dist([0, 1, 3])), **option)


def test_unsupported_branches_are_dashed():
    tree = BUILDERS["hclust"]()
    found = ph.simprof(X, tree, seed=0)
    solid, _ = ph.plot(tree, simprof=found).collections
    assert len(solid.get_segments()) == 3 * found.tests["significant"].sum()
    with pytest.raises(ph.InputError, match="this very tree"):
        ph.plot(BUILDERS["diana"](), simprof=found)


def test_linktree_shows_its_inequalities():
    tree = BUILDERS["linktree"]()
    assert f"A: {tree.splits['inequalities'][0][:20]}" in ph.plot(tree).get_title("left")


def test_a_chain_of_20000_whole_and_truncated():
    tree = chain(20_000)
    ax = ph.plot(tree, k=3)
    ax.figure.savefig(io.BytesIO())
    assert (len(ax.collections[0].get_segments()), ax.get_xticklabels()) == (3 * 19_999, [])
    tips = [text.get_text() for text in ph.plot(tree, truncate=3).get_xticklabels()]
    assert tips == ["(19,998)", "leaf 19998", "leaf 19999"]


def test_the_tanglegram_turns_the_second_tree_to_follow_the_first():
    tree = BUILDERS["hclust"]()
    left, middle, right = ph.plot_tanglegram(tree, ph.reorder(tree, -tree.order))
    assert all(start[1] == end[1] for start, end in middle.collections[0].get_segments())
    assert_fit(left.figure, right.get_yticklabels(), "y")


def test_the_tanglegram_dashes_the_clusters_that_only_one_tree_has():
    d = ph.dist([0, 2, 5, 9])  # both join 0 and 2 first, and both end with all four
    left, _, right = ph.plot_tanglegram(ph.hclust(d, "single"), ph.hclust(d, "complete"))
    for ax, expected in (
        (left, {"solid": [2, 4], "dashed": [3]}),
        (right, {"solid": [2, 9], "dashed": [4]}),
    ):
        heights = {
            "dashed" if lines.get_linestyle()[0][1] else "solid": sorted(
                start[0] for start, end in lines.get_segments() if start[0] == end[0]
            )
            for lines in ax.collections
        }
        assert heights == expected


@pytest.mark.parametrize(
    ("build", "bars", "is_root_on_the_right"),
    [(ph.agnes, [1, 4.5, 3, 2], True), (ph.diana, [1, 3, 7, 2], False)],
)
def test_each_bar_of_the_banner_lies_between_the_two_leaves_it_joins(
    build, bars, is_root_on_the_right
):
    tree = build(ph.dist([0, 1, 7, 3, 5]))
    ax = ph.plot_banner(tree)
    starts, edges, end = ax.patches[0].get_data()
    assert (starts.tolist(), edges.tolist(), end) == (bars, [0, 1, 2, 3, 4], max(bars))
    assert [int(text.get_text()) for text in ax.get_yticklabels()] == tree.order.tolist()
    assert ax.xaxis_inverted() != is_root_on_the_right


def test_the_dendrite_and_the_profile():
    found = ph.dendrite(D, range(2, 6))
    edges, curve = ph.plot_dendrite(found, 3)
    assert len(edges.collections[1].get_segments()) == 2
    np.testing.assert_array_equal(curve.lines[0].get_ydata(), found.table["vrc"])
    assert_fit(edges.figure, edges.get_yticklabels(), "y")
    profile = ph.simprof(X, seed=0)
    np.testing.assert_array_equal(ph.plot_simprof(profile).lines[0].get_ydata(), profile.observed)
