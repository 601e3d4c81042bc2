"""An option is obeyed, refused, or said to be ignored."""

from pathlib import Path

import numpy as np
import pytest

import pyhclust as ph
from tests.generated import communities

X = ph.datasets.load("USArrests")[:12]
TABLE = X.to_csv()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "idle"),
    [
        ("choose-k - --up-to 3 --plot k.png", "--hide-labels"),
        ("choose-k - --up-to 3", "--seed 1"),
        ("simprof - --seed 1", "--show tests"),
        ("simprof - --seed 1", "--alpha 0.5"),
        ("hclust - --points --method average --metric pearson", "--use complete.obs"),
        ("kmeans - -k 1", "--sample-kind Rounding"),
        ("pam - -k 2", "--seed 1"),
        ("pam - -k 2", "--figsize 3 3"),
        ("hclust -", "--left-to-right"),
        ("hclust -", "--no-check-squaring"),
        ("heatmap - -o h.png", "--no-check-squaring"),
        ("multidendrogram - --method single", "--weighted"),
        ("hclust - -k 2", "--boxes"),
        ("diana - -o tree.json", "--orientation top"),
    ],
)
def test_an_option_with_no_effect_gets_one_warning(run, line, idle):
    without, given = run(line, TABLE), run(f"{line} {idle}", TABLE)
    assert (given.status, given.out) == (0, without.out)
    assert "ignored" not in without.err
    assert given.err.count("ignored") == given.err.count(f"{idle.split()[0]} was ignored") == 1


@pytest.mark.parametrize(
    "line",
    [
        "hclust - -o tree.json -o tree.PNG --hang 0.1",
        "agnes - --banner banner.png --hide-labels",
        "kmeans - -k 2 --seed 1 --sample-kind Rounding --plot k.png --figsize 3 3",
        "choose-k - --up-to 3 --gap 2 --seed 1",
        "simprof - --linkage average --show tests --alpha 0.1",
    ],
)
def test_an_option_with_an_effect_gets_none(run, line):
    found = run(line, TABLE)
    assert (found.status, "ignored" in found.err) == (0, False)


def test_a_value_is_checked_even_where_it_has_no_effect(run):
    found = run("hclust - --points --method average --metric pearson --use nonsense", TABLE)
    assert found.status != 0
    assert "'nonsense'" in found.err


def test_heatmap_says_that_dissimilarities_need_no_metric():
    with pytest.warns(ph.InputWarning, match="metric and col_metric were ignored"):
        ph.heatmap(ph.dist(X), metric="manhattan")


@pytest.mark.parametrize("command", ["simprof", "unctree", "krcluster"])
def test_binary_does_not_take_a_missing_value_for_an_absence(run, command):
    x = communities().add_prefix("species ").astype(float)
    x.iloc[2, 1] = np.nan
    plain, binary = (run(f"{command} - --seed 1{flag}", x.to_csv()) for flag in ("", " --binary"))
    assert "missing" in plain.err
    assert binary == plain


def test_describe_keeps_the_files_when_the_cut_is_impossible(run):
    equal = "name,u,v\na,0,0\nb,0,1\nc,1,0\nd,1,1\n"
    for files in (["t.json"], ["u.html", "u.json"]):
        found = run(f"multidendrogram - --describe -k 3 -o {' -o '.join(files)}", equal)
        assert found.status != 0
        assert "The nearest cuts give 1 and 4" in found.err
        assert all(Path(each).exists() for each in files)
        assert list(ph.read_tree(files[-1]).labels) == list("abcd")


def test_the_gap_statistic_takes_another_metric(run):
    line = "choose-k - --method pam --metric manhattan --up-to 3 --gap 5 --seed 1"
    table = run(line, TABLE).table
    gaps = ph.clus_gap(X, "pam", 3, 5, seed=1, metric="manhattan").table["gap"]
    assert list(table["gap"].map(float)) == list(gaps)
    assert list(table["wss"].map(float)) == list(
        ph.choose_k(ph.dist(X, "manhattan"), "pam", 3)["wss"]
    )
    assert "Leave out --gap" in run(line.replace("manhattan", "minkowski -p 3"), TABLE).err


def test_the_advice_on_a_hybrid_cut_without_a_matrix_works(run):
    line = "hclust - --method ward.D2 --min-cluster-size 3 --dynamic"
    found = run(f"{line} hybrid --points", TABLE)
    assert "--dynamic tree was used. For the hybrid cut, leave out --points" in found.err
    assert found.out == run(f"{line} tree --points", TABLE).out
    assert [len(run(f"{line} {way}", TABLE).table) for way in ("tree --points", "hybrid")] == [
        12
    ] * 2


def test_compare_uses_the_options_for_file_only_with_a_file(run):
    run("hclust - -o a.json", TABLE)
    assert "--scale was ignored, since there is no FILE" in run("compare a.json a.json --scale").err
    assert run("compare a.json a.json - --scale", TABLE).err == ""


def test_a_person_is_told_which_file_was_read(run, monkeypatch):
    monkeypatch.setattr("pyhclust.cli.options._reading.is_watched", lambda: True)
    Path("x.csv").write_text(TABLE)
    assert run("hclust x.csv").err.endswith("(x.csv)\n")
    assert run("hclust -", TABLE).err.endswith("(standard input)\n")


def test_a_line_beyond_the_file_and_the_diagonal_of_a_square_are_warned_of(run):
    assert "names line 14, but the last is 13" in run("hclust - --drop-lines 14", TABLE).err
    square = ph.dist(X).to_frame().to_csv()
    assert "--diagonal was ignored" in run("hclust - --distances --diagonal", square).err
