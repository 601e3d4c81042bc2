"""What marks each group: vegan's anosim and simper, labdsv's indval, and FactoMineR's catdes."""

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from r_reference.changes import live_r_has
from tests.equality import assert_equal
from tests.sweeps import long


def community(rows, species, groups, seed, unit=1):
    """Small counts tie often. Every sample and every species has something."""
    random = np.random.RandomState(seed)
    names = np.array(["wet", "Dry", "bog", "fen"])[random.permutation(np.arange(rows) % groups)]
    counts = random.poisson(0.7, (rows, species)) + np.eye(rows, species)
    counts[:, 0] += 1 + (names == "wet")
    counts[-1] += 1
    return pd.DataFrame(counts * unit).add_prefix("sp"), names


COMMUNITIES = {
    "all permutations": community(5, 4, 2, 0),
    "listed permutations": community(7, 5, 3, 1),
    "drawn permutations": community(8, 6, 2, 2),
    "tied": community(24, 3, 4, 3),
    "fractions": community(30, 25, 3, 4, unit=0.37),
}
every_table_and_seed = pytest.mark.parametrize(
    ("table", "seed"),
    [(t, 1) if seed == 1 else long(t, seed) for t in COMMUNITIES for seed in (1, 2, 3)],
)


@every_table_and_seed
@pytest.mark.parametrize("kind", ["Rejection", "Rounding"])
def test_anosim(live_r, table, seed, kind):
    (x, groups), random = COMMUNITIES[table], ph.RRandom(seed, kind)
    ours = ph.anosim(groups, ph.vegdist(x), 199, random)
    theirs = live_r(
        """on.exit(RNGkind(sample.kind = "Rejection")); set.seed(seed, sample.kind = kind)
        f <- vegan::anosim(vegan::vegdist(x), groups, 199)
        c(f$statistic, f$signif, f$permutations, runif(1))""",
        **{"x": x, "groups": groups, "seed": seed, "kind": kind},
    )
    assert_equal([ours.statistic, ours.signif, ours.permutations, *random.runif(1)], theirs)


@every_table_and_seed
def test_simper(live_r, table, seed):
    (x, groups), random = COMMUNITIES[table], ph.RRandom(seed)
    x = x.assign(absent=0)
    ours = ph.simper(x, groups, 199, random)
    theirs = live_r(
        """set.seed(seed); f <- summary(vegan::simper(x, groups, 199))
        list(pairs = names(f), species = unlist(lapply(f, rownames)),
             values = as.matrix(do.call(rbind, f)), after = runif(1))""",
        **{"x": x, "groups": groups, "seed": seed},
    )
    if not live_r_has("simper_of_absent_species"):
        theirs["values"][np.isnan(theirs["values"][:, 2]), -1] = np.nan
    assert list((ours["group_a"] + "_" + ours["group_b"]).unique()) == theirs["pairs"]
    assert list(ours["species"]) == theirs["species"]
    assert_equal(ours.loc[:, "average":], theirs["values"])
    assert_equal(random.runif(1), theirs["after"])


@every_table_and_seed
def test_indval(live_r, both_ways, table, seed):
    (x, groups), random = COMMUNITIES[table], ph.RRandom(seed)
    ours = ph.indval(x, groups, 200, random)
    levels = list(ours.indval.columns)
    theirs = live_r(
        """set.seed(seed); f <- labdsv::indval(x, factor(groups, levels), 200)
        c(unclass(f), after = runif(1))""",
        **{"x": x, "groups": groups, "levels": levels, "seed": seed},
    )
    assert levels == sorted(set(groups), key=str.lower)
    for name in ("indval", "relfrq", "relabu", "maxcls", "indcls", "pval"):
        assert_equal(getattr(ours, name), theirs[name])
    assert_equal(random.runif(1), theirs["after"])
    assert ours.table["group"].to_dict() == ours.indval.idxmax(axis=1).to_dict()


def mixed(seed):
    random = np.random.RandomState(seed)
    groups = np.append(random.randint(1, 4, 39), 4)  # the last is a group of one
    x = pd.DataFrame({"tied": random.poisson(groups), "noise": random.randn(40), "constant": 2.0})
    x["twin"] = x["tied"]
    x["gappy"] = np.where(random.rand(40) < 0.2, np.nan, groups + random.randn(40))
    x["kind"] = pd.Categorical.from_codes(random.binomial(3, groups / 5) - 1, ["a", "b", "c", "d"])
    return x.assign(flag=random.rand(40) < groups / 5), groups


IRIS, CARS = ph.datasets.load("iris"), ph.datasets.load("mtcars")
DESCRIBED = {
    "iris": (IRIS, ph.cutree(ph.hclust(ph.dist(IRIS.iloc[:, :4])), 3).to_numpy()),
    "cars": (CARS.astype({"gear": "category"}), CARS["carb"].to_numpy()),
    "no variable differs": (CARS[["qsec"]], np.arange(32) % 6),
    **{f"mixed {seed}": mixed(seed) for seed in range(3)},
}


