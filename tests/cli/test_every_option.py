"""Every option of every command gives what the matching Python call gives, and not the default.

The options come from click, so a new one fails here until it has a case. `in_python.py` has the
Python calls, and says what the settings of a case mean.
"""

import csv
import io
import math
import shutil
import warnings
from functools import partial
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from pyhclust.cli._help import READING
from pyhclust.cli._main import commands
from tests.cli.in_python import IN_PYTHON, dist, settings
from tests.sweeps import long

pytestmark = pytest.mark.slow


class Case(NamedTuple):
    words: str
    python: dict
    beside: "Case | None"  # what the option needs in order to have an effect

    @property
    def layers(self):
        return [*(self.beside.layers if self.beside else ()), self]


def case(words, beside=None, **python):
    return Case(words, python, beside)


def call(words, beside=None, **arguments):
    return case(words, beside, call=arguments)


def looks(words, beside, **arguments):
    return case(words, beside, looks=arguments)


def read(words, file, **arguments):
    return case(words, case("", file=file), read=arguments)


def metric(words, name, measure, beside=None):
    return case(words, beside, metric=name, measure=measure)


def further(words, name, reader):
    return case(words, further={name: (reader, words.split()[-1])})


SAMPLES = np.random.RandomState(3).poisson(
    np.repeat([[9, 1, 4, 2, 6, 1], [2, 5, 1, 7, 4, 3]], 7, 0)
)
X = pd.DataFrame(SAMPLES * 1.0, [f"s{i}" for i in range(14)], list("abcdef"))


def write_main_files(folder):
    """Most hold X in a way that takes an option to read."""
    text, square = X.to_csv(), ph.dist(X, "canberra").to_frame()
    gappy = X.mask(np.eye(14, 6, dtype=bool) & (X.columns < "c"))
    pairs = square.stack().reset_index().set_axis(["a", "b", "one"], axis=1).query("a < b")
    rows = [row[: i + 1] for i, row in enumerate(square.to_numpy() + 1)]
    texts = {
        "x.csv": text,
        "order.txt": "\n".join(X.index[ph.diana(X).leaves]),
        "noise.csv": pd.DataFrame(
            np.random.RandomState(3).randint(1, 5, (40, 6)), columns=X.columns
        ).to_csv(),
        "wide.csv": X.T.to_csv(),
        "gaps.csv": gappy.to_csv(),
        "coded.csv": gappy.to_csv(na_rep="-9"),
        "last.csv": X.assign(name=X.index, id=X.index + "x").to_csv(index=False),
        "id.csv": X.rename(columns={"a": "id"}).to_csv(index=False),
        "years.csv": X.set_axis(range(2001, 2007), axis=1).to_csv(index=False),
        "extra.csv": text + "other,1,2,3,4,5,60\n",
        "titled.csv": "a,b,c,d,e,f,g\nrun,1,2,3,4,5,60\n" + text,
        "hash.csv": text + "# s,1,2,3,4,5,60\n",
        "bangs.csv": text.replace(",", "!"),
        "thousands.csv": (X % 9 + 1.001).to_csv(sep=";", decimal=",", float_format="%.3f"),
        "formula.csv": X.rename(index={"s0": "=s0"}, columns={"a": "=a"}).to_csv(),
        "square.csv": square.to_csv(),
        "alike.csv": (1 - square / 10).to_csv(),
        "pairs.csv": pairs.assign(other=1 / pairs["one"]).to_csv(index=False),
        "triangle.txt": "".join(" ".join(map(str, row)) + "\n" for row in rows),
    }
    for name, content in texts.items():
        (folder / name).write_text(content)
    (folder / "cyrillic.csv").write_text(text.replace(",a,", ",Москва,"), "cp1251")
    with pd.ExcelWriter(folder / "book.xlsx") as book:
        X.iloc[:5].to_excel(book, sheet_name="few")
        X.to_excel(book, sheet_name="all")
    pd.DataFrame({"kind": list("uuvvww")}, X.columns).to_csv(folder / "columns.csv")
    ph.write_tree(ph.hclust(ph.dist(X.T, "canberra")), folder / "columns.json")


