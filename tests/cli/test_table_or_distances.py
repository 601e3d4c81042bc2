from pathlib import Path

import pytest

import pyhclust as ph
from tests.equality import assert_equal

CITIES = "dataset UScitiesD | hclust -"
MARKS = {"png": b"\x89PNG", "jpg": b"\xff\xd8", "svg": b"<?xml", "pdf": b"%PDF", "eps": b"%!PS"}


def test_a_matrix_of_distances_stops_until_it_is_named(run):
    assert "distances between 10 objects. Give --distances" in run(CITIES).err
    assert "Give --distances" in run("hclust -", "1 2 4\n1 3 5\n1 4 2\n2 3 6\n2 4 1\n3 4 8").err
    assert "Give --distances" in run("hclust -", ",a,b,c\na,0,1,2\nb,1,0,4\nc,2,4.1,0").err
    as_table, as_distances = run(f"{CITIES} --table"), run(f"{CITIES} --distances")
    assert as_table.err == as_distances.err == ""
    assert as_distances.table["height"][0] == "205.0" != as_table.table["height"][0]


def test_similarities(run):
    pairs = "a b 0.9\na c 0.2\nb c 0.4\n"
    assert run("multidendrogram - --similarities --height 0.5", pairs).table[
        "group"
    ].tolist() == list("112")
    converted = run("hclust - --similarities", pairs)
    assert "as 1 - similarity" in converted.err
    assert converted.out == run("hclust - --distances", f"a b {1 - 0.9}\na c 0.8\nb c 0.6\n").out


def test_every_export(run):
    names = [f"t.{end}" for end in ("json", "rds", "nwk", "csv", "txt", "html", *MARKS)]
    result = run(
        f"{CITIES} --distances --cophenetic u.csv " + " ".join(f"-o {name}" for name in names)
    )
    tree = ph.hclust(ph.as_dist(ph.datasets.load("UScitiesD")))
    assert result == (0, "", "")
    assert all(
        ph.compare(ph.read_tree(name), tree).height_relation == "equal" for name in names[:4]
    )
    assert all(Path(f"t.{end}").read_bytes().startswith(mark) for end, mark in MARKS.items())
    assert "cophenetic correlation (cor)" in Path("t.html").read_text("utf-8")
    assert_equal(ph.read_dist("u.csv"), ph.cophenetic(tree))


@pytest.mark.slow
@pytest.mark.parametrize(
    "line",
    [
        "diana x.csv --banner p.png",
        "dendrite x.csv --up-to 4 --plot p.png",
        "simprof x.csv --plot p.png",
        "simprof x.csv --linkage average -o p.png",
        "unctree x.csv -o p.png --orientation left --hang 0.1",
        "compare t.json t.json --plot p.png",
    ],
)
def test_the_other_plots(run, line):
    run("dataset mtcars > x.csv"), run("hclust x.csv -o t.json")
    assert run(line).status == 0
    assert Path("p.png").read_bytes().startswith(MARKS["png"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("-o t.doc", "must end in one of"),
        ("-o absent/t.json", "no such folder"),
        ("-o ./x.csv", "will not be written over"),
        ("-o a.csv --cophenetic a.csv", "will not be written over"),
        ("-o ~nobody-at-all/a.csv", "no such folder"),
        ("--distances --scale", "--scale applies to a table"),
        ("--distances --metric bray", "--metric applies to a table"),
    ],
)
def test_mistakes_are_found_before_any_work(run, options, message):
    assert message in run(f"hclust x.csv {options}").err
