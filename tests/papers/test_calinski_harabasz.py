"""Tables II and V of Caliński and Harabasz (1974), from their Tables I and IV."""

import numpy as np
import pytest

import pyhclust as ph

BACTERIA = [5, 11, 11, 14, 14, 10, 6, 13, 15, 6, 17, 21, 13, 15, 6]
SUNFLOWERS = [
    *(1.42, 0.36, 1.93, 1.23, 3.57, 5.52, 1.25, 4.49, 1.10, 2.40, 4.04),
    *(1.23, 1.12, 2.86, 4.93, 3.96, 4.45, 6.66, 1.90, 3.13, 0.31),
]


def named(groups):
    return sorted("".join(members.index) for _, members in groups.groupby(groups.to_numpy()))


def test_bacteria():
    found = ph.dendrite(ph.as_dist(BACTERIA, list("ABCDEF"), squared=True))
    assert found.table["vrc"].round(4).tolist() == [3.7377, 3.7059, 2.9091, 2.7]
    assert found.table["wgss"].tolist() == [15.25, 8.5, 5.5, 2.5]
    assert found.table["bgss"].tolist() == [14.25, 21, 24, 27]
    assert (found.best_k, named(found.groups[2])) == (2, ["ABCD", "EF"])
    assert (found.edges["source"] + found.edges["target"]).tolist() == [
        "AB",
        "BD",
        "DC",
        "BE",
        "EF",
    ]
    assert found.edges["tied"].tolist() == [False, False, False, True, False]


def test_sunflowers():
    found = ph.dendrite(ph.as_dist(SUNFLOWERS, list("ABCDEFG"), squared=True))
    assert found.table["vrc"].round(4).tolist() == [5.9538, 7.3135, 8.3398, 11.8369, 10.4654]
    assert (found.best_k, named(found.groups[5])) == (5, ["AC", "B", "D", "E", "FG"])
    assert found.table["exact"].all()


@pytest.mark.parametrize("squares", [BACTERIA, SUNFLOWERS])
def test_ward_and_edwards_cavalli_sforza_give_the_same_sums(squares):
    d = ph.as_dist(squares, squared=True)
    table = ph.dendrite(d).table
    for tree in (ph.hclust(d, "ward.D"), ph.divide(d, "edwards_cavalli_sforza")):
        sums = ph.sums_of_squares(ph.cutree(tree, table.index), d)
        np.testing.assert_allclose(sums, table[sums.columns])
