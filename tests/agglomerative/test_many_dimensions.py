"""`hclust_points` by matrix products, against `hclust`."""

import re
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import pyhclust as ph
from pyhclust.agglomerative.vectors import _centres
from pyhclust.agglomerative.vectors.products import _chains, _search
from pyhclust.distances.metrics._by_name import measure
from pyhclust.runtime import _memory
from pyhclust.runtime.jit import _kernels
from tests.equality import assert_equal

pytestmark = pytest.mark.slow

JOBS = [("euclidean", "ward.D2"), ("euclidean", "single"), ("cosine", "average")]
JOBS += [("pearson", method) for method in ("average", "mcquitty", "ward.D", "single")]
every_job = pytest.mark.parametrize(("metric", "method"), JOBS)


def check(x, metric, method):
    tree, expected = (
        ph.hclust_points(x, method, metric=metric),
        ph.hclust(measure(x, metric), method),
    )
    assert_equal(tree.merge, expected.merge)
    # 1 - r, as R takes it, is itself only good to a few units in the last place of 1.
    allowed = 0 if metric == "euclidean" else 1e-15
    np.testing.assert_allclose(tree.height, expected.height, rtol=1e-9, atol=allowed)


def shaped(shape, n, p=20, seed=0):
    random = np.random.default_rng(seed)
    noise, groups = random.normal(size=(n, p)), random.integers(0, 4, n)
    centres, radii = random.normal(size=(4, p)), np.linspace(0.01, 1, n)[:, np.newaxis]
    return {
        "gaussian": noise,
        "clustered": noise + 4 * centres[groups],
        "tight": 1e-3 * noise + centres[groups],
        "heavy tails": random.standard_cauchy((n, p)),
        "hub": centres[0] + radii * noise / np.linalg.norm(noise, axis=1, keepdims=True),
        "chain": centres[0] + 5 * radii**2 * centres[1],
    }[shape]


SHAPES = ["gaussian", "clustered", "tight", "heavy tails", "hub", "chain"]


@every_job
@settings(max_examples=25)
@given(
    shape=st.sampled_from(SHAPES[:5]),
    n=st.integers(2, 300),
    p=st.sampled_from([5, 8, 33]),
    side=st.sampled_from([16, _search._SIDE]),
    seed=st.integers(0, 999),
)
def test_without_ties_it_is_hclusts_tree(monkeypatch, metric, method, shape, n, p, side, seed):
    monkeypatch.setattr(_search, "_SIDE", side)
    check(shaped(shape, n, p, seed), metric, method)


@every_job
@pytest.mark.parametrize("shape", SHAPES)
def test_across_tiles_and_threads(metric, method, shape):
    check(shaped(shape, 1700), metric, method)


@every_job
def test_interpreted_too(both_ways, metric, method):
    check(shaped("clustered", 45, 7), metric, method)


@pytest.mark.parametrize("method", ["centroid", "median"])
def test_the_methods_that_are_not_reducible(method):
    check(shaped("clustered", 300), "pearson", method)


def test_spearman_ranks_tied_values_as_cor_does():
    check(shaped("clustered", 40, 200).round(1), "spearman", "average")


@pytest.mark.parametrize("method", ["ward.D2", "single"])
@pytest.mark.parametrize("distance", [30, 1e3, 1e6, 1e11])
def test_single_precision_never_decides_in_groups_far_from_the_origin(method, distance):
    random = np.random.default_rng(0)
    x = random.normal(size=(600, 30)) + distance * random.normal(size=(3, 30))[np.arange(600) % 3]
    check(x, "euclidean", method)


def test_gaps_too_small_for_single_precision_to_hold():
    x = shaped("gaussian", 200) * np.repeat([1e-60, 1e-25, 1e-12, 1], 50)[:, np.newaxis]
    check(x, "euclidean", "ward.D2")


def test_correlations_of_rows_far_from_the_origin():
    check(shaped("clustered", 200) + 1e6, "pearson", "average")


@every_job
def test_duplicates(metric, method):
    x = shaped("gaussian", 60)[np.random.default_rng(0).integers(0, 60, 500)]
    trees = ph.hclust_points(x, method, metric=metric), ph.hclust(measure(x, metric), method)
    np.testing.assert_allclose(*map(ph.cophenetic, trees), rtol=1e-9, atol=1e-13)


