"""Small cases in which a port meets a corner of R, and advice that must lead to R's result."""

import re

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal

U, V = [1, 2, np.nan, 4, 7], [2, 1, 5, 4, 9]
MIXED = pd.DataFrame({"a": [0, 3, 6], "b": [0, 4, 8], "s": ["x", "z", "y"]})
IN_R = "x <- data.frame(a = c(0, 3, 6), b = c(0, 4, 8), s = factor(c('x', 'z', 'y')));"


def advice(call, pattern):
    with pytest.raises(ph.InputError) as refusal:
        call()
    return re.search(pattern, str(refusal.value))[1]


@pytest.mark.parametrize("given", [["p"], ["c"], ["e"], ["na.or.complete"], ["p", "s"], ["n", "k"]])
def test_after_y_comes_use(r, given):
    expected = r("do.call(cor, c(list(u, v), as.list(given)))", u=U, v=V, given=given)
    assert_equal([ph.cor(U, V, *given)], np.ravel(expected))


def test_a_method_after_y_is_still_a_method():
    expected = ph.cor(U, V, method="spearman", use="complete.obs")
    assert ph.cor(U, V, "spearman", "complete.obs") == ph.cor(U, V, "s", use="c") == expected
    assert ph.cor(U, V, "p", "complete.obs") == ph.cor(U, V, "complete.obs", "pearson")


def test_all_obs_and_na_or_complete():
    assert ph.cor(V, V[::-1], "all.obs") == ph.cor(V, V[::-1])
    with pytest.raises(ph.InputError, match="x in row 2, column 0 is missing.*'all.obs'"):
        ph.cor(U, V, "all.obs")
    for method in ("pearson", "spearman", "kendall"):
        assert np.isnan(ph.cor([np.nan, 1], [2, np.nan], "na.or.complete", method))
        assert np.isnan(ph.cor([[1, np.nan], [2, 3], [np.nan, 4]], method, "na.or.complete")).all()


def test_a_harmonic_mean_takes_minus_zero(both_ways):
    tree = ph.multidendrogram(ph.as_dist(-np.log([1, 0.5, 0.25])), method="harmonic", digits=3)
    assert list(map(repr, tree.height.tolist())) == ["0.0", "0.924"]


def test_a_fraction_of_a_count_is_dropped(r):
    random = ph.RRandom(1)
    drawn = [random.sample(32, 0.7 * 32), random.sample(5, 2.9, True), random.runif(2.7)]
    code = "set.seed(1); c(sample(32, 0.7 * 32), sample(5, 2.9, TRUE), runif(2.7))"
    assert_equal(np.concatenate(drawn), r(code))


@pytest.mark.parametrize("method", ["hybrid", "tree"])
@pytest.mark.parametrize("size", [3.5, 4.2, 5.9, 7.5, 11.5])
def test_a_fractional_least_size(r, method, size):
    d = ph.dist(ph.datasets.load("iris").iloc[:, :4])
    code = """d <- dist(iris[1:4]); unname(dynamicTreeCut::cutreeDynamic(hclust(d, "average"),
        minClusterSize = size, method = method, distM = as.matrix(d), deepSplit = TRUE,
        verbose = 0))"""
    found = ph.cutree_dynamic(ph.hclust(d, "average"), d, method, True, size)
    assert_equal(found, r(code, size=size, method=method))


def test_the_differences_that_the_manual_lists(r):
    tree = ph.hclust(ph.dist([0, 1, 5]))
    assert len(ph.subtrees(tree, h=5)) == 1
    assert r("length(cut(as.dendrogram(hclust(dist(c(0, 1, 5)))), 5)$lower)") == 2
    assert_equal(ph.daisy([[3], [3], [np.nan]], "gower"), [0, np.nan, np.nan])
    assert np.isnan(r("c(cluster::daisy(cbind(c(3, 3, NA)), 'gower'))")).all()
    assert ph.multidendrogram(ph.dist([0, 1, 5])).order.tolist() == [3, 1, 2]


