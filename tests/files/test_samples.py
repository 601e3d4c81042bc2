"""Made-up files in the forms that other programs write. `expected.json` has their right results."""

import json
import re
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.files._source import read_bytes
from tests.equality import assert_equal

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_text("utf-8"))


def assert_is_as_expected(found, expected):
    if expected["reader"] == "read_tree":
        assert sorted(found.labels) == expected["labels_sorted"]
        assert sorted(found.height) == expected["heights_sorted"]
    elif expected["reader"] == "read_dist":
        assert (found.labels.tolist(), list(found)) == (expected["labels"], expected["values"])
    else:
        assert (found.index.tolist(), list(found)) == (expected["labels"], expected["columns"])
        cells = found.astype(object).where(found.notna(), None)
        assert cells.to_numpy().tolist() == expected["values"]


@pytest.mark.parametrize("name", EXPECTED)
def test_each_sample_gives_its_right_result(said, name):
    expected = EXPECTED[name]
    read, options = getattr(ph, expected["reader"]), expected["kwargs"]
    if "error_names" in expected:
        with pytest.raises(ph.InputError, match=expected["error_names"]):
            read(SAMPLES / name, **options)
        return
    if "warns" in expected:
        assert re.search(expected["warns"], said(read, SAMPLES / name, **options))
    assert_is_as_expected(read(SAMPLES / name, **options, **expected.get("advised", {})), expected)


@pytest.mark.parametrize("name", ["biom_numeric_ids.tsv", "cluster3.txt", "expression.gct"])
def test_a_known_format_needs_no_options(name):
    assert_is_as_expected(ph.read_table(SAMPLES / name), EXPECTED[name])


def test_the_advice_for_apes_tree_works(any_live_r, tmp_path):
    path, sample = str(tmp_path / "tree"), str(SAMPLES / "phylo.rds")
    any_live_r("x <- readRDS(sample); ape::write.tree(x, path); NULL", sample=sample, path=path)
    found = ph.compare(ph.read_tree(SAMPLES / "spaces_hclust.rds"), ph.read_tree(path))
    assert (found.same_topology, found.height_relation) == (True, "equal")


def test_apes_underscores_match_the_spaces_of_its_data():
    trees = [ph.read_tree(SAMPLES / name) for name in ("spaces_hclust.rds", "spaces_ape.nwk")]
    assert ph.compare(*trees).identical
    assert ph.compare(*trees[::-1]).identical
    assert ph.describe(trees[1], ph.cophenetic(trees[0]))["nmae"] == 0


def test_identify_takes_the_mixed_table():
    x = ph.read_table(SAMPLES / "mixed.csv")
    with pytest.warns(ph.InputWarning, match="only Gower"):
        assert ph.identify(x, tree=ph.hclust(ph.daisy(x)))["match"].any()


def test_a_logical_matrix_with_na_has_binary_distances():
    x = ph.read_table(SAMPLES / "logical_na.rds")
    assert_equal(
        ph.dist(x, "binary"),
        ph.dist(np.array(EXPECTED["logical_na.rds"]["values"], float), "binary"),
    )


def damaged(content, data):
    start = data.draw(st.integers(0, len(content)))
    stop = data.draw(st.integers(start, min(len(content), start + 40)))
    return data.draw(
        st.sampled_from(
            [
                content[:start],
                content[:start] + content[stop:],
                content[:stop] + content[start:],
                content[:start]
                + data.draw(st.binary(min_size=1, max_size=3))
                + content[start + 1 :],
                content[:start] + data.draw(st.sampled_from(MARKS)) + content[start:],
            ]
        )
    )


MARKS = [bytes([mark]) for mark in b"\n\t,;\"'#[]0-9 "]


@pytest.mark.slow
@pytest.mark.parametrize("name", EXPECTED)
@settings(max_examples=25)
@given(data=st.data())
def test_any_damage_gives_a_result_or_a_clear_error(saved, name, data):
    unpacked = data.draw(st.booleans())
    content = read_bytes(SAMPLES / name) if unpacked else (SAMPLES / name).read_bytes()
    path = saved(damaged(content, data))
    for read in (ph.read_table, ph.read_dist, ph.read_tree):
        with warnings.catch_warnings(action="ignore"), suppress(ph.InputError):
            assert repr(read(path))
