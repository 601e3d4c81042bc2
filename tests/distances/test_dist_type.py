import pickle

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.distances._condensed import pair_count, pairs_at, row_offset
from tests.equality import assert_equal


@pytest.fixture
def d():
    return ph.dist(pd.Series({"a": 0, "b": 3, "c": 7}))


def test_fields(d):
    assert (d.size, d.method, d.squared, d.labels.tolist()) == (3, "euclidean", False, list("abc"))
    assert list(d) == np.asarray(d).tolist() == [3, 7, 4]
    assert d.to_frame().loc["c", "b"] == 4


@pytest.mark.parametrize("copy", [lambda d: d, lambda d: pickle.loads(pickle.dumps(d))])
def test_is_immutable(d, copy):
    d = copy(d)
    with pytest.raises(ValueError, match="read-only"):
        np.asarray(d)[0] = 1
    with pytest.raises(AttributeError):
        d.method = "manhattan"
    with pytest.raises(TypeError, match="immutable"):
        np.sqrt(d, out=d)


def test_augmented_assignment_makes_a_new_dist(d):
    other = d
    other **= 2
    other /= 2
    assert (list(other), other.squared, list(d)) == ([4.5, 24.5, 8], True, [3, 7, 4])


@pytest.mark.parametrize(
    ("expression", "squared"),
    [
        ("d ** 2", True),
        ("d * d", True),
        ("np.square(d)", True),
        ("np.power(d, 2.0)", True),
        ("d ** 2 / 2", True),
        ("0.5 * d ** 2", True),
        ("d ** 2 + (2 * d) ** 2", True),
        ("(1 - d) ** 2", True),
        ("np.sqrt(d) ** 2", True),
        ("np.sqrt((d ** 2) ** 2)", True),
        ("np.sqrt(d ** 2)", False),
        ("(d ** 2) ** 0.5", False),
        ("np.sqrt(d)", False),
        ("d * 2", False),
        ("d * (2 * d)", False),
        ("2 ** d", False),
        ("1 / d ** 2", False),
        ("d ** 2 + d", False),
        ("np.log(d ** 2)", False),
    ],
)
def test_arithmetic_follows_squaring(d, expression, squared):
    result = eval(expression, {"np": np, "d": d})
    assert (result.squared, result.method) == (squared, "euclidean")
    assert result.labels.equals(d.labels)
    np.testing.assert_allclose(result, eval(expression, {"np": np, "d": d.values}), rtol=1e-15)


def test_comparisons_and_reductions_are_plain(d):
    assert (d > 3).tolist() == [False, True, True]
    assert (np.max(d), np.sum(d)) == (7, 14)


def test_distances_between_other_objects_do_not_combine(d):
    with pytest.raises(ph.InputError, match="labels differ"):
        d + ph.as_dist(d, labels=["c", "b", "a"])
    with pytest.raises(ph.InputError, match="3 objects with those of 2"):
        d + ph.dist([1, 2])


@pytest.mark.parametrize("n", [2, 5, 65_537, 300_000])
def test_positions_hold_past_rs_limit(n):
    for i, j in {(0, 1), (0, n - 1), (n // 2 - 1, n // 2), (n - 2, n - 1)}:
        assert pairs_at(n, row_offset(n, i) + j) == (i, j)
    assert row_offset(n, n - 2) + n - 1 == pair_count(n) - 1


def test_as_dist_round_trips(d):
    again = ph.as_dist(d.to_frame())
    assert_equal(again, d)
    assert again.labels.equals(d.labels)


def test_as_dist_copies_and_declares_squares():
    values = np.array([1.0, 4, 9])
    d = ph.as_dist(values, labels=["a", "b", "c"], squared=True)
    values[0] = 0
    assert (list(d), d.squared, np.sqrt(d).squared) == ([1, 4, 9], True, False)


def test_as_dist_takes_labels_from_the_columns_if_only_they_are_named(d):
    assert ph.as_dist(d.to_frame().reset_index(drop=True)).labels.tolist() == ["a", "b", "c"]


@pytest.mark.parametrize("upper", [0, np.nan, 5 + 1e-15])
def test_as_dist_accepts_an_empty_or_rounded_upper_triangle(upper):
    assert list(ph.as_dist([[0, upper], [5, 0]])) == [5]


def test_as_dist_warns_when_the_triangles_disagree(d):
    with pytest.warns(ph.InputWarning, match=r"rows 'a' and 'b' have 0\.0 below.*3\.0 above.*m\.T"):
        ph.as_dist(d.to_frame() * np.triu(np.ones((3, 3))))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"m": np.zeros((3, 2))}, r"square matrix, not 3 × 2.*dist\(x\)"),
        ({"m": [1, 2, 3], "labels": ["a", "b"]}, "2 labels for 3 objects"),
        ({"m": [1, 2, 3], "labels": "abc"}, "labels must be a sequence"),
    ],
)
def test_as_dist_refuses(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.as_dist(**arguments)


@pytest.mark.parametrize(
    ("indexer", "key"),
    [
        ("loc", ["Texas", "Ohio", "Utah"]),
        ("loc", ["Ohio", "Utah", "Ohio"]),
        ("loc", ph.datasets.load("USArrests")["Murder"][::-1] > 10),
        ("loc", slice("Iowa", "Ohio")),
        ("iloc", [7, -1, 2]),
        ("iloc", np.arange(50) % 3 == 0),
        ("iloc", slice(None, None, -2)),
    ],
)
def test_the_dist_of_some_objects(indexer, key):
    x = ph.datasets.load("USArrests")
    found, expected = getattr(ph.dist(x) ** 2, indexer)[key], ph.dist(getattr(x, indexer)[key]) ** 2
    assert np.array_equal(found.values, expected.values)
    assert found.labels.equals(expected.labels)
    assert (found.method, found.squared) == ("euclidean", True)


@pytest.mark.parametrize(
    ("indexer", "key", "message"),
    [
        ("loc", ["a", "z"], "'z'"),
        ("iloc", [0, 3], "out-of-bounds"),
        ("loc", "a", "list of objects"),
    ],
)
def test_objects_that_cannot_be_chosen(indexer, key, message):
    with pytest.raises(ph.InputError, match=message):
        getattr(ph.dist([1, 2, 4], labels=[*"abc"]), indexer)[key]
