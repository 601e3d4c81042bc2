import io
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex, to_rgb

import pyhclust as ph
from tests.plotting.drawn import (
    assert_fit,
    assert_fits_a_page,
    assert_stays_text,
    bars_of,
    expression,
    legends_of,
    pixels_at,
    ticks_of,
)
from tests.trees_of_every_type import chain

X, GENES, SAMPLES = expression(12)


def greys_at(ax, points):
    return [to_rgb(colour)[0] for colour in pixels_at(ax, points)]


@pytest.mark.slow
@pytest.mark.parametrize("like", ["pheatmap", "heatmap", "heatmap.2", "ComplexHeatmap"])
@pytest.mark.parametrize("most_shapes", [5000, 0])
def test_each_cell_and_bar_stands_at_its_labels(monkeypatch, like, most_shapes):
    monkeypatch.setattr("pyhclust.plotting.parts._cells._MOST_SHAPES", most_shapes)
    looks = {"cmap": "gray", "limits": (-3, 13), "row_k": 3, "col_k": 2}
    found = ph.heatmap(X, like, "none", None, None, GENES[::-1], SAMPLES[::-1], **looks)
    ax, rows, columns = found.ax, ticks_of(found.ax, "y"), ticks_of(found.ax, "x")
    assert (rows, columns) == (
        X.index[found.row_order].tolist(),
        X.columns[found.col_order].tolist(),
    )
    assert ax.yaxis_inverted()
    greys = greys_at(ax, [(x, y) for y in ax.get_yticks() for x in ax.get_xticks()])
    np.testing.assert_allclose(greys, np.ravel(X.loc[rows, columns] + 3) / 16, atol=0.01)
    for known, names, points in (
        (GENES["kind"], rows, [(1.15 * (like == "pheatmap"), y) for y in ax.get_yticks()]),
        (SAMPLES["treated"], columns, [(x, 0) for x in ax.get_xticks()]),
    ):
        expected = known[names].map(legends_of(ax)[known.name]).tolist()
        assert pixels_at(bars_of(ax, known.name), points) == expected
    assert_fits_a_page(found.figure)


@pytest.mark.parametrize("like", ["pheatmap", "heatmap"])
def test_gaps_and_the_tree_follow_the_cut(like):
    tree = ph.hclust(ph.dist(X[::-1]))
    found = ph.heatmap(X, like, row_tree=tree, col_tree=False, row_k=3)
    groups, rows = ph.cutree(tree, 3), found.ax.get_yticks()
    assert found.row_groups.to_dict() == groups.to_dict()
    drawn = groups[ticks_of(found.ax, "y")].to_numpy()
    assert (np.diff(rows) > 1.01).tolist() == (np.diff(drawn) != 0).tolist()
    branches, numbers = found.axes["row_tree"], found.axes["row_titles"]
    assert {text.get_text(): text.get_position()[1] for text in numbers.texts} == {
        str(group): rows[drawn == group].mean() for group in (1, 2, 3)
    }
    stems = {
        start[1]: end[0] for start, end in branches.collections[0].get_segments() if start[0] == 0
    }
    first_merges = ph.cophenetic(tree).to_frame().replace(0, np.nan).min()
    assert stems == dict(zip(rows, first_merges[ticks_of(found.ax, "y")], strict=True))
    assert branches.get_ylim() == found.ax.get_ylim()


def test_missing_cells_are_grey_and_in_the_legend():
    found = ph.heatmap(X.mask(np.eye(12, 6, dtype=bool)), row_tree=False, col_tree=False)
    grey = legends_of(found.ax)[""]["missing"]
    assert [each == grey for each in pixels_at(found.ax, [(0, 0), (1, 1), (0, 1)])] == [1, 1, 0]
    assert legends_of(ph.heatmap(X).ax) == {}


def test_z_scores_are_centred_on_the_colour_bar():
    found = ph.heatmap(X, scale="row")
    np.testing.assert_allclose(found.data.std(axis=1), 1)
    greatest = found.data.abs().max(axis=None)
    assert found.ax.child_axes[-1].get_ylim() == (-greatest, greatest)
    assert found.ax.texts[0].get_text() == "z-score"


def test_numbers_get_a_gradient_and_group_numbers_do_not():
    known = pd.DataFrame({"group": [1, 2, 3] * 2, "age": [20, 30, 40, 50, 60, 70]}, X.columns)
    colours = {"age": ["black", "white"], "group": {1: "red", 2: "green", 3: "blue"}}
    ax = ph.heatmap(X, col_tree=False, col_annotations=known, annotation_colors=colours).ax
    assert legends_of(ax) == {"group": {str(k): to_hex(v) for k, v in colours["group"].items()}}
    greys = greys_at(bars_of(ax, "age"), [(x, 0) for x in range(6)])
    np.testing.assert_allclose(greys, np.linspace(0, 1, 6), atol=0.01)


