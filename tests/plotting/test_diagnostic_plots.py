import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import pyhclust as ph
from tests.generated import communities
from tests.plotting.drawn import (
    assert_fit,
    assert_fits_a_page,
    assert_stays_text,
    expression,
    legends_of,
    ticks_of,
)
from tests.trees_of_every_type import BUILDERS, D, X

pytestmark = pytest.mark.filterwarnings("ignore:Glyph .* missing from")


def test_the_tanglegram_turns_the_second_tree_to_follow_the_first():
    tree = BUILDERS["hclust"]()
    left, middle, right = ph.plot_tanglegram(tree, ph.reorder(tree, -tree.order))
    assert all(start[1] == end[1] for start, end in middle.collections[0].get_segments())
    assert_fit(left.figure, right.get_yticklabels(), "y")


def test_the_tanglegram_dashes_the_edge_above_a_cluster_that_only_one_tree_has():
    d = ph.dist([0, 2, 5, 9])  # both join 0 and 2 first, and both end with all four
    left, _, right = ph.plot_tanglegram(ph.hclust(d, "single"), ph.hclust(d, "complete"))
    for ax, (own, parents) in ((left, (3, 4)), (right, (4, 9))):
        (dashed,) = (lines for lines in ax.collections if lines.get_linestyle()[0][1])
        heights = [segment[:, 0].tolist() for segment in dashed.get_segments()]
        assert heights == [[own, parents], [parents, parents]]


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


@pytest.mark.slow
def test_the_dendrite_and_the_profile():
    found = ph.dendrite(D, range(2, 6))
    edges, curve = ph.plot_dendrite(found, 3)
    assert len(edges.collections[1].get_segments()) == 2
    np.testing.assert_array_equal(curve.lines[0].get_ydata(), found.table["vrc"])
    assert_fit(edges.figure, edges.get_yticklabels(), "y")
    profile = ph.simprof(X, seed=0)
    np.testing.assert_array_equal(ph.plot_simprof(profile).lines[0].get_ydata(), profile.observed)


def test_the_tanglegram_can_leave_both_trees_as_they_are():
    tree = BUILDERS["hclust"]()
    mirrored = ph.reorder(tree, -np.argsort(tree.leaves), "mean")
    left, middle, right = ph.plot_tanglegram(tree, mirrored, rotate=False)
    assert ticks_of(right, "y") == ticks_of(left, "y")[::-1]
    assert middle.get_title() == "entanglement 1.00"
    assert "entanglement of their leaf orders is" in repr(ph.compare(tree, BUILDERS["diana"]()))
    assert ph.compare(tree, mirrored).entanglement == 1
    assert ph.plot_tanglegram(tree, mirrored)[1].get_title() == "entanglement 0.00"


def test_the_tanglegram_colours_the_subtrees_that_both_trees_have():
    d = ph.dist([0, 2, 5, 9, 100, 101, 103])
    _, middle, _ = ph.plot_tanglegram(ph.hclust(d, "single"), ph.hclust(d, "complete"))
    colours = [to_hex(colour) for colour in middle.collections[0].get_colors()]
    assert pd.factorize(np.array(colours))[0].tolist() == [0, 0, 1, 1, 2, 2, 2]
    assert colours[2] == "#999999"


@pytest.mark.slow
def test_simprofs_envelope_holds_99_percent_of_other_permutations():
    x, random = communities([10, 10], 15).to_numpy(), np.random.default_rng(0)
    found = ph.simprof(x, seed=0)
    lower, upper = found.envelope.to_numpy().T
    profiles = [np.sort(ph.vegdist(random.permuted(x, axis=0)).values) for _ in range(400)]
    at_ranks = np.array(profiles)[:, found.envelope.index - 1]
    assert 0.975 < ((lower <= at_ranks) & (at_ranks <= upper)).mean() < 0.997
    outline = ph.plot_simprof(found).collections[0].get_paths()[0].vertices
    assert set(outline[:, 1]) == {*lower, *upper}


def test_clusters_have_their_points_hulls_and_shares():
    iris = ph.datasets.load("iris")
    ax = ph.plot_clusters(iris.iloc[:, :4], iris["Species"][::-1])
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("PC1 (92.5%)", "PC2 (5.3%)")  # as prcomp's
    assert [*legends_of(ax)["Group"]] == [f"{name} (n = 50)" for name in iris["Species"].unique()]
    setosa, *others = (np.asarray(each.get_offsets()) for each in ax.collections)
    assert abs(setosa[:, 0].mean()) == pytest.approx(2.642415)
    hull = ax.patches[0].get_path()
    assert hull.contains_points(setosa, radius=1e-9).all()
    assert not hull.contains_points(np.concatenate(others)).any()
    assert_fits_a_page(ax.figure)


