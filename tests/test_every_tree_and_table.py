"""Every tree through everything that takes a tree, and every awkward table likewise."""

import io
import json
import pickle
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy.cluster.hierarchy import is_valid_linkage

import pyhclust as ph
from pyhclust.trees._tree import label_texts
from tests.equality import assert_equal
from tests.trees_of_every_type import BUILDERS, D, X

pytestmark = pytest.mark.slow


def same_clusters(first, second):
    return ph.compare(ph.as_hclust(first), ph.as_hclust(second)).same_topology


def is_drawn(axes):
    """Whether there is ink inside the Axes, and not only around it."""
    ax, image = np.ravel(axes)[0], io.BytesIO()
    inside = ax.get_position().shrunk(0.9, 0.9).anchored("C", ax.get_position())
    ax.figure.savefig(
        image,
        dpi=30,
        bbox_inches=inside.transformed(ax.figure.transFigure - ax.figure.dpi_scale_trans),
    )
    return plt.imread(io.BytesIO(image.getvalue())).min() < 0.9


def read_back(tree, name):
    ph.write_tree(tree, name)
    return ph.read_tree(name)


def is_written(tree, name):
    ph.write_tree(tree, name, d=D)
    text = Path(name).read_text("utf-8").replace("\\u003c", "<")
    return all(json.dumps(label)[1:-1] in text or label in text for label in label_texts(tree))


