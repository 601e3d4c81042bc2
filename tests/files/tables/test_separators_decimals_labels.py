"""The rules for separators, decimal marks and labels, on the small files that once broke them."""

import re
import warnings
from pathlib import Path

import pytest

import pyhclust as ph

EVERYDAY = Path(__file__).parents[1] / "samples" / "everyday"


def first_row(table):
    return table.index[0], table.iloc[0].to_dict()


@pytest.mark.parametrize(
    ("name", "label", "row"),
    [
        ("tsv_position.tsv", "S1", {"depth": 2.5, "pH": 7.1, "lat_lon": "42.28 -83.73"}),
        (
            "tsv_timestamp.tsv",
            "S1",
            {"depth": 2.5, "group": "ctl", "collected": "2020-01-02 10:30"},
        ),
        ("tsv_names_with_hours.tsv", "g1", {"S1 24h": 1, "S2 24h": 2}),
        ("semicolons_spaced_thousands.csv", "A", {"area": 12.5, "people": 1200}),
        ("otu_taxonomy_write_csv.csv", "otu1", {"A": 3, "B": 8, "taxonomy": "Bacteria;Alpha;Aus"}),
        (
            "otu_taxonomy_biom.csv",
            "otu1",
            {"S1": 40, "S2": 3, "taxonomy": "k__Bacteria; p__A; c__A"},
        ),
        ("note_on_two_lines.csv", "A", {"a": 1, "b": 2, "notes": "ok"}),
        ("labels_begin_with_digit.csv", "1007_s_at", {"A": 6.1, "B": 1.4}),
        ("nitric_oxide.csv", "Aby", {"NO": 12, "NO2": 30, "O3": 50}),
        ("formula_columns.csv", "g1", {"-Dox": 1.5, "+Dox": 2.5, "ctl": 3}),
        ("sheet_with_extension.xlsx", "A", {"a": 1.5, "b": 2}),
    ],
)
def test_everyday_files_need_no_option_and_no_warning(name, label, row):
    assert first_row(ph.read_table(EVERYDAY / name)) == (label, row)


@pytest.mark.parametrize(
    ("name", "message", "options", "label", "row"),
    [
        (
            "decimal_sample_ids.tsv",
            "'SampleID'.*labels=",
            {"labels": "SampleID"},
            "101.1",
            [6.1, 0.8],
        ),
        (
            "timepoints.csv",
            "may name the col.*header=",
            {"header": True},
            "g1",
            [1.5, 2.5, 3.5, 2.5, 1.5],
        ),
        ("levels.shared", "different OTUs.*drop_rows=", {"drop_rows": "0.03"}, "A", [1, 2, 3]),
        ("levels.shared", "'unique', '0.03'", {"drop_rows": "unique"}, "A", [3, 3]),
    ],
)
def test_the_option_that_a_question_names_settles_it(name, message, options, label, row):
    with pytest.raises(ph.InputError, match=message):
        ph.read_table(EVERYDAY / name)
    assert ph.read_table(EVERYDAY / name, **options).loc[label].tolist() == row


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("compressed.count_table", "mothur's compressed count table.*compress=f"),
        ("compressed_dense.count_table", "mothur's compressed count table"),
        ("indented.biom", "a BIOM table.*biom convert"),
    ],
)
def test_a_format_that_is_not_read_is_named(name, message):
    with pytest.raises(ph.InputError, match=message):
        ph.read_table(EVERYDAY / name)


@pytest.mark.parametrize("name", ["three_rows.csv", "four_samples.csv", "nitric_oxide.csv"])
def test_a_table_is_not_read_as_distances(name):
    with pytest.raises(ph.InputError, match="looks like a table"):
        ph.read_dist(EVERYDAY / name)


@pytest.mark.parametrize(("quote", "column"), [('"', 2), ("", 1)])
def test_an_empty_last_column_under_a_short_header(saved, said, quote, column):
    header, rows = (
        (EVERYDAY / "last_column_empty.txt").read_text().replace('"', quote).split("\n", 1)
    )
    assert f"'A' was read as the name of column {column}" in said(
        ph.read_table, saved(f"{header}\n{rows}")
    )
    assert ph.read_table(saved(f"\t{header}\n{rows}"))["A"].tolist() == [3.5, 4.5, 5.5]
    assert ph.read_table(saved(f"{header}\t\n{rows}"))["B"].tolist() == [3.5, 4.5, 5.5]


