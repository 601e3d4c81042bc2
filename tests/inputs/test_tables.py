from decimal import Decimal
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy.sparse import csr_array

import pyhclust as ph
from tests.equality import assert_equal

X = np.array([[1, 2.0], [np.nan, 5], [4, 6]])


@pytest.mark.parametrize(
    "x",
    [
        X.tolist(),
        np.asfortranarray(X),
        X.astype(np.float32),
        X.astype(">f8"),
        X.astype(object),
        [[1, 2], [None, 5], [Decimal(4), 6]],
        np.ma.masked_equal([[1, 2], [-999, 5], [4, 6]], -999),
        pd.DataFrame(X).astype("Int64"),
        pd.DataFrame(X).to_records(index=False),
        SimpleNamespace(to_pandas=lambda: pd.DataFrame(X)),
    ],
)
def test_every_kind_of_table_gives_the_same(x):
    assert_equal(ph.dist(x), ph.dist(X))
    assert_equal(ph.scale(x), ph.scale(X))


@pytest.mark.parametrize("wrap", [np.array, pd.DataFrame])
def test_rs_own_bit_pattern_for_na_is_just_missing(wrap):
    x = X.copy()
    x.view(np.uint64)[1, 0] = 0x7FF00000000007A2
    for function in (ph.dist, ph.scale, ph.cor, lambda x: ph.daisy(x, "gower")):
        assert_equal(function(wrap(x)), function(X))


def test_the_callers_table_is_left_alone():
    x = X.copy()
    ph.dist(x), ph.scale(x)
    assert_equal(x, X)


def test_small_integers_do_not_wrap_around():
    assert list(ph.dist(np.array([0, 255], np.uint8))) == [255]


@pytest.mark.parametrize(
    "index",
    [
        pd.Index([30, 10, 20]),
        pd.Index(["a", "a", "b"], name="site"),
        pd.date_range("2020", periods=3),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
    ],
)
def test_labels_keep_their_type_and_align(index):
    frame = pd.DataFrame({"u": [0, 9, 1]}, index=index)
    groups = ph.cutree(ph.hclust(ph.dist(ph.scale(frame))), k=2)
    pd.testing.assert_index_equal(groups.index, index)
    assert frame.assign(group=groups)["group"].tolist() == [1, 2, 1]


@pytest.mark.parametrize("function", [ph.dist, ph.scale])
@pytest.mark.parametrize(
    ("x", "message"),
    [
        (pd.DataFrame({"u": [1, 2], "v": [1, "x"]}, ["a", "b"]), "'v'.*row 'b' holds 'x'"),
        (pd.DataFrame({"v": ["1", "2"]}), "'v' of x is not numeric"),
        (pd.DataFrame({"v": pd.Categorical([1, 2])}), "'v'.*categorical"),
        (pd.DataFrame({"v": pd.date_range("2020", periods=2)}), "'v' of x is not numeric"),
        (pd.DataFrame({"v": pd.to_timedelta([1, 2], "s")}), "'v' of x is not numeric"),
        ([[1, 2], [3, "x"]], "Column 1.*row 1 holds 'x'"),
        ([[1, 2], [3]], "same length"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
        ("table.csv", "got str"),
        (csr_array(np.eye(3) * 1j), "real numbers|toarray"),
        (ph.dist([1, 2, 3]), "not a Dist"),
    ],
)
def test_bad_tables(function, x, message):
    with pytest.raises(ph.InputError, match=message):
        function(x)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": np.empty((3, 0))}, "3 rows and 0 columns"),
        ({"x": X, "method": "m"}, "ambiguous"),
        ({"x": X, "method": "hamming"}, "Unknown method 'hamming'"),
        ({"x": X, "method": "minkowski", "p": 0}, "p must be positive"),
        ({"x": X, "method": "minkowski", "p": np.inf}, "maximum"),
    ],
)
def test_bad_dist_arguments(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.dist(**arguments)


def test_dist_warns_of_a_distance_matrix():
    with pytest.warns(ph.InputWarning, match="looks like a distance matrix.*as_dist"):
        ph.dist(ph.datasets.load("UScitiesD"))


def test_scale_warns_of_a_constant_column():
    with pytest.warns(ph.InputWarning, match="column 'v' by a spread of 0"):
        scaled = ph.scale(pd.DataFrame({"u": [1, 2], "v": [5, 5]}))
    assert scaled["v"].isna().all()


@pytest.mark.parametrize(
    ("values", "message"),
    [([1, np.inf], "row 1, column 'v' is infinite"), ([0, 1e200], "overflow")],
)
def test_scale_refuses_what_would_silently_erase_a_column(values, message):
    with pytest.raises(ph.InputError, match=message):
        ph.scale(pd.DataFrame({"v": values}))


def test_a_sorted_series_beside_unlabelled_objects_is_not_matched_in_silence():
    d, groups = ph.dist([0, 9, 1, 8]), pd.Series(["b", "a", "b", "a"]).sort_values()
    with pytest.warns(ph.InputWarning, match=r"matched by position. Pass groups.sort_index\(\)"):
        assert ph.anosim_r(groups, d) < 0
    assert ph.anosim_r(groups.sort_index(), d) == 1
