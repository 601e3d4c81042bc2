"""Each usual mistake is caught at its step, and the mended port passes. This needs no R."""

from pathlib import Path

import pytest

import pyhclust as ph

pytestmark = pytest.mark.filterwarnings("ignore::pyhclust.SquaringWarning")

RECORDINGS = Path(__file__).parents[1] / "released/recordings/1"
OPENING = """
import numpy as np, pandas as pd, pyhclust as ph
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial.distance import pdist, squareform
from scipy.stats import zscore
from sklearn.cluster import AgglomerativeClustering, KMeans
from sklearn.preprocessing import StandardScaler
arrests, iris, cars = map(ph.datasets.load, ["USArrests", "iris", "mtcars"])
"""
OURS = """
x = ph.scale(arrests)
d = ph.dist(x)
tree = ph.hclust(d, "ward.D")
groups = ph.cutree(tree, k=4)
"""
# SciPy's ward on the roots of the distances is R's ward.D, with rooted heights.
SCIPY = """
z = zscore(arrests.to_numpy(float), ddof=1)
distances = pdist(z)
merges = linkage(np.sqrt(distances), "ward")
labels = fcluster(merges, 4, "maxclust")
merges[:, 2] **= 2
"""
IN_ONE_LINE = 'groups = ph.cutree(tree := ph.hclust(ph.dist(ph.scale(arrests)), "ward.D"), k=4)'
MIXED = """
d = ph.dist(iris.iloc[:, :4], "manhattan")
tied = ph.hclust(d, "complete")
centroid = ph.hclust(ph.dist(arrests) ** 2, "centroid")
variables = ph.hclust(ph.as_dist(1 - ph.cor(cars)))
random = ph.RRandom(1)
fit = ph.kmeans(ph.scale(arrests), 6, seed=random)
again = ph.kmeans(ph.scale(arrests), 7, seed=random)
"""
TIED, CENTROID = 'ph.hclust(d, "complete")', 'ph.hclust(ph.dist(arrests) ** 2, "centroid")'
Z = "zscore(arrests.to_numpy(float), ddof=1)"

# The right port, a part of it, what stands there instead, R's call at fault, and the reason.
WITH_PYHCLUST = [
    (OURS, '"ward.D"', '"ward.D2"', "hclust", "another linkage, ward.D2, where R uses ward.D"),
    (OURS, ', "ward.D"', "", "hclust", "another linkage, complete"),
    (
        OURS,
        "ph.scale(arrests)",
        "(arrests - arrests.mean()) / arrests.std(ddof=0)",
        "scale",
        "population",
    ),
    (OURS, "ph.dist(x)", "ph.dist(x.T)", "dist", "table is transposed"),
    (OURS, "ph.hclust(d,", "ph.hclust(d**2,", "hclust", "input is squared"),
    (OURS, "k=4", "k=3", "cutree", "There are 4 and 3 groups"),
    (IN_ONE_LINE, "ph.scale(arrests)", "arrests", "scale", "leaves this step out"),
    (MIXED, ', "manhattan"', "", "dist(flowers", "another metric, euclidean"),
    (MIXED, " ** 2", "", "hclust(dist(USArrests)^2", "R's input is squared first"),
    (MIXED, "ph.cor(cars)", 'ph.cor(cars, "spearman")', "cor", "another correlation, spearman"),
    (MIXED, "RRandom(1)", "RRandom(2)", "kmeans(scale(USArrests), 6", "Another seed"),
    (MIXED, "7, seed=random", "7, seed=1", "kmeans(scale(USArrests), 7", "random.runif("),
]
WITH_OTHER_LIBRARIES = [
    (SCIPY, ", ddof=1", "", "scale", "population standard deviation"),
    (SCIPY, Z, "StandardScaler().fit_transform(arrests)", "scale", "population"),
    (SCIPY, "ddof=1", "ddof=1, axis=1", "scale", "scales the rows"),
    (SCIPY, "pdist(z)", 'pdist(z, "cityblock")', "dist", "another metric, manhattan"),
    (SCIPY, "pdist(z)", 'pdist(z, "sqeuclidean")', "dist", "values are R's, squared"),
    (SCIPY, "pdist(z)", "pdist(z.T)", "dist", "transposed"),
    (SCIPY, "merges[:, 2] **= 2", "", "hclust", "heights are R's, rooted"),
    (OURS, 'ph.hclust(d, "ward.D")', 'ph.from_linkage(linkage(x, "ward"))', "hclust", "ward.D2"),
    (MIXED, TIED, 'linkage(d.values, "complete")', "hclust(d, ", "A tie"),
    (MIXED, TIED, 'linkage(squareform(d.values), "complete")', "hclust(d, ", "square matrix"),
    (MIXED, CENTROID, 'linkage(arrests, "centroid")', "hclust(dist(USArrests)^2", "rooted"),
    (
        MIXED,
        CENTROID,
        "AgglomerativeClustering(compute_distances=True).fit(arrests)",
        "hclust(dist(USArrests)^2",
        "",
    ),
    (
        MIXED,
        "ph.kmeans(ph.scale(arrests), 7, seed=random)",
        "KMeans(7, random_state=1).fit(ph.scale(arrests))",
        "kmeans(scale(USArrests), 7",
        "another generator",
    ),
]


