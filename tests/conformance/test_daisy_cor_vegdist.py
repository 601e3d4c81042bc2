import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from r_reference.changes import CHANGES, live_r_has
from tests.equality import assert_equal
from tests.generated import KINDS_OF_R_TABLE, R_TABLES, with_gaps
from tests.sweeps import only_long_but

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
VEGDIST_METHODS = [
    *("bray", "jaccard", "euclidean", "manhattan", "canberra"),
    *("kulczynski", "horn", "hellinger", "chord"),
]
USES = ["everything", "complete.obs", "pairwise.complete.obs"]


def check_daisy(r, x, metric="euclidean", stand=False, type=None, weights=None):
    expected = r(
        """if (is.null(w)) w <- rep(1, ncol(x))
        if (packageVersion("cluster") < mended) w <- 1024 * w  # heavier, with the same bits
        c(cluster::daisy(x, metric, stand, as.list(type), w))""",
        mended=CHANGES["light_weights"]["since"].split()[1],
        x=x,
        metric=metric,
        stand=stand,
        type=type,
        w=weights,
    )
    assert_equal(ph.daisy(x, metric, stand, type, weights), expected)


def mixed_table(seed, n=10, share_missing=0.2):
    random = np.random.RandomState(seed)
    levels = ["low", "unused", "mid", "high"]
    table = pd.DataFrame(
        {
            "decimal": random.randint(1, 40, n) / 10,
            "count": pd.array(random.randint(1, 9, n), dtype="Int64"),
            "text": pd.array(random.choice(["u", "v", "w"], n), dtype="string"),
            "category": pd.Categorical(random.choice([10, 20, 70], n)),
            "rank": pd.Categorical(random.choice(["low", "mid", "high"], n), levels, ordered=True),
            "flag": pd.array(random.rand(n) < 0.5, dtype="boolean"),
            "bit": random.randint(0, 2, n).astype(float),
            "answer": random.choice(["no", "yes"], n).astype(object),
            "constant": np.full(n, 0.1),
        }
    )
    gaps = random.rand(*table.shape) < share_missing
    gaps[0] = False
    return table.mask(gaps)


TYPES = [
    None,
    {"asymm": ["bit", "answer"], "logratio": "decimal"},
    {"symm": [6, 7, 8], "ordratio": [1, 5], "logratio": 2},
]


@pytest.mark.parametrize("type", TYPES, ids=str)
@pytest.mark.parametrize("weights", [None, np.arange(9) / 10], ids=["equal", "weighted"])
def test_mixed_columns(r, both_ways, type, weights):
    check_daisy(r, mixed_table(0), type=type, weights=weights)


@given(seed=st.integers(0, 10_000), n=st.integers(2, 12), type=st.sampled_from(TYPES))
def test_any_mixed_table(live_r, seed, n, type):
    weights = np.random.RandomState(seed).randint(1, 9, 9) / 10
    check_daisy(live_r, mixed_table(seed, n), "manhattan", True, type, weights)


@pytest.mark.parametrize(("kind", "convert"), [("factor", "factor"), ("ordered", "ordered")])
def test_declared_kinds_act_as_converted_columns_do_in_r(r, kind, convert):
    x = pd.DataFrame({"u": [0, 1, 3, 4], "v": [1, 10, 1000, 10]})
    expected = r("x$v <- get(convert)(x$v); c(cluster::daisy(x))", x=x, convert=convert)
    assert_equal(ph.daisy(x, type={kind: "v"}), expected)


def test_only_a_pair_whose_columns_weigh_nothing_is_missing(r):
    x, weights = np.array([[0, 1], [1, 2], [np.nan, 4]]), [0.01, 0]
    check_daisy(r, x, "gower", weights=weights)
    assert_equal(ph.daisy(x, "gower", weights=weights), [1, np.nan, np.nan])


def test_the_porting_case(r):
    order = pd.Categorical(["lo", "mid", "hi", "lo"], ["lo", "mid", "hi"], ordered=True)
    x = pd.DataFrame({"a": [20, 30, np.nan, 60], "g": ["u", "v", "u", "v"], "o": order})
    check_daisy(r, x)
    assert ph.daisy(x).values.round(5).tolist() == [0.58333, 0.5, 0.66667, 0.75, 0.41667, 1]


@pytest.mark.parametrize(
    ("name", "type"),
    [
        ("cluster::flower", None),
        ("cluster::flower", {"asymm": ["V1", "V3"], "symm": 2, "ordratio": 7, "logratio": 8}),
        ("cluster::plantTraits", None),
        ("cluster::plantTraits", {"ordratio": list(range(4, 12)), "asymm": list(range(14, 32))}),
        ("vegan::dune.env", None),
        ("iris", None),
        ("esoph", None),
    ],
)
def test_real_mixed_tables(live_r, name, type):
    expected = live_r("c(cluster::daisy(data_set(name), type = as.list(t)))", name=name, t=type)
    assert_equal(ph.daisy(live_r("data_set(name)", name=name), type=type), expected)


@pytest.mark.parametrize(
    "name", [*only_long_but(KINDS_OF_R_TABLE, R_TABLES), "cluster::votes.repub", "cluster::animals"]
)
def test_real_numeric_tables(live_r, both_arithmetics, name):
    table = live_r("numeric_columns(data_set(name))", name=name)
    for metric in ("euclidean", "manhattan", "gower"):
        for stand in (False, True):
            check_daisy(live_r, table, metric, stand)


