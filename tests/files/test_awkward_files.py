"""Files as other programs write them are read right, or refused with the cause."""

import re
from pathlib import Path

import pandas as pd
import pytest

import pyhclust as ph

AWKWARD = Path(__file__).with_name("samples") / "awkward"
HEAD, BODY = "site,u,v\n", "a,1.5,20\nb,3,7\nc,8,7\n"
CLEAN = {"u": {"a": 1.5, "b": 3, "c": 8}, "v": {"a": 20, "b": 7, "c": 7}}
ignoring_warnings = pytest.mark.filterwarnings("ignore::pyhclust.InputWarning")


@ignoring_warnings
@pytest.mark.parametrize(
    ("name", "options", "first_label", "first_row", "message"),
    [
        (
            "bin_counts.tab",
            {},
            "1:10000-20000",
            {"ctl1.bam": 4, "ctl2.bam": 5, "ko1.bam": 31},
            "^$",
        ),
        ("single_quotes.csv", {}, "north bay", {"depth": 12.5, "salinity": 31.2}, "^$"),
        ("survey_three_headers.csv", {}, "R_a1", {"Q1": 1, "Q2": 4, "Q3": 5}, "Line 2, 3, under"),
        ("typed_columns.tab", {}, "ash", {"length": 5.1, "width": 3.5, "mass": 1.4}, "Line 2, 3, "),
        ("row_numbers.csv", {"labels": "gene"}, "ga", {"a": 0.1, "b": 0.5}, "^$"),
        ("sheet_without_header.tsv", {"header": False}, "s1", {"V2": "control"}, "^$"),
        ("components.eigenvec", {"drop": "#FID"}, "pa", {"PC1": 0.11, "PC2": -0.2}, "^$"),
        ("sections.csv", {"skip": 9}, "liver_1", {"Project": "p", "index": "ACGTAC"}, "^$"),
    ],
)
def test_tables(said, name, options, first_label, first_row, message):
    table = ph.read_table(AWKWARD / name, **options)
    assert (table.index[0], table.iloc[0].to_dict()) == (first_label, first_row)
    assert re.search(message, said(ph.read_table, AWKWARD / name, **options))


@pytest.mark.parametrize(
    ("name", "options", "labels", "values"),
    [
        ("commented_pairs.tsv", {"value": "distance"}, "a b c", [0.1, 0.45, 0.4]),
        ("pairs.genome", {"value": "DST"}, "P1 P2 P3", [0.7214, 0.8512, 0.7309]),
        (
            "identity.pim",
            {"similarities": False},
            "seqA seqB seqC seqD",
            [81.25, 40.1, 38, 42.7, 39.5, 77.3],
        ),
        ("two_matrices.tsv", {"skip": 7}, "p q r", [3, 9, 8]),
    ],
)
def test_distances(name, options, labels, values):
    d = ph.read_dist(AWKWARD / name, **options)
    assert (d.labels.tolist(), list(d)) == (labels.split(), values)


@pytest.mark.parametrize(
    ("read", "name", "message"),
    [
        (ph.read_table, "components.eigenvec", "'#FID' .* named as an identifier"),
        (ph.read_table, "fractions.tsv", "(?s)'P-value' .* of a fit.*'Correlation'.*'RMSE'"),
        (ph.read_table, "sheet_without_header.tsv", "Line 1 may be data.*header="),
        (ph.read_table, "sections.csv", "3 sections .* lines 1, 5, 9.*skip=9"),
        (ph.read_dist, "two_matrices.tsv", "2 sections or matrices.* lines 1, 7.*skip=7"),
        (ph.read_dist, "pairs.genome", "columns RT, .* DST, PPC, RATIO.*value="),
        (ph.read_dist, "identity.pim", "look like similarities"),
    ],
)
def test_what_is_said_without_options(said, read, name, message):
    assert re.search(message, said(read, AWKWARD / name))


