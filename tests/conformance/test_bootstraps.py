"""`pvclust`, `clus_gap` and `choose_k`. There is a tolerance only where libraries differ."""

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.resampling._clus_gap import RULES
from tests.equality import assert_equal, assert_same_tree
from tests.generated import HCLUST_METHODS, with_gaps

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
ARRESTS, CARS = ph.scale(ph.datasets.load("USArrests")), ph.datasets.load("mtcars")
PVCLUST = """f <- pvclust::pvclust(x, method, metric, use, nboot, r = r, iseed = 123, quiet = TRUE)
    picked <- c(0, unlist(pvclust::pvpick(f, 0.8)$edges))
    c(f$hclust[c("merge", "height", "order")],
      list(count = as.matrix(f$count), r = f$r, edges = as.matrix(f$edges), picked = picked,
           after = runif(1)))"""
SCALES = [0.5, 0.8, 1, 1.4]


def check_pvclust(
    r, x, method="average", metric="correlation", use="pairwise", nboot=25, scales=SCALES
):
    given = {"method": method, "metric": metric, "use": use, "nboot": nboot, "r": scales}
    theirs, random = r(PVCLUST, x=np.asarray(x), **given), ph.RRandom(123)
    ours = ph.pvclust(x, method, metric, use, nboot, scales, random)
    assert_same_tree(ours.hclust, theirs)
    assert_equal(ours.count, theirs["count"])
    assert_equal(ours.r, theirs["r"])
    assert_equal(random.runif(1), theirs["after"])
    np.testing.assert_allclose(ours.edges, theirs["edges"], rtol=0, atol=1e-10)
    assert_equal([0, *ph.pvpick(ours, 0.8).edges], theirs["picked"])


@pytest.mark.parametrize("method", HCLUST_METHODS)
def test_pvclust_by_every_linkage(r, both_ways, method):
    check_pvclust(r, CARS, method)


@pytest.mark.parametrize(
    "metric", ["abscor", "euclidean", "manhattan", "canberra", "binary", "minkowski"]
)
@pytest.mark.parametrize("use", ["pairwise.complete.obs", "complete.obs"])
def test_pvclust_with_gaps(r, both_arithmetics, metric, use):
    check_pvclust(r, with_gaps(CARS, 0.03), "complete", metric, use, nboot=12)


def test_pvclust_uncentered(live_r):
    """R's own last bits here depend on its BLAS, but whole numbers add up exactly in any."""
    check_pvclust(live_r, with_gaps(CARS.round(), 0.02), metric="uncentered")


@pytest.mark.parametrize("use", ["pairwise.complete.obs", "everything"])
@pytest.mark.parametrize("seed", range(16))
def test_pvclust_where_ties_and_constant_columns_are_common(live_r, use, seed):
    random = np.random.RandomState(seed)
    x = random.randint(0, 3, (random.randint(10, 20), 9)) / 10 + random.choice([0, 0, 1e5])
    x[0], x[1] = x.min(), x.max()
    x[:, 8] = 3 * x[:, 7] if seed % 2 else x[:, 8]
    check_pvclust(live_r, x, HCLUST_METHODS[seed % 8], use=use, nboot=40, scales=[0.3, 0.6, 1])


def test_pvclust_where_a_product_of_variances_underflows(r):
    """The two large rows cancel in the means, so the replicates without them are tiny."""
    x = np.random.RandomState(0).randn(12, 6) * 1e-80
    x[0], x[1] = 1, -1
    check_pvclust(r, x, nboot=40, scales=[0.3, 0.6, 1])


def test_pvclusts_default_scales():
    """R's counts for these calls."""
    found = ph.pvclust(CARS, nboot=100, seed=123)
    assert (found.r * 32).tolist() == [16, 19, 22, 25, 28, 32, 35, 38, 41, 44]
    assert found.count.loc[3].tolist() == [65, 67, 67, 88, 80, 73, 80, 80, 79, 84]
    assert found.count.to_numpy().sum() == 7518
    assert (
        ph.pvclust(CARS, nboot=100, seed=ph.RRandom(123, "Rounding")).count.to_numpy().sum() == 7477
    )
    x = np.random.RandomState(0).rand(90, 3)
    assert (ph.pvclust(x, nboot=1).r * 90).round().tolist()[2] == 62


def test_pvclust_on_lung(live_r):
    lung = live_r("data(lung, package = 'pvclust'); as.matrix(lung)")
    found = ph.pvclust(lung, nboot=100, seed=123)
    assert found.count.to_numpy().sum() == 49297
    assert found.edges.loc[60, ["si", "au", "bp"]].round(8).tolist() == [0, 0.69787568, 0.20315763]
    assert ph.pvpick(found).edges == [1, 4, 9, 13, 16, 18, 24, 31, 32, 37, 45, 55, 62]
    check_pvclust(live_r, lung, "ward.D2", nboot=8)


@pytest.mark.parametrize("type", ["geq", "leq", "gt", "lt"])
@pytest.mark.parametrize("max_only", [True, False])
def test_pvpick(r, type, max_only):
    code = """f <- pvclust::pvclust(x, nboot = 20, r = r, iseed = 1, quiet = TRUE)
        as.character(unlist(pvclust::pvpick(f, 0.7, "bp", type, max_only)$clusters))"""
    picked = ph.pvpick(
        ph.pvclust(CARS, nboot=20, r=SCALES, seed=1), 0.7, "bp", type=type, max_only=max_only
    )
    theirs = r(code, x=CARS, r=SCALES, type=type, max_only=max_only)
    assert [label for cluster in picked.clusters for label in cluster] == theirs


