import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from tests.equality import assert_equal
from tests.generated import HCLUST_METHODS, any_dissimilarities, dissimilarities

TREE = "tree <- hclust(condensed(d), method); "
any_method = st.sampled_from(HCLUST_METHODS)


def check_cuts_and_cophenetic(r, d, method):
    tree = ph.hclust(d, method)
    k = np.arange(1, len(tree.order) + 1)
    h = np.concatenate([tree.height, np.nextafter(tree.height, -np.inf)])
    expected = r(
        TREE
        + """list(k = cutree(tree, k), u = c(cophenetic(tree)),
                       h = if (!is.unsorted(tree$height)) cutree(tree, h = h))""",
        d=d,
        method=method,
        k=k,
        h=h,
    )
    assert_equal(ph.cutree(tree, k), expected["k"])
    assert_equal(ph.cophenetic(tree), expected["u"])
    if expected["h"] is not None:
        assert_equal(ph.cutree(tree, h=h), expected["h"])


def check_reorder(r, d, method, weights, agglo):
    expected = r(
        TREE + "order.dendrogram(reorder(as.dendrogram(tree), weights, get(agglo)))",
        d=d,
        method=method,
        weights=weights,
        agglo=agglo,
    )
    assert_equal(ph.reorder(ph.hclust(d, method), weights, agglo).order, expected)


@pytest.mark.parametrize("method", ["complete", "ward.D2", "centroid"])
@pytest.mark.parametrize("kind", ["continuous", "grid"])
def test_cuts_and_cophenetic(r, both_ways, kind, method):
    check_cuts_and_cophenetic(r, dissimilarities(kind, 14), method)


@given(d=any_dissimilarities(), method=any_method)
def test_cuts_and_cophenetic_of_any_tree(live_r, both_ways, d, method):
    check_cuts_and_cophenetic(live_r, d, method)


def test_cophenetic_large_enough_for_threads(live_r):
    d = dissimilarities("continuous", 4100)
    expected = live_r(TREE + "c(cophenetic(tree))", d=d, method="median")
    assert_equal(ph.cophenetic(ph.hclust(d, "median")), expected)


@pytest.mark.parametrize("agglo", ["sum", "mean", "min", "max"])
def test_reorder(r, both_arithmetics, agglo):
    weights = np.random.RandomState(0).randint(-3, 6, 40) / 10
    check_reorder(r, dissimilarities("grid", 40), "average", weights, agglo)


@given(
    d=any_dissimilarities(),
    method=any_method,
    agglo=st.sampled_from(["sum", "mean"]),
    seed=st.integers(0, 1000),
)
def test_reorder_of_any_tree(live_r, both_arithmetics, d, method, agglo, seed):
    weights = np.random.RandomState(seed).randint(0, 5, ph.as_dist(d).size) / 10
    check_reorder(live_r, d, method, weights, agglo)
