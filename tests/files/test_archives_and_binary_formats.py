"""Archives, typed files, and formats that are only named."""

import bz2
import gzip
import io
import json
import pickle
import re
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest
import scipy.io

import pyhclust as ph
from pyhclust.files.trees._json import to_json
from tests.equality import assert_equal
from tests.trees_of_every_type import BUILDERS

TABLE = pd.DataFrame({"u": [1.5, 3, 8], "v": [20.0, 7, 7]}, ["a", "b", "c"])
CSV = TABLE.to_csv().encode()


def written(write):
    write(content := io.BytesIO())
    return content.getvalue()


def zipped(members):
    def write(file):
        with zipfile.ZipFile(file, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return written(write)


def tarred(file):
    with tarfile.open(fileobj=file, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("table.csv"))


@pytest.mark.parametrize(
    "content",
    [
        bz2.compress(CSV, 1),
        zipped({"data/": "", "data/t.csv": CSV, "__MACOSX/._t.csv": "x"}),
        zipped({"t.csv.gz": gzip.compress(CSV)}),
        zipped({"t.xlsx": written(TABLE.to_excel)}),
        written(TABLE.to_parquet),
        written(TABLE.reset_index().to_feather),
    ],
    ids=["bzip2", "zip", "gzip in zip", "xlsx in zip", "parquet", "feather"],
)
def test_what_is_unpacked(saved, content):
    assert ph.read_table(saved(content)).to_dict() == TABLE.to_dict()


@pytest.mark.parametrize("read", [ph.read_table, ph.read_dist, ph.read_tree])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"\x89HDF\r\n\x1a\n\0\0", "AnnData.*read_h5ad"),
        (b"\x28\xb5\x2f\xfd\x04X", "zstd -d"),
        (gzip.compress(b"RDX3\nX\n\0\0\0\3"), "R workspace.*saveRDS"),
        (b"\xd0\xcf\x11\xe0\xa1", "old Excel.*xlsx or CSV"),
        (zipped({"a.csv": CSV, "b.csv": CSV}), "'a.csv', 'b.csv'. Unzip it"),
        (zipped({"mimetype": "", "content.xml": ""}), "OpenDocument.*xlsx or CSV"),
        (written(tarred), "tar archive"),
        (written(lambda file: np.save(file, TABLE)), "numpy.load"),
        (pickle.dumps(TABLE), "read_pickle"),
        (written(lambda file: scipy.io.savemat(file, {"x": TABLE.to_numpy()})), "MATLAB"),
        (written(lambda file: TABLE.to_stata(file, version=118)), "Stata"),
        (written(lambda file: scipy.io.mmwrite(file, TABLE.to_numpy())), "Matrix Market"),
        (b"<!DOCTYPE html>\n<html>", "web page"),
        (b">seq 1\n" + b"ACGT" * 9 + b"\n", "sequences"),
        (b"\xa7\0\xf3\x91\x07\xfe\x02", "not text"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_format_that_is_not_read_is_named(saved, read, content, message):
    with pytest.raises(ph.InputError, match=message):
        read(saved(content))


def test_the_calls_that_those_messages_give_work(saved):
    def advised(content):
        with pytest.raises(ph.InputError) as refusal:
            ph.read_table(path := saved(content, "x.h5ad"))
        return re.search(r"(?:run|with) ([a-z]\w+\.\S+?),? (?:and|in)", str(refusal.value))[1], path

    names = {"numpy": np, "pandas": pd, "scipy": scipy}
    for content in (written(lambda file: np.save(file, TABLE)), pickle.dumps(TABLE)):
        call, path = advised(content)
        assert_equal(ph.dist(eval(call, names)(path)), ph.dist(TABLE))
    call, path = advised(
        written(lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_array(TABLE)))
    )
    assert_equal(ph.dist(eval(call, names | {"path": path})), ph.dist(TABLE))


