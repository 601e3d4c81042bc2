"""Pruning, rotating and ordering the leaves, against dendextend, dendsort and cba."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from tests.crosscheck import papers
from tests.equality import assert_equal, assert_same_tree, clusters_of

TABLES = {kind: papers.table(kind, np.random.default_rng(0), 30) for kind in papers.KINDS}
TABLES["arrests"] = ph.scale(ph.datasets.load("USArrests"))
TABLES["ties"] = pd.DataFrame(np.random.RandomState(0).randint(0, 3, (25, 3))).rename("n{}".format)
ARRESTS = ph.dist(TABLES["arrests"])
LETTERS = ph.hclust(ph.dist([0, 1, 20, 23, 24], labels=list("abcde")))
every_tree = pytest.mark.parametrize(
    ("table", "method"), list(product(TABLES, ["single", "average", "complete"]))
)


def neighbours_sum(leaves, d):
    return d.to_frame().to_numpy()[leaves[:-1], leaves[1:]].sum()


@every_tree
@pytest.mark.filterwarnings("ignore:No rotation of the tree")
def test_edits_give_rs_trees(live_r, table, method):
    x, seed = TABLES[table], len(method)
    tree, shuffled = ph.hclust(ph.dist(x), method), ph.RRandom(seed).sample(len(x))
    names = list(x.index[shuffled - 1])
    theirs = live_r(
        """tree <- hclust(dist(x), method); loadNamespace("dendextend")
        found <- list(
            pruned = dendextend::prune(tree, names[1:7]),
            by_label = dendextend::rotate(tree, names), by_place = dendextend::rotate(tree, places),
            sorted = dendsort::dendsort(tree),
            ladder = as.hclust(dendextend::ladderize(as.dendrogram(tree))))
        lapply(found, function(each) unclass(each)[c("merge", "height", "order", "labels")])""",
        **{"x": x, "method": method, "names": names, "places": shuffled},
    )
    ours = {
        "pruned": ph.prune(tree, names[:7]),
        "by_label": ph.rotate(tree, names),
        "by_place": ph.rotate(tree, shuffled),
        "sorted": ph.order_leaves(tree, "dendsort"),
    }
    for name, each in ours.items():
        assert_same_tree(each, theirs[name])
        assert list(each.labels) == theirs[name]["labels"]
    assert_equal(ph.order_leaves(tree, "ladderize").order, theirs["ladder"]["order"])


@every_tree
def test_bakers_gamma(live_r, table, method):
    d = ph.dist(TABLES[table])
    code = "dendextend::cor_bakers_gamma(hclust(dist(x), method), hclust(dist(x), 'ward.D2'))"
    (theirs,) = live_r(code, x=TABLES[table], method=method)
    ours = ph.compare(ph.hclust(d, method), ph.hclust(d, "ward.D2")).bakers_gamma
    assert ours == pytest.approx(theirs, abs=1e-14)


@every_tree
def test_the_optimal_order_is_as_short_as_rs(live_r, both_ways, table, method):
    tree = ph.hclust(d := ph.dist(TABLES[table]), method)
    code = "cba::order.optimal(dist(x), hclust(dist(x), method)$merge)$order"
    theirs = live_r(code, x=TABLES[table], method=method) - 1
    ours = ph.order_leaves(tree, "olo", d)
    assert clusters_of(ours) == clusters_of(tree)
    assert_equal(ours.height, tree.height)
    assert neighbours_sum(ours.leaves, d) == pytest.approx(neighbours_sum(theirs, d), rel=1e-14)


def all_orders(merge, node):
    if node < 0:
        return [[-node - 1]]
    pairs = product(*(all_orders(merge, child) for child in merge[node - 1]))
    return [order for a, b in pairs for order in (a + b, b + a)]


@given(seed=st.integers(0, 10_000), n=st.integers(2, 9))
def test_no_rotation_is_shorter(both_ways, seed, n):
    random = np.random.RandomState(seed)
    tree = ph.hclust(ph.dist(random.rand(n, 2), labels=list("abcdefghi"[:n])))
    d = ph.dist(random.randint(0, 9, (n, 3)), "manhattan", labels=tree.labels)
    least = min(neighbours_sum(each, d) for each in all_orders(tree.merge, n - 1))
    found = ph.order_leaves(tree, "olo", d.iloc[random.permutation(n)])
    assert neighbours_sum(found.leaves, d) == least


@pytest.mark.slow
def test_a_large_tree_has_the_same_order_in_both_forms(monkeypatch):
    tree = ph.hclust(d := ph.dist(np.random.RandomState(0).rand(900, 3)), "ward.D2")
    compiled = ph.order_leaves(tree, "olo", d)
    monkeypatch.setattr("pyhclust.runtime.jit._kernels.ALWAYS_COMPILED", False)
    assert ph.order_leaves(tree, "olo", d) == compiled


@pytest.mark.parametrize("method", ["olo", "dendsort", "ladderize"])
def test_a_heatmap_takes_the_names(method):
    expected = ph.order_leaves(ph.hclust(ARRESTS), method, ARRESTS if method == "olo" else None)
    assert ph.heatmap(TABLES["arrests"], "ComplexHeatmap", row_tree=method).row_tree == expected
    square = ph.heatmap(ARRESTS, col_tree=method)
    assert_equal([square.row_order, square.col_order], [expected.leaves] * 2)


@pytest.mark.parametrize(
    "build", [ph.agnes, ph.diana, ph.multidendrogram, lambda d: ph.hclust(d**2, "centroid")]
)
def test_pruning_any_tree_keeps_its_cophenetic_distances(build):
    tree = build(ph.dist(TABLES["ties"]))
    is_dropped = pd.Series(np.arange(25) % 3 == 0, tree.labels)
    expected = ph.cophenetic(tree).loc[~is_dropped]
    found = ph.prune(tree, is_dropped[::-1])
    assert ph.compare(ph.cophenetic(found), expected).identical
    order = tree.labels[tree.leaves]
    assert list(found.labels[found.leaves]) == list(order[~is_dropped[order]])


def test_leaves_are_named_as_a_plot_shows_them():
    tree = ph.hclust(ph.dist([0, 1, 20, 23, 24]))
    assert list(ph.prune(ph.prune(tree, 1), [3]).labels) == ["2", "4", "5"]
    groups = ph.cutree(tree, 2)
    assert list(ph.prune(tree, groups.index[groups == 1]).labels) == ["3", "4", "5"]
    numbered = ph.hclust(ph.dist([0, 1, 20, 23, 24], labels=[5, 4, 3, 2, 1]))
    assert list(ph.rotate(numbered, pd.Index([1, 2, 3, 4, 5])).order) == [5, 4, 3, 2, 1]
    with pytest.warns(ph.InputWarning, match=r"pass pd.Index\(order\)"):
        assert ph.rotate(numbered, [1, 2, 3, 4, 5]).order.tolist() == numbered.order.tolist()


def test_only_the_shared_leaves_are_compared():
    a, b = ph.hclust(ARRESTS.iloc[:40]), ph.hclust(ARRESTS.iloc[::-1].iloc[:45], "average")
    pruned = ph.prune(a, ARRESTS.labels[:5]), ph.prune(b, ARRESTS.labels[40:])
    assert ph.compare(a, b, shared=True) == ph.compare(*pruned)
    left, *_ = ph.plot_tanglegram(a, b, shared=True)
    assert {each.get_text() for each in left.get_yticklabels()} == set(ARRESTS.labels[5:40])


def test_what_is_warned_of():
    with pytest.warns(ph.InputWarning, match="no leaf 'z'"):
        assert list(ph.prune(LETTERS, ["z", "a"]).labels) == list("bcde")
    with pytest.warns(ph.InputWarning, match="break up a cluster.* 2 objects in other places"):
        ph.rotate(LETTERS, list("acbde"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.prune(LETTERS, list("abcd")), "would leave 1"),
        (lambda: ph.rotate(LETTERS, list("abc")), "each of the 5 leaves, but it has 3"),
        (lambda: ph.rotate(LETTERS, list("abcdz")), "lacks 'z'"),
        (lambda: ph.rotate(LETTERS, list("abcdd")), "'d' is repeated"),
        (lambda: ph.order_leaves(LETTERS, "olo"), "needs the dissimilarities"),
        (lambda: ph.order_leaves(LETTERS, "olo", ARRESTS), "5 objects, but d has 50"),
        (lambda: ph.order_leaves(ph.multidendrogram([1, 1, 1]), "olo", [1, 1, 1]), "as_hclust"),
        (lambda: ph.compare(LETTERS, ph.prune(LETTERS, "a")), "lacks 'a'.* give shared=True"),
        (lambda: ph.compare(LETTERS, ph.hclust(ARRESTS), shared=True), "share 0 labels"),
        (lambda: ph.compare(LETTERS, ph.hclust([1, 2, 3]), shared=True), "need labels"),
    ],
)
def test_what_is_refused(call, message):
    with pytest.raises(ph.InputError, match=message):
        call()
