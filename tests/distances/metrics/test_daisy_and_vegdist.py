import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal

MIXED = pd.DataFrame({"u": [0, 1, 3], "g": ["x", "y", "z"], "b": [1, 0, 0]}, index=list("abc"))


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_text_is_nominal_whatever_its_dtype(dtype):
    d = ph.daisy(MIXED.astype({"g": dtype}))
    assert (d.method, d.labels.tolist()) == ("gower", list("abc"))
    assert_equal(d, [(1 / 3 + 1 + 1) / 3, 1, (1 - 1 / 3 + 1) / 3])


@pytest.mark.parametrize("dtype", [bool, "boolean", object])
def test_booleans_are_asymmetric_with_a_warning(dtype):
    x = MIXED.assign(b=(MIXED["b"] == 1).astype(dtype))
    with pytest.warns(ph.InputWarning, match="Boolean column 'b'"):
        assert_equal(ph.daisy(x), ph.daisy(MIXED, type={"asymm": 3.0}))


def test_weights_are_matched_by_name_and_need_gower():
    weights = pd.Series({"b": 3, "g": 2, "u": 1})
    assert_equal(ph.daisy(MIXED, weights=weights), ph.daisy(MIXED, weights=[1, 2, 3]))
    with pytest.warns(ph.InputWarning, match="weights were ignored"):
        ph.daisy(MIXED[["u", "b"]], weights=[1, 2])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"type": ["asymm"]}, "must be a dict"),
        ({"type": {"binary": "b"}}, "Unknown type 'binary'"),
        ({"type": {"asymm": "c"}}, "names 'c'"),
        ({"type": {"asymm": 0}}, "from 1 to 3, not 0"),
        ({"type": {"asymm": "u"}}, "'u' is declared binary.*0, 1, 3"),
        ({"type": {"symm": "g"}}, "'g' is declared binary"),
        ({"type": {"asymm": "b", "symm": 3}}, "declared both"),
        ({"type": {"logratio": "u"}}, "row 'a' holds 0"),
        ({"type": {"numeric": "g"}}, "holds categories"),
        ({"weights": [1, -1, 1]}, "column 'g' has -1"),
        ({"weights": 0}, "all 0"),
        ({"x": MIXED.set_axis([3, 1, 2], axis=1), "type": {"asymm": 2}}, "both a column's name"),
        ({"x": MIXED.assign(g=["x", 1, 2])}, "Column 'g'"),
    ],
)
def test_bad_daisy_arguments(arguments, message):
    with pytest.raises(ph.InputError, match=message):
        ph.daisy(**{"x": MIXED} | arguments)


def test_vegdist_names_what_is_wrong():
    x = pd.DataFrame({"cod": [1, 0, 2], "eel": [2, 0, -1]}, index=list("abc"))
    with pytest.raises(ph.InputError, match="row 'c', column 'eel' is missing.*na_rm"):
        ph.vegdist(x.replace(-1, np.nan))
    with pytest.warns(ph.InputWarning, match="Row 'b' is empty"):
        ph.vegdist(x.abs())
    with pytest.warns(ph.InputWarning, match="row 'c', column 'eel' is negative"):
        ph.vegdist(x.drop("b"))


def test_cor_keeps_labels_and_names_a_constant_column():
    with pytest.warns(ph.InputWarning, match="Column 'k' is constant"):
        result = ph.cor(MIXED[["u", "b"]].assign(k=1))
    assert result.index.tolist() == result.columns.tolist() == ["u", "b", "k"]
    assert np.isnan(result.loc["u", "k"])


def test_cor_needs_two_complete_rows():
    with pytest.raises(ph.InputError, match="two complete rows"):
        ph.cor([[1, np.nan], [2, 3]], use="complete")
