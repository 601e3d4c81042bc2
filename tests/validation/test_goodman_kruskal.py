from collections import Counter
from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from tests.equality import assert_equal, clusters_of
from tests.generated import any_dissimilarities, dissimilarities

BUILDERS = [
    ph.hclust,
    lambda d: ph.hclust(d, "median"),
    ph.multidendrogram,
    lambda d: ph.diana(d, diss=True),
]


def plain_counts(tree, d, levels):
    heights = dict(zip(clusters_of(tree), tree._hierarchy.heights, strict=True))
    objects = combinations(range(len(tree.leaves)), 2)
    nodes = [min((each for each in heights if each >= {*pair}), key=len) for pair in objects]
    counts = Counter()
    for pairs in combinations(zip(nodes, d, strict=True), 2):
        (inner, x), (outer, y) = sorted(pairs, key=lambda pair: len(pair[0]))
        if not inner & outer:
            counts["not_comparable"] += 1
        elif inner == outer or x == y or (levels and heights[inner] == heights[outer]):
            counts["tied"] += 1
        else:
            counts["concordant" if x < y else "discordant"] += 1
    return counts


@pytest.mark.filterwarnings("ignore:No two pairs")
@given(d=any_dissimilarities(10), build=st.sampled_from(BUILDERS), levels=st.booleans())
def test_equals_the_definition(both_ways, d, build, levels):
    found = vars(ph.goodman_kruskal(build(d), d, levels=levels)).copy()
    del found["gamma"]
    assert Counter(found) == plain_counts(build(d), d, levels)


@pytest.mark.slow
def test_a_tree_is_in_full_accord_with_its_own_distances_across_slices():
    tree = ph.hclust(dissimilarities("continuous", 1000))
    found = ph.goodman_kruskal(tree, ph.cophenetic(tree))
    assert (found.gamma, found.discordant) == (1, 0)
    assert found.concordant + found.tied + found.not_comparable == comb(comb(1000, 2), 2) > 2**32


def test_similarities_are_concordant_when_they_fall():
    d = dissimilarities("many integers", 12)
    upward = ph.goodman_kruskal(ph.multidendrogram(d), d)
    assert ph.goodman_kruskal(ph.multidendrogram(20 - d, "similarity"), 20 - d) == upward


@given(d=any_dissimilarities(), k=st.integers(2, 6), seed=st.integers(0, 99))
def test_silhouette_equals_rs(live_r, d, k, seed):
    groups = np.random.RandomState(seed).randint(0, k, ph.as_dist(d).size) * 3 + 1
    expected = live_r("unclass(cluster::silhouette(groups, condensed(d)))", groups=groups, d=d)
    if expected.ndim == 2:
        assert_equal(ph.silhouette(groups, d), expected)
    else:
        with pytest.raises(ph.InputError, match="at least 2 groups"):
            ph.silhouette(groups, d)


def test_silhouette_keeps_names_and_matches_by_label():
    iris = ph.datasets.load("iris")
    widths = ph.silhouette(iris["Species"][::-1], ph.dist(iris.iloc[:, :4]))
    assert widths.loc[1].tolist()[:2] == ["setosa", "versicolor"]
    assert round(widths["sil_width"].mean(), 4) == 0.5035
