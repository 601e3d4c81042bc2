"""`predict`, and starting `pam` from earlier medoids."""

import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal
from tests.generated import with_gaps

X = ph.datasets.load("USArrests")
NEW = pd.DataFrame(X.to_numpy()[::-1] * [1.3, 0.8, 1, 1.2], columns=X.columns).add_prefix("new", 0)


def test_kmeans_gives_a_new_row_its_nearest_centre():
    found = ph.kmeans(X, 4, seed=1)
    squares = ((NEW.to_numpy()[:, np.newaxis] - found.centers.to_numpy()) ** 2).sum(axis=2)
    assert found.predict(NEW).to_dict() == dict(zip(NEW.index, 1 + squares.argmin(1), strict=True))
    assert found.predict(X).equals(found.groups)


@pytest.mark.parametrize("stand", [False, True])
@pytest.mark.parametrize("metric", ["euclidean", "manhattan"])
@pytest.mark.parametrize("seed", range(5))
def test_pam_gives_its_own_rows_their_groups_on_tied_data_with_gaps(metric, stand, seed):
    x = np.random.RandomState(seed).randint(0, 4, (60, 4)) * [1.0, 1, 3, 0.1]
    x[:, 1:] = with_gaps(x[:, 1:], seed=seed)
    found = ph.pam(x, 4, metric, stand)
    others = np.setdiff1d(range(60), found.id_med - 1)  # a medoid keeps itself, whatever ties
    assert_equal(found.predict(x[others]), found.groups[others])


def test_pam_standardises_new_rows_as_it_did_the_old():
    found = pickle.loads(pickle.dumps(ph.pam(X, 4, "manhattan", stand=True)))
    spreads = (X - X.mean()).abs().mean().to_numpy()
    gaps = np.abs(NEW.to_numpy()[:, np.newaxis] - found.medoids.to_numpy()) / spreads
    assert_equal(found.predict(NEW), 1 + gaps.sum(axis=2).argmin(axis=1))


@pytest.mark.parametrize("found", [ph.kmeans(X, 4, seed=1), ph.pam(X, 4)], ids=["kmeans", "pam"])
def test_columns_are_matched_by_name(found):
    expected = found.predict(NEW.to_numpy())
    assert_equal(found.predict(NEW.iloc[:, ::-1].assign(note="x")), expected)
    with pytest.raises(ph.InputError, match="x lacks 'Rape'"):
        found.predict(NEW.rename(columns={"Rape": "rape"}))
    with pytest.raises(ph.InputError, match="x has 1 column, but the fit had 4"):
        found.predict([1, 2, 3, 4])
    with pytest.raises(ph.InputError, match="[Rr]ow 0"):
        found.predict([[np.nan] * 4])


def test_pam_says_when_it_cannot_predict():
    with pytest.raises(ph.InputError, match="fitted on a Dist"):
        ph.pam(ph.dist(X), 3).predict(X)
    with pytest.raises(ph.InputError, match="Run pam again"):
        replace(ph.pam(X, 3), _measure=None).predict(X)


@pytest.mark.parametrize("of_distances", [False, True])
@pytest.mark.parametrize(
    "x",
    [X, X.to_numpy(), X.reset_index(drop=True), X.set_axis(range(50, 0, -1))],
    ids=["names", "no labels", "from 0", "down to 1"],
)
def test_the_medoids_of_a_result_are_the_same_objects(x, of_distances):
    given = ph.dist(x) if of_distances else x
    found = ph.pam(given, 3)
    for medoids in (found.medoids, list(found.id_med)):
        for same_objects in (x, ph.dist(x)):
            assert_equal(
                ph.pam(same_objects, 3, medoids=medoids, do_swap=False).id_med, found.id_med
            )


@pytest.mark.skipif(pd.__version__ < "3", reason="the sample is a pickle of pandas 3")
def test_medoids_from_a_default_index_or_an_old_pickle_do_not_move():
    found = ph.pam(ph.dist(X.reset_index(drop=True)), 3)
    again = ph.pam(ph.dist(X.to_numpy()), 3, medoids=found.medoids, do_swap=False)
    assert_equal(again.id_med, found.id_med)
    path = Path(__file__).parents[1] / "released/pickles/b711b19/pam_of_dist.pickle"
    old = pickle.loads(path.read_bytes())
    again = ph.pam(ph.dist(range(12)), 3, medoids=old.medoids, do_swap=False)
    assert sorted(again.id_med) == sorted(old.id_med)


def test_an_index_holds_labels_and_a_list_row_numbers():
    x = X.set_axis(range(50, 0, -1))
    assert sorted(ph.pam(x, 2, medoids=pd.Index([1, 2]), do_swap=False).id_med) == [49, 50]
    assert sorted(ph.pam(x, 2, medoids=[1, 2], do_swap=False).id_med) == [1, 2]
