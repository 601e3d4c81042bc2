"""No guess is silent, and each piece of advice gives the right table when it is followed."""

import io
import re

import numpy as np
import openpyxl
import pandas as pd
import pytest

import pyhclust as ph

TABLE = pd.DataFrame({"u": [1.5, 3, 8, 2], "v": [20.0, 7, 7, 1]}, ["a", "b", "c", "d"])
HEAD, BODY = "site,u,v\n", "a,1.5,20\nb,3,7\nc,8,7\nd,2,1\n"


def assert_is(found, expected):
    assert (found.index.tolist(), list(found)) == (expected.index.tolist(), list(expected))
    assert found.to_numpy().tolist() == expected.to_numpy().tolist()


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (HEAD + "unit,mg,m\n" + BODY, "Line 2, under the header, was left", {"drop_rows": "unit"}),
        (HEAD + ",mg,m\n" + BODY, "Line 2, under the header, was left out", {"drop_lines": 2}),
        (HEAD + ",mg,\n" + BODY, "Line 2 .*drop_lines=", {"drop_lines": 2}),
        (HEAD + ",1,2\n" + BODY, "Line 2 .*part of the header.*drop_lines=", {"drop_lines": [2]}),
        (",u,v\nday,1,2\nsite,,\n" + BODY, "'day', 'site'.*header", {"drop_rows": ["day", "site"]}),
        (HEAD + BODY + HEAD, "Row 'site', on line 6.*repeats the header", {"drop_lines": 6}),
        (HEAD + BODY + "Total,14.5,35\n", "'Total'.*summary.*drop_rows=", {"drop_rows": "Total"}),
        (HEAD + BODY + "__no_feature,9,9\n", "summary", {"drop_rows": "__no_feature"}),
        (HEAD + BODY + ",,\nYear,1,2\n", "'Year'.*blank row", {"drop_rows": "Year"}),
        (HEAD + "#old,1,1\n" + BODY, "'#old'.*as a comment does", {"drop_rows": "#old"}),
        (
            HEAD + "# old,1,1\n" + BODY,
            "Line 2 was skipped as a comment.*drop_lines=",
            {"drop_lines": 2},
        ),
        (HEAD + BODY + "Source: us\n", "Line 6 has 1 cell.*drop_lines=", {"drop_lines": 6}),
        (HEAD + 'x,"1,2\n' + BODY, "Line 2 cannot be split.*drop_lines=", {"drop_lines": 2}),
        ("2020\n4,2\n" + HEAD + BODY, r"drop_lines=\[1, 2\]", {"drop_lines": [1, 2]}),
        ("Our survey\nof 2020, part 1\n" + HEAD + BODY, "as a title.*skip=", {"skip": 2}),
        ("site,u,v,Total\n" + BODY.replace("\n", ",9\n"), "'Total'.*drop=", {"drop": "Total"}),
        (
            "site,u,v,,Year\n" + BODY.replace("\n", ",,9\n"),
            "'Year'.*blank column",
            {"drop": "Year"},
        ),
        (
            "Plot,site,u,v\n" + re.sub("(?m)^(?=.)", lambda m: f"{m.start() + 70},", BODY),
            "'Plot'.*drop=",
            {"drop": "Plot"},
        ),
    ],
)
def test_what_may_not_be_data_is_named_with_a_way_out(saved, said, content, message, options):
    assert re.search(message, said(ph.read_table, saved(content)))
    assert_is(ph.read_table(saved(content), **options), TABLE)


@pytest.mark.parametrize("name", ["Geneid", "Plot", "Probenummer"])
@pytest.mark.parametrize("written", [{"index": False}, {}], ids=["bare", "after row numbers"])
def test_whole_numbers_in_front_may_be_identifiers_under_any_name(saved, said, name, written):
    x = pd.DataFrame({name: [70412, 19, 5521], "u": [1.5, 2, 3], "v": [4.5, 5, 6]})
    path = saved(x.to_csv(**written))
    assert re.search(f"'{name}' was kept as data.*labels=", said(ph.read_table, path))
    if written:
        assert_is(ph.read_table(path, labels=name), x.set_index(name).rename(str))
        assert_is(ph.read_table(path, labels=False), x)


def test_pandas_header_of_two_levels(saved, said):
    columns = pd.MultiIndex.from_product([["liver", "gut"], [1, 2]], names=["tissue", "day"])
    x = pd.DataFrame(np.arange(16).reshape(4, 4) / 2, list("abcd"), columns)
    assert "Row 'day', on line 2" in said(ph.read_table, saved(x.to_csv()))
    assert (
        ph.read_table(saved(x.to_csv()), drop_rows="day").to_numpy().tolist() == x.values.tolist()
    )


