"""A multidendrogram is cut at the precision at which it was built."""

import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph

IRIS = ph.dist(ph.datasets.load("iris").iloc[:, :4], "manhattan")


@pytest.fixture(scope="module")
def tree():
    return ph.multidendrogram(IRIS, method="complete")


def test_a_merge_that_was_nudged_past_the_cut_is_kept(tree):
    assert 0.5000000000001 in tree.height
    assert ph.cutree(tree, h=0.5).max() == len(ph.subtrees(tree, h=0.5)) == 73
    assert ph.cutree(tree, h=0.4999).equals(ph.cutree(tree, h=0.4))


@pytest.mark.parametrize("extension", ["json", "rds", "nwk", "csv"])
def test_so_it_is_after_saving(tree, tmp_path, extension):
    ph.write_tree(tree, tmp_path / f"tree.{extension}")
    assert ph.cutree(ph.read_tree(tmp_path / f"tree.{extension}"), h=0.5).max() == 73


def test_a_coarse_last_decimal_is_no_slack():
    tree = ph.multidendrogram(ph.dist([0, 0.500001, 7]), method="single", digits=6)
    assert ph.cutree(tree, h=[0.5, 0.500001]).max().tolist() == [3, 2]


@pytest.mark.parametrize("unit", [1e-9, 1e-4, 1])
def test_nor_is_it_however_low_or_high_the_tree_is(unit):
    points = np.array([0, 1, 3, 6, 10**10 if unit == 1 else 10]) * unit
    tree = ph.multidendrogram(ph.dist(points), method="single", digits=round(-np.log10(unit)))
    assert ph.cutree(tree, h=[0, unit, 1.5 * unit]).max().tolist() == [5, 4, 4]


@given(
    seed=st.integers(0, 10_000),
    n=st.integers(3, 25),
    near=st.sampled_from([0, 5, 50, 3000, 1e6]),
    spread=st.sampled_from([5, 30, 3000]),
    method=st.sampled_from(["single", "complete"]),
)
def test_one_decimal_gives_the_groups_of_digits_1_or_a_warning(seed, n, near, spread, method):
    d = ph.dist(
        (near + np.random.RandomState(seed).randint(spread, size=(n, 2)) / 10).round(1), "man"
    )
    right = ph.multidendrogram(d, digits=1, method=method)
    with warnings.catch_warnings(record=True, action="always") as caught:
        default = ph.multidendrogram(d, method=method)
    if caught:
        decimals = int((d.values.round(1) % 1).any())
        assert str(caught[0].message).endswith(f"Give digits={decimals}.")
    else:
        heights = np.unique([right.height, right.height - 0.1]).round(1)
        assert ph.cutree(default, h=heights).equals(ph.cutree(right, h=heights))


def test_the_warning_comes_only_when_the_default_parts_a_tie():
    with pytest.warns(ph.InputWarning, match="have 1 decimal but for rounding.*Give digits=1"):
        ph.multidendrogram(ph.dist([50.1, 50.2, 50.3, 50.4, 50.5], "manhattan"))
    assert ph.multidendrogram(ph.dist([50.1, 50.2, 50.8], "manhattan")).digits == 14
    assert ph.multidendrogram(ph.dist(np.random.RandomState(0).rand(30, 2) * 1e-6)).digits == 14


def test_four_zeros_in_a_single_value_are_chance():
    assert ph.multidendrogram([0.80367500003217]).digits == 14
    with pytest.warns(ph.InputWarning, match="Give digits=1"):
        ph.multidendrogram([1000000.3 - 1000000.2])
