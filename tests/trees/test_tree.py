import pickle
from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.cluster import hierarchy

import pyhclust as ph
from pyhclust.trees import _sketch
from pyhclust.trees._clusters import members, topology
from tests.equality import assert_equal
from tests.generated import any_dissimilarities

POINTS = pd.Series([10, 0, 30, 11, 2], index=list("abcde"))


@pytest.fixture
def tree():
    return ph.hclust(ph.dist(POINTS))


def test_leaves_count_from_0_and_order_from_1(tree):
    assert tree.labels[tree.leaves].tolist() == list("cadbe")
    assert_equal(tree.order, tree.leaves + 1)


@pytest.mark.parametrize("field", ["merge", "height", "order", "leaves"])
def test_is_immutable_even_after_pickling(tree, field):
    for each in (tree, pickle.loads(pickle.dumps(tree))):
        with pytest.raises(ValueError, match="read-only"):
            getattr(each, field)[0] = 0


def test_compares_by_value(tree):
    assert tree == ph.hclust(ph.dist(POINTS))
    assert tree != ph.hclust(ph.dist(POINTS * 2))
    assert tree != ph.hclust(ph.dist(POINTS.to_numpy()))
    assert tree != ph.reorder(tree, POINTS, "mean")
    assert tree != "tree"


def test_knows_and_changes_its_scale(tree):
    squares = ph.hclust(ph.dist(POINTS) ** 2)
    assert "heights   squared distances, from 1 to 900" in repr(squares)
    assert "heights   distances, from 1 to 30" in repr(tree)
    assert tree.to_squared() == squares == squares.to_squared()
    assert squares.to_unsquared() == tree == tree.to_unsquared()
    assert ph.cophenetic(squares).squared


def test_any_function_of_the_heights(tree):
    assert_equal(tree.map_heights(np.cumsum).height, np.cumsum(tree.height))
    assert_equal(tree.map_heights(np.log1p).merge, tree.merge)
    with pytest.raises(ph.InputError, match="one finite height for each merge"):
        tree.map_heights(np.diff)


def test_negative_heights_have_no_other_scale():
    with pytest.raises(ph.InputError, match="negative height, -2"):
        ph.hclust([-2, 1, 3]).to_squared()


def test_several_cuts_make_a_frame(tree):
    by_k, by_h = ph.cutree(tree, k=[3.0, 2]), ph.cutree(tree, h=np.array([2.5, 11]))
    assert (by_k.columns.tolist(), by_h.columns.tolist()) == ([3, 2], [2.5, 11])
    assert_equal(by_k, by_h)
    assert by_k.index.equals(POINTS.index)


def test_groups_from_left_to_right(tree):
    assert ph.cutree(tree, 3, left_to_right=True).iloc[tree.leaves].tolist() == [1, 2, 2, 3, 3]


def test_k_overrides_h_with_a_warning(tree):
    with pytest.warns(ph.InputWarning, match="ignored h"):
        assert ph.cutree(tree, k=2, h=0).max() == 2


@pytest.mark.parametrize(
    ("cut", "message"),
    [
        ({}, "needs k"),
        ({"k": 0}, "from 1 to 5, not 0"),
        ({"k": [2, 6]}, "from 1 to 5, not 6"),
        ({"k": 2.5}, "whole number"),
        ({"k": True}, "must be a number"),
        ({"k": "2"}, "must be a number"),
        ({"k": []}, "empty"),
        ({"h": np.nan}, "must be a number"),
    ],
)
def test_bad_cuts(tree, cut, message):
    with pytest.raises(ph.InputError, match=message):
        ph.cutree(tree, **cut)


def test_a_linkage_matrix_is_not_a_tree(tree):
    with pytest.raises(ph.InputError, match="from_linkage"):
        ph.cutree(ph.to_linkage(tree), 2)


def test_reorder_matches_weights_by_label(tree):
    assert ph.reorder(tree, POINTS.sort_values()) == ph.reorder(tree, POINTS.to_numpy())


