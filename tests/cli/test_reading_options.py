import errno
import io
import subprocess
import sys
from pathlib import Path

import pytest

import pyhclust as ph

SAMPLES = Path(__file__).parents[1] / "files" / "samples"
UNITS = "site,u,v\nunit,mg,m\na,1.5,20\nb,3,7\nc,8,7\n"


@pytest.mark.parametrize(
    ("line", "stdin", "expected"),
    [
        (
            "hclust - -o t.html",
            "site,u\na,1.5\nb,2\nc,9\n",
            "3 objects and 1 variable, with labels from column 'site'",
        ),
        ("diana -", "u,v\n1.5,2\n3,9\n", "2 objects and 2 variables, with no labels"),
        (
            "hclust - --transpose",
            ",u,v\na,1.5,2\n",
            "2 objects and 1 variable, with labels from the header",
        ),
        (
            f"hclust '{SAMPLES}/otus.shared'",
            "",
            "4 objects and 5 variables as mothur shared, with labels from column 'Group'",
        ),
        ("hclust - --distances", "a b 1\na c 2\nb c 3", "the distances between 3 objects"),
    ],
)
def test_a_terminal_is_told_what_was_read(run, monkeypatch, line, stdin, expected):
    assert run(line, stdin).err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    (told,) = run(line, stdin).err.splitlines()
    assert told.startswith(f"pyhclust: read {expected}")


@pytest.mark.parametrize("way_out", ["--drop-rows unit", "--drop-lines 2", "--skip 2 --no-header"])
def test_a_row_of_units(run, way_out):
    assert "Line 2, under the header, was left out" in run("hclust -", UNITS).err
    assert run(f"hclust - -k 2 {way_out}", UNITS) == (0, "label,group\na,1\nb,2\nc,2\n", "")


def test_the_value_column_and_comments(run):
    pairs = "#a b 9 1\n#a c 9 5\nb c 9 3\n"
    result = run("hclust - --distances --value 4 --no-comments --method single", pairs)
    assert (result.table["height"].tolist(), result.err) == (["1.0", "3.0"], "")


@pytest.mark.parametrize(
    "name", ["mash_dist.tsv", "phylip_square.dist", "melted.csv", "distances.meg"]
)
def test_distances_given_as_a_table_are_noticed(run, name):
    assert "distances between 5 objects. Give --distances" in run(f"hclust '{SAMPLES / name}'").err


@pytest.mark.parametrize(
    ("line", "groups"),
    [
        ("tsv_position.tsv --drop lat_lon", "1122"),
        ("nitric_oxide.csv --labels town", "1221"),
        ("three_rows.csv", "112"),
        ("biom_with_taxonomy.tsv --transpose", "121"),
        ("metaphlan.txt --transpose", "122"),
    ],
)
def test_everyday_files_are_clustered_without_a_word(run, line, groups):
    name, *options = line.split()
    result = run(f"hclust '{SAMPLES / 'everyday' / name}' -k 2 {' '.join(options)}")
    assert ("".join(result.table["group"]), result.err) == (groups, "")


def test_gowers_coefficient_uses_the_taxonomy(run):
    path = SAMPLES / "everyday" / "biom_with_taxonomy.tsv"
    heights = run(f"hclust '{path}' --metric gower").table["height"].astype(float)
    assert heights.tolist() == ph.hclust(ph.daisy(ph.read_table(path))).height.tolist()


def test_phylip_with_numbers_for_names_is_noticed(run):
    assert "Give --distances" in run(f"hclust '{SAMPLES}/everyday/numbered_phylip.dist'").err


def test_guarded_names_of_columns_are_read_back(run):
    run(f"heatmap '{SAMPLES}/everyday/formula_columns.csv' --show values -o h.png > values.csv")
    assert sorted(ph.read_table("values.csv", drop="+Dox")) == ["-Dox", "ctl"]


def test_a_logical_matrix_and_a_mixed_table(run):
    assert run(f"hclust '{SAMPLES}/logical_na.rds' --metric binary -k 2").status == 0
    assert "daisy" in run("dataset iris | identify - --heights 0.5").out


def in_a_shell(line):
    command = f"'{sys.executable}' -m pyhclust {line}"
    done = subprocess.run(command, shell=True, stderr=subprocess.PIPE, text=True)
    return done.returncode, done.stderr


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("dataset mtcars > /dev/full", "standard output: No space left on device"),
        ("dataset mtcars >&-", "standard output, because it is closed"),
        ("hclust - <&-", "standard input, because it is closed"),
    ],
)
def test_a_stream_that_fails_gives_one_line(line, cause):
    status, said = in_a_shell(line)
    assert (status, said.count("\n"), cause in said) == (1, 1, True)


def test_a_file_that_is_standard_input_is_not_written_over(tmp_path):
    (path := tmp_path / "data.csv").write_text(content := ",u\na,1\nb,2\nc,9\n")
    status, said = in_a_shell(f"hclust - -o '{path}' < '{path}'")
    assert (status, "will not be written over" in said, path.read_text()) == (2, True, content)


def test_a_pdf_that_cannot_be_written_gives_one_line(run, monkeypatch):
    class Full(io.BytesIO):
        def write(self, _):
            raise OSError(errno.ENOSPC, "No space left on device")

    opened = Path.open
    monkeypatch.setattr(
        Path, "open", lambda p, *a, **k: Full() if a == ("xb",) else opened(p, *a, **k)
    )
    said = run("dataset mtcars | hclust - -o t.pdf").err
    assert said == "pyhclust: error: Cannot write 't.pdf': No space left on device.\n"