@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "gower"])
def test_constant_and_empty_columns(r, both_arithmetics, metric):
    x = np.array([[1, 5, np.nan], [2, 5, np.nan], [4, 5, np.nan], [np.nan, np.nan, np.nan]])
    check_daisy(r, x, metric, stand=True)


def check_cor(r, x, method, use):
    assert_equal(ph.cor(x, method, use), r("cor(x, use = u, method = m)", x=x, u=use, m=method))


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
@pytest.mark.usefixtures("both_ways", "both_arithmetics")
class TestCor:
    def test_decimals(self, r, method, use):
        x = with_gaps(np.random.RandomState(0).randint(0, 9, (15, 6)) / 10, 0.05)
        check_cor(r, x, method, use)

    def test_between_two_tables(self, r, method, use):
        x = np.random.RandomState(1).randint(0, 90, (15, 7)) / 10
        x[0, 1] = x[1, 5] = np.nan
        x, y = x[:, :3], x[:, 3:]
        assert_equal(ph.cor(x, y, use, method), r("cor(x, y, u, m)", x=x, y=y, u=use, m=method))

    @given(seed=st.integers(0, 10_000), rows=st.integers(2, 30), most=st.sampled_from([2, 1000]))
    def test_any_table(self, live_r, method, use, seed, rows, most):
        x = np.random.RandomState(seed).randint(0, most, (rows, 8)) / 10 + seed
        x[2:, 4:] = with_gaps(x[2:, 4:], 0.3, seed)
        check_cor(live_r, x, method, use)

    @pytest.mark.parametrize("size", [1e-140, 1e-70, 1e70, 1e140])
    def test_columns_of_very_unequal_sizes(self, live_r, method, use, size):
        x = np.random.RandomState(0).rand(9, 4) * [1, size, size, 1]
        x[0, 0], x[0, 3] = size, np.nan
        check_cor(live_r, x, method, use)

    @pytest.mark.parametrize("name", ["mtcars", "airquality", "volcano", "cluster::votes.repub"])
    def test_real_tables(self, live_r, method, use, name):
        check_cor(live_r, live_r("numeric_columns(data_set(name))", name=name), method, use)


@pytest.mark.parametrize("use", USES)
def test_correlations_large_enough_for_tiles_and_threads(live_r, both_arithmetics, use):
    x = np.random.RandomState(0).randn(40, 700).round(1)
    x[:5] = with_gaps(x[:5])
    check_cor(live_r, x, "pearson", use)


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
def test_the_cophenetic_correlation_and_the_mean_of_a_dist(r, both_ways, both_arithmetics, method):
    d = ph.dist(ph.datasets.load("USArrests"))
    code = "d <- dist(USArrests); c(cor(d, cophenetic(hclust(d)), method = m), mean(d))"
    assert_equal(
        [ph.cor(d, ph.cophenetic(ph.hclust(d)), method=method), d.mean()], r(code, m=method)
    )


@pytest.mark.parametrize("use", USES)
def test_many_correlations_between_two_tables(live_r, both_arithmetics, use):
    x, y = np.split(np.random.RandomState(0).randn(30, 700).round(1), [300], axis=1)
    x[:3], y[:3] = with_gaps(x[:3]), with_gaps(y[:3])
    x[0] = y[0] = 1
    assert_equal(ph.cor(x, y, use), live_r("cor(x, y, u)", x=x, y=y, u=use))


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("method", VEGDIST_METHODS)
class TestVegdist:
    CODE = "c(vegan::vegdist(x, method, binary, na.rm = TRUE))"

    def check(self, r, x, method, binary):
        expected = r(self.CODE, x=x, method=method, binary=binary)
        assert_equal(ph.vegdist(x, method, binary, na_rm=True), expected)

    def test_decimals(self, r, both_ways, method, binary):
        self.check(r, with_gaps(np.random.RandomState(0).poisson(1, (9, 7)) / 10), method, binary)

    @given(seed=st.integers(0, 10_000))
    def test_empty_negative_and_nearly_equal_rows(self, live_r, both_ways, method, binary, seed):
        values = [0, 0, 0, 1, 1 + 2e-15, 1 + 4e-16, 0.3, -0.2, np.nan]
        x = np.random.RandomState(seed).choice(values, (12, 2))
        ours = ph.vegdist(x, method, binary, na_rm=True).values
        theirs = live_r(self.CODE, x=x, method=method, binary=binary)
        if method in ("hellinger", "chord") and not live_r_has("proportional_rows"):
            theirs[np.isnan(theirs) & (ours == 0)] = 0
        if method == "hellinger" and live_r_has("undefined_chords"):
            has_negative = np.add.outer(*[(x < 0).any(axis=1)] * 2)[np.triu_indices(len(x), 1)]
            theirs[(theirs == 0) & np.isnan(ours) & has_negative] = np.nan
        assert_equal(ours, theirs)

    @pytest.mark.parametrize("name", ["dune", "varespec", "BCI", "mite"])
    def test_real_tables(self, live_r, method, binary, name):
        self.check(live_r, live_r("data_set(name)", name=f"vegan::{name}"), method, binary)