def test_a_dist_has_one_tree_and_one_legend_for_both_sides():
    d = ph.dist(X.T)
    found = ph.heatmap(d, row_annotations=SAMPLES, col_annotations=SAMPLES)
    assert found.row_tree == found.col_tree == ph.hclust(ph.dist(X.T))
    assert found.data.equals(d.to_frame().iloc[found.row_order, found.row_order])
    assert len(found.ax.artists) == 1


@pytest.mark.slow
def test_150_rows_keep_their_labels_on_a_page():
    x, genes, samples = expression(150)
    found = ph.heatmap(x, row_annotations=genes, col_annotations=samples, title="A title", row_k=3)
    assert len(found.ax.get_yticklabels()) == 150
    assert_fit(found.figure, found.ax.get_yticklabels(), "y")
    assert_fits_a_page(found.figure)


@pytest.mark.slow
def test_20000_rows_are_averaged_into_a_small_pdf():
    x = np.random.default_rng(0).normal(size=(20_000, 100))
    with pytest.warns(ph.InputWarning, match="20,000 rows.*row_labels=False"):
        found = ph.heatmap(x, row_tree=ph.from_linkage(balanced(20_000)), col_tree=False)
    means = x[found.row_order].reshape(2000, 10, 100).mean(axis=1)
    np.testing.assert_allclose(found.ax.images[0].get_array(), means, atol=1e-12)
    found.figure.savefig(pdf := io.BytesIO(), format="pdf")
    assert len(pdf.getvalue()) < 500_000


def balanced(n):
    sizes, rows = [1] * n, []
    for merge in range(n - 1):
        sizes.append(sizes[2 * merge] + sizes[2 * merge + 1])
        rows.append([2 * merge, 2 * merge + 1, merge + 1, sizes[-1]])
    return rows


def test_labels_and_titles_stay_text():
    x = pd.DataFrame([[1, 2], [3, 5]], [r"$\row$", "b"], [r"$\column$", "d"])
    figure = ph.heatmap(x, title=r"$\title$", legend_title=r"$\legend$").figure
    for name in ("row", "column", "title", "legend"):
        assert_stays_text(figure, rf"$\{name}$")


def test_a_constant_row_is_named_and_the_advice_works():
    x = X.copy()
    x.loc["gene3"] = 0
    for options in ({"scale": "row"}, {"metric": "correlation"}):
        with pytest.raises(
            ph.InputError, match=r"'gene3' has one value.*x\[x.nunique\(axis=1\) > 1\]"
        ):
            ph.heatmap(x, **options)
        assert len(ph.heatmap(x[x.nunique(axis=1) > 1], **options).row_order) == 11
    with pytest.warns(ph.InputWarning, match="'gene3'.*drawn as missing"):
        assert ph.heatmap(x, "heatmap").data.loc["gene3"].isna().all()


def test_one_row_needs_no_tree():
    found = ph.heatmap(X[:1])
    assert (found.row_tree, found.row_order.tolist(), len(found.col_tree.leaves)) == (None, [0], 6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"like": "seaborn"}, "Unknown like"),
        ({"scale": True}, "Unknown scale"),
        ({"col_annotations": GENES}, "col_annotations is matched by label.*'sample0'"),
        ({"row_tree": chain(5)}, "tree has 5 objects"),
        ({"row_tree": 3}, "row_tree must be a tree"),
        ({"row_tree": False, "row_k": 2}, "row_k cuts a tree"),
        ({"limits": (2, -2)}, "limits must be the least and the greatest"),
        ({"cmap": "rainbo"}, "not one of matplotlib's colormaps"),
    ],
    ids=lambda each: next(iter(each)) if isinstance(each, dict) else "",
)
def test_bad_input_is_named_before_a_figure_opens(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.heatmap(X, **options)
    assert plt.get_fignums() == []


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["constrained", None])
def test_each_of_two_panels_keeps_the_labels_that_fit(layout):
    x, genes, _ = expression(30, 12)
    figure, axes = plt.subplots(1, 2, figsize=(9, 5), layout=layout)
    drawn = [ph.heatmap(x, row_annotations=genes, ax=ax) for ax in axes]
    for found in drawn:
        assert ticks_of(found.ax, "x") == found.data.columns.tolist()
        figure.canvas.draw()
        boxes = [label.get_window_extent() for label in found.ax.get_xticklabels()]
        assert all(left.x1 <= right.x0 + 0.5 for left, right in pairwise(boxes))
    sizes = [ax.get_xticklabels()[0].get_size() for ax in axes]
    assert sizes[0] == pytest.approx(sizes[1], rel=0.1)


@pytest.mark.filterwarnings("ignore:constrained_layout not applied")
def test_a_figure_too_small_for_its_legends_says_so():
    with pytest.warns(UserWarning, match="no room for the cells"):
        ph.heatmap(X, row_annotations=GENES, row_labels=False, col_labels=False, figsize=(1.2, 1.2))
