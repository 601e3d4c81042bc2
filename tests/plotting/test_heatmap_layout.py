"""Where the parts of a heatmap stand, and the boxes that are added to a dendrogram."""

import re
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.colors import to_hex
from matplotlib.legend import Legend
from matplotlib.transforms import Bbox

import pyhclust as ph
from tests.plotting.drawn import assert_fits_a_page, expression, legends_of, texts_of

X, GENES, SAMPLES = expression(12)
TREE = ph.hclust(ph.dist(X))
FULL = {"row_annotations": GENES, "col_annotations": SAMPLES, "title": "Genes", "xlabel": "Sample"}
FULL |= {"row_split": GENES["kind"], "col_k": 2, "slice_titles": "Kind {}"}
PARTS = ("labels", "tree", "annotations", "titles")
SIDES = st.fixed_dictionaries(
    {f"row_{part}": st.sampled_from(["left", "right"]) for part in PARTS}
    | {f"col_{part}": st.sampled_from(["top", "bottom"]) for part in PARTS}
    | {"legends": st.sampled_from(["left", "right", "top", "bottom"])}
)


def boxes_of(found):
    """Of each part on the page."""
    found.figure.canvas.draw()
    ax, boxes = found.ax, {name: each.bbox for name, each in found.axes.items()}
    texts = {"row_labels": ax.get_yticklabels(), "col_labels": ax.get_xticklabels()}
    texts |= {"title": [ax.title], "xlabel": [ax.xaxis.label], "legends": ax.findobj(Legend)}
    for name, axis in (("row_annotations", "x"), ("col_annotations", "y")):
        texts[f"{name} names"] = getattr(found.axes[name], f"get_{axis}ticklabels")()
    boxes |= {k: Bbox.union([e.get_window_extent() for e in each]) for k, each in texts.items()}
    boxes["legends"] = Bbox.union([boxes["legends"], boxes.pop("colorbar")])
    return boxes


@pytest.mark.slow
@settings(max_examples=12)
@given(sides=SIDES)
def test_each_part_stands_on_its_side_and_covers_no_other(sides):
    found = ph.heatmap(X, **FULL, sides=sides)
    boxes = boxes_of(found)
    cells = boxes["cells"]
    for part, side in sides.items():
        box = boxes[part]
        gaps = {"left": cells.x0 - box.x1, "right": box.x0 - cells.x1}
        assert (gaps | {"top": box.y0 - cells.y1, "bottom": cells.y0 - box.y1})[side] >= 0, part
    for (first, a), (second, b) in combinations(boxes.items(), 2):
        assert not a.padded(-0.5).overlaps(b), (first, second)
    for name, axis in (("row_tree", "x"), ("col_tree", "y")):  # the leaves face the cells
        start, stop = getattr(found.axes[name], f"get_{axis}lim")()
        assert (start < stop) == (sides[name] in ("right", "top"))
    assert_fits_a_page(found.figure)
    plt.close(found.figure)


@pytest.mark.parametrize("layout", [None, "constrained"])
def test_heatmaps_in_given_axes_neither_clip_nor_overlap(layout):
    figure, axes = plt.subplots(1, 2, figsize=(10, 5), layout=layout)
    x = X.add_prefix("a rather long name of ", axis=0)
    for ax, side in zip(axes, ("right", "left"), strict=True):
        ph.heatmap(x, ax=ax, col_annotations=SAMPLES, title="Genes", sides={"legends": side})
    assert_fits_a_page(figure)
    assert not axes[0].get_tightbbox().overlaps(axes[1].get_tightbbox())


def test_labels_smaller_than_font_size_are_announced_with_a_size_that_holds_them():
    x = expression(120)[0]
    with pytest.warns(ph.InputWarning, match="rows do not fit at this font_size") as caught:
        ph.heatmap(x, font_size=14)
    figsize = eval(re.search(r"figsize=(\(.*?\))", str(caught[0].message))[1])
    assert ph.heatmap(x, font_size=14, figsize=figsize).ax.get_yticklabels()[0].get_size() == 14


@pytest.mark.parametrize(
    ("given", "rows", "columns"),
    [
        ("$C{}$ {0}", ["$Ca$ {0}", "$Cb$ {0}", "$Cc$ {0}"], ["$C1$ {0}", "$C2$ {0}"]),
        ({"row": {"b": "second"}, "col": False}, ["a", "second", "c"], None),
        ({"col": ["left", "right"]}, ["a", "b", "c"], ["left", "right"]),
    ],
)
def test_the_titles_of_slices(given, rows, columns):
    split = {"row_split": GENES["kind"], "col_split": 2, "cluster_slices": False}
    axes = ph.heatmap(X, **split, slice_titles=given).axes
    assert texts_of(axes["row_titles"]) == rows
    assert (texts_of(axes["col_titles"]) if "col_titles" in axes else None) == columns


def test_gaps_have_their_size_and_each_block_its_frame():
    found = ph.heatmap(X, row_k=3, col_k=2, gap_size=(12, 3), frame=True)
    found.figure.canvas.draw()
    first, second, third, *others = (each.get_window_extent() for each in found.ax.patches)
    points = np.array([second.x0 - first.x1, first.y0 - third.y1]) * 72 / found.figure.dpi
    assert (len(others), list(points)) == (3, pytest.approx([12, 3], rel=0.08))


