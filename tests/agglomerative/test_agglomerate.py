from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from scipy.spatial.distance import squareform

import pyhclust as ph
from tests.divisive.plain import diameter, first_best, mean, mean_within, ratio, widths
from tests.equality import clusters_of
from tests.generated import any_dissimilarities, dissimilarities

KINDS = ["continuous", "grid", "decimals", "duplicates", "few integers", "tenths", "all equal"]


def dunn(spread):
    def criterion(d, a, b, rest):
        greater = max(spread(d, a), spread(d, b))
        return mean(d, a, b) / greater if greater else mean(d, a, b) - 1 - d.max()

    return criterion


CRITERIA = {
    "dunn": dunn(diameter),
    "dunn_variant": dunn(mean_within),
    "silhouette": lambda d, a, b, rest: -np.mean(widths(d, a + b, rest)),
    "mollineda": lambda d, a, b, rest: (
        mean(d, a, b) and ratio(mean(d, a, b), min(mean(d, a, rest), mean(d, b, rest)))
    ),
}


def plain_agglomerate(values, criterion):
    d = squareform(values)
    clusters, made = [[i] for i in range(len(d))], {frozenset(range(len(d))): d.max()}
    while len(clusters) > 2:
        pairs = [(a, b, sorted({*range(len(d))} - {*a, *b})) for a, b in combinations(clusters, 2)]
        a, b, _ = first_best([(-criterion(d, *pair), pair) for pair in pairs])
        clusters = sorted([sorted(a + b), *(each for each in clusters if each not in (a, b))])
        made[frozenset(a + b)] = diameter(d, a + b)
    return made


@pytest.mark.slow
@pytest.mark.parametrize("method", CRITERIA)
@settings(max_examples=60)
@given(d=any_dissimilarities(11, KINDS))
def test_equals_the_definition(method, d):
    tree = ph.agglomerate(d, method)
    assert dict(zip(clusters_of(tree), tree.height, strict=True)) == plain_agglomerate(
        d, CRITERIA[method]
    )
    assert (np.diff(tree.height) >= 0).all()


@pytest.mark.parametrize(
    ("method", "in_r"), [("average",) * 2, ("ward", "ward.D2"), ("energy", "ward.D")]
)
def test_the_classic_methods_are_hclusts(method, in_r):
    d = ph.dist([0, 1, 7, 3, 5])
    assert ph.agglomerate(d, method) == ph.hclust(d, in_r, check_squaring=False)


def test_a_callers_own_criterion():
    d = dissimilarities("continuous", 20)
    assert {*clusters_of(ph.agglomerate(d, mean))} == {*clusters_of(ph.hclust(d, "average"))}


@pytest.mark.parametrize("method", ["dunn", "dunn_variant", "mollineda"])
def test_a_far_outlier_does_not_blur_the_near_pairs(method):
    assert clusters_of(ph.agglomerate(ph.dist([0, 2, 3, 1e12]), method))[0] == {1, 2}
