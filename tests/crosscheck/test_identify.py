import numpy as np
import pandas as pd
import pytest
import scipy

import pyhclust as ph

X = ph.datasets.load("mtcars").iloc[:20, :6]
POPULATION = "scale(x, scale = apply(x, 2, function(v) sqrt(mean((v - mean(v))^2))))"


def run_python(call, **data):
    with np.errstate(all="ignore"):
        return ph.as_hclust(eval(call, {"ph": ph, "np": np, "scipy": scipy, **data}))


@pytest.mark.filterwarnings("ignore::pyhclust.SquaringWarning")
@pytest.mark.parametrize(
    ("published", "heights", "choices"),
    [
        ('hclust(dist(scale(x)), "ward.D2")', "h", "scale euclidean hclust ward.D2"),
        ('hclust(dist(x), "ward.D")', "h", "none euclidean hclust ward.D"),
        ('hclust(dist(x)^2, "centroid")', "sqrt(h)", "none euclidean scipy centroid"),
        (
            f'hclust(dist({POPULATION}), "ward.D2")',
            "h^2 / 2",
            "population euclidean hclust ward.D2",
        ),
        ('hclust(dist(scale(x))^2, "ward.D")', "cumsum(h / 2)", "scale euclidean agnes ward"),
        ('hclust(vegan::vegdist(x), "average")', "h / 2", "none bray hclust average"),
        ('hclust(as.dist(1 - cor(t(x))), "mcquitty")', "h", "none pearson hclust mcquitty"),
        (
            'cluster::agnes(x, metric = "manhattan", stand = TRUE)',
            "h",
            "stand manhattan agnes average",
        ),
        ('cluster::diana(dist(x, "maximum"))', "h^2", "none maximum diana nan"),
    ],
)
def test_recovers_what_r_ran_and_its_calls_reproduce_it(live_r, published, heights, choices):
    code = f"h <- as.hclust({published})$height; signif(tail(sort({heights}), 5), 4)"
    evidence = live_r(code, x=X)
    matches = ph.identify(X, heights=evidence).query("match")
    named = (
        matches[["standardisation", "metric", "function", "method"]].astype(object).fillna("nan")
    )
    assert choices in [" ".join(row) for row in named.to_numpy()]
    for python, r in zip(matches["python"], matches["r"], strict=True):
        np.testing.assert_allclose(np.sort(run_python(python, x=X).height)[-5:], evidence, 5e-4)
        if not pd.isna(r):
            in_r = live_r(f"tail(sort(({r})$height), 5)", x=X)
            np.testing.assert_allclose(in_r, evidence, 5e-4)


def test_groups_under_any_numbering(live_r):
    groups = live_r('letters[cutree(hclust(dist(scale(x), "manhattan")), 7)]', x=X)
    matches = ph.identify(X, groups=pd.Series(groups, X.index)[::-1]).query("match")
    assert 'hclust(dist(scale(x), "manhattan"), "complete")' in matches["r"].tolist()
    expected = pd.factorize(np.array(groups))[0] + 1
    for r in matches["r"].dropna():
        assert live_r(f"cutree({r}, 7)", x=X).tolist() == expected.tolist()


@pytest.mark.parametrize("values", [[1e200, 2e200, 4e200], [-9.0, 1.0, 2.0]])
def test_scipy_is_spared_what_could_crash_it(values):
    found = ph.identify(ph.as_dist(values), groups=[1, 1, 2]).query("not squared")
    assert "ward" not in found.query("function == 'scipy'")["method"].tolist()
    assert found.query("function == 'hclust'")["match"].any()


def test_a_tree_tells_scipy_from_r_on_ties():
    d = ph.dist([0, 1, 7, 3, 5])
    matches = ph.identify(d, tree=scipy.cluster.hierarchy.linkage(d, "average")).query("match")
    assert set(matches["function"]) == {"agnes", "scipy"}
    assert matches.query("function == 'scipy' and method == 'average'")["r"].isna().tolist() == [
        True
    ]
    assert run_python(matches["python"].iloc[-1], d=d).height.tolist() == [1, 2, 3, 4.5]


@pytest.mark.parametrize(
    ("heights", "matches"),
    [([20.1, 8.66], True), ([20.14, 8.7], False), (["20.14", "8.7"], True), (["20.10"], False)],
)
@pytest.mark.filterwarnings("ignore:No recipe matches")
def test_precision_is_inferred(heights, matches):
    found = ph.identify(ph.dist([6, 7, 14, 20, 24]), heights=heights)
    assert found.query("method == 'ward.D2' and not squared")["match"].any() == matches


def test_says_when_nothing_matches():
    with pytest.warns(ph.InputWarning, match="No recipe matches"):
        found = ph.identify(ph.dist(X), heights=[123.456, 120.001])
    assert found["error"].round(9).is_monotonic_increasing


@pytest.mark.parametrize(
    ("evidence", "message"),
    [
        ({}, "needs evidence"),
        ({"heights": []}, "from 1 to 19"),
        ({"heights": ["high"]}, "finite numbers"),
        ({"groups": [1, 2]}, "20 in all; got 2"),
        ({"tree": ph.hclust([1.0])}, "2 objects"),
    ],
)
def test_bad_evidence(evidence, message):
    with pytest.raises(ph.InputError, match=message):
        ph.identify(X, **evidence)


@pytest.mark.slow
def test_standardising_as_scikit_learn_does_is_found():
    x = ph.datasets.load("USArrests")
    tree = ph.hclust(ph.dist((x - x.mean()) / x.std(ddof=0)), "average")
    found = ph.identify(x, heights=[f"{height:.6f}" for height in tree.height[::-1][:3]])
    assert set(found.loc[found["match"], "standardisation"]) == {"population"}
