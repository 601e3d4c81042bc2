from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph

POINTS = ",u\n=a,0\nb,1\nc,7\nd,3\ne,5\n"


def test_compare_blames_a_tie_when_given_the_data(run):
    Path("x.csv").write_text(POINTS, "utf-8")
    for command in ("hclust", "agnes", "multidendrogram"):
        run(f"{command} x.csv --method average > {command}.csv")
    assert run("compare hclust.csv hclust.csv").out == "The trees are identical.\n"
    assert "tie" not in run("compare hclust.csv agnes.csv").out
    assert "A tie explains" in run("compare hclust.csv agnes.csv x.csv").out
    assert "A tie explains" in run("compare hclust.csv multidendrogram.csv x.csv").out
    assert "not a merge table" in run("compare hclust.csv x.csv").err


def test_compare_reads_a_linkage_matrix(run):
    run("hclust - > ours.csv", POINTS)
    np.savetxt("z.txt", ph.to_linkage(ph.hclust(ph.dist([0, 1, 7, 3, 5]))))
    assert run("compare ours.csv z.txt").out == "The trees are identical.\n"


@pytest.mark.slow
def test_identify_from_groups_and_a_tree(run):
    run("hclust - --method average -k 2 > groups.csv", POINTS)
    run("hclust - --method average > tree.csv", POINTS)
    found = run("identify - --groups groups.csv --tree tree.csv", POINTS).table
    assert found["r"][0] == 'hclust(dist(x, "euclidean"), "average")'
    assert set(found["match"]) == {"True"}


def test_a_merge_table_saved_with_tabs_and_other_accents(run):
    table = run("hclust - > a.csv", POINTS.replace("b,", "\xe9,")).out
    Path("b.tsv").write_text(table.replace(",", "\t").replace("\xe9", "e\u0301"), "utf-8")
    assert run("compare a.csv b.tsv").out == "The trees are identical.\n"


@pytest.mark.parametrize(
    "written",
    [
        lambda labels: "\n".join(labels),
        lambda labels: "Site\r\n" + " \r\n".join(labels) + "\r\n\r\n",
        lambda labels: pd.DataFrame([labels]).to_csv(index=False, header=False),
        lambda labels: pd.DataFrame({"x": labels}, range(1, 6)).to_csv(),
        lambda labels: "\t".join(labels),
    ],
    ids=["lines", "a header", "a row", "write.csv", "tabs"],
)
def test_identify_from_an_order_as_people_save_it(run, written):
    x = pd.DataFrame({"v": [0, 1, 9, 3.2, 5.9]}, ["Ash, old", "New York", "c", "d 2", "é"])
    x.to_csv("x.csv")
    Path("order.txt").write_text(written(list(x.index[ph.diana(x).leaves])), "utf-8")
    result = run("identify x.csv --order order.txt --transforms none --metrics euclidean")
    assert "diana" in result.table.query("order == 'exact'")["function"].tolist()
    assert "The evidence is weak" in result.err
