import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from r_reference.live import RError
from tests.equality import assert_equal, assert_same_tree
from tests.generated import (
    DISSIMILARITIES,
    KINDS_OF_R_TABLE,
    R_TABLES,
    any_dissimilarities,
    dissimilarities,
    with_gaps,
)
from tests.sweeps import only_long_but

METHODS = [
    *[(name, None) for name in ("average", "single", "complete", "ward", "weighted", "gaverage")],
    ("flexible", 0.625),
    ("flexible", [0.6, 0.7, -0.3]),
    ("gaverage", [1.1, 0.9, 0.05, 0.1]),
    ("diana", None),
]
every_method = pytest.mark.parametrize(("method", "par"), METHODS, ids=str)
NOT_NEGATIVE = [kind for kind in DISSIMILARITIES if kind != "negative"]
CLUSTER_TABLES = ["cluster::votes.repub", "cluster::animals", "cluster::agriculture"]

BUILD = """if (is.null(dim(x))) x <- condensed(x)
arguments <- list(x, metric = metric, stand = stand)
tree <- if (method == "diana") do.call(cluster::diana, arguments) else
  do.call(cluster::agnes, c(arguments, method = method, if (length(par)) list(par.method = par)))
"""


def build(x, method, par=None, metric="euclidean", stand=False):
    x = ph.as_dist(x) if np.ndim(x) == 1 else x
    if method == "diana":
        return ph.diana(x, metric, stand)
    return ph.agnes(x, metric, stand, method, par)


def check(r, x, method, par=None, metric="euclidean", stand=False):
    settings = {"x": x, "method": method, "par": par, "metric": metric, "stand": stand}
    tree, expected = build(**settings), r(BUILD + "banner_fields(tree)", **settings)
    assert_same_tree(tree, expected)
    assert expected["order_lab"] == (None if tree.labels is None else tree.order_lab.tolist())
    coefficient = tree.dc if method == "diana" else tree.ac
    np.testing.assert_allclose(coefficient, expected["coefficient"][0], rtol=0, atol=1e-12)


@every_method
@pytest.mark.parametrize("kind", NOT_NEGATIVE)
def test_small_inputs(r, both_ways, kind, method, par):
    for n in (2, 3, 18):
        check(r, dissimilarities(kind, n), method, par)


@every_method
@pytest.mark.parametrize("kind", NOT_NEGATIVE)
def test_larger_inputs(live_r, both_ways, kind, method, par):
    check(live_r, dissimilarities(kind, 300), method, par)


@pytest.mark.parametrize("kind", ["continuous", "decimals"])
def test_diana_across_slices(live_r, kind):
    check(live_r, dissimilarities(kind, 1300), "diana")


@every_method
@given(d=any_dissimilarities(most=60, kinds=NOT_NEGATIVE))
def test_any_input(live_r, both_ways, method, par, d):
    check(live_r, d, method, par)


@pytest.mark.parametrize("method", ["average", "single", "weighted", "gaverage"])
@given(d=any_dissimilarities(kinds=["negative"]))
def test_agnes_on_negative_dissimilarities(live_r, both_ways, method, d):
    check(live_r, d, method)


@given(d=any_dissimilarities(kinds=["negative"]))
def test_diana_on_negative_dissimilarities(live_r, both_ways, d):
    check(live_r, d / 20, "diana")  # R loses an object once every sum in a cluster is -1 or less


def test_diana_keeps_every_object_where_r_does_not(r):
    d = np.array([-1.0, -2, -3])
    assert r("cluster::diana(condensed(d))$order", d=d).tolist() == [0, 2, 3]
    assert ph.diana(d, diss=True).order.tolist() == [1, 2, 3]


@given(seed=st.integers(0, 10_000))
def test_diana_when_a_huge_value_has_swamped_the_running_sums(live_r, both_ways, seed):
    random = np.random.RandomState(seed)
    x = random.randint(1, 9, 40) / 10 * 10.0 ** random.choice([0, 0, 0, 8, 15, 17], 40)
    check(live_r, ph.dist(x).values, "diana")


@pytest.mark.parametrize("stand", [False, True])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize(
    "name",
    only_long_but(KINDS_OF_R_TABLE, [*CLUSTER_TABLES, *(n for n in R_TABLES if n != "quakes")]),
)
def test_real_tables(live_r, both_ways, name, metric, stand):
    table = live_r("numeric_columns(data_set(name))", name=name)
    for method, par in METHODS:
        check(live_r, table, method, par, metric, stand)


@pytest.mark.parametrize("method", ["average", "ward", "diana"])
@pytest.mark.parametrize("stand", [False, True])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
def test_tied_tables_with_missing_values(r, both_ways, both_arithmetics, method, metric, stand):
    x = with_gaps(np.random.RandomState(0).randint(0, 4, (20, 7)) / 10)
    check(r, x, method, metric=metric, stand=stand)


@given(seed=st.integers(0, 10_000), method=st.sampled_from(["average", "diana"]))
def test_standardising_any_table(live_r, both_arithmetics, seed, method):
    x = np.random.RandomState(seed).randint(0, 1000, (25, 6)) / 10 + 1e4
    check(live_r, with_gaps(x, 0.05, seed), method, stand=True)


@given(
    d=any_dissimilarities(most=12, kinds=["continuous", "many integers"]),
    method=st.sampled_from(["flexible", "gaverage"]),
    par=st.lists(st.sampled_from([-2, -0.3, 0, 0.2, 0.5, 0.7, 1.1]), min_size=4, max_size=4),
)
def test_parameters_are_refused_only_where_r_fails_or_goes_negative(
    live_r, both_ways, d, method, par
):
    try:
        check(live_r, d, method, par)
    except ph.InputError:
        settings = {"x": d, "method": method, "par": par, "metric": "euclidean", "stand": False}
        try:
            assert live_r(BUILD + "min(tree$height)", **settings)[0] < 0
        except RError:
            return


@pytest.mark.parametrize("method", ["average", "ward", "diana"])
def test_as_hclust_cutree_and_cophenetic(r, method):
    x = dissimilarities("continuous", 15)
    settings = {"x": x, "method": method, "par": None, "metric": "euclidean", "stand": False}
    code = (
        "c(hclust_fields(as.hclust(tree)), list(k = cutree(tree, 1:15), u = c(cophenetic(tree))))"
    )
    tree, expected = build(**settings), r(BUILD + code, **settings)
    assert_same_tree(ph.as_hclust(tree), expected)
    assert_equal(ph.cutree(tree, range(1, 16)), expected["k"])
    assert_equal(ph.cophenetic(tree), expected["u"])


def test_the_porting_case_on_ties(r):
    x = np.array([[0], [1], [7], [3], [5]])
    check(r, x, "average")
    tree = ph.agnes([0, 1, 7, 3, 5])
    assert ph.as_hclust(tree).height.tolist() == [1, 2, 3, 4.5]
    assert ph.cutree(tree, 2).tolist() == [1, 1, 2, 2, 2]
