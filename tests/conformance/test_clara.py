"""`clara`, and `pam` on a table of mixed columns."""

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.equality import assert_equal
from tests.sweeps import long

RANDOM = np.random.RandomState(0)
TABLES = {
    "iris": ph.datasets.load("iris").iloc[:, :4].to_numpy(),
    "more than half": ph.datasets.load("USArrests").to_numpy(float),
    "one sample": ph.datasets.load("mtcars").to_numpy(),
    "ties": RANDOM.randint(0, 3, (300, 3)).astype(float),
    "gaps": np.where(RANDOM.rand(200, 6) < 0.15, np.nan, RANDOM.randn(200, 6)),
    "spoilt samples": np.vstack([RANDOM.rand(100, 2), [[np.nan, 0.5]] * 3, [[0.5, np.nan]]]),
    "many rows": RANDOM.randn(70_000, 2).round(1),
}
OPTIONS = [
    {"k": 1},
    {"k": 3},
    {"k": 4, "metric": "manhattan", "stand": True},
    {"k": 5, "rng_r": True, "samples": 12, "sampsize": 20},
    {"k": 6, "rng_r": True, "pam_like": True},
]
IN_R = {"rng_r": "rngR", "pam_like": "pamLike"}


@pytest.mark.parametrize("seed", [1, long(2), long(3)])
@pytest.mark.parametrize("table", TABLES)
@pytest.mark.filterwarnings("ignore:Row .* has no column in common")
def test_clara(live_r, table, seed):
    x = TABLES[table][np.random.RandomState(seed).permutation(len(TABLES[table]))]
    for options in OPTIONS:
        ours = ph.clara(x, **options, seed=(random := ph.RRandom(seed)))
        theirs = live_r(
            """set.seed(seed); f <- do.call(cluster::clara, c(list(x, correct.d = TRUE), options))
            c(f[c("sample", "medoids", "i.med", "clustering", "objective", "clusinfo")],
              after = runif(1))""",
            x=x,
            seed=seed,
            options={IN_R.get(name, name): value for name, value in options.items()},
        )
        assert_equal(random.runif(1), theirs.pop("after"))
        assert_equal([ours.objective], theirs.pop("objective"))
        for name, expected in theirs.items():
            assert_equal(getattr(ours, name.replace(".", "_")), expected)
        is_whole = ~np.isnan(x).any(axis=1)
        assert_equal(ours.predict(x)[is_whole], ours.groups[is_whole])


def test_a_row_that_cannot_be_compared_with_the_first_medoid():
    x = TABLES["gaps"][np.random.RandomState(2).permutation(200)]
    with pytest.warns(ph.InputWarning, match="Row 97 has no column in common"):
        fit = ph.clara(x, 3)
    assert (fit.groups[97], fit.predict(x)[97]) == (1, 2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"k": 150}, "With 150 objects, k must be"),
        ({"k": 3, "sampsize": 3}, "sampsize must be a whole number from 4 to 150"),
        ({"k": 3, "metric": "bray"}, "not offered here"),
        ({"k": 2, "x": np.where(np.eye(6) > 0, 1, np.nan)}, "No sample could be used"),
    ],
)
def test_what_clara_refuses(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.clara(**{"x": TABLES["iris"]} | options)


def test_a_seed_without_effect_is_warned_of():
    with pytest.warns(ph.InputWarning, match="only with rng_r=True"):
        ph.clara(TABLES["iris"], 3, seed=1)


def mixed(seed):
    random = np.random.RandomState(seed)
    return pd.DataFrame(
        {
            "age": np.where(random.rand(40) < 0.1, np.nan, random.randint(20, 30, 40)),
            "site": random.choice(["x", "y", "z"], 40),
            "grade": pd.Categorical.from_codes(random.randint(1, 4, 40), list("dcba"), True),
            "smokes": random.rand(40) < 0.3,
        }
    )


@pytest.mark.filterwarnings("ignore:Boolean column")
@pytest.mark.parametrize("seed", range(5))
def test_pam_of_mixed_columns(live_r, seed):
    x, new = mixed(seed), mixed(seed + 10).query("21 <= age <= 28 and grade != 'a'")
    ours = ph.pam(x, 4, "gower")
    theirs = live_r(
        """f <- cluster::pam(cluster::daisy(x, "gower"), 4); medoids <- sort(f$id.med)
        d <- as.matrix(cluster::daisy(rbind(x, new), "gower"))[-(1:40), medoids]
        c(f[c("id.med", "clustering")], list(new = f$clustering[medoids][max.col(-d, "first")]))""",
        x=x,
        new=new,
    )
    assert_equal(ours.id_med, theirs["id.med"])
    assert ours.medoids.equals(x.iloc[ours.id_med - 1])
    assert_equal([ours.groups, ours.predict(x)], [theirs["clustering"]] * 2)
    assert_equal(ours.predict(new.iloc[:, ::-1].astype({"grade": str})), theirs["new"])


def test_new_rows_are_measured_with_the_old_ranges():
    x = pd.DataFrame({"size": [0, 0, 10, 10], "kind": list("aabb"), "also": list("aabb")})
    fit = ph.pam(x, 2, "gower")
    new = pd.DataFrame({"size": [10, 1e6, 10], "kind": list("aaa"), "also": ["a", "b", None]})
    assert fit.predict(new.assign(size=[10, 1e6, 9])).tolist() == [1, 2, 1]
    with pytest.warns(ph.InputWarning, match="Column 'kind' has 'c', which the fit did not have"):
        assert fit.predict(new[:1].assign(kind="c", also="b")).tolist() == [2]
    with pytest.raises(ph.InputError, match="among its ordered levels 'd', 'c', 'b', 'a'"):
        ph.pam(mixed(0).iloc[:, :3], 2, "gower").predict(mixed(0).assign(grade="e"))
