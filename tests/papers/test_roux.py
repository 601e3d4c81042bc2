"""Tables 5 and 7 of Roux (2018), as docs/roux.md sets them beside our results."""

from pathlib import Path

import numpy as np
import pytest

import pyhclust as ph

pytestmark = pytest.mark.slow

PAGE = Path(__file__).parents[2].joinpath("docs", "roux.md").read_text("utf-8")
LINES = [line for line in PAGE.splitlines() if line.startswith(("| `divide` ", "| `agglomerate` "))]
ROWS = [[cell.strip(" `*") for cell in line.strip("|").split("|")] for line in LINES]
every_row = pytest.mark.parametrize("row", ROWS, ids=lambda row: " ".join(row[:2]))


def gamma(row, d):
    return ph.goodman_kruskal(getattr(ph, row[0])(d, row[1]), d).gamma


@pytest.fixture
def pottery(live_r):
    return ph.dist(ph.scale(live_r('data_set("HSAUR3::pottery")').drop(columns="kiln")))


def test_the_cells_in_upright_type_are_those_that_equal_the_papers(pottery):
    iris = ph.dist(ph.scale(ph.datasets.load("iris").iloc[:, :4]))
    for row, line in zip(ROWS, LINES, strict=True):
        for d, column in ((pottery, 2), (iris, 4)):
            is_italic = "*" in line.strip("|").split("|")[column + 1]
            assert (f"{gamma(row, d):.4f}" == row[column]) != is_italic


@every_row
def test_pottery(pottery, row):
    assert f"{gamma(row, pottery):.4f}" == row[3]


def test_the_counts_for_average_linkage_on_pottery(pottery):
    counts = list(vars(ph.goodman_kruskal(ph.hclust(pottery, "average"), pottery)).values())[1:]
    assert counts == [300718, 32375, 109038, 47424]


@every_row
def test_iris(row):
    assert f"{gamma(row, ph.dist(ph.scale(ph.datasets.load('iris').iloc[:, :4]))):.4f}" == row[5]


@pytest.mark.long
@every_row
def test_random_tables(row):
    random = np.random.default_rng(0)
    gammas = [gamma(row, ph.dist(random.random((40, 10)))) for _ in range(100)]
    error = np.std(gammas, ddof=1) / 10
    assert f"{np.mean(gammas):.4f} ± {error:.4f}" == row[7]
    assert abs(np.mean(gammas) - float(row[6])) < 3 * np.sqrt(2) * error  # both are samples


def test_rank_methods_scores_all_alike():
    d = ph.dist(ph.scale(ph.datasets.load("mtcars")))
    table = ph.rank_methods(d).set_index(["function", "method"])
    tree = ph.divide(d, "dunn")
    assert set(table.index) == {tuple(row[:2]) for row in ROWS}
    assert table["gamma"].is_monotonic_decreasing
    assert table.loc[("divide", "dunn"), "gamma"] == ph.goodman_kruskal(tree, d, levels=False).gamma
    assert table.loc[("divide", "dunn"), "cor"] == ph.describe(tree, d)["cor"]
