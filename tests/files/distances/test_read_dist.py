import gzip
import warnings
from contextlib import suppress

import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from pyhclust.files import _source
from pyhclust.files.distances import _bulk, _read_dist
from tests.equality import assert_equal

VALUES, NAMES = [1.5, 2, 3, 4, 5, 6], list("abcd")
SQUARE = ph.as_dist(VALUES, NAMES).to_frame()
NUMBERED = ph.as_dist(VALUES, [7, 8, 9, 10]).to_frame()


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, **options):
        (tmp_path / "d").write_bytes(content.encode() if isinstance(content, str) else content)
        return ph.read_dist(tmp_path / "d", **options)

    return write_and_read


@pytest.mark.parametrize("square", [SQUARE, NUMBERED], ids=["names", "numbers"])
@pytest.mark.parametrize("sep", [",", ";", "\t", " ", "|"])
@pytest.mark.parametrize(
    "layout",
    [{}, {"index": False}, {"header": False}, {"index_label": False}, {"index_label": "site"}],
    ids=str,
)
def test_squares(read, square, sep, layout):
    d = read(square.to_csv(sep=sep, **layout))
    assert (list(d), d.labels.tolist()) == (VALUES, square.index.map(str).tolist())


@pytest.mark.parametrize(
    ("content", "labels"),
    [
        (SQUARE.to_csv(index=False, header=False), None),
        (SQUARE.to_csv(sep=";", decimal=",").encode("utf-16"), NAMES),
        (gzip.compress(SQUARE.to_csv().encode(), mtime=0), NAMES),
        (SQUARE[list("dcba")].to_csv(), NAMES),
        (SQUARE.where(np.tri(4, dtype=bool)).to_csv(), NAMES),
        (SQUARE.where(np.tri(4, k=-1, dtype=bool)).to_csv(), NAMES),
        (SQUARE.where(~np.tri(4, k=-1, dtype=bool)).to_csv(), NAMES),
        ((SQUARE * np.tri(4)).to_csv(), NAMES),
        ("0\n1.5 0\n2 4 0\n3 5 6 0", None),
        ("0 1.5 2 3\n0 4 5\n0 6\n0", None),
        ("a 9\nb 1.5 9\nc 2 4 9\nd 3 5 6 9", NAMES),
        ("a\nb 1.5\nc 2 4\nd 3 5 6", NAMES),
        ("a b c d\n0\n1.5 0\n2 4 0\n3 5 6 0", NAMES),
        ("a b c d\n1.5\n2 4\n3 5 6", NAMES),
        ("    a b c\nb 1.5\nc 2 4\nd 3 5 6", NAMES),
        (",b,c,d\na,1.5,2,3\nb,,4,5\nc,,,6", NAMES),
        ("b c d\na 1.5 2 3\nb 4 5\nc 6", NAMES),
        (",a,b,c\nb,1.5,NA,NA\nc,2,4,NA\nd,3,5,6", NAMES),
        ("  1 2 3\n2 1.5\n3 2 4\n4 3 5 6", list("1234")),
        (",a,b,c,#4\na,0,,,\nb,1.5,0,,\nc,2,4,0,\n#4,3,5,6,0", ["a", "b", "c", "#4"]),
        ("# note\n0,1.5;2|3\n1.5\t0, 4 5\n2;4; ;0 6\n3|5|6|0", None),
        ("a b 1.5\na c 2\nd a 3\nb c 4\nc b 4\nb d 5\nc d 6\na a 9", NAMES),
        ("from,to,km\n1,2,1.5\n1,3,2\n1,4,3\n2,3,4\n2,4,5\n3,4,6", list("1234")),
    ],
)
def test_other_layouts(read, content, labels):
    d = read(content, similarities=False)
    assert (list(d), None if d.labels is None else d.labels.tolist()) == (VALUES, labels)


@pytest.mark.parametrize("content", ["0;8 9\n8;0;4\n9 4;0", "0;8 9\n8 0 4\n9|4;0"])
def test_mixed_separators_are_recognised_even_where_one_of_them_would_give_a_matrix(read, content):
    assert list(read(content)) == [8, 9, 4]


@pytest.mark.parametrize(
    ("content", "values"),
    [
        ("1,0,,\n2,2,0,\n3,4,4,0\n", [2, 4, 4]),
        ("a,b,dist,n\n1,2,3,3\n1,3,5,5\n2,3,5,5\n", [3, 5, 5]),
        ("\t0,1,2\n0\t0,4,5\n1\t4,0,1\n2\t5,1,0\n", [4, 5, 1]),
        ("a,b,dist\n2019 1,2019 2,4\n", [4]),
    ],
)
@pytest.mark.filterwarnings("ignore:The values of the pairs were taken")
def test_small_files_whose_layout_is_like_another(read, content, values):
    assert list(read(content)) == values


def test_labels_that_start_as_clustals_comments_do(read):
    d = ph.dist(range(60), labels=[f"#{i}" for i in range(60)])
    assert_equal(read(d.to_frame().to_csv(sep="\t")), d)


