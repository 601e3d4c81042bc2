import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import seaborn

import pyhclust as ph
from tests.equality import assert_equal

CARS = ph.datasets.load("mtcars")


@pytest.mark.filterwarnings("ignore::sklearn.exceptions.SkipTestWarning")
@pytest.mark.slow
def test_the_estimator_passes_scikit_learns_checks():
    from sklearn.utils.estimator_checks import check_estimator  # which fails to load in 1.6.0

    results = check_estimator(ph.HierarchicalClustering())
    assert sum(result["status"] == "passed" for result in results) > 30


def test_ward_on_precomputed_distances():
    d = ph.dist(CARS, "manhattan")
    fitted = ph.HierarchicalClustering(3, metric="precomputed").fit(d.to_frame())
    assert_equal(fitted.labels_ + 1, ph.cutree(ph.hclust(d, "ward.D2"), 3))
    assert fitted.tree_.labels.equals(CARS.index)


def test_a_threshold_in_place_of_a_count():
    estimator = ph.HierarchicalClustering(None, method="single", distance_threshold=1)
    assert estimator.fit([[0], [1], [5]]).n_clusters_ == 2
    with pytest.raises(ph.InputError, match="Exactly one"):
        estimator.set_params(n_clusters=2).fit(CARS)


@pytest.mark.filterwarnings("ignore::DeprecationWarning", "ignore::PendingDeprecationWarning")
def test_seaborn_shows_rs_leaf_order():
    tree = ph.hclust(ph.dist(CARS))
    grid = seaborn.clustermap(CARS, row_linkage=ph.to_linkage(tree), col_cluster=False)
    plt.close(grid.figure)
    assert grid.dendrogram_row.reordered_ind == tree.leaves.tolist()


@pytest.mark.parametrize("name", ["mtcars", "USArrests", "iris"])
def test_the_heatmap_recipes(r, both_arithmetics, name):
    x = ph.datasets.load(name).select_dtypes("number")
    tree = ph.hclust(ph.dist(x))
    by_means = ph.reorder(tree, x)
    expected = r(
        """x <- as.matrix(x); pdf(NULL)
        rows <- list(heatmap = heatmap(x)$rowInd, heatmap2 = gplots::heatmap.2(x)$rowInd,
                     pheatmap = pheatmap::pheatmap(x)$tree_row$order)
        dev.off(); rows""",
        x=x,
    )
    assert_equal(by_means.order, expected["heatmap"])
    assert_equal(by_means.order, expected["heatmap2"])
    assert_equal(tree.order, expected["pheatmap"])


@pytest.mark.parametrize("depots", [pd.Categorical([1, 2, 30] * 2), ["u", "v", None] * 2])
def test_the_estimator_measures_as_daisy_does(depots):
    x = pd.DataFrame({"size": range(1, 7), "depot": depots})
    groups = ph.HierarchicalClustering(3, method="average", metric="gower").fit_predict(x)
    assert_equal(groups + 1, ph.cutree(ph.hclust(ph.daisy(x), "average"), 3))


def test_the_estimator_takes_gaps_labels_and_a_dist():
    x = CARS.mask(np.eye(32, 11, dtype=bool))
    expected = ph.hclust(ph.dist(x), "ward.D2")
    assert ph.HierarchicalClustering().fit(x).tree_ == expected
    for given in (ph.dist(x), ph.dist(x).to_frame().iloc[:, ::-1]):
        tree = ph.HierarchicalClustering(metric="precomputed").fit(given).tree_
        assert ph.compare(tree, expected).identical


def test_the_estimator_says_when_it_takes_categories_for_numbers():
    with pytest.warns(ph.InputWarning, match="metric='gower'"):
        ph.HierarchicalClustering().fit(CARS.astype({"cyl": "category"}))


def test_the_estimators_advice_on_missing_values_works():
    x = np.array([[0, 1, np.nan], [9, 9, 9], [1, 1, 1]])
    with pytest.raises(ph.InputError, match=r"pandas\.DataFrame\(X\)"):
        ph.HierarchicalClustering().fit(x)
    assert ph.HierarchicalClustering().fit(pd.DataFrame(x)).tree_.height.tolist() == list(
        ph.hclust(ph.dist(x), "ward.D2").height
    )
