"""A figure never shows what is not so."""

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex, to_rgb
from matplotlib.legend import Legend

import pyhclust as ph
from pyhclust.plotting.parts._colours import COLOURS, FAINT
from pyhclust.plotting.parts._shades import linear_light
from tests.plotting.drawn import bars_of, expression, legends_of, pixels_at, tick_colours, ticks_of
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


def test_the_colours_of_one_figure_serve_the_next():
    known = pd.DataFrame(
        {"first": list("uvw") * 4, "v": pd.Categorical(list("ab") * 6, list("cab"))}
    )
    first = ph.heatmap(X, row_annotations=known.assign(size=range(20, 32)).set_axis(X.index))
    colours = first.annotation_colors
    assert [colours["first"][each] for each in "uvw"] == list(COLOURS[:3])
    assert [colours["v"][each] for each in "cab"] == list(COLOURS[3:6])
    later = pd.DataFrame({"v": list("bc") * 6, "size": range(20, 32)}, X.index)
    second = ph.heatmap(X, row_annotations=later, annotation_colors=colours)
    assert legends_of(second.ax)["v"] == {each: colours["v"][each] for each in "bc"}
    assert second.annotation_colors["size"] == colours["size"]


KINDS = {
    "text": lambda codes: [f"level {code}" for code in codes],
    "categorical": lambda codes: pd.Categorical(codes, range(max(codes) + 3)),
    "noise": lambda codes: pd.factorize(np.array(codes))[0] - 1,
    "chosen": lambda codes: ["yes" if code % 2 else "no" for code in codes],
}
VARIABLES = st.lists(
    st.tuples(st.sampled_from(list(KINDS)), st.lists(st.integers(0, 9), min_size=12, max_size=12)),
    min_size=1,
    max_size=6,
)


@pytest.mark.slow
@given(variables=VARIABLES, is_tree=st.booleans())
def test_no_two_categories_share_a_colour(variables, is_tree):
    known, chosen = pd.DataFrame(index=X.index), {}
    for at, (kind, codes) in enumerate(variables):
        known[f"v{at}"] = KINDS[kind](codes)
        if kind == "chosen":
            chosen[f"v{at}"] = {"no": COLOURS[2 * at], "yes": COLOURS[2 * at + 1]}
    if is_tree:
        ax = ph.plot(TREE, annotations=known, annotation_colors=chosen)
    else:
        ax = ph.heatmap(X, row_annotations=known, annotation_colors=chosen, figsize=(12, 9)).ax
    colours = [colour for legend in legends_of(ax).values() for colour in legend.values()]
    plt.close(ax.figure)
    assert len(set(colours)) == len(colours) > 0


def test_a_variable_on_both_axes_has_one_legend():
    rows, columns = pd.Series(list("ab") * 6, X.index), pd.Series(list("bc") * 3, X.columns)
    known = {"row_annotations": rows.rename("v"), "col_annotations": columns.rename("v")}
    found = ph.heatmap(X, **known, **BARE)
    (legend,) = found.ax.findobj(Legend)
    colours = legends_of(found.ax)["v"]
    assert len(legend.get_texts()) == len(set(colours.values())) == 3
    assert pixels_at(found.axes["row_annotations"], [(0, 1)]) == [colours["b"]]
    assert pixels_at(found.axes["col_annotations"], [(0, 0)]) == [colours["b"]]


# Machado, Oliveira and Fernandes (2009), for readers who lack red, green or blue cones.
AS_SEEN = [
    np.eye(3),
    [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
]


def least_distance_in_lab(colours):
    light, least = linear_light(np.array(list(map(to_rgb, colours)))), np.inf
    to_xyz = np.array([[0.434, 0.376, 0.190], [0.213, 0.715, 0.072], [0.018, 0.109, 0.873]])
    for eye in AS_SEEN:
        xyz = np.clip(light @ np.transpose(eye), 0, 1) @ to_xyz.T
        x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116).T
        least = min(least, ph.dist(np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])).min())
    return least


def test_eight_groups_are_as_distinct_for_colour_blind_readers_as_okabe_and_itos():
    theirs = [
        "#000000",
        "#e69f00",
        "#56b4e9",
        "#009e73",
        "#f0e442",
        "#0072b2",
        "#d55e00",
        "#cc79a7",
    ]
    ours = set(tick_colours(ph.plot(TREE, 8), "x"))
    assert len(ours) == 8
    assert least_distance_in_lab(ours) >= least_distance_in_lab(theirs)


