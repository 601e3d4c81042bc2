"""`cluster_stats` and `adjusted_rand` against fpc."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score

import pyhclust as ph

RANDOM = np.random.default_rng(0)
POINTS, TIED = RANDOM.normal(size=(57, 3)), RANDOM.integers(0, 3, (40, 2))
CASES = {
    "a tree's groups": (POINTS, ph.cutree(ph.hclust(ph.dist(POINTS), "ward.D2"), 4)),
    "groups of one": (POINTS, ph.cutree(ph.hclust(ph.dist(POINTS), "single"), 9)),
    "any groups": (POINTS, RANDOM.integers(1, 4, 57)),
    "ties": (TIED, RANDOM.integers(1, 6, 40)),
    "groups of equal rows": (TIED, 1 + TIED @ [3, 1]),
    "a single pair": (POINTS[:7], [1, 2, 3, 4, 2, 5, 6]),
    "three objects": (POINTS[:3], [2, 1, 1]),
    "ten objects": (POINTS[:10], [1, 2] * 5),
    "twenty objects": (POINTS[:20], [1, 2, 3, 3] * 5),
}


@pytest.mark.parametrize("name", CASES)
def test_every_field(r, both_ways, name):
    x, groups = CASES[name][0], np.asarray(CASES[name][1])
    other = 1 + np.arange(len(x)) % 2
    theirs = r("fpc::cluster.stats(dist(x), groups, other)", x=x, groups=groups, other=other)
    ours = vars(ph.cluster_stats(ph.dist(x), groups, other))
    assert list(ours) == [field.replace(".", "_") for field in theirs]
    for (field, value), wanted in zip(ours.items(), theirs.values(), strict=True):
        if wanted is None:
            assert value is None
        else:
            np.testing.assert_allclose(
                np.ravel(value), np.ravel(wanted), 1e-12, 1e-15, err_msg=field
            )
    assert ph.adjusted_rand(groups, other) == ours["corrected_rand"]


def test_groups_keep_their_names_and_are_matched_by_label():
    iris = ph.datasets.load("iris")
    d, species = ph.dist(iris.iloc[:, :4]), iris["Species"]
    found = ph.cluster_stats(d, species[::-1], species.sample(frac=1, random_state=0))
    assert found.separation_matrix.loc["setosa", "versicolor"] == found.separation["setosa"]
    assert (found.corrected_rand, found.vi) == (1, 0)
    assert "corrected_rand" not in repr(ph.cluster_stats(d, species))
    assert ph.adjusted_rand(species, species[::-1]) == 1


def test_the_rand_index_of_very_many_objects_and_of_trivial_partitions():
    a, b = np.arange(300_000) % 3, np.arange(300_000) // 7 % 50_000
    assert ph.adjusted_rand(a, b) == pytest.approx(adjusted_rand_score(a, b), rel=1e-12)
    assert [ph.adjusted_rand(each, each) for each in ([1, 1, 1], [1, 2, 3])] == [1, 1]
    assert ph.adjusted_rand([1, 1, 1], [1, 2, 3]) == 0


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: ph.cluster_stats(d, [1, 1, 1]), "at least 2 groups.*clustering has 1"),
        (lambda d: ph.cluster_stats(d, [1, 2, 3]), "fewer than the 3 objects"),
        (lambda d: ph.cluster_stats([1, 1, 2], d), "dissimilarities come first"),
        (lambda d: ph.cluster_stats(d, [1, 1, 2], [1, 2]), "alt_clustering needs one value"),
        (lambda _: ph.adjusted_rand([1, 2], [1, None]), "no group in b"),
        (
            lambda _: ph.adjusted_rand(pd.Series([1, 2], ["u", "v"]), {"u": 1, "w": 2}),
            "nothing for 'v'",
        ),
        (lambda _: ph.adjusted_rand(3, 3), "two or more objects"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ph.InputError, match=message):
        call(ph.dist([0, 1, 5]))
