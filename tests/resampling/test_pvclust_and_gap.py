"""What does not need R: the workers, the shortcut's bound, memory, and bad input."""

import pickle
import tracemalloc
from functools import partial

import joblib
import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.agglomerative._linkages import LINKAGES
from pyhclust.resampling._column_distances import ColumnDistance
from pyhclust.resampling._sure_trees import Shortcut
from pyhclust.runtime import _batches
from tests.equality import assert_equal
from tests.generated import communities, with_gaps
from tests.processes import run_python

ARRESTS, CARS = ph.scale(ph.datasets.load("USArrests")), ph.datasets.load("mtcars")


def results():
    return np.hstack(
        [
            ph.pvclust(CARS, nboot=20, seed=1).count.to_numpy().ravel(),
            ph.clus_gap(ARRESTS, "kmeans", 4, 8, seed=1).table["gap"],
            ph.kmeans(ARRESTS, 6, nstart=8, seed=1).cluster,
        ]
    )


@pytest.mark.slow
def test_results_depend_neither_on_the_batches_nor_on_the_workers(monkeypatch, dask_client):
    monkeypatch.setenv("PYHCLUST_THREADS", "1")
    expected = results()
    monkeypatch.setattr(_batches, "WORK_PER_SLICE", 10_000)
    monkeypatch.setenv("PYHCLUST_THREADS", "5")
    assert_equal(results(), expected)
    with joblib.parallel_config("dask"):
        assert_equal(results(), expected)
    monkeypatch.delenv("PYHCLUST_THREADS")  # joblib keeps its processes, for later tests too
    with joblib.parallel_config("loky", n_jobs=2):
        assert_equal(results(), expected)


@pytest.mark.slow
def test_memory_does_not_grow_with_the_replicates(monkeypatch):
    monkeypatch.setenv("PYHCLUST_THREADS", "1")
    x = np.random.RandomState(0).rand(2000, 5)

    def peak(nboot):
        tracemalloc.start()
        ph.pvclust(x, nboot=nboot, r=1)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    assert peak(300) * 1.1 > peak(3000)


@pytest.mark.slow
@pytest.mark.parametrize("offset", [0, 1e4, 1e9])
@pytest.mark.parametrize("use", ["pairwise.complete.obs", "complete.obs"])
def test_the_shortcuts_error_is_within_its_bound(offset, use):
    random = np.random.RandomState(0)
    x = with_gaps(random.lognormal(0, 3, (60, 6)) + offset, 0.05)
    distance, rows = ColumnDistance.of("correlation", use, None), random.randint(0, 60, (200, 30))
    squares, bounds = Shortcut.of(x, distance, LINKAGES["average"])._distances(rows)
    for square, bound, each in zip(squares, bounds, rows, strict=True):
        assert abs(square[np.triu_indices(6, 1)] - distance.between_columns(x[each])).max() < bound


def test_the_shortcut_is_sure_unless_merges_tie():
    random = np.random.RandomState(0)
    x, rows = random.rand(40, 5), random.randint(0, 40, (50, 40))
    distance = ColumnDistance.of("correlation", "everything", None)
    assert Shortcut.of(x, distance, LINKAGES["ward.D2"]).trees(rows)[1].all()
    x[:, 1], x[:, 2] = 3 * x[:, 0], 7 * x[:, 0]
    assert not Shortcut.of(x, distance, LINKAGES["ward.D2"]).trees(rows)[1].any()


@pytest.mark.parametrize(("method", "growth"), [("average", 2), ("ward.D", 3), ("ward.D2", 12)])
def test_a_sure_merge_leads_by_twice_what_the_error_can_grow_to(monkeypatch, method, growth):
    error, traits = 1e-7, LINKAGES[method]
    leads = 2 * growth * error * np.array([0.9, 1.1])
    second = np.sqrt(1 + leads) if traits.linkage.squares_input else 1 + leads
    squares = np.array([[[0, 1, each], [1, 0, 2], [each, 2, 0]] for each in second])
    monkeypatch.setattr(Shortcut, "_distances", lambda *_: (squares, np.full(2, error)))
    shortcut = Shortcut.of(np.eye(3), ColumnDistance.of("correlation", "everything", None), traits)
    assert list(shortcut.trees(None)[1]) == [False, True]


