"""R's dendrogram in an .rds file."""

import pytest

import pyhclust as ph
from tests.equality import assert_equal

ARRESTS = "as.dendrogram(hclust(dist(USArrests), 'average'))"
LINE = "as.dendrogram(hclust(dist(c(a = 0, b = 1, c = 10, d = 11, e = 30, f = 32))))"


@pytest.fixture
def from_r(any_live_r, tmp_path):
    def read(code):
        path = str(tmp_path / "tree.rds")
        any_live_r(f"saveRDS({{{code}}}, path); NULL", path=path)
        return ph.read_tree(path)

    return read


@pytest.mark.parametrize(
    "code",
    [
        ARRESTS,
        f"rev({LINE})",
        f"reorder({ARRESTS}, 50:1)",
        "as.dendrogram(hclust(dist(USArrests)), hang = 0.1)",
        "as.dendrogram(hclust(dist(expand.grid(1:5, 1:4)), 'single'))",
        "as.dendrogram(hclust(dist((1:200)^2), 'single'))",
        "as.dendrogram(cluster::agnes(cluster::agriculture))",
    ],
)
def test_it_is_the_tree_of_as_hclust(from_r, code):
    found, expected = from_r(code), from_r(f"as.hclust({code})")
    for field in ("merge", "height", "order"):
        assert_equal(getattr(found, field), getattr(expected, field))
    assert found.labels.tolist() == expected.labels.tolist()


def test_inversions_are_kept(from_r):
    tree = "hclust(dist(USArrests)^2, 'centroid')"
    assert_equal(
        ph.cophenetic(from_r(f"as.dendrogram({tree})")).values, ph.cophenetic(from_r(tree)).values
    )


def test_a_node_with_three_children(from_r):
    tree = from_r(
        f"d <- {LINE}; merge(d[[1]], d[[2]][[1]], d[[2]][[2]], height = 40, adjust = 'none')"
    )
    assert isinstance(tree, ph.Multidendrogram)
    assert tree.labels[tree.leaves].tolist() == list("efabcd")
    assert ph.cophenetic(tree).to_frame()["a"].tolist() == [0, 1, 40, 40, 40, 40]


def test_a_branch_keeps_its_objects_in_the_order_of_the_data(from_r):
    tree = from_r(f"rev({LINE}[[2]][[2]])")
    assert (tree.labels.tolist(), tree.order.tolist()) == (["c", "d"], [2, 1])


def test_the_upper_part_of_a_cut(from_r):
    tree = from_r(f"cut({LINE}, 5)$upper")
    assert tree.labels[tree.leaves].tolist() == ["Branch 1", "Branch 2", "Branch 3"]
    assert tree.height.tolist() == [11, 32]


def test_a_deep_chain_is_refused_with_advice_that_works(from_r):
    chain = "as.dendrogram(hclust(dist((1:1500)^2), 'single'))"
    with pytest.raises(ph.InputError, match=r"too deeply.*saveRDS\(as.hclust\(x\), path\)"):
        from_r(chain)
    assert from_r(f"as.hclust({chain})").height.tolist() == list(range(3, 3000, 2))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("d[[1]][[1]]", "single leaf"),
        ("attr(d, 'height') <- NULL; d", "missing or infinite height"),
    ],
)
def test_what_is_no_tree(from_r, change, message):
    with pytest.raises(ph.InputError, match=message):
        from_r(f"d <- {LINE}; {change}")
