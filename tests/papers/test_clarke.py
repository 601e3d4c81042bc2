"""The Bristol Channel zooplankton of Collins and Williams (1982), as Clarke et al. analyse it."""

import pandas as pd
import pytest

import pyhclust as ph

THIRD = {31, 33, 34, 35, 42, 43, 44, 47, 48, 49, 50, 53, 54, 55}
FOURTH = {28, 32, *range(36, 42), 45, 46, 51, 52, 56, 57, 58}


@pytest.fixture(scope="module")
def x(published_data):
    return pd.read_csv(published_data / "primer/bristol_zooplankton.csv", index_col=0) ** 0.25


def sites(groups):
    return {frozenset(members.index) for _, members in groups.groupby(groups)}


def expected(*groups):
    return {frozenset(group) for group in (*groups, FOURTH)}


def test_average_linkage_and_simprof(x):
    found = ph.simprof(x, ph.hclust(ph.vegdist(x), "average"), seed=1)
    assert sites(found.groups) == expected(
        {*range(1, 9), 10, 12}, {9, 11, *range(13, 28), 29}, THIRD
    )
    assert found.pi == pytest.approx(0.0644, abs=5e-4)


def test_unctree(x):
    tree = ph.unctree(x, seed=1)
    second = {11, *range(13, 23), 25, 26, 27, 29}
    assert sites(tree.groups) == expected({*range(1, 11), 12, 24}, second, THIRD | {23})
    splits = tree.splits.query("supported").round({"r": 4, "b_percent": 1})
    assert splits[["left_size", "right_size", "r", "b_percent"]].to_numpy().tolist() == [
        *([12, 45, 0.8174, 92.7], [15, 30, 0.6628, 61.2], [15, 15, 0.7255, 48.4])
    ]


def test_k_r(x):
    found = ph.krcluster(x, seed=1)
    second = {9, 11, *range(13, 23), 25, 26, 27, 29}
    assert sites(found.groups) == expected({*range(1, 9), 10, 12, 24}, second, THIRD | {23})
    assert round(found.r, 4) == 0.8838
