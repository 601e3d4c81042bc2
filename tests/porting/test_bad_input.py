"""What goes wrong around a recording, and the commands. This needs no R."""

import gzip
import shutil
from pathlib import Path

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.cli._main import main
from pyhclust.files._rds import parse_rds, rds_bytes
from pyhclust.inputs._r_values import NULL, to_r_value

RECORDINGS = Path(__file__).parents[1] / "released/recordings"


@pytest.fixture(autouse=True)
def _a_recording_and_no_r(_in_an_empty_folder, monkeypatch):
    shutil.copy(RECORDINGS / "1/arrests.rds", "analysis.rds")
    monkeypatch.setenv("PATH", "")


def status_of(*arguments):
    try:
        main(list(arguments))
    except SystemExit as ending:
        return ending.code
    return 0


def rewritten(change):
    whole = parse_rds(gzip.decompress(Path("analysis.rds").read_bytes()), lambda value: value)
    change(whole)
    Path("analysis.rds").write_bytes(rds_bytes(whole))


def put(row, name, value):
    row.data[row.attribute("names").data.index(name)] = to_r_value(value)


@pytest.mark.parametrize("path", sorted(RECORDINGS.glob("*/*.rds")), ids=lambda path: path.stem)
def test_the_recordings_of_each_format_version_still_port(path):
    report = ph.port(path, "port.py")
    assert set(report.steps["verdict"]) == {"identical"}
    assert report.left == []


def test_the_exit_status_guards_a_port(capsys):
    assert status_of("port", "analysis.rds") == 0
    assert status_of("check", "analysis.rds", "analysis.py") == 0
    script = Path("analysis.py")
    script.write_text(script.read_text().replace("k=4", "k=int(__import__('sys').argv[2])"))
    assert status_of("check", "analysis.rds", "analysis.py", "--", "-k", "4") == 0
    capsys.readouterr()
    assert status_of("check", "analysis.rds", "analysis.py", "--", "-k", "5") == 1
    assert "first part at line 4" in capsys.readouterr().out


def test_nothing_is_written_over_unless_asked(write, capsys):
    write("analysis.py", "mine")
    assert status_of("port", "analysis.rds") == 1
    assert "Give another --output, or --overwrite" in capsys.readouterr().err
    assert Path("analysis.py").read_text() == "mine"
    assert status_of("port", "analysis.rds", "--output", "other.py") == 0
    assert status_of("port", "analysis.rds", "--overwrite") == 0
    assert Path("analysis.py").read_text() == Path("other.py").read_text()
    with pytest.raises(ph.InputError, match="'analysis.rds' exists already"):
        ph.record(write("analysis.R", ""))


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("x = (", "Python cannot run port.py: .*line 1"),
        ("def f():\n    1 / 0\nf()", "port.py failed at line 2: ZeroDivisionError"),
        ("import nosuch", "line 1: ModuleNotFoundError"),
        ("raise SystemExit(2)", "line 1: SystemExit: 2"),
    ],
)
def test_a_python_script_that_fails(write, code, message):
    with pytest.raises(ph.InputError, match=message):
        ph.check_port("analysis.rds", write("port.py", code))


def test_a_script_runs_as_it_would_by_itself_and_leaves_nothing_changed(write, capsys):
    code = ph.port("analysis.rds").code
    write("beside.py", "")
    opening = "from __future__ import annotations\nimport beside, dataclasses, os, sys\n"
    ending = "@dataclasses.dataclass\nclass A:\n    b: Unknown\nprint('noise')\nos.chdir('/')\n"
    write("port.py", f"{opening}{code}{ending}assert __name__ == '__main__'\nsys.exit()\n1 / 0")
    here = Path.cwd()
    assert ph.check_port("analysis.rds", "port.py").ok
    assert (Path.cwd(), capsys.readouterr().out) == (here, "")


def test_the_wrong_files(write):
    write("analysis.R", "d <- dist(1:3)")
    ph.write_tree(ph.hclust(ph.dist([1, 2, 4])), "tree.rds")
    for reference, python, message in [
        ("analysis.R", {}, "no Rscript on the PATH"),
        ("absent.R", {}, "Cannot read 'absent.R'"),
        ("analysis.rds", "absent.py", "Cannot read 'absent.py'"),
        ("analysis.py", "analysis.R", "Give the R side first"),
        ("tree.rds", {}, "an object of R's, and not a recording"),
        (write("notes.txt", "x"), {}, "is not a recording"),
    ]:
        with pytest.raises(ph.InputError, match=message):
            ph.check_port(reference, python)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda whole: put(whole, "version", 2), "format version 2.*Upgrade"),
        (lambda whole: put(whole, "values", ()), "damaged"),
        (lambda whole: put(whole, "calls", (NULL,)), "damaged"),
        (lambda whole: put(whole.field("calls").data[0], "statement", 99), "damaged"),
        (lambda whole: put(whole.field("calls").data[0], "name", "system"), "does not know"),
    ],
)
def test_a_recording_that_cannot_be_used(change, message):
    rewritten(change)
    with pytest.raises(ph.InputError, match=message):
        ph.check_port("analysis.rds", {})


def test_a_recording_that_is_cut_short():
    content = gzip.decompress(Path("analysis.rds").read_bytes())
    for length in np.linspace(20, len(content) - 1, 12).astype(int):
        Path("analysis.rds").write_bytes(content[:length])
        with pytest.raises(ph.InputError, match="damaged or cut short"):
            ph.check_port("analysis.rds", {})


def test_no_text_in_a_recording_is_run():
    text = "x\nopen('made', 'w')\r\x0copen('made', 'w') #\"); open('made', 'w') #'"

    def change(whole):
        for name in ("file", "code", "assigns"):
            put(whole.field("statements").data[0], name, text)
        for name in ("code", "variable", "package"):
            put(whole.field("calls").data[0], name, text)
        whole.field("calls").data[3].field("arguments").attribute("names").data[1] = text

    rewritten(change)
    report = ph.port("analysis.rds")
    assert list(report.steps["verdict"]) == ["identical"] * 3 + ["not covered"]
    assert not Path("made").exists()
