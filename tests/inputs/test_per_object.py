"""Every argument that has a value for each object is matched to the objects by the same rule."""

import inspect
import re
import warnings
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.plotting.drawn import ticks_of

LABELS = ["oak", "elm", "ash", "fir", "yew", "box"]
SHUFFLE = [4, 0, 5, 2, 1, 3]
GROUPS, NUMBERS, TEXTS = [1, 1, 2, 2, 2, 3], [4.0, 1.5, 9.0, 2.5, 7.0, 3.0], list("uvwxyz")
CELLS = np.random.RandomState(0).rand(6, 6) + np.array(GROUPS)[:, np.newaxis]

# For each argument: some values, and the call, on the objects `o`.
CALLS = {
    "adjusted_rand b": (
        GROUPS,
        lambda o, v: ph.adjusted_rand(pd.Series([1, 1, 2, 2, 2, 3], o.x.index), v),
    ),
    "cluster_stats alt_clustering": (
        GROUPS,
        lambda o, v: ph.cluster_stats(o.d, [1, 1, 2, 2, 2, 3], v).vi,
    ),
    "cluster_stats clustering": (GROUPS, lambda o, v: ph.cluster_stats(o.d, v).ch),
    "heatmap col_split": (GROUPS, lambda o, v: ph.heatmap(o.x, col_split=v)),
    "heatmap row_split": (GROUPS, lambda o, v: ph.heatmap(o.x, row_split=v)),
    "anosim_r groups": (GROUPS, lambda o, v: ph.anosim_r(v, o.d)),
    "anosim groups": (GROUPS, lambda o, v: ph.anosim(v, o.d).statistic),
    "catdes groups": (GROUPS, lambda o, v: ph.catdes(o.x, v, 1)["v_test"]),
    "indval groups": (GROUPS, lambda o, v: ph.indval(o.x, v, 2).indcls),
    "simper groups": (GROUPS, lambda o, v: ph.simper(o.x, v, 0)["average"]),
    "plot_profiles groups": (GROUPS, lambda o, v: ph.plot_profiles(o.x, v)),
    "as_dist labels": (TEXTS, lambda o, v: ph.as_dist(o.d, v).labels),
    "calinski_harabasz groups": (GROUPS, lambda o, v: ph.calinski_harabasz(v, o.d)),
    "daisy weights": (NUMBERS, lambda o, v: ph.daisy(o.x, "gower", weights=v)),
    "dist labels": (TEXTS, lambda o, v: ph.dist(o.x, labels=v).labels),
    "hclust members": (NUMBERS, lambda o, v: ph.hclust(o.d, "average", v).height),
    "heatmap col_annotations": (GROUPS, lambda o, v: ph.heatmap(o.x, col_annotations=v)),
    "heatmap col_labels": (TEXTS, lambda o, v: ph.heatmap(o.x, col_labels=v)),
    "heatmap row_annotations": (GROUPS, lambda o, v: ph.heatmap(o.x, row_annotations=v)),
    "heatmap row_labels": (TEXTS, lambda o, v: ph.heatmap(o.x, row_labels=v)),
    "identify groups": (GROUPS, lambda o, v: ph.identify(o.d, groups=v)["error"]),
    "kmeans centers": (GROUPS, lambda o, v: ph.kmeans(o.x, v, algorithm="Lloyd").centers),
    "linktree env": (GROUPS, lambda o, v: ph.linktree(o.d, v, simprof=False).groups),
    "plot annotations": (GROUPS, lambda o, v: ph.plot(o.tree, annotations=v)),
    "plot color_by": (GROUPS, lambda o, v: ph.plot(o.tree, color_by=v)),
    "plot groups": (GROUPS, lambda o, v: ph.plot(o.tree, groups=v)),
    "plot labels": (TEXTS, lambda o, v: ph.plot(o.tree, labels=v)),
    "plot_banner labels": (TEXTS, lambda o, v: ph.plot_banner(o.tree, labels=v)),
    "plot_clusters groups": (GROUPS, lambda o, v: ph.plot_clusters(o.x, v)),
    "plot_clusters labels": (TEXTS, lambda o, v: ph.plot_clusters(o.x, GROUPS, labels=v)),
    "plot_dendrite labels": (TEXTS, lambda o, v: ph.plot_dendrite(ph.dendrite(o.d), labels=v)[0]),
    "plot_silhouette labels": (TEXTS, lambda o, v: ph.plot_silhouette(ph.pam(o.d, 2), labels=v)),
    "plot_tanglegram labels": (TEXTS, lambda o, v: ph.plot_tanglegram(o.tree, o.tree, labels=v)[0]),
    "reorder weights": (NUMBERS, lambda o, v: ph.reorder(o.tree, v).order),
    "scale center": (NUMBERS, lambda o, v: ph.scale(o.x, center=v)),
    "scale scale": (NUMBERS, lambda o, v: ph.scale(o.x, scale=v)),
    "silhouette groups": (GROUPS, lambda o, v: ph.silhouette(v, o.d)),
    "sums_of_squares groups": (GROUPS, lambda o, v: ph.sums_of_squares(v, o.d)),
}
OF_GROUPS = [name for name, (values, _) in CALLS.items() if values is GROUPS]


