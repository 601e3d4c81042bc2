import pickle

import numpy as np
import pandas as pd
import pytest
import scipy

import pyhclust as ph
from tests.crosscheck import papers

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
    found = found[found["metric"] != "sqrt(d)"]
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


COUNTS = papers.table("counts", np.random.default_rng(1), 45, 30)
WARD = ph.hclust(ph.vegdist(np.sqrt(COUNTS)), "ward.D2")
ORDER = WARD.labels[WARD.leaves].tolist()
FEW = {"transforms": ["none", "square-root"], "metrics": ["euclidean", "bray"]}


def test_the_summary_says_what_the_matches_share_and_what_is_open():
    same = {"square-root": "square-root", "twice": lambda x: 2 * np.sqrt(x)}
    found = ph.identify(COUNTS, order=ORDER, transforms=same, metrics="bray")
    assert (
        "Ward's method on Bray-Curtis distances; the transformation is either the square root or "
        "twice."
    ) in " ".join(repr(found).split())
    assert not found.attrs["weak"]
    assert type(found.head()) is type(pickle.loads(pickle.dumps(found))) is pd.DataFrame
    matches = found.query("match")
    assert list(matches["order"]) == sorted(matches["order"])
    assert set(matches.query("order == 'exact'")["tree"]) == {1}
    assert matches.query("transform == 'twice'")["r"].isna().all()


def test_weak_evidence_is_called_so_and_the_advice_narrows_it():
    groups = ph.cutree(WARD, 2)
    found = ph.identify(COUNTS, groups=groups, **FEW)
    assert found.attrs["weak"]
    assert "weak, since so many trees" in found.attrs["summary"]
    assert "add the order of the leaves" in found.attrs["summary"]
    assert found.query("match")["tree"].is_monotonic_increasing
    assert not ph.identify(COUNTS, groups=groups, order=ORDER, **FEW).attrs["weak"]