def test_the_listed_differences_in_cuts_and_measures(r):
    assert ph.cutree(ph.hclust(ph.dist([0, 1, 5])), h=np.inf).tolist() == [1, 1, 1]
    assert r("cutree(hclust(dist(c(0, 1, 5))), h = Inf)").tolist() == [1, 2, 3]
    with pytest.raises(ph.InputError, match="dissimilarities are all 0"):
        ph.cluster_stats(ph.dist([0] * 4), [1, 1, 2, 2])
    assert np.isnan(r("fpc::cluster.stats(dist(rep(0, 4)), c(1, 1, 2, 2))$ch"))
    assert ph.adjusted_rand([1, 2, 3], [1, 2, 3]) == 1
    assert np.isnan(r("mclust::adjustedRandIndex(1:3, 1:3)"))


def test_the_trap_of_arange(r):
    x, sizes = np.random.RandomState(0).rand(100, 3), r("floor(100 * seq(0.5, 1.4, by = 0.1))")
    by_arange, as_advised = (
        np.round(100 * ph.pvclust(x, nboot=1, r=each, seed=1).r)
        for each in (np.arange(0.5, 1.45, 0.1), 0.5 + 0.1 * np.arange(10))
    )
    assert ((by_arange != sizes).sum(), (as_advised != sizes).sum()) == (5, 0)


@pytest.mark.parametrize("x", [MIXED, MIXED.astype({"s": "category"})], ids=["text", "factor"])
def test_the_advice_for_text_gives_rs_result(r, x):
    table = eval(advice(lambda: ph.dist(x), r"R's result, pass (.*)\.$"), {"x": x, "pd": pd})
    assert_equal(ph.dist(table), r(IN_R + "c(suppressWarnings(dist(x)))"))
    for name in ("agnes", "diana"):
        exec(advice(lambda f=name: getattr(ph, f)(x), r"first run (.*)\.$"), ran := {"x": x.copy()})
        assert_equal(getattr(ph, name)(ran["x"]).height, r(IN_R + f"cluster::{name}(x)$height"))


def test_the_advice_for_kmeans_of_a_dist_gives_rs_result(r):
    d = ph.dist([0, 1, 5, 7])
    table = eval(advice(lambda: ph.kmeans(d, 2), r"R's result, pass (\S+)\. "), {"x": d})
    with pytest.warns(ph.InputWarning, match="looks like a distance matrix"):
        found = ph.kmeans(table, 2, seed=1)
    assert_equal(found.withinss, r("set.seed(1); kmeans(dist(c(0, 1, 5, 7)), 2)$withinss"))


def test_the_advice_for_rs_automatic_row_names_works():
    x = pd.DataFrame({"u": [0, 1, 5, 7.5]})
    from_r = ph.hclust(ph.dist(x.to_numpy(), labels=list("1234")))
    line = advice(lambda: ph.compare(ph.hclust(ph.dist(x)), from_r), r"from 1\. .* with (.*)\.$")
    with pytest.raises(ph.InputError, match="R's automatic row names"):
        ph.compare(ph.hclust(ph.dist(x)), from_r, shared=True)
    exec(line, {"x": x})
    assert ph.compare(ph.hclust(ph.dist(x)), from_r).identical


@pytest.mark.parametrize("scale", ["row", "column"])
def test_the_advice_for_a_constant_row_drops_one_of_tenths(scale):
    x = pd.DataFrame([[0.1] * 3, [1, 2, 4], [3, 1, 2]])
    x = x if scale == "row" else x.T
    kept = eval(advice(lambda: ph.heatmap(x, scale=scale), r"others with (.*)\.$"), {"x": x})
    assert ph.heatmap(kept, scale=scale).data.size == 6


@pytest.mark.parametrize("name", ["silhouette", "calinski_harabasz", "sums_of_squares", "anosim_r"])
def test_groups_come_first(name):
    x = np.random.RandomState(0).rand(6, 2)
    for first, second in [
        (x, [1, 1, 1, 2, 2, 2]),
        (ph.dist(x), np.arange(6) % 2),
        (x, ph.pam(x, 2)),
    ]:
        with pytest.raises(ph.InputError, match=rf"groups first.*{name}\(groups, d\)"):
            getattr(ph, name)(first, second)
