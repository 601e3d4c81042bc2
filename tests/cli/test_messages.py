"""A command's messages name its own options, and their advice works when it is followed."""

import ast
import re
from pathlib import Path

import pytest

import pyhclust as ph
from pyhclust.cli import _terms
from pyhclust.cli._main import commands
from pyhclust.messages._terms import Remedy

CONSTANT = ",a,b,c\nu,1,5,2\nv,2,5,9\nw,4,5,3\nx,7,7,7\n"


@pytest.mark.parametrize(
    ("line", "option"),
    [
        (
            "hclust x.csv --method ward.D",
            "--method ward.D2. This result is R's; --no-check-squaring",
        ),
        ("hclust x.csv --method ward.D2 --square", "leave out --square"),
        ("agnes x.csv --method flexible", "needs --par-method."),
        ("choose-k x.csv --up-to 90", "--up-to must be"),
        ("choose-k x.csv --gap 0", "--gap must be"),
        (
            "choose-k x.csv --nstart 5",
            "--nstart was ignored, since it applies only to --method k",
        ),
        ("hclust x.csv -k 90", "-k must be"),
        ("kmeans x.csv -k 99", "-k must be"),
        ("heatmap x.csv --row-k 99 -o x.png", "--row-k must be a whole number from 1 to 50"),
        ("heatmap x.csv --limits 2 1 -o x.png", "--limits must be"),
        ("hclust x.csv --dynamic hybrid --deep-split 9", "--deep-split must be"),
        ("hclust x.csv --metric minkowski -p 0", "is --metric maximum."),
        ("hclust x.csv --drop-rows par_method", "--drop-rows names 'par_method'"),
        ("hclust x.csv --drop k_max", "--drop names 'k_max'"),
        ("unctree x.csv --min-group-size 0", "--min-group-size must be"),
        ("divide x.csv --method pddp --seed-pairs 5", "--seed-pairs does not apply"),
        ("linktree x.csv --env x.csv --env-drop z", "x.csv: --env-drop names 'z'"),
        ("anosim x.csv --groups x.csv", "meant, or pick the groups with --group-column."),
        ("identify x.csv --groups x.csv", "Rename the two that are meant.\n"),
        ("heatmap x.csv -o x.png --col-metric zz", "Unknown --col-metric"),
        ("heatmap x.csv -o x.png --method centroid", "build the tree with hclust --square."),
        ("heatmap x.csv -o x.png --no-col-tree --col-metric cosine", "--col-metric was ignored"),
        ("simprof x.csv --linkage zz", "Unknown --linkage"),
        ("dendrite x.csv --up-to 50", "--up-to must be a whole number from 2 to 49, not 50"),
        ("multidendrogram x.csv --method single --square", "--square applies only"),
        ("hclust x.csv --metric gower --type zz factor", "--type names 'zz'"),
        ("hclust x.csv --sheet one", "--sheet was ignored"),
        ("hclust x.csv --no-halve", "warning: --no-halve was ignored"),
        ("hclust x.csv --metric pearson --na 236", "with --use pairwise.complete.obs."),
        ("pvclust x.csv --scale --scale-variables", "not both"),
    ],
)
def test_messages_name_options(run, line, option):
    run("dataset USArrests > x.csv")
    message = run(line).err
    assert option in message
    assert not re.search(r"in Python|\w\(|\w=", message)


@pytest.mark.parametrize("transpose", ["", "--transpose"])
@pytest.mark.parametrize("side", ["row", "column"])
def test_the_advice_to_drop_what_is_constant_works(run, transpose, side):
    is_a_row_of_the_file = (side == "row") != bool(transpose)
    table = CONSTANT if is_a_row_of_the_file else CONSTANT.replace("x,7,7,7", "x,7,5,7")
    line = f"heatmap - {transpose} --scale {side} -o x.png"
    label, option = re.search(
        r"'(\w)' has one value.* with (\S+)\.$", run(line, table).err
    ).groups()
    assert run(f"{line} {option} {label}", table).status == 0


@pytest.mark.parametrize(("transpose", "label"), [("", "v"), ("--transpose", "b")])
def test_the_advice_to_drop_what_is_missing_works(run, transpose, label):
    line, table = f"hclust - {transpose} --metric bray", CONSTANT.replace("v,2,5", "v,2,")
    option = re.search(r"with (\S+)\.$", run(line, table).err)[1]
    assert run(f"{line} {option} {label}", table).status == 0


def test_pvclust_can_standardise_before_it_transposes(run):
    x = ph.datasets.load("mtcars")[:8]
    found = run("pvclust - --transpose --scale-variables --nboot 5 --seed 1", x.to_csv()).table
    assert list(map(float, found["height"])) == list(
        ph.pvclust(ph.scale(x).T, nboot=5).hclust.height
    )


def test_every_remedy_has_a_wording_for_the_commands():
    assert set(_terms._REMEDIES) == set(Remedy)


def test_no_file_outside_the_commands_spells_a_flag():
    options = (option for command in commands.commands.values() for option in command.params)
    flags = {flag for each in options for flag in each.opts + each.secondary_opts if flag[0] == "-"}
    spelt = [
        (path.name, word)
        for path in Path(ph.__file__).parent.rglob("*.py")
        if "cli" not in path.parts
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
        for word in re.findall(r"(?<![\w-])--[a-z-]+", node.value)
        if word in flags
    ]
    assert spelt == []


def test_a_split_tree_of_distances_says_that_nothing_was_tested(run):
    found = run("dataset UScitiesD | unctree - --distances --alpha 0.5")
    assert "--alpha was ignored, since SIMPROF needs the table" in found.err
