import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal

TABLE = pd.DataFrame({"u": [0.0, 1, 7, 3, 5, 11]}, index=list("abcdef"))
both = pytest.mark.parametrize("function", [ph.agnes, ph.diana])


@both
def test_every_form_of_input_gives_the_same_tree(function):
    d, tree = ph.dist(TABLE), function(TABLE)
    assert function(d) == function(TABLE["u"]) == tree
    assert tree.order_lab.tolist() == TABLE.index[tree.leaves].tolist()
    for given in (d.values, d.to_frame()):
        assert_equal(function(given, diss=True).merge, tree.merge)
    assert_equal(function(TABLE["u"].to_numpy(), diss=False).merge, tree.merge)


@both
def test_a_vector_that_could_be_either_is_taken_as_distances_with_a_warning(function):
    with pytest.warns(ph.InputWarning, match="dissimilarities between 6 objects"):
        assert_equal(function(ph.dist(TABLE).values).merge, function(TABLE).merge)


@both
def test_the_callers_distances_are_left_alone(function):
    d = ph.dist(TABLE)
    function(d)
    assert_equal(d, ph.dist(TABLE))


@both
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x_or_d": TABLE.assign(v="x")}, "Column 'v'.*daisy"),
        ({"x_or_d": TABLE.replace(7, np.nan)}, "missing .* involves row 'c'"),
        ({"x_or_d": TABLE.replace(7, np.inf)}, "row 'c', column 'u' is infinite"),
        ({"x_or_d": ph.dist(TABLE) * np.inf}, "rows 'a' and 'b' is infinite"),
        ({"x_or_d": TABLE[:1]}, "two objects"),
        ({"x_or_d": [1, 2, 3, 4], "diss": True}, "no condensed matrix"),
        ({"x_or_d": TABLE, "metric": "gower"}, r"daisy\(x, 'gower'\)"),
        ({"x_or_d": TABLE, "metric": "cosinus"}, "Unknown metric"),
    ],
)
def test_bad_input(function, arguments, message):
    with pytest.raises(ph.InputError, match=message):
        function(**arguments)


@both
def test_what_is_ignored_or_suspect_is_said(function):
    with pytest.warns(ph.InputWarning, match="stand were ignored"):
        function(ph.dist(TABLE), stand=True)
    with pytest.warns(ph.InputWarning, match="looks like a distance matrix"):
        function(ph.dist(TABLE).to_frame())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "w"}, "ambiguous"),
        ({"method": "flexible"}, "needs par_method"),
        ({"method": "flexible", "par_method": [1, 2]}, "1, 3 or 4"),
        ({"method": "gaverage", "par_method": np.inf}, "finite"),
        ({"method": "flexible", "par_method": [0.1, 0.1, -2]}, "invalid: merge 2 is at a negative"),
        ({"method": "flexible", "par_method": [1e300, 1e300, 0]}, "overflow.*par_method"),
    ],
)
def test_bad_parameters(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.agnes(TABLE, **arguments)


def test_ward_refuses_negative_values_and_warns_of_squares():
    with pytest.raises(ph.InputError, match="negative values.*rows 'a' and 'b'"):
        ph.agnes(ph.dist(TABLE) - 2, method="ward")
    with pytest.warns(ph.SquaringWarning):
        ph.agnes(ph.dist(TABLE) ** 2, method="ward")


def test_each_merge_keeps_its_own_height_when_they_reverse():
    tree = ph.agnes(TABLE, method="flexible", par_method=[0.2, 0.2, 0])
    assert ph.as_hclust(tree).height.round(4).tolist() == [1, 1, 0.76, 0.664, 1.1376]
    assert ph.cophenetic(tree).to_frame().loc["a", "c"].round(4) == 0.664