def test_a_label_that_starts_as_a_comment_does(saved, said):
    content = HEAD + BODY.replace("b,", "# of eggs,")
    assert "comments=False" in said(ph.read_table, saved(content))
    expected = TABLE.rename({"b": "# of eggs"})
    assert_is(ph.read_table(saved(content), comments=False), expected)
    expected.to_excel(book := io.BytesIO())
    assert_is(ph.read_table(saved(book.getvalue())), expected)


@pytest.mark.parametrize("header", [None, True])
@pytest.mark.parametrize("first", ["# Pathway", "#gene", "#"])
@pytest.mark.parametrize("above", ["", "# made by a pipeline, version 3\n"])
def test_a_header_that_starts_with_a_hash(saved, above, first, header):
    content = above + (HEAD + BODY).replace(",", "\t").replace("site", first)
    assert_is(ph.read_table(saved(content), header=header), TABLE)


def test_numpys_header(saved):
    np.savetxt(text := io.StringIO(), TABLE, header="u v")
    assert_is(ph.read_table(saved(text.getvalue())), TABLE.reset_index(drop=True))


@pytest.mark.parametrize("sep", ["\t", ";", ","])
@pytest.mark.parametrize(
    ("above", "below"),
    [("# my own notes\n", ""), ("Ponds of the fen\n", ""), ("", "# the end of it\n")],
)
def test_prose_does_not_make_spaces_the_separator(saved, above, below, sep):
    x = TABLE.rename(lambda label: f"Pond {ord(label)}").rename_axis("the pond")
    content = above + x.to_csv(sep=sep) + below
    assert_is(ph.read_table(saved(content), skip=1 if above.startswith("P") else None), x)
    if above.startswith("P"):
        with pytest.warns(ph.InputWarning, match="as a title"):
            assert_is(ph.read_table(saved(content)), x)


TABS = BODY.replace(",", "\t")


@pytest.mark.parametrize(
    "content",
    [
        "#1.3\n4\t2\t1\t1\nid\tchr\tu\tv\ndose\tna\t1\t2\n" + re.sub(r"(?m)^(\w)", r"\1\t7", TABS),
        "# Program:featureCounts v2.0\nGeneid\tChr\tStart\tEnd\tStrand\tLength\tu\tv\n"
        + re.sub(r"(?m)^(\w)", r"\1\t1\t10\t90\t+\t81", TABS),
        "GID\tYORF\tNAME\tGWEIGHT\tu\tv\nAID\t\t\t\tARRY0X\tARRY1X\nEWEIGHT\t\t\t\t1.000\t1.000\n"
        + re.sub(r"(?m)^(\w)", r"GENE\1X\t\1\tgene \1\t1.000", TABS),
        "sample-id\tu\tv\n#q2:types\tnumeric\tnumeric\n" + TABS,
    ],
    ids=["GCT 1.3", "featureCounts", "CDT", "QIIME 2"],
)
def test_known_formats_read_in_silence(saved, content):
    assert_is(ph.read_table(saved(content)), TABLE)


