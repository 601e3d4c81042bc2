import tracemalloc
import warnings

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyhclust as ph
from tests.equality import assert_equal

CLEAN = '"","u","v"\n"Zoë",1.5,-2\n"New York",NA,1234.25\n"007",0.1,3e-2\n'
LABELS, VALUES = ["Zoë", "New York", "007"], [[1.5, -2], [np.nan, 1234.25], [0.1, 0.03]]


@pytest.fixture
def read(tmp_path):
    def write_and_read(content, **options):
        path = tmp_path / "table.txt"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return ph.read_table(path, **options)

    return write_and_read


def assert_is_the_table(table):
    assert (table.index.tolist(), table.columns.tolist()) == (LABELS, ["u", "v"])
    assert_equal(table, VALUES)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.encode(name)
            for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
        ),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", ",,\n")),
        *(CLEAN.replace(",", separator) for separator in ("\t", ";", "|", ", ", " ")),
        *(CLEAN.replace("NA", missing) for missing in ("", "n/a", "NaN", "#N/A", ".", "null")),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", " ").replace(".", ","),
        CLEAN.replace('"",', ""),
        CLEAN.replace('"",', "").replace(",", " "),
        CLEAN.replace('""', "site").replace('"', ""),
        CLEAN.replace('"', "").replace(",", " , "),
        CLEAN.replace("1234.25", '"1,234.25"').replace("-2", "\u22122"),
        "# one\n# two, three, four\n" + CLEAN,
        "name,u,v\nZoë,1.5,-2,\nNew York,,1234.25,\n007,0.1,0.03,\n",
        CLEAN.rstrip() + "\n,,\n# the end",
        "u,v,name\n1.5,-2,Zoë\n,1234.25,New York\n0.1,0.03,007\n",
    ],
)
def test_untidy_files_read_as_the_clean_one(read, content):
    assert_is_the_table(read(content))


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        (CLEAN.encode("cp1252"), "read as Windows-1252: line 2"),
        ("Survey of 2020\n\n" + CLEAN, "Skipped lines 1 to 2 as a title"),
        ("Survey,,\n" + CLEAN, "Skipped line 1"),
        ("Survey, part 2\n" + CLEAN, "Skipped line 1"),
    ],
)
def test_what_is_inferred_is_said(read, content, notice):
    with pytest.warns(ph.InputWarning, match=notice):
        assert_is_the_table(read(content))


@pytest.mark.parametrize(
    ("content", "message", "options", "first_row"),
    [
        (",u\nМосква,1\nb,2\n".encode("cp1251"), "encoding=", {"encoding": "cp1251"}, [1]),
        (',u\na,"1,234"\nb,5\n', "'1,234' may hold.*decimal=", {"decimal": ","}, [1.234]),
        (";u\na;1.234\nb;5\n", "'1.234' may hold.*decimal=", {"decimal": ","}, [1234]),
        ("0,1,2\n5,6,8\n", "may be data.*header=", {"header": True}, [5, 6, 8]),
        ("site,1990,2000\na,5,6\n", "may be data.*header=", {"header": True}, [5, 6]),
        ("u\n1,5\n7,25\n", "decimal comma", {"sep": ";"}, [1.5]),
        ("id,u\n17,0.5\n4,2\n", "'id' looks like an identifier", {"labels": "id"}, [0.5]),
        ("u,siteID\n0.5,17\n2,4\n", "'siteID' looks like", {"drop": "siteID"}, [0.5]),
        ("id,u\n17,0.5\n17,2\n,3\n", "'id' looks like", {"drop": "id"}, [0.5]),
        ("id,u\n17,0.5\n4,2\n", "labels=False", {"labels": False}, [17, 0.5]),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(
    read, content, message, options, first_row
):
    with pytest.raises(ph.InputError, match=message):
        read(content)
    assert read(content, **options).iloc[0].tolist() == first_row


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CLEAN + "x,1\n", "Line 5 has 2 cells where the other rows have 3"),
        (CLEAN + "x,1,2,3\n", "Line 5 has 4 cells"),
        (CLEAN + 'x,"1,5",2\n', "both a decimal point"),
        (CLEAN.encode() + b"\xff,1,2\n", "Line 5 is not UTF-8"),
        (',u,v\n"a,1,2\nb,3,4\nc,5,6\n', "Line 2 cannot be split.*quote"),
        ("u,v\n", "no rows"),
        (b"\x00\x00\x00\x01binary", "not text"),
    ],
)
def test_broken_files(read, content, message):
    with pytest.raises(ph.InputError, match=message):
        read(content)


