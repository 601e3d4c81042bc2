"""The order of the rows and columns, against R's four heatmap functions."""

from contextlib import nullcontext

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.plotting.heatmaps._figure import Drawn
from tests.equality import assert_equal

LIKES = ["pheatmap", "heatmap", "heatmap.2", "ComplexHeatmap"]

# Each gives the rows from top to bottom, the columns, and the sorted heights of both trees.
IN_R = {
    "pheatmap": """p <- pheatmap::pheatmap(x, scale = scale, clustering_method = method,
            clustering_distance_rows = sub("pearson", "correlation", metric), silent = TRUE)
        list(rows = p$tree_row$order, columns = p$tree_col$order,
             heights = c(sort(p$tree_row$height), sort(p$tree_col$height)))""",
    "heatmap": """p <- heatmap(x, scale = scale, distfun = measure, hclustfun = link,
            keep.dendro = TRUE)
        list(rows = rev(p$rowInd), columns = p$colInd, heights = heights(p$Rowv, p$Colv))""",
    "heatmap.2": """p <- gplots::heatmap.2(x, scale = scale, distfun = measure, hclustfun = link,
            trace = "none", key = FALSE)
        list(rows = rev(p$rowInd), columns = p$colInd,
             heights = heights(p$rowDendrogram, p$colDendrogram))""",
    "ComplexHeatmap": """x <- switch(scale, row = t(scale(t(x))), column = scale(x), x)
        p <- ComplexHeatmap::draw(ComplexHeatmap::Heatmap(x, clustering_distance_rows = metric,
            clustering_method_rows = method, clustering_method_columns = method,
            show_heatmap_legend = FALSE, show_row_dend = FALSE, show_column_dend = FALSE))
        list(rows = ComplexHeatmap::row_order(p), columns = ComplexHeatmap::column_order(p),
             heights = heights(ComplexHeatmap::row_dend(p), ComplexHeatmap::column_dend(p)))""",
}
SET_UP = """pdf(NULL); on.exit(dev.off()); link <- function(d) hclust(d, method)
    heights <- function(...) unlist(lapply(list(...), function(d) sort(as.hclust(d)$height)))
    measure <- function(m) if (nrow(m) != nrow(x)) dist(m) else if (metric != "pearson")
        dist(m, metric) else as.dist(1 - cor(t(m), use = if (anyNA(m)) "pairwise" else "all"))"""


@pytest.fixture(autouse=True)
def _no_figure(monkeypatch):
    def draw(description, *_):
        return Drawn(*(side.order for side in description.sides), {"cells": None}, None)

    monkeypatch.setattr("pyhclust.plotting.heatmaps._heatmap.draw", draw)


def in_r(r, code, **variables):
    return r(f"(function() {{ {SET_UP}\n{code} }})()", **variables)


def tied_table(seed, has_gaps):
    """Few distinct values, so that distances and row means tie, and last bits decide."""
    random = np.random.default_rng(seed)
    x = random.integers(0, 4, (24, 9)) * (0.1 if seed % 2 else 1.0)
    x[:, :3] += np.array([0, 4, 8]) * x.max() / 3  # so that no row is constant
    x[20:] = x[:4, random.permutation(9)]
    if has_gaps:
        x[np.arange(0, 20, 2), random.integers(3, 9, 10)] = np.nan
    return x


@pytest.mark.parametrize("like", LIKES)
@pytest.mark.parametrize(
    ("seed", "has_gaps", "scale", "metric", "method"),
    [
        (0, False, "none", "euclidean", "complete"),
        (1, False, "row", "euclidean", "complete"),
        (2, False, "column", "manhattan", "average"),
        (3, False, "row", "pearson", "ward.D2"),
        (4, True, "none", "euclidean", "complete"),
        (5, True, "row", "euclidean", "average"),
        (6, True, "column", "euclidean", "ward.D2"),
        (7, True, "none", "pearson", "average"),
    ],
)
def test_orders_and_heights(r, both_arithmetics, like, seed, has_gaps, scale, metric, method):
    x = tied_table(seed, has_gaps)
    code = IN_R[like]
    if like == "pheatmap" and has_gaps and metric == "pearson":  # R's own "correlation" fails
        code = code.replace('sub("pearson", "correlation", metric)', "measure(x)")
    expected = in_r(r, code, x=x, scale=scale, metric=metric, method=method)
    found = ph.heatmap(x, like, scale, metric=metric, col_metric="euclidean", method=method)
    assert_equal(found.row_order + 1, expected["rows"])
    assert_equal(found.col_order + 1, expected["columns"])
    heights = [np.sort(tree.height) for tree in (found.row_tree, found.col_tree)]
    assert_equal(np.concatenate(heights), expected["heights"])


