"""However a table and its groups were saved, each group reaches its object or the user is told."""

import warnings
from itertools import product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.inputs._per_object import per_object
from tests.inputs.test_per_object import CALLS, CELLS, OF_GROUPS

N = 8
# Each object's own number is both its measurement and its group.
WHOLE = pd.DataFrame({"own": np.arange(N) + 0.5, "other": 0.25})
IN_R = {
    "rds": "saveRDS(x, path)",
    "write.csv": "write.csv(x, path)",
    "write.csv without names": "write.csv(x, path, row.names = FALSE)",
}
IN_PANDAS = {
    "to_csv": lambda x, path: x.to_csv(path),
    "to_csv without names": lambda x, path: x.to_csv(path, index=False),
    "to_excel": lambda x, path: x.to_excel(path, engine="openpyxl"),
    "to_parquet": lambda x, path: x.to_parquet(path),
}
WAYS = [*IN_R, *IN_PANDAS]


@pytest.fixture
def saved(any_live_r, tmp_path):
    def save_and_read(rows, way):
        """These rows of the whole table, as `read_table` gives them back."""
        path = tmp_path / "table.xlsx"
        if way in IN_PANDAS:
            IN_PANDAS[way](WHOLE.iloc[rows], path)
        else:
            picking = "x <- x[rows, ];" * (rows != list(range(N)))
            code = f"x <- data.frame(own = own, other = 0.25); {picking} {IN_R[way]}"
            any_live_r(code, own=WHOLE["own"].to_numpy(), rows=np.add(rows, 1), path=str(path))
        return ph.read_table(path)

    return save_and_read


def told_or(call):
    with warnings.catch_warnings(action="error", category=ph.InputWarning):
        try:
            return call()
        except (ph.InputError, ph.InputWarning):
            return None


some_rows = st.lists(st.integers(0, N - 1), min_size=3, unique=True)


@pytest.mark.parametrize(("for_table", "for_sheet"), list(product(WAYS, WAYS)))
@given(rows=some_rows, others=st.permutations(range(N)), before=st.booleans())
def test_every_pair_of_ways(saved, for_table, for_sheet, rows, others, before):
    # Rows without names keep their order, or nothing could say which is which.
    are_named = not any("without" in way for way in (for_table, for_sheet))
    rows, others = (rows, others) if are_named else (sorted(rows), sorted(others))
    table = saved(rows, for_table) if before else saved(list(range(N)), for_table).iloc[rows]
    sheet = saved(list(others), for_sheet)["own"]
    matched = told_or(lambda: per_object(sheet, table.index, len(table), "groups"))
    assert matched is None or matched["own"].tolist() == table["own"].tolist()


@pytest.mark.parametrize("name", OF_GROUPS)
def test_every_function_tells_of_rs_row_numbers_beside_positions(saved, name):
    labels = saved([1, 2, 3, 4, 5, 6], "rds").index
    sheet = saved(list(range(N)), "rds").assign(g=[1, 1, 1, 1, 2, 2, 2, 2])["g"]
    x = pd.DataFrame(CELLS, labels, labels)
    objects = SimpleNamespace(x=x, d=(d := ph.dist(x)), tree=ph.hclust(d))
    assert labels.tolist() == list("234567")
    assert told_or(lambda: CALLS[name][1](objects, sheet)) is None


def test_a_sheet_whose_integers_count_from_one_is_not_pandas_own():
    with pytest.warns(ph.InputWarning, match="by row number"):
        ph.silhouette(pd.Series(list("aaaabbbb"), np.arange(1, 9)), ph.dist(WHOLE[1:]))


def test_pandas_own_rows_are_matched_in_silence():
    found = ph.silhouette(pd.Series(list("aaaabbbb")), ph.dist(WHOLE.iloc[[6, 1, 2, 5]]))
    assert found["cluster"].tolist() == list("baab")


@pytest.mark.parametrize(
    "numbers",
    [
        "seq(100000L, 500000L, 100000L)",
        "seq(0, 0.4, by = 0.1)",
        "c(1e5, 123456, 1e-4, 1.5e-5, 1 / 3, 2e15, 123456789012345678, -1e5, 110000, Inf, NaN)",
    ],
)
def test_names_that_r_made_from_numbers(any_live_r, tmp_path, numbers):
    code = f"""v <- {numbers}; m <- matrix(0.5, length(v), length(v)); dimnames(m) <- list(v, v)
        saveRDS(m, path); as.character(v)"""
    expected = any_live_r(code, path=str(tmp_path / "m.rds"))
    assert [each.tolist() for each in ph.read_table(tmp_path / "m.rds").axes] == [expected] * 2


@pytest.mark.parametrize("numbers", ["c(1L, NA)", "c(1, NA)"])
def test_a_name_that_r_made_from_na_is_missing(any_live_r, tmp_path, numbers):
    code = f"m <- diag(2) / 2; rownames(m) <- {numbers}; saveRDS(m, path)"
    any_live_r(code, path=str(tmp_path / "m.rds"))
    assert ph.read_table(tmp_path / "m.rds").index.isna().tolist() == [False, True]


LABELLED = pd.Series([1, 1, 2, 2], list("abcd"))


@pytest.mark.parametrize(
    "other",
    [
        pd.Series([2, 9, 1, 2, 1], list("dzbca")),
        pd.DataFrame({"sample": list("dbca"), "group": [2, 1, 2, 1]}),
        [1, 1, 2, 2],
    ],
    ids=["further rows", "a sheet", "a list"],
)
def test_the_rand_index_takes_its_arguments_in_either_order(other):
    assert ph.adjusted_rand(LABELLED, other) == ph.adjusted_rand(other, LABELLED) == 1


def test_a_split_by_two_columns_keeps_their_combinations_apart():
    split = pd.DataFrame({"u": ["x, y", "x"] * 4, "v": ["z", "y, z"] * 4})
    assert ph.heatmap(WHOLE, row_split=split).row_groups.nunique() == 2


@pytest.mark.parametrize(
    "call",
    [
        lambda v: ph.dist(v[:, np.newaxis]),
        lambda v: ph.dist(pd.DataFrame({"u": v, "w": [1, np.nan, 2, 3]})),
        lambda v: ph.silhouette(v, ph.dist([0, 1, 5, 6])),
    ],
)
def test_rs_integer_na_is_warned_of(call):
    with pytest.warns(ph.InputWarning, match="how reticulate hands over R's integer NA"):
        call(np.array([1, 1, 2, -(2**31)], np.int32))
