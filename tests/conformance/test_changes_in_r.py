"""Each row of r_reference/changes.toml, and the corners that every version of R agrees on."""

from contextlib import nullcontext

import numpy as np
import pytest

import pyhclust as ph
from r_reference.changes import CHANGES, live_r_has
from r_reference.live import RError
from tests.equality import assert_equal


@pytest.mark.parametrize("name", CHANGES)
def test_r_gives_what_the_table_says_of_its_version(live_r, name):
    change = CHANGES[name]
    expected = change.get("after") if live_r_has(name) else change["before"]
    with pytest.raises(RError) if expected is None else nullcontext():
        assert_equal(live_r(change["r"]), expected)


@pytest.mark.parametrize("name", CHANGES)
def test_we_follow_a_mend_and_keep_a_valid_result(both_ways, name):
    change = CHANGES[name]
    warning = change.get("warning")
    with pytest.warns(ph.InputWarning, match=warning) if warning else nullcontext():
        ours = eval(change["python"], {"ph": ph, "np": np})
    assert_equal(ours, change["after" if change["follows"] else "before"])


def test_the_scripts_seed_gives_todays_factoextras_groups_and_the_older_ones_sum(live_r):
    found = ph.choose_k(ph.scale(ph.datasets.load("USArrests")), "kmeans", 6, seed=1)
    code = """x <- scale(USArrests); set.seed(1); for (k in 1:5) g <- kmeans(x, k)$cluster
        sums <- sapply(1:5, function(i) sum(dist(x[g == i, ])^2) / sum(g == i))
        c(Reduce(`+`, sums), sum(sums))"""
    assert_equal([found.loc[5, "wss"], *CHANGES["factoextras_seed"]["after"]], live_r(code))


@pytest.mark.parametrize("method", ["hellinger", "chord"])
def test_no_proportional_rows_give_nan(both_ways, method):
    rows = np.random.RandomState(0).randint(1, 30, (40, 6))
    d = ph.vegdist(np.concatenate([rows, 3 * rows, rows / 7]), method)
    assert d.to_frame().to_numpy().diagonal(40).max() < 1e-7
    assert not np.isnan(d.values).any()


@pytest.mark.filterwarnings("ignore:Not all values are whole")
@pytest.mark.parametrize(
    "first", [3e9, 2**31, 2**31 - 1, -(2**31), 1e-9, 1.48e-8, 1.495e-8, 1 + 1.495e-8, 7 + 1e-7]
)
@pytest.mark.filterwarnings("ignore:The value in .* is negative", "ignore:.*R's integer NA")
def test_which_tables_vegans_logarithm_takes_for_whole(r, first):
    x = np.array([[first, 4, 0], [8, 2, 16]])
    assert_equal(ph.decostand(x, "log"), r("vegan::decostand(x, 'log')[, ]", x=x))


def test_the_advice_for_rclr_gives_our_result_in_every_version(live_r):
    dune = live_r("data_set('vegan::dune')")
    with pytest.warns(ph.InputWarning, match="pass impute = FALSE and replace each NA by 0"):
        ours = ph.decostand(dune, "rclr")
    advised = ", impute = FALSE" * live_r_has("rclr_with_zeros")
    code = f"y <- as.matrix(vegan::decostand(x, 'rclr'{advised})); replace(y, is.na(y), 0)"
    assert_equal(ours, live_r(code, x=dune))
