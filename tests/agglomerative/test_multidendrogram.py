import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster.hierarchy import cophenet

import pyhclust as ph
from tests.agglomerative import plain
from tests.equality import assert_equal, nodes_of
from tests.generated import DISSIMILARITIES, any_dissimilarities, dissimilarities, reordered

SETTINGS = [
    *[(name, 0, False) for name in ("single", "complete", "arithmetic", "ward", "centroid")],
    *[("ward", 0, True), ("centroid", 0, True), ("flexible", -0.25, False)],
    *[("versatile", power, False) for power in (-2.5, -1, 0, 2, 3)],
]
every_setting = pytest.mark.parametrize(("method", "par", "square"), SETTINGS)
NOT_NEGATIVE = [kind for kind in DISSIMILARITIES if kind != "negative"]


def build(d, digits, method, par=0, weighted=False, square=False, similarity=False):
    kind = "similarity" if similarity else "distance"
    weighted &= method not in ("single", "complete")
    return ph.multidendrogram(d, kind, digits, method, par, weighted, square=square)


@every_setting
@given(
    d=any_dissimilarities(16, NOT_NEGATIVE),
    digits=st.integers(0, 3),
    weighted=st.booleans(),
    similarity=st.booleans(),
)
def test_equals_the_plain_definition(method, par, square, d, digits, weighted, similarity):
    settings = (
        digits,
        method,
        par,
        weighted,
        square,
        similarity and method not in ("ward", "centroid"),
    )
    assert nodes_of(build(d, *settings)) == plain.multidendrogram(d, *settings)


@pytest.mark.parametrize("method", ["single", "complete", "arithmetic", "ward", "centroid"])
@given(d=any_dissimilarities(12, ["negative"]))
def test_negative_values(method, d):
    assert nodes_of(build(d, 1, method)) == plain.multidendrogram(d, 1, method)


@pytest.mark.slow
@every_setting
@given(
    d=any_dissimilarities(60, NOT_NEGATIVE),
    digits=st.sampled_from([None, 0, 1, 2, 11]),
    weighted=st.booleans(),
    seed=st.integers(0, 1000),
)
def test_shuffling_the_rows_changes_nothing(method, par, square, d, digits, weighted, seed):
    order = np.random.RandomState(seed).permutation(ph.as_dist(d).size)
    given, shuffled = (
        build(x, digits, method, par, weighted, square) for x in (d, reordered(d, order))
    )
    assert nodes_of(shuffled, order) == nodes_of(given)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["decimals", "sparse bits", "continuous"])
def test_shuffling_a_large_input_changes_nothing(kind):
    d, order = dissimilarities(kind, 900), np.random.RandomState(0).permutation(900)
    shuffled = ph.multidendrogram(reordered(d, order))
    assert nodes_of(shuffled, order) == nodes_of(ph.multidendrogram(d))


@pytest.mark.slow
@pytest.mark.parametrize(
    "method", ["single", "complete", "average", "mcquitty", "median", "ward.D", "ward.D2"]
)
@given(d=any_dissimilarities(300, ["continuous"]))
def test_without_ties_it_is_hclusts_tree(method, d):
    tree, expected = ph.multidendrogram(d, method=method), ph.hclust(d, method)
    assert tree.binary
    assert_equal(ph.as_hclust(tree).merge, expected.merge)
    np.testing.assert_allclose(tree.height, expected.height, rtol=1e-13, atol=2e-14)


@pytest.mark.parametrize(
    ("alias", "method", "weighted"),
    [
        ("Single Linkage", "single", False),
        ("Complete Linkage", "complete", False),
        ("Unweighted Average", "arithmetic", False),
        ("Weighted Average", "arithmetic", True),
        ("Unweighted Centroid", "centroid", False),
        ("weighted_centroid", "centroid", True),
        ("Joint Between-Within", "ward", False),
    ],
)
def test_the_papers_names(alias, method, weighted):
    d = dissimilarities("grid", 20)
    assert ph.multidendrogram(d, digits=1, method=alias) == build(d, 1, method, 0, weighted)


@pytest.mark.parametrize(
    ("kind", "least", "greatest"),
    [("distance", "single", "complete"), ("similarity", "complete", "single")],
)
def test_infinite_powers_are_the_least_and_the_greatest(kind, least, greatest):
    d = dissimilarities("many integers", 20)
    for power, method in ((-np.inf, least), (np.inf, greatest)):
        versatile = ph.multidendrogram(d, kind, method="versatile", par_method=power)
        assert nodes_of(versatile) == nodes_of(ph.multidendrogram(d, kind, method=method))


