"""`cutree_dynamic` and `subtrees`."""

import numpy as np
import pytest

import pyhclust as ph
from r_reference.live import RError
from tests.equality import assert_equal
from tests.sweeps import over_seeds

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
IRIS = ph.dist(ph.datasets.load("iris").iloc[:, :4])
CUT = """d <- condensed(d); unname(do.call(dynamicTreeCut::cutreeDynamic,
    c(list(hclust(d, linkage), distM = as.matrix(d), verbose = 0), options)))"""


def in_r(r, d, linkage, options):
    def camel(name):
        first, *others = name.split("_")
        return first + "".join(map(str.capitalize, others))

    options = {camel(name): value for name, value in options.items()}
    return r(CUT, d=d.values, linkage=linkage, options=options)


@pytest.mark.parametrize(
    ("options", "checksum"),
    [
        *zip(
            [{"deep_split": each} for each in range(5)],
            [21606, 23048, 33969, 64864, 81416],
            strict=True,
        ),
        ({"deep_split": True, "pam_stage": False}, 56735),
        ({"deep_split": 3, "pam_respects_dendro": False}, 64594),
        ({"deep_split": 3, "min_split_height": 0.3}, 23048),
        ({"deep_split": 3, "cut_height": 1}, 77310),
        ({"method": "tree"}, 62062),
        ({"method": "tree", "deep_split": True}, 93923),
    ],
)
def test_iris(both_arithmetics, options, checksum):
    """R's labels, each times its row number, and summed."""
    groups = ph.cutree_dynamic(ph.hclust(IRIS, "average"), IRIS, min_cluster_size=5, **options)
    assert groups @ np.arange(1, 151) == checksum


def any_case(seed, method):
    random = np.random.RandomState(seed)
    n, width = random.randint(20, 130), random.randint(1, 4)
    x = random.randn(n, width) + 3 * random.randn(6, width)[random.randint(0, 6, n)]
    d = ph.dist(x.round(random.choice([0, 1, 9])), random.choice(["euclidean", "manhattan"]))
    linkage, top = str(random.choice(["average", "complete", "ward.D2", "single"])), d.max()
    optional = {"cut_height": top * random.rand() * 1.2, "deep_split": bool(random.randint(2))}
    if method == "hybrid":
        flags = "pam_stage", "pam_respects_dendro", "use_medoids", "respect_small_clusters"
        optional |= {name: bool(random.randint(2)) for name in flags}
        optional |= {"deep_split": random.randint(0, 17) / 4, "max_pam_dist": random.rand() * 2}
        rare = {"max_core_scatter": random.rand(), "min_gap": random.rand() / 4}
        rare |= {"min_split_height": random.rand() / 3, "min_abs_gap": random.randint(3) / 2}
        rare |= {"max_abs_core_scatter": random.randint(1, 4), "min_abs_split_height": 1}
        optional |= {name: value for name, value in rare.items() if random.rand() < 0.3}
    options = {name: value for name, value in optional.items() if random.rand() < 0.6}
    return d, linkage, options | {"method": method, "min_cluster_size": random.randint(3, 12)}


@pytest.mark.parametrize("method", ["hybrid", "tree"])
def test_a_few_inputs(r, method):
    for seed in range(10, 18):
        d, linkage, options = any_case(seed, method)
        ours = ph.cutree_dynamic(ph.hclust(d, linkage), d, **options)
        assert_equal(ours, in_r(r, d, linkage, options))


@pytest.mark.parametrize("duplicates", [4, 5])
def test_the_range_of_heights_starts_at_the_fifth_of_a_hundred_merges(r, duplicates):
    """That merge is at height 0 with five duplicates, and far above it with four."""
    x = np.random.RandomState(0).randn(101, 30)
    x[:duplicates] = x[-duplicates:]
    d, options = ph.dist(x), {"deep_split": 1, "min_cluster_size": 3}
    ours = ph.cutree_dynamic(ph.hclust(d), d, **options)
    assert_equal(ours, in_r(r, d, "complete", options))


@pytest.mark.parametrize("method", ["hybrid", "tree"])
@over_seeds(700)
def test_many_inputs(live_r, method, seeds):
    failures_of_r = 0
    for seed in seeds:
        d, linkage, options = any_case(seed, method)
        ours = ph.cutree_dynamic(ph.hclust(d, linkage), d, **options)
        try:
            theirs = in_r(live_r, d, linkage, options)
        except RError:  # docs/differences.md lists where it stops
            failures_of_r += 1
            continue
        assert_equal(ours, np.nan_to_num(theirs))  # R has NA where every piece is too short
    assert failures_of_r < len(seeds) / 35


@pytest.mark.parametrize("method", ["hybrid", "tree"])
def test_a_tree_of_diana_whose_last_leaf_stands_alone(r, method):
    d = ph.dist([*np.random.RandomState(0).rand(30), 9])
    code = """d <- condensed(d); tree <- as.hclust(cluster::diana(d))
        unname(dynamicTreeCut::cutreeDynamic(tree, NULL, 5, method, as.matrix(d), verbose = 0))"""
    ours = ph.cutree_dynamic(ph.diana(d), d, method, min_cluster_size=5)
    assert_equal(ours, r(code, d=d.values, method=method))


def test_without_dissimilarities(r):
    with pytest.warns(ph.InputWarning, match="method 'tree' was used"):
        ours = ph.cutree_dynamic(ph.hclust(IRIS), min_cluster_size=6)
    code = "dynamicTreeCut::cutreeDynamic(hclust(condensed(d)), minClusterSize = 6)"
    assert_equal(ours, r(code, d=IRIS.values))


@pytest.mark.parametrize("h", [0.3, 0.55, 1.05])
def test_subtrees(r, h):
    code = """lower <- cut(as.dendrogram(hclust(condensed(d))), h)$lower
        unlist(lapply(lower, function(b) c(unlist(b), if (!is.leaf(b)) sort(cophenetic(b)), -1)))"""
    ours = [
        (b.labels[b.leaves] + 1, np.sort(ph.cophenetic(b)) if len(b.height) else [], -1)
        for b in ph.subtrees(ph.hclust(IRIS.values), h=h)
    ]
    assert_equal(np.hstack([np.hstack(each) for each in ours]), r(code, d=IRIS.values, h=h))
