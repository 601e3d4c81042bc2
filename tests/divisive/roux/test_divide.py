import numpy as np
import pytest
from hypothesis import given, settings

import pyhclust as ph
from tests.divisive import plain
from tests.equality import assert_equal, clusters_of
from tests.generated import any_dissimilarities, dissimilarities

KINDS = ["continuous", "grid", "decimals", "duplicates", "few integers", "tenths", "all equal"]
D = dissimilarities("continuous", 30)


def check(tree, d, split):
    leaves, banner = plain.banner(d, split)
    assert tree.leaves.tolist() == leaves
    assert tree.height[tree._hierarchy.layout.joins].tolist() == banner
    assert (np.diff(tree.height) >= 0).all()


@pytest.mark.slow
@pytest.mark.parametrize("method", plain.CRITERIA)
@settings(max_examples=60)
@given(d=any_dissimilarities(11, KINDS))
def test_seed_pair_methods_equal_their_definitions(method, d):
    check(ph.divide(d, method), d, plain.by_seed_pairs(plain.CRITERIA[method]))


@pytest.mark.parametrize("method", plain.CRITERIA)
@pytest.mark.parametrize("n", [2, 3, 9])
def test_the_smallest_inputs(both_ways, method, n):
    d = dissimilarities("decimals", n)
    check(ph.divide(d, method), d, plain.by_seed_pairs(plain.CRITERIA[method]))


def test_the_first_wins_across_batches():
    d = dissimilarities("grid", 75)
    check(ph.divide(d, "ward"), d, plain.by_seed_pairs(plain.CRITERIA["ward"]))


@pytest.mark.parametrize("method", ["pddp", "pddp_transfer"])
@given(d=any_dissimilarities(20, ["continuous"]))
def test_principal_coordinates_equal_their_definitions(method, d):
    check(ph.divide(d, method), d, getattr(plain, method))


@given(d=any_dissimilarities(20, ["continuous", "decimals", "tenths", "few integers"]))
def test_macnaughton_smith_makes_dianas_splits(d):
    check(ph.divide(d, "macnaughton_smith"), d, plain.splinter)


@pytest.mark.parametrize("method", ["pddp", "pddp_transfer", "macnaughton_smith"])
@given(d=any_dissimilarities(12, KINDS))
def test_identical_and_equidistant_objects_still_split(method, d):
    tree = ph.divide(d, method)
    assert len(set(clusters_of(tree))) == len(tree.leaves) - 1


def test_rousseeuws_width_for_a_singleton():
    def criterion(d, a, b, i, j):
        return np.concatenate([plain.widths(d, a, b, 0), plain.widths(d, b, a, 0)]).mean()

    check(ph.divide(D, "silhouette", singleton_width=0), D, plain.by_seed_pairs(criterion))


def test_a_callers_own_criterion():
    tree = ph.divide(D, lambda d, a, b: 1e-30 * plain.mean(d, a, b))
    assert_equal(tree.merge, ph.divide(D, "average").merge)
    with pytest.raises(ph.InputError, match="must return a number, but gave nan"):
        ph.divide(D, lambda d, a, b: np.nan)


def test_stopping_at_k_gives_the_top_of_the_whole_tree():
    top = ph.divide(D, "ward", k=5)
    assert_equal(ph.cutree(top, range(1, 6)), ph.cutree(ph.divide(D, "ward"), range(1, 6)))
    with pytest.raises(ph.InputError, match="give 5 and 30"):
        ph.cutree(top, 6)


def test_a_seeded_sample_of_pairs():
    first, again, other = (ph.divide(D, "ward", seed_pairs=3, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert ph.divide(D, "ward", seed_pairs=len(D)) == ph.divide(D, "ward")


def test_a_job_of_hours_says_so_at_the_start():
    with pytest.raises(ph.LongRunWarning, match="hours.*seed_pairs=.*k="):
        ph.divide(ph.dist(np.arange(4000)), "ward")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "p"}, "ambiguous"),
        ({"method": "pddp", "seed_pairs": 5}, "no seeds"),
        ({"k": 31}, "from 1 to 30"),
        ({"d": [1, -1, 2]}, "negative"),
        ({"d": [1, np.nan, 2]}, "missing"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.divide(**{"d": D, "method": "ward"} | arguments)