@pytest.mark.parametrize(
    "name",
    "start End POS chromStart BP FID Gene.ID pvalue p.value P.Value adj.P.Val padj FDR logFC "  # noqa: SIM905
    "log2FoldChange R.squared AIC".split(),
)
@pytest.mark.parametrize("writer", ["to_csv", "to_parquet"])
def test_a_column_whose_name_is_no_measurement_is_warned_of(said, tmp_path, name, writer):
    getattr(pd.DataFrame(CLEAN).assign(**{name: [4, 4, 9]}), writer)(tmp_path / "x")
    assert f"{name!r} was kept as data" in said(ph.read_table, tmp_path / "x")


@pytest.mark.parametrize("corner", ["", "Unnamed: 0", "...1"])
@pytest.mark.parametrize("writer", ["to_csv", "to_parquet"])
def test_an_unnamed_first_column_is_never_data(tmp_path, corner, writer):
    x = pd.DataFrame(CLEAN).rename_axis("site").reset_index()
    x.insert(0, corner, [3, 5, 9])
    getattr(x, writer)(tmp_path / "x", index=False)
    assert ph.read_table(tmp_path / "x", labels="site").to_dict() == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        "ash\twet\nelm\twet\noak\tdry\n",
        "s1,wet\ns2,dry\ns3,dry\n",
        "a;x;y\nb;z;y\nc;z;w\n",
        "red,big\nblue,big\nred,small\n",
    ],
)
def test_a_table_of_text_does_not_lose_its_first_row(saved, text):
    with pytest.raises(ph.InputError, match="Line 1 may be data"):
        ph.read_table(saved(text))
    assert len(ph.read_table(saved(text), header=False)) == 3


@pytest.mark.parametrize("sep", [",", ";", "\t", " "])
@pytest.mark.parametrize("quote", ["'", '"'])
def test_quotes_are_not_part_of_a_name(saved, sep, quote):
    labels = ["north bay", "Reed, A", "c"]
    x = pd.DataFrame(CLEAN).set_axis(labels)
    text = x.to_csv(sep=sep, quotechar=quote, quoting=2, index_label="site")
    assert ph.read_table(saved(text)).to_dict() == x.to_dict()
    square = ph.dist(x).to_frame().to_csv(sep=sep, quotechar=quote, quoting=2, index_label="site")
    assert ph.read_dist(saved(square)).labels.tolist() == labels


@pytest.mark.parametrize("quote", ["'", '"'])
def test_nor_are_they_in_phylips_matrix(saved, quote):
    text = "3\n'A a' 0 1 2\n'B b' 1 0 3\n'C c' 2 3 0\n".replace("'", quote)
    assert ph.read_dist(saved(text)).labels.tolist() == ["A a", "B b", "C c"]


@pytest.mark.parametrize("label", ["'=q", "''+1", "'a'", "=q'", "#'a'", "5' UTR", "O'Neil", "'"])
def test_a_label_with_apostrophes_comes_back_from_our_csv(tmp_path, label):
    tree = ph.hclust(ph.dist([0, 1, 5], labels=["b", label, "c"]))
    ph.write_tree(tree, tmp_path / "tree.csv")
    assert ph.read_tree(tmp_path / "tree.csv").labels.tolist() == ["b", label, "c"]


@pytest.mark.parametrize("rows", ["unit,m,kg\n", "text,real,real\nmeta,,\n", ",Depth?,Mass (g)\n"])
def test_rows_under_the_header_leave_the_columns_numeric(saved, rows):
    with pytest.warns(ph.InputWarning, match="under the header, was left out"):
        assert ph.read_table(saved(HEAD + rows + BODY)).to_dict() == CLEAN


@pytest.mark.parametrize(
    ("read", "text", "starts"),
    [
        (ph.read_table, "May\n,w,x,y\n" + "x,1,2,3\n" * 4 + "\nJune\n" + HEAD + BODY, "1, 8"),
        (ph.read_dist, ",a,b\na,0,1\nb,1,0\n" * 2, "1, 4"),
        (ph.read_dist, "3\na 0 1 2\nb 1 0 3\nc 2 3 0\n" * 3, "1, 5, 9"),
        (ph.read_dist, "3\nx 0 1 2\ny 1 0 3\nz 2 3 0\n2\na 0 1\nb 1 0\n", "1, 5"),
    ],
)
@ignoring_warnings
def test_several_sections_are_said_to_be_so(saved, read, text, starts):
    with pytest.raises(ph.InputError, match=f"start at the lines {starts}\\.") as refusal:
        read(saved(text))
    last = read(saved(text), skip=int(re.search(r"skip=(\d+)", str(refusal.value))[1]))
    assert list(getattr(last, "labels", None) if read is ph.read_dist else last.index)[:2] == [
        "a",
        "b",
    ]