@pytest.mark.parametrize("proba", [0.05, 0.3, 1])
@pytest.mark.parametrize("table", DESCRIBED)
def test_catdes(live_r, table, proba):
    x, groups = DESCRIBED[table]
    ours = ph.catdes(x, groups, proba)
    theirs = live_r(
        """f <- FactoMineR::catdes(cbind(factor(groups), x), 1, proba)
        lapply(list(numbers = f$quanti, categories = f$category), function(by_group) list(
            group = as.numeric(rep(names(by_group), vapply(by_group, NROW, 0))),
            name = unlist(lapply(by_group, rownames)), values = Reduce(rbind, by_group)))""",
        **{"x": x, "groups": groups, "proba": proba},
    )
    numbers, categories = ours[ours["category"].isna()], ours[ours["category"].notna()]
    assert_equal(numbers["group"], theirs["numbers"]["group"])
    if len(numbers):
        assert list(numbers["variable"]) == theirs["numbers"]["name"]
        columns = ["v_test", "mean_in_group", "overall_mean", "sd_in_group", "overall_sd"]
        assert_equal(numbers[columns], theirs["numbers"]["values"][:, :5])
        np.testing.assert_allclose(numbers["p_value"], theirs["numbers"]["values"][:, 5], 1e-12)

    # Equal p-values differ by rounding, so the rows are compared by name.
    names = categories["variable"] + "=" + categories["category"].astype(str)
    columns = ["share_of_category", "share_in_group", "overall_share", "p_value", "v_test"]
    found = categories.set_index(["group", names.str.lower()])[columns].sort_index()
    rows = theirs["categories"]
    assert len(found) == len(rows["group"])
    for at, group in enumerate(rows["group"]):
        variable, category = rows["name"][at].split("=")
        name = f"{variable}={category.removeprefix(variable + '_').removeprefix(variable + '.')}"
        np.testing.assert_allclose(found.loc[group, name.lower()], rows["values"][at], 1e-10, 1e-12)


X, GROUPS = COMMUNITIES["drawn permutations"]


@pytest.mark.parametrize("function", [ph.simper, ph.indval])
@pytest.mark.parametrize(
    ("x", "groups", "message"),
    [
        (X.mask(np.eye(8, 6, 2) > 0), GROUPS, "row 0, column 'sp2' is missing"),
        (X - 1, GROUPS, "is negative, but .* needs abundances"),
        (X, ["all"] * 8, "needs at least 2; groups has 1"),
        (X, [*GROUPS[:7], None], "Object 7 has no group"),
    ],
)
def test_what_is_no_community_in_groups(function, x, groups, message):
    with pytest.raises(ph.InputError, match=message):
        function(x, groups)


def test_what_each_refuses_or_announces():
    with pytest.raises(ph.InputError, match="samples 0, 1 are empty"):
        ph.simper(X.mul(np.arange(8) > 1, axis=0), GROUPS)
    with pytest.raises(ph.InputError, match=r"'none' is in no sample.*x.loc\[:, x.any\(\)\]"):
        ph.indval(X.assign(none=0), GROUPS)
    with pytest.raises(ph.InputError, match="proba must be above 0 and at most 1, not 5"):
        ph.catdes(X, GROUPS, 5)
    with pytest.raises(ph.InputError, match="pairs of 100,000 samples needs"):
        ph.simper(np.ones((100_000, 50)), np.arange(100_000) % 2)
    x, groups = COMMUNITIES["fractions"]
    for call in (ph.simper, ph.indval, lambda x, g, count: ph.anosim(g, ph.vegdist(x), count)):
        with pytest.raises(ph.LongRunWarning, match="hours"):
            call(x, groups, 10**10)


def test_no_permutations_give_no_p_value():
    assert np.isnan(ph.anosim(GROUPS, ph.vegdist(X), 0).signif)
    assert ph.simper(X, GROUPS, 0)["p"].isna().all()


def test_the_profiles_are_the_standardised_means():
    x, groups = DESCRIBED["mixed 0"]
    with pytest.warns(ph.InputWarning, match="'constant', 'kind', 'flag' is constant or no number"):
        ax = ph.plot_profiles(x, groups)
    drawn = x[[label.get_text() for label in ax.get_xticklabels()]]
    assert list(drawn) == ["tied", "noise", "twin", "gappy"]
    expected = (drawn.groupby(groups).mean() - drawn.mean()) / drawn.std()
    np.testing.assert_allclose([line.get_ydata() for line in ax.lines[:4]], expected, atol=1e-14)