def checked(port):
    Path("port.py").write_text(OPENING + port)
    return ph.check_port(
        RECORDINGS / ("mixed.rds" if "fit =" in port else "arrests.rds"), "port.py"
    )


@pytest.mark.parametrize(
    ("port", "right", "wrong", "call", "reason"),
    WITH_PYHCLUST + WITH_OTHER_LIBRARIES,
    ids=[case[2] or f"without {case[1]}" for case in WITH_PYHCLUST + WITH_OTHER_LIBRARIES],
)
def test_a_mistake_is_caught_at_its_step(port, right, wrong, call, reason):
    assert port.count(right) == 1
    report = checked(port.replace(right, wrong))
    first = report.steps.query("verdict == 'differs'").iloc[0]
    assert not report.ok
    assert first.r.startswith(call), report
    assert reason in first.reason
    assert f"first part at line {first.line}: {first.r}" in str(report)
    assert first.python in str(report)


@pytest.mark.parametrize("port", [OURS, SCIPY, IN_ONE_LINE, MIXED], ids=range(4))
def test_the_mended_ports_pass(port):
    report = checked(port)
    assert report.ok, report
    assert set(report.steps["verdict"]) <= {"identical", "not found", *["close"] * (port is SCIPY)}


def test_a_table_that_is_kept_transposed_is_found():
    report = checked(
        OURS.replace("x = ph.scale(arrests)", "z = ph.scale(arrests).T").replace("(x)", "(z.T)")
    )
    assert report.steps.iloc[0][["verdict", "variable"]].tolist() == ["identical", "z.T"]


def test_the_line_that_it_gives_mends_the_port():
    faulty = OURS.replace("ward.D", "average")
    mend = checked(faulty).steps.query("verdict == 'differs'").iloc[0].python
    assert checked(faulty.replace('tree = ph.hclust(d, "average")', mend)).ok


def test_the_seed_that_it_gives_mends_the_port():
    faulty = MIXED.replace("again = ", "random = ph.RRandom(5)\nagain = ")
    reason = checked(faulty).steps.query("verdict == 'differs'").iloc[0].reason
    start = reason.partition("To start where R did: ")[2].partition(". ")[0]
    assert checked(faulty.replace("random = ph.RRandom(5)", start)).ok


def test_groups_that_are_only_numbered_otherwise_agree_and_say_so():
    report = checked(OURS.replace("ph.cutree(tree, k=4)", "4 - ph.cutree(tree, k=4)"))
    assert report.ok
    assert report.steps.iloc[-1].verdict == "close"
    assert "only numbered otherwise" in str(report)


