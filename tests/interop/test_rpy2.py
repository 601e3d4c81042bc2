from dataclasses import replace

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.inputs._r_values import from_r_value
from pyhclust.inputs._rpy2_values import read_rpy2
from r_reference import live
from r_reference.live import session
from tests.equality import assert_equal

D = ph.dist(ph.datasets.load("USArrests"))
TREES = {
    "hclust(d)": ph.hclust,
    "cluster::agnes(d, keep.diss = FALSE)": ph.agnes,
    "cluster::diana(d, keep.diss = FALSE)": ph.diana,
}


@pytest.fixture
def in_r(live_r):
    return lambda code: live.session().r(f"local({{ d <- dist(USArrests); {code} }})")


@pytest.mark.parametrize("call", TREES)
def test_trees_cross_both_ways(in_r, call):
    tree = TREES[call](D)
    assert replace(ph.from_r(in_r(call)), dist_method="euclidean") == tree
    assert in_r("function(a, b) { a$call <- b$call; identical(a, b) }")(ph.to_r(tree), in_r(call))[
        0
    ]


def test_distances_cross_both_ways(in_r):
    assert_equal(ph.from_r(in_r("d")), D)
    assert ph.from_r(in_r("d")).labels.tolist() == D.labels.tolist()
    assert in_r("function(a) identical(a, `attr<-`(d, 'call', NULL))")(ph.to_r(D))[0]
    assert ph.from_r(in_r("UScitiesD"))[0] == 587
    assert in_r("function(a) identical(c(a), NA_real_)")(ph.to_r(ph.as_dist([np.nan])))[0]


def test_a_multidendrogram_comes_back_whole(live_r):
    tree = ph.multidendrogram(D, digits=0)
    assert ph.from_r(ph.to_r(tree)) == tree


def test_an_order_changed_by_hand_turns_the_branches(in_r):
    tree = ph.from_r(in_r("tree <- hclust(d); tree$order <- rev(tree$order); tree"))
    assert_equal(tree.order, ph.hclust(D).order[::-1])


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("tree$order <- 1:50; tree", "branches cross"),
        ("tree$merge[1] <- 30L; tree", "does not exist"),
        ("tree$height <- 1; tree", "differ in length"),
        ("as.dendrogram(tree)", "but got dendrogram"),
    ],
)
def test_what_is_not_a_tree(in_r, code, message):
    with pytest.raises(ph.InputError, match=message):
        ph.from_r(in_r(f"tree <- hclust(d); {code}"))


def test_inside_the_usual_converter_context(in_r):
    from rpy2 import robjects
    from rpy2.robjects import pandas2ri

    tree, from_r = ph.hclust(D), in_r("hclust(d)")
    with (robjects.default_converter + pandas2ri.converter).context():
        crossed = [ph.to_r(each) for each in (tree, D, ph.diana(D))]
        assert ph.from_r(crossed[0]) == ph.from_r(from_r) == tree
        assert_equal(ph.from_r(crossed[1]), D)
    assert [next(iter(each.rclass)) for each in crossed] == ["hclust", "dist", "diana"]


def test_rs_own_objects_keep_their_labels_and_their_gaps(in_r):
    assert ph.hclust(in_r("d")) == ph.hclust(ph.dist(in_r("USArrests"))) == ph.hclust(D)
    assert_equal(ph.dist(in_r("cbind(c(1L, NA, 4L), 0L)")), [0, 3, 0])
    sizes = in_r("rev(setNames(1:50, labels(d)))")
    assert ph.hclust(D, "average", sizes) == ph.hclust(D, "average", range(1, 51))


def test_a_list_and_a_matrix_column_come_from_r(any_live_r):
    frame = session().r("data.frame(name = c('a', 'b'), m = I(matrix(c(1, 2, 3, 4), 2)))")
    assert from_r_value(read_rpy2(frame)).to_dict("list") == {
        "name": ["a", "b"],
        "m.1": [1, 2],
        "m.2": [3, 4],
    }