@pytest.mark.slow
def test_a_function_as_the_distance():
    by_function = ph.pvclust(CARS, method_dist=lambda x: ph.dist(x.T.iloc[::-1]), nboot=3, seed=1)
    assert by_function.count.equals(ph.pvclust(CARS, method_dist="euc", nboot=3, seed=1).count)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kmeans", "pam"])
def test_the_functions_kmeans_and_pam_stand_for_their_names(name):
    by_function, by_name = (
        ph.clus_gap(ARRESTS, method, 6, 3, seed=1) for method in (getattr(ph, name), name)
    )
    assert by_function.table.equals(by_name.table)
    assert by_function.method == name


@pytest.mark.slow
def test_a_functions_groups_are_added_up_in_the_order_of_their_numbers():
    iris, random = ph.datasets.load("iris").iloc[:, :4], ph.RRandom(123)
    by_function = ph.choose_k(iris, lambda x, k: ph.kmeans(x, k, seed=random))
    assert_equal(by_function["wss"], ph.choose_k(iris, "kmeans")["wss"])


@pytest.mark.slow
def test_a_function_that_draws_from_the_seed_gives_both_of_factoextras_columns():
    random = ph.RRandom(123)
    by_function = ph.choose_k(ARRESTS, lambda x, k: ph.kmeans(x, k, seed=random), seed=random)
    assert_equal(by_function, ph.choose_k(ARRESTS, "kmeans", seed=(other := ph.RRandom(123))))
    assert random.runif(1) == other.runif(1)


def test_choose_k_warns_when_k_means_has_not_converged():
    with pytest.warns(ph.InputWarning, match="stopped before it had converged in .* iter_max"):
        ph.choose_k(ARRESTS, "kmeans", 6, iter_max=1)


def test_choose_k_leaves_the_stream_after_the_starts_for_the_sums_of_squares():
    random, by_hand = ph.RRandom(3), ph.RRandom(3)
    ph.choose_k(ARRESTS, "kmeans", 5, random)
    for k in range(1, 6):
        ph.kmeans(ARRESTS, k, seed=by_hand)
    assert random.runif(1) == by_hand.runif(1)


def test_a_copy_of_a_stream_draws_the_same_and_moves_on_by_itself():
    random = ph.RRandom(3, "Rounding")
    random.runif(700)
    copy = random.copy()
    assert copy.sample(99).tolist() == random.sample(99).tolist()


@pytest.mark.parametrize("rule", ["firstSEmax", "globalSEmax", "Tibs2001SEmax"])
def test_best_k_allows_so_many_standard_errors(rule):
    table = pd.DataFrame({"gap": [0.7, 0.85, 1, 0.9], "SE.sim": 0.1}, range(1, 5))
    gap = ph.ClusGap(table, "pam", 10)
    assert [gap.best_k(rule, se_factor) for se_factor in (1, 4)] == [3, 1]


@pytest.mark.parametrize("method", ["average", lambda x, k: ph.kmeans(x, k, seed=1)])
def test_a_seed_that_nothing_uses_is_warned_of(method):
    with pytest.warns(ph.InputWarning, match="seed was ignored"):
        ph.choose_k(ARRESTS, method, 3, seed=5)


@pytest.mark.parametrize("score", [ph.choose_k, partial(ph.clus_gap, b=2)])
def test_a_function_that_fails_is_named_with_its_k(score):
    with pytest.raises(ph.InputError, match="failed at k = 3: ZeroDivisionError"):
        score(ARRESTS, lambda x, k: ph.pam(x, k) if 1 / (k - 3) else None, 4)