@pytest.mark.parametrize(
    "keeping",
    [
        "results = {'cuts': [GROUPS]}",
        "arrests['group'] = GROUPS",
        "found = GROUPS.tolist()",
        "found = GROUPS.map(dict(enumerate('xabcd')))",
        "found = GROUPS.iloc[::-1]",
        "GROUPS",
        "found = AgglomerativeClustering(4).fit(np.eye(4)[GROUPS - 1])",
    ],
)
def test_a_result_is_found_wherever_it_is_kept(keeping):
    groups = 'ph.cutree(ph.hclust(ph.dist(ph.scale(arrests)), "ward.D"), k=4)'
    report = checked(keeping.replace("GROUPS", groups))
    assert report.ok, report
    assert list(report.steps["verdict"][:3]) == ["not found"] * 3


@pytest.mark.parametrize(
    "port",
    [
        "",
        OURS.rpartition("groups")[0],
        "def main():\n    return ph.cutree(ph.hclust(ph.dist(ph.scale(arrests)), 'ward.D'), k=4)",
        OURS.replace("groups =", "other =") + "groups = ph.cutree(tree, k=5)",
        OURS.replace("k=4)", "k=4).set_axis(arrests.index[::-1])"),
    ],
    ids=["empty", "unfinished", "never run", "its namesake differs", "wrong labels"],
)
def test_a_port_without_the_final_result_fails(port):
    report = checked(port)
    assert not report.ok
    assert not report
    assert report.steps.iloc[-1].fails


def test_rs_own_result_is_no_port(write):
    ph.write_tree(ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D"), "t.rds")
    report = checked("tree, all = ph.read_rds('t.rds'), {'a': [ph.read_tree('t.rds')]}")
    assert set(report.steps["verdict"]) == {"not found"}


def test_a_notebook_gives_its_variables_and_its_history_does_not_count():
    names = {}
    exec(OPENING + OURS, names)
    assert ph.check_port(RECORDINGS / "arrests.rds", names).ok
    names |= {"Out": {1: names["groups"]}, "_1": names.pop("groups")}
    assert not ph.check_port(RECORDINGS / "arrests.rds", names).ok


def test_groups_alone_do_not_name_one_of_several_causes():
    report = checked('groups = ph.cutree(ph.hclust(ph.dist(arrests), "single"), k=4)')
    assert not report.ok
    assert report.steps.query("verdict == 'differs'").iloc[0].r.startswith("cutree")


def test_the_last_value_of_rs_name_decides():
    assert not checked(OURS + "groups = ph.cutree(tree, k=3)").ok
    right_but_unused = OURS.replace("tree = ", "other = ").replace("(tree, ", "(other, ")
    assert checked(right_but_unused).ok
    report = checked(right_but_unused + "tree = ph.hclust(d)")
    assert report.steps.query("fails")["variable"].tolist() == ["tree"]


def test_a_name_that_holds_the_steps_input_is_a_mere_chance():
    assert checked(OURS.replace("x = ", "x = arrests\nz = ").replace("dist(x)", "dist(z)")).ok


def test_right_groups_do_not_excuse_a_wrong_tree():
    port = IN_ONE_LINE.replace("tree := ", "") + "\nZ = linkage(arrests, 'single', 'cosine')"
    assert checked(port).steps.query("fails")["variable"].tolist() == ["Z"]


@pytest.mark.parametrize(
    ("port", "said", "unsaid"),
    [
        (
            OURS.replace("(arrests)", "(arrests[1:])"),
            "R has 50 × 4 values, and Python 49",
            "No variable",
        ),
        (MIXED.replace("7, seed", "5, seed"), "There are 7 and 5 groups", "Another seed"),
        ("Z = linkage(np.log(arrests))", "no variable agrees with scale(USArrests)", "tie"),
    ],
    ids=["a row too few", "another k", "an unseen step"],
)
def test_it_claims_no_more_than_it_knows(port, said, unsaid):
    reason = checked(port).steps.query("fails").iloc[0].reason
    assert said in reason
    assert unsaid not in reason
