import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import pyhclust as ph
from tests.equality import assert_equal

every_method = pytest.mark.parametrize("method", ["ward.D2", "single", "centroid", "median"])


def by_matrix(x, method):
    if method in ("centroid", "median"):
        return ph.hclust(ph.dist(x) ** 2, method).to_unsquared()
    return ph.hclust(ph.dist(x), method)


def check(x, method):
    tree, expected = ph.hclust_points(x, method), by_matrix(x, method)
    assert_equal(tree.merge, expected.merge)
    np.testing.assert_allclose(tree.height, expected.height, rtol=1e-9)


@pytest.mark.slow
@every_method
@settings(max_examples=40)
@given(n=st.integers(2, 400), columns=st.sampled_from([1, 2, 3, 5, 30]), seed=st.integers(0, 999))
def test_without_ties_it_is_hclusts_tree(method, n, columns, seed):
    check(np.random.RandomState(seed).randn(n, columns), method)


@every_method
@pytest.mark.parametrize("shape", [(70, 2), (40, 9)])
def test_interpreted_too(both_ways, method, shape):
    check(np.random.RandomState(0).randn(*shape), method)


@pytest.mark.slow
@every_method
@pytest.mark.parametrize("shape", [(4500, 3), (3000, 17)])
def test_large_enough_for_threads_and_slices(method, shape):
    check(np.random.RandomState(0).standard_cauchy(shape), method)


@every_method
def test_far_from_the_origin_and_from_each_other(method):
    random = np.random.RandomState(0)
    check(random.randn(300, 2) + 1e10 + 1e8 * random.randint(0, 2, (300, 1)), method)


@every_method
@pytest.mark.parametrize("factor", [2.0**-700, 2.0**700])
def test_values_whose_squares_are_out_of_range(method, factor):
    x = np.random.RandomState(0).randn(50, 2)
    assert_equal(
        ph.hclust_points(x * factor, method).height, ph.hclust_points(x, method).height * factor
    )


@every_method
def test_duplicates(method):
    random = np.random.RandomState(0)
    x = random.randn(40, 2)[random.randint(0, 40, 500)]
    np.testing.assert_allclose(
        ph.cophenetic(ph.hclust_points(x, method)), ph.cophenetic(by_matrix(x, method)), rtol=1e-9
    )
    assert not ph.hclust_points(np.ones((100_000, 2)), method).height.any()


def test_single_linkage_on_a_grid_has_the_one_right_answer():
    x = np.random.RandomState(0).randint(0, 30, (600, 2))
    assert_equal(
        ph.cophenetic(ph.hclust_points(x, "single")), ph.cophenetic(by_matrix(x, "single"))
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": [[1, 2], [np.nan, 3]]}, "row 1, column 0 is missing"),
        ({"x": [[1, 2]]}, "two objects"),
        ({"x": [1, 2], "method": "middle"}, "Unknown method"),
        ({"x": [1, 2], "method": "average"}, "every pair of members.*use dist and hclust"),
        ({"x": [1, 2], "method": "complete"}, "farthest two members"),
        ({"x": [1, 2], "metric": "manhattan"}, "'manhattan' does not follow"),
        ({"x": [[1, 2], [2, 1]], "metric": "pearson"}, "'ward.D' is Ward's method"),
        ({"x": [[1, 2], [3, 3]], "method": "average", "metric": "spearman"}, "Row 1 has one value"),
        ({"x": [[0, 0], [3, 3]], "method": "average", "metric": "cosine"}, "Row 0 is all zeros"),
        ({"x": [1, 2], "method": "average", "metric": "pearson"}, "Each of the rows 0, 1 has"),
        ({"x": [1, 2], "method": "ward"}, "Use 'ward.D2'"),
        ({"x": [-1.5e308, 1.5e308]}, "overflow"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.hclust_points(**arguments)


def test_a_sparse_array_of_three_dimensions():
    try:
        cube = sparse.coo_array(np.ones((3, 3, 3)))
    except (TypeError, ValueError):
        pytest.skip("needs SciPy 1.15")
    with pytest.raises(ph.InputError, match="has 3 dimensions"):
        ph.hclust_points(cube)


@every_method
def test_tiny_gaps_beside_a_huge_one(method):
    check([0, 1e-100, 3e-100, 1e100], method)