def test_two_separators_that_fit_need_a_choice(saved):
    path = saved("site;depth,m\na;1,5\nb;2,5\n")
    with pytest.raises(ph.InputError, match="Both ';' and ','.*sep="):
        ph.read_table(path)
    assert first_row(ph.read_table(path, sep=";")) == ("a", {"depth,m": 1.5})


@pytest.mark.parametrize(
    ("content", "label", "row"),
    [
        # Spaces fit, and the semicolon would only below a title.
        ("n lineage\na 3 B;x\nb 4 B;y\n", "a", {"n": 3, "lineage": "B;x"}),
        ('"site, old" "n"\n"a;1" "x,y" 3\n"b;2" "p,q" 4\n', "a;1", {"site, old": "x,y", "n": 3}),
        ('site,n,traps\na,0.5,"1,2"\nb,1.5,"3,4"\n', "a", {"n": 0.5, "traps": "1,2"}),
        (
            "site\tn\ttraps\na\t0.5\t1,2\nb\t1.5\tlost\nc\t2\tlost\n",
            "a",
            {"n": 0.5, "traps": "1,2"},
        ),
        ('"","n","traps"\n"a",5,"1,2"\n"b",7,"3,400"\n', "a", {"n": 5, "traps": "1,2"}),
        ('"";"n";"version"\n"a";0,5;"1.2"\n"b";7;"1.10"\n', "a", {"n": 0.5, "version": "1.2"}),
        ('"","n","cyl"\n"a",0.5,"4"\n"b",7,"6"\n', "a", {"n": 0.5, "cyl": 4}),
        ('"site","n"\n"a","1,5"\n"b","2,5"\n', "a", {"n": 1.5}),
        ('site,n\na,"1,5"\nb,"2,5"\n', "a", {"n": 1.5}),
        ('"gene","0","2","4"\n"a",5,1,2\n"b",1,0,3\n', "a", {"0": 5, "2": 1, "4": 2}),
        ('"u"\t"v"\n"5\\""\t1\t2\n"6\\""\t3\t4\n', '5"', {"u": 1, "v": 2}),
        ('"","u"\n"C:\\",1\n"D:\\",3\n', "C:\\", {"u": 1}),
        ('"pot"\n"a" "5\\" pot"\n"b" "6\\" pot"\n', "a", {"pot": '5" pot'}),
        ("u v\na\t1 2\nb\t3 4\n", "a", {"u": 1, "v": 2}),
        ("u v\na 2 1,5\nb 3 2,5\n", "a", {"u": 2, "v": 1.5}),
        ("site;depth, m;n\na;1,5;2,5\nb;3,5;4,5\n", "a", {"depth, m": 1.5, "n": 2.5}),
        ('"";"u"\n"a";6,503\n"b";11,402\n', "a", {"u": 6.503}),
        ('"site","u","v"\n"a","6,5","3,5"\n"b",7,"4,5"\n', "a", {"u": 6.5, "v": 3.5}),
        ("group\na\tctl\nb\ttrt\nc\tctl\n", "a", {"group": "ctl"}),
        ("n\n1,2-diol 27\n1,3-diol 13\n", "1,2-diol", {"n": 27}),
        ('site,note\na,ok\nb,"' + "x\n" * 250 + '"\n', "a", {"note": "ok"}),
        ("site,'-Dox\n'=a,'+\nb,x\n", "=a", {"-Dox": "+"}),
    ],
)
def test_what_a_cell_holds_changes_no_other_column(saved, content, label, row):
    assert first_row(ph.read_table(saved(content))) == (label, row)


@pytest.mark.parametrize(
    ("cells", "are_labels"),
    [
        ("200_at 201_at 202_at", True),
        ("1A 1B 2A", True),
        ("0cc175b9 92eb5ffe 4a8a08f0", True),
        ("2020-01-02 2020-01-03 2020-02-01", True),
        ("1.2.2020 3.2.2020 5.2.2020", True),
        ("12mg 3.5mg 40mg", False),
        ("5% 12% 7%", False),
        ("$5 $12 $7", False),
        ("<0.1 <0.5 3", False),
        ("1.5 2.5 x", False),
        ("a b a", False),
    ],
)
def test_a_first_column_of_distinct_text_is_the_labels(saved, cells, are_labels):
    content = "first,u\n" + "".join(f"{cell},0.5\n" for cell in cells.split())
    with warnings.catch_warnings(action="ignore"):
        table = ph.read_table(saved(content))
    assert (table.index if are_labels else table["first"]).tolist() == cells.split()