def test_default_scaling_ready_trees_and_no_trees(r):
    x = ph.datasets.load("mtcars")
    expected = in_r(
        r,
        """x <- as.matrix(x); h <- hclust(dist(x), "average"); d <- as.dendrogram(h)
        rows <- function(...) ComplexHeatmap::row_order(ComplexHeatmap::draw(
            ComplexHeatmap::Heatmap(x, ...)))
        list(pheatmap = pheatmap::pheatmap(x, cluster_rows = h, silent = TRUE)$tree_row$order,
             heatmap = rev(heatmap(x, Rowv = d)$rowInd),
             heatmap.2 = rev(gplots::heatmap.2(x, Rowv = d)$rowInd),
             ComplexHeatmap = rows(cluster_rows = h),
             unclustered = list(pheatmap = 1:32, heatmap = rev(heatmap(x, Rowv = NA)$rowInd),
                 heatmap.2 = rev(gplots::heatmap.2(x, Rowv = FALSE)$rowInd),
                 ComplexHeatmap = rows(cluster_rows = FALSE)))""",
        x=x,
    )
    tree = ph.hclust(ph.dist(x), "average")
    for like in LIKES:
        found = ph.heatmap(x, like, row_tree=tree)
        assert_equal(found.row_order + 1, expected[like])
        assert found.row_tree is tree
        assert found.data.equals(x.astype(float).iloc[found.row_order, found.col_order]) == (
            like != "heatmap"
        )
        assert_equal(
            ph.heatmap(x, like, row_tree=False).row_order + 1, expected["unclustered"][like]
        )


SPLIT = """p <- ComplexHeatmap::draw(ComplexHeatmap::Heatmap(x, row_split = rows,
        column_split = columns, cluster_row_slices = slices, cluster_column_slices = slices,
        cluster_rows = trees, clustering_method_rows = method, clustering_method_columns = method,
        clustering_distance_rows = metric, show_heatmap_legend = FALSE))
    rows <- ComplexHeatmap::row_order(p)
    list(rows = unlist(rows), sizes = lengths(rows),
         columns =
    unlist(ComplexHeatmap::column_order(p)))"""


@pytest.mark.parametrize("by", ["text", "two groups", "numbers", "count"])
@pytest.mark.parametrize(
    ("seed", "metric", "method", "slices", "trees"),
    [
        (0, "euclidean", "complete", True, True),
        (1, "manhattan", "average", True, True),
        (2, "pearson", "ward.D2", True, True),
        (3, "euclidean", "average", False, True),
        (4, "euclidean", "complete", True, True),
        (5, "euclidean", "complete", True, False),
    ],
)
def test_splits_in_complexheatmaps_order(r, by, seed, metric, method, slices, trees):
    random = np.random.default_rng(seed)
    x = random.normal(size=(40, 9)) + random.normal(size=(40, 1))
    x[random.integers(0, 40, 6 * (seed == 4)), 2] = np.nan
    rows, columns = {
        "text": ([*random.choice(list("baCde"), 39), "single"], list("xyzxyzzzy")),
        "two groups": (random.choice(list("uv"), 40), list("pqpqpqpqq")),
        "numbers": (random.choice([10, 2, 1, 7], 40), [3, 1, 2] * 3),
        "count": (2 + seed, 3),
    }[by]
    trees = trees or by == "count"
    settings = {"metric": metric, "method": method}
    expected = in_r(
        r, SPLIT, x=x, rows=rows, columns=columns, slices=slices, trees=trees, **settings
    )
    splits = {"row_split": rows, "col_split": columns, "cluster_slices": slices, "row_tree": trees}
    has_no_effect = by == "count" and not slices
    with pytest.warns(match="cluster_slices was ignored") if has_no_effect else nullcontext():
        found = ph.heatmap(x, "ComplexHeatmap", col_metric="euclidean", **splits, **settings)
    assert_equal(found.row_order + 1, expected["rows"])
    assert_equal(found.col_order + 1, expected["columns"])
    assert_equal(np.bincount(pd.factorize(found.row_groups[found.row_order])[0]), expected["sizes"])


@pytest.mark.parametrize("seed", range(4))
def test_two_slices_of_which_one_is_most_of_the_table(r, seed):
    """Only then do most rows find a weight, by which ComplexHeatmap rotates their slice."""
    x = np.random.default_rng(seed).normal(size=(40, 9)) + 9 * (np.arange(40) > 37)[:, np.newaxis]
    settings = {"metric": "euclidean", "method": "complete", "slices": True, "trees": True}
    expected = in_r(r, SPLIT, x=x, rows=2, columns=2, **settings)
    assert_equal(ph.heatmap(x, "ComplexHeatmap", row_split=2).row_order + 1, expected["rows"])