def test_two_squares_without_labels_are_said_to_be_two(saved):
    with pytest.raises(ph.InputError, match="start at the lines 1, 5"):
        ph.read_dist(saved("0 1 2\n1 0 3\n2 3 0\n\n0 4 5\n4 0 6\n5 6 0\n"))


def test_footnotes_with_years_are_no_section(saved):
    with pytest.raises(ph.InputError, match=r"drop_lines=\[6, 7, 8\]"):
        ph.read_table(saved(HEAD + BODY + "\nNotes\nmeasured in 2020 by us\nand in 2021 too\n"))


@ignoring_warnings
@pytest.mark.parametrize(
    ("text", "options", "labels"),
    [
        ("[Header]\nDate,2020\n[Data]\n" + HEAD + BODY, {}, "a|b|c"),
        (HEAD + "[Blautia],,\n[Dorea],,\n" + BODY, {}, "[Blautia]|[Dorea]|a|b|c"),
        ("from,u,v,to\n's-Gravenhage,1,2,Kings'\nb,3,5,x\nc,4,9,x\n", {}, "'s-Gravenhage|b|c"),
        ("'id','u'\n'O''Brien',1\n'b',2\n", {}, "O'Brien|b"),
        ("chr,start,end,u\nI,1,10,1\nX,20,30,3\n", {"labels": "chr"}, "I|X"),
    ],
)
def test_what_only_resembles_a_section_a_quote_or_a_region(saved, text, options, labels):
    assert "|".join(ph.read_table(saved(text), **options).index) == labels


@pytest.mark.parametrize(
    ("taxa", "tips", "labels"),
    [('"x y" b c', "123", ["x y", "b", "c"]), ("x b c", "021", ["0", "2", "1"])],
)
def test_taxlabels_name_all_the_numbered_tips_or_none(saved, taxa, tips, labels):
    tree = "(({}:1,{}:1):1,{}:2)".format(*tips)
    text = f"#NEXUS\nbegin taxa; taxlabels {taxa}; end; begin trees; tree t = {tree}; end;"
    assert ph.read_tree(saved(text)).labels.tolist() == labels


def test_row_numbers_that_were_saved_twice_are_warned_of(saved):
    with pytest.warns(ph.InputWarning, match="'Unnamed: 0' was kept as data"):
        ph.read_table(saved(",Unnamed: 0,id,u\n0,3,a,1.5\n1,7,b,2\n"), labels="id")


def test_a_section_that_passes_for_a_title_is_said_to_be_one(saved):
    with pytest.warns(ph.InputWarning, match="may have sections, from lines 1 and 7, of which"):
        found = ph.read_table(saved("Spring\nsite,w\nx,1\ny,2\n\nAutumn\n" + HEAD + BODY))
    assert found.to_dict() == CLEAN


@pytest.mark.parametrize("text", ["Newick:{}", "tree1 = {};\n", "Tree {};"])
def test_newick_after_a_word(saved, text):
    tree = ph.read_tree(saved(text.format("((a:1,b:1):1,c:2)")))
    assert tree == ph.read_tree(AWKWARD / "prefixed.nwk")
    assert (tree.labels.tolist(), tree.height.tolist()) == (list("abc"), [2, 4])


def test_nexus_with_numbered_tips_and_nested_comments(saved):
    text = """#NEXUS [it's a comment [within [another]]; tree x = (1,2);]
        begin taxa; taxlabels oak 'New York' [a [b]] elm; end;
        begin trees; tree one = [&R] ((3:1,1:1):1,2:2); end;"""
    assert ph.read_tree(saved(text)).labels.tolist() == ["elm", "oak", "New York"]
