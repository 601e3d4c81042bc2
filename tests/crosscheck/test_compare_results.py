"""`compare` of anything but two trees, and `read_rds`, which brings R's side of it."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph

X = ph.scale(ph.datasets.load("USArrests"))
D = ph.dist(X)
GROUPS = ph.cutree(ph.hclust(D), k=3)


def changed(table, row, column, value):
    table = table.copy()
    table.loc[row, column] = value
    return table


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (D, ph.dist(X[::-1])),
        (D, D.values),
        (X, X.iloc[::-1, ::-1]),
        (X, X.to_numpy()),
        (changed(X, "Ohio", "Rape", np.nan), changed(X, "Ohio", "Rape", np.nan)),
        (ph.datasets.load("iris"), ph.datasets.load("iris").astype({"Species": str})),
        (GROUPS, GROUPS.tolist()),
        (ph.pam(X, 3), ph.pam(X, 3).clustering),
        ({"d": D, "all": [X, 2]}, {"all": [X, 2.0], "d": D}),
    ],
)
def test_identical(a, b):
    assert ph.compare(a, b).identical
    assert ph.compare(b, a).identical


@pytest.mark.parametrize(
    ("a", "b", "is_close", "text"),
    [
        (X, changed(X, "Ohio", "Rape", 9), False, "In row 'Ohio', column 'Rape', .* 1 differs"),
        (X, changed(X, "Ohio", "Rape", np.nan), False, "the second nan"),
        (X, np.nextafter(X, 9), True, "but for rounding.*by at most 4.44e-16"),
        (X, X * (1 + 1e-7), False, "200 differ"),
        (X, X.T, False, "50 × 4 values, and the second 4 × 50"),
        (X, X.set_axis(X.index[::-1]), False, "row 'Alabama'"),
        (X, X.rename(index={"Ohio": "OH"}), True, "label 'Ohio' where the second has 'OH'"),
        (X.round().astype(int), X.round().astype(int) * 2, False, "row 'Alabama'"),
        (D, ph.dist(changed(X, "Wyoming", "Rape", 9)), False, "Between 'Alabama' and 'Wyoming'"),
        (
            ph.dist([0, 1, 3]),
            [1, 3, 5],
            False,
            "Between 1 and 2, the first has 2.0 and the second 5",
        ),
        (D, D.iloc[:9], False, "50 objects, and the second 9"),
        (GROUPS, 3 - GROUPS, True, "only numbered otherwise"),
        ([1, 1, 2, 2], [1, 1, 2, 1], False, "0 and 3 are together only in the second"),
        ([1, 2, 3], [3, 2, 1], False, "At 0, the first has 1"),
        (ph.kmeans(X, X.iloc[:2]), ph.kmeans(X, X.iloc[1::-1]), True, "only numbered otherwise"),
        (ph.kmeans(X, X.iloc[:2]), ph.kmeans(X * 2, X.iloc[1::-1] * 2), False, "tot_withinss: "),
        (ph.pam(X, 3), ph.pam(X, 4), False, "There are 3 and 4 groups"),
        (*(ph.clus_gap(X, k_max=2, b=3, seed=s) for s in (1, 2)), False, "table: .*'E.logW'"),
        ([D, X], [D], False, "other parts"),
    ],
)
def test_it_says_where_they_first_differ(a, b, is_close, text):
    found = ph.compare(a, b)
    assert (found.identical, found.close) == (False, is_close)
    assert pd.Series(str(found)).str.contains(text).item(), found


def test_single_texts():
    assert ph.compare({"a": "x"}, {"a": "x"}).identical
    assert not ph.compare({"a": "x"}, {"a": "y"}).close


def test_two_bootstraps_of_one_tree_are_not_identical():
    a, b = (ph.pvclust(ph.datasets.load("mtcars"), nboot=20, seed=seed) for seed in (1, 2))
    assert ph.compare(a, replace(a)).identical
    assert ph.compare(a, b.hclust).identical
    found = ph.compare(a, b)
    assert (found.identical, found.same_topology) == (False, True)
    assert "edges: In row" in str(found)


@pytest.mark.parametrize("other", [D, ph.kmeans(X, 2, seed=1), "text"])
def test_results_of_two_kinds_are_refused(other):
    with pytest.raises(ph.InputError, match="two results of one kind"):
        ph.compare(ph.hclust(D), other)


def test_read_rds_gives_our_type_for_each_of_rs_results(live_r, tmp_path):
    path = tmp_path / "all.rds"
    live_r(
        """library(cluster); loadNamespace("pvclust"); x <- scale(USArrests); d <- dist(x)
        set.seed(1)
        saveRDS(file = path, list(
          random = .Random.seed, x = x, d = d, kmeans = kmeans(x, 3), pam = pam(x, 3),
          by_row = pam(dist(unname(x)), 2), one = pam(d, 1), trees = list(hclust(d), agnes(d)),
          gap = clusGap(x, pam, 3, 3, spaceH0 = "original", verbose = FALSE),
          code = list(kmeans, heatmap, compiler::cmpfun(function(x) x + 1)),
          widths = silhouette(cutree(hclust(d), 3), d), species = iris$Species,
          dendrogram = as.dendrogram(hclust(d)),
          pvclust = pvclust::pvclust(mtcars, nboot = 9, quiet = TRUE)))""",
        path=str(path),
    )
    saved = ph.read_rds(path)
    random = saved["random"]
    ours = {
        "x": X,
        "d": D,
        "kmeans": ph.kmeans(X, 3, seed=random),
        "pam": ph.pam(X, 3),
        "by_row": ph.pam(ph.dist(X.to_numpy()), 2),
        "one": ph.pam(D, 1),
        "trees": [ph.hclust(D), ph.agnes(D)],
        "gap": ph.clus_gap(X, "pam", 3, 3, space_h0="original", seed=random),
        "widths": ph.silhouette(GROUPS, D),
        "species": ph.datasets.load("iris")["Species"].array,
    }
    for name, each in ours.items():
        assert type(saved[name]) is type(each)
        assert ph.compare(saved[name], each).identical, name
    assert saved["code"] == [None] * 3
    assert np.array_equal(saved["dendrogram"].leaves, ph.hclust(D).leaves)
    bootstrap = ph.pvclust(ph.datasets.load("mtcars"), nboot=9, seed=random)
    assert saved["pvclust"].count.equals(bootstrap.count)
    assert ph.compare(saved["pvclust"].edges, bootstrap.edges).close
    assert saved["kmeans"].predict(X).equals(ours["kmeans"].predict(X))
    for reader in (ph.read_table, ph.read_dist, ph.read_tree):
        with pytest.raises(ph.InputError, match="read_rds reads"):
            reader(path)


def test_read_rds_refuses_another_format(tmp_path):
    X.to_csv(tmp_path / "x.rds")
    with pytest.raises(ph.InputError, match="use read_table"):
        ph.read_rds(tmp_path / "x.rds")
