from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from scipy.spatial.distance import squareform
from scipy.stats import rankdata

import pyhclust as ph
from pyhclust.primer import _greatest_r
from tests.equality import clusters_of
from tests.generated import any_dissimilarities, communities, dissimilarities, reordered

X = communities()
D = ph.vegdist(X)


def every_r(d, partitions):
    ranks, (i, j) = rankdata(d), np.triu_indices(len(partitions[0]), 1)
    within = np.array(partitions)[:, i] == np.array(partitions)[:, j]
    return (~within @ ranks / (~within).sum(1) - within @ ranks / within.sum(1)) / (len(d) / 2)


def greatest_r(d, k=2, least=1):
    partitions = product(range(k), repeat=len(squareform(d)))
    return every_r(d, [p for p in partitions if min(map(p.count, range(k))) >= least]).max()


@pytest.mark.slow
@pytest.mark.parametrize("most_enumerated", [18, 0])
@settings(max_examples=30)
@given(d=any_dissimilarities(9))
def test_every_split_has_the_greatest_r_of_its_group(monkeypatch, most_enumerated, d):
    monkeypatch.setattr(_greatest_r, "MOST_ENUMERATED", most_enumerated)
    tree = ph.unctree(ph.as_dist(d), seed=0)
    for split in tree.splits.dropna(subset="r").itertuples():
        members = sorted(clusters_of(tree)[split.merge - 1])
        assert split.r == pytest.approx(greatest_r(reordered(d, members)), abs=1e-12)


@pytest.mark.parametrize("seed", range(3))
def test_k_r_equals_enumeration(both_ways, seed):
    d = ph.as_dist(dissimilarities("continuous", 8, seed))
    found = ph.krcluster(d, 3, seed=0, restarts=50)
    assert found.r == pytest.approx(greatest_r(d.values, 3)) == ph.anosim_r(found.groups, d)


@pytest.mark.slow
def test_simprof_stops_at_the_planted_groups():
    planted = [1] * 8 + [2] * 7 + [3] * 6
    tree, stopped = (ph.unctree(X, seed=0, alpha=0.01, go_on=go_on) for go_on in (True, False))
    assert tree.groups.tolist() == stopped.groups.tolist() == planted
    assert ph.krcluster(X, seed=0, alpha=0.01).groups.tolist() == planted
    assert (len(tree.splits), tree.splits["p_value"].count(), len(stopped.splits)) == (20, 5, 2)
    assert tree.splits["letter"].tolist()[:3] == ["A", "B", "C"]
    assert tree == ph.unctree(X, seed=0, alpha=0.01)


@pytest.mark.slow
def test_no_structure_gives_one_group():
    x = communities([10])
    assert (
        set(ph.unctree(x, seed=0, go_on=False).groups) == set(ph.krcluster(x, seed=0).groups) == {1}
    )


def test_the_other_stopping_rules():
    assert ph.unctree(D, seed=0).groups.nunique() == 21
    assert ph.unctree(D, seed=0, min_group_size=3).groups.value_counts().min() >= 3
    assert ph.unctree(D, seed=0, min_split_size=9).groups.nunique() == 3
    assert ph.unctree(D, seed=0, min_r=0.9).splits["r"].min() >= 0.9
    d = dissimilarities("continuous", 9)
    first = ph.unctree(ph.as_dist(d), min_group_size=4).splits["r"][0]
    assert first == pytest.approx(greatest_r(d, least=4))


def test_both_height_scales():
    d = ph.dist([0, 1, 3, 10])
    assert ph.unctree(d).height.tolist() == [20, 50, 100]
    np.testing.assert_allclose(ph.unctree(d, heights="A%").height, [100 / 3, 200 / 3, 100])


@given(d=any_dissimilarities(12).filter(lambda d: len(d) > 1))
def test_linktree_takes_the_best_threshold(d):
    env = np.random.RandomState(len(d)).randint(0, 5, (len(squareform(d)), 3))
    sides = [column <= value for column in env.T for value in np.unique(column)[:-1]]
    assert ph.linktree(ph.as_dist(d), env).splits["r"][0] == pytest.approx(every_r(d, sides).max())


def test_linktree_names_every_variable_that_gives_the_split():
    d = ph.dist(pd.Series({"a": 0, "b": 1, "c": 10, "d": 12}))
    env = pd.DataFrame(
        {"up": [1, 1, 5.5, 5.5], "down": [9, 9, 2, 2], "gaps": [0, np.nan, 3, 4]},
        index=list("abcd"),
    )
    tree = ph.linktree(d, env[::-1])
    assert tree.splits["inequalities"].tolist() == [
        "up <= 1 (>= 5.5) or down >= 9 (<= 2)",
        "gaps <= 3 (>= 4)",
    ]
    assert tree.groups.tolist() == [1, 1, 2, 3]
    with pytest.raises(ph.InputError, match="env is matched by label, and has nothing for 'd'"):
        ph.linktree(d, env.rename({"d": "e"}))


def test_k_r_needs_k_or_a_table():
    with pytest.raises(ph.InputError, match="Give k"):
        ph.krcluster(D)


def test_a_factor_in_the_environment_is_refused_and_the_advice_works():
    d, env = ph.dist([0, 1, 8, 9]), pd.DataFrame({"use": list("hhss"), "depth": [1, 3, 2, 4]})
    with pytest.raises(ph.InputError, match="'use' does not.*get_dummies"):
        ph.linktree(d, env)
    assert ph.linktree(d, pd.get_dummies(env)).splits["inequalities"][0].startswith("use_h >= 1")
