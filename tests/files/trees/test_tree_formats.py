import json
import pickle
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.files.trees import _write_tree
from pyhclust.files.trees._json import to_json
from tests.equality import assert_equal, assert_same_tree
from tests.generated import any_dissimilarities
from tests.trees_of_every_type import BUILDERS, D, chain

SAMPLES = Path(__file__).parents[2] / "released" / "stored"


@pytest.fixture
def again(tmp_path):
    def write_and_read(tree, extension, **options):
        ph.write_tree(tree, tmp_path / f"tree{extension}", **options)
        return ph.read_tree(tmp_path / f"tree{extension}", **options)

    return write_and_read


@pytest.fixture
def read(tmp_path):
    def write_and_read(content):
        (tmp_path / "tree").write_bytes(content.encode() if isinstance(content, str) else content)
        return ph.read_tree(tmp_path / "tree")

    return write_and_read


@pytest.mark.parametrize("name", BUILDERS)
def test_trees_stored_in_version_1_open_whole(name):
    tree = ph.read_tree(SAMPLES / "1" / f"{name}.json")
    assert tree == BUILDERS[name]()
    assert (
        json.loads(to_json(tree))["merges"]
        == json.loads((SAMPLES / "1" / f"{name}.json").read_text("utf-8"))["merges"]
    )


def test_trees_pickled_in_version_1_open_whole():
    stored = pickle.loads((SAMPLES / "1" / "unlabelled.pickle").read_bytes())
    assert stored == [
        ph.hclust(D.values),
        *(f(D.values, diss=True) for f in (ph.agnes, ph.diana)),
        ph.multidendrogram(D.values),
    ]


@pytest.mark.slow
@given(
    d=any_dissimilarities(8, ["continuous", "grid", "negative", "last bits"]),
    build=st.sampled_from(
        [ph.hclust, ph.multidendrogram, lambda d: ph.agnes(d), lambda d: ph.diana(d)]
    ),
    labels=st.lists(
        st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=4),
        min_size=8,
        max_size=8,
        unique=True,
    ),
)
def test_every_format_round_trips(again, d, build, labels):
    n = ph.as_dist(d).size
    tree = build(ph.as_dist(d, labels[:n]))
    assert again(tree, ".json") == again(tree, ".rds") == tree
    assert_equal(ph.cophenetic(again(tree, ".csv")), ph.cophenetic(tree))
    for halve in (True, False):
        back = again(tree, ".nwk", halve=halve)
        assert back.labels.tolist() == tree.labels[tree.leaves].tolist()
        expected = ph.cophenetic(tree).to_frame().iloc[tree.leaves, tree.leaves]
        np.testing.assert_allclose(ph.cophenetic(back).to_frame(), expected, atol=1e-14)


@pytest.mark.parametrize(
    "labels",
    [
        pd.Index([3, 1, 2], name="id"),
        pd.Index([0.1, np.nan, 2.0]),
        pd.Index(["a", None, "NA"]),
        pd.Index([1, "1", (1, 2)]),
        pd.date_range("2020", periods=3, tz="UTC"),
        pd.period_range("2020-01", periods=3, freq="M"),
        pd.CategoricalIndex(["b", "a", "b"], ["b", "c", "a"], ordered=True),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)], names=["site", "year"]),
    ],
)
def test_json_keeps_the_type_of_labels(again, labels):
    tree = ph.hclust(ph.dist(pd.Series([0, 1, 5], labels)))
    back = again(tree, ".json").labels
    assert (back.equals(labels), back.dtype, back.names) == (True, labels.dtype, labels.names)


def test_labels_that_json_cannot_hold_are_refused(again):
    with pytest.raises(ph.InputError, match="cannot be saved exactly"):
        again(ph.hclust(ph.as_dist([1], [object(), 1j])), ".json")


@pytest.mark.slow
@pytest.mark.parametrize("extension", [".json", ".rds", ".nwk", ".csv"])
def test_a_chain_of_20000(again, tmp_path, extension):
    tree = chain(20_000)
    assert again(tree, extension) == tree
    ph.write_tree(tree, tmp_path / "tree.txt")
    assert (tmp_path / "tree.txt").stat().st_size < 10**7


