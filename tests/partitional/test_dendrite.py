from itertools import combinations

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components
from scipy.spatial.distance import squareform
from sklearn.metrics import calinski_harabasz_score

import pyhclust as ph
from tests.generated import any_dissimilarities, dissimilarities

KINDS = ["continuous", "grid", "duplicates", "many integers", "tenths", "chain"]


def wgss(square, groups):
    sides = [groups == group for group in set(groups)]
    return sum((square[np.ix_(side, side)] ** 2).sum() / (2 * side.sum()) for side in sides)


def components(edges, n):
    linked = np.zeros((n, n), bool)
    linked[tuple(np.array(edges, int).reshape(-1, 2).T)] = True
    return connected_components(linked, directed=False)[1]


def edges_of(found):
    return found.edges[["source", "target"]].to_numpy().tolist()


@pytest.mark.slow
@settings(max_examples=50)
@given(d=any_dissimilarities(10, KINDS))
def test_the_search_equals_brute_force(both_ways, d):
    assume(len(d) > 1 and d.any())
    found, square = ph.dendrite(d), squareform(d)
    n = len(square)
    for k, row in found.table.iterrows():
        least = min(
            wgss(square, components(kept, n)) for kept in combinations(edges_of(found), n - k)
        )
        assert row["exact"]
        assert row["wgss"] == pytest.approx(least, rel=1e-12)
        assert found.groups[k].nunique() == k


@pytest.mark.slow
def test_the_search_finds_what_exchanging_misses():
    gains = []
    for seed in range(30):
        d = dissimilarities("many integers", 16, seed)
        found, quick = ph.dendrite(d, 5), ph.dendrite(d, 5, budget=0).table.loc[5]
        assert not quick["exact"]
        gains.append(quick["wgss"] - found.table.loc[5, "wgss"])
        if gains[-1] > 1e-9:
            cuts = combinations(edges_of(found), 11)
            least = min(wgss(squareform(d), components(kept, 16)) for kept in cuts)
            assert found.table.loc[5, "wgss"] == pytest.approx(least, rel=1e-12)
    assert min(gains) >= -1e-9 < 1e-9 < max(gains)


def test_past_the_budget_nothing_is_called_exact():
    table = ph.dendrite(dissimilarities("continuous", 60), budget=2000).table
    assert table["exact"].tolist() == [True, True] + [False] * 7


def test_nor_is_what_rounding_could_have_decided():
    assert not ph.dendrite(ph.dist([0, 1, 3, 4, 9, 1e12]), 3).table["exact"].any()


@given(d=any_dissimilarities(9, KINDS))
def test_the_edges_are_a_minimum_spanning_tree_with_ties_marked(d):
    assume(len(d) > 1 and d.any())
    found, square = ph.dendrite(d, 2), squareform(d)
    edges = edges_of(found)
    for edge, row in zip(edges, found.edges.itertuples(), strict=True):
        sides = components([each for each in edges if each != edge], len(square))
        across = square[np.ix_(sides == 0, sides == 1)]
        assert (row.length, row.tied) == (across.min(), (across == across.min()).sum() > 1)


def test_best_k_is_none_when_the_criterion_only_rises():
    assert ph.dendrite(ph.dist(3.0 ** np.arange(6))).best_k is None


@given(seed=st.integers(0, 1000), n=st.integers(6, 40))
def test_the_index_equals_scikit_learns(seed, n):
    x = np.random.RandomState(seed).randn(n, 3)
    d = ph.dist(x)
    cuts = ph.cutree(ph.hclust(d), [2, 5])
    expected = [calinski_harabasz_score(x, cuts[k]) for k in cuts]
    np.testing.assert_allclose(ph.calinski_harabasz(cuts, d), expected, rtol=1e-10)
    assert ph.calinski_harabasz(cuts[5], d**2) == pytest.approx(expected[1], rel=1e-10)


@pytest.mark.parametrize("n", [3, 9, 17])
def test_edwards_cavalli_sforza_equals_brute_force(n):
    x = np.random.RandomState(n).rand(n, 4)
    sides = np.arange(1, 2 ** (n - 1))[:, None] >> np.arange(n) & 1
    centred, sizes = x - x.mean(axis=0), sides.sum(axis=1)
    best = sides[(((sides @ centred) ** 2).sum(axis=1) / (sizes * (n - sizes))).argmax()]
    groups = ph.cutree(ph.divide(ph.dist(x), "edwards_cavalli_sforza"), 2)
    assert (groups == 1).tolist() == (best == best[0]).tolist()


def test_edwards_cavalli_sforza_takes_25_objects_and_refuses_31():
    assert len(ph.divide(dissimilarities("grid", 25), "edwards").height) == 24
    with pytest.raises(ph.InputError, match="at most 30 objects; d has 31"):
        ph.divide(dissimilarities("grid", 31), "edwards")


@pytest.mark.parametrize(
    ("d", "k", "message"),
    [
        ([1], None, "three objects"),
        ([1, 2, 3], 3, "from 2 to 2"),
        ([0, 0, 0], 2, "all 0"),
        ([1, -2, 3], 2, "negative"),
    ],
)
def test_bad_input(d, k, message):
    with pytest.raises(ph.InputError, match=message):
        ph.dendrite(d, k)