def colours_at_the_leaves(found):
    stems = [
        (line[0, 1], to_hex(colour))
        for lines in found.axes["row_tree"].collections
        for line, colour in zip(lines.get_segments(), lines.get_colors(), strict=True)
        if line[0, 0] == 0
    ]
    return [colour for _, colour in sorted(stems)]


@pytest.mark.parametrize("like", ["pheatmap", "heatmap.2"])
def test_branches_are_coloured_by_a_cut_or_as_their_slices_bar(like):
    found = ph.heatmap(X, like, color_branches={"row": 4}, row_annotations=GENES)
    colours = colours_at_the_leaves(found)
    assert ph.adjusted_rand(colours, ph.cutree(TREE, 4).to_numpy()[found.row_order]) == 1
    assert not set(colours) & set(legends_of(found.ax)["kind"].values())
    found = ph.heatmap(X, like, row_split=GENES["kind"], row_annotations=GENES, color_branches=True)
    expected = GENES["kind"].iloc[found.row_order].map(legends_of(found.ax)["kind"])
    assert colours_at_the_leaves(found) == list(expected)


def test_a_chart_shows_the_values_in_the_order_of_the_figure():
    known = GENES.assign(length=GENES["length"].mask(GENES.index == "gene3") - 0.4)
    for style in ("bar", "points"):
        found = ph.heatmap(X, row_annotations=known, annotation_styles={"length": style})
        (chart,) = found.axes["row_annotations"].child_axes
        if style == "bar":
            drawn = [path.vertices[1] + [0, 0.4] for path in chart.collections[0].get_paths()]
        else:
            drawn = chart.lines[0].get_xydata()
        values = known["length"].iloc[found.row_order].reset_index(drop=True)
        np.testing.assert_allclose(drawn, np.column_stack([values, values.index])[values.notna()])
        assert list(chart.lines[-1].get_ydata()) == list(values.index[values.isna()])
        assert (chart.get_ylim(), list(legends_of(found.ax))) == (found.ax.get_ylim(), ["kind"])


def test_a_list_picks_the_legends():
    found = ph.heatmap(X, row_annotations=GENES, col_annotations=SAMPLES, legend=["length", "kind"])
    assert (list(legends_of(found.ax)), found.colorbar) == (["kind"], None)
    assert (
        ph.heatmap(X, row_annotations=GENES, legend=["length", "cells"]).colorbar.vmax
        == X.max().max()
    )


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sides": {"row_labels": "top"}}, "Unknown side for row_labels 'top'. Use 'left' or"),
        ({"sides": {"names": "left"}}, "Unknown part in sides 'names'"),
        ({"sides": "left"}, "sides must be a dict"),
        ({"legend": ["sex"]}, "legend names 'sex', but the legends are 'cells'"),
        ({"row_k": 2, "slice_titles": "Cluster"}, "needs {} where"),
        ({"row_k": 2, "slice_titles": ["one"]}, "a title for each of 2 slices"),
        ({"color_branches": 7}, "6 columns cannot make 7 groups.*{'row': 7}"),
        ({"row_split": GENES["kind"], "color_branches": 2}, "color_branches=True"),
        ({"annotation_styles": {"age": "bar"}}, "names 'age'"),
        ({"row_annotations": GENES, "annotation_styles": {"kind": "bar"}}, "needs numbers"),
    ],
)
def test_what_is_refused(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.heatmap(X, **options)


@pytest.mark.parametrize(
    "option", [{"gap_size": 3}, {"slice_titles": False}, {"color_branches": True}]
)
def test_what_has_no_effect_is_said(option):
    with pytest.warns(ph.InputWarning, match=f"{next(iter(option))} was ignored"):
        ph.heatmap(X, **option)


@pytest.mark.parametrize("orientation", ["top", "left", "circular"])
def test_added_boxes_are_those_that_plot_would_draw(orientation):
    def corners(ax):
        return [patch.get_verts().round(3).tolist() for patch in ax.patches]

    expected = corners(ph.plot(TREE, 5, box_color="red", orientation=orientation, legend=False))
    ax = ph.plot_boxes(ph.plot(TREE, orientation=orientation), TREE, 5, which=[4, 2], color="red")
    assert corners(ax) == [expected[1], expected[3]]
    assert len(ph.plot_boxes(ax, TREE, h=TREE.height[-2]).patches) == 4


def test_boxes_need_the_drawn_tree():
    with pytest.raises(ph.InputError, match="Another tree is drawn"):
        ph.plot_boxes(ph.plot(TREE), ph.diana(X), 2)
    with pytest.raises(ph.InputError, match="the Axes that plot returned"):
        ph.plot_boxes(plt.subplots()[1], TREE, 2)
    with pytest.raises(ph.InputError, match="which must be a whole number from 1 to 2"):
        ph.plot_boxes(ph.plot(TREE), TREE, 2, which=3)