@pytest.mark.parametrize("options", [{}, {"labels": "town"}])
@pytest.mark.parametrize(("name", "cells"), [("taxon_id", "9 4 7"), ("month", "01 02 11")])
def test_once_the_labels_are_known_a_code_only_gets_a_warning(saved, name, cells, options):
    rows = "".join(f"t{i},0.5,{cell}\n" for i, cell in enumerate(cells.split()))
    with pytest.warns(ph.InputWarning, match=f"'{name}' was kept as data"):
        table = ph.read_table(saved(f"town,u,{name}\n{rows}"), **options)
    assert table[name].tolist() == list(map(int, cells.split()))


def test_distinct_text_gets_a_warning_only_if_there_are_no_labels(saved, said):
    content = "u,kind,note\n" + "".join(f"{i}.5,k,note {i}\n" for i in range(6))
    assert "'note' was kept as data, but has another text" in said(ph.read_table, saved(content))
    assert said(ph.read_table, saved(re.sub(r"(?m)^(?=\d)", "s", content))) == ""


@pytest.mark.parametrize("header", ["TP53,0,0.5,1,2", "TP53,101,205,150,7", "Gene,100,10,1,0.1"])
def test_a_first_row_that_is_unlike_the_others_may_be_a_header(saved, header):
    with pytest.raises(ph.InputError, match="may be data, or may name the columns"):
        ph.read_table(saved(f"{header}\na,4.5,3.5,1,2\nb,1.5,0.5,7,3\nc,2,1.5,3,1\n"))


@pytest.mark.parametrize("sep", ["\t", ";", ","])
def test_a_title_with_as_many_words_as_the_labels_is_a_title(saved, sep):
    content = "Table 1\nsample name,u,v\nPond 1,1.5,2\nPond 2,3.5,4\n".replace(",", sep)
    with pytest.warns(ph.InputWarning, match="as a title"):
        assert first_row(ph.read_table(saved(content))) == ("Pond 1", {"u": 1.5, "v": 2})


def test_a_short_header_above_a_row_of_missing_values_is_no_title(saved):
    table = ph.read_table(saved('"x" "y"\n"a" NA NA\n"b" 1 52\n"c" 2 44\n'))
    assert (table.index.tolist(), table["y"].sum()) == (["a", "b", "c"], 96)


def test_an_empty_last_column_between_spaces(saved):
    with pytest.warns(ph.InputWarning, match="'A' was read as the name of column 2"):
        assert ph.read_table(saved('"A" "B"\n"g1" 3.5 \n"g2" 4.5 \n'))["A"].sum() == 8


@pytest.mark.parametrize("name", ["sample-id", "Sample_Name", "subject"])
def test_decimal_numbers_under_the_name_of_an_identifier(saved, name):
    with pytest.raises(ph.InputError, match="looks like an identifier"):
        ph.read_table(saved(f"{name}\tu\n101.1\t6.1\n101.2\t0.3\n"))


def test_stray_quotes_lose_no_row_in_silence(saved, said):
    assert "a quote is left open" in said(ph.read_table, saved(',u\n"a,1\nb,2\n"c,3\nd,4\n'))
    ditto = 'site,kind,u\na,x,1\nb,",2\nc,",3\nd,y,4\n'
    assert "The 2 lines from line 3 were read as one row" in said(ph.read_table, saved(ditto))


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        ("Pond 1\nPond 2,1.5\nPond 3,2,4\n", ["Pond 1", "Pond 2", "Pond 3"]),
        ("gi|1,0\ngi|2,1.5,0\ngi|3,2,4,0\n", ["gi|1", "gi|2", "gi|3"]),
        ("gi|1\ngi|2 1.5\ngi|3 2 4\n", ["gi|1", "gi|2", "gi|3"]),
        ("p|1\tp|2\t1.5\np|1\tp|3\t2\np|2\tp|3\t4\n", ["p|1", "p|2", "p|3"]),
        ("a\nb 1,5\nc 2,0 4,0\n", ["a", "b", "c"]),
        ("a;b;1,5\na;c;2,0\nb;c;4,0\n", ["a", "b", "c"]),
        ('"","1,2","b","c"\n"1,2",0,1.5,2\n"b",1.5,0,4\n"c",2,4,0\n', ["1,2", "b", "c"]),
        (
            ";a, 1;b, 2;c, 3\na, 1;0;1,5;2,0\nb, 2;1,5;0;4,0\nc, 3;2,0;4,0;0\n",
            ["a, 1", "b, 2", "c, 3"],
        ),
    ],
)
def test_the_same_rules_hold_for_distances(saved, content, labels):
    d = ph.read_dist(saved(content))
    assert (d.labels.tolist(), list(d)) == (labels, [1.5, 2, 4])
