from functools import partial
from itertools import permutations, product

import joblib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.primer._samples import METHODS, dissimilarities
from tests.equality import assert_equal
from tests.generated import any_dissimilarities, communities

X = communities()


@given(d=any_dissimilarities(), k=st.integers(2, 5))
def test_anosim_r_equals_vegans(live_r, both_arithmetics, d, k):
    groups = np.arange(ph.as_dist(d).size) ** 2 % (k + 3)
    if 1 < len(set(groups)) < len(groups):
        code = "vegan::anosim(condensed(d), groups, permutations = 0)$statistic"
        assert [ph.anosim_r(groups, abs(d))] == live_r(code, d=abs(d), groups=groups).tolist()


@pytest.mark.slow
@pytest.mark.parametrize("method", ["bray", "jaccard", "euclidean"])
def test_agrees_with_every_shuffle_of_a_tiny_table(method):
    x = np.array([[4.0, 0, 1], [0, 0, 2], [1, 3, 0], [0, 5, 0.5]])
    tables = (np.transpose([x[:, 0], *rest]) for rest in product(*map(permutations, x.T[1:])))
    profiles = np.sort([dissimilarities(table, method) for table in tables])
    gaps = np.abs(profiles - profiles.mean(axis=0)).mean(axis=1)
    found = ph.simprof(x, method=method, seed=0, permutations=4999, mean_permutations=20_000)
    assert_equal(found.observed, profiles[0])
    np.testing.assert_allclose(found.mean_profile, profiles.mean(axis=0), rtol=0.01)
    assert found.p_value == pytest.approx(np.mean(gaps >= gaps[0] - 1e-12), abs=0.04)


@pytest.mark.slow
def test_rejects_about_5_percent_of_structureless_tables():
    tables = (communities([12], seed=seed) + 1 for seed in range(400))
    few = {"permutations": 99, "mean_permutations": 100}
    rejected = sum(ph.simprof(x, seed=seed, **few).p_value <= 0.05 for seed, x in enumerate(tables))
    assert 8 <= rejected <= 34  # 20 are expected, give or take 4.4


@pytest.mark.slow
@pytest.mark.parametrize("build", [ph.hclust, ph.diana, lambda d: ph.multidendrogram(d, digits=1)])
def test_finds_planted_groups_down_any_tree(build):
    found = ph.simprof(X, build(ph.vegdist(X[::-1])), seed=0, alpha=0.01)
    assert found.groups.tolist() == [1] * 8 + [2] * 7 + [3] * 6
    assert found.tests["size"].iloc[0] == 21


def test_identical_samples_and_pairs_have_no_structure():
    assert ph.simprof(np.ones((6, 3)), seed=0).p_value == ph.simprof(X[:2]).p_value == 1


def test_interpreted_and_compiled_agree(monkeypatch):
    few = {"seed": 0, "permutations": 19, "mean_permutations": 10}
    compiled = ph.simprof(X, **few)
    monkeypatch.setattr("pyhclust.runtime.jit._kernels.ALWAYS_COMPILED", False)
    assert_equal(ph.simprof(X, **few).mean_profile, compiled.mean_profile)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ResourceWarning")
def test_a_seed_gives_the_same_on_any_workers(dask_client):
    x = communities([50, 40], species=40)

    def results():
        found = ph.simprof(x, seed=5)
        return (
            found.mean_profile.tolist(),
            found.p_value,
            ph.krcluster(x, 5, seed=5, restarts=900).r,
        )

    with joblib.parallel_config(n_jobs=1):
        alone = results()
    with joblib.parallel_config("threading", n_jobs=3):
        assert results() == alone
    with joblib.parallel_config("dask", n_jobs=-1):
        assert results() == alone
    assert sum(dask_client.run(lambda dask_worker: dask_worker.state.executed_count).values()) > 2


@pytest.mark.slow
def test_empty_samples_and_absent_species_are_defined():
    x = X.assign(absent=0)
    assert ph.simprof(x, seed=0).pi == ph.simprof(X, seed=0).pi
    x.iloc[:2] = 0
    with pytest.warns(ph.InputWarning, match="'site 0', 'site 1' is empty"):
        assert ph.simprof(x, seed=0).observed[0] == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": ph.vegdist(X)}, "needs the table"),
        ({"x": X.replace(X.iloc[0, 0], -1)}, "row 'site 0', column 0 is negative"),
        ({"x": X.replace(X.iloc[0, 0], np.nan)}, "row 'site 0', column 0 is missing"),
        ({"permutations": 9}, "at least 0.1"),
        ({"tree": ph.hclust([1.0])}, "2 objects"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.simprof(**{"x": X} | arguments)


@pytest.mark.slow
def test_a_tree_of_another_dissimilarity_is_noticed():
    x = communities([4, 4])
    with pytest.warns(ph.InputWarning, match="built on hellinger .* SIMPROF used bray"):
        ph.simprof(x, ph.hclust(ph.vegdist(x, "hellinger")), seed=1)
    with pytest.warns(ph.InputWarning, match="Give metric='jaccard'"):
        ph.simprof(x, tree := ph.hclust(ph.vegdist(x, "jaccard")), seed=1)
    assert ph.simprof(x, tree, metric="jaccard", seed=1).p_value == 0.001


def test_vegans_order_of_arguments_is_recognised():
    with pytest.raises(ph.InputError, match="groups first"):
        ph.anosim_r(ph.dist([0, 1, 5, 7]), ["a", "a", "b", "b"])


@pytest.mark.parametrize("name", ["simprof", "unctree", "linktree", "krcluster"])
def test_metric_is_another_name_for_method(name):
    x = ph.datasets.load("USArrests")[:8]
    function = partial(
        getattr(ph, name),
        *[x] * (1 + (name == "linktree")),
        seed=1,
        permutations=19,
        mean_permutations=20,
        **{"k": 3} if name == "krcluster" else {},
    )
    results = [function(**given) for given in ({"metric": "maximum"}, {"method": "maximum"}, {})]
    by_metric, by_method, usual = (repr(getattr(each, "splits", each)) for each in results)
    assert by_metric == by_method != usual
    with pytest.raises(ph.InputError, match="only one of them"):
        function(metric="maximum", method="jaccard")


@pytest.mark.filterwarnings("ignore:.*(is empty|kept the zeros|is constant)")
@pytest.mark.parametrize("metric", sorted(set(METHODS) - {"maximum", "binary", "canberra"}))
def test_every_metric_of_vegan_that_can_be_permuted(metric):
    x = np.random.RandomState(0).poisson(np.kron(np.eye(2) * 9 + 0.6, np.ones((8, 5))))
    x += metric == "aitchison"
    found = ph.simprof(x, metric=metric, seed=1, permutations=99, mean_permutations=50)
    assert np.array_equal(found.observed, np.sort(ph.vegdist(x, metric).values))
    assert found.p_value == 0.01 or metric == "mahalanobis"  # which undoes the correlations


def test_an_empty_sample_is_as_far_from_the_others_as_the_metric_allows():
    with pytest.warns(ph.InputWarning, match="It is at 1.41 from others"):
        found = ph.simprof([[1, 3], [0, 0], [0, 0]], metric="hellinger", seed=1)
    assert found.observed.tolist() == [0, np.sqrt(2), np.sqrt(2)]