USES_OF_A_TREE = {
    "print": lambda tree: "objects" in repr(tree),
    "pickle": lambda tree: pickle.loads(pickle.dumps(tree)) == tree,
    "cutree": lambda tree: ph.cutree(tree, [1, 12]).nunique().tolist() == [1, 12],
    "cophenetic": lambda tree: set(ph.cophenetic(tree)) == set(tree.height),
    "as_hclust": lambda tree: list(ph.cophenetic(ph.as_hclust(tree))) == list(ph.cophenetic(tree)),
    "reorder": lambda tree: ph.compare(ph.reorder(tree, -np.arange(12)), tree).same_topology,
    "map_heights": lambda tree: (
        ph.compare(tree, tree.map_heights(lambda h: 3 * h)).height_factor == pytest.approx(3)
    ),
    "to_linkage": lambda tree: (
        is_valid_linkage(z := ph.to_linkage(tree))
        and list(ph.from_linkage(z).order) == list(tree.order)
    ),
    "describe": lambda tree: ph.describe(tree, D).notna().all(),
    "goodman_kruskal": lambda tree: abs(ph.goodman_kruskal(tree, D).gamma) <= 1,
    "simprof": lambda tree: (
        ph.simprof(X, tree, seed=0, permutations=19, mean_permutations=9).groups.min() == 1
    ),
    "compare": lambda tree: (
        ph.compare(tree, tree, D).identical and len(repr(ph.compare(tree, ph.hclust(D), D))) > 0
    ),
    "identify": lambda tree: ph.identify(D, tree=tree)["error"].notna().all(),
    "json": lambda tree: read_back(tree, "tree.json") == tree,
    **{
        end: lambda tree, end=end: same_clusters(read_back(tree, f"tree.{end}"), tree)
        for end in ("rds", "nwk", "csv")
    },
    **{end: lambda tree, end=end: is_written(tree, f"tree.{end}") for end in ("txt", "html")},
    "plot": lambda tree: is_drawn(ph.plot(tree, 1, hang=0.1, truncate=9, marker="o")),
    "plot_banner": lambda tree: is_drawn(ph.plot_banner(tree)),
    "plot_tanglegram": lambda tree: is_drawn(ph.plot_tanglegram(tree, ph.hclust(D))),
}


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning", "ignore:Glyph .* missing from")
@pytest.mark.parametrize("use", USES_OF_A_TREE)
@pytest.mark.parametrize("kind", BUILDERS)
def test_every_tree_everywhere(kind, use, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert USES_OF_A_TREE[use](BUILDERS[kind]())


@pytest.mark.parametrize("kind", BUILDERS)
def test_every_tree_goes_to_r_and_back(any_live_r, kind):
    assert same_clusters(ph.from_r(ph.to_r(BUILDERS[kind]())), BUILDERS[kind]())


FEW = {"seed": 0, "permutations": 19, "mean_permutations": 9}
USES_OF_A_TABLE = {
    "scale": ph.scale,
    "cor": ph.cor,
    "dist": ph.dist,
    "canberra": lambda x: ph.dist(x, "canberra"),
    "daisy": lambda x: ph.daisy(x, stand=True),
    "gower": lambda x: ph.daisy(x, "gower"),
    "vegdist": ph.vegdist,
    "hclust": lambda x: ph.hclust(ph.dist(x), "ward.D2").height,
    "hclust_points": lambda x: ph.hclust_points(x).height,
    "agnes": lambda x: ph.agnes(x, method="ward").height,
    "diana": lambda x: ph.diana(x, stand=True).height,
    "multidendrogram": lambda x: ph.multidendrogram(ph.dist(x, "manhattan")).height,
    "divide": lambda x: ph.divide(ph.dist(x, "manhattan"), "pddp_transfer").height,
    "rank_methods": lambda x: ph.rank_methods(ph.dist(x, "manhattan"))[["gamma", "cor"]],
    "dendrite": lambda x: ph.dendrite(ph.dist(x, "manhattan")).table["wgss"],
    "ties": lambda x: ph.ties(ph.dist(x, "manhattan"), seed=0).order_dependent,
    "simprof": lambda x: ph.simprof(x, **FEW).pi,
    "unctree": lambda x: ph.unctree(x, **FEW).height,
    "linktree": lambda x: ph.linktree(x, x, **FEW).height,
    "krcluster": lambda x: ph.krcluster(x, **FEW).groups,
    "identify": lambda x: ph.identify(x, groups=np.arange(len(x)) % 2)["error"],
    "estimator": lambda x: ph.HierarchicalClustering().fit_predict(x),
}
ORDINARY = np.random.RandomState(0).randint(1, 200, (9, 3)).astype(float)
SAME_VALUES = {
    "float32": ORDINARY.astype(np.float32),
    "integers": ORDINARY.astype(np.uint8),
    "Fortran order": np.asfortranarray(ORDINARY),
    "DataFrame": pd.DataFrame(ORDINARY).astype("Int64"),
}
AWKWARD = {
    "two rows": ORDINARY[:2],
    "identical rows": np.ones((5, 3)),
    "a constant column": np.column_stack([ORDINARY, np.full(9, 0.1)]),
    "missing values": np.where(np.eye(9, 3), np.nan, ORDINARY),
    "very large": ORDINARY * 2.0**900,
    "very small": ORDINARY * 2.0**-900,
}


def outcome(use, table):
    """The numbers, or None after a clear error; and whether anything was warned of."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ph.InputWarning)
        try:
            return np.asarray(USES_OF_A_TABLE[use](table), float), bool(caught)
        except ph.InputError:
            return None, bool(caught)


@pytest.mark.parametrize("use", USES_OF_A_TABLE)
def test_the_form_of_a_table_changes_nothing(use):
    expected, _ = outcome(use, ORDINARY)
    assert np.isfinite(expected).all()
    for table in SAME_VALUES.values():
        assert_equal(outcome(use, table)[0], expected)


@pytest.mark.parametrize("use", USES_OF_A_TABLE)
@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_table_gives_an_answer_a_warning_or_a_clear_error(name, use):
    result, was_warned = outcome(use, AWKWARD[name])
    if result is None or was_warned:
        return
    keeps_the_gaps = name == "missing values" and use in ("scale", "cor")  # as asked, and as in R
    assert np.isfinite(result).all() != keeps_the_gaps
    if name.startswith("very"):  # a power of two changes the unit, and nothing else
        expected, factor = outcome(use, ORDINARY)[0], AWKWARD[name][0, 0] / ORDINARY[0, 0]
        assert np.allclose(result, expected, atol=0) or np.allclose(
            result / factor, expected, atol=0
        )


SHUFFLED = pd.DataFrame({"v": [0, 1, 10, 11, 30.0]}, index=[0, 2, 1, 4, 3])
USES_OF_A_VECTOR = {
    "members": lambda d, given: ph.hclust(d, "average", given).height,
    "reorder": lambda d, given: ph.reorder(ph.hclust(d), given).order,
    "silhouette": lambda d, given: ph.silhouette(given, d),
    "calinski_harabasz": lambda d, given: ph.calinski_harabasz(given, d),
    "anosim_r": lambda d, given: ph.anosim_r(given, d),
    "identify": lambda d, given: ph.identify(d, groups=given)["error"],
    "linktree": lambda d, given: ph.linktree(d, given).groups,
}


@pytest.mark.parametrize("use", USES_OF_A_VECTOR)
def test_a_list_goes_by_position_and_a_series_by_label_when_labels_are_row_numbers(use):
    run, given = USES_OF_A_VECTOR[use], [2, 2, 3, 3, 1]
    expected = run(ph.dist(SHUFFLED.to_numpy()), given)
    assert_equal(run(ph.dist(SHUFFLED), given), expected)
    assert_equal(run(ph.dist(SHUFFLED), pd.Series(given, SHUFFLED.index).sort_index()), expected)
