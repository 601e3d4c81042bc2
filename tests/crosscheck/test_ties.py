from itertools import permutations

import pytest
from hypothesis import given

import pyhclust as ph
from tests.equality import assert_equal, clusters_of
from tests.generated import HCLUST_METHODS, any_dissimilarities, dissimilarities, reordered

TIED = ["grid", "decimals", "many integers", "tenths", "last bits", "negative", "continuous"]


def clusters_in_order(d, method, order):
    return frozenset(clusters_of(ph.hclust(reordered(d, order), method), order))


@pytest.mark.parametrize("method", HCLUST_METHODS)
@given(d=any_dissimilarities(5, TIED))
def test_a_proven_answer_holds_over_every_order(method, d):
    found, rows = ph.ties(d, method, seed=0), range(ph.as_dist(d).size)
    trees = {clusters_in_order(d, method, order) for order in permutations(rows)}
    assert found.order_dependent == (len(trees) > 1) or not found.proven
    if found.order_dependent:
        other = clusters_in_order(d, method, found.row_order)
        assert other == set(clusters_of(found.trees[1])) != clusters_in_order(d, method, rows)


@pytest.mark.parametrize("method", HCLUST_METHODS)
def test_without_ties_no_order_needs_trying(both_ways, method):
    found = ph.ties(dissimilarities("continuous", 40), method)
    assert (found.order_dependent, found.proven, found.orders_tried) == (False, True, 0)
    assert found.steps.empty
    assert "the same in every order" in repr(found)


def test_separate_ties_offer_no_choice_but_can_change_a_cut():
    found = ph.ties(ph.dist([0, 1, 10, 11]), k=3, permutations=50, seed=0)
    assert (found.order_dependent, found.proven, len(found.steps)) == (False, True, 0)
    assert sorted(found.partitions.T.to_numpy().tolist()) == [[1, 1, 2, 3], [1, 2, 3, 3]]
    assert found.counts.sum() == 50


def test_separate_ties_leave_centroid_unproven():
    found = ph.ties(ph.dist([0, 1, 10, 11]) ** 2, "centroid", seed=0)
    assert (found.order_dependent, found.proven, found.orders_tried) == (False, False, 100)
    assert "no proof" in repr(found)


def test_a_tie_that_rounding_broke_is_listed_as_such():
    found = ph.ties(ph.dist([0.1, 0.2, 0.3]))
    assert found.steps["exact"].tolist() == [False]
    assert (found.order_dependent, found.proven) == (False, True)


def test_a_seed_repeats_the_shuffles():
    first, second = (ph.ties(dissimilarities("grid", 30), k=4, seed=7.0) for _ in range(2))
    assert_equal(first.partitions, second.partitions)
    assert first.counts.tolist() == sorted(second.counts, reverse=True)


@pytest.mark.parametrize("arguments", [{"k": 4}, {"permutations": 0}, {"seed": -1}])
def test_bad_arguments(arguments):
    with pytest.raises(ph.InputError, match=f"{next(iter(arguments))} must be a whole number"):
        ph.ties([1, 2, 3], **arguments)
