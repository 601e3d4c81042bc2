import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.cluster.hierarchy import linkage

import pyhclust as ph
from tests.equality import clusters_of
from tests.generated import dissimilarities

ARRESTS = ph.datasets.load("USArrests")
D = ph.dist(ARRESTS)
TREE = ph.hclust(D, "average")


def test_murtagh_and_legendres_four_experiments(r):
    d = ph.dist(r("murtagh_legendre_data()"))
    ward2, ward1 = ph.hclust(d, "ward.D2"), ph.hclust(d**2, "ward.D")
    others = ph.agnes(d, method="ward"), ward1, ph.hclust(d, "ward.D", check_squaring=False)
    results = [ph.compare(ward2, other, d) for other in (*others, ward1.to_unsquared())]
    assert [(each.same_topology, each.height_relation) for each in results] == [
        *[(True, "equal"), (True, "squared"), (False, "different"), (True, "equal")]
    ]
    assert results[2].tie_explains is False
    assert [each.identical for each in results] == [False, False, False, True]


@pytest.mark.parametrize("other", [ph.agnes, lambda d: linkage(d, "average"), ph.multidendrogram])
def test_a_tie_explains_the_porting_case(other):
    d = ph.dist([0, 1, 7, 3, 5])
    result = ph.compare(ph.hclust(d, "average"), other(d), d)
    assert (result.same_topology, result.tie_explains) == (False, True)
    assert "A tie explains" in repr(result)


def test_the_first_clusters_that_differ():
    d = ph.as_dist(ph.dist([6, 7, 14, 20, 24]), labels=list("abcde"))
    result = ph.compare(ph.hclust(d, "ward.D2"), ph.hclust(d, "ward.D", check_squaring=False))
    assert (result.only_in_a, result.only_in_b) == (("a", "b", "c"), ("c", "d", "e"))
    assert result.tie_explains is None


@pytest.mark.parametrize(
    ("change", "relation"),
    [
        (np.sqrt, "square root"),
        (lambda h: h / 2, "scaled"),
        (np.log1p, "monotone"),
        (np.flip, "different"),
    ],
)
def test_height_relations(change, relation):
    assert ph.compare(TREE, TREE.map_heights(change)).height_relation == relation


def test_leaves_are_matched_by_label_and_rotations_set_aside():
    result = ph.compare(TREE, ph.hclust(ph.dist(ARRESTS[::-1]), "average"))
    assert (result.identical, result.same_topology, result.robinson_foulds) == (False, True, 0)
    with pytest.raises(ph.InputError, match="the other lacks 'Ohio'"):
        ph.compare(TREE, ph.hclust(ph.dist(ARRESTS.rename({"Ohio": "OH"}))))


@given(n=st.integers(4, 14), seed=st.integers(0, 1000))
def test_figures_agree_with_ape_and_dendextend(live_r, n, seed):
    d = dissimilarities("continuous", n, seed)
    result = ph.compare(ph.hclust(d, "single"), ph.hclust(d, "ward.D"))
    expected = live_r(
        """trees <- lapply(c("single", "ward.D"), hclust, d = condensed(d))
        unrooted <- lapply(trees, function(tree) ape::unroot(ape::as.phylo(tree)))
        both <- dendextend::dendlist(as.dendrogram(trees[[1]]), as.dendrogram(trees[[2]]))
        c(dendextend::dist.dendlist(both), ape::dist.topo(unrooted[[1]], unrooted[[2]]),
          dendextend::cor_cophenetic(both))""",
        d=d,
    )
    assert [result.robinson_foulds, result.robinson_foulds_unrooted] == expected[:2].tolist()
    assert result.cophenetic_correlation == pytest.approx(expected[2], abs=1e-12)


@given(n=st.integers(2, 12), seed=st.integers(0, 1000))
def test_distances_between_wide_trees_equal_their_definitions(n, seed):
    trees = [ph.multidendrogram(dissimilarities("many integers", n, seed + i)) for i in (0, 1)]
    first, second = (set(clusters_of(tree)) for tree in trees)
    everything = frozenset(range(n))
    splits = [
        {frozenset([c, everything - c]) for c in each if len(c) < n - 1} for each in (first, second)
    ]
    result = ph.compare(*trees)
    assert result.robinson_foulds == len(first ^ second)
    assert result.robinson_foulds_unrooted == len(splits[0] ^ splits[1])
