"""The four experiments of Murtagh and Legendre (2014), on which Ward is Ward's."""

import pytest

import pyhclust as ph
from tests.equality import assert_equal, assert_same_tree

WARD = [1.2043397, 1.5665054, 1.8584163]


@pytest.fixture
def d(r):
    return ph.dist(r("murtagh_legendre_data()"))


def in_r(r, call):
    return r(f"d <- dist(murtagh_legendre_data()); hclust_fields({call})")


def greatest(tree):
    return tree.height[-3:].round(7).tolist()


def test_1_ward2_on_distances(r, d):
    tree = ph.hclust(d, "ward.D2")
    assert_same_tree(tree, in_r(r, 'hclust(d, "ward.D2")'))
    assert greatest(tree) == WARD


def test_2_ward1_on_squares_gives_the_same_tree_with_squared_heights(r, d):
    tree = ph.hclust(d**2, "ward.D")
    assert_same_tree(tree, in_r(r, 'hclust(d^2, "ward.D")'))
    assert tree.squared
    assert_equal(tree.merge, ph.hclust(d, "ward.D2").merge)
    assert greatest(tree.to_unsquared()) == WARD


def test_3_ward1_on_distances_is_another_method(r, d):
    with pytest.warns(ph.SquaringWarning):
        tree = ph.hclust(d, "ward.D")
    assert_same_tree(tree, in_r(r, 'hclust(d, "ward.D")'))
    assert greatest(tree) == [1.4676446, 2.2073106, 2.5687307]


def test_4_rooting_the_heights_of_ward1_gives_ward2(r, d):
    tree = ph.hclust(d**2, "ward.D").to_unsquared()
    code = '{ tree <- hclust(d^2, "ward.D"); tree$height <- sqrt(tree$height); tree }'
    assert_same_tree(tree, in_r(r, code))
    assert_equal(tree.height, ph.hclust(d, "ward.D2").height)