def test_complexheatmap_blends_in_lab(live_r):
    values = np.linspace(-2, 2, 17)
    for colours in (["blue", "white", "red"], ["#00ff00", "black", "#a020f0"]):
        theirs = live_r("circlize::colorRamp2(c(-2, 0, 2), given)(x)", given=colours, x=values)
        for scale in ({"breaks": [-2, 0, 2]}, {"limits": (-2, 2)}):
            found = ph.heatmap(values, "ComplexHeatmap", cmap=colours, **scale, **BARE)
            ours = pixels_at(found.ax, [(0, y) for y in range(17)])
            gaps = [np.subtract(to_rgb(a), to_rgb(b)) for a, b in zip(ours, theirs, strict=True)]
            assert np.abs(gaps).max() < 1.5 / 255
    bar = ph.heatmap(values, "ComplexHeatmap", cmap=["blue", "white", "red"], **BARE).colorbar
    assert [to_hex(bar.cmap(bar.norm(each))) for each in (-1, 1)] == ["#b38bff", "#ff9e81"]


def test_pheatmap_draws_steps_with_a_colour_for_each_break(live_r):
    values, colours = np.array([[-3, -2, -1, 0, 0.5, 2, 3]]).T, ["blue", "white", "red"]
    theirs = live_r(
        """drawn <- pheatmap::pheatmap(x, given, breaks = c(-2, 0, 2), silent = TRUE,
                                       cluster_rows = FALSE, cluster_cols = FALSE)
        c(drawn$gtable$grobs[[1]]$children[[1]]$gp$fill)""",
        x=values,
        given=colours,
    )
    ax = ph.heatmap(values, cmap=colours, breaks=[-2, 0, 2], **BARE).ax
    assert pixels_at(ax, [(0, y) for y in range(7)]) == list(map(to_hex, theirs))


@pytest.mark.parametrize(("like", "order"), [("pheatmap", -1), ("ComplexHeatmap", 1)])
def test_pheatmap_puts_the_first_bar_next_to_the_cells(like, order):
    found = ph.heatmap(X, like, row_annotations=GENES, col_annotations=SAMPLES.assign(batch="one"))
    assert ticks_of(found.axes["row_annotations"], "x") == ["kind", "length"][::order]
    assert ticks_of(found.axes["col_annotations"], "y") == ["treated", "batch"][::order]


def test_similarities_run_from_100_at_the_leaves(tmp_path):
    distances = ph.hclust(ph.vegdist(X.abs()), "average")
    tree = distances.map_heights(lambda h: 100 * (1 - h))
    ph.write_tree(tree, tmp_path / "tree.rds")
    for each in (tree, ph.read_tree(tmp_path / "tree.rds")):
        ax = ph.plot(each, h=70)
        bottom, top = ax.get_ylim()
        assert (bottom, ax.get_ylabel()) == (pytest.approx(100, abs=1), "Height (similarities)")
        assert top < tree.height.min()
        stems = [line for line in ax.collections[0].get_segments() if line[0, 0] == line[1, 0]]
        assert sum(line[0, 1] == 100 for line in stems) == 12
        assert all(start[1] > end[1] for start, end in stems)
        assert ph.cutree(each, h=70).equals(ph.cutree(distances, h=0.3))
    assert "distances" in repr(tree.map_heights(lambda similarity: 100 - similarity))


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
    assert set(tick_colours(ph.plot(tree, color_by=groups), "x")) == {FAINT, COLOURS[0]}


def test_scikit_learns_noise_is_no_cluster_and_its_cluster_0_is_one():
    labels = np.arange(12) % 4 - 1
    assert legend_of(labels)[0] == dict(zip(["-1", "0", "1", "2"], [FAINT, *COLOURS], strict=False))
    assert len(ph.plot_clusters(X, labels).patches) == 3
    assert len(ph.plot_clusters(X, labels + 1).patches) == 4


@pytest.mark.parametrize(
    "draw",
    [
        lambda colours: ph.plot(TREE, 3, palette=colours),
        lambda colours: ph.plot(TREE, 3, box_color=colours),
        lambda colours: ph.plot_boxes(ph.plot(TREE), TREE, 3, color=colours),
        lambda colours: ph.plot_clusters(X, GENES["kind"], palette=colours),
        lambda colours: ph.plot_profiles(X, GENES["kind"], palette=colours),
        lambda colours: ph.plot_silhouette(ph.pam(X, 3), palette=colours),
    ],
)
def test_every_figure_says_when_groups_share_a_colour(draw):
    with pytest.warns(ph.InputWarning, match="too few colours for 3 groups"):
        draw(["red", "blue"])