def test_a_single_tree_that_fits_a_rough_height_is_weak_too():
    found = ph.identify(COUNTS, heights=f"{WARD.height[-1]:.3f}", **FEW)
    assert found["tree"].max() < 4
    assert "by chance" in found.attrs["summary"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.filterwarnings("ignore:No recipe matches")
def test_evidence_from_an_unrelated_table_gives_no_match_or_is_weak(seed):
    x, evidence = papers.unrelated(seed)
    found = ph.identify(x, **evidence)
    assert found.attrs["weak"] or not found["match"].any()


def test_the_columns_are_clustered_if_the_evidence_has_their_labels():
    for evidence in ({"order": ORDER}, {"tree": WARD}, {"groups": ph.cutree(WARD, 7).to_numpy()}):
        matches = ph.identify(COUNTS.T, **evidence, **FEW).query("match")
        assert 'hclust(vegan::vegdist(sqrt(t(x)), "bray"), "ward.D2")' in matches["r"].tolist()


@pytest.mark.parametrize("like", ["heatmap", "heatmap.2", "ComplexHeatmap"])
def test_the_order_of_a_heatmap(like):
    order = COUNTS.index[ph.heatmap(COUNTS, like, "none").row_order]
    found = ph.identify(COUNTS, order=order, **FEW)
    assert like in found.attrs["summary"].partition("The leaves stand as")[2]
    leaves = run_python(found["python"][0], x=COUNTS).leaves
    assert list(order) in (list(COUNTS.index[leaves]), list(COUNTS.index[leaves[::-1]]))


def test_scipys_ties_name_the_packages_that_share_them(live_r):
    x = papers.table("scores", np.random.default_rng(0), 40, 20) // 4
    order = live_r("t <- fastcluster::hclust(dist(x, 'manhattan')); t$labels[t$order]", x=x)
    found = ph.identify(x, order=order, transforms="none", metrics="manhattan")
    assert "library(WGCNA)" in found.attrs["summary"]
    assert found["r"][0] == 'fastcluster::hclust(dist(x, "manhattan"), "complete")'


@pytest.mark.parametrize("unit", ["", "%"])
def test_similarities_in_percent(unit):
    heights = ph.hclust(ph.vegdist(COUNTS), "average").height[-3:]
    found = ph.identify(COUNTS, [f"{100 * (1 - each):.2f}{unit}" for each in heights], **FEW)
    assert found.loc[0, ["match", "method", "heights"]].tolist() == [
        True,
        "average",
        "percent similarity",
    ]


@pytest.mark.parametrize("first", [0, 1])
def test_objects_without_labels_are_numbered_from_either(first):
    found = ph.identify(COUNTS.to_numpy(), order=WARD.leaves + first, **FEW)
    assert found.loc[0, ["order", "method"]].tolist() == ["exact", "ward.D2"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"order": ORDER[1:]}, f"order lacks '{ORDER[0]}'"),
        ({"order": [*ORDER[1:], "S1"]}, "order has 'S1', and no object"),
        ({"order": [*ORDER, ORDER[0]]}, "is repeated"),
        ({"order": "s1 s2"}, "must be a list"),
        ({"groups": {"s1": 1, "t2": 2}}, "groups has 't2'"),
        ({"groups": {"s1": 1}}, "at least two"),
        ({"heights": [1], "tolerance": -1}, "0 or more"),
        ({"heights": [1], "transforms": "cube"}, "Unknown transforms 'cube'"),
        ({"heights": [1], "transforms": [lambda x: x]}, "needs a name"),
        ({"heights": [1], "transforms": {"f": lambda x: x[1:]}}, "number of rows"),
        ({"heights": [1], "metrics": {"f": lambda x: 1 / 0}}, "f failed: ZeroDivisionError"),
        ({"heights": [1], "metrics": {"f": lambda x: ph.dist(x.T)}}, "from 45 to 30"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.identify(COUNTS, **options)


def test_threads_give_the_same_result(monkeypatch):
    alone = ph.identify(COUNTS, order=ORDER, **FEW)
    monkeypatch.setattr("pyhclust.crosscheck.recipes._search._LEAST_FOR_THREADS", 0)
    assert alone.equals(ph.identify(COUNTS, order=ORDER, **FEW))


CARS = ph.datasets.load("mtcars")


def test_a_heatmap_is_rotated_by_the_given_table_whatever_its_distfun(live_r):
    code = "pdf(NULL); h <- heatmap(as.matrix(x), distfun = function(x) dist(scale(x))); dev.off()"
    order = live_r(f"{code}; rownames(x)[h$rowInd]", x=CARS)
    found = ph.identify(CARS, order=order, transforms=["scale", "stand"])
    call = 'reorder(as.dendrogram(hclust(dist(scale(x), "euclidean"), "complete")), rowMeans(x'
    assert found.query("order == 'exact'")["r"].str.startswith(call).any()
    assert "If the authors rotated the branches" in repr(found)


def test_the_root_before_wards_method_is_named():
    order = CARS.index[ph.hclust(np.sqrt(ph.vegdist(CARS)), "ward.D2").leaves]
    found = ph.identify(CARS, order=order, transforms="none", metrics="bray")
    assert "Ward's method on the square roots" in found.attrs["summary"].replace("\n", " ")


def test_the_numbers_of_some_unlabelled_objects_are_never_misread_in_silence():
    x = CARS.to_numpy()[:20]
    groups = dict(enumerate(ph.cutree(ph.hclust(ph.dist(x)), 3), 1))
    few = {"transforms": "none", "metrics": "euclidean"}
    assert ph.identify(x, groups={n: groups[n] for n in range(5, 21)}, **few)["match"].any()
    with pytest.warns(ph.InputWarning) as caught:
        ph.identify(x, groups={n: groups[n] for n in range(1, 17)}, **few)
    assert "taken to count from 0" in str(caught[0].message)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"transforms": {"own": lambda x: x.sort_values("hp")}}, "changed the order of the rows"),
        ({"transforms": {"own": lambda x: x - np.inf}}, "own gave nothing usable.* infinite"),
        ({"transforms": {"own": lambda x: None}}, "own gave nothing usable"),
        ({"metrics": {"own": lambda x: ph.dist(x) * np.nan}}, "distances are missing"),
        ({"order": ["MPG", *CARS.columns[1:]]}, "order has 'MPG', and no"),
    ],
)
def test_what_cannot_be_used_is_named(options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.identify(CARS, **{"order": CARS.index} | options)