def test_mothurs_levels(saved, said):
    rows = [re.sub(r"(?m)^(\w)", rf"{level}\t\1\t2", TABS) for level in ("unique", "0.03")]
    path = saved("label\tGroup\tnumOtus\tu\tv\n" + "".join(rows))
    assert re.search("levels 'unique', '0.03'.*drop_rows=", said(ph.read_table, path))
    assert_is(ph.read_table(path, drop_rows="unique"), TABLE)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("#1.2\n9\t2\nName\tDescription\tu\tv\na\tna\t1\t2\n", "says that it has 9 rows"),
        ("ORF\tGWEIGHT\tu\na\t0.5\t1\nb\t1\t2\n", "weights.*not all 1"),
        ('!Series_title\t"x"\n!series_matrix_table_begin\n"ID_REF"\t"G"\n', "GEO.*cut short"),
        (
            '!Series_title\t"x"\n!series_matrix_table_begin\n"ID_REF"\n!series_matrix_table_end',
            "no table",
        ),
    ],
)
def test_what_is_odd_in_a_known_format_is_said(saved, said, content, message):
    assert re.search(message, said(ph.read_table, saved(content)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"drop_rows": "z"}, "drop_rows names 'z'"),
        ({"drop_rows": list("abcd")}, "none left"),
        ({"skip": -1}, "skip must be"),
        ({"skip": 9}, "empty"),
        ({"drop_lines": "x"}, "drop_lines must be"),
        ({"labels": 0}, "labels must be"),
    ],
)
def test_a_mistaken_way_out_is_named(saved, options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.read_table(saved(HEAD + BODY), **options)


@pytest.mark.parametrize("name", ["USArrests", "mtcars", "iris", "murtagh_legendre"])
@pytest.mark.parametrize("sep", [",", "\t", ";"])
def test_clean_files_read_with_no_warning(saved, name, sep):
    x = ph.datasets.load(name)
    assert_is(ph.read_table(saved(x.to_csv(sep=sep))), x.rename(str))


def test_a_long_table_is_judged_from_its_start_and_read_to_its_end(saved):
    x = pd.DataFrame(np.random.RandomState(0).randn(9000, 3)).add_prefix("v").rename("r{}".format)
    assert_is(ph.read_table(saved(x.to_csv())), x)
    with pytest.raises(ph.InputError, match="Line 9002 has 2 cells"):
        ph.read_table(saved(x.to_csv() + "z,1\n"))


def test_a_format_in_the_last_column_of_a_workbook_is_no_value(saved):
    book = openpyxl.Workbook()
    for line, row in enumerate([["", "u", "v"], *TABLE.itertuples()], 1):
        book.active.append(row)
        book.active.cell(line, 16_384).number_format = "0.00"
    book.save(content := io.BytesIO())
    assert_is(ph.read_table(saved(content.getvalue())), TABLE)


TABS = BODY.replace(",", "\t")


@pytest.mark.parametrize(
    ("content", "columns"),
    [
        ("sep=;\n" + (HEAD + BODY).replace(",", ";"), ["u", "v"]),
        ("#mpa_vJan21_CHOCOPhlAnSGB\nclade_name\tu\tv\n" + TABS, ["u", "v"]),
        ("# Constructed from biom file\n#OTU ID\t101\t205\n" + TABS, ["101", "205"]),
        ("#1.2,,,\n4,2,,\nName,Description,u,v\n" + re.sub("(?m)^(.)", r"\1,na", BODY), ["u", "v"]),
        ("# Pathway\t101\t205\n" + TABS, ["101", "205"]),
        ("Representative_Sequence,total,u,v\n" + re.sub("(?m)^(.)", r"\1,9", BODY), ["u", "v"]),
        (
            "^DATABASE = Geo\n#u = Value\n!dataset_table_begin\nID_REF\tIDENTIFIER\tu\tv\n"
            + re.sub("(?m)^(.)", r"\1\tMYC", TABS)
            + "!dataset_table_end\n",
            ["u", "v"],
        ),
    ],
)
def test_what_a_program_adds_to_its_table_needs_no_warning(saved, content, columns):
    assert_is(ph.read_table(saved(content)), TABLE.set_axis(columns, axis=1))


def test_aligned_columns_keep_labels_of_several_words(saved):
    content = (
        "place      u   v\nPond 240  1.5  20\nLake 12   3   7\nMill 7   8   7\nBay 1   2   1\n"
    )
    assert_is(
        ph.read_table(saved(content)), TABLE.set_axis(["Pond 240", "Lake 12", "Mill 7", "Bay 1"])
    )


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (HEAD + BODY + "Source: us,,\n", "'Source: us'.*footnote.*drop_lines=", {"drop_lines": 6}),
        (
            "site,entrez,u,v\n" + re.sub("(?m)^(.)", r"\1,7157", BODY),
            "'entrez'.*identifier.*drop=",
            {"drop": "entrez"},
        ),
        (
            "Geneid,site,u,v\n" + re.sub("(?m)^(.)", r"7157,\1", BODY),
            "'Geneid'.*identifier.*drop=",
            {"drop": "Geneid"},
        ),
    ],
)
def test_footnotes_and_numbers_from_a_database(saved, content, message, options):
    with pytest.warns(ph.InputWarning, match=message):
        ph.read_table(saved(content))
    assert_is(ph.read_table(saved(content), **options), TABLE)


@pytest.mark.parametrize("read", [ph.read_table, ph.read_dist])
@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE.to_json(), "is JSON"),
        (TABLE.to_json(orient="records", indent=1), "is JSON"),
        ("((a:1,b:1):2,c:3);\n", "Newick"),
    ],
)
def test_text_without_cells_is_named(saved, read, content, message):
    with pytest.raises(ph.InputError, match=message):
        read(saved(content))


def test_the_line_that_is_not_utf8_is_counted_with_old_mac_line_ends(saved, said):
    assert "line 3 has" in said(ph.read_table, saved("site,u\rBonn,1\rKöln,2\r".encode("cp1252")))
