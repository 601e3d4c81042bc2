"""Calls that a user of R or NumPy would try, and inputs that are a hair from ordinary."""

import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import is_valid_linkage
from scipy.spatial.distance import pdist

import pyhclust as ph
from tests.equality import assert_equal
from tests.generated import with_gaps

X = pd.DataFrame(np.random.RandomState(0).rand(6, 5), list("abcdef"))
D = ph.dist(X)


def test_cosine(both_ways):
    np.testing.assert_allclose(ph.dist(X, "cosine"), pdist(X, "cosine"), atol=1e-15)
    assert_equal(ph.dist(X * 2.0**900, "cosine"), ph.dist(X, "cosine"))
    assert list(ph.dist([[3, 4, np.nan], [4, 3, 9], [6, 8, 1]], "cosine")[:2].round(12)) == [
        0.04,
        0,
    ]
    with pytest.warns(ph.InputWarning, match="Row 0 is all zeros"):
        assert np.isnan(ph.dist([[0, 0], [1, 2]], "cosine")[0])


def test_a_prefix_keeps_its_meaning_beside_newer_metrics():
    assert (ph.dist(X, "c").method, ph.dist(X, "co").method) == ("canberra", "cosine")


def test_labels_for_an_array():
    assert ph.hclust(ph.dist(X.to_numpy(), labels=X.index)) == ph.hclust(D)


def test_a_dist_prints_its_labels_as_r_does():
    d = ph.dist(pd.Series({"oak": 0, "elm": 1.5, "ash": 10}))
    assert repr(d).splitlines()[1:] == ["     oak  elm", "elm  1.5", "ash   10  8.5"]
    lines = repr(ph.dist(ph.datasets.load("USArrests"))).splitlines()
    assert (lines[2].split()[0], len(lines), "45 more objects" in lines[-1]) == ("Alaska", 7, True)


def test_summaries_of_a_dist():
    d = ph.dist([0, 1, 10])
    assert (d.min(), d.max(), d.mean()) == (1, 10, 20 / 3) == (np.min(d), np.max(d), np.mean(d))


def test_cor_of_two_matches_them_by_label():
    u = ph.cophenetic(ph.hclust(D))
    assert ph.cor(D, ph.cophenetic(ph.hclust(ph.dist(X[::-1])))) == ph.cor(D.values, u.values)
    assert ph.cor(X[0], X[1][::-1]) == ph.cor(X[0].tolist(), X[1].tolist())
    between = ph.cor(X[[0, 1]], X[[2, 3, 4]], method="spearman")
    pd.testing.assert_frame_equal(between, X.corr("spearman").loc[[0, 1], [2, 3, 4]])


def test_cor_takes_its_arguments_in_either_order():
    x = with_gaps(X.to_numpy(), 0.1)
    expected = ph.cor(x, method="kendall", use="pairwise", y=x)
    for rest in (("pairwise", "kendall"), ("kendall", "pairwise")):
        assert_equal(ph.cor(x, x, *rest), expected)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((D,), "needs another"),
        ((X, [1, 2]), "have 6 and 2 rows"),
        ((X, X.rename({"a": "z"})), "nothing for 'a'"),
        ((np.empty((0, 4)),), "two rows"),
    ],
)
def test_what_cor_refuses(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.cor(*arguments)


def test_a_column_too_small_to_square_is_nan_as_in_r():
    with pytest.warns(ph.InputWarning, match="Column 0 is too small"):
        assert np.isnan(ph.cor([[1e-170, 1], [2e-170, 5], [4e-170, 2]])[0, 1])


def test_sums_of_squares_from_one_group():
    d = ph.dist([0, 2, 10, 14])
    table = ph.sums_of_squares(ph.cutree(ph.hclust(d), range(1, 5)), d)
    assert table["wgss"].tolist() == [131, 10, 2, 0]
    assert table["vrc"].isna().tolist() == [True, False, False, True]


def test_the_silhouettes_of_several_cuts():
    cuts = ph.cutree(ph.hclust(D), [2, 3])
    found = ph.silhouette(cuts, D)
    assert all(found[k].equals(ph.silhouette(cuts[k], D)) for k in (2, 3))
    assert found.xs("sil_width", axis=1, level=1).mean().index.tolist() == [2, 3]


@pytest.mark.slow
def test_a_generator_is_a_seed_and_moves_on():
    random, again = np.random.default_rng(5), np.random.default_rng(5)
    first, second, repeated = (ph.simprof(X, seed=each).pi for each in (random, random, again))
    assert first == repeated != second


@pytest.mark.parametrize(("scale", "method"), [(1, "1 - similarity"), (100, "100 - similarity")])
def test_similarities_are_noticed_and_can_be_converted(scale, method):
    alike = np.array([[4, 3, 1], [3, 4, 2], [1, 2, 4]]) / 4 * scale
    with pytest.warns(ph.InputWarning, match="look like similarities.*similarities=True"):
        ph.as_dist(alike)
    d = ph.as_dist(alike, similarities=True)
    assert (list(d / scale), d.method) == ([0.25, 0.75, 0.5], method)
    assert list(ph.as_dist(alike, similarities=False) / scale) == [0.75, 0.25, 0.5]
    with pytest.raises(ph.InputError, match="at most 1, or 100.*multidendrogram"):
        ph.as_dist(alike * 300, similarities=True)


def test_a_diagonal_of_rounding_errors_still_looks_like_distances():
    with pytest.warns(ph.InputWarning, match="looks like a distance matrix"):
        ph.dist(1 - np.corrcoef(X) + 1e-16 * np.eye(6))


def test_rounding_below_zero_counts_as_zero():
    d, at_zero = np.array([-2e-16, 0.5, 0.5]), np.array([0, 0.5, 0.5])
    assert is_valid_linkage(ph.to_linkage(ph.hclust(d, "average")), throw=True)
    assert ph.hclust(d).to_squared().height.tolist() == [0, 0.25]
    for build in (
        lambda d: ph.agnes(d, method="ward", diss=True),
        lambda d: ph.multidendrogram(d, method="ward"),
        lambda d: ph.divide(d, "ward"),
    ):
        assert build(d) == build(at_zero)
    with pytest.raises(ph.InputError, match="negative"):
        ph.agnes(np.array([-1e-4, 0.5, 0.5]), method="ward", diss=True)


@pytest.mark.parametrize(("rows", "named"), [(["d"], "'d'"), (["b", "f"], "'b', 'f'")])
def test_the_error_names_the_rows_that_all_bad_pairs_share(rows, named):
    constant, empty = X.copy(), X.copy()
    constant.loc[rows], empty.loc[rows] = 1.0, np.nan
    for d in (ph.as_dist(1 - constant.T.corr()), ph.dist(empty)):
        with pytest.raises(
            ph.InputError, match=f"each of them involves (one of the )?rows? {named}\\."
        ):
            ph.hclust(d)


def test_unlabelled_objects_are_numbered_from_1_in_all_that_is_printed():
    d = ph.dist([0, 1, 7, 3, 5])
    found = ph.compare(ph.hclust(d, "average"), ph.agnes(d))
    assert found.only_in_a == (2, 4)
    assert "first has is {3, 5}" in repr(found)
    tied = ph.ties(ph.dist([0, 1, 2, 7]))
    assert list(tied.steps["rival"].iloc[0]) == [2]
    assert "{2} joined {1} but was as near to {3}" in repr(tied)
