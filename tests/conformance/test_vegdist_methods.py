"""The less usual methods of `vegdist`."""

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.distances.metrics._by_name import match_metric
from pyhclust.distances.metrics._vegdist_methods import FIRST_METHODS, METHODS
from r_reference.changes import live_r_has
from tests.equality import assert_equal

pytestmark = pytest.mark.filterwarnings(
    "ignore:.*(is a fraction|is empty|is negative|no count above 1|kept the zeros|is constant)"
)

RANDOM = np.random.RandomState(0)
COUNTS = RANDOM.poisson(RANDOM.gamma(0.7, 2, 14), (12, 14)) + 2 * np.eye(12, 14) + np.eye(12, 14, 2)
TABLES = {
    "counts": COUNTS,
    "fractions": COUNTS * RANDOM.rand(12, 14),
    "ties": RANDOM.randint(0, 3, (20, 4)) + 2 * np.eye(1, 4),
    "negative": COUNTS - 1.5 * (RANDOM.rand(12, 14) < 0.1),
}
# On these, the versions of vegan disagree for some methods.
AWKWARD = {
    "many species": RANDOM.poisson(RANDOM.gamma(0.5, 3, 300), (9, 300)),
    "empty": np.pad(COUNTS, [(0, 2), (0, 1)]),
    "gaps": np.where(RANDOM.rand(12, 14) < 0.1, np.nan, COUNTS),
}
CHANGES = {
    "gower": "constant_columns",
    "chisq": "chi_square_of_empty_rows",
    "morisita": "morisita_of_empty_rows",
    "aitchison": "clr_with_gaps",
    "raup": "clr_with_gaps",  # the same version of vegan stopped refusing its missing values
}
TOLERANCES = {"raup": {"atol": 1e-12, "rtol": 0}, "mahalanobis": {"atol": 1e-13, "rtol": 1e-10}}


@pytest.mark.parametrize("table", TABLES | AWKWARD)
@pytest.mark.parametrize("method", [name for name in METHODS if name not in FIRST_METHODS])
def test_each_method(r_agreeing, both_ways, method, table):
    x = (TABLES | AWKWARD)[table]
    code = "c(vegan::vegdist(x, method, na.rm = TRUE, pseudocount = 2))"
    if method == "robust.aitchison":
        x = x if table != "negative" else np.abs(x) + 0.5
        changes = ["rclr_with_zeros"] * (table != "negative")
    else:
        changes = [CHANGES[method]] if method in CHANGES and table in AWKWARD else []
    if (method, table) == ("morisita", "gaps"):
        changes = ["morisita_with_gaps"]
    if (method, table) == ("mahalanobis", "gaps"):
        with pytest.raises(ph.InputError, match="'mahalanobis' needs them all"):
            ph.vegdist(x, method, na_rm=True)
        return
    ours = ph.vegdist(x, method, na_rm=True, pseudocount=2 if method == "aitchison" else None)
    theirs = r_agreeing(*changes)(code, x=x, method=method)
    if method in TOLERANCES:
        np.testing.assert_allclose(ours, theirs, **TOLERANCES[method])
    else:
        assert_equal(ours, theirs)


@pytest.mark.parametrize("name", ["dune", "BCI", "mite"])
@pytest.mark.parametrize("binary", [False, True])
def test_real_tables(live_r, name, binary):
    x = live_r("data_set(name)", name=f"vegan::{name}")
    for method in ("altGower", "clark", "morisita", "chao", "binomial", "cao", "mountford", "raup"):
        if method == "morisita" and binary and not live_r_has("morisita_of_empty_rows"):
            continue
        theirs = live_r("c(vegan::vegdist(x, method, binary))", x=x, method=method, binary=binary)
        tolerance = TOLERANCES.get(method, {"rtol": 0})
        np.testing.assert_allclose(ph.vegdist(x, method, binary), theirs, **tolerance)


def test_the_advice_for_robust_aitchison_gives_our_result_in_every_version(live_r):
    with pytest.warns(ph.InputWarning, match="impute = FALSE., with each NA replaced by 0"):
        ours = ph.vegdist(COUNTS, "robust.aitchison")
    advised = ", impute = FALSE" * live_r_has("rclr_with_zeros")
    code = f"y <- vegan::decostand(x, 'rclr'{advised}); c(dist(replace(y, is.na(y), 0)))"
    assert_equal(ours, live_r(code, x=COUNTS))


def test_what_a_method_needs():
    with pytest.raises(ph.InputError, match="not above 0. Add a pseudocount"):
        ph.vegdist(COUNTS, "aitchison")
    with pytest.warns(ph.InputWarning, match="'chao' needs counts of individuals"):
        ph.vegdist(TABLES["fractions"], "chao")
    with pytest.warns(ph.InputWarning, match="pseudocount was ignored"):
        ph.vegdist(COUNTS, pseudocount=1)


def test_a_prefix_keeps_the_meaning_that_it_had():
    prefixes = {"b": "bray", "ca": "canberra", "ch": "chord", "m": "manhattan"}
    assert {prefix: ph.vegdist(COUNTS, prefix).method for prefix in prefixes} == prefixes
    assert [match_metric(each) for each in ("c", "ch", "g")] == ["canberra", "chord", "gower"]