IN_R = {
    "kmeans": "function(x, k) kmeans(x, k, nstart = nstart)",
    "pam": "function(x, k) list(cluster = cluster::pam(x, k, metric = metric)$clustering)",
    "tree": "function(x, k) list(cluster = cutree(hclust(dist(x, metric), method), k))",
}
GAP = """set.seed(123); f <- cluster::clusGap(x, {}, 6, 12, power, space, verbose = FALSE)
    list(table = f$Tab, after = runif(1),
         best = sapply(rules, function(rule) cluster::maxSE(f$Tab[, 3], f$Tab[, 4], rule)))"""


@pytest.mark.parametrize("space", ["original", "scaledPCA"])
@pytest.mark.parametrize(
    ("method", "power", "metric", "nstart"),
    [
        ("ward.D2", 1, "euclidean", 1),
        ("average", 2, "euclidean", 1),
        ("complete", 1.5, "manhattan", 1),
        ("pam", 1, "euclidean", 1),
        ("kmeans", 2, "euclidean", 1),
        ("kmeans", 1, "euclidean", 3),
    ],
)
def test_clus_gap(live_r, both_ways, space, method, power, metric, nstart):
    random, given = ph.RRandom(123), {"metric": metric, "nstart": nstart}
    ours = ph.clus_gap(ARRESTS, method, 6, 12, power, space, random, **given)
    given |= {"x": ARRESTS.to_numpy(), "method": method, "power": power, "space": space}
    theirs = live_r(GAP.format(IN_R.get(method, IN_R["tree"])), rules=RULES, **given)
    np.testing.assert_allclose(
        ours.table, theirs["table"], rtol=0, atol=1e-10 * (space != "original")
    )
    assert_equal(ours.table["logW"], theirs["table"][:, 0])
    assert_equal(random.runif(1), theirs["after"])
    assert_equal([ours.best_k(rule) for rule in RULES], theirs["best"])


def test_clus_gap_with_a_constant_column_and_a_function_that_draws(r, both_arithmetics):
    random, x = ph.RRandom(123), ARRESTS.assign(same=0.1)
    ours = ph.clus_gap(x, lambda x, k: ph.kmeans(x, k, seed=random), 6, 12, 1, "original", random)
    given = {"x": x.to_numpy(), "nstart": 1, "power": 1, "space": "original", "rules": RULES}
    theirs = r(GAP.format(IN_R["kmeans"]), **given)
    np.testing.assert_allclose(ours.table, theirs["table"], rtol=0, atol=1e-14)  # for the log
    assert_equal(random.runif(1), theirs["after"])


@pytest.mark.parametrize("method", ["ward.D2", "single", "pam", "kmeans"])
def test_choose_k(r, both_arithmetics, method):
    """Each criterion follows its own `set.seed`, as each is a call of its own in R."""
    code = f"""divide <- {IN_R.get(method, IN_R["tree"])}; d <- dist(x)
        squares <- function(y) sum(dist(y)^2) / nrow(y)
        groups <- function(k) split(as.data.frame(x), divide(x, k)$cluster)
        within <- function(k) Reduce("+", lapply(groups(k), squares))
        width <- function(k) mean(cluster::silhouette(divide(x, k)$cluster, d)[, 3])
        set.seed(5); wss <- sapply(1:8, within)
        set.seed(5); list(wss = wss, widths = c(0, sapply(2:8, width)))"""
    theirs = r(code, x=ARRESTS.to_numpy(), method=method, metric="euclidean", nstart=1)
    ours = ph.choose_k(ARRESTS, method, 8, seed=5)
    assert_equal(ours["wss"], theirs["wss"])
    assert_equal(ours["silhouette"], theirs["widths"])


def test_choose_k_lets_pam_measure_a_table_with_gaps(r):
    """`pam` and `dist` allow for a gap with different last bits, which here decide a tie."""
    random = np.random.RandomState(116)
    x = random.randint(0, 4, (14, 7)) / 10
    x[random.rand(14, 7) < 0.1] = np.nan
    code = """width <- function(k) cluster::silhouette(cluster::pam(x, k)$clustering, dist(x))[, 3]
        c(0, sapply(2:5, function(k) mean(width(k))))"""
    assert_equal(ph.choose_k(x, "pam", 5)["silhouette"], r(code, x=x))


FVIZ_NBCLUST = {
    "ward.D2": (
        [154.947, 79.297128472222226, 58.820924651372017, 47.070785762483126],
        [0.68673507327697791, 0.55432366112964238, 0.48896708575546965, 0.48438258927905997],
    ),
    "kmeans": (
        [152.34795176035792, 78.85144142614601, 57.228473214285714, 49.822278409090913],
        [0.68104616921174654, 0.55281901235640996, 0.49651686549149432, 0.44774488128041151],
    ),
    "pam": (
        [153.32571598336304, 78.85144142614601, 57.877966087675759, 47.135490740740742],
        [0.68578817126171943, 0.55281901235640996, 0.48969717913026023, 0.48674811128181411],
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("method", FVIZ_NBCLUST)
def test_choose_k_equals_fviz_nbclust(both_arithmetics, method):
    """The values came from factoextra 1.0.7, with hcut, kmeans and pam. It seeds itself."""
    found = ph.choose_k(ph.datasets.load("iris").iloc[:, :4], method, 5)
    squares, widths = FVIZ_NBCLUST[method]
    assert_equal(found["wss"], [681.37059999999997, *squares])
    assert_equal(found["silhouette"], [0, *widths])