def test_the_details(tmp_path):
    ph.write_tree(ph.multidendrogram(ph.dist([0, 1, 2, 7]), method="complete"), tmp_path / "a.txt")
    expected = "+ 4  [7, 7]\n  * 4\n  + 3  [1, 2]\n    * 1\n    * 2\n    * 3\n"
    assert (tmp_path / "a.txt").read_text("utf-8") == expected


@pytest.mark.parametrize("call", ["hclust(d)", "cluster::agnes(d)", "cluster::diana(d)"])
@pytest.mark.parametrize("compress", ["gzip", "bzip2", "xz", False])
def test_r_reads_what_we_write_and_we_what_r_writes(live_r, tmp_path, call, compress):
    ours, theirs = str(tmp_path / "ours.rds"), str(tmp_path / "theirs.rds")
    tree = getattr(ph, call.removeprefix("cluster::").removesuffix("(d)"))(D)
    ph.write_tree(tree, ours)
    in_r = live_r(
        f"""d <- structure(condensed(d), Labels = labels); saveRDS({call}, theirs, compress = how)
        read <- as.hclust(readRDS(ours))
        c(hclust_fields(read), same = identical(cutree(read, 3), cutree(as.hclust({call}), 3)))""",
        **{"d": D, "labels": D.labels, "ours": ours, "theirs": theirs, "how": compress},
    )
    assert_same_tree(ph.as_hclust(tree), in_r)
    assert in_r["same"][0]
    assert ph.read_tree(theirs) == replace(tree, dist_method=None)


def test_ape_reads_what_we_write_and_we_what_ape_writes(live_r, read):
    x = ph.datasets.load("USArrests").rename(lambda name: name.replace(" ", "_"))
    tree = ph.hclust(ph.dist(x), "average")
    in_r = live_r(
        """list(u = c(as.dist(cophenetic(ape::read.tree(text = text))[rownames(x), rownames(x)])),
                text = ape::write.tree(ape::as.phylo(hclust(dist(x), "average"))))""",
        x=x,
        text=ph.to_newick(tree),
    )
    np.testing.assert_allclose(in_r["u"], ph.cophenetic(tree), rtol=1e-14)
    assert ph.compare(tree, read(in_r["text"][0])).same_topology
    awkward = ph.to_newick(ph.hclust(ph.as_dist([1, 2, 3], ["a b", "c,(d)", "e:f"])))
    tips = live_r("ape::read.tree(text = text)$tip.label", text=awkward)
    assert sorted(tip.strip("'") for tip in tips) == ["a b", "c,(d)", "e:f"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("(a:1,(b:1,c:1):1);", "not a dendrogram"),
        ("(a:1,b:1.002);", "not a dendrogram"),
        ("(a:1,b);", "some have none"),
        ("(a:1,b:1", "stops before"),
        ("(a:1,b:x);", "broken at character 7"),
        ("(a:1,b:1);(a:1,b:1);", "goes on after"),
        ("((a:1):1,b:2);", "fewer than two children"),
        ('{"format": "pyhclust-tree", "version": 2}', "version 2.*newer"),
        ('{"format": "pyhclust-tree", "version": 1}', "damaged"),
        ('{"name": "a"}', "not a tree that pyhclust wrote"),
        (b"\x1f\x8b\x08broken", "compressed file is damaged"),
    ],
)
def test_broken_files(read, content, message):
    with pytest.raises(ph.InputError, match=message):
        read(content)


@given(extension=st.sampled_from([".json", ".nwk", ".csv"]), data=st.data())
def test_any_damage_is_read_or_refused(tmp_path, read, extension, data):
    ph.write_tree(ph.multidendrogram(ph.dist([0, 1, 2, 7])), path := tmp_path / f"whole{extension}")
    text = path.read_text("utf-8")
    start = data.draw(st.integers(0, len(text)))
    patch = data.draw(st.text('0123-.,:;()[]{}"e\n', max_size=3))
    with (
        warnings.catch_warnings(action="ignore", category=ph.InputWarning),
        suppress(ph.InputError),
    ):
        tree = read(text[:start] + patch + text[start + data.draw(st.integers(0, 4)) :])
        assert sorted(tree.leaves) == list(range(len(tree.leaves)))


