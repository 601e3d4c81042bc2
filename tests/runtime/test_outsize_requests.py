"""A request that would take hours gets a warning at once, and an impossible one an error."""

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.runtime._batches import random_batches
from tests.generated import communities

X, BILLION = communities([9, 8, 7], 6), 1e9
D = ph.vegdist(X)


@pytest.mark.parametrize(
    ("argument", "call"),
    [
        ("nboot", lambda: ph.pvclust(X, nboot=BILLION)),
        ("nstart", lambda: ph.kmeans(X, 3, nstart=BILLION)),
        ("nstart", lambda: ph.pam(D, 3, nstart=BILLION)),
        ("nstart", lambda: ph.choose_k(X, "kmeans", nstart=BILLION)),
        ("nstart", lambda: ph.clus_gap(X, "kmeans", nstart=BILLION)),
        ("b", lambda: ph.clus_gap(X, b=BILLION)),
        ("b", lambda: ph.clus_gap(np.random.RandomState(0).rand(30_000, 2), b=500)),
        ("permutations", lambda: ph.simprof(X, permutations=BILLION)),
        ("mean_permutations", lambda: ph.simprof(X, mean_permutations=BILLION)),
        ("permutations", lambda: ph.unctree(X, permutations=BILLION)),
        ("permutations", lambda: ph.linktree(X, X, permutations=BILLION)),
        ("permutations", lambda: ph.krcluster(X, permutations=BILLION)),
        ("permutations", lambda: ph.ties(D, k=2, permutations=BILLION)),
        ("restarts", lambda: ph.krcluster(D, 3, restarts=BILLION)),
    ],
)
def test_a_long_run_is_announced_before_it_starts(argument, call):
    with pytest.raises(ph.LongRunWarning, match=f"With {argument} at.* hours"):
        call()  # the tests turn a warning into an error


def test_pvclust_on_genes_suggests_transposing():
    with pytest.raises(ph.LongRunWarning, match=r"20,000 columns. .*12 rows, pass x\.T"):
        ph.pvclust(np.random.RandomState(0).rand(12, 20_000))


def test_a_long_run_starts_without_listing_its_batches():
    sizes = {"work_each": 10**12, "bytes_per_thread": 1}
    counts = random_batches(lambda _, count: count, 10**15, np.random.SeedSequence(0), "", **sizes)
    assert next(counts) == 1
    counts.close()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("r must give samples of at most", lambda: ph.pvclust(X, r=[1, 1e30])),
        ("r has more than 1,000,000 values", lambda: ph.pvclust(X, r=range(1, 10**10))),
        ("k has more than", lambda: ph.cutree(ph.hclust(D), k=range(1, 10**10))),
        ("h has more than", lambda: ph.cutree(ph.hclust(D), h=range(10**10))),
        ("k has more than", lambda: ph.dendrite(ph.dist(X), range(2, 10**10))),
        ("figsize must be in inches", lambda: ph.plot(ph.hclust(D), figsize=(1200, 800))),
        ("figsize must be in inches", lambda: ph.heatmap(X, figsize=(1e6, 0.01))),
    ],
)
def test_an_impossible_request_names_its_argument(message, call):
    with pytest.raises(ph.InputError, match=message):
        call()
