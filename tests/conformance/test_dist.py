import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import pyhclust as ph
from tests.equality import assert_equal
from tests.generated import METRICS, R_TABLES, with_gaps

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
every_metric = pytest.mark.parametrize("metric", METRICS)

AWKWARD = [0.0, -0.0, 1, -1, 0.1, 0.7, 2.5, 1e-310, 2e-308, 1e-170, 1e200, 1.7e308, -1.7e308]


def check(r, x, metric, p=3):
    assert_equal(ph.dist(x, metric, p), r("c(dist(x, metric, p = p))", x=x, metric=metric, p=p))


@every_metric
@pytest.mark.parametrize("share_missing", [0, 0.4])
def test_decimals(r, both_ways, metric, share_missing):
    x = np.random.RandomState(0).randint(-3, 9, (9, 6)) / 10
    check(r, with_gaps(x, share_missing), metric)


@every_metric
@pytest.mark.parametrize("name", R_TABLES)
def test_real_tables(live_r, name, metric):
    check(live_r, live_r("numeric_columns(data_set(name))", name=name), metric)


@every_metric
@pytest.mark.parametrize("share_missing", [0, 0.1])
def test_tables_large_enough_for_tiles_and_threads(live_r, metric, share_missing):
    x = np.random.RandomState(0).randint(-9, 30, (1400, 67)) / 10
    check(live_r, with_gaps(x, share_missing), metric, p=2)


@every_metric
@given(
    x=arrays(
        float,
        array_shapes(min_dims=2, max_dims=2, max_side=6),
        elements=st.sampled_from([*AWKWARD, np.nan, np.inf, -np.inf]),
        fill=st.nothing(),
    )
)
def test_awkward_values(live_r, both_ways, metric, x):
    check(live_r, x, metric)


@pytest.mark.parametrize("p", [0.5, 1, 1.5, 2, 3, 7])
def test_minkowski_powers(live_r, both_ways, p):
    check(live_r, np.random.RandomState(1).randn(100, 3), "minkowski", p)


@pytest.mark.parametrize("power", [2, 0.5, 3, -1, 1.7])
def test_powers_of_distances(live_r, power):
    d = ph.dist(np.random.RandomState(2).rand(300, 2))
    assert_equal(d**power, live_r("d^power", d=d, power=power))


def test_as_dist_reads_the_lower_triangle(r):
    m = np.arange(25.0).reshape(5, 5)
    assert_equal(ph.as_dist(m), r("c(as.dist(m))", m=m))
    assert_equal(ph.as_dist(m).to_frame(), r("as.matrix(as.dist(m))", m=m))


@pytest.mark.parametrize("center", [True, False, [0.1, 2, -3]])
@pytest.mark.parametrize("scale", [True, False, [0.1, 2, -3]])
def test_scale_arguments(r, both_ways, both_arithmetics, center, scale):
    x = with_gaps(np.random.RandomState(3).rand(12, 3))
    assert_equal(ph.scale(x, center, scale), r("scale(x, a, b)", x=x, a=center, b=scale))


def test_scale_of_constant_and_empty_columns(r, both_ways, both_arithmetics):
    x = np.array([[1, np.nan, np.nan, 0.1], [1, np.nan, 2, 0.1], [1, np.nan, np.nan, 0.1]])
    assert_equal(ph.scale(x), r("scale(x)", x=x))


@pytest.mark.parametrize("name", R_TABLES)
def test_scale_of_real_tables(live_r, both_ways, both_arithmetics, name):
    table = live_r("numeric_columns(data_set(name))", name=name)
    assert_equal(ph.scale(table), live_r("scale(table)", table=table))


def test_scale_of_a_long_table_far_from_the_origin(live_r, both_ways, both_arithmetics):
    x = np.random.RandomState(4).randn(20_000, 5) + 1e6
    assert_equal(ph.scale(x), live_r("scale(x)", x=x))


@pytest.mark.parametrize("name", ph.datasets.names())
def test_shipped_tables_are_rs(r, name):
    table = ph.datasets.load(name).select_dtypes("number")
    expected = r(
        """x <- data_set(name)
        x <- numeric_columns(if (inherits(x, "dist")) as.matrix(x) else x)
        list(values = as.matrix(x), rows = rownames(x), columns = colnames(x))""",
        name=name,
    )
    assert_equal(table, expected["values"])
    assert table.index.map(str).tolist() == expected["rows"]
    assert table.columns.tolist() == expected["columns"]
