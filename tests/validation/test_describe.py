import numpy as np
import pytest

import pyhclust as ph
from tests.generated import dissimilarities

ARRESTS = ph.datasets.load("USArrests")


@pytest.mark.slow
@pytest.mark.parametrize("n", [30, 4100])
def test_equals_the_definitions(n):
    d = ph.as_dist(dissimilarities("continuous", n))
    tree = ph.agnes(d)
    x, u = d.values, ph.cophenetic(tree).values
    expected = {
        "cor": np.corrcoef(x, u)[0, 1],
        "nmse": ((x - u) ** 2).sum() / (x**2).sum(),
        "nmae": abs(x - u).sum() / abs(x).sum(),
        "sdr": np.ptp(u) / np.ptp(x),
        "ac": tree.ac,
    }
    assert ph.describe(tree, d).iloc[:5].to_dict() == pytest.approx(expected, rel=1e-10)


def test_a_chain_and_a_balanced_tree():
    chain, balanced = ph.dist([0, 1, 3, 7]), ph.dist([0, 1, 10, 11])
    assert ph.describe(ph.hclust(chain), chain)["cc"] == 1
    assert ph.describe(ph.hclust(balanced), balanced)[["cc", "tb"]].tolist() == [0, 1]


@pytest.mark.parametrize("factor", [1e-200, 1e200])
def test_does_not_depend_on_the_unit(factor):
    d = ph.dist(ARRESTS)
    np.testing.assert_allclose(
        ph.describe(ph.hclust(d * factor), d * factor), ph.describe(ph.hclust(d), d)
    )


def test_objects_are_matched_by_label():
    tree = ph.hclust(ph.dist(ARRESTS))
    np.testing.assert_allclose(
        ph.describe(tree, ph.dist(ARRESTS[::-1])), ph.describe(tree, ph.dist(ARRESTS))
    )
    with pytest.raises(ph.InputError, match="d lacks 'Ohio'"):
        ph.describe(tree, ph.dist(ARRESTS.rename({"Ohio": "OH"})))
    with pytest.raises(ph.InputError, match="50 objects, but d has 49"):
        ph.describe(tree, ph.dist(ARRESTS[1:]))


def test_what_is_undefined_or_on_another_scale_is_said():
    with pytest.warns(ph.InputWarning, match="'cor', 'sdr' would divide by 0"):
        assert ph.describe(ph.hclust([0.7] * 6, "average"), [0.7] * 6).isna().sum() == 2
    with pytest.warns(ph.SquaringWarning):
        ph.describe(ph.hclust(ph.dist(ARRESTS) ** 2), ph.dist(ARRESTS))