def arguments_of_kind(kinds):
    functions = {name: f for name in ph.__all__ if inspect.isfunction(f := getattr(ph, name))}
    return {
        f"{name} {each.name}"
        for name, function in functions.items()
        for each in inspect.signature(function).parameters.values()
        if re.search(kinds, str(each.annotation))
    }


def objects(labels):
    x = pd.DataFrame(CELLS, labels, labels)
    return SimpleNamespace(x=x, d=(d := ph.dist(x)), tree=ph.hclust(d))


def outcome(name, given, labels=LABELS):
    """The values of a result, or the pixels of a figure."""
    result = CALLS[name][1](objects(labels), given)
    if not hasattr(result, "figure"):
        return np.ravel(result).tolist()
    result.figure.set_dpi(40)
    result.figure.canvas.draw()
    return hash(bytes(result.figure.canvas.buffer_rgba()))


def test_no_argument_is_forgotten():
    found = arguments_of_kind("GroupsLike|VariablesLike|VectorLike|LabelsLike")
    # The objects of a linkage matrix have no labels to match by, and `a` itself names its objects.
    # `prune` and `rotate` take the labels themselves.
    others = {"from_linkage labels", "adjusted_rand a", "prune leaves", "rotate order"}
    assert found - others == set(CALLS)
    assert arguments_of_kind("GroupsLike|VariablesLike") == {"adjusted_rand a", *OF_GROUPS}


@pytest.mark.slow
@pytest.mark.parametrize("name", CALLS)
def test_the_four_cases_of_the_rule(name):
    values = CALLS[name][0]
    expected, shuffled = outcome(name, values), pd.Series(values, LABELS).iloc[SHUFFLE]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "No recipe matches")
        assert outcome(name, shuffled.to_numpy()) != expected
    assert outcome(name, shuffled) == expected
    assert outcome(name, shuffled.to_frame("").reset_index(names="sample")) == expected
    with pytest.warns(ph.InputWarning, match="matched by position.*to_numpy.*set_index") as caught:
        assert outcome(name, pd.Series(values)) == expected
    assert len(caught) == 1
    repeated = [0, 0, 1, 1, 2, 2]
    with pytest.warns(ph.InputWarning, match="matched by position"):
        assert outcome(name, pd.Series(values), repeated) == outcome(name, values, repeated)


def results():
    x = objects(LABELS).x.iloc[SHUFFLE]
    return ph.kmeans(x, 3, seed=1), ph.pam(x, 3), ph.krcluster(ph.dist(x), 3, seed=1)


@pytest.mark.slow
@pytest.mark.parametrize("name", OF_GROUPS)
def test_a_result_stands_for_its_groups(name):
    for result in results():
        assert outcome(name, result) == outcome(name, result.groups[LABELS])