def test_slices_of_a_factor_and_of_two_variables(r):
    cars = ph.datasets.load("mtcars")
    known = pd.DataFrame({"gear": pd.Categorical(cars["gear"], [5, 3, 4]), "am": cars["am"]})
    expected = in_r(
        r,
        """rows <- function(by) unlist(ComplexHeatmap::row_order(ComplexHeatmap::draw(
            ComplexHeatmap::Heatmap(as.matrix(x), row_split = by))))
        list(one = rows(known$gear), two = rows(known))""",
        x=cars,
        known=known,
    )
    for name, split in {"one": known["gear"], "two": known}.items():
        found = ph.heatmap(cars, "ComplexHeatmap", row_split=split[::-1])
        assert_equal(found.row_order + 1, expected[name])


def test_rs_colours(r):
    expected = r("list(names = colors(), codes = tolower(rgb(t(col2rgb(colors())) / 255)))")
    assert ph.r_colors(expected["names"]) == expected["codes"]


def test_the_shares_of_principal_coordinates_are_cmdscales(r):
    x = ph.datasets.load("USArrests")
    share = r("cmdscale(as.dist(1 - cor(t(x))), 1, eig = TRUE)$GOF[1]", x=x)[0]
    assert ph.plot_clusters(ph.dist(x, "pearson"), [1] * 50).get_xlabel() == f"PCo1 ({share:.1%})"


def test_the_heatmap_of_a_dist(r):
    x = tied_table(8, has_gaps=False)
    expected = in_r(
        r,
        """d <- dist(x); m <- as.matrix(d)
        p <- ComplexHeatmap::draw(ComplexHeatmap::Heatmap(m, clustering_distance_rows = d))
        list(pheatmap = pheatmap::pheatmap(m, clustering_distance_rows = d)$tree_row$order,
             heatmap = heatmap(m, symm = TRUE, distfun = as.dist)$colInd,
             heatmap.2 = gplots::heatmap.2(m, symm = TRUE, distfun = as.dist)$colInd,
             ComplexHeatmap = ComplexHeatmap::row_order(p))""",
        x=x,
    )
    for like in LIKES:
        found = ph.heatmap(ph.dist(x), like)
        assert_equal(found.col_order + 1, expected[like])
        # Of the four, only heatmap.2 draws the diagonal from the bottom left.
        assert_equal(found.row_order, found.col_order[:: -1 if like == "heatmap.2" else 1])


@pytest.mark.parametrize("n", [2, 9, 60])
def test_entanglement(r, n):
    x = pd.DataFrame(np.random.default_rng(n).normal(size=(n, 3)), [f"s{i}" for i in range(n)])
    expected = r(
        """dendextend::entanglement(as.dendrogram(hclust(dist(x))),
            as.dendrogram(hclust(dist(x[nrow(x):1, ]), "single")))""",
        x=x,
    )
    trees = ph.hclust(ph.dist(x)), ph.hclust(ph.dist(x[::-1]), "single")
    assert ph.compare(*trees).entanglement == expected[0]


def test_principal_axes(r):
    x = ph.datasets.load("USArrests")
    expected = r(
        """list(components = prcomp(x, scale. = TRUE)$x[, 1:2],
             coordinates = cmdscale(dist(x, "manhattan")))""",
        x=x,
    )
    for name, ax in {
        "components": ph.plot_clusters(x, [1] * 50, stand=True),
        "coordinates": ph.plot_clusters(ph.dist(x, "manhattan"), [1] * 50),
    }.items():
        points = np.asarray(ax.collections[0].get_offsets())
        signs = np.sign(points[0] * expected[name][0])  # an axis has no direction of its own
        np.testing.assert_allclose(points * signs, expected[name], atol=1e-9)


def test_the_ellipses_are_fviz_clusters(r):
    x = ph.datasets.load("iris").iloc[:50, :2]
    expected = r(
        """p <- factoextra::fviz_cluster(list(data = x, cluster = rep(1, 50)), stand = FALSE,
            geom = "point", ellipse.type = "norm")
        as.matrix(ggplot2::layer_data(p, 2)[c("x", "y")])""",
        x=x,
    )
    ours = ph.plot_clusters(x, [1] * 50, ellipses=True).patches[0].get_xy()
    inverse = np.linalg.inv(x.cov())
    theirs, ours = (
        np.sum((p - [*x.mean()]) @ inverse * (p - [*x.mean()]), 1) for p in (expected, ours)
    )
    np.testing.assert_allclose([*theirs, *ours], theirs[0], rtol=1e-9)
