"""Each row of docs/from-r.md is run in R and in Python, and the values are compared."""

import json
import re
import warnings
from contextlib import chdir
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pyhclust as ph

PAGE = (Path(__file__).parents[2] / "docs/from-r.md").read_text("utf-8")
ROWS = re.findall(r"^\| (`.*?) \| (`.*) \|$", PAGE.partition("## Arguments with")[0], re.MULTILINE)
PAIRS = [
    (*pair, re.search(r", to (\d+) digits$", row[1]))
    for row in ROWS
    for pair in zip(*(re.findall("`(.*?)`", cell) for cell in row), strict=True)
]
# Debian has none of these. test_mdendro.py, test_nbclust.py and papers/test_clarke.py test them.
NOT_IN_R = ("mdendro::", "clustsig::", "NbClust::")


@pytest.fixture(scope="module")
def in_r(rscript):
    calls = (
        f"show({number}, {json.dumps(code)})"
        for number, (code, *_) in enumerate(PAIRS)
        if not code.startswith(NOT_IN_R)
    )
    printed = rscript("\n".join([Path(__file__).with_name("from_r.R").read_text(), *calls]))
    return {int(number): cells for number, *cells in (e.split("\t") for e in printed.splitlines())}


@pytest.fixture(scope="module")
def in_python(tmp_path_factory):
    names, values = {"counts": ph.datasets.load("USArrests")}, []
    with chdir(tmp_path_factory.mktemp("from_r")), warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*converge")  # as k-means does in R too
        warnings.filterwarnings("ignore", "No rotation")  # of which R says nothing
        exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
        for _, code, _ in PAIRS:
            name, call = re.fullmatch(r"(?:(\w+) = )?(.*)", code).groups()
            values.append(names.setdefault(name, eval(call, names)) if name else eval(call, names))
            plt.close("all")
    return values


def contents(value, is_dendrogram):
    """As `contents` in from_r.R. A plot and a file that was written have none."""
    match value:
        case ph.Tree() if is_dendrogram:
            return list(value.labels[value.leaves])
        case ph.Tree():
            tree = ph.as_hclust(value)
            return [*tree.merge.ravel("F"), *tree.height, *tree.order]
        case ph.KMeans():
            return [*value.cluster, *contents(value.centers, False)]
        case ph.ClusGap() | ph.Pvclust():
            return contents(value.table if isinstance(value, ph.ClusGap) else value.count, False)
        case ph.Heatmap():
            return list(value.row_order + 1)
        case ph.Dist():
            return list(value.values)
        case list():
            return [each for part in value for each in contents(part, is_dendrogram)]
    cells = list(np.ravel(value.to_numpy() if isinstance(value, pd.DataFrame) else value, "F"))
    return [] if value is None or isinstance(cells[0], plt.Artist) else cells


@pytest.mark.parametrize("number", range(len(PAIRS)), ids=[code[:40] for code, *_ in PAIRS])
def test_both_columns_give_the_same(in_r, in_python, number):
    code, call, digits = PAIRS[number]
    if code.startswith(NOT_IN_R):
        assert isinstance(in_python[number], ph.Simprof | ph.Multidendrogram | ph.NbClust)
        return
    if (printed := "".join(in_r[number])).startswith("needs the R package"):
        pytest.skip(printed)
    ours = contents(in_python[number], is_dendrogram="as.dendrogram" in code)
    if not ours:
        assert re.search(r"plot|write_tree|to_csv", call)
        return
    theirs = in_r[number] if isinstance(ours[0], str) else list(map(float.fromhex, in_r[number]))
    if "newick" in call:
        (shape, ours), (their_shape, theirs) = map(shape_and_lengths, (*ours, *theirs))
        assert shape == their_shape
    assert ours == (pytest.approx(theirs, rel=10 ** -int(digits[1]), abs=0) if digits else theirs)


def shape_and_lengths(text):
    parts = re.split(r":([\d.]+)", text.replace("'", "").replace(" ", "_"))
    return parts[::2], list(map(float, parts[1::2]))