@pytest.mark.parametrize("score", [ph.choose_k, lambda *a: ph.clus_gap(*a, b=2, seed=1).table])
@pytest.mark.parametrize(
    "method",
    [
        lambda x, k: ph.kmeans(x, k, seed=1),
        lambda x, k: ph.pam(x, k),
        lambda x, k: ph.krcluster(ph.dist(x), k, seed=1),
    ],
)
def test_a_function_may_return_any_result_or_rs_list(score, method):
    x = objects(LABELS).x
    expected = score(x, lambda x, k: method(x, k).groups.tolist(), 3)
    assert score(x, method, 3).equals(expected)
    assert score(x, lambda x, k: {"cluster": method(x, k).groups, "k": k}, 3).equals(expected)


TREE_CALLS = {
    "as_hclust tree": lambda o, t: ph.as_hclust(t).merge,
    "compare a": lambda o, t: repr(ph.compare(t, o.tree)),
    "compare b": lambda o, t: repr(ph.compare(o.tree, t)),
    "cophenetic tree": lambda o, t: ph.cophenetic(t),
    "cutree tree": lambda o, t: ph.cutree(t, 3),
    "cutree_dynamic tree": lambda o, t: ph.cutree_dynamic(t, o.d, min_cluster_size=2),
    "describe tree": lambda o, t: ph.describe(t, o.d),
    "goodman_kruskal tree": lambda o, t: ph.goodman_kruskal(t, o.d).gamma,
    "heatmap col_tree": lambda o, t: ph.heatmap(o.x, col_tree=t, col_k=2).col_groups,
    "heatmap row_tree": lambda o, t: ph.heatmap(o.x, row_tree=t).row_order,
    "identify tree": lambda o, t: ph.identify(o.d, tree=t)["error"],
    "plot tree": lambda o, t: ticks_of(ph.plot(t), "x"),
    "plot_banner tree": lambda o, t: ticks_of(ph.plot_banner(t), "y"),
    "plot_tanglegram a": lambda o, t: ticks_of(ph.plot_tanglegram(t, o.tree)[0], "y"),
    "plot_tanglegram b": lambda o, t: ticks_of(ph.plot_tanglegram(o.tree, t)[2], "y"),
    "order_leaves tree": lambda o, t: ph.order_leaves(t, "olo", o.d).order,
    "plot_boxes tree": lambda o, t: len(ph.plot_boxes(ph.plot(t), t, 3).patches),
    "prune tree": lambda o, t: ph.prune(t, "elm").merge,
    "rotate tree": lambda o, t: ph.rotate(t, range(6, 0, -1)).order,
    "reorder tree": lambda o, t: ph.reorder(t, NUMBERS).order,
    "simprof tree": lambda o, t: ph.simprof(o.x, t, "euclidean", 1, permutations=99).groups,
    "subtrees tree": lambda o, t: ph.subtrees(t, 2)[1].labels,
    "to_linkage tree": lambda o, t: ph.to_linkage(t),
    "to_newick tree": lambda o, t: ph.to_newick(t),
    "write_tree tree": lambda o, t: ph.write_tree(t, "t.rds") or ph.read_tree("t.rds").merge,
}


def test_no_tree_is_forgotten():
    assert arguments_of_kind("Tree") - {"to_r obj"} == set(TREE_CALLS)