def test_a_gzip_that_outgrows_memory_is_not_called_damaged(saved, monkeypatch):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr(gzip.GzipFile, "read", exhausted)
    with pytest.raises(ph.InputError, match="bytes, is too large for memory once unpacked"):
        ph.read_table(saved(gzip.compress(CSV)))


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("data.frame(u = c(0.5, 1, 2), k = 3:1)", {"u": [0.5, 1, 2], "k": [3, 2, 1]}),
        (
            "data.frame(u = c(0.5, 1), m = I(diag(2)))",
            {"u": [0.5, 1], "m.1": [1, 0], "m.2": [0, 1]},
        ),
    ],
)
@pytest.mark.parametrize("how", ["ascii = TRUE", "version = 2", "compress = 'bzip2'"])
def test_rds_in_every_form(any_live_r, saved, code, expected, how):
    any_live_r(f"saveRDS({code}, path, {how})", path=str(path := saved("")))
    assert ph.read_table(path).to_dict("list") == expected


def test_rs_dates_and_other_objects_are_named(any_live_r, saved, said):
    def of(code, read=ph.read_table):
        any_live_r(f"saveRDS({code}, path)", path=str(path := saved("")))
        return said(read, path)

    assert "'t' is R's Date" in of("data.frame(u = c(0.5, 1), t = Sys.Date() + 0:1)")
    assert "R's dist, and not a data frame or a matrix. To cluster those" in of("dist(1:3)")
    assert "R's kmeans" in of("kmeans(cars, 2)")
    assert "R's Box" in of(
        "setClass('Box', representation(x = 'numeric'), where = globalenv())(x = 1)"
    )
    assert of("data.frame(a = c('p', 'p', 'q'), b = c('q', 'r', 'r'), d = 1:3)", ph.read_dist) == ""


def test_nexus_as_ape_writes_it(any_live_r, saved, said):
    tree = ph.hclust(ph.dist(ph.datasets.load("USArrests")))
    code = (
        "x <- ape::as.phylo(hclust(dist(USArrests))); ape::write.nexus(rep(c(x), n), file = path)"
    )
    any_live_r(code, n=1, path=str(path := saved("")))
    assert ph.compare(tree, ph.read_tree(path)).height_relation == "equal"
    any_live_r(code, n=2, path=str(path))
    advice = re.search(r"holds 2 trees.*In R, (.*) writes", said(ph.read_tree, path))[1]
    any_live_r(f"{advice}; NULL", path=str(path), out=str(out := saved("", "out")))
    assert ph.compare(tree, ph.read_tree(out)).same_topology


def test_identify_matches_newick_with_rounded_lengths(saved):
    d = ph.dist(ph.scale(ph.datasets.load("USArrests")))
    newick = ph.to_newick(ph.hclust(d, "average"))
    rounded = re.sub(r":([0-9.e-]+)", lambda found: f":{float(found[1]):.5f}", newick)
    found = ph.identify(d, tree=ph.read_tree(saved(rounded))).query("match")
    assert set(found["method"]) == {"average"}
    assert set(found["heights"]) == {"as is"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        *[("hclust", "squared", bad) for bad in ("no", 0, None)],
        *[("hclust", "similarities", "false"), ("hclust", "method", 3), ("hclust", "type", "Oak")],
        *[("hclust", "dist_method", []), ("hclust", "version", "1"), ("hclust", "version", True)],
        *[("hclust", "heights", ["1"] * 11), ("hclust", "merges", [["-1", -2]] * 11)],
        *[
            ("hclust", "labels", ["a"]),
            ("hclust", "labels", {"name": 0, "dtype": "str", "values": []}),
        ],
        *[("divide", "rounds", [0.5] * 11), ("multidendrogram", "bands", [-1])],
        *[("multidendrogram", key, "x") for key in ("digits", "par_method", "weighted", "square")],
        *[("unctree", "splits", bad) for bad in ({}, [], None)],
    ],
)
def test_a_stored_tree_with_a_wrong_value_names_its_key(saved, name, key, value):
    record = json.loads(to_json(BUILDERS[name]())) | {key: value}
    with pytest.raises(ph.InputError, match=f"its key '{key}'"):
        ph.read_tree(saved(json.dumps(record)))
