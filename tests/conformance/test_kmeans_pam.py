"""`kmeans` and `pam`. Some mistakes show only once in hundreds of inputs, so there are many."""

import numpy as np
import pytest

import pyhclust as ph
from r_reference.live import RError
from tests.equality import assert_equal
from tests.generated import DISSIMILARITIES, dissimilarities, with_gaps
from tests.sweeps import over_seeds

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
ALGORITHMS = pytest.mark.parametrize("algorithm", ["Hartigan-Wong", "Lloyd", "MacQueen"])
ARRESTS = ph.scale(ph.datasets.load("USArrests"))
IRIS = ph.datasets.load("iris").iloc[:, :4]

KMEANS = """set.seed(seed); f <- kmeans(x, centers, iter, nstart, algorithm)
    c(f$cluster, f$centers, f$size, f$withinss, f$tot.withinss, f$totss, f$betweenss, f$iter,
      max(0, f$ifault), runif(1))"""
PAM = """s <- f$silinfo; c(f$clustering, f$id.med, f$objective, f$clusinfo, as.integer(f$isolation),
    if (length(s)) c(s$widths, s$clus.avg.widths, s$avg.width))"""


def check_kmeans(r, x, centers, algorithm, iter=10, nstart=1, seed=123):
    given = {"iter": iter, "nstart": nstart, "algorithm": algorithm, "seed": seed}
    random = ph.RRandom(seed)
    try:
        theirs = r(KMEANS, x=np.asarray(x), centers=centers, **given)
    except RError as error:
        with pytest.raises(
            ph.InputError,
            match="empty"
            if "empty" in str(error)
            else "distinct|differ|number of clusters|Hartigan",
        ):
            ph.kmeans(x, centers, iter, nstart, algorithm, random)
        return
    f = ph.kmeans(x, centers, iter, nstart, algorithm, random)
    ours = [f.cluster, f.centers.T.to_numpy().ravel(), f.size, f.withinss, f.tot_withinss, f.totss]
    assert_equal(np.hstack([*ours, f.betweenss, f.iter, f.ifault, random.runif(1)]), theirs)


@ALGORITHMS
@pytest.mark.parametrize(("k", "nstart"), [(1, 1), (2, 1), (4, 1), (3, 5)])
def test_kmeans_on_textbook_tables(r, both_ways, both_arithmetics, algorithm, k, nstart):
    check_kmeans(r, ARRESTS, k, algorithm, nstart=nstart)
    check_kmeans(r, IRIS, k, algorithm, nstart=nstart)


@ALGORITHMS
def test_kmeans_from_given_centres(r, algorithm):
    check_kmeans(r, IRIS, IRIS.to_numpy()[:3], algorithm)


@pytest.mark.parametrize("steps", [[1, 3, 1, 1, 2, 3, 2, 0, 2], [1, 3, 3, 3, 2, 0, 2, 1]])
def test_the_step_limit_falls_on_rs_visit(r, both_ways, steps):
    x = 4e15 + np.array(steps)
    check_kmeans(r, x, x[:2], "Hartigan-Wong")


@ALGORITHMS
@over_seeds(2500)
def test_kmeans_on_many_tied_tables(live_r, algorithm, seeds):
    for seed in seeds if algorithm == "Hartigan-Wong" else seeds[::6]:
        random = np.random.RandomState(seed)
        shape = random.randint(3, 60), random.randint(1, 4)
        x = random.randint(0, random.randint(2, 9), shape) / 10 + random.choice([0, 0, 1e6, 4e14])
        k, iter, nstart = random.randint(1, 9), random.choice([1, 2, 10]), random.choice([1, 4])
        check_kmeans(live_r, x, k, algorithm, iter, nstart, seed)


@ALGORITHMS
def test_kmeans_across_slices_and_threads(live_r, algorithm, monkeypatch):
    for module in ("_run", "_hartigan_wong"):
        monkeypatch.setattr(f"pyhclust.partitional.means.{module}.WORK_PER_SLICE", 3000)
    check_kmeans(live_r, np.random.RandomState(0).randn(12_000, 10), 8, algorithm, nstart=4)


def test_kmeans_from_the_groups_of_a_cut(r):
    groups = ph.cutree(ph.hclust(ph.dist(ARRESTS), "ward.D2"), 5)
    code = "c(kmeans(x, aggregate(x, list(g), mean)[-1])$centers)"
    ours = ph.kmeans(ARRESTS, groups.iloc[::-1]).centers.T.to_numpy().ravel()
    assert_equal(ours, r(code, x=ARRESTS, g=groups.to_numpy()))


def fields_of(f):
    isolation = [["no", "L", "L*"].index(each) + 1 for each in f.isolation]
    fields = [f.clustering, f.id_med, f.objective, f.clusinfo.T.to_numpy().ravel(), isolation]
    if f.silinfo:
        widths, by_cluster, overall, _ = f.silinfo
        fields += [widths.T.to_numpy().ravel(), by_cluster, overall]
    return np.hstack(fields)


@pytest.mark.parametrize(
    ("x", "k", "options", "in_r"),
    [
        (ARRESTS, 4, {}, ""),
        (ARRESTS, 1, {}, ""),
        (ARRESTS, 1, {"medoids": [7]}, "medoids = 7"),
        (ph.datasets.load("USArrests"), 4, {"stand": True}, "stand = TRUE"),
        (IRIS, 3, {"medoids": [3, 1, 2]}, "medoids = 1:3"),
        (IRIS, 3, {"metric": "manhattan"}, "metric = 'manhattan'"),
        (IRIS, 5, {"do_swap": False}, "do.swap = FALSE"),
        (ARRESTS, 7, {"nstart": 4, "seed": 9}, "nstart = 4"),
        (with_gaps(ARRESTS, 0.05), 3, {"stand": True}, "stand = TRUE"),
    ],
)
def test_pam_on_textbook_tables(r, both_ways, x, k, options, in_r):
    code = f"set.seed(9); f <- cluster::pam(x, k{', ' * bool(in_r)}{in_r}); {PAM}"
    assert_equal(fields_of(ph.pam(x, k, **options)), r(code, x=np.asarray(x), k=k))


@pytest.mark.parametrize("kind", DISSIMILARITIES)
def test_pam_on_many_tied_inputs(live_r, both_ways, kind):
    for seed in range(40):
        n = 2 + seed
        d, k = dissimilarities(kind, n, seed), 1 + seed * 7 % min(n - 1, 9)
        theirs = live_r(f"f <- cluster::pam(condensed(d), k); {PAM}", d=d, k=k)
        assert_equal(fields_of(ph.pam(ph.as_dist(d), k)), theirs)


@pytest.mark.parametrize("kind", ["decimals", "continuous"])
def test_pam_across_tiles_and_threads(live_r, both_ways, kind):
    d = dissimilarities(kind, 900)
    theirs = live_r(f"f <- cluster::pam(condensed(d), 6); {PAM}", d=d)
    assert_equal(fields_of(ph.pam(ph.as_dist(d), 6)), theirs)
