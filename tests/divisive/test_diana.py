import numpy as np
import pytest
from hypothesis import given

import pyhclust as ph
from tests.divisive import plain
from tests.equality import assert_equal
from tests.generated import DISSIMILARITIES, any_dissimilarities


@given(d=any_dissimilarities(kinds=[kind for kind in DISSIMILARITIES if kind != "negative"]))
def test_equals_the_plain_definition(d):
    tree = ph.diana(d, diss=True)
    assert (tree.leaves.tolist(), tree.height.tolist()) == plain.banner(d, plain.splinter)


@pytest.mark.slow
def test_identical_rows_peel_off_one_by_one():
    assert_equal(ph.diana(np.ones((1500, 2))).leaves, np.arange(1500))


def test_sums_that_would_overflow_are_refused():
    with pytest.raises(ph.InputError, match="overflow"):
        ph.diana([1e308, 1.5e308, 1e308], diss=True)