def write_further_files(d):
    random, n, labels = np.random.RandomState(0), d.size, d.labels
    sheet = pd.DataFrame({"group": random.randint(1, 3, n), "half": np.arange(n) // 7}, labels)
    env = pd.DataFrame(random.rand(n, 3).round(2), labels, ["depth", "salt", "mud"])
    sheet.to_csv("sheet.csv", index_label="label", quoting=csv.QUOTE_NONNUMERIC)
    sheet["half"].to_csv("halves.csv")
    env.to_csv("env.csv", index_label="", quoting=csv.QUOTE_NONNUMERIC)
    env.iloc[::-1].set_axis(labels).to_csv("other.csv")
    env.assign(name=labels[::-1]).to_csv("two.csv", index_label="site")
    for name, method in {"a.json": "single", "b.json": "complete"}.items():
        ph.write_tree(ph.hclust(d, method), name)


# What each command is always given. A later option takes the place of an earlier one.
TESTED = call("--seed 1 --permutations 49", seed=1, permutations=49)
SPLIT = case("--show splits", TESTED, show=True)
ALWAYS = {
    "agglomerate": call("--method dunn", method="dunn"),
    "anosim": case("--groups sheet.csv", groups="sheet.csv", column="group"),
    "choose-k": call("--up-to 4", k_max=4),
    "compare": case("", trees=["a.json", "b.json"]),
    "divide": call("--method average", method="average"),
    "heatmap": case("-o figure.png", to="figure.png"),
    "identify": call("--heights 12.3", heights=["12.3"]),
    "kmeans": call("-k 6 --seed 1", centers=6, seed=1),
    "krcluster": call("--restarts 2 --alpha 0.7", TESTED, restarts=2, alpha=0.7),
    "linktree": case("--env env.csv", SPLIT, env={"path": "env.csv"}),
    "pam": case("--show clusters", call("-k 6", k=6), show=True),
    "consensus": call("--up-to 3 --reps 30 --seed 1", max_k=3, reps=30, seed=1),
    "pvclust": call("--nboot 5 --seed 1", nboot=5, seed=1),
    "simprof": TESTED,
    "ties": case(
        "--show partitions",
        call("-k 8 --seed 1 --permutations 2", k=8, seed=1, permutations=2),
        show=True,
    ),
    "unctree": call("--restarts 9", SPLIT, restarts=9),
}

DISTANCES = case("--distances", case("", file="square.csv"), read_dist={})
IMAGE = case("--plot figure.png", to="figure.png")
TREE_IMAGE = case("-o figure.png", to="figure.png")
CUT = case("-k 3", cut={"k": 3})
DYNAMIC = case("--dynamic hybrid --min-cluster-size 2", dynamic={"min_cluster_size": 2})
GOWER = metric("--metric gower", "gower", partial(ph.daisy, metric="gower"))
LINKED = call("--linkage average", linkage="average")
K_MEANS = call("--method kmeans", method="kmeans", seed=123)
SAMPLED = call("--seed-pairs 1 --seed 1", seed_pairs=1, seed=1)
GROUPS = case("--show groups", show=None)
REPORT = case("--show report", show=None)
UNTESTED = call("--no-simprof", simprof=False)


def rounding(seed):
    return case("--sample-kind Rounding", stream=partial(ph.RRandom, seed, "Rounding"))


# By the option's first flag, and then by "command flag" where a command has a case of its own.
CASES = {
    # Reading FILE
    "--table": case("--table", case("", file="square.csv")),
    "--distances": DISTANCES,
    "--similarities": case(
        "--similarities", case("", file="alike.csv"), read_dist={"similarities": True}
    ),
    "--transpose": case("--transpose", case("", file="wide.csv"), prepare=lambda x: x.T),
    "--labels": read("--labels id --drop name", "last.csv", labels="id", drop="name"),
    "--no-labels": read("--no-labels", "id.csv", labels=False),
    "--drop": read("--drop b", "x.csv", drop="b"),
    "--drop-rows": read("--drop-rows other", "extra.csv", drop_rows="other"),
    "--drop-lines": read("--drop-lines 16", "extra.csv", drop_lines=16),
    "--skip": read("--skip 2", "titled.csv", skip=2),
    "--comments": read("--no-comments", "hash.csv", comments=False),
    "--value": case(
        "--value other", case("", DISTANCES, file="pairs.csv"), read_dist={"value": "other"}
    ),
    "--header": read("--header", "years.csv", header=True),
    "--diagonal": case(
        "--diagonal", case("", DISTANCES, file="triangle.txt"), read_dist={"diagonal": True}
    ),
    "--sep": read("--sep !", "bangs.csv", sep="!"),
    "--decimal": read("--decimal ,", "thousands.csv", decimal=","),
    "--na": read("--na -9", "coded.csv", na="-9"),
    "--encoding": read("--encoding cp1251", "cyrillic.csv", encoding="cp1251"),
    "--sheet": read("--sheet all", "book.xlsx", sheet="all"),
    # Comparing the objects
    "--transform": case("--transform log", prepare=lambda x: x.map(math.log1p)),
    "--scale": case("--scale", prepare=ph.scale),
    "--metric": metric("--metric manhattan", "manhattan", partial(ph.dist, method="manhattan")),
    "-p": metric(
        "-p 5", "minkowski", partial(ph.dist, method="minkowski", p=5), case("--metric minkowski")
    ),
    "--binary": metric(
        "--binary", "binary bray", partial(ph.vegdist, binary=True), case("--metric bray")
    ),
    "--use": metric(
        "--use complete.obs",
        "pearson",
        partial(ph.dist, method="pearson", use="complete.obs"),
        case("--metric pearson", file="gaps.csv"),
    ),
    "--type": metric(
        "--type a factor", "gower", partial(ph.daisy, metric="gower", type={"factor": "a"}), GOWER
    ),
    "--weights": metric(
        "--weights c 9",
        "gower",
        partial(ph.daisy, metric="gower", weights=[1, 1, 9, 1, 1, 1]),
        GOWER,
    ),
    "--stand": call("--stand", stand=True),
    # Cutting, saving and drawing a tree
    "-k": CUT,
    "--height": case("--height 7", cut={"h": 7}),
    "--left-to-right": case(
        "--left-to-right", case("-k 9", cut={"k": 9}), cut={"left_to_right": True}
    ),
    "--dynamic": case("--dynamic tree", DYNAMIC, dynamic={"method": "tree"}),
    "--min-cluster-size": case("--min-cluster-size 8", DYNAMIC, dynamic={"min_cluster_size": 8}),
    "--deep-split": case("--deep-split 4", DYNAMIC, dynamic={"deep_split": 4}),
    "-o": case("-o tree.json", to="tree.json"),
    "--cophenetic": case("--cophenetic cophenetic.csv", to="cophenetic.csv"),
    "--halve": case("--no-halve", case("-o tree.nwk", to="tree.nwk"), write={"halve": False}),
    "--raw-labels": case("--raw-labels", case("", file="formula.csv")),
    "--plot": IMAGE,
    "--banner": case("--banner banner.png", to="banner.png"),
    "--figsize": looks("--figsize 5 4", IMAGE, figsize=(5, 4)),
    "--hide-labels": looks("--hide-labels", IMAGE, labels=False),
    "--orientation": looks("--orientation left", TREE_IMAGE, orientation="left"),
    "--hang": looks("--hang 0.1", TREE_IMAGE, hang=0.1),
    "--truncate": looks("--truncate 4", TREE_IMAGE, truncate=4),
    "--boxes": looks("--boxes", case("-k 3", TREE_IMAGE, cut={"k": 3}), boxes=True),
    # The methods
    "--method": call("--method single", method="single"),
    "--square": case("--square", measure=lambda x: ph.dist(x) ** 2),
    "--no-check-squaring": call(
        "--no-check-squaring", call("--method ward.D", method="ward.D"), check_squaring=False
    ),
    "--points": case("--points", call("--method centroid", method="centroid"), show="from points"),
    "--seed": call("--seed 2", seed=2),
    "--sample-kind": rounding(1),
    "--nstart": call("--nstart 20", nstart=20),
    "--iter-max": call("--iter-max 1", call("--algorithm Lloyd", algorithm="Lloyd"), iter_max=1),
    "--algorithm": call("--algorithm MacQueen", algorithm="MacQueen"),
    "--gap": call("--gap 3", b=3),
    "--nbclust": case("--nbclust", show="all"),
    "--nbclust-index": case("--nbclust-index ch,dunn", show=["ch", "dunn"]),
    "--nboot": call("--nboot 7", nboot=7),
    "--scale-variables": case("--scale-variables", prepare=lambda x: ph.scale(x.T).T),
    "--seed-pairs": call("--seed-pairs 1", call("--seed 1", seed=1), seed_pairs=1),
    "--singleton-width": call(
        "--singleton-width 0", call("--method silhouette", method="silhouette"), singleton_width=0
    ),
    "--digits": call("--digits 0", digits=0),
    "--weighted": call("--weighted", weighted=True),
    "--describe": case("--describe", show=True),
    "--rotate": looks("--no-rotate", IMAGE, rotate=False),
    "agnes --par-method": call(
        "--par-method 0.7", call("--method flexible", method="flexible"), par_method=0.7
    ),
    "anosim --groups": case("--groups halves.csv", groups="halves.csv", column="half"),
    "anosim --group-column": case("--group-column half", column="half"),
    "choose-k --up-to": call("--up-to 5", k_max=5),
    "choose-k --seed": call("--seed 2", K_MEANS, seed=2),
    "choose-k --sample-kind": rounding(123)._replace(beside=K_MEANS),
    "choose-k --nstart": call("--nstart 20", K_MEANS, nstart=20),
    "choose-k --iter-max": call("--iter-max 1", K_MEANS, iter_max=1),
    "dendrite --up-to": call("--up-to 4", k=[2, 3, 4]),
    "dendrite -k": call("-k 3", k=3),
    "dendrite --show": case("--show edges", show=True),
    "divide --seed": call("--seed 2", SAMPLED, seed=2),
    "identify --heights": call("--heights 9.1,8", heights=["9.1", "8"]),
    "identify --order": further(
        "--order order.txt", "order", lambda path: Path(path).read_text().split()
    ),
    "identify --tolerance": call("--tolerance 1", tolerance=1),
    "identify --transforms": call("--transforms none,total", transforms=["none", "total"]),
    "identify --metrics": call("--metrics bray,kendall", metrics=["bray", "kendall"]),
    "identify --groups": further(
        "--groups halves.csv", "groups", lambda p: ph.read_table(p)["half"]
    ),
    "identify --tree": further("--tree a.json", "tree", ph.read_tree),
    "kmeans -k": call("-k 2", centers=2),
    "kmeans --show": case("--show centers", show=True),
    "multidendrogram --par-method": call(
        "--par-method 3", call("--method versatile", method="versatile"), par_method=3
    ),
    "multidendrogram --square": call(
        "--no-square", call("--method ward", method="ward"), square=False
    ),
    "pam -k": call("-k 2", k=2),
    "pam --show": GROUPS,
    "pam --nstart": call("--nstart 1", call("--seed 1", seed=1), nstart=1),
    "pam --seed": call("--seed 3", call("--nstart 1 --seed 1", nstart=1, seed=1), seed=3),
    "pam --sample-kind": rounding(1)._replace(beside=call("--nstart 1 --seed 1", nstart=1)),
    "consensus --method": call("--method pam", cluster_alg="pam"),
    "consensus --final-method": call("--final-method ward.D -k 3", final_linkage="ward.D", k=3),
    "consensus --metric": call("--metric maximum", distance="maximum"),
    "consensus --up-to": call("--up-to 4", max_k=4),
    "consensus -k": call("-k 2", k=2),
    "consensus --reps": call("--reps 7", reps=7),
    "consensus --p-item": call("--p-item 0.9", p_item=0.9),
    "consensus --p-feature": call("--p-feature 0.6", p_feature=0.6),
    "pvclust --method": call("--method single", method_hclust="single"),
    "pvclust --metric": call("--metric manhattan", method_dist="manhattan"),
    "pvclust --use": call("--use complete.obs", case("", file="gaps.csv"), use_cor="complete.obs"),
    "pvclust --alpha": call("--alpha 0.5", alpha=0.5),
    "rank --seed": call("--seed 2", SAMPLED, seed=2),
    "ties -k": call("-k 3", k=3),
    "ties --permutations": call("--permutations 9", call("-k 3", k=3), permutations=9),
    "ties --show": REPORT,
    # PRIMER
    "--permutations": call("--permutations 19", permutations=19),
    "--alpha": call("--alpha 0.8", alpha=0.8),
    "--restarts": call("--restarts 1", restarts=1),
    "--min-group-size": call("--min-group-size 3", min_group_size=3),
    "--min-split-size": call("--min-split-size 8", min_split_size=8),
    "--min-r": call("--min-r 0.2", min_r=0.2),
    "--simprof": UNTESTED,
    "--go-on": call("--stop", go_on=False),
    "--heights": call("--heights A%", heights="A%"),
    "--show": GROUPS,
    "--linkage": LINKED,
    "--env": case("--env other.csv", env={"path": "other.csv"}),
    "--env-drop": case("--env-drop salt", env={"drop": "salt"}),
    "--env-labels": case(
        "--env-labels name --env-drop site",
        case("--env two.csv", env={"path": "two.csv"}),
        env={"labels": "name", "drop": "site"},
    ),
    "unctree --min-r": call("--min-r 0.9", min_r=0.9),
    "krcluster --alpha": call("--alpha 0.05", alpha=0.05),
    "agglomerate --deep-split": case(
        "--deep-split 4",
        case("--method average", DYNAMIC, call={"method": "average"}),
        dynamic={"deep_split": 4},
    ),
    "krcluster --permutations": call("--permutations 2", permutations=2),
    "krcluster -k": call("-k 4", k=4),
    "simprof --tree": call("--tree a.json", tree="a.json"),
    "simprof --show": case("--show tests", LINKED, show=True),
    # The heatmap
    "heatmap -o": case("-o other.png", to="other.png"),
    "heatmap --scale": call("--scale row", scale="row"),
    "--like": call("--like heatmap.2", like="heatmap.2"),
    "--col-metric": call("--col-metric maximum", col_metric="maximum"),
    "--check-squaring": call(
        "--no-check-squaring", call("--method ward.D", method="ward.D"), check_squaring=False
    ),
    "--row-k": call("--row-k 3", row_k=3),
    "--col-k": call("--col-k 2", col_k=2),
    "--row-tree": further("--row-tree a.json", "row_tree", ph.read_tree),
    "--col-tree": further("--col-tree columns.json", "col_tree", ph.read_tree),
    "--no-row-tree": call("--no-row-tree", row_tree=False),
    "--no-col-tree": call("--no-col-tree", col_tree=False),
    "--row-annotations": further("--row-annotations env.csv", "row_annotations", ph.read_table),
    "--col-annotations": further("--col-annotations columns.csv", "col_annotations", ph.read_table),
    "--row-split": case(
        "--row-split half",
        further("--row-annotations halves.csv", "row_annotations", ph.read_table),
        call={"row_split": [0] * 7 + [1] * 7},
    ),
    "--col-split": call("--col-split 2", col_split=2),
    "--cell-text": call("--cell-text", cell_text=True),
    "--cell-format": call("--cell-format %d", cell_text="{:.0f}"),
    "--mark-rows": call("--mark-rows s0 --mark-rows s1", row_labels=["s0", "s1"] + [""] * 12),
    "--cmap": call("--cmap navy,white", cmap=["navy", "white"]),
    "--limits": call("--limits 2 5", limits=(2, 5)),
    "--title": call("--title Sites", title="Sites"),
    "--legend-title": call("--legend-title Count", legend_title="Count"),
    "--hide-row-labels": call("--hide-row-labels", row_labels=False),
    "--hide-col-labels": call("--hide-col-labels", col_labels=False),
    "heatmap --show": case("--show columns", show=True),
}
# What a command needs beside some of the shared options, for them to have an effect.
_OF_A_TREE = "-o --cophenetic --halve --orientation --hang --truncate --boxes --raw-labels --alpha"
_OF_DISTANCES = "--distances --similarities --value --diagonal"
_OF_METRICS = "-p --use --type --weights"
NOISE = case("", file="noise.csv")  # with ties, and with many local optima
MANHATTAN = metric("--metric manhattan", "manhattan", partial(ph.dist, method="manhattan"))
BESIDE = {
    "compare": {"--weights": NOISE},
    "choose-k": {"--nstart": NOISE},
    "consensus": {
        "--raw-labels": call("-k 3", k=3),
        "--method --p-item": NOISE,
        "--na": call("--metric euclidean", distance="euclidean"),
    },
    "kmeans": {"--iter-max": NOISE},
    "dendrite": {"--raw-labels": call("-k 3", k=3)},
    "krcluster": {
        f"{_OF_DISTANCES} {_OF_METRICS}": call("-k 3", k=3),
        "--scale": MANHATTAN,
    },
    "linktree": {_OF_METRICS: UNTESTED, "--scale": MANHATTAN, "--raw-labels": GROUPS},
    "simprof": {_OF_A_TREE: LINKED, "--scale": MANHATTAN},
    "ties": {"--seed --permutations --metric --scale --square -p": REPORT},
    "pam": {"--raw-labels": GROUPS},
    "unctree": {
        "--restarts": MANHATTAN._replace(beside=NOISE),
        _OF_METRICS: UNTESTED,
        "--scale": MANHATTAN,
        "--raw-labels": GROUPS,
    },
}
CASES |= {
    f"{name} --boxes": looks("--boxes", TREE_IMAGE, boxes=True)
    for name in ("linktree", "pvclust", "simprof", "unctree")
}
# The options that a command shares with others, but can never use.
REFUSED = {
    "anosim": "--na",
    "kmeans": f"{_OF_DISTANCES} {_OF_METRICS} --metric --binary --na",
    "krcluster": "--na",
    "linktree": "--na",
    "pvclust": _OF_DISTANCES,
    "simprof": f"{_OF_DISTANCES} {_OF_METRICS} --na",
    "unctree": "--na",
}
IGNORED = {
    "choose-k": "--hide-labels --raw-labels",
    "identify": "--raw-labels",
    "rank": "--raw-labels",
    "simprof": "--hide-labels",
}


def repeats_reading(name, option):
    is_refused = option.opts[0] in REFUSED.get(name, "").split()
    has_own_case = is_refused or name == "hclust" or f"{name} {option.opts[0]}" in CASES
    return getattr(option, "heading", None) == READING and not has_own_case


def options():
    """All commands read FILE through one class, so hclust stands for the others.

    tests/porting has the options of the commands that run scripts, and --profiles is tested below.
    """
    return [
        long(name, option.opts[0]) if repeats_reading(name, option) else (name, option.opts[0])
        for name, command in commands.commands.items()
        for option in command.params
        if isinstance(option, click.Option) and name not in ("record", "port")
        if option.name != "profiles"
    ]


@pytest.fixture(scope="module")
def main_files(tmp_path_factory):
    write_main_files(folder := tmp_path_factory.mktemp("files"))
    return folder


@pytest.mark.parametrize(("name", "flag"), options())
def test_an_option_does_what_the_python_call_does(run, main_files, name, flag):
    given = CASES.get(f"{name} {flag}") or CASES[flag]
    beside = [each for flags, each in BESIDE.get(name, {}).items() if flag in flags.split()]
    layers = [layer for each in (ALWAYS.get(name), *beside, given) if each for layer in each.layers]
    s = settings({"file": "x.csv"}, *(layer.python for layer in layers))
    shutil.copytree(main_files, ".", dirs_exist_ok=True)
    with warnings.catch_warnings(action="ignore"):
        write_further_files(dist(s))

    def outcome(layers):
        """What the command printed, and the bytes that it saved."""
        words = [name, *getattr(s, "trees", ()), s.file, *(layer.words for layer in layers)]
        return run(" ".join(words)), saved(s)

    (found, file), (default, default_file) = outcome(layers), outcome(layers[:-1])
    if flag in REFUSED.get(name, "").split():
        assert (found.status > 0, found.err.count("error:"), found.out) == (True, 1, "")
        return
    assert found.status == 0, found.err
    if flag in IGNORED.get(name, "").split():
        assert f"{flag} was ignored" in found.err
        return
    with warnings.catch_warnings(action="ignore"):
        expected = IN_PYTHON[name](s)
    assert_printed(found.out, expected)
    assert file == saved(s)
    if "squaring" in flag:
        assert (found.err, "ward.D got" in default.err) == ("", True)
    else:
        assert (without_times(found.out), file) != (without_times(default.out), default_file)


WITH_PROFILES = [
    name
    for name, command in commands.commands.items()
    if "profiles" in (option.name for option in command.params)
]
FOR_GROUPS = {"simprof": "--linkage average", "unctree": "", "linktree": "--env x.csv"}


@pytest.mark.parametrize("name", WITH_PROFILES)
def test_the_profiles_describe_the_printed_groups_in_the_files_own_values(run, main_files, name):
    shutil.copytree(main_files, ".", dirs_exist_ok=True)
    write_further_files(ph.dist(X))
    always = [each.words for each in ALWAYS[name].layers] if name in ALWAYS else []
    words = [each for each in always if "--show" not in each]
    words += [FOR_GROUPS.get(name, "-k 3"), "--transform log" * (name != "consensus")]
    file = "wide.csv" if name == "consensus" else "x.csv"
    found = run(" ".join([name, file, *words, "--profiles markers.csv"]))
    expected = ph.catdes(X, pd.read_csv(io.StringIO(found.out)).iloc[:, 1].to_numpy())
    assert_printed(Path("markers.csv").read_text(), expected)


def test_profiles_need_groups_and_a_table(run, main_files):
    shutil.copytree(main_files, ".", dirs_exist_ok=True)
    assert "--profiles was ignored" in run("hclust x.csv --profiles p.csv").err
    assert "needs a table" in run("hclust square.csv --distances -k 2 --profiles p.csv").err
    assert not Path("p.csv").exists()
    assert run("hclust formula.csv -k 2 --profiles p.csv").status == 0
    assert "'=a" in Path("p.csv").read_text()


def saved(s):
    """The content of the output file, which is then removed."""
    if s.to and (path := Path(s.to)).exists():
        content = path.read_bytes()
        path.unlink()
        return content
    return None


def without_times(printed):
    is_timed = "seconds" in printed.partition("\n")[0]
    return (
        pd.read_csv(io.StringIO(printed)).drop(columns="seconds").to_csv() if is_timed else printed
    )


def assert_printed(printed, expected):
    """`expected` has some or all of the printed columns."""
    if not isinstance(expected, pd.DataFrame):
        assert printed.strip() == (expected or "")
        return
    read = partial(pd.read_csv, dtype=str)
    found, wanted = read(io.StringIO(printed)), read(io.StringIO(expected.to_csv(index=False)))
    assert wanted.size > 0
    pd.testing.assert_frame_equal(found[wanted.columns], wanted)