def test_three_lines_of_three(read):
    assert list(read("1 2 4\n1 3 5\n2 3 6")) == list(read("0 4 5\n4 0 6\n5 6 0")) == [4, 5, 6]


@pytest.mark.parametrize(
    "layout", [{}, {"index": False}, {"header": False}, {"sep": ";", "decimal": ","}], ids=str
)
def test_a_large_square_loses_no_bit(read, layout):
    d = ph.dist(pd.DataFrame(np.random.RandomState(0).randn(230, 2)).rename("{:03}x".format))
    assert_equal(read(d.to_frame().to_csv(**layout)), d)
    assert read(d.to_frame().to_csv(**layout)).labels.tolist() == d.labels.tolist()


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\n\n"])
@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("quote", ['"', "'"])
def test_a_large_square_keeps_its_awkward_labels(read, monkeypatch, separator, ending, quote):
    monkeypatch.setattr(_bulk, "_CELLS_AT_ONCE", 9000)
    monkeypatch.setattr(_read_dist, "parsed", None)  # so that only the bulk reader can answer
    d = ph.dist(np.arange(210) ** 1.5, labels=[f"é{separator}no. {i}x" for i in range(210)])
    names = [f"{quote}{each}{quote}" for each in d.labels]
    rows = zip(names, d.to_frame().to_numpy().tolist(), strict=True)
    lines = [names, *([name, *map(repr, row)] for name, row in rows)]
    found = read("".join(separator.join(each) + ending for each in lines))
    assert_equal(found, d)
    assert found.labels.tolist() == d.labels.tolist()


@pytest.mark.parametrize("separator", [",", " "])
@pytest.mark.parametrize("is_made_up_for", [False, True])
def test_a_stray_cell_in_a_large_square_is_noticed(read, separator, is_made_up_for):
    rows = [[str(abs(i - j)) for j in range(230)] for i in range(230)]
    rows[112].append(rows[113].pop(0) if is_made_up_for else "7")
    with pytest.raises(ph.InputError, match="Line 113 has 231 cells"):
        read("\n".join(map(separator.join, rows)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("a b 1\na c 2\nb c 3\na d 4\nb d 5", "no value for rows 'c' and 'd'"),
        ("a b 1\na c 2\nb c 3\nc a 7\nb a 1", "two values for rows 'a' and 'c': 2.0 and 7.0"),
        ("a b 1\na c 2\nb c 3\na b 8\nc a 2", "two values for 'a', 'b'"),
        ("a b 1\nb a 0", "two values"),
        ("a b 1e-20\nb a 2e-20", "two values"),
        (SQUARE.to_csv().replace("4.0", "4.5", 1), "two values for rows 'b' and 'c'"),
        (SQUARE.to_csv().replace("4.0", "NA"), "no value for rows 'b' and 'c'"),
        (SQUARE.to_csv().replace("4.0", "four", 1), "Line 3 has 'four'"),
        (SQUARE[:3].to_csv(), "not a square or triangular"),
        ("a 0\nb 1.5 0\nc 2 4 0\nd 3 6 0", "neither a triangle nor a square"),
        ("1,2,3\n,4,5\n,,6", "may or may not"),
        (",b,c,e\na,0,1,2\nb,1,0,3\nc,2,3,0", "are not the columns"),
        ("1.5\n2 4\n3 5 6", "may or may not be its diagonal.*diagonal="),
    ],
)
def test_what_is_missing_or_conflicts_is_named(read, content, message):
    with pytest.raises(ph.InputError, match=message):
        read(content)


def test_a_bare_triangle_either_way(read):
    assert list(read("1.5\n2 4\n3 5 6", diagonal=False)) == VALUES
    assert list(read("1.5\n2 4\n3 5 6", diagonal=True)) == [2, 3, 5]
    assert list(read("1.5,2,3\n,4,5\n,,6", diagonal=False)) == VALUES
    with pytest.warns(ph.InputWarning, match="ignored as its diagonal"):
        assert read("b 1.5\nc 2 4\nd 3 5 6").size == 3
    with pytest.raises(ph.InputError, match="one object more than it has labels"):
        read("b 1.5\nc 2 4\nd 3 5 6", diagonal=False)


@given(st.text("01.,; \nab#", max_size=30))
def test_any_file_is_read_or_refused(read, content):
    with (
        warnings.catch_warnings(action="ignore", category=ph.InputWarning),
        suppress(ph.InputError),
    ):
        assert not np.isnan(read(content).values).any()