@pytest.mark.parametrize(
    ("odd_one", "digits"),
    [
        (1.25, 2),
        (0.1 + 0.2, 1),
        (1e-7, 7),
        (1 / 3, 14),
        (1234 + 1 / 3, 11),
        (1 + 1e-14, 14),
        (1 + 2e-15, 0),
    ],
)
@pytest.mark.parametrize("position", [0, 40_000])
def test_default_digits_come_from_every_value(odd_one, digits, position):
    d = np.full(44_850, 2.0)
    d[position] = odd_one
    assert ph.multidendrogram(d).digits == digits


def test_a_half_that_fell_short_rounds_up():
    assert ph.multidendrogram([1.005], digits=2).height.tolist() == [1.01]
    assert ph.multidendrogram([-1.005], digits=2).height.tolist() == [-1.01]


def test_reversals_are_reported():
    banded = ph.multidendrogram(ph.dist([0, 1, 2, 3, 5]), method="single")
    assert banded.reversals.loc[1].tolist() == ["band", 1, 2, 2, 2]
    assert "reversals  1 of bands" in repr(banded)
    centroids = ph.multidendrogram(ph.dist([[0, 0], [4, 0], [2, 3.6]]), digits=2, method="centroid")
    assert centroids.reversals.loc[1].tolist() == ["height", 4, 0, 2, 3.6]
    assert ph.multidendrogram(ph.dist([0, 0.1, 0.2, 0.4]), method="single").reversals.empty


def test_cutree_never_breaks_a_tie():
    tree = ph.multidendrogram(ph.dist([0, 1, 10, 11, 30]))
    assert tree.binary
    assert ph.cutree(tree, 3).tolist() == ph.cutree(tree, h=1).tolist() == [1, 1, 2, 2, 3]
    with pytest.raises(ph.InputError, match="exactly 4 groups.*give 3 and 5"):
        ph.cutree(tree, 4)
    with pytest.raises(ph.InputError, match="exactly 2 groups.*give 1 and 3"):
        ph.cutree(ph.multidendrogram([1, 1, 1]), 2)


def test_similarities_run_downward():
    tree = ph.multidendrogram([0.9, 0.2, 0.4], "similarity", method="single")
    assert (tree.height.tolist(), list(ph.cophenetic(tree))) == ([0.9, 0.4], [0.9, 0.4, 0.4])
    assert ph.cutree(tree, h=[0.95, 0.9, 0.4]).max().tolist() == [3, 2, 1]
    assert ph.to_linkage(tree)[:, 2].tolist() == [1 - 0.9, 1 - 0.4]


@given(d=any_dissimilarities(kinds=["grid", "few integers"]))
def test_two_way_forms_keep_leaves_and_distances(d):
    tree = ph.multidendrogram(d, digits=0, method="complete")
    assert_equal(ph.as_hclust(tree).order, tree.order)
    assert_equal(cophenet(ph.to_linkage(tree)), ph.cophenetic(tree))


def test_bands_follow_the_scale():
    tree = ph.multidendrogram(ph.dist([0, 2, 4])).to_squared()
    assert (tree.height.tolist(), tree.range.tolist()) == ([4], [12])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"type_prox": "similarity", "method": "ward"}, "only for distances"),
        ({"type_prox": "similarity", "method": "median"}, "only for distances"),
        ({"d": [1, -2, 3], "method": "geometric"}, "negative values.*rows 0 and 2"),
        ({"d": [1, -2, 3], "method": "versatile", "par_method": 3}, "power 3 is not defined"),
        ({"d": [1, -2, 3], "method": "ward"}, "Squaring is not defined"),
        ({"d": [1, np.nan, 3]}, "missing"),
        ({"d": [1e16]}, "more than 15 digits"),
        ({"digits": 14}, "from 0 to 13, not 14"),
        ({"digits": -1}, "from 0 to 13"),
        ({"digits": 1.5}, "whole number"),
        ({"method": "flexible", "par_method": 2}, "from -1 to 1"),
        ({"method": "versatile", "par_method": 500}, "too extreme"),
        ({"par_method": 0.5}, "applies only"),
        ({"square": True}, "applies only"),
        ({"method": "ward.D", "square": True}, "means 'ward', with"),
        ({"method": "average", "weighted": True}, "means 'arithmetic', with"),
        ({"method": "upgma"}, "Unknown method"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.multidendrogram(**{"d": [1, 20, 3]} | arguments)


def test_squaring_twice_is_warned_of():
    with pytest.warns(ph.SquaringWarning, match="square=False"):
        ph.multidendrogram(ph.dist([0, 1, 5]) ** 2, method="ward")
