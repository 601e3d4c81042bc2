"""`nb_clust` against the recorded results of NbClust 3.0.1, of which Debian has no package.

Each result has its table `x`, its arguments and its values, in which NA is `null`.
"""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph

RESULTS = json.loads((Path(__file__).parents[2] / "r_reference/nbclust-results.json").read_text())
X = ph.scale(ph.datasets.load("USArrests"))


def assert_as_printed(ours, theirs):
    """R rounds to four decimals, and loses further digits of large values to cancellation."""
    theirs = pd.DataFrame(theirs, dtype=float)
    assert [name.lower() for name in ours] == [name.lower() for name in theirs]
    np.testing.assert_allclose(ours, theirs, rtol=1e-9, atol=5e-5)


@pytest.mark.filterwarnings("ignore:The columns are not centred", "ignore:As in R, the rows")
@pytest.mark.parametrize("result", RESULTS, ids=lambda each: each["name"])
def test_every_value_pick_vote_and_partition(result):
    settings = {name: result[name] for name in ("distance", "method", "min_nc", "max_nc")}
    found = ph.nb_clust(np.array(result["x"], float), **settings)
    assert_as_printed(found.all_index, result["all_index"])
    assert_as_printed(found.critical_values, result["critical_values"])
    assert_as_printed(found.best_nc, [result["best_nc"], result["best_value"]])
    assert (found.best_k, found.best_partition.tolist()) == (
        result["best_k"],
        result["best_partition"],
    )
    assert found.votes.to_dict() == {
        k: [*result["best_nc"].values()].count(k) for k in found.votes.index
    }


def test_some_indices_and_given_dissimilarities():
    whole = ph.nb_clust(X, None, "manhattan", max_nc=6, method="average")
    d, names = ph.dist(X, "manhattan"), ["Silhouette", "Dunn"]
    for data, diss in ((None, d), (X, ph.dist(X[::-1], "manhattan"))):
        found = ph.nb_clust(
            data, diss, None, max_nc=6, method="average", index=["dunn", "SILHOUETTE"]
        )
        assert found.all_index.equals(whole.all_index[names])
        assert found.best_partition.equals(ph.cutree(ph.hclust(d, "average"), found.best_k))
    assert ph.nb_clust(X, method="single", index="hubert").best_k is None


def test_the_votes_are_printed_and_drawn():
    found = ph.nb_clust(X, max_nc=8, method="ward.D2")
    assert re.search(rf"k = 2 +{found.votes[2]}  CH, ", repr(found))
    ax = ph.plot_choose_k(found)
    assert [bar.get_height() for bar in ax.patches] == found.votes.tolist()
    assert ax.get_title() == f"best k = {found.best_k}"


def test_what_r_does_in_silence_is_said():
    with pytest.warns(ph.InputWarning, match="not centred.*CCC, Scott, Friedman, Rubin"):
        ph.nb_clust(X + 1, max_nc=5, method="complete")
    with pytest.warns(ph.InputWarning, match="left out: 'Alaska'"):
        found = ph.nb_clust(X.mask(X > 2.4)[:20], max_nc=5, method="complete", index="ch")
    assert "Alaska" not in found.best_partition
    with pytest.warns(ph.InputWarning, match="Beale is undefined for 2 groups"):
        ph.nb_clust(
            [[0, 0], [0, 9], [50, 1], [51, 0], [50, 0], [52, 2]],
            max_nc=4,
            method="single",
            index="beale",
        )


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
@pytest.mark.parametrize(
    ("data", "diss", "cause"),
    [
        (X[["Murder"]], None, "only one column.*no KL, CH"),
        (
            X.assign(both=X["Murder"] + X["Rape"]),
            None,
            "singular.*no CCC, Scott, Marriot, Friedman",
        ),
        (X.assign(same=0.1), None, "singular"),
        (None, ph.dist(X), "no table"),
    ],
)
def test_a_refusal_lists_indices_that_work(data, diss, cause):
    with pytest.raises(ph.InputError, match=cause) as refusal:
        ph.nb_clust(data, diss, max_nc=5, method="average")
    working = eval(re.search(r"index=(\[.*\])", str(refusal.value))[1])
    assert ph.nb_clust(data, diss, max_nc=5, method="average", index=working).best_k in range(2, 6)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"min_nc": 1}, "min_nc must be a whole number from 2"),
        ({"max_nc": 3}, "max_nc must be a whole number from 4 to 49"),
        ({"index": "gap"}, "Unknown index 'gap'"),
        ({"distance": "bray"}, "Unknown distance"),
        ({"data": ph.dist(X)}, "data must be a table"),
        (
            {"data": None, "diss": ph.dist(X), "method": "kmeans", "index": "dunn"},
            "needs the table",
        ),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.nb_clust(**{"data": X, "method": "average"} | options)
