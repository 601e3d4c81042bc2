"""ConsensusClusterPlus, and fpc's clusterboot."""

import joblib
import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.crosscheck import papers
from tests.equality import assert_equal, assert_same_tree
from tests.sweeps import long

pytestmark = pytest.mark.filterwarnings("ignore:No resample had", "ignore:k-means stopped")

ARRESTS = ph.scale(ph.datasets.load("USArrests"))
TABLES = {kind: papers.table(kind, np.random.default_rng(0), 30) for kind in papers.KINDS}
TABLES["arrests"] = ARRESTS
every_table_and_seed = pytest.mark.parametrize(
    ("table", "seed"),
    [(t, 1) if seed == 1 else long(t, seed) for t in TABLES for seed in (1, 2, 3)],
)
CONSENSUS = [
    {},
    {"distance": "euclidean", "inner_linkage": "ward.D2", "final_linkage": "complete"},
    {"cluster_alg": "pam", "distance": "manhattan", "p_item": 0.4},
    {"cluster_alg": "km", "distance": "euclidean"},
    {"p_feature": 0.8, "distance": "euclidean"},
    {"cluster_alg": "km", "is_dist": True},
]


def camel(name):
    first, *others = name.split("_")
    return first + "".join(map(str.title, others))


@every_table_and_seed
def test_consensus(live_r, table, seed):
    x = TABLES[table].T
    for options in map(dict, CONSENSUS):
        is_dist, random = options.pop("is_dist", False), ph.RRandom(seed)
        ours = ph.consensus_cluster(ph.dist(x.T) if is_dist else x, 4, 12, **options, seed=random)
        given = "".join(f", {camel(name)} = {value!r}" for name, value in options.items())
        theirs = live_r(
            f"""pdf(NULL); x <- as.matrix(x); loadNamespace("ConsensusClusterPlus")
            f <- suppressMessages(ConsensusClusterPlus::ConsensusClusterPlus(
                {"dist(t(x))" if is_dist else "x"}, 4, 12, seed = seed{given}))
            after <- runif(1); means <- ConsensusClusterPlus::calcICL(f); dev.off()
            each <- function(k) c(k$consensusTree[c("merge", "height", "order")],
                list(matrix = unname(k$consensusMatrix), classes = unname(k$consensusClass)))
            list(after = after, by_k = setNames(lapply(f[-1], each), 2:4),
                 clusters = means$clusterConsensus[, 3], items = means$itemConsensus[[4]])""",
            x=x,
            seed=seed,
        )
        assert_equal(random.runif(1), theirs["after"])
        for k, each in theirs["by_k"].items():
            assert_equal(ours[int(k)].consensus_matrix, each["matrix"])
            assert_equal(ours[int(k)].consensus_class, each["classes"])
            assert_same_tree(ours[int(k)].consensus_tree, each)
            pairs = each["matrix"][np.triu_indices(x.shape[1], 1)]
            assert ours.table["pac"][int(k)] == np.mean((pairs > 0.1) & (pairs <= 0.9))
        assert_equal(ours.cluster_consensus["cluster_consensus"], theirs["clusters"])
        # R rounds these to 15 digits.
        np.testing.assert_allclose(ours.item_consensus["item_consensus"], theirs["items"], 1e-14)


def test_the_areas_that_r_draws():
    table = ph.consensus_cluster(ARRESTS.T, 4, 50, seed=123).table
    areas = np.array([0.4933387755, 0.6375918367, 0.6869959184])
    np.testing.assert_allclose(table["area"], areas, atol=5e-11, rtol=0)
    np.testing.assert_allclose(table["delta_area"], [areas[0], *(areas[1:] / areas[:-1] - 1)], 1e-8)


BOOTSTRAPS = [
    ("average", {}, "x, clustermethod = hclustCBI, k = 3, method = 'average'"),
    (
        "ward.D2",
        {"scaling": False},
        "x, clustermethod = hclustCBI, k = 3, method = 'ward.D2', scaling = FALSE",
    ),
    (
        "complete",
        {"is_dist": True},
        "dist(x, 'manhattan'), clustermethod = disthclustCBI, k = 3, method = 'complete'",
    ),
    ("kmeans", {}, "x, clustermethod = kmeansCBI, krange = 3"),
    ("pam", {}, "x, clustermethod = claraCBI, k = 3"),
]


