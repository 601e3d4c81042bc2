"""`dist` by a correlation has the bits of R's `as.dist(1 - cor(t(x)))`."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import pyhclust as ph
from tests.equality import assert_equal
from tests.generated import with_gaps

IN_R = "c(as.dist(1 - suppressWarnings(cor(t(x), method = method, use = use))))"
METHODS = ["pearson", "spearman", "kendall"]


@pytest.mark.parametrize("use", ["everything", "complete.obs", "na.or.complete", "pairwise"])
@pytest.mark.parametrize("method", METHODS)
def test_small_tables_with_ties_and_gaps(r, both_ways, both_arithmetics, method, use):
    x = with_gaps(np.random.RandomState(0).randint(0, 30, (11, 25)) / 10, share=0.03)
    assert_equal(ph.dist(x, method, use=use), r(IN_R, x=x, method=method, use=use))


@pytest.mark.parametrize("use", ["everything", "pairwise"])
@pytest.mark.parametrize("method", METHODS)
def test_many_blocks_on_threads(live_r, both_arithmetics, method, use):
    random = np.random.RandomState(1)
    x = random.randn(301 if method != "pearson" else 803, 23).round(1) * 10 ** random.rand(23)
    x = with_gaps(x, share=0.002)
    assert_equal(ph.dist(x, method, use=use), live_r(IN_R, x=x, method=method, use=use))
    whole = live_r("cor(t(x), method = method, use = use)", x=x, method=method, use=use)
    assert_equal(ph.cor(x.T, method, use), whole)


def test_no_square_matrix_is_made():
    x = np.random.RandomState(0).rand(3000, 5)
    ph.dist(x[:9], "pearson")
    tracemalloc.start()
    try:
        d = ph.dist(x, "pearson")
        assert tracemalloc.get_traced_memory()[1] < 1.5 * d.values.nbytes
    finally:
        tracemalloc.stop()


def test_messages_speak_of_rows():
    x = pd.DataFrame([[1, 2, 4], [3, 3, 3], [0, 5, np.nan]], ["a", "b", "c"], ["u", "v", "w"])
    with pytest.warns(ph.InputWarning, match="Row 'b' is constant"):
        d = ph.dist(x, "pearson", use="pairwise")
    assert (d.method, d.labels.tolist()) == ("pearson", ["a", "b", "c"])
    with pytest.raises(ph.InputError, match="row 'c', column 'w' is missing"):
        ph.dist(x, "spearman", use="all.obs")
    with pytest.warns(ph.InputWarning, match="use was ignored"):
        ph.dist(x, use="pairwise")


def test_a_sparse_table():
    x = np.array([[1.0, 0, 4], [0, 3, 0], [0, 5, 1]])
    assert_equal(ph.dist(csr_array(x), "pearson"), ph.dist(x, "pearson"))
