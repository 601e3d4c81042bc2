"""The help lists every command and option under a heading."""

import re
from pathlib import Path

import click
import pytest

from pyhclust.cli._main import commands


@pytest.mark.parametrize("name", commands.commands)
def test_every_option_is_under_a_heading(run, name):
    printed = run(f"{name} --help").out
    for option in commands.commands[name].params:
        if isinstance(option, click.Option):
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


def test_the_example_in_the_manual_runs(run):
    page = (Path(__file__).parents[2] / "docs/commands.md").read_text("utf-8")
    *_, last = map(run, re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1].splitlines())
    assert last.table["group"].value_counts().sort_index().tolist() == [7, 12, 19, 12]
    assert Path("tree.png").read_bytes().startswith(b"\x89PNG")
