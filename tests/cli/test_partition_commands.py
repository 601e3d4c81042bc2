"""The commands kmeans, pam, choose-k and pvclust, and the dynamic cut."""

import pytest

import pyhclust as ph

X, CARS = ph.scale(ph.datasets.load("USArrests")), ph.datasets.load("mtcars")
ARRESTS = "dataset USArrests | {} - --scale {}".format


def test_kmeans(run):
    table = run(ARRESTS("kmeans", "-k 5 --seed 3 --sample-kind Rounding")).table
    assert list(table["group"].map(int)) == list(ph.kmeans(X, 5, seed=ph.RRandom(3, "Ro")).cluster)
    table = run(ARRESTS("kmeans", "-k 4 --seed 123 --show centers")).table
    assert list(table) == ["group", "size", "withinss", *X]
    assert list(table["size"]) == ["8", "13", "16", "13"]


@pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")
@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ("--nstart 9", {"nstart": 9}),
        ("--iter-max 1", {"iter_max": 1}),
        ("--algorithm Lloyd", {"algorithm": "Lloyd"}),
    ],
)
def test_the_options_of_kmeans(run, options, arguments):
    groups = list(run(ARRESTS("kmeans", f"-k 9 --seed 2 {options}")).table["group"].map(int))
    assert groups == list(ph.kmeans(X, 9, seed=2, **arguments).cluster)
    assert groups != list(ph.kmeans(X, 9, seed=2).cluster)


def test_pam(run):
    medoids = run(ARRESTS("pam", "-k 4 --show clusters")).table["medoid"]
    assert list(medoids) == ["Alabama", "Michigan", "Oklahoma", "New Hampshire"]
    groups = run(ARRESTS("pam", "-k 3 --metric canberra")).table["group"]
    assert list(groups.map(int)) == list(ph.pam(ph.dist(X, "canberra"), 3).clustering)
    widths = run("pam - -k 2 --show silhouette", "u,v\n0.5,0\n9.5,9\n1.5,0\n").table
    assert list(widths["label"]) == ["1", "3", "2"]


def test_choose_k(run):
    table = run(ARRESTS("choose-k", "--method kmeans --up-to 4 --gap 5 --seed 1")).table
    assert list(table["wss"].map(float)) == list(ph.choose_k(X, "kmeans", 4, 1)["wss"])
    assert list(table["gap"].map(float)) == list(
        ph.clus_gap(X, "kmeans", 4, 5, seed=1).table["gap"]
    )


def test_pvclust(run):
    line = "dataset mtcars | pvclust - --nboot 100 --seed 123"
    third = run(f"{line} -o tree.json").table.iloc[2]
    assert (third["members"], third["au"][:6]) == ("am; gear", "0.8648")
    assert ph.read_tree("tree.json") == ph.pvclust(CARS, nboot=1).hclust
    assert list(run(f"{line} --alpha 0.9").table["edge"]) == ["9"]


@pytest.mark.parametrize(
    ("options", "x", "method", "metric"),
    [
        ("--scale", ph.scale(CARS), "average", "euclidean"),
        ("--method single", CARS, "single", "euclidean"),
        ("--metric manhattan", CARS, "average", "manhattan"),
    ],
    ids=["scale", "method", "metric"],
)
def test_the_options_of_pvclust(run, options, x, method, metric):
    table = run(f"dataset mtcars | pvclust - --nboot 5 --metric euclidean {options}").table
    assert list(table["height"].map(float)) == list(ph.hclust(ph.dist(x.T, metric), method).height)


@pytest.mark.parametrize("method", ["hybrid", "tree"])
def test_the_dynamic_cut(run, method):
    options = f"--dynamic {method} --min-cluster-size 4 --deep-split 2 --height 4"
    expected = ph.cutree_dynamic(ph.hclust(d := ph.dist(X)), d, method, 2, 4, 4)
    assert list(run(ARRESTS("hclust", options)).table["group"].map(int)) == list(expected)


@pytest.mark.parametrize(
    ("command", "options", "message"),
    [
        ("kmeans", "-k 2 --metric manhattan", "use pam"),
        ("pam", "-k 2 --metric canberra --stand", "--stand needs"),
        ("hclust", "--dynamic tree -k 2", "Leave out -k"),
        ("hclust", "--deep-split 2", "need --dynamic"),
        ("pvclust", "--alpha 95", "from 0 to 1"),
    ],
)
def test_an_option_is_never_silently_ignored(run, command, options, message):
    result = run(ARRESTS(command, options))
    assert result.status == 2
    assert message in result.err


def test_a_variable_called_size_is_not_confused_with_the_size_of_a_group(run):
    table = run("kmeans - -k 1 --show centers", "name,size,mass\na,1.5,2\nb,2.5,4\n").table
    assert table[["size", "mean size"]].iloc[0].tolist() == ["2", "2.0"]