def test_on_tied_data_each_merge_is_a_cheapest_one_on_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(_search, "_SIDE", 32)
    x = np.random.default_rng(0).integers(0, 2, (250, 12)).astype(float)
    trees = []
    for threads in "135":
        monkeypatch.setenv("PYHCLUST_THREADS", threads)
        trees.append(ph.hclust_points(x))
    assert trees[0] == trees[1] == trees[2]
    clusters = {node: [node] for node in range(len(x))}
    for node, (left, right, height, _) in enumerate(ph.to_linkage(trees[0]), len(x)):
        centres = np.array([x[members].mean(axis=0) for members in clusters.values()])
        inverses = np.array([1 / len(members) for members in clusters.values()])
        costs = 2 * (ph.dist(centres) ** 2).to_frame().to_numpy() / np.add.outer(inverses, inverses)
        np.fill_diagonal(costs, np.inf)
        chosen = costs[[*clusters].index(left), [*clusters].index(right)]
        assert [chosen, height**2] == pytest.approx([costs.min()] * 2)
        clusters[node] = clusters.pop(left) + clusters.pop(right)


@pytest.mark.parametrize("p", [8, 39, 70])
def test_threads_change_no_bit_where_single_precision_is_all_noise(monkeypatch, p):
    random = np.random.default_rng(0)
    x = 0.1 * random.integers(0, 2, (2500, p)) + 1000 * random.integers(0, 3, (2500, 1))
    trees = []
    for threads in "138":
        monkeypatch.setenv("PYHCLUST_THREADS", threads)
        trees.append(ph.hclust_points(x))
    for tree in trees[1:]:
        assert_equal(tree.merge, trees[0].merge)
        assert_equal(tree.height, trees[0].height)


@pytest.mark.parametrize("method", ["centroid", "median"])
def test_a_hub_that_backs_away_from_its_spokes_is_not_sought_again_and_again(monkeypatch, method):
    n, searched, search = 60, [], _centres._find_neighbour
    monkeypatch.setattr(_kernels, "ALWAYS_COMPILED", False)
    monkeypatch.setattr(
        _centres, "_find_neighbour", lambda *given: searched.append(1) or search(*given)
    )
    x = np.zeros((2 * n, n + 1))
    x[:n, 0], x[n:, 1:] = 1e-9, np.diag(1 + 1e-9 * np.arange(n))
    tree, expected = ph.hclust_points(x, method), ph.hclust(ph.dist(x) ** 2, method).to_unsquared()
    assert_equal(tree.merge[n - 1 :, 0], expected.merge[n - 1 :, 0])
    np.testing.assert_allclose(tree.height, expected.height, rtol=1e-9)
    assert n < len(searched) < 4 * n


@pytest.mark.parametrize(("metric", "method"), [JOBS[0], JOBS[2]])
@pytest.mark.parametrize("shape", ["hub", "chain", "spokes"])
def test_hubs_and_chains_take_a_few_searches_for_each_point(monkeypatch, metric, method, shape):
    n, searched, search = 600, [], _search.Searcher.search
    monkeypatch.setattr(
        _search.Searcher, "search", lambda *given: searched.append(len(given[1])) or search(*given)
    )
    spokes = np.column_stack([np.ones(n), np.diag(np.linspace(0, 1, n))])
    check(spokes if shape == "spokes" else shaped(shape, n), metric, method)
    assert 0 < sum(searched) < 40 * n


@pytest.mark.parametrize("shape", ["gaussian", "chain"])
def test_the_main_chain_leaves_no_cluster_behind(monkeypatch, shape):
    """The bound on the number of searches rests on this."""
    step, lengths = _chains._step, []

    def checked_step(screen, clusters, lists, forest, walk, node):
        chain = [walk.counts[_chains._END_OF_MAIN_CHAIN], node]
        for link in chain:
            if walk.came_from[link] not in (_chains.NONE, *chain):
                chain.append(walk.came_from[link])
        is_living = forest.parents == np.arange(len(forest.parents))
        reached = np.flatnonzero(is_living & (walk.came_from != _chains.NONE))
        assert set(reached) <= set(chain)
        lengths.append(len(reached))
        return step(screen, clusters, lists, forest, walk, node)

    monkeypatch.setattr(_kernels, "ALWAYS_COMPILED", False)
    monkeypatch.setattr(_chains, "_step", checked_step)
    check(shaped(shape, 150, 6), "euclidean", "ward.D2")
    assert max(lengths) > 1


