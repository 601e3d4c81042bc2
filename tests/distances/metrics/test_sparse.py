"""A table that is mostly zeros gives the same bits, however it is stored."""

import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import pyhclust as ph
from pyhclust.distances.metrics import _dist_formulas
from pyhclust.distances.metrics._vegdist_methods import METHODS
from pyhclust.inputs import _sparse
from tests.equality import assert_equal

pytestmark = pytest.mark.filterwarnings("ignore:Row .* is (empty|all zeros)")


def abundances(n, width, filled=0.1):
    random = np.random.RandomState(0)
    x = random.lognormal(size=(n, width)) * (random.rand(n, width) < filled)
    x[[2, 5]] = 0
    return x


@pytest.fixture(params=["whole", "with a gap"])
def x(request):
    x = abundances(70, 30)
    x[3, 4] = 1 if request.param == "whole" else np.nan
    return x


@pytest.mark.parametrize("method", _dist_formulas.METRICS)
def test_dist(both_ways, x, method):
    assert_equal(ph.dist(sparse.csr_array(x), method, 3), ph.dist(x, method, 3))


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
@pytest.mark.parametrize(
    ("method", "binary"),
    [
        (method, binary)
        for method in sorted(METHODS.keys() - {"aitchison", "mahalanobis"})
        for binary in (False, True)
        if not (binary and method == "robust.aitchison")  # which is refused
    ],
)
def test_vegdist(both_ways, x, method, binary):
    ours, dense = (
        ph.vegdist(each, method, binary, na_rm=True) for each in (sparse.csr_array(x), x)
    )
    assert_equal(ours, dense)


def test_log_ratios_of_presences_are_refused():
    with pytest.raises(ph.InputError, match="Presences are all alike"):
        ph.vegdist(sparse.csr_array([[1, 0], [2, 3]]), "robust.aitchison", binary=True)


def test_a_large_dense_table_is_thinned_and_keeps_its_labels_and_bits(monkeypatch):
    x = pd.DataFrame(abundances(400, 900, 0.03)).rename(index="s{}".format, columns="v{}".format)
    assert isinstance(_sparse.thinned_if_mostly_zeros(_sparse.as_table(x)), _sparse.SparseTable)
    thinned = ph.vegdist(x), ph.dist(x)
    x_with_gaps = x.copy()
    x_with_gaps.iloc[[7, 9], [800, 3]] = [[np.nan, 1], [1, np.nan]]
    with pytest.raises(ph.InputError, match="row 's7', column 'v800' is missing"):
        ph.vegdist(x_with_gaps)
    monkeypatch.setattr(_sparse, "_FILLED", -1)
    assert_equal(thinned, (ph.vegdist(x), ph.dist(x)))
    assert thinned[0].labels.equals(x.index)


def test_repeated_unsorted_and_stored_zero_cells():
    cells = [1, 2, 0, 5, -5, 4], ([2, 2, 0, 1, 1, 0], [1, 1, 0, 0, 0, 1])
    x = sparse.coo_matrix(cells, (4, 2))
    for method in ("manhattan", "binary"):
        assert_equal(ph.dist(x, method), ph.dist(x.toarray(), method))
    assert x.nnz == 6
    assert list(ph.dist(sparse.csr_array((3, 2)), labels=list("abc"))) == [0, 0, 0]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["euclidean", "binary"])
def test_the_table_is_never_dense_at_once(method):
    x = sparse.random_array((300, 100_000), density=1e-3, random_state=0)
    ph.dist(x.tocsr()[:3], method)  # so that compiling is not counted
    tracemalloc.start()
    ph.dist(x, method)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 300 * 100_000


def test_binary_across_blocks_counts_as_the_general_formula_does():
    x = abundances(600, 50)
    assert_equal(ph.dist(x, "binary").values, _dist_formulas.METRICS["binary"].between_rows(x))


def test_other_functions_say_what_to_do():
    with pytest.raises(ph.InputError, match="toarray"):
        ph.scale(sparse.csr_array(np.eye(3)))