def test_large_inputs_get_the_same_axes_as_small_ones(monkeypatch):
    x, genes, _ = expression(40)
    expected = np.abs(ph.plot_clusters(x, genes["kind"]).collections[0].get_offsets())
    monkeypatch.setattr("pyhclust.plotting.parts._plane._LARGEST_DECOMPOSED", 4)
    for given in (x, ph.dist(x), ph.dist(x) ** 2):
        ax = ph.plot_clusters(given, genes["kind"])
        np.testing.assert_allclose(np.abs(ax.collections[0].get_offsets()), expected, atol=1e-9)


def test_clusters_on_a_line_with_a_lone_object():
    ax = ph.plot_clusters([[0], [1], [2], [9]], [1, 1, 1, 2], labels=[r"$\a$", "b", "c", "d"])
    assert [np.ptp(hull.get_xy()[:, 0]) for hull in ax.patches] == pytest.approx([2, 0])
    assert_stays_text(ax.figure, r"$\a$")


def test_the_silhouette_is_sorted_within_groups():
    widths = ph.silhouette(["b", "b", "a", "b", "a"], ph.dist([0, 1, 7, 5, 8]))
    ax = ph.plot_silhouette(widths)
    assert ticks_of(ax, "y") == list("53214")
    bars = np.concatenate([each.get_data().values for each in ax.patches])
    np.testing.assert_array_equal(bars, widths["sil_width"][[4, 2, 1, 0, 3]])
    assert ax.get_xlim()[0] < bars[-1] < 0
    assert ax.lines[0].get_xdata()[0] == pytest.approx(bars.mean())
    assert ticks_of(ax.child_axes[0], "y")[0] == f"a: n = 2, mean {bars[:2].mean():.2f}"


def test_the_silhouette_of_pam_names_its_objects():
    found = ph.pam(ph.datasets.load("USArrests"), 3)
    ax = ph.plot_silhouette(found)
    assert ticks_of(ax, "y") == found.silinfo.widths.index.tolist()
    assert_fit(ax.figure, ax.get_yticklabels(), "y")
    assert_fits_a_page(ax.figure)


def test_each_criterion_marks_its_own_k():
    x = expression(30)[0]
    table, gap = ph.choose_k(x, k_max=6), ph.clus_gap(x, k_max=6, b=10, seed=1)
    axes = ph.plot_choose_k(table.join(gap.table))
    for ax, curve in zip(axes, [*table.T.to_numpy(), gap.table["gap"]], strict=True):
        np.testing.assert_array_equal(ax.lines[0].get_ydata().astype(float), curve)
    assert [ax.get_title() for ax in axes] == ["", "best k = 3", "best k = 3", "best k = 3"]
    bars = ph.plot_choose_k(gap).collections[0].get_segments()
    np.testing.assert_allclose([np.ptp(bar[:, 1]) / 2 for bar in bars], gap.table["SE.sim"])


@pytest.mark.parametrize("draw", [ph.plot_silhouette, ph.plot_choose_k])
def test_another_table_is_refused(draw):
    with pytest.raises(ph.InputError, match="the result of"):
        draw(X)


@pytest.mark.parametrize("is_labelled", [True, False])
def test_other_labels_for_the_silhouette_of_pam_are_in_the_order_of_the_input(is_labelled):
    x = expression(12)[0]
    found = ph.pam(x if is_labelled else x.to_numpy(), 3)
    ax = ph.plot_silhouette(found, labels=[f"row {row}" for row in range(1, 13)])
    assert ticks_of(ax, "y") == [f"row {row}" for row in found.silinfo.order]


def test_the_silhouette_keeps_the_row_names_of_a_shuffled_table():
    x = pd.DataFrame({"size": [0, 1, 7, 5, 8]}, [3, 0, 4, 1, 2])
    widths = ph.silhouette(np.array(list("bbaba")), ph.dist(x))
    assert ticks_of(ph.plot_silhouette(widths), "y") == list("24031")


def test_the_silhouette_takes_group_names_of_several_types():
    widths = ph.silhouette(["a", "a", 1, 1], ph.dist([0, 1, 7, 9]))
    assert ticks_of(ph.plot_silhouette(widths), "y") == list("4312")
    with pytest.raises(ph.InputError, match="no rows"):
        ph.plot_silhouette(widths[:0])
