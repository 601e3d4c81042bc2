"""What R's users pass to a heatmap, and how it fits a page."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

import pyhclust as ph
from tests.plotting.drawn import (
    assert_fit,
    assert_fits_a_page,
    assert_stays_text,
    expression,
    legends_of,
    pixels_at,
    ticks_of,
)

X, GENES, SAMPLES = expression(12)
AS_GIVEN = {"row_tree": False, "col_tree": False}


def points_of(ax):
    ax.figure.canvas.draw()
    return ax.bbox.size * 72 / ax.figure.dpi


def colours_of(values, **options):
    found = ph.heatmap([values], **AS_GIVEN, **options)
    return pixels_at(found.ax, [(x, 0) for x in found.col_positions])


def test_font_sizes():
    ax = ph.heatmap(X, font_size=14, col_font_size=5, xlabel="Samples", ylabel="Genes").ax
    sizes = [each[0].get_size() for each in (ax.get_yticklabels(), ax.get_xticklabels())]
    assert sizes == pytest.approx([14, 5])
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.xaxis.label.get_size()) == (
        "Samples",
        "Genes",
        pytest.approx(14),
    )
    assert_fits_a_page(ax.figure)
    assert plt.rcParams["font.size"] == 10


@pytest.mark.parametrize(("given", "wanted"), [(None, "#ffffff"), ("grey60", "#999999")])
def test_borders(given, wanted):
    assert to_hex(ph.heatmap(X, border_color=given).ax.collections[0].get_edgecolor()[0]) == wanted


@pytest.mark.parametrize("off", [False, "none", np.nan])
def test_no_borders(off):
    assert ph.heatmap(X, border_color=off).ax.collections[0].get_linewidth()[0] < 0.1


@pytest.mark.parametrize(
    ("form", "text"),
    [(True, "2.00"), ("%.1f", "2.0"), ("{:.0%}", "200%"), (".1e", "2.0e+00"), ("{:d}", "2")],
)
def test_numbers_are_written_in_their_cells_and_can_be_read(form, text):
    found = ph.heatmap([[0, 1], [2, np.nan]], cmap="gray", cell_text=form, **AS_GIVEN)
    written = {each.get_position(): each for each in found.ax.texts if each.get_text()}
    assert set(written) == {(0, 0), (1, 0), (0, 1)}
    assert (written[0, 1].get_text(), written[0, 1].get_color()) == (text, "black")
    assert written[0, 0].get_color() == "white"


def test_a_table_of_text_is_matched_by_label_and_follows_the_gaps():
    names = pd.DataFrame({column: X.index + f" ${column}$" for column in X}, X.index)
    found = ph.heatmap(X, cell_text=names.iloc[::-1, ::-1], row_split=GENES["kind"], col_k=2)
    wanted = {
        names.iat[i, j]: (x, y)
        for i, y in enumerate(found.row_positions)
        for j, x in enumerate(found.col_positions)
    }
    assert {t.get_text(): t.get_position() for t in found.ax.texts if t.get_text()} == wanted
    assert dict(zip(ticks_of(found.ax, "y"), found.ax.get_yticks(), strict=True)) == dict(
        zip(X.index, found.row_positions, strict=True)
    )
    assert_stays_text(found.figure, "$sample0$")


@pytest.mark.parametrize("angle", [0, 45, 270, 315])
def test_the_angle_of_the_columns_labels(angle):
    found = ph.heatmap(X, col_angle=angle)
    assert {each.get_rotation() for each in found.ax.get_xticklabels()} == {angle}
    assert_fits_a_page(found.figure)
    if angle % 90 == 0:
        assert_fit(found.figure, found.ax.get_xticklabels(), "x")


@pytest.mark.parametrize("figsize", [None, (9, 9)])
def test_the_sizes_of_cells_and_trees(figsize):
    found = ph.heatmap(X, cell_size=(30, 11), tree_size=(20, 40), row_k=3, figsize=figsize)
    steps = [np.ptp(found.ax.get_xlim()), np.ptp(found.ax.get_ylim())]
    assert points_of(found.ax) / steps == pytest.approx([30, 11], rel=0.01)
    trees = points_of(found.axes["row_tree"])[0], points_of(found.axes["col_tree"])[1]
    assert trees == pytest.approx((20, 40))
    assert figsize in (None, tuple(found.figure.get_size_inches()))
    assert_fits_a_page(found.figure)


def test_a_tree_of_size_0_still_gives_the_order():
    found = ph.heatmap(X, tree_size=0, legend=False, row_annotations=GENES)
    assert found.row_order.tolist() == ph.heatmap(X).row_order.tolist()
    assert (set(found.axes), found.colorbar, legends_of(found.ax)) == (
        {"cells", "row_annotations"},
        None,
        {},
    )


@pytest.mark.parametrize("like", ["pheatmap", "heatmap"])
def test_each_slice_has_its_title_and_its_own_tree(like):
    found = ph.heatmap(X, like, row_split=GENES["kind"][::-1] + " genes", cluster_slices=False)
    assert found.row_groups.equals((GENES["kind"] + " genes").rename("group"))
    titles = {t.get_text(): t.get_position()[1] for t in found.axes["row_titles"].texts}
    assert titles == pytest.approx(
        pd.Series(found.row_positions, X.index).groupby(found.row_groups).mean().to_dict()
    )
    assert list(titles) == ["a genes", "b genes", "c genes"]
    for kind, lines in zip(
        "abc",
        sorted(found.axes["row_tree"].collections, key=lambda c: c.get_segments()[0][0, 1]),
        strict=True,
    ):
        is_member = (GENES["kind"] == kind).to_numpy()
        alone = ph.heatmap(X[is_member], like)
        assert found.data.index.intersection(X.index[is_member], sort=False).equals(
            alone.data.index
        )
        tips = {start[1] for start, _ in lines.get_segments() if start[0] == 0}
        assert tips == set(found.row_positions[is_member])


def test_the_slices_of_a_dist_keep_its_diagonal():
    found = ph.heatmap(ph.dist(X), row_split=GENES["kind"])
    assert not np.diag(found.data).any()
    *within, above = (each.get_segments() for each in found.axes["col_tree"].collections)
    roots = {(lines[-1][:, 0].mean(), lines[-1][0, 1]) for lines in within}
    assert len(roots) == 3
    assert all(any(np.allclose(root, stem[0]) for stem in above) for root in roots)


def test_gaps_at_positions():
    found = ph.heatmap(X, row_gaps=[2, 5], col_gaps=3, **AS_GIVEN)
    assert np.flatnonzero(np.diff(found.row_positions) > 1.01).tolist() == [1, 4]
    assert np.flatnonzero(np.diff(found.col_positions) > 1.01).tolist() == [2]


def test_breaks_and_centres():
    three = ["blue", "white", "firebrick3"]
    blue, white, red = ph.r_colors(three)
    steps = colours_of([-5, 0, 1, 1.5, 10, 11, 999], cmap=three, breaks=[0, 1, 10, 100])
    assert steps == [blue, blue, blue, white, white, red, red]
    greys = ["black", "#808080", "white"]
    for options in (
        {"breaks": [0, 1, 101], "like": "heatmap.2"},
        {"limits": (0, 101), "center": 1},
    ):
        found = colours_of([0, 0.5, 1, 51, 101], cmap=greys, **options)
        assert [int(each[1:3], 16) for each in found] == pytest.approx(
            [0, 64, 128, 192, 255], abs=1.5
        )
    norm = ph.heatmap([[-1, 4]], center=0).colorbar.norm
    assert (norm.vmin, norm.vmax) == (-4, 4)


def test_the_colour_of_missing_values():
    assert colours_of([0, 1, np.nan], na_color="grey90")[2] == "#e5e5e5"


@pytest.mark.parametrize("dtype", [object, "category", "string"])
def test_a_table_of_categories(dtype):
    x = pd.DataFrame({"u": ["gain", "loss", None], "v": ["loss", "none", "gain"]}).astype(dtype)
    found = ph.heatmap(
        x, legend_title="CNV", cmap={"gain": "red", "loss": "blue", "none": "grey90"}
    )
    legends = legends_of(found.ax)
    assert (legends["CNV"], found.colorbar) == (
        {"gain": "#ff0000", "loss": "#0000ff", "none": "#e5e5e5"},
        None,
    )
    assert pixels_at(found.ax, [(0, 0), (1, 0), (0, 2)]) == [
        "#ff0000",
        "#0000ff",
        legends[""]["missing"],
    ]
    assert found.data["v"].tolist() == ["loss", "none", "gain"]


def test_true_and_false_are_clustered_as_numbers_and_drawn_as_categories():
    found = ph.heatmap(X > 3)
    assert found.row_order.tolist() == ph.heatmap((X > 3) * 1).row_order.tolist()
    legend = legends_of(found.ax)[""]
    drawn = pixels_at(found.ax, [(found.col_positions[0], y) for y in found.row_positions])
    assert drawn == [legend[str(each)] for each in X["sample0"] > 3]


def test_an_array_of_true_and_false_numbers_its_rows_from_1():
    assert ticks_of(ph.heatmap(np.eye(2, dtype=bool), **AS_GIVEN).ax, "y") == ["1", "2"]


def test_a_few_labels_among_blanks_are_moved_apart_on_leader_lines():
    x, marked = expression(2000)[0], [3, 4, 5, 6, 900, 1998, 1999]
    labels = pd.Series(x.index[marked], marked).reindex(range(2000)).tolist()
    found = ph.heatmap(x, row_labels=labels, **AS_GIVEN)
    assert ticks_of(found.ax, "y") == x.index[marked].tolist()
    assert_fit(found.figure, found.ax.get_yticklabels(), "y")
    leaders = found.ax.child_axes[0].collections[0].get_segments()
    assert [(line[0, 1], line[-1, 1]) for line in leaders] == list(
        zip(marked, found.ax.get_yticks(), strict=True)
    )


def test_a_heatmap_fits_a_journals_column():
    found = ph.heatmap(expression(25, 13)[0], figsize=(3.4, 3.4))
    assert points_of(found.ax).min() > 1.6 * 72
    for axis, count in (("x", 13), ("y", 25)):
        labels = getattr(found.ax, f"get_{axis}ticklabels")()
        assert (len(labels), labels[0].get_size() > 5) == (count, True)
        assert_fit(found.figure, labels, axis)
    assert found.colorbar.ax.get_yticklabels()[0].get_size() < 1.2 * labels[0].get_size()
    assert_fits_a_page(found.figure)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "options"),
    [
        ((300, 4), {}),
        ((90, 4), {"figsize": (3, 3)}),
        ((32, 11), {"figsize": (2, 1.8)}),
        ((4, 60), {"figsize": (3, 6)}),
        ((20, 30), {"figsize": (4, 4), "cell_text": True}),
    ],
)
def test_advice_on_size_works(shape, options):
    x = expression(*shape)[0]
    with pytest.warns(ph.InputWarning, match="left out") as caught:
        ph.heatmap(x, **options)
    size = eval(re.search(r"figsize=(\(.*?\))", str(caught[-1].message))[1])
    assert len(ticks_of(ph.heatmap(x, **options | {"figsize": size}).ax, "y")) == len(x)


@pytest.mark.parametrize(
    ("limits", "arrows"), [((1, 3), "min"), ((0, 2), "max"), ((1, 2), "both"), ((0, 3), "neither")]
)
def test_the_colour_bar_has_an_arrow_at_each_end_that_values_pass(limits, arrows):
    assert ph.heatmap([[0, 1], [2, 3]], limits=limits).colorbar.extend == arrows


def test_no_impossible_size_is_advised():
    with pytest.warns(ph.InputWarning, match=r"left out\. To leave them out"):
        ph.heatmap(np.ones((20_000, 2)), **AS_GIVEN)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"row_split": 2, "row_k": 2}, "row_k or row_split, not both"),
        ({"row_split": 13}, "row_split must be a whole number from 1 to 12"),
        ({"row_split": GENES["kind"], "row_tree": ph.hclust(ph.dist(X))}, "a tree of its own"),
        ({"col_split": ["a"] * 5 + [None]}, "'sample5' has no group"),
        ({"row_gaps": [40]}, "row_gaps must be"),
        ({"breaks": [1, 1]}, "rising numbers"),
        ({"breaks": [1, 2], "center": 0}, "leave out center"),
        ({"limits": (1, 2), "center": 0}, "between the limits"),
        ({"cell_text": "%q"}, "cannot write"),
        ({"cell_text": [["a"]]}, "12 rows and 6 columns"),
        ({"cell_size": (1, 2, 3)}, "a width and a height"),
        ({"font_size": 0}, "font_size must be a size in points"),
        ({"col_angle": np.inf}, "in degrees"),
        ({"na_color": "greyish"}, "not a colour that matplotlib or R knows"),
    ],
    ids=lambda each: " ".join(each) if isinstance(each, dict) else "",
)
def test_bad_input_is_named_before_a_figure_opens(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.heatmap(X, **options)
    assert plt.get_fignums() == []
