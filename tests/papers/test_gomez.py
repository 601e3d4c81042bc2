"""The Glamorganshire soils of Gómez et al.'s case study."""

import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import clusters_of, nodes_of

SOILS = range(1, 24)
BROWN_EARTHS = frozenset({1, 2, 3, 5, 6, 12, 13, 15, 20})


@pytest.fixture(scope="module")
def d(published_data):
    pairs = pd.read_csv(
        published_data / "multidendrograms/files/soils.txt", sep=r"\s+", header=None
    )
    return ph.as_dist(pairs[pairs[0] < pairs[1]].sort_values([0, 1])[2], labels=SOILS)


def test_the_multidendrogram(d):
    tree = ph.multidendrogram(d, method="complete")
    nodes = nodes_of(tree, SOILS)
    assert (tree.digits, tree.binary, tree.height[-1]) == (3, False, 0.514)
    assert nodes[frozenset({3, 15, 20})] == (0.186, 0.02)
    assert nodes[BROWN_EARTHS] == (0.268, 0)
    assert ph.describe(tree, d).iloc[:3].round(6).tolist() == [0.720928, 0.163456, 0.345472]


def test_hclust_has_two_trees_of_which_one_is_good(d):
    found = ph.ties(d, "complete", k=5, seed=0)
    assert found.order_dependent
    assert sorted(BROWN_EARTHS in clusters_of(tree, SOILS) for tree in found.trees) == [False, True]
    (step,) = found.steps.itertuples()
    assert (step.height, *step.cluster, {*step.joined, *step.rival}) == (0.186, 3, {15, 20})
