import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from tests.equality import assert_equal, assert_same_tree
from tests.generated import (
    DISSIMILARITIES,
    HCLUST_METHODS,
    KINDS_OF_R_TABLE,
    R_TABLES,
    any_dissimilarities,
    dissimilarities,
)
from tests.sweeps import only_long_but

HCLUST = "hclust_fields(hclust(condensed(d), method, members))"
every_method = pytest.mark.parametrize("method", HCLUST_METHODS)


def check(r, d, method, members=None):
    assert_same_tree(ph.hclust(d, method, members), r(HCLUST, d=d, method=method, members=members))


@every_method
@pytest.mark.parametrize("kind", DISSIMILARITIES)
def test_small_inputs(r, both_ways, kind, method):
    for n in (2, 3, 24):
        check(r, dissimilarities(kind, n), method)


@every_method
@pytest.mark.parametrize("kind", DISSIMILARITIES)
def test_inputs_large_enough_to_be_compacted_twice(live_r, both_ways, kind, method):
    check(live_r, dissimilarities(kind, 450), method)


@pytest.mark.parametrize(
    ("kind", "method"),
    [
        ("continuous", "ward.D2"),
        ("decimals", "average"),
        ("grid", "single"),
        ("continuous", "single"),
        ("decimals", "centroid"),
        ("last bits", "mcquitty"),
    ],
)
def test_inputs_large_enough_for_threads_and_slices(live_r, kind, method):
    check(live_r, dissimilarities(kind, 4200), method)


@every_method
@given(d=any_dissimilarities(most=70))
def test_any_input(live_r, both_ways, method, d):
    check(live_r, d, method)


@pytest.mark.parametrize(
    ("method", "d"),
    [
        ("single", [4, 4, 4, 3, 4, 1, 4, 4, 2, 3, 4, 3, 3, 1, 3, 4, 3, 4, 4, 4, 4]),
        ("median", [4, 3, 4, 4, 1, 2, 4, 4, 3, 3, 2, 3, 1, 3, 1]),
    ],
)
def test_a_distance_that_falls_to_tie_with_a_neighbour_not_yet_searched_for(
    r, both_ways, method, d
):
    """The one case in which a lazy search would differ from R's. Random inputs seldom meet it."""
    check(r, np.array(d, float), method)


@every_method
def test_members(r, both_ways, method):
    check(r, dissimilarities("tenths", 12), method, np.arange(1, 13) / 4)


@given(d=any_dissimilarities(), method=st.sampled_from(HCLUST_METHODS), data=st.data())
def test_any_members(live_r, both_ways, d, method, data):
    n = ph.as_dist(d).size
    sizes = st.lists(st.sampled_from([0.1, 0.5, 1, 2, 3, 1000]), min_size=n, max_size=n)
    check(live_r, d, method, data.draw(sizes))


@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("name", only_long_but(KINDS_OF_R_TABLE, R_TABLES))
def test_from_real_table_to_groups(live_r, both_ways, name, metric):
    table = live_r("numeric_columns(data_set(name))", name=name)
    for scaled in (False, True):
        d = ph.dist(ph.scale(table) if scaled else table, metric)
        for method in HCLUST_METHODS:
            tree = ph.hclust(d, method, check_squaring=False)
            expected = live_r(
                """tree <- hclust(dist(if (scaled) scale(table) else table, metric), method)
                c(unclass(tree)[-6], list(groups = cutree(tree, 2:6), u = c(cophenetic(tree))))""",
                table=table,
                scaled=scaled,
                metric=metric,
                method=method,
            )
            assert_same_tree(tree, expected)
            assert tree.labels.tolist() == expected["labels"]
            assert [tree.method, tree.dist_method] == expected["method"] + expected["dist.method"]
            assert_equal(ph.cutree(tree, range(2, 7)), expected["groups"])
            assert_equal(ph.cophenetic(tree), expected["u"])


def test_arrests(r):
    tree = ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2")
    assert_same_tree(tree, r('hclust_fields(hclust(dist(scale(USArrests)), "ward.D2"))'))
    assert round(tree.height[-1], 8) == 13.51624235
    assert ph.cutree(tree, k=4).value_counts().sort_index().tolist() == [7, 12, 19, 12]


@pytest.mark.parametrize("prefix", ["s", "co", "ce", "a", "mc", "me", "ward.D", "ward.D2"])
def test_method_prefixes(r, prefix):
    assert [ph.hclust([1.0], prefix).method] == r("hclust(dist(1:2), m)$method", m=prefix)
