import pytest

import pyhclust as ph
from tests.equality import assert_equal

CARS = ph.datasets.load("mtcars")


@pytest.mark.parametrize("command", ["hclust", "agnes", "diana"])
@pytest.mark.parametrize(
    ("options", "make"),
    [
        ("--metric minkowski -p 3", lambda x: ph.dist(x, "minkowski", 3)),
        ("--metric manhattan --scale", lambda x: ph.dist(ph.scale(x), "manhattan")),
        ("--metric jaccard --binary", lambda x: ph.vegdist(x, "jaccard", True)),
        ("--metric spearman", lambda x: ph.as_dist(1 - ph.cor(x.T, "spearman"))),
        (
            "--metric gower --type am asymm --type vs asymm --weights mpg 3",
            lambda x: ph.daisy(x, "gower", type={"asymm": ["am", "vs"]}, weights=[3] + [1] * 10),
        ),
    ],
)
def test_every_command_offers_every_metric(run, command, options, make):
    table = run(f"dataset mtcars | {command} - {options}").table
    assert_equal(table["height"].map(float), ph.as_hclust(getattr(ph, command)(make(CARS))).height)


def test_agnes_options(run):
    line = "dataset mtcars | agnes - --stand --method flexible --par-method 0.7"
    tree = ph.agnes(CARS, stand=True, method="flexible", par_method=0.7)
    assert_equal(run(line).table["height"].map(float), ph.as_hclust(tree).height)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-p 0", "-p needs --metric minkowski"),
        ("--binary", "--binary needs --metric bray or jaccard"),
        ("--metric bray --stand", "--stand needs"),
        ("--metric gower --weights speed 2", "'speed', which is not a column"),
        ("--metric chebyshev", "Unknown --metric"),
    ],
)
def test_an_option_is_never_silently_ignored(run, options, message):
    assert message in run(f"dataset mtcars | diana - {options}").err


@pytest.mark.parametrize(
    ("name", "transform"),
    [
        ("hellinger", lambda x: ph.decostand(x, "hellinger")),
        ("vegan-log", lambda x: ph.decostand(x, "log")),
        ("wisconsin", ph.wisconsin),
    ],
)
def test_vegans_transformations(run, name, transform):
    x = ph.datasets.load("USArrests").round()
    heights = run(f"hclust - --transform {name}", x.to_csv()).table["height"]
    assert list(map(float, heights)) == ph.hclust(ph.dist(transform(x))).height.tolist()