@every_table_and_seed
@pytest.mark.parametrize("kind", ["boot", "subset"])
def test_clusterboot(live_r, table, seed, kind):
    x = TABLES[table] + np.eye(*TABLES[table].shape)
    for method, options, call in BOOTSTRAPS:
        given = ph.dist(x, "manhattan") if options.get("is_dist") else x
        random = ph.RRandom(seed)
        ours = ph.clusterboot(given, method, 3, 15, kind, options.get("scaling"), random)
        theirs = live_r(
            f"""library(fpc); x <- as.matrix(x); set.seed(seed)
            f <- clusterboot({call}, B = 15, bootmethod = kind, count = FALSE)
            fields <- c("mean", "brd", "recover", "result")
            c(setNames(f[paste0(kind, fields)], fields),
              list(groups = unname(f$partition), after = runif(1)))""",
            x=x,
            seed=seed,
            kind=kind,
        )
        assert_equal(ours.groups, theirs["groups"])
        assert_equal(random.runif(1), theirs["after"])
        for name in ("mean", "brd", "recover", "result"):
            assert_equal(getattr(ours, f"boot{name}"), theirs[name])


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["threading", "loky", "dask"])
def test_the_workers_change_nothing(backend, monkeypatch, request):
    def both():
        found = ph.consensus_cluster(ARRESTS.T, 3, 9, p_feature=0.8, cluster_alg="km", seed=1)
        return [found[3].consensus_matrix, ph.clusterboot(ARRESTS, "average", 3, 9, seed=1)]

    alone = both()
    monkeypatch.setattr("pyhclust.resampling._resamples.batch_size", lambda _: 2)
    if backend == "dask":
        request.getfixturevalue("dask_client")
    with joblib.parallel_config(backend, n_jobs=2):
        assert ph.compare(alone, both()).identical


def test_a_function_serves_as_the_method():
    def own(d, k):
        return ph.cutree(ph.hclust(d), k)

    d = ph.dist(ARRESTS)
    assert ph.compare(
        *(ph.clusterboot(d, each, 3, 9, seed=1) for each in (own, "complete"))
    ).identical


GAPPY = ARRESTS.mask(
    pd.DataFrame(np.eye(50, 4, -1) * [1, 0, 0, 0] > 0, ARRESTS.index, ARRESTS.columns)
)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.consensus_cluster(ARRESTS.T, 41), "With 40 objects in a resample, max_k"),
        (
            lambda: ph.consensus_cluster(ARRESTS.T, p_item=80),
            "p_item must be above 0 and at most 1",
        ),
        (lambda: ph.consensus_cluster(GAPPY.T), "'Alaska'"),
        (lambda: ph.consensus_cluster(GAPPY.T, p_feature=0.9, seed=1), "resample.*'Alaska'"),
        (lambda: ph.consensus_cluster(ARRESTS.T, seed=1)[4], "from 2 to 3"),
        (lambda: ph.clusterboot(ARRESTS, "pam", 25, bootmethod="subset"), "too few for 25 groups"),
        (lambda: ph.clusterboot(ph.dist(ARRESTS), "kmeans", 2), "need the table itself"),
    ],
)
@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
def test_what_cannot_be_done(call, message):
    with pytest.raises(ph.InputError, match=message):
        call()


def test_what_is_announced():
    with pytest.warns(ph.InputWarning, match="No resample had both objects"):
        ph.consensus_cluster(ARRESTS.T, reps=2, seed=1)
    with pytest.raises(ph.LongRunWarning, match="With b at"):
        ph.clusterboot(ARRESTS, "average", 3, 10**9)
    with pytest.raises(ph.InputError, match="The consensus of 200,000 objects needs"):
        ph.consensus_cluster(np.zeros((3, 200_000)))


def test_the_figures_show_the_result():
    found = ph.consensus_cluster(ARRESTS.T, 4, 30, seed=1)
    order = found[3].consensus_tree.leaves
    assert_equal(ph.plot_consensus(found, 3).data, found[3].consensus_matrix.iloc[order, order])
    curves, areas, pac = ph.plot_consensus(found)
    assert [np.sum(line.get_ydata()[1:]) / 100 for line in curves.lines] == pytest.approx(
        list(found.table["area"])
    )
    assert_equal(areas.lines[0].get_ydata(), found.table["delta_area"])
    assert_equal(pac.lines[0].get_ydata(), found.table["pac"])


def test_the_same_groups_under_other_numbers_do_not_hide_another_stability():
    first, second = (ph.clusterboot(ARRESTS, "kmeans", 4, 5, seed=seed) for seed in (15, 2))
    assert "only numbered otherwise" in repr(ph.compare(first.groups, second.groups))
    assert not ph.compare(first, second).close