def test_infinite_gaps_choose_no_k():
    found = ph.clus_gap(np.repeat([[0, 0], [1, 2], [5, 7]], 2, axis=0), "complete", 4, 5, seed=1)
    assert np.isinf(found.table["gap"][3])
    assert "best k" not in repr(found)
    with pytest.raises(ph.InputError, match="not finite.*number of distinct rows"):
        found.best_k()


@pytest.mark.filterwarnings("ignore:Row .* is empty")
def test_pam_is_not_given_missing_distances():
    counts = communities()
    counts.iloc[:2] = 0
    with pytest.raises(ph.InputError, match="rows 0 and 1.*NaN"):
        ph.clus_gap(counts, "pam", 3, 2, space_h0="original", metric="bray")


@pytest.mark.slow
def test_negative_reference_tables_get_one_warning_whose_advice_works():
    options = {"k_max": 3, "b": 9, "seed": 1, "metric": "bray"}
    with pytest.warns(ph.InputWarning, match="reference tables have neg.*'original'") as caught:
        ph.clus_gap(communities(), "average", **options)
    assert len(caught) == 1
    assert ph.clus_gap(communities(), "average", space_h0="original", **options).best_k() == 3


def test_replicates_without_a_distance_are_warned_of():
    with pytest.warns(ph.InputWarning, match="count against every cluster"):
        found = ph.pvclust(CARS.assign(rare=np.arange(32) == 0), nboot=20, r=1, seed=1)
    assert 0 < found.count.iloc[-1, 0] < 20


@pytest.mark.slow
def test_results_pickle_and_print():
    for found in (ph.pvclust(CARS, nboot=2), ph.clus_gap(ARRESTS, b=2), ph.clus_gap(ARRESTS, b=1)):
        assert repr(pickle.loads(pickle.dumps(found))) == repr(found)


@pytest.mark.slow
def test_textbook_sizes_never_wait_for_the_compiler(tmp_path):
    code = """import sys, pyhclust as ph
x, iris = ph.scale(ph.datasets.load("USArrests")), ph.datasets.load("iris").iloc[:, :4]
ph.kmeans(x, 4, nstart=25), ph.kmeans(iris, 3, nstart=25), ph.pam(iris, 3), ph.choose_k(iris)
ph.clus_gap(x), ph.pvclust(ph.datasets.load("mtcars"), nboot=100)
ph.cutree_dynamic(ph.hclust(d := ph.dist(iris)), d)
print("numba" in sys.modules)"""
    assert run_python(code, NUMBA_CACHE_DIR=str(tmp_path)) == "False\n"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.pvclust(CARS.assign(same=1)), "Column 'same' does not vary"),
        (lambda: ph.pvclust(CARS[["mpg"]]), "clusters the columns"),
        (lambda: ph.pvclust(CARS, r=[0.01, 1]), "leaves none of the 32 rows"),
        (lambda: ph.pvclust(CARS.where(CARS != 110), use_cor="all"), "column 'hp' is missing"),
        (lambda: ph.pvclust(CARS, method_dist=ph.dist), r"ph\.dist\(x\.T\)"),
        (
            lambda: ph.pvclust([[1, np.nan], [2, np.nan], [np.nan, 1], [np.nan, 2]]),
            "columns 0 and 1",
        ),
        (lambda: ph.pvpick(ph.pvclust(CARS, nboot=1), 95), "from 0 to 1"),
        (lambda: ph.clus_gap(with_gaps(ARRESTS)), "missing or infinite"),
        (lambda: ph.clus_gap(ARRESTS, k_max=51), "from 2 to 50"),
        (lambda: ph.clus_gap(ARRESTS, b=1).best_k(), "greater b"),
        (lambda: ph.choose_k(ph.dist(ARRESTS), "kmeans"), "use method 'pam'"),
        (lambda: ph.choose_k(ARRESTS, "hclust"), "Unknown method"),
        (lambda: ph.choose_k(ARRESTS, lambda x, k: pd.Series([1, 2])), "50 in all; got 2"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ph.InputError, match=message):
        call()
