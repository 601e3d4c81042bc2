"""Base R's arithmetic."""

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal

IN_R = {
    "mean": "apply(x, 2, mean, na.rm = skip)",
    "var": "apply(x, 2, var, na.rm = skip)",
    "sd": "apply(x, 2, sd, na.rm = skip)",
    "col_means": "colMeans(x, skip)",
    "row_means": "rowMeans(x, skip)",
    "col_sums": "colSums(x, skip)",
    "row_sums": "rowSums(x, skip)",
}


def table():
    x = np.random.default_rng(0).normal(3, 100, size=(40, 30)).round(3)
    x[:, 0], x[1:, 1], x[5, 2], x[6, 3:6], x[7, 4], x[8, 5] = (
        np.nan,
        np.nan,
        np.nan,
        np.inf,
        -np.inf,
        np.nan,
    )
    return x


@pytest.mark.parametrize("skip", [False, True])
@pytest.mark.parametrize("name", IN_R)
def test_each_has_rs_bits(r, both_arithmetics, name, skip):
    for x in (table(), table()[:, 6:]):
        assert_equal(getattr(ph.base, name)(x, na_rm=skip), r(IN_R[name], x=x, skip=skip))


def test_the_means_of_many_short_columns_tell_rs_three_ways_apart(live_r):
    x = np.random.default_rng(0).integers(-(10**9), 10**9, size=(7, 20_000))
    assert_equal(ph.base.mean(x), live_r("storage.mode(x) <- 'integer'; apply(x, 2, mean)", x=x))
    assert_equal(ph.base.mean(x.T / 7, axis=1), live_r("apply(x, 2, mean)", x=x / 7))
    assert_equal(ph.base.col_means(x / 7), live_r("colMeans(x)", x=x / 7))
    assert not np.array_equal(ph.base.mean(x / 7), ph.base.col_means(x / 7))


def test_a_vector_gives_a_number_and_a_table_keeps_its_labels():
    x = ph.datasets.load("USArrests")
    assert ph.base.sd(x["Rape"]) == ph.base.sd(x)["Rape"]
    assert ph.base.row_sums(x).index.equals(x.index)
    assert ph.base.mean(ph.dist(x)) == ph.dist(x).mean()
    with pytest.raises(ph.InputError, match="Species"):
        ph.base.mean(ph.datasets.load("iris"))


def test_as_parsed_gives_what_r_reads(live_r, both_arithmetics):
    random = np.random.default_rng(0)
    numbers = random.normal(size=40_000) * 10.0 ** random.integers(-10, 12, 40_000)
    digits = random.integers(1, 16, 40_000)
    texts = [f"{each:.{count}g}" for each, count in zip(numbers, digits, strict=True)]
    nearest = pd.DataFrame({"v": [*map(float, texts), np.nan, np.inf], "name": "a"})
    in_r = live_r("as.numeric(c(texts, NA, 'Inf'))", texts=texts)
    assert not np.array_equal(nearest["v"], in_r, equal_nan=True)
    assert_equal(ph.base.as_parsed(nearest)["v"], in_r)