@pytest.mark.parametrize(
    ("content", "labels", "values"),
    [
        ("0.0\t2.5\t7.0\n2.5\t0.0\t1.5\n7.0\t1.5\t0.0\n", None, [2.5, 7, 1.5]),
        ("p\tq\tr\n0.0\t2.5\t7.0\n2.5\t0.0\t1.5\n7.0\t1.5\t0.0\n", "pqr", [2.5, 7, 1.5]),
        ("p\t90\t25\t70\nq\t25\t0\t15\nr\t70\t15\t300\n", "pqr", [25, 70, 15]),
        ("p q 2.5\np r 7.0\np s 3.0\nq r 1.5\nq s 4\nr s 6\n", "pqrs", [2.5, 7, 3, 1.5, 4, 6]),
        (
            "1 2   9.0\n1 3  10.0\n1 4  10.0\n2 3   9.0\n2 4 3\n3 4 8\n",
            "1234",
            [9, 10, 10, 9, 3, 8],
        ),
        ("# logs\np p -3\np q -2.5\np r -0.7\nq q -4\nq r -1\nr r -9\n", "pqr", [-2.5, -0.7, -1]),
        ("# alike\np p  3\np q  2.5\np r  0.7\nq q  4\nq r  1\nr r  9\n", "pqr", [2.5, 0.7, 1]),
        (" 0,5,8,6, \n  5,0\t2 3 \n\t8 2; 0 1 \n 6|3.00 1; ;0 \n", None, [5, 8, 6, 2, 3, 1]),
    ],
)
def test_the_layouts_of_the_multidendrograms_program(read, content, labels, values):
    d = read(content, similarities=False)
    assert (list(d), None if d.labels is None else "".join(d.labels)) == (values, labels)


def test_a_triangle_whose_diagonal_varies_as_multidendrograms_allows(read):
    with pytest.warns(ph.InputWarning, match="ignored as its diagonal"):
        assert list(read("Ida  0.0\nJo   5.0 0.5\nKim  8.0 2.0 0.0\n")) == [5, 8, 2]


def test_the_sample_files_of_multidendrograms(published_data):
    expected = {
        **{f"matrix_{kind}_header": (5, 1.2) for kind in ("left", "no", "top")},
        **{"list_labels": (5, 1.2), "distances-negative": (3, -1.5), "road_distances": (6, 1864)},
        **{"separators": (4, 2), "similarities-positive": (3, 1.5), "soils": (23, 0.142)},
        **{"toy_with_ties": (6, 4), "triangular_left_header": (4, 2)},
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The edge of this triangle")
        for name, size_and_first in expected.items():
            path = published_data / "multidendrograms" / "files" / f"{name}.txt"
            d = ph.read_dist(path, similarities=False)
            assert (d.size, d[0]) == size_and_first, name


def test_workbooks(tmp_path):
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        SQUARE.to_excel(book, sheet_name="pairs", startrow=2, startcol=1)
        pd.DataFrame({"u": [0.1, np.nan], "ok": [True, False]}, ["007", "NA"]).to_excel(
            book, sheet_name="table"
        )
    assert list(ph.read_dist(path, sheet="pairs")) == VALUES
    table = ph.read_table(path, sheet="table")
    assert (table.index.tolist(), table["u"].iloc[0], table["ok"].sum()) == (["007", "NA"], 0.1, 1)
    with pytest.raises(ph.InputError, match="'pairs', 'table'.*sheet="):
        ph.read_table(path)


def test_a_formula_without_a_value_is_not_a_missing_one(tmp_path):
    book = openpyxl.Workbook()
    for row in (["u", "v"], [1, "=A2*2"]):
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    with pytest.raises(ph.InputError, match="Row 2 has a formula"):
        ph.read_table(tmp_path / "book.xlsx")


def test_rds(any_live_r, tmp_path):
    code = "for (name in names) saveRDS(get(name), file.path(folder, name))"
    any_live_r(code, names=["UScitiesD", "iris", "airquality", "state.x77"], folder=str(tmp_path))
    assert_equal(ph.read_dist(tmp_path / "UScitiesD").to_frame(), ph.datasets.load("UScitiesD"))
    assert_equal(ph.daisy(ph.read_table(tmp_path / "iris")), ph.daisy(ph.datasets.load("iris")))
    assert_equal(ph.read_table(tmp_path / "airquality"), any_live_r("airquality"))
    assert ph.read_table(tmp_path / "state.x77", drop="Area").loc["Ohio"].iloc[-1] == 124


def test_rds_has_the_same_rules_for_labels_and_identifiers(any_live_r, tmp_path):
    code = "saveRDS(data.frame(name = c('a', 'b'), id = c(101, 205), x = c(0.5, 9)), path)"
    any_live_r(code, path=str(tmp_path / "x.rds"))
    assert ph.read_table(tmp_path / "x.rds", drop="id").to_dict() == {"x": {"a": 0.5, "b": 9}}
    with pytest.warns(ph.InputWarning, match="'id' was kept as data, but looks like an identifier"):
        assert list(ph.read_table(tmp_path / "x.rds")) == ["id", "x"]
    with pytest.raises(ph.InputError, match="'id' looks like an identifier"):
        ph.read_table(tmp_path / "x.rds", drop="name")


def test_input_past_the_limit_is_refused_unread(tmp_path, monkeypatch, read):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**31 + 1)
    with pytest.raises(ph.InputError, match="limit of 2 GiB"):
        ph.read_table(tmp_path / "huge")
    monkeypatch.setattr(_source, "MOST_BYTES", 10**5)
    with pytest.raises(ph.InputError, match="more than the limit"):
        read(gzip.compress(bytes(10**6)))
