import io
import re
from itertools import pairwise

import matplotlib.pyplot as plt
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
    bars_of,
    expression,
    legends_of,
    pixels_at,
    texts_of,
    tick_colours,
    ticks_of,
)
from tests.trees_of_every_type import BUILDERS, X, chain

ORIENTATIONS = ["top", "bottom", "left", "right"]

pytestmark = pytest.mark.filterwarnings("ignore:Glyph .* missing from")


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_chain_of_20000_whole_and_truncated():
    tree = chain(20_000)
    with pytest.warns(ph.InputWarning, match="labels of 20,000 objects"):
        ax = ph.plot(tree, k=3)
    ax.figure.savefig(io.BytesIO())
    assert (len(ax.collections[0].get_segments()), ax.get_xticklabels()) == (3 * 19_999, [])
    tips = [text.get_text() for text in ph.plot(tree, truncate=3).get_xticklabels()]
    assert tips == ["(19,998)", "leaf 19998", "leaf 19999"]


def clustered(n):
    x, genes, _ = expression(n)
    return ph.hclust(ph.dist(x), "ward.D2"), genes


@pytest.mark.slow
@pytest.mark.parametrize("orientation", ["top", "left"])
def test_150_leaves_with_bars_and_legends_fit_a_page(orientation):
    tree, genes = clustered(150)
    ax = ph.plot(tree, 3, annotations=genes, orientation=orientation)
    axis = "x" if orientation == "top" else "y"
    assert ticks_of(ax, axis) == tree.labels[tree.leaves].tolist()
    assert_fit(ax.figure, getattr(ax, f"get_{axis}ticklabels")(), axis)
    assert_fits_a_page(ax.figure)


def test_labels_that_do_not_fit_are_announced_and_the_advice_works():
    tree, _ = clustered(300)
    with pytest.warns(ph.InputWarning, match="labels of 300 objects.*labels=False") as caught:
        ax = ph.plot(tree)
    assert (ticks_of(ax, "x"), ax.get_xlabel()) == ([], "300 objects")
    assert_fits_a_page(ax.figure)
    inches = int(re.search(r"(\d+) inches wide", str(caught[0].message))[1])
    assert len(ticks_of(ph.plot(tree, figsize=(inches, 5)), "x")) == 300
    assert ph.plot(tree, labels=False).get_xlabel() == ""


def test_labels_are_kept_on_a_callers_axes():
    assert len(ticks_of(ph.plot(clustered(80)[0], ax=plt.subplots()[1]), "x")) == 80


LINEAGE = "k__Bacteria; p__Firmicutes; c__Clostridia; o__Clostridiales; f__Lachnospiraceae"