@pytest.mark.parametrize("form", ["float32", "memory map", "sparse", "DataFrame"])
@pytest.mark.parametrize(("metric", "method"), [JOBS[0], JOBS[3]])
def test_other_forms_of_table_are_copied_only_once(tmp_path, form, metric, method):
    x = shaped("gaussian", 1500, 1500).astype(np.float32).clip(1, None) - 1
    np.save(tmp_path / "x.npy", x)
    given = {
        "float32": lambda: x,
        "memory map": lambda: np.load(tmp_path / "x.npy", mmap_mode="r"),
        "sparse": lambda: sparse.csr_array(x),
        "DataFrame": lambda: pd.DataFrame(x),
    }[form]()
    expected = ph.hclust_points(x.astype(float), method, metric=metric)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYHCLUST_THREADS", "1")  # each thread has its own few megabytes
        tracemalloc.start()
        tree, peak = (
            ph.hclust_points(given, method, metric=metric),
            tracemalloc.get_traced_memory()[1],
        )
        tracemalloc.stop()
    assert_equal(tree.height, expected.height)
    assert peak < 17 * x.size  # 8 bytes for each value, 4 for the screen, and the seekers' rows


@pytest.mark.parametrize(
    ("job", "same_job"),
    [
        (lambda x: ph.dist(x), lambda x: ph.hclust(ph.dist(x), "ward.D2")),
        (lambda x: ph.dist(x, "cosine"), lambda x: ph.hclust(ph.dist(x, "cosine"), "average")),
        (lambda x: ph.heatmap(x, method="single"), lambda x: ph.hclust(ph.dist(x), "single")),
        (lambda x: ph.cor(x), lambda x: ph.hclust(ph.as_dist(1 - ph.cor(x)), "average")),
    ],
)
def test_a_matrix_that_does_not_fit_names_a_call_that_needs_none(monkeypatch, job, same_job):
    x = shaped("gaussian", 40, 30)
    expected = same_job(x)
    np.testing.assert_allclose(
        follow_advice(monkeypatch, lambda: job(x), x).height, expected.height
    )


@pytest.mark.parametrize(
    ("power", "method"), [(1, "ward.D2"), (2, "ward.D"), (2, "centroid"), (2, "single")]
)
def test_a_second_matrix_that_does_not_fit_names_the_very_same_job(monkeypatch, power, method):
    x = shaped("gaussian", 40)
    d = ph.dist(x) ** 2 if power == 2 else ph.dist(x)
    expected = ph.hclust(d, method)
    found = follow_advice(monkeypatch, lambda: ph.hclust(d, method), x)
    np.testing.assert_allclose(found.height, expected.height)


def test_the_call_is_not_promised_for_distances_that_were_changed(monkeypatch):
    d = np.sqrt(ph.dist(shaped("gaussian", 40), "cosine"))
    leave_no_memory(monkeypatch)
    with pytest.raises(ph.InputError, match="If d is just the distances between the rows"):
        ph.hclust(d, "average")


def test_no_call_is_named_where_there_is_none(monkeypatch):
    x = shaped("gaussian", 40)
    d, with_gap = ph.dist(x), np.where(x == x[0, 0], np.nan, x)
    leave_no_memory(monkeypatch)
    for job in (lambda: ph.dist(x, "manhattan"), lambda: ph.dist(with_gap), lambda: ph.hclust(d)):
        with pytest.raises(ph.InputError, match="of memory") as caught:
            job()
        assert "hclust_points" not in str(caught.value)
    assert "overwrite=True" in str(caught.value)


def leave_no_memory(patch):
    patch.setattr(_memory, "_ALWAYS_FITS", 0)
    patch.setattr(_memory, "_available_bytes", lambda: 0)


def follow_advice(monkeypatch, job, x):
    with monkeypatch.context() as patch:
        leave_no_memory(patch)
        with pytest.raises(ph.InputError, match="of memory") as caught:
            job()
    call = re.search(r"hclust_points\(.*?\)(\.to_squared\(\))?", str(caught.value))[0]
    return eval(call, {"hclust_points": ph.hclust_points, "x": x})
