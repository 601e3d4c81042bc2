"""`kmeans`, `pam`, `cutree_dynamic` and `subtrees`: labels, warnings and bad input."""

import threading
import time

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.partitional.means import _best_run
from pyhclust.runtime import _batches
from tests.equality import assert_equal
from tests.trees_of_every_type import BUILDERS

X = ph.scale(ph.datasets.load("USArrests"))
D = ph.dist(X)
TREE = ph.hclust(D, "average")


def test_whatever_has_labels_is_matched_by_them():
    assert ph.kmeans(X, X.iloc[:3, ::-1]).centers.equals(ph.kmeans(X, X.to_numpy()[:3]).centers)
    by_name, by_number = ph.pam(D, 2, medoids=["Alaska", "Alabama"]), ph.pam(D, 2, medoids=[1, 2])
    assert by_name.objective.equals(by_number.objective)
    assert list(ph.pam(D, 4).medoids) == list(ph.pam(X, 4).medoids.index)
    expected = ph.cutree_dynamic(TREE, D, min_cluster_size=4)
    for d in (ph.dist(X.iloc[::-1]), D.to_frame(), D.values):
        assert ph.cutree_dynamic(TREE, d, min_cluster_size=4).equals(expected)


@pytest.mark.parametrize("algorithm", ["Hartigan-Wong", "Lloyd", "MacQueen"])
def test_an_interrupt_stops_the_runs_on_other_threads(monkeypatch, algorithm):
    """Or they would keep the processors busy, and Python would wait for them as it exits."""
    iterate, workers, is_running = _best_run.ALGORITHMS[algorithm], [], threading.Event()

    def for_seconds(state, most):
        workers.append(threading.current_thread())
        is_running.set()
        end = time.monotonic() + 10
        while time.monotonic() < end:
            outcome = iterate(state, most)
        return outcome

    def interrupt(_):
        is_running.wait(10)
        raise KeyboardInterrupt

    monkeypatch.setenv("PYHCLUST_THREADS", "2")
    monkeypatch.setitem(_best_run.ALGORITHMS, algorithm, for_seconds)
    monkeypatch.setattr(_batches, "WORK_PER_SLICE", 1)
    monkeypatch.setattr(_batches, "result_of", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ph.kmeans(X, 3, nstart=2, algorithm=algorithm, seed=1)
    workers[0].join(5)
    assert not workers[0].is_alive()


def test_the_callers_arrays_are_left_alone():
    x, centres = X.to_numpy(copy=True), X.to_numpy(copy=True)[:3].copy()
    ph.kmeans(x, centres)
    assert_equal(x, X)
    assert_equal(centres, X[:3])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.kmeans(X, 5, iter_max=1, seed=1), "best run did not converge in 1 iteration"),
        (lambda: ph.kmeans(x := 4e15 + np.array([1, 3, 3, 3, 2, 0, 2, 1]), x[:2]), "400 quick"),
        (lambda: ph.kmeans([0, 1, 2], [0, 99], algorithm="Lloyd"), "empty cluster"),
        (lambda: ph.cutree_dynamic(TREE, D, min_cluster_size=60), "found no cluster"),
    ],
)
def test_warnings(call, message):
    with pytest.warns(ph.InputWarning, match=message):
        call()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ph.kmeans(X.where(X < 2.6), 2), "row 'Nevada', column 'Rape' is missing"),
        (lambda: ph.kmeans(X * 1e200, 2), "too large to square"),
        (lambda: ph.kmeans(D, 2), "not a Dist"),
        (lambda: ph.kmeans(X, 0), "from 1 to 50"),
        (lambda: ph.kmeans(X, "3"), "must be a number"),
        (lambda: ph.kmeans(X, 50), "fewer clusters than the 50 objects"),
        (lambda: ph.kmeans([1, 1, 1, 2], 3), "distinct rows .* the table has 2"),
        (lambda: ph.kmeans(X, X.iloc[[0, 0]]), "must all differ"),
        (lambda: ph.kmeans(X, X.iloc[:3, :2]), "4 columns of the data.* 3 × 2"),
        (lambda: ph.kmeans([0, 1, 2], [0, 99]), "centre 2 is not the nearest"),
        (lambda: ph.pam(X, 50), "from 1 to 49"),
        (lambda: ph.pam(ph.as_dist([1, np.inf, 2]), 2), "infinite"),
        (lambda: ph.pam(X, 2, medoids=[0, 1]), "row number .* from 1 to 50"),
        (lambda: ph.pam(X, 2, medoids=["Ohio", "Ohio"]), "2 different objects"),
        (lambda: ph.pam(X, 2, medoids=["Ohio", "Peru"]), "'Peru'"),
        (lambda: ph.cutree_dynamic(TREE, ph.dist(X[:9])), "50 objects, but d has 9"),
        (lambda: ph.cutree_dynamic(TREE, X), r"d must be the dissimilarities .* 50 × 4.*dist"),
        (lambda: ph.cutree_dynamic(TREE, X.to_numpy()), "d must be the dissimilarities"),
        (lambda: ph.cutree_dynamic(TREE, D, deep_split=5), "from 0 to 4"),
        (lambda: ph.cutree_dynamic(TREE.map_heights(lambda h: h[::-1]), D), "not of similarities"),
        (
            lambda: ph.cutree_dynamic(TREE.map_heights(lambda h: np.roll(h, 25)), D),
            "reverse across",
        ),
        (lambda: ph.subtrees(TREE, [2, 3]), "one number of groups"),
        (lambda: ph.plot(ph.subtrees(TREE, 50)[0]), "single object"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ph.InputError, match=message):
        call()


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
@pytest.mark.parametrize("kind", BUILDERS)
def test_the_subtrees_of_every_type_of_tree(kind):
    tree = BUILDERS[kind]()
    whole = ph.cophenetic(tree).to_frame()
    for k in range(1, 13):
        try:
            groups = ph.cutree(tree, k, left_to_right=True)
        except ph.InputError:  # a tie spans this cut
            continue
        for number, branch in enumerate(ph.subtrees(tree, k), 1):
            inside = (groups == number).to_numpy()
            assert branch.labels.equals(groups.index[inside])
            assert f"  {inside.sum()}\n" in repr(branch)
            if inside.sum() > 1:
                assert_equal(ph.cophenetic(branch).to_frame(), whole.loc[inside, inside])