@pytest.mark.parametrize(
    "pattern",
    [
        LINEAGE + "; g__{}",
        "{} " + LINEAGE,
        LINEAGE + " {} " + LINEAGE,
        "{}" + LINEAGE + "{}" + LINEAGE + "{}",
    ],
)
def test_long_labels_stay_distinct(pattern):
    parts = [(i % 2, i // 2 % 8, i // 16) if pattern.count("{") > 1 else (i,) for i in range(32)]
    names = ticks_of(
        ph.plot(clustered(32)[0], labels=[pattern.format(*each) for each in parts]), "x"
    )
    assert len(set(names)) == 32
    assert max(map(len, names)) <= 55
    assert any("[" in name for name in names) == (pattern.count("{") > 1)


@pytest.mark.parametrize(
    "palette", [None, ["red", "blue"], ["red", "green", "blue"], "Set2"], ids=str
)
@pytest.mark.filterwarnings("ignore:The palette has too few")
def test_neighbouring_groups_differ_in_colour(palette):
    tree, _ = clustered(60)
    groups = ph.cutree(tree, 25).to_numpy()[tree.leaves]
    colours = tick_colours(ph.plot(tree, 25, palette=palette), "x")
    assert [a == b for a, b in pairwise(colours)] == [a == b for a, b in pairwise(groups)]


def test_any_partition_is_matched_by_label_and_gets_a_legend():
    tree, _ = clustered(12)
    groups = pd.Series(["odd", "even"] * 6, tree.labels)[::-1]
    palette = {"odd": "#ff0000", "even": "#0000ff"}
    ax = ph.plot(tree, groups=groups, palette=palette)
    assert tick_colours(ax, "x") == groups[ticks_of(ax, "x")].map(palette).tolist()
    assert legends_of(ax) == {"Group": palette}
    with pytest.raises(ph.InputError, match="no colour for 'even'"):
        ph.plot(tree, groups=groups, palette={"odd": "red"})


@pytest.mark.slow
@pytest.mark.parametrize("orientation", ORIENTATIONS)
def test_bars_and_leaves_show_each_objects_own_value(orientation):
    tree, genes = clustered(12)
    genes = genes.assign(kind=np.random.default_rng(0).permutation(genes["kind"]))[::-1]
    ax = ph.plot(tree, color_by=genes["kind"], annotations=genes, orientation=orientation)
    axis = "x" if orientation in ("top", "bottom") else "y"
    expected = genes["kind"][ticks_of(ax, axis)].map(legends_of(ax)["kind"]).tolist()
    points = [(leaf, 0) if axis == "x" else (0, leaf) for leaf in range(12)]
    assert tick_colours(ax, axis) == pixels_at(bars_of(ax, "kind"), points) == expected
    assert len(set(expected)) == 3
    assert_fits_a_page(ax.figure)


def test_modules_named_after_colours_have_them():
    modules = pd.Series(["turquoise", "blue", "grey"], name="module")
    ax = ph.plot(ph.hclust(ph.dist([0, 1, 3])), annotations=modules)
    assert legends_of(ax)["module"] == dict(zip(modules, ph.r_colors(modules), strict=True))


def test_the_cut_and_the_boxes():
    tree = ph.hclust(ph.dist([10, 0, 30, 11, 2]))  # merges at 1, 2, 11 and 30
    ax = ph.plot(tree, h=5, boxes=True)
    assert list(ax.lines[0].get_ydata()) == [5, 5]
    bounds = [(-0.4, 0, 0.8, 5), (0.6, 0, 1.8, 5), (2.6, 0, 1.8, 5)]
    np.testing.assert_allclose([box.get_bbox().bounds for box in ax.patches], bounds)
    by_k = ph.plot(tree, k=3, boxes=True)
    assert (len(by_k.lines), by_k.patches[0].get_height()) == (0, 6.5)  # as rect.hclust
    assert ph.plot(tree, h=50).get_ylim()[1] > 50


def test_pvclust_shows_each_clusters_values_and_boxes_the_picked():
    found = ph.pvclust(ph.datasets.load("mtcars").iloc[:, :7], nboot=50, seed=1)
    ax = ph.plot(found, boxes=True, alpha=0.7, figsize=(12, 12))
    colours = legends_of(ax)["Support (%)"]
    for name in ("AU", "BP"):
        written = {t.xy[1]: t.get_text() for t in ax.texts if t.get_color() == colours[name]}
        values = (100 * found.edges[name.lower()]).map("{:.0f}".format)
        assert written == dict(zip(found.hclust.height[:-1], values[:-1], strict=True))
    sizes = sorted(map(len, ph.pvpick(found, 0.7).clusters))
    assert sorted(round(box.get_width()) for box in ax.patches) == sizes != []


def test_lines_follow_the_style():
    with plt.style.context(["dark_background", {"lines.linewidth": 3}]):
        lines = ph.plot(ph.hclust(ph.dist([0, 1, 3]))).collections[0]
    assert {to_hex(colour) for colour in lines.get_colors()} == {"#ffffff"}
    assert set(lines.get_linewidths()) == {2}


def test_linktrees_key_breaks_only_between_inequalities():
    places = np.array([0, 1, 3, 10, 14, 15.5])
    env = pd.DataFrame({f"nitrogen or so, {i}": places * i for i in range(1, 15)})
    tree = ph.linktree(ph.dist(places), env)
    ax = ph.plot(tree)
    inequality = r"nitrogen or so, \d+ [<>]= [\d.]+ \([<>]= [\d.]+\)"
    whole = rf"([A-Z]: | +or ){inequality}( or {inequality})*| +or \d+ more.*"
    lines = ax.get_title("left").splitlines()[1:]
    assert len(lines) > len(tree.splits)
    assert all(re.fullmatch(whole, line) for line in lines)
    assert_fits_a_page(ax.figure)
    assert ax.get_ylabel() == "B%"
    assert ph.plot(ph.unctree(ph.dist(places), heights="A%")).get_ylabel() == "A%"


def test_names_of_variables_and_categories_stay_text():
    known = pd.DataFrame({r"$\bad$ name": [r"_$\worse$", "b", "b"], r"$\number$": [0.5, 2, 3]})
    ax = ph.plot(ph.hclust(ph.dist([0, 1, 3])), annotations=known)
    for text in (r"$\bad$ name", r"_$\worse$", r"$\number$"):
        assert_stays_text(ax.figure, text)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"figsize": 5}, "figsize must be a width and a height"),
        ({"boxes": True}, "boxes needs groups"),
        ({"k": 2, "groups": [1, 1, 2]}, "k or groups"),
        ({"k": 2, "palette": ["red", "blurple"]}, "'blurple' is not a colour"),
        ({"annotations": ["a", "b"]}, "3 in all; got 2"),
        ({"annotations": list("abc"), "truncate": 2}, "truncate"),
        ({"color_by": list("abc"), "palette": ["red", "blue"]}, "3 categories.*2 colours"),
    ],
    ids=str,
)
def test_what_cannot_be_drawn_is_refused_before_a_figure_opens(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.plot(ph.hclust(ph.dist([0, 1, 3])), **options)
    assert plt.get_fignums() == []


@pytest.mark.parametrize("palette", [None, "Set2"])
def test_a_bar_of_the_groups_has_the_colours_of_their_branches(palette):
    tree = ph.hclust(ph.dist(expression(12)[0]))
    groups = ph.cutree(tree, k=3)
    known = pd.DataFrame({"module": groups, "other": 4 - groups})
    ax = ph.plot(tree, groups=groups, palette=palette, annotations=known)
    module, other = (
        pixels_at(bars_of(ax, "module"), [(x, y) for x in range(12)]) for y in (0, 1.15)
    )
    assert module == tick_colours(ax, "x")
    assert not set(other) & set(module)


def test_the_levels_of_a_multiindex_are_written_plainly():
    x = pd.DataFrame({"size": [0, 1, 5]}, pd.MultiIndex.from_product([["liver"], [1, 2, 3]]))
    assert ticks_of(ph.plot(ph.hclust(ph.dist(x))), "x") == ["liver, 3", "liver, 1", "liver, 2"]


def test_groups_that_are_also_a_bar_have_one_legend():
    x, genes, _ = expression(12)
    names = genes["kind"] + " genes"
    ax = ph.plot(ph.hclust(ph.dist(x)), groups=names, annotations=names)
    assert list(legends_of(ax)) == ["kind"]


@pytest.mark.parametrize(
    ("given", "wanted"),
    [("firebrick3", ["#cd2626"] * 3), (["r", "b"], ["#ff0000", "#0000ff", "#ff0000"])],
)
@pytest.mark.filterwarnings("ignore:The palette has too few")
def test_coloured_boxes_leave_the_tree_black(given, wanted):
    ax = ph.plot(ph.hclust(ph.dist([10, 0, 30, 11, 2])), 3, box_color=given, title="$Ward$")
    assert [to_hex(box.get_edgecolor()) for box in ax.patches] == wanted
    assert {*map(to_hex, ax.collections[0].get_colors()), *tick_colours(ax, "x")} == {"#000000"}
    assert_stays_text(ax.figure, "$Ward$")


def test_black_labels_and_no_legend():
    tree, genes = clustered(12)
    ax = ph.plot(tree, 3, color_by=genes["kind"], color_labels=False, legend=False)
    assert (set(tick_colours(ax, "x")), legends_of(ax)) == ({"#000000"}, {})
    assert len(set(map(to_hex, ax.collections[0].get_colors()))) == 4
    with pytest.raises(TypeError, match="For R's cex, use label_size"):
        ph.plot(tree, cex=0.5)


def test_pvclusts_edges_have_their_numbers():
    found = ph.pvclust(ph.datasets.load("mtcars").iloc[:, :7], nboot=5, seed=1)
    ax = ph.plot(found, figsize=(12, 12))
    grey = legends_of(ax)["Support (%)"]["edge number"]
    written = {t.get_text(): t.xy[1] for t in ax.texts if t.get_color() == grey}
    assert written == {str(edge): h for edge, h in enumerate(found.hclust.height[:-1], 1)}
