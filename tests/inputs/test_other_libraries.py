"""Whatever carries labels is matched by them."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import skbio
import xarray as xr

import pyhclust as ph
from tests.equality import assert_equal

POINTS = pd.Series({"ash": 0.0, "elm": 10, "fir": 11, "oak": 30})
D = ph.dist(POINTS)
EVERY_PAIR = D.to_frame().stack()
ONE_WAY = EVERY_PAIR[[a < b for a, b in EVERY_PAIR.index]]
MIXED_WAYS = EVERY_PAIR[
    [("oak", "ash"), ("elm", "fir"), ("fir", "ash"), ("elm", "oak"), ("ash", "elm"), ("fir", "oak")]
]

FORMS = {
    "pairs": ONE_WAY.iloc[::-1],
    "every pair": EVERY_PAIR,
    "pairs either way": MIXED_WAYS,
    "dict of pairs": MIXED_WAYS.to_dict(),
    "stacked xarray": xr.DataArray(MIXED_WAYS.rename_axis(["a", "b"])),
    "scikit-bio": skbio.DistanceMatrix(D.to_frame(), D.labels),
}
MATRICES = {
    "upper pivot": ONE_WAY.unstack(),
    "lower pivot": ONE_WAY.unstack().T,
    "pivot filled with zeros": ONE_WAY.unstack(fill_value=0).T,
    "pivot either way": MIXED_WAYS.unstack(),
    "columns in another order": D.to_frame().iloc[:, ::-1],
    "upper triangle": D.to_frame().where(~np.tri(4, dtype=bool)),
    "xarray": xr.DataArray(D.to_frame().iloc[:, ::-1]),
}


@pytest.mark.parametrize("name", FORMS | MATRICES)
def test_as_dist_goes_by_labels(name):
    d = ph.as_dist((FORMS | MATRICES)[name])
    assert d.to_frame().loc[D.labels, D.labels].equals(D.to_frame())


@pytest.mark.parametrize("name", FORMS)
def test_whatever_names_its_pairs_is_a_d(name):
    assert ph.hclust(FORMS[name], "single").height.tolist() == [1, 10, 19]


def test_pairs_of_numbers():
    numbered = ONE_WAY.rename(dict(zip(D.labels, range(4), strict=True)))
    assert_equal(ph.as_dist(numbered.unstack().T), D)
    assert_equal(ph.as_dist(numbered.iloc[[0, 1, 2, 5, 4, 3]]), D)


def test_a_square_whose_two_sides_count_from_0_and_1_still_goes_by_position():
    assert_equal(ph.as_dist(pd.DataFrame(D.to_frame().to_numpy(), columns=range(1, 5))), D)
    with pytest.warns(ph.InputWarning, match="not its columns.*by position"):
        assert_equal(ph.as_dist(D.to_frame().set_axis(["x", "ash", "elm", "fir"], axis=1)), D)


@pytest.mark.parametrize(
    ("m", "message"),
    [
        (ONE_WAY.iloc[:-1], "no value for rows 'fir' and 'oak'"),
        (pd.concat([ONE_WAY, ONE_WAY.swaplevel() + 1]), "two values for rows 'ash' and 'elm'"),
        (D.to_frame().iloc[[0, 0, 1, 2]], "'ash' is repeated"),
    ],
)
def test_what_labels_show_to_be_wrong(m, message):
    with pytest.raises(ph.InputError, match=message):
        ph.as_dist(m)


def test_the_advice_for_a_table_of_pairs_works():
    m = ONE_WAY.reset_index()
    with pytest.raises(ph.InputError, match="list of pairs") as refusal:
        ph.as_dist(m)
    assert_equal(ph.as_dist(eval(str(refusal.value).split("pass ")[1][:-1])), D)


def test_agnes_says_when_a_series_may_be_of_pairs():
    with pytest.warns(ph.InputWarning, match=r"as_dist\(x\)"):
        assert len(ph.agnes(ONE_WAY).order) == 6
    assert ph.agnes(ONE_WAY, diss=True) == ph.agnes(FORMS["scikit-bio"])


@pytest.mark.parametrize(
    "wrap", [xr.DataArray, dict, pd.Series.to_frame], ids=["xarray", "dict", "one column"]
)
def test_vectors_go_by_their_labels(wrap):
    given = pd.Series([1, 2, 2, 3], D.labels)
    shuffled = wrap(given.iloc[[2, 3, 0, 1]])
    assert ph.hclust(D, "average", shuffled) == ph.hclust(D, "average", given.tolist())
    assert ph.silhouette(shuffled, D).equals(ph.silhouette(given.tolist(), D))
    assert ph.reorder(ph.hclust(D), shuffled) == ph.reorder(ph.hclust(D), given.tolist())


@pytest.mark.parametrize("wrap", [xr.DataArray, pa.array])
def test_vectors_without_labels_go_by_position(wrap):
    d, given = ph.dist(POINTS.set_axis([3, 1, 0, 2])), np.array([1, 2, 2, 3])
    assert ph.hclust(d, "average", wrap(given)) == ph.hclust(d, "average", given)


def test_anndata_keeps_its_labels():
    """A stand-in with AnnData's one method that matters, since AnnData would hold pandas back."""
    assert ph.dist(SimpleNamespace(to_df=lambda: POINTS.to_frame("u"))).labels.equals(D.labels)


@pytest.mark.parametrize("values", [[1, 2, 30, 1], ["u", "v", "w", "u"]])
@pytest.mark.parametrize("ordered", [False, True])
def test_arrows_categories_are_factors(values, ordered):
    x = pd.DataFrame({"size": [1, 2, 3, 9], "depot": pd.Categorical(values, ordered=ordered)})
    in_arrow = pa.Table.from_pandas(x).to_pandas(types_mapper=pd.ArrowDtype)
    assert_equal(ph.daisy(in_arrow), ph.daisy(x))


def test_a_sparse_column_that_fills_with_nan_is_warned_of():
    x = pd.DataFrame({"u": pd.arrays.SparseArray([1, np.nan, 4]), "v": [0, 0, 0]})
    with pytest.warns(ph.InputWarning, match=r"not stored are missing.*x\.fillna\(0\)"):
        ph.dist(x)
    assert list(ph.dist(x.fillna(0))) == [1, 3, 4]


@pytest.mark.parametrize("order", [1, -1])
def test_labels_of_several_levels_match_their_text(tmp_path, order):
    labels = pd.MultiIndex.from_product([["a", "b"], [1, 2]])
    ph.write_tree(ph.hclust(ph.dist(POINTS.set_axis(labels).iloc[::-1])), tmp_path / "t.rds")
    trees = ph.read_tree(tmp_path / "t.rds"), ph.hclust(ph.dist(POINTS.set_axis(labels)))
    assert ph.compare(*trees[::order]).height_relation == "equal"
    assert ph.compare(*trees[::order]).same_topology