@pytest.mark.parametrize("failure", [KeyboardInterrupt, OSError(28, "No space left on device")])
def test_a_failed_write_leaves_the_file_as_it_was(tmp_path, monkeypatch, failure):
    def half_of_it(tree):
        yield "half"
        raise failure

    (path := tmp_path / "tree.txt").write_text("before")
    monkeypatch.setattr(_write_tree, "detail_lines", half_of_it)
    with pytest.raises((KeyboardInterrupt, ph.InputError)):
        ph.write_tree(ph.hclust(D), path)
    assert (path.read_text("utf-8"), list(tmp_path.iterdir())) == ("before", [path])


def test_objects_without_labels_find_their_places_after_newick(again):
    tree = ph.hclust(D.values)
    back = again(tree, ".nwk")
    assert ph.compare(tree, back).same_topology
    assert ph.compare(back, tree).same_topology
    np.testing.assert_allclose(ph.describe(back, D.values), ph.describe(tree, D.values))


def test_similarities_and_unsplit_groups_survive_other_formats(again):
    assert again(BUILDERS["similarities"](), ".csv").type_prox == "similarity"
    assert again(BUILDERS["divide"](), ".rds") == BUILDERS["divide"]()


@pytest.mark.parametrize("label", ["|0", ";", "a\tb"])
def test_a_label_cannot_change_the_separator_of_a_merge_table(again, label):
    tree = ph.hclust(ph.as_dist([1, 2, 3], [label, label + "1", label + "2"]))
    assert again(tree, ".csv").labels.equals(tree.labels)


@pytest.mark.parametrize(
    "write",
    [
        "write.tree(p, path)",
        "write.nexus(p, file = path)",
        "write.nexus(p, file = path, translate = FALSE)",
    ],
)
@pytest.mark.parametrize("labels", [["O'Neil", "b", "c"], ["5'_UTR", "3'", "c"]])
def test_apostrophes_as_ape_writes_them(any_live_r, tmp_path, write, labels):
    path = str(tmp_path / "tree")
    code = f"p <- ape::as.phylo(hclust(dist(setNames(c(0, 2, 10), labels)))); ape::{write}; NULL"
    any_live_r(code, labels=labels, path=path)
    tree = ph.read_tree(path)
    assert ph.cophenetic(tree).to_frame().loc[labels[0], labels].tolist() == [0, 2, 10]


def test_newick_with_unquoted_spaces(read):
    assert read("((East Bay:1, b :1):2,Pond 2:3);").labels.tolist() == ["East Bay", "b", "Pond 2"]


@pytest.mark.parametrize(
    "content",
    [
        ",0,1,2,3\n0,0,1,2,2\n1,2,3,9,3\n",
        "0,1,2,3\n0,1,2,2\n2,3,9,3\n",
        "# a b h n\n0 1 2 2\n2 3 9 3\n",
    ],
)
def test_a_linkage_matrix_under_a_header(read, content):
    assert ph.to_linkage(read(content)).tolist() == [[0, 1, 2, 2], [2, 3, 9, 3]]


def test_text_of_another_kind_is_not_faulted_as_a_merge_table(read):
    with pytest.raises(ph.InputError, match="not JSON, Newick or NEXUS"):
        read("My tree\n((a:1,b:1):2,c:3);\nby me\n")


def test_a_comma_within_a_nexus_label(read):
    text = (
        "#NEXUS begin trees; translate 1 Paris, TX,\n2 b,3 c d\n; tree t = ((1:1,2:1):2,3:3); end;"
    )
    assert read(text).labels.tolist() == ["Paris, TX", "b", "c d"]


@pytest.mark.parametrize("text", ["((a:1,b:1)'x' 'y':1,c:2);", "((a:1 'z',b:1):1,c:2);"])
def test_a_second_name_for_a_node_is_refused(tmp_path, text):
    (tmp_path / "tree.nwk").write_text(text)
    with pytest.raises(ph.InputError, match="Newick"):
        ph.read_tree(tmp_path / "tree.nwk")
