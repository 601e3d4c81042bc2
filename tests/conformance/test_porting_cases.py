"""Small inputs on which ports of R go wrong. Each is held to R, and to the answer written out."""

import numpy as np
import pytest

import pyhclust as ph
from tests.equality import assert_equal, assert_same_tree

NA = np.nan


@pytest.fixture
def tree_of(r):
    def build(x, method, power=1, members=None):
        tree = ph.hclust(ph.dist(x) ** power, method, members, check_squaring=False)
        code = "hclust_fields(hclust(dist(x)^power, method, members))"
        assert_same_tree(tree, r(code, x=x, power=power, method=method, members=members))
        return tree

    return build


def heights(tree, digits=4):
    return tree.height.round(digits).tolist()


def groups(tree, **cut):
    return ph.cutree(tree, **cut).tolist()


def test_which_ward(tree_of):
    x = [6, 7, 14, 20, 24]
    first, second = tree_of(x, "ward.D"), tree_of(x, "ward.D2")
    assert (heights(first), groups(first, k=2)) == ([1, 4, 9.3333, 24.8667], [1, 1, 2, 2, 2])
    assert (heights(second), groups(second, k=2)) == ([1, 4, 8.6603, 20.1395], [1, 1, 1, 2, 2])
    with pytest.warns(ph.InputWarning, match="'ward' means 'ward.D'"):
        assert tree_of(x, "ward") == first


def test_ties(tree_of):
    tree = tree_of([0, 1, 7, 3, 5], "average")
    assert (heights(tree), groups(tree, k=2)) == ([1, 2, 2.5, 4.6667], [1, 1, 2, 1, 2])


def test_centroid_on_unsquared_input(tree_of):
    x = [0, 8, 14, 21, 24]
    assert heights(tree_of(x, "centroid")) == [3, 6, 9.25, 13.3125]
    assert heights(tree_of(x, "centroid", power=2).to_unsquared()) == [3, 6, 11, 15.1667]


def test_cutting_a_tree_with_a_reversal(tree_of):
    tree = tree_of([[0, 0], [4, 0], [2, 3.6], [20, 0]], "centroid", power=2)
    assert groups(tree, k=3) == [1, 1, 2, 3]
    with pytest.raises(ph.InputError, match=r"merge 2 is at 12\.96, after one at 16.*with k"):
        ph.cutree(tree, h=14)


def test_cutting_at_tied_heights(tree_of):
    tree = tree_of([0, 1, 10, 11], "complete")
    assert groups(tree, k=3) == [1, 1, 2, 3]
    assert groups(tree, k=4) == [1, 2, 3, 4]
    assert groups(tree, h=1) == [1, 1, 2, 2]


def test_heights_unsorted_by_rounding(r):
    d = np.full(6, 0.7)
    tree = ph.hclust(d, "average")
    refusal = r('try(cutree(hclust(condensed(d), "average"), h = 0.7), silent = TRUE)[1]', d=d)
    assert "not sorted" in refusal[0]
    assert groups(tree, h=0.7) == [1, 1, 1, 1]
    assert groups(tree, h=tree.height.min()) == [1, 2, 3, 4]


def test_group_numbers(tree_of):
    tree = tree_of([10, 0, 30, 11, 2], "complete")
    assert (groups(tree, k=3), tree.order.tolist()) == ([1, 2, 3, 1, 2], [3, 1, 4, 2, 5])


@pytest.mark.parametrize(
    ("x", "metric", "expected"),
    [
        ([[1, 2, 3], [2, NA, 5], [0, 0, 0]], "euclidean", [2.738613, 3.741657, 6.595453]),
        ([[1, 2, 3], [2, NA, 5], [0, 0, 0]], "manhattan", [4.5, 6, 10.5]),
        ([[1, NA], [NA, 2], [3, 4]], "euclidean", [NA, 2.828427, 2.828427]),
        ([[0, 1, 2], [0, 3, 2]], "canberra", [0.75]),
    ],
)
def test_missing_values_and_zeros(r, x, metric, expected):
    d = ph.dist(x, metric)
    assert_equal(d, r("c(dist(x, metric))", x=x, metric=metric))
    assert_equal(d.values.round(6), expected)


def test_members(tree_of):
    assert heights(tree_of([0, 2, 10], "average", members=[3, 1, 1])) == [2, 9.5]
    assert heights(tree_of([0, 2, 10], "ward.D2", members=[3, 1, 1]), 5) == [2, 10.23719]


def test_heatmap_order(r, tree_of):
    x = np.array([[3, 3], [4, 4], [6, 6], [30, 30]])
    tree, means = tree_of(x, "complete"), x.mean(axis=1)
    assert tree.order.tolist() == [4, 3, 1, 2]
    assert ph.reorder(tree, means).order.tolist() == [3, 1, 2, 4]
    assert ph.reorder(tree, means, "mean").order.tolist() == [1, 2, 3, 4]
    assert r("pdf(NULL); rows <- heatmap(x)$rowInd; dev.off(); rows", x=x).tolist() == [3, 1, 2, 4]


def test_identical_rows(live_r):
    x = np.ones((1500, 2))
    assert_same_tree(ph.hclust(ph.dist(x)), live_r("hclust_fields(hclust(dist(x)))", x=x))