@given(d=any_dissimilarities(kinds=["continuous", "grid"]))
def test_linkage_matrices_keep_the_leaf_order(d):
    tree = ph.hclust(d, "average")
    tree = ph.reorder(tree, -tree.order)
    z = ph.to_linkage(tree)
    assert hierarchy.dendrogram(z, no_plot=True)["leaves"] == tree.leaves.tolist()
    assert_equal(hierarchy.cophenet(z), ph.cophenetic(tree))
    assert_equal(ph.from_linkage(z).merge, tree.merge)

    scipys = hierarchy.linkage(d, "average", optimal_ordering=True)
    assert_equal(ph.from_linkage(scipys).leaves, hierarchy.leaves_list(scipys))
    assert_equal(ph.to_linkage(ph.from_linkage(scipys)), scipys)


@pytest.mark.parametrize(
    ("z", "message"),
    [
        ([[0, 1, 1]], "4 columns"),
        ([[0, 1, np.nan, 2]], "merge 1 has a missing"),
        ([[0, 3, 1, 2], [1, 2, 2, 3]], "merge 1 names a cluster that does not exist"),
        ([[0, 0.5, 1, 2]], "merge 1 names"),
        ([[0, 1, 1, 2], [1, 3, 2, 3]], "merge 2 uses a cluster again"),
        ([[0, 1, 1, 2], [2, 3, 2, 2]], "merge 2 miscounts"),
    ],
)
def test_bad_linkage_matrices(z, message):
    with pytest.raises(ph.InputError, match=message):
        ph.from_linkage(z)


def test_a_chain_of_20000_needs_no_recursion(both_ways):
    n = 20_000
    steps = np.arange(n - 1)
    z = np.column_stack([np.r_[0, n + steps[:-1]], steps + 1, steps, steps + 2])
    chain = pickle.loads(pickle.dumps(ph.from_linkage(z)))
    assert ph.cutree(chain, 3).value_counts().tolist() == [n - 2, 1, 1]
    assert_equal(ph.reorder(chain, -np.arange(n), "min").leaves, np.arange(n)[::-1])
    assert_equal(ph.to_linkage(chain), z)


def test_a_table_reorders_by_its_row_means_matched_by_label():
    x = pd.DataFrame({"u": [0, 1, 9.0], "v": [8, np.nan, 0]}, index=["a", "b", "c"])
    tree = ph.hclust(ph.dist(x["u"]))
    assert ph.reorder(tree, x.iloc[::-1]) == ph.reorder(tree, [4, 1, 4.5])
    assert ph.reorder(tree, x).order.tolist() == [3, 2, 1]


def test_only_a_fall_as_small_as_rounding_lets_a_tree_be_cut_at_a_height():
    rounded, reversing = (
        ph.from_linkage([[0, 1, 1, 2], [2, 3, 1 - fall, 3]]) for fall in (1e-15, 1e-10)
    )
    assert list(ph.cutree(rounded, h=2)) == [1, 1, 1]
    with pytest.raises(ph.InputError, match="heights reverse"):
        ph.cutree(reversing, h=2)


def test_topology_is_equal_just_when_the_clusters_are():
    trees = [
        ph.hclust(ph.dist(np.cumsum([0, *gaps])), "single") for gaps in permutations(range(1, 6))
    ]
    clusters = [
        frozenset(frozenset(tree.leaves[members(tree._hierarchy, node)]) for node in range(6, 11))
        for tree in trees
    ]
    assert len({topology(tree._hierarchy) for tree in trees}) == len(set(clusters)) == 42


def test_topology_tells_apart_multifurcations_that_end_at_the_same_leaf():
    a, b = (ph.multidendrogram(ph.dist(x), method="single") for x in ([0, 1, 2, 9], [0, 7, 8, 15]))
    assert topology(a._hierarchy) != topology(b._hierarchy)


def test_a_multifurcation_becomes_pairs_with_the_same_heights():
    tree = ph.multidendrogram(ph.dist([0, 1, 2, 10, 11, 12, 40]), method="single")
    assert np.array_equal(ph.cophenetic(ph.as_hclust(tree)).values, ph.cophenetic(tree).values)


def test_a_subtree_does_not_take_in_the_merge_with_its_last_neighbour():
    tree = ph.reorder(ph.hclust(ph.dist([0, 1, 9])), [1, 2, 9], "mean")
    assert [part.height.tolist() for part in ph.subtrees(tree, 2)] == [[1], []]


def test_the_sketch_shows_the_end_of_a_long_label():
    label = "the beginning of a name that is much too long, and its end"
    sketch = ph.hclust(ph.dist([0, 1], labels=[label, "b"]))._repr_html_()
    assert f"…{label[1 - _sketch._LONGEST_LABEL :]}</text>" in sketch
