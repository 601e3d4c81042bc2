"""A figure never shows what is not so."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgb
from matplotlib.legend import Legend

import pyhclust as ph
from tests.plotting.drawn import bars_of, expression, legends_of, pixels_at, tick_colours
from tests.trees_of_every_type import chain

X, GENES, SAMPLES = expression(12)
TREE = ph.hclust(ph.dist(X))
BARE = {"row_tree": False, "col_tree": False, "row_labels": False}


def saved_column(ax, x, dpi=100):
    """The colours down the Axes at this x, as a PNG gets them."""
    ax.figure.set_dpi(dpi)
    ax.figure.canvas.draw()
    picture = np.asarray(ax.figure.canvas.buffer_rgba()) / 255
    (left, top), (_, bottom) = ax.transData.transform([(x, y) for y in ax.get_ylim()[::-1]])
    rows = picture[len(picture) - int(top) + 1 : len(picture) - int(bottom) - 2, int(left)]
    return pd.Series(map(to_hex, rows))


def legend_of(values, palette=None, **options):
    known = pd.Series(values, name="v")
    ax = ph.heatmap(
        np.ones((len(known), 2)),
        row_annotations=known,
        annotation_colors={"v": palette, "elsewhere": "Greys"},
        **BARE | options,
    ).ax
    return legends_of(ax).get("v"), ax


def luminance(colour):
    return np.dot(to_rgb(colour), (0.2126, 0.7152, 0.0722))


@pytest.mark.parametrize("n", [2000, 20_000])
@pytest.mark.parametrize("is_periodic", [False, True])
def test_categories_are_never_blended_and_keep_their_shares(n, is_periodic):
    modules = np.resize(["grey", *["blue", "yellow"] * 4, "blue"], n)
    modules = modules if is_periodic else np.random.default_rng(0).permutation(modules)
    legend, ax = legend_of(modules)
    shares = saved_column(bars_of(ax, "v"), 0).value_counts(normalize=True).to_dict()
    wanted = {legend["grey"]: 0.1, legend["blue"]: 0.5, legend["yellow"]: 0.4}
    assert shares == pytest.approx(wanted, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("dpi", [60, 100, 300])
@pytest.mark.parametrize("columns", [2, 12])
@pytest.mark.parametrize("mark", [9, np.nan])
def test_no_row_vanishes(dpi, columns, mark):
    x = np.zeros((1900, columns))
    x[25::50] = mark
    known = pd.Series(x[:, 0] != 0, name="v")
    found = ph.heatmap(
        x, cmap="Greys", limits=(0, 9), row_annotations=known, figsize=(4, 8), **BARE
    )
    for ax in (found.ax, found.axes["row_annotations"]):
        column = saved_column(ax, 0, dpi)
        assert np.count_nonzero(np.diff((column != column.mode()[0]) * 1) > 0) == 38


def test_a_palette_is_never_recycled():
    with pytest.raises(ph.InputError, match="'v' has 3 categories, 'a', 'b', 'c', but.* 2 colours"):
        legend_of(list("abc"), ["red", "blue"])
    with pytest.raises(ph.InputError, match="9 categories.* 8 colours"):
        legend_of(list("abcdefghi"), "Set2")


def test_two_colours_for_five_times_are_a_gradient():
    _, ax = legend_of([1, 2, 3, 4, 5] * 2, ["black", "white"])
    greys = [to_rgb(each)[0] for each in pixels_at(bars_of(ax, "v"), [(0, y) for y in range(5)])]
    assert greys == pytest.approx(np.linspace(0, 1, 5), abs=0.01)


def test_rs_names_of_a_vector_match_numbers_and_truth():
    wanted = {"1": "#ff0000", "2": "#cd2626"}
    assert legend_of([1, 2, np.nan, 1], {"1": "red", "2": "firebrick3"})[0] == wanted
    assert legend_of([True, False], {"TRUE": "red", "FALSE": "blue"})[0]["True"] == "#ff0000"


def test_values_are_colours_only_if_all_of_them_are():
    assert legend_of(["grey60", "green"])[0] == {"grey60": "#999999", "green": "#00ff00"}
    assert not {"#ffffff", "#000000"} & {*legend_of(["white", "black", "asian"])[0].values()}
    assert legend_of(["1", "2"])[0]["1"] != ph.r_colors(1)


@pytest.mark.parametrize("kind", [list, pd.Series])
def test_rgb_tuples_are_one_bar(kind):
    found = ph.heatmap(np.eye(3), row_annotations=kind([(1, 0, 0), (0, 0, 1), (1, 0, 0)]), **BARE)
    bar = found.axes["row_annotations"]
    assert len(bar.get_xticks()) == 1
    assert pixels_at(bar, [(0, y) for y in range(3)]) == ["#ff0000", "#0000ff", "#ff0000"]


def test_pale_swatches_have_an_outline_and_pale_labels_are_darkened():
    ax = ph.plot(TREE, color_by=pd.Series(["white", "lightyellow", "navy"] * 4, X.index))
    (legend,) = ax.findobj(Legend)
    assert [each.get_linewidth() > 0 for each in legend.legend_handles] == [True, False, True]
    assert max(map(luminance, tick_colours(ax, "x"))) < 0.6


@pytest.mark.parametrize("convert", [lambda d: d, lambda d: d.date, lambda d: d.to_period("D")])
def test_dates_get_a_gradient(convert):
    dates = pd.to_datetime(["2020-01-01", "2020-01-02", "2020-01-05"])
    legend, ax = legend_of(convert(dates), ["black", "white"])
    greys = [to_rgb(each)[0] for each in pixels_at(bars_of(ax, "v"), [(0, y) for y in range(3)])]
    assert (legend, greys) == (None, pytest.approx([0, 0.25, 1], abs=0.01))
    ticks = [text.get_text() for text in ax.child_axes[-1].get_yticklabels()]
    assert ticks == ["2020-01-01", "2020-01-05"]


@pytest.mark.parametrize("palette", [None, "Set2"])
def test_a_categoricals_levels_keep_their_colours(palette):
    levels = pd.Categorical(list("abc") * 4)
    whole = legend_of(levels, palette)[0]
    assert len(set(whole.values())) == 3
    assert legend_of(levels[levels != "a"], palette)[0] == {each: whole[each] for each in "bc"}
    known = pd.DataFrame({"first": list("uvw") * 4, "v": levels}, X.index)
    drawn = legends_of(ph.plot(TREE, 2, annotations=known, annotation_colors={"v": palette}))
    assert drawn["v"] == whole
    assert not {*drawn["first"].values()} & {*whole.values()}


@pytest.mark.parametrize("values", [["grey", "blue"], [0, 1, 2], ["grey", "grey40", "black"]])
def test_missing_is_near_no_other_colour(values):
    legend, ax = legend_of([*values * 2, np.nan])
    missing = legends_of(ax)[""]["missing"]
    assert pixels_at(bars_of(ax, "v"), [(0, 2 * len(values))]) == [missing]
    assert (
        min(np.linalg.norm(np.subtract(to_rgb(missing), to_rgb(c))) for c in legend.values()) > 0.24
    )


def test_an_annotation_never_gets_the_colours_of_p_values():
    support = ph.pvclust(ph.datasets.load("mtcars").iloc[:, :6], nboot=5, seed=1)
    known = {
        "text": list("abcdef"),
        "levels": pd.Categorical(list("abcdef"), list("abcdefghijklm")),
    }
    drawn = legends_of(ph.plot(support, annotations=known, figsize=(9, 9)))
    ours = {*drawn["text"].values(), *drawn["levels"].values()}
    assert not ours & {*drawn["Support (%)"].values()}


def test_levels_that_differ_only_in_case_get_a_warning():
    with pytest.warns(ph.InputWarning, match="'Male', 'male' of 'v' differ only in case"):
        legend_of(["male", "Male", "female"])
    with pytest.warns(ph.InputWarning, match="'male', 'male.' of 'v' differ only"):
        legend_of(["male", "male.", "female"])


def test_complexheatmaps_colours_reach_the_few_values_among_zeros():
    x = np.zeros((200, 100))
    x[:150, 0] = np.linspace(1, 50, 150)
    norm = ph.heatmap(x, "ComplexHeatmap", col_labels=False, **BARE).colorbar.norm
    assert (norm.vmin, norm.vmax) == (0, 50)


@pytest.mark.parametrize("orientation", ["top", "bottom", "left", "right"])
def test_nothing_strikes_through_hanging_labels(orientation):
    tree = ph.hclust(ph.dist(ph.datasets.load("USArrests")))
    ax = ph.plot(tree, 4, boxes=True, hang=0.1, orientation=orientation)
    title = (ax.set_xlabel if orientation in ("top", "bottom") else ax.set_ylabel)("State")
    ax.figure.canvas.draw()
    boxes = [box.get_window_extent().padded(0.5) for box in ax.patches]
    labels = [text.get_window_extent() for text in ax.texts if text.get_text() in tree.labels]
    assert len(labels) == 50
    assert all(any(box.count_contains(label.corners()) == 4 for box in boxes) for label in labels)
    assert title.get_window_extent().count_overlaps(labels) == 0


@pytest.mark.slow
def test_the_first_branch_of_8000_is_clear_of_the_axis():
    ax = ph.plot(chain(8000), labels=False)
    ax.figure.canvas.draw()
    assert ax.transData.transform((0, 0))[0] - ax.bbox.x0 > 3


def test_group_0_of_the_dynamic_cut_gets_no_box_and_no_hull():
    x = np.append(
        np.random.default_rng(0).normal(size=(20, 2)), [[30, 0], [0, 90], [-200, 0]], axis=0
    )
    tree = ph.hclust(ph.dist(x), "average")
    groups = ph.cutree_dynamic(tree, method="tree", min_cluster_size=15, cut_height=10)
    assert sorted(set(groups)) == [0, 1]
    assert len(ph.plot(tree, groups=groups, boxes=True).patches) == 1
    assert len(ph.plot_clusters(x, groups).patches) == 1
    assert len(ph.plot_clusters(x, groups.tolist()).patches) == 2  # as for no and yes


def test_plot_clusters_says_when_groups_share_a_colour():
    with pytest.warns(ph.InputWarning, match="too few colours for 3 groups"):
        ph.plot_clusters(X, GENES["kind"], palette=["red", "blue"])
