"""The help has whole sentences under headings, and messages name options and not Python calls."""

import re
from pathlib import Path

import click
import pytest

from pyhclust.cli._main import commands


@pytest.mark.parametrize("name", commands.commands)
def test_every_option_is_a_sentence_under_a_heading(run, name):
    printed = run(f"{name} --help").out
    for option in commands.commands[name].params:
        if isinstance(option, click.Option):
            assert re.fullmatch(r"[A-Z](\S+ ){3,}\S+\.", option.help), option.name
            assert option.opts[0] in printed
    assert "Options:" not in printed


def test_the_headings_of_hclust(run):
    sections = dict(re.findall(r"^(\w[\w ]+):\n  (-\S+)", run("hclust --help").out, re.MULTILINE))
    assert sections == {
        "The method": "--method",
        "Comparing the objects": "--transform",
        "Cutting the tree": "-k",
        "Printing and saving": "--raw-labels",
        "The plot": "--figsize",
        "Reading FILE": "--table",
    }


def test_every_command_is_listed_with_its_whole_summary(run):
    printed = " ".join(run("--help").out.split())
    for name, command in commands.commands.items():
        assert f"{name} {command.help.splitlines()[0]}".replace("- ", "-") in printed.replace(
            "- ", "-"
        )


@pytest.mark.parametrize(
    ("line", "option"),
    [
        (
            "hclust x.csv --method ward.D",
            "use --method ward.D2. This result is R's; --no-check-squaring",
        ),
        ("hclust x.csv --method ward.D2 --square", "leave out --square"),
        ("agnes x.csv --method flexible", "needs --par-method."),
        ("choose-k x.csv --up-to 90", "--up-to must be"),
        ("choose-k x.csv --gap 0", "--gap must be"),
        ("hclust x.csv -k 90", "-k must be"),
        ("hclust x.csv --dynamic hybrid --deep-split 9", "--deep-split must be"),
        ("hclust x.csv --metric minkowski -p 0", "is --metric maximum."),
        ("hclust x.csv --drop-rows par_method", "--drop-rows names 'par_method'"),
        ("unctree x.csv --min-group-size 0", "--min-group-size must be"),
        ("divide x.csv --method pddp --seed-pairs 5", "--seed-pairs does not apply"),
    ],
)
def test_messages_name_options(run, line, option):
    run("dataset USArrests > x.csv")
    message = run(line).err
    assert option in message
    assert not re.search(r"in Python|\w\(|\w=", message)


def test_the_example_in_the_manual_runs(run):
    page = (Path(__file__).parents[2] / "docs/commands.md").read_text("utf-8")
    *_, last = map(run, re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1].splitlines())
    assert last.table["group"].value_counts().sort_index().tolist() == [7, 12, 19, 12]
    assert Path("tree.png").exists()