@pytest.mark.slow
@pytest.mark.parametrize("name", TREE_CALLS)
def test_a_result_of_pvclust_stands_for_its_tree(name, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    o = objects(LABELS)
    found = ph.pvclust(o.x.T, method_dist="euclidean", nboot=5, seed=1)
    np.testing.assert_array_equal(TREE_CALLS[name](o, found), TREE_CALLS[name](o, found.hclust))


def groups_for(labels, given):
    return ph.silhouette(given, objects(labels).d).filter(like="cluster").squeeze().tolist()


def test_sample_numbers_in_a_column_beat_the_default_index():
    sheet = pd.DataFrame({"sample": range(7, 0, -1), "group": [9, *GROUPS[::-1]]})
    with pytest.warns(ph.InputWarning, match=r"by its column 'sample'.*set_index\('sample'\)"):
        assert groups_for(range(1, 7), sheet) == GROUPS
    assert groups_for(range(1, 7), sheet.set_index("sample")) == GROUPS
    assert groups_for(list("123456"), sheet) == GROUPS


def test_rows_that_were_dropped_or_sorted_are_found_in_the_default_index():
    assert groups_for([8, 7, 5, 3, 2, 0], pd.Series(list("abcdefghi")).clip("c", "f")) == list(
        "fffdcc"
    )


def test_two_columns_of_labels_decide_nothing():
    sheet = pd.DataFrame({"sample": LABELS[::-1], "mate": LABELS, "group": GROUPS})
    with pytest.warns(ph.InputWarning, match=r"exactly one of its columns.*to_dict\('list'\)"):
        ph.plot(objects(LABELS).tree, annotations=sheet)
    ph.plot(objects(LABELS).tree, annotations=sheet.to_dict("list"))


def test_an_array_is_never_searched_for_labels():
    weights, tree = np.column_stack([range(6, 0, -1), NUMBERS]), objects(range(1, 7)).tree
    for given in (weights, weights.tolist(), dict(enumerate(weights.T))):
        assert ph.reorder(tree, given) == ph.reorder(tree, weights.mean(axis=1))


@pytest.mark.parametrize("mend", [lambda s: s.sort_values("group"), lambda s: s.replace(2, 99)])
def test_row_numbers_beside_a_column_of_sample_numbers_are_warned_of(mend):
    sheet = mend(pd.DataFrame({"sample": range(7, 0, -1), "group": list("zcbbbaa")}))
    with pytest.warns(ph.InputWarning, match="by its index, though its column 'sample'"):
        ph.plot(objects(range(1, 7)).tree, annotations=sheet)


def test_sample_numbers_that_a_blank_cell_made_floats():
    sheet = pd.DataFrame({"sample": [np.nan, *range(6, 0, -1)], "group": [9, *GROUPS[::-1]]})
    assert groups_for(list("123456"), sheet) == GROUPS


@pytest.mark.parametrize(
    "groups",
    [
        ph.pam(CELLS, 3),
        dict(zip(TEXTS, GROUPS, strict=True)),
        pd.DataFrame({"sample": LABELS, "group": GROUPS}).iloc[SHUFFLE],
    ],
    ids=["result", "dict", "sorted sheet"],
)
def test_the_advice_works(groups):
    with pytest.raises((ph.InputError, ph.InputWarning)) as caught:
        groups_for(LABELS, groups)
    advised = re.search(r"pass (\S+\))\.", str(caught.value))[1]
    assert groups_for(LABELS, eval(advised)) == GROUPS


def test_a_functions_result_for_the_bare_array_goes_by_position():
    x = objects(SHUFFLE).x
    by_array = ph.choose_k(x, lambda table, k: ph.pam(table.to_numpy(), k), 3)
    assert by_array.equals(ph.choose_k(x, "pam", 3))


def test_a_dict_may_hold_results_and_series_beside_lists():
    given = {"pam": (found := results()[1]), "own": GROUPS, "n": pd.Series(GROUPS, LABELS)[::-1]}
    table = pd.DataFrame({"pam": found.groups[LABELS], "own": GROUPS, "n": GROUPS})
    assert outcome("plot annotations", given) == outcome("plot annotations", table)


@pytest.mark.parametrize(("x", "first"), [(CELLS, 1), (pd.DataFrame(CELLS), 0)])
def test_every_figure_gives_the_objects_the_same_numbers(x, first):
    d, expected = ph.dist(x), [str(first + row) for row in range(6)]
    found, tree = ph.pam(x, 2), ph.hclust(d)
    for ax in (
        ph.plot(tree, orientation="left"),
        ph.plot_banner(tree),
        ph.plot_silhouette(ph.silhouette(found, d)),
        ph.plot_silhouette(found),
        ph.plot_silhouette(found.silinfo.widths),
        ph.plot_dendrite(ph.dendrite(d))[0],
        ph.heatmap(x).ax,
    ):
        assert sorted(ticks_of(ax, "y")) == expected