def test_a_file_without_a_header(read):
    with pytest.warns(ph.InputWarning, match="Line 1 was read as data"):
        table = read("1.5,2\n3,4\n")
    assert table.to_dict("list") == {"V1": [1.5, 3], "V2": [2, 4]}


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("x,y\n1,0,\n2,50,\n", {}, {"x": [1, 2], "y": [0, 50]}),
        ("NO;O3\n1,5;3\n2,5;4\n", {}, {"NO": [1.5, 2.5], "O3": [3, 4]}),
        ("1,5 200,5\n3,5 400,5\n", {"header": False}, {"V1": [1.5, 3.5], "V2": [200.5, 400.5]}),
    ],
)
def test_measurements_are_not_mistaken_for_labels(read, content, options, expected):
    assert read(content, **options).to_dict("list") == expected


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("a,1,-\nb,1,2\nc,3,4\n", "read as the header, though it holds '1'"),
        (",2.5,3.5\n1.5,2,3\n9,9,1\n", "read as the header"),
        ("u,v\n1,2\n,\n5,6\n", "not counted in the rows' numbers"),
    ],
)
def test_a_row_is_never_lost_in_silence(read, content, notice):
    with pytest.warns(ph.InputWarning, match=notice):
        assert len(read(content)) == 2


def test_labels_stay_as_typed(read):
    labels = ["007", "NA", "1e3", "1.50", "#1", "TRUE"]
    assert read(",u\n" + "".join(f"{label},0.5\n" for label in labels)).index.tolist() == labels


@pytest.mark.parametrize("slip", ["1_000", "0x10", "1 2", "１２", "5%", "<0.1"])
def test_what_is_not_a_number_stays_text(read, slip):
    with pytest.warns(ph.InputWarning, match="read as text"):
        assert read(f"u,v\n{slip},1\n2,5\n3,3\n")["u"].tolist() == [slip, "2", "3"]


def test_logicals_and_other_missing_values(read):
    table = read(",u,v\na,TRUE,-999\nb,NA,2\n", na="-999")
    assert_equal(table.to_numpy(float, na_value=np.nan), [[1, np.nan], [np.nan, 2]])


@given(st.lists(st.floats(allow_nan=False), min_size=1, max_size=8))
def test_numbers_are_exact(read, numbers):
    assert read(",u\n" + "".join(f"a,{each!r}\n" for each in numbers))["u"].tolist() == numbers


@given(st.binary(max_size=40) | st.text('01.,;\t "\n\r#aNA-e\\', max_size=40))
def test_any_file_is_read_or_refused(read, content):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ph.InputWarning)
        try:
            assert read(content).size > 0
        except ph.InputError:
            return


@pytest.mark.parametrize(
    "call",
    [
        "write.csv(x, path)",
        "write.csv2(x, path)",
        "write.table(x, path)",
        'write.table(x, path, sep = "\\t", col.names = NA)',
    ],
)
def test_what_r_writes(any_live_r, tmp_path, call):
    path, labels = tmp_path / "table", ['say "hi" now', "a,b;c\\d", "NA"]
    any_live_r(f"rownames(x) <- labels; {call}", x=VALUES, labels=labels, path=str(path))
    assert ph.read_table(path).index.tolist() == labels
    assert_equal(ph.read_table(path), VALUES)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(60_000, 5), (50, 10_000)])
def test_a_table_of_numbers_takes_at_most_four_times_its_size(tmp_path, shape):
    values = np.random.default_rng(0).normal(size=shape).round(2)
    pd.DataFrame(values).add_prefix("v").add_prefix("row", axis=0).to_csv(path := tmp_path / "x")
    read = ph.read_table  # which imports its modules
    tracemalloc.start()
    try:
        table = read(path)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert np.array_equal(table, values)
    assert peak <= 4 * path.stat().st_size


@pytest.mark.parametrize("text", [",sex\na,f\nb,m\nc,m\n", "sex diet\na f x\nb m y\nc m x\n"])
def test_a_sample_sheet_of_only_text_keeps_its_header(tmp_path, text):
    (tmp_path / "samples.txt").write_text(text)
    assert ph.read_table(tmp_path / "samples.txt")["sex"].to_dict() == {
        "a": "f",
        "b": "m",
        "c": "m",
    }
