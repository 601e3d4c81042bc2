import subprocess
import sys
from pathlib import Path

import pytest

import pyhclust as ph
from pyhclust.cli._main import commands
from tests.equality import assert_equal

ARRESTS = Path(ph.datasets.__file__).with_name("USArrests.csv")
WARD = "dataset USArrests | hclust - --method ward.D2 --scale"


def test_the_installed_command_prints_groups():
    options = ["--method", "ward.D2", "--scale", "-k", "4"]
    command = [Path(sys.executable).with_name("pyhclust"), "hclust", ARRESTS, *options]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    assert lines[:3] == ["label,group", "Alabama,1", "Alaska,2"]
    assert [sum(line.endswith(f",{k}") for line in lines) for k in (1, 2, 3, 4)] == [7, 12, 19, 12]


def test_the_merge_table_loses_no_bit(run):
    tree = ph.hclust(ph.dist(ph.scale(ph.datasets.load("USArrests"))), "ward.D2")
    table = run(WARD).table
    assert_equal(table[["left", "right"]].map(int), tree.merge)
    assert_equal(table["height"].map(float), tree.height)
    assert table.loc[0, ["left_label", "right_label"]].tolist() == ["Iowa", "New Hampshire"]


def test_points(run):
    assert run(f"{WARD} -k 4 --points") == run(f"{WARD} -k 4")
    assert "leave out --points" in run(f"{WARD} --points --metric manhattan").err


def test_cutting_at_a_height(run):
    assert run(f"{WARD} --height 5") == run(f"{WARD} -k 4")


def test_rows_without_labels_are_numbered_from_1(run):
    assert run("hclust - -k 2", "u,v\n0,0.5\n9,9\n1,1\n").out == "label,group\n1,1\n2,2\n3,1\n"


def test_labels_stay_text(run):
    text = ',u\n=1+1,0\n@a,1\n-5,2\n007,3\nNA,4\n"a,""b""",5\n'
    labels = ["=1+1", "@a", "-5", "007", "NA", 'a,"b"']
    assert run("hclust - -k 1 --raw-labels", text).table["label"].tolist() == labels
    assert run("hclust - -k 1", text).table["label"].tolist() == ["'=1+1", "'@a", *labels[2:]]


def test_squaring(run):
    line = "dataset USArrests | hclust - --method centroid"
    assert "warning: centroid applied its formula to unsquared" in run(line).err
    assert run(f"{line} --square").err == run(f"{line} --no-check-squaring").err == ""
    assert run(f"{line} --square").out != run(line).out


@pytest.mark.parametrize(
    ("line", "stdin", "message"),
    [
        ("hclust absent.csv", "", "Cannot read 'absent.csv'"),
        ("hclust .", "", "Cannot read '.'"),
        ("dataset iris | hclust -", "", "Column 'Species' is not numeric"),
        ("hclust -", ",u,v\na,1,NA\nb,NA,2\n", "rows 'a' and 'b' is missing"),
        ("hclust -", ",u\na,1\nb,2\nc,oops\n", "row 'c' holds 'oops'"),
        ("hclust -", ",u\na,1\n", "two objects"),
        ("hclust -", "", "empty"),
        ("hclust - --method c", "", "ambiguous"),
        (f"{WARD} -k 51", "", "from 1 to 50"),
        (f"{WARD} -k four", "", "'four' is not a valid integer"),
        (f"{WARD} -k 2 --height 3", "", "not both"),
        ("hclust", "", "Missing argument"),
    ],
)
def test_bad_input_gives_one_line(run, line, stdin, message):
    result = run(line, stdin)
    assert result.status != 0
    assert result.out == ""
    assert result.err.count("\n") == 1
    assert message in result.err


@pytest.mark.slow
@pytest.mark.parametrize("name", commands.commands)
def test_the_example_in_each_help_runs(run, name, request):
    example = run(f"{name} --help").out.split("Example:\n")[1].split("\n\n")[0]
    if "analysis.R" in example:
        request.getfixturevalue("live_r")
    assert f"pyhclust {name}" in example
    for line in example.replace("\\\n", " ").splitlines():
        result = run(" ".join(line.split()))
        assert (result.status, "pyhclust:" in result.err) == (0, False)


def test_the_advice_to_add_points_gives_the_same_groups(run, monkeypatch):
    run("dataset USArrests > x.csv")
    line = "hclust x.csv --metric pearson --method average -k 3"
    expected = run(line).out
    monkeypatch.setattr("pyhclust.runtime._memory._ALWAYS_FITS", 4000)
    monkeypatch.setattr("pyhclust.runtime._memory._available_bytes", lambda: 0)
    assert "hclust --points --method average --metric pearson gives this tree" in run(line).err
    assert run(f"{line} --points").out == expected
    assert "--points needs a --method, such as ward.D2" in run("hclust x.csv --points").err
