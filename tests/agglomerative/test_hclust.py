import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import pyhclust as ph
from tests.agglomerative import plain
from tests.equality import assert_equal, assert_same_tree
from tests.generated import HCLUST_METHODS, any_dissimilarities, dissimilarities

POINTS = pd.Series([0.0, 2, 10, 13], index=["a", "b", "c", "d"])


@pytest.mark.parametrize("method", HCLUST_METHODS)
@given(d=any_dissimilarities())
def test_equals_the_plain_definition(method, d):
    assert_same_tree(ph.hclust(d, method), plain.hclust(d, method))


@pytest.mark.parametrize("method", ["single", "average", "centroid"])
def test_equals_the_plain_definition_across_a_compaction(both_ways, method):
    d = dissimilarities("decimals", 260)
    assert_same_tree(ph.hclust(d, method), plain.hclust(d, method))


def test_single_linkage_notices_a_tie_or_a_gap_beyond_its_first_row():
    d = dissimilarities("continuous", 420)
    d[-1] = d[-2] = 0
    assert_same_tree(ph.hclust(d, "single"), plain.hclust(d, "single"))
    d[-1] = np.nan
    with pytest.raises(ph.InputError, match="rows 418 and 419 is missing"):
        ph.hclust(d, "single")


def test_leaves_the_callers_arrays_alone():
    d, members = dissimilarities("continuous", 20), np.ones(20)
    before = d.copy()
    ph.hclust(d, "ward.D2", members)
    assert_equal(d, before)
    assert_equal(members, np.ones(20))
    assert d.flags.writeable


@pytest.mark.parametrize(
    "convert", [list, pd.Series, np.float32, np.int16, lambda d: np.repeat(d, 2)[::2]]
)
def test_takes_any_kind_of_vector(convert):
    d = dissimilarities("many integers", 9)
    assert ph.hclust(convert(d), "average") == ph.hclust(d, "average")


@pytest.mark.parametrize("n", [20, 4100])
def test_overwrite_gives_the_same_tree_and_leaves_nothing_to_misread(n):
    d = ph.as_dist(dissimilarities("grid", n))
    assert ph.hclust(d, "ward.D2") == ph.hclust(d, "ward.D2", overwrite=True)
    with pytest.raises(ph.InputError, match="used up.*overwrite=True"):
        ph.hclust(d)


def test_overwrite_spares_whatever_was_not_handed_over():
    d, frame = ph.dist(POINTS), pd.DataFrame({"d": [1.0, 2, 3]})
    ph.hclust(ph.as_dist(d, labels=list("wxyz")), overwrite=True)
    ph.hclust(frame["d"], overwrite=True)
    assert (d[0], frame["d"].tolist()) == (2, [1, 2, 3])


@pytest.mark.parametrize("overwrite", [False, True])
def test_values_too_small_to_square_are_warned_of(overwrite):
    with pytest.warns(ph.InputWarning, match="too small to square"):
        ph.hclust(np.array([1e-170, 2e-170, 3e-170]), "ward.D2", overwrite=overwrite)


def test_overwrite_leaves_refused_input_whole():
    d = np.array([2, np.nan, 3])
    with pytest.raises(ph.InputError, match="rows 0 and 2 is missing"):
        ph.hclust(d, "ward.D2", overwrite=True)
    assert_equal(d, [2, np.nan, 3])
    with pytest.raises(ph.InputError, match="read-only"):
        ph.hclust(ph.dist(POINTS).values, overwrite=True)


def test_values_beyond_rs_own_limit_of_1e300():
    assert ph.hclust([1e301, 5e301, 4e301], "single").height.tolist() == [1e301, 4e301]


def test_members_are_matched_by_label():
    members = pd.Series({"d": 1, "c": 2, "b": 3, "a": 4})
    expected = ph.hclust(ph.dist(POINTS), "average", [4, 3, 2, 1])
    assert ph.hclust(ph.dist(POINTS), "average", members) == expected
    with pytest.warns(ph.InputWarning, match="members was matched by position"):
        assert ph.hclust(ph.dist(POINTS), "average", pd.Series([4, 3, 2, 1])) == expected


@pytest.mark.parametrize(
    ("method", "power", "advice"),
    [
        ("ward.D", 1, r"hclust\(d, 'ward.D2'\)"),
        ("centroid", 1, r"hclust\(d \*\* 2, 'centroid'\)"),
        ("median", 1, r"hclust\(d \*\* 2, 'median'\)"),
        ("ward.D2", 2, r"hclust\(d, 'ward.D'\)"),
    ],
)
def test_squaring_warning(method, power, advice):
    d = ph.dist(POINTS) ** power
    with pytest.warns(ph.SquaringWarning, match=advice) as caught:
        tree = ph.hclust(d, method)
    assert caught[0].filename == __file__
    assert tree == ph.hclust(d, method, check_squaring=False)


@pytest.mark.parametrize(
    ("d", "method"),
    [
        (ph.dist(POINTS), "ward.D2"),
        (ph.dist(POINTS) ** 2, "ward.D"),
        (ph.dist(POINTS) ** 2, "average"),
        (ph.dist(POINTS, "manhattan"), "ward.D"),
        (np.log1p(ph.dist(POINTS)), "centroid"),
        (ph.dist(POINTS) + 1, "centroid"),
        (ph.dist(POINTS).values, "median"),
    ],
)
def test_no_squaring_warning_without_cause(d, method):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ph.hclust(d, method)
    assert caught == []


@pytest.mark.parametrize(
    ("d", "message"),
    [
        (
            ph.dist(pd.DataFrame({"u": [3, 1, None], "v": [4, None, 2]}, index=["a", "b", "c"])),
            "rows 'b' and 'c' is missing.*no column has a usable value in both",
        ),
        ([1, np.inf, -np.inf], "2 dissimilarities are infinite, and each of them involves row 2"),
        ([np.inf, 1, 1, 1, 1, np.inf], r"rows 0 and 1 is infinite \(1 other pair also"),
        (np.ma.masked_equal([1, 2, 3], 2), "rows 0 and 2 is missing"),
        (np.zeros((3, 3)), r"3 × 3 matrix.*as_dist\(m\).*dist\(x\)"),
        ([1, 2, 3, 4], "4 values.*3 objects give 3, and 4 give 6"),
        ([], "two objects"),
        (ph.dist([1]), "two objects"),
        (["1", "2", "3"], "not numeric"),
        ([1 + 2j], "not numeric"),
        (None, "not a NoneType"),
        ([1e200, 1, 1], "overflow.*rows 0 and 1"),
        ([1.3e154, 1.3e154, 1.3e154], "overflow"),
    ],
)
def test_bad_dissimilarities(both_ways, d, message):
    with pytest.raises(ph.InputError, match=message):
        ph.hclust(d, "ward.D2")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "wards"}, "Unknown method 'wards'. Use 'ward.D', "),
        ({"method": "c"}, "ambiguous.*'complete' or 'centroid'"),
        ({"method": ""}, "Unknown method"),
        ({"method": None}, "Unknown method None"),
        ({"members": [1, 2]}, "one value for each object, 4 in all; got 2"),
        ({"members": 3}, "one value for each object"),
        ({"members": [1, 0, 1, 1]}, "positive, but object 'b' has 0"),
        ({"members": [1, 1, np.nan, 1]}, "nan for object 'c'"),
        ({"members": pd.Series({"a": 1, "b": 1, "c": 1, "e": 1})}, "nothing for 'd'"),
        ({"check_squaring": "FALSE"}, "True or False"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.hclust(ph.dist(POINTS), **arguments)
